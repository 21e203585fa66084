//! The engine as a whole: it owns the parts, and renders them in order.

mod arpeggio;
mod input;
mod snapshot;
mod tuner;

pub use snapshot::Snapshot;
pub use tuner::TuningInForce;

use std::sync::Arc;

use super::allocation::Notes;
use super::arpeggio::Arpeggiator;
use super::background::Background;
use super::clock::Clock;
use super::controllers::{Controllers, Preferences};
use super::effects::Effects;
use super::event::Note;
use super::humanize::Variation;
use super::setup::Setup;
use super::shared::Shared;
use super::sympathy::Sympathy;
use super::voice::{Context, Hold, Played, Voice, Workspace};
use super::zones::Cause;
use crate::patch::{Content, Param, Patch, Switch};
use tuner::Tuner;

/// The drone follows the first channel's controllers, but no note-off and no pedal.
const DRONE: Note = Note {
    channel: 0,
    key: 69,
    id: None,
};

/// Smaller samples (−400 dB) leave as zero, so that none is denormal.
const LEAST_SAMPLE: f32 = 1e-20;

/// The synthesizer. Only `new` allocates. Calls take effect between the samples rendered so far
/// and the next, and how `render` is cut into calls changes no sample.
pub struct Engine {
    pub(super) setup: Box<Setup>,
    controllers: Controllers,
    shared: Box<Shared>,
    tuner: Tuner,
    notes: Box<Notes>,
    arpeggiator: Arpeggiator,
    was_arpeggio_on: bool,
    drone: Box<Voice>,
    workspace: Box<Workspace>,
    background: Background,
    sympathy: Sympathy,
    effects: Box<Effects>,
}

impl Engine {
    pub fn new(sample_rate: f64) -> Self {
        Variation::prepare();
        let setup = Box::new(Setup::new(sample_rate));
        let mut engine = Self {
            shared: Box::new(Shared::new(&setup)),
            setup,
            controllers: Controllers::default(),
            tuner: Tuner::default(),
            notes: Box::new(Notes::new(sample_rate)),
            arpeggiator: Arpeggiator::new(sample_rate),
            was_arpeggio_on: false,
            drone: Box::new(Voice::new()),
            workspace: Box::new(Workspace::new()),
            background: Background::new(),
            sympathy: Sympathy::new(),
            effects: Box::new(Effects::new(sample_rate)),
        };
        engine.follow_patch();
        engine
    }

    /// Carries on from an engine that had another sample rate, with all that outlasts a reset.
    /// Give this one its patch and tuning first.
    pub fn take_over(&mut self, old: Self) {
        (self.controllers, self.shared, self.tuner) = (old.controllers, old.shared, old.tuner);
        self.tuner.mark_pull_scale_stale();
        self.reset();
    }

    /// Ends all notes, and lets go of pedals and wheels. Patch, spectra and tuning stay, and so
    /// does what a controller sends only once: RPNs, zones, volume and pan.
    pub fn reset(&mut self) {
        self.notes.reset();
        self.arpeggiator.keys.reset(&mut self.notes);
        self.arpeggiator.reset(self.setup.sample_rate);
        self.drone.clear();
        self.background.reset();
        self.sympathy.reset();
        self.effects.reset();
        self.shared.reset();
        self.controllers.reset_performance();
        self.setup.clock = Clock::new(self.setup.sample_rate, &self.setup.patch);
        self.follow_patch();
    }

    /// Cheap when nothing changed.
    pub fn set_patch(&mut self, patch: &Patch) {
        if *patch != self.setup.patch {
            self.setup.set_patch(patch);
            self.follow_patch();
        }
    }

    /// Frees nothing as long as the caller keeps a pointer to each content that it has given.
    pub fn set_content(&mut self, content: &Arc<Content>) {
        self.setup.set_content(content);
        self.notes.follow_recordings(&self.setup);
    }

    /// The tempo (120 until told), and the song position in quarter notes while the song plays.
    pub fn set_transport(&mut self, beats_per_minute: f64, song_beats: Option<f64>) {
        self.setup.clock.set_transport(beats_per_minute, song_beats);
        let now = self.setup.clock.now;
        let has_stopped = (self.arpeggiator).set_transport(now, beats_per_minute, song_beats);
        if has_stopped {
            self.arpeggiator.keys.unlatch();
            self.check_arpeggio_keys();
        }
    }

    /// Overwrites two slices of one length.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        if left.is_empty() {
            return;
        }
        self.follow_tuner();
        self.follow_drone_switch();
        self.follow_newest_note();
        let mut start = 0;
        while start < left.len() {
            let cue = start + self.play_arpeggio().min(left.len() - start);
            self.render_between_cues(&mut left[start..cue], &mut right[start..cue]);
            start = cue;
        }
    }

    /// Renders samples within which the arpeggio strikes and lifts no note.
    fn render_between_cues(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() {
            let most = self.sympathy.span(left.len() - done, &self.setup);
            let most = (self.background).advance(most, &mut self.notes.pool, &self.setup);
            let end = done + (self.shared).advance(most, &mut self.setup, &self.controllers);
            self.render_span(&mut left[done..end], &mut right[done..end]);
            done = end;
        }
    }

    fn follow_newest_note(&mut self) {
        let voices = self.notes.pool.voices.iter().chain([&self.drone]);
        (self.shared).follow_newest(voices.map(|it| &**it).filter(|it| !it.is_finished()));
    }

    /// Renders samples over which the shared modulation stands still.
    fn render_span(&mut self, left: &mut [f32], right: &mut [f32]) {
        let Self {
            setup,
            controllers,
            notes,
            drone,
            workspace,
            ..
        } = self;
        let context = &mut Context {
            setup,
            controllers,
            workspace,
        };
        self.background.begin_span(left.len(), context);
        self.sympathy.render(&mut notes.pool, left, right, context);
        self.background.add_to(left, right, context);
        drone.add_to(left, right, context);
        self.effects.apply(left, right, setup);
        setup.clock.now += left.len() as u64;
        for channel in [left, right] {
            for sample in channel {
                *sample = if sample.abs() >= LEAST_SAMPLE {
                    *sample
                } else {
                    0.0
                };
            }
        }
    }

    /// The notes that have ended since the last call. Call it after each `handle` and `render`.
    pub fn take_ended(&mut self) -> impl Iterator<Item = Note> + '_ {
        self.arpeggiator.keys.report_ended(&mut self.notes);
        self.notes.pool.ended.drain(..)
    }

    /// Whether only zeros will come until the next event or change.
    pub fn is_silent(&self) -> bool {
        self.notes.pool.is_silent()
            && !self.arpeggiator.keys.has_chord()
            && self.background.is_silent()
            && self.sympathy.is_silent()
            && self.effects.is_silent()
            && self.drone.is_finished()
            && !self.is_on(Param::Drone)
    }

    /// The number of notes that can sound at once.
    pub fn voice_limit(&self) -> usize {
        self.setup.voice_limit()
    }

    fn notes_and_context(&mut self) -> (&mut Notes, Context<'_>) {
        let context = Context {
            setup: &self.setup,
            controllers: &self.controllers,
            workspace: &mut self.workspace,
        };
        (&mut self.notes, context)
    }

    fn follow_patch(&mut self) {
        self.controllers.configure(Preferences {
            is_mpe: self.is_on(Param::Mpe),
            bend_semitones: self.setup.patch.value(Param::BendRange),
            member_bend_semitones: self.setup.patch.value(Param::MpeBendRange),
        });
        let (notes, mut context) = self.notes_and_context();
        notes.follow_patch(&mut context);
        self.follow_arpeggio_switch();
        self.shared.notify(None, &self.controllers);
    }

    fn follow_drone_switch(&mut self) {
        match (self.is_on(Param::Drone), self.drone.hold == Hold::Key) {
            (true, false) => {
                let key_octaves = self.tuner.key_octaves(DRONE, &self.controllers);
                let played = Played::new(DRONE, 1.0, key_octaves.unwrap_or(0.0), 0);
                // It has one voice, and so plays only the first of a library's zones.
                let cause = Cause::Attack {
                    is_other_key_down: false,
                };
                let selection = (self.notes.selector).select(played.strike(), cause, &self.setup);
                (self.drone).take_note(played.with_zones(selection.voices[0]), None);
                self.drone.strike(&self.setup);
            }
            (false, true) => self.drone.release(),
            _ => {}
        }
    }

    fn is_on(&self, param: Param) -> bool {
        self.setup.patch.choice::<Switch>(param) == Switch::On
    }
}
