//! One sounding note.

mod background;
mod bass;
mod coarse;
mod controls;
mod copies;
mod dynamics;
mod glide;
mod glides;
mod knobs;
mod noise;
mod partials;
mod placement;
mod played;
mod render;
pub mod restrike;
mod segments;
mod share;
mod sound;
mod sources;
mod status;
mod stereo;
mod taps;
mod unison;
mod view;
mod wheel;
mod workspace;

pub use noise::Noise;
pub use played::Played;
pub use sources::{Moment, Sources};
pub use status::{Hold, Role};
pub use view::{PartialView, VoiceView};
pub use workspace::Workspace;

use std::mem;

use super::controllers::Controllers;
use super::setup::Setup;
use crate::dsp::Envelope;
use controls::Controls;
use dynamics::Dynamics;
use share::Share;
use sound::Sound;
use status::PendingRelease;

/// The sample of a strike and the serial number of its note. The newest strike has the greatest.
pub type StrikeOrder = (u64, u64);

/// What a voice needs in order to render.
pub struct Context<'a> {
    pub setup: &'a Setup,
    pub controllers: &'a Controllers,
    pub workspace: &'a mut Workspace,
}

#[derive(Clone)]
pub struct Voice {
    pub played: Played,
    pub hold: Hold,
    /// Its key was down when sostenuto was pressed.
    pub is_captured: bool,
    pub role: Role,
    pub pending_release: PendingRelease,
    pub strike_order: StrikeOrder,
    pedal_depth: f64,
    envelope: Envelope,
    share: Share,
    dynamics: Dynamics,
    /// The power of the noise that it leaves to the shared one, before envelope and gain.
    shared_noise: f32,
    /// Since the last sample: whether it was struck, and whether its timing may have changed.
    is_newly_struck: bool,
    needs_timing: bool,
    /// How many samples of the block have been taken; `None` before the first block.
    taken: Option<usize>,
    controls: Controls,
    sound: Sound,
}

impl Voice {
    pub fn new() -> Self {
        Self {
            played: Played::NONE,
            hold: Hold::Fading,
            is_captured: false,
            role: Role::Main,
            pending_release: PendingRelease::default(),
            strike_order: (0, 0),
            pedal_depth: 0.0,
            envelope: Envelope::default(),
            share: Share::WHOLE,
            dynamics: Dynamics::default(),
            shared_noise: 0.0,
            is_newly_struck: false,
            needs_timing: false,
            taken: None,
            controls: Controls::new(),
            sound: Sound::new(),
        }
    }

    /// Stops at once, with no fade.
    pub fn clear(&mut self) {
        (self.envelope, self.hold, self.is_captured) = (Envelope::default(), Hold::Fading, false);
        self.shared_noise = 0.0;
    }

    /// Takes over a note without striking: only pitch and expression change.
    pub fn take_note(&mut self, played: Played, glide_from_octaves: Option<f64>) {
        self.is_captured &= (played.note.channel, played.note.key)
            == (self.played.note.channel, self.played.note.key);
        (self.played, self.hold) = (played, Hold::Key);
        self.role = match played.zones.number {
            0 => Role::Main,
            _ => Role::Companion,
        };
        self.set_pedal_depth(0.0);
        self.controls
            .move_to(played.key_octaves, glide_from_octaves);
    }

    /// Starts the envelopes. A voice that still sounds keeps its phases, so it neither clicks nor
    /// interferes with its own tail.
    pub fn strike(&mut self, setup: &Setup) {
        if self.level() == 0.0 {
            (self.taken, self.dynamics) = (None, Dynamics::default());
            self.controls.restart();
            self.shared_noise = 0.0;
            // The voices of one note need different seeds, or their noise would add coherently.
            let number = u64::from(self.played.zones.number);
            self.sound.restart(self.played.serial ^ number << 48);
        }
        self.strike_in_phase(setup);
    }

    fn strike_in_phase(&mut self, setup: &Setup) {
        (self.envelope).scale(mem::replace(&mut self.share, Share::WHOLE).value());
        self.envelope.strike(1.0);
        self.strike_order = (setup.clock.now, self.played.serial);
        (self.is_newly_struck, self.needs_timing) = (true, true);
        self.controls.strike(&self.played);
        self.sound.chain.playback.set_zones(&self.played.zones);
        self.sound.strike(&self.played);
    }

    pub fn release(&mut self) {
        self.hold = Hold::Released;
        self.controls.sources.release();
        self.needs_timing = true;
        self.sound.release();
        self.release_after_ending();
    }

    /// Stops its zone on one side, if that is stopped by this choke group.
    pub fn choke(&mut self, side: usize, group: u32) {
        self.sound.chain.playback.choke(side, group);
    }

    /// The envelope waits while a recording plays its own ending, or a zone its own release.
    #[inline]
    fn release_after_ending(&mut self) {
        if self.hold == Hold::Released && !self.sound.chain.playback.plays_ending() {
            self.envelope.release();
        }
    }

    /// How far the sustain pedal holds back the release, from 0 to 1. A new note begins at 0.
    pub fn set_pedal_depth(&mut self, depth: f64) {
        self.pedal_depth = depth;
        self.envelope.set_pedal_depth(depth);
        self.controls.sources.set_pedal_depth(depth);
        self.sound.chain.playback.set_pedal_depth(depth);
    }

    pub fn pedal_depth(&self) -> f64 {
        self.pedal_depth
    }

    pub fn sources(&self) -> &Sources {
        &self.controls.sources
    }

    pub fn fade(&mut self) {
        self.hold = Hold::Fading;
        self.envelope.fade();
    }

    pub fn is_finished(&self) -> bool {
        self.envelope.is_finished()
    }

    pub fn level(&self) -> f64 {
        self.envelope.level() * self.share.value()
    }

    /// The pitch that a glide from this voice starts at.
    pub fn key_pitch_octaves(&self) -> f64 {
        self.controls.key_pitch_octaves()
    }
}
