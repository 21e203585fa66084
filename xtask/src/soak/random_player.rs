//! Seeded random playing: notes, pedals, wheels and the automation of every parameter.

use fastrand::Rng;
use testkit::{Expression, Host, Note, Score};

const EVENTS_PER_SECOND: f64 = 2.0;
const CHANNELS: u8 = 4;
const PEDALS: [u8; 2] = [64, 66];
/// Mod wheel, volume, pan, expression and brightness, with the values that leave a note alone.
const CONTROLLERS: [(u8, u8); 5] = [(1, 0), (7, 127), (10, 64), (11, 127), (74, 64)];

pub struct RandomPlayer {
    random: Rng,
    parameters: Vec<String>,
    notes_played: u32,
}

impl RandomPlayer {
    pub fn new(host: &Host) -> Self {
        let parameters = host.parameters().iter().map(|it| it.name.clone()).collect();
        Self {
            random: Rng::with_seed(1),
            parameters,
            notes_played: 0,
        }
    }

    pub fn passage(&mut self, seconds: f64) -> Score {
        let events = 0..(seconds * EVENTS_PER_SECOND) as usize;
        events.fold(Score::new(), |score, _| {
            // The last second is left free, so that every note's end falls inside the passage.
            let time = self.random.f64() * (seconds - 1.0);
            self.add_event(score.at(time), time)
        })
    }

    /// Lifts every key and pedal, and returns every controller and parameter to its default.
    pub fn return_to_defaults(&self, host: &Host) -> Score {
        let mut score = Score::new().off(Note::ANY);
        for channel in 0..CHANNELS {
            for (controller, value) in PEDALS
                .map(|pedal| (pedal, 0))
                .into_iter()
                .chain(CONTROLLERS)
            {
                score = score.cc(channel, controller, value);
            }
            score = score.bend(channel, 8192);
        }
        host.parameters().iter().fold(score, |score, it| {
            score.set(&it.name, (it.default - it.min) / (it.max - it.min))
        })
    }

    /// Adds a random note, pedal press, controller, bend or parameter change of under a second.
    fn add_event(&mut self, score: Score, time: f64) -> Score {
        let random = &mut self.random;
        let (channel, length) = (random.u8(..CHANNELS), 0.99 * random.f64());
        match random.u8(..10) {
            0..3 => {
                self.notes_played += 1;
                let note = Note::key(random.u8(..128))
                    .channel(channel)
                    .id(self.notes_played)
                    .velocity(random.f64());
                let score = score.on(note).at(time + length / 2.0);
                score
                    .express(note, Expression::Tuning, random.f64() - 0.5)
                    .at(time + length)
                    .off(note)
            }
            3 => {
                let pedal = PEDALS[random.usize(..PEDALS.len())];
                score
                    .cc(channel, pedal, 127)
                    .at(time + length)
                    .cc(channel, pedal, 0)
            }
            4 => score.cc(
                channel,
                CONTROLLERS[random.usize(..CONTROLLERS.len())].0,
                random.u8(..128),
            ),
            5 => score.bend(channel, random.u16(..16_384)),
            kind => {
                let name = &self.parameters[random.usize(..self.parameters.len())];
                let mut position = || usual_position(name, random.f64());
                match kind {
                    6 => score.sweep(name, position(), position(), length / 4.0),
                    _ => score.set(name, position()),
                }
            }
        }
    }
}

/// Skews the parameters that multiply the processor load towards low values, so that a day renders
/// in minutes. Each still reaches the top of its range now and then.
fn usual_position(name: &str, uniform: f64) -> f64 {
    match name {
        "Partials" | "Unison" => uniform.powi(16),
        "Release" => uniform.powi(3),
        _ => uniform,
    }
}
