//! Random playing, with all that a host can do and some that it should not.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;

use super::libraries::any_articulation;
use super::takes::Take;
use crate::engine::{Event, Expression, Note, Pattern};
use crate::model::{Instrument, Zone};
use crate::patch::{
    self, AMOUNTS, Destination, LATER_SLOTS, LFOS, MACROS, Param, Route, SLOTS, Source, Spectra,
    StepKind, StepPattern,
};
use crate::tuning::TuningFiles;

const STEPS: usize = 600;
const RATES: [f64; 6] = [8_000.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 384_000.0];
const CONTROLLERS: [u8; 16] = [
    1, 7, 10, 11, 64, 64, 64, 66, 66, 74, 96, 97, 120, 121, 123, 126,
];
const BAD_NUMBERS: [f32; 7] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    -1.0,
    1e-40,
    1e-20,
];

const SCALES: [&str; 4] = [
    "Just\n3\n5/4\n3/2\n2/1\n",
    "Vast\n2\n9000.\n20000.\n",
    "Falling\n2\n-700.\n-1200.\n",
    "Still\n1\n0.\n",
];
const MAPPING_WITH_GAPS: &str = "3\n10\n120\n60\n60\n300.0\n2\n0\nx\n1\n";

pub enum Step {
    Play(Event),
    Set(Param, f32),
    Draw(Box<Spectra>),
    Record(usize, Option<Arc<Instrument>>),
    /// Fills one of the later slots.
    Route(usize, Route),
    Pattern(StepPattern),
    Tune(Box<TuningFiles>),
    Transport(f64, Option<f64>),
    Render(usize),
    Reset,
    ChangeRate(f64),
}

struct Writer {
    rng: Rng,
    struck: Vec<Note>,
    steps: Vec<Step>,
}

pub fn script(seed: u64) -> Vec<Step> {
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        struck: Vec::new(),
        steps: Vec::new(),
    };
    for step in 0..STEPS {
        if step == STEPS / 2 {
            writer.steps.push(Step::Reset);
        }
        writer.write();
    }
    writer.steps
}

impl Writer {
    fn write(&mut self) {
        let step = match self.rng.u32(..1000) {
            0..250 => Step::Render(self.rng.usize(1..400)),
            250..400 => Step::Play(self.note_on()),
            400..650 => Step::Play(self.gesture()),
            650..825 => self.automation(),
            825..840 => return self.arpeggio(),
            840..880 => return self.route(),
            880..900 => self.set(Param::Partials),
            900..920 => {
                let param =
                    self.pick(&[Param::Algorithm, Param::WordLength, Param::RenormInterval]);
                self.set(param)
            }
            920..940 => return self.rpn(),
            940..955 => {
                let beats = self
                    .rng
                    .bool()
                    .then(|| 1e3 * f64::from(self.number() - 0.1));
                Step::Transport(300.0 * f64::from(self.number()), beats)
            }
            955..963 => Step::Record(self.rng.usize(..2), self.instrument()),
            963..975 => Step::Draw(Box::new(Spectra {
                a: self.bars(),
                b: self.bars(),
            })),
            975..990 => {
                let scale = self.rng.bool().then(|| self.pick(&SCALES));
                let mapping = (self.rng.u8(..4) == 0).then_some(MAPPING_WITH_GAPS);
                Step::Tune(Box::new(TuningFiles::from_texts(scale, mapping).unwrap()))
            }
            990..993 => return self.new_patch(),
            993..996 => return self.flood(),
            996..998 => Step::Reset,
            _ => Step::ChangeRate(self.pick(&RATES)),
        };
        self.steps.push(step);
    }

    fn note_on(&mut self) -> Event {
        let key = if self.rng.bool() {
            self.rng.u8(..130)
        } else {
            self.rng.u8(57..62)
        };
        let id = (self.rng.u8(..4) > 0).then_some(self.struck.len() as i32);
        let note = Note {
            channel: self.channel(),
            key,
            id,
        };
        self.struck.push(note);
        Event::NoteOn {
            note,
            velocity: self.number(),
        }
    }

    fn gesture(&mut self) -> Event {
        let (channel, notes, value) = (self.channel(), self.pattern(), self.number());
        let param = self.pick(&Param::ALL);
        let (expression, range) = self.pick(&[
            (Expression::Tuning, -120.0),
            (Expression::Tuning, 120.0),
            (Expression::Volume, 4.0),
            (Expression::Pan, 1.0),
            (Expression::Brightness, 1.0),
            (Expression::Pressure, 1.0),
            (Expression::Modulation(param), 1.0),
            (Expression::Modulation(param), -1.0),
        ]);
        match self.rng.u8(..20) {
            0..7 => Event::NoteOff {
                notes,
                velocity: value,
            },
            7 => Event::Choke(notes),
            8..12 => Event::Expression {
                notes,
                expression,
                value: value * range,
            },
            12..16 => Event::Controller {
                channel,
                number: self.pick(&CONTROLLERS),
                value: self.rng.u8(..140),
            },
            16 => Event::Controller {
                channel,
                number: self.rng.u8(..),
                value: self.rng.u8(..),
            },
            17..19 => Event::Bend {
                channel,
                value: self.rng.u16(..17_000),
            },
            _ => Event::ChannelPressure { channel, value },
        }
    }

    /// One of the latest notes, with some of its address left open.
    fn pattern(&mut self) -> Pattern {
        let latest = self.struck.iter().rev().nth(self.rng.usize(..6));
        let Pattern { channel, key, id } = latest.copied().map(Pattern::from).unwrap_or_default();
        let mut is_kept = || self.rng.u8(..4) > 0;
        Pattern {
            channel: channel.filter(|_| is_kept()),
            key: key.filter(|_| is_kept()),
            id: id.filter(|_| is_kept()),
        }
    }

    fn rpn(&mut self) {
        let (channel, parameter) = (self.channel(), self.pick(&[0, 1, 2, 6, 127]));
        for (number, value) in [
            (101, 0),
            (100, parameter),
            (6, self.rng.u8(..128)),
            (38, self.rng.u8(..128)),
        ] {
            self.steps.push(Step::Play(Event::Controller {
                channel,
                number,
                value,
            }));
        }
    }

    /// More notes than there are voices to fade in.
    fn flood(&mut self) {
        self.steps.extend([
            Step::Set(Param::Voices, 1.0),
            Step::Set(Param::VoiceMode, 0.0),
        ]);
        for _ in 0..3 {
            for _ in 0..100 {
                let event = self.note_on();
                self.steps.push(Step::Play(event));
            }
            self.steps.push(Step::Render(self.rng.usize(1..100)));
        }
        self.steps.push(Step::Set(Param::Voices, 0.05));
    }

    /// Fast, so that many steps fall within a script, and off for half of the time.
    fn arpeggio(&mut self) {
        let mode = if self.rng.bool() { self.rng.f32() } else { 0.0 };
        let steps = Vec::from_iter((0..self.rng.usize(1..6)).map(|_| patch::Step {
            kind: self.pick(&[
                StepKind::Note,
                StepKind::Note,
                StepKind::Rest,
                StepKind::Tie,
            ]),
            velocity_percent: self.rng.u8(1..=100),
            semitones: self.rng.i8(-24..=24),
        }));
        for param in [
            Param::ArpeggioOctaves,
            Param::ArpeggioGate,
            Param::ArpeggioSwing,
            Param::ArpeggioLatch,
            Param::Drive,
        ] {
            let step = self.set(param);
            self.steps.push(step);
        }
        self.steps.extend([
            Step::Set(Param::Arpeggio, mode),
            Step::Set(Param::ArpeggioRate, 1.0),
            Step::Pattern(StepPattern::new(&steps).unwrap()),
            Step::Transport(
                2000.0 * self.rng.f64(),
                self.rng.bool().then(|| self.rng.f64()),
            ),
        ]);
    }

    fn new_patch(&mut self) {
        for param in Param::ALL {
            let step = self.set(param);
            self.steps.push(step);
        }
    }

    /// Often to a macro, an amount or a rate, so that slots form chains and circles.
    fn route(&mut self) {
        let is_rare =
            |it: &Source| matches!(it, Source::Controller(number) if !CONTROLLERS.contains(number));
        let sources = Vec::from_iter(Source::every().filter(|it| !is_rare(it)));
        let destination = match self.rng.u8(..6) {
            0 => Destination::Param(self.pick(&MACROS)),
            1 => Destination::Param(self.pick(&AMOUNTS)),
            2 => Destination::Param(self.pick(&LFOS.map(|lfo| lfo.rate))),
            _ => self.pick(&Vec::from_iter(Destination::every())),
        };
        let route = Route {
            source: self.pick(&sources),
            via: if self.rng.bool() {
                Source::Off
            } else {
                self.pick(&sources)
            },
            destination,
        };
        let slot = self.rng.usize(..LATER_SLOTS);
        let amount = self.set(AMOUNTS[SLOTS.len() + slot]);
        self.steps.extend([Step::Route(slot, route), amount]);
    }

    fn automation(&mut self) -> Step {
        let param = self.pick(&Param::ALL);
        self.set(param)
    }

    fn set(&mut self, param: Param) -> Step {
        // Scripts would be mostly silent, or slow, if these lay anywhere with equal chance.
        let power = if matches!(param, Param::Attack | Param::Partials | Param::Damping) {
            3
        } else {
            1
        };
        Step::Set(param, self.number().powi(power))
    }

    /// Up to four zones with any root and loop, half of them articulated, or none.
    fn instrument(&mut self) -> Option<Arc<Instrument>> {
        static ZONES: LazyLock<[Zone; 3]> = LazyLock::new(|| {
            [
                Take::lively().zone(),
                Take::lively_in_stereo().slowed(6).zone(),
                Take::steady(&[(0.7, 0.5); 3]).zone(),
            ]
        });
        let mut zones = Vec::new();
        for _ in 0..self.pick(&[0, 0, 1, 2, 3, 4]) {
            let mut zone = ZONES[self.rng.usize(..ZONES.len())].clone();
            (zone.root, zone.loop_seconds) =
                (127.0 * self.number(), [self.number(), self.number()]);
            zone.articulation = self.rng.bool().then(|| any_articulation(&mut self.rng));
            zones.push(zone);
        }
        Instrument::new(zones).ok().map(Arc::new)
    }

    fn bars<const COUNT: usize>(&mut self) -> [f32; COUNT] {
        let density = self.pick(&[0.02, 0.5, 1.0]);
        std::array::from_fn(|_| {
            if self.rng.f32() < density {
                self.number().powi(4)
            } else {
                0.0
            }
        })
    }

    /// Mostly from 0 to 1, and often one of the two.
    fn number(&mut self) -> f32 {
        match self.rng.u8(..20) {
            0 => self.pick(&BAD_NUMBERS),
            1..3 => 0.0,
            3..6 => 1.0,
            _ => self.rng.f32(),
        }
    }

    fn channel(&mut self) -> u8 {
        self.pick(&[0, 0, 0, 0, 0, 1, 1, 1, 2, 14, 15, 15, 16])
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
