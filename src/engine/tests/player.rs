//! Plays a script on the engine, and checks all that comes out.

use std::f32::consts::SQRT_2;
use std::sync::Arc;

use super::script::Step;
use crate::engine::{Engine, Event, Note, Snapshot};
use crate::patch::{Content, LATER_SLOTS, Param, Patch, Route};
use crate::tuning::TuningFiles;

/// The partials of a voice have the power of one sine until full resonance raises them by 18 dB.
const MOST_RMS_LEVEL: f32 = 8.0;

/// The guard holds each oscillator below +6 dB.
const MOST_RADIUS: f32 = 2.0;

/// What one voice can reach. By Cauchy and Schwarz, 1024 partials add up to at most √1024 times
/// their RMS level, and eight copies to √8 times. Then come the two pans, `Gain` (2), the `Level`
/// destination (2) and a note's volume (4).
const VOICE_PEAK: f32 =
    MOST_RMS_LEVEL * MOST_RADIUS * 32.0 * (2.0 * SQRT_2) * (SQRT_2 * SQRT_2) * 2.0 * 2.0 * 4.0;

/// What the player does when the script asks for a reset.
#[derive(Clone, Copy, PartialEq)]
pub enum Restart {
    Reset,
    NewEngine,
}

pub struct Player {
    pub samples: Vec<[f32; 2]>,
    seed: u64,
    buffer_sizes: &'static [usize],
    restart: Restart,
    engine: Engine,
    sample_rate: f64,
    patch: Patch,
    content: Arc<Content>,
    tuning: TuningFiles,
    /// The notes that have begun and have not been reported ended.
    alive: Vec<Note>,
    snapshot: Snapshot,
}

impl Player {
    pub fn new(seed: u64, buffer_sizes: &'static [usize], restart: Restart) -> Self {
        let sample_rate = 48_000.0;
        Self {
            samples: Vec::new(),
            seed,
            buffer_sizes,
            restart,
            engine: Engine::new(sample_rate),
            sample_rate,
            patch: Patch::default(),
            content: Arc::default(),
            tuning: TuningFiles::default(),
            alive: Vec::new(),
            snapshot: Snapshot::default(),
        }
    }

    pub fn played(mut self, script: &[Step]) -> Self {
        script.iter().for_each(|step| self.take(step));
        self
    }

    /// Lifts each key by its own address, and each pedal. Only the tails are hurried.
    pub fn let_go_and_expect_silence(&mut self) {
        // Twice, since the first note-off may belong to an earlier strike of the key.
        for note in self.alive.repeat(2) {
            self.take(&Step::Play(Event::note_off(note)));
        }
        for (channel, number) in (0..=u8::MAX).flat_map(|channel| [(channel, 64), (channel, 66)]) {
            self.take(&Step::Play(Event::Controller {
                channel,
                number,
                value: 0,
            }));
        }
        self.take(&Step::Set(Param::Drone, 0.0));
        self.take(&Step::Set(Param::ArpeggioLatch, 0.0));
        // A recorded ending would take seconds.
        (0..2).for_each(|side| self.take(&Step::Record(side, None)));
        // Slots may lengthen the release, and it takes a moment for their removal to be complete.
        (0..LATER_SLOTS).for_each(|slot| self.take(&Step::Route(slot, Route::default())));
        self.take(&Step::Set(Param::Release, 0.0));
        self.take(&Step::Render((0.05 * self.sample_rate) as usize));
        self.take(&Step::Set(Param::Release, Param::Release.position_of(0.01)));
        self.take(&Step::Render((0.011 * self.sample_rate) as usize));
        assert_eq!(self.alive, [], "seed {}: stuck notes", self.seed);
        // The effects' tails can last for minutes. `tests/effects` hears them out.
        for mix in [
            Param::Sympathy,
            Param::Drive,
            Param::Chorus,
            Param::Delay,
            Param::Reverb,
        ] {
            self.take(&Step::Set(mix, 0.0));
        }
        self.take(&Step::Render((0.2 * self.sample_rate) as usize));
        assert!(self.engine.is_silent(), "seed {}", self.seed);

        self.samples.clear();
        self.take(&Step::Render(1000));
        assert!(
            self.samples == [[0.0; 2]; 1000],
            "seed {}: no silence",
            self.seed
        );
    }

    fn take(&mut self, step: &Step) {
        match *step {
            Step::Play(event) => {
                if let Event::NoteOn { note, velocity } = event
                    && velocity > 0.0
                    && note.key < 128
                {
                    self.alive.push(note);
                }
                self.engine.handle(event);
            }
            Step::Set(param, position) => {
                self.patch.set_position(param, position);
                self.engine.set_patch(&self.patch);
            }
            Step::Draw(ref spectra) => {
                Arc::make_mut(&mut self.content).spectra.clone_from(spectra);
                self.engine.set_content(&self.content);
            }
            Step::Record(side, ref instrument) => {
                Arc::make_mut(&mut self.content).recordings[side].clone_from(instrument);
                self.engine.set_content(&self.content);
            }
            Step::Route(slot, route) => {
                Arc::make_mut(&mut self.content).routes[slot] = route;
                self.engine.set_content(&self.content);
            }
            Step::Pattern(ref pattern) => {
                Arc::make_mut(&mut self.content).pattern.clone_from(pattern);
                self.engine.set_content(&self.content);
            }
            Step::Tune(ref tuning) => {
                self.tuning.clone_from(tuning);
                self.engine.set_tuning(tuning.tuning());
            }
            Step::Transport(tempo, beats) => self.engine.set_transport(tempo, beats),
            Step::Render(count) => self.render(count),
            Step::Reset => self.start_again(self.restart),
            Step::ChangeRate(sample_rate) => {
                self.sample_rate = sample_rate;
                self.start_again(Restart::NewEngine);
            }
        }
        self.tick_off_ended();
    }

    fn start_again(&mut self, restart: Restart) {
        self.engine.reset();
        self.tick_off_ended();
        assert_eq!(self.alive, [], "seed {}: notes outlived a reset", self.seed);
        if restart == Restart::NewEngine {
            let old = std::mem::replace(&mut self.engine, Engine::new(self.sample_rate));
            self.engine.set_patch(&self.patch);
            self.engine.set_content(&self.content);
            self.engine.set_tuning(self.tuning.tuning());
            self.engine.take_over(old);
        }
    }

    fn render(&mut self, mut count: usize) {
        // One more, for the drone.
        let most = VOICE_PEAK * (self.alive.len() + 1) as f32;
        for &size in self.buffer_sizes.iter().cycle() {
            let size = size.min(count);
            let (mut left, mut right) = (vec![f32::NAN; size], vec![f32::NAN; size]);
            self.engine.render(&mut left, &mut right);
            self.tick_off_ended();
            for &sample in left.iter().chain(&right) {
                let is_sound = sample == 0.0 || sample.is_normal() && sample.abs() <= most;
                assert!(is_sound, "seed {}: a sample of {sample:e}", self.seed);
            }
            self.samples
                .extend(left.into_iter().zip(right).map(<[f32; 2]>::from));
            count -= size;
            if count == 0 {
                return self.check_partials();
            }
        }
    }

    /// The two bounds that `VOICE_PEAK` rests on, which are far tighter than it.
    fn check_partials(&mut self) {
        self.engine.observe(&mut self.snapshot);
        let partials = self.snapshot.voice.iter().flat_map(|voice| &voice.partials);
        let power: f32 = partials.clone().map(|partial| partial.level.powi(2)).sum();
        let method = [Param::Algorithm, Param::WordLength, Param::RenormInterval]
            .map(|param| self.patch.value(param));
        let case = format_args!(
            "seed {}, sample {}, {method:?}",
            self.seed,
            self.samples.len()
        );
        assert!(
            power.sqrt() <= MOST_RMS_LEVEL * 1.001,
            "{case}: a power of {power}"
        );
        for partial in partials {
            assert!(
                partial.re.hypot(partial.im) <= MOST_RADIUS,
                "{case}: {partial:?}"
            );
        }
    }

    fn tick_off_ended(&mut self) {
        for note in self.engine.take_ended() {
            let Some(index) = self.alive.iter().position(|&alive| alive == note) else {
                panic!("seed {}: {note:?} ended twice, or never began", self.seed);
            };
            self.alive.swap_remove(index);
        }
    }
}
