//! A voice's control rate: from patch, note and controllers to pitch, gain and settings.

use std::f64::consts::{FRAC_PI_2, LN_10};
use std::mem;

use super::Played;
use super::glide::Glide;
use super::knobs::Knobs;
use super::placement::Placement;
use super::sources::{Moment, Sources};
use super::wheel::Wheel;
use crate::dsp::{Memo, Smoother};
use crate::engine::controllers::{Controllers, Gestures};
use crate::engine::humanize::Variation;
use crate::engine::matrix::Modulator;
use crate::engine::setup::{Setup, Speeds};
use crate::engine::spectrum::{Settings, StageControls};
use crate::engine::timing::Timing;
use crate::engine::zones::VoiceZones;
use crate::patch::{Destination, Output, Param};

const PITCH_DESTINATION_OCTAVES: f64 = 2.0;

/// Modulation and bend keep a pitch within this of `Frequency`, which is far out of the band at
/// both ends.
const MOST_OCTAVES: f64 = 24.0;

/// A new strike restores the damped partials with this time constant.
const RESTORE_SECONDS: f64 = 0.0005;

#[derive(Clone)]
pub struct Controls {
    pub knobs: Knobs,
    pub sources: Sources,
    pub placement: Placement,
    modulator: Modulator,
    /// `None` while the matrix leaves the patch's timing alone.
    own_timing: Option<Timing>,
    wheel: Wheel,
    /// The value with which the matrix last ran.
    release_velocity: f64,
    /// The key's pitch in the tuning, in octaves above 440 Hz.
    key_octaves: f64,
    glide: Glide,
    gestures: Gestures,
    zones: VoiceZones,
    pub variation: Variation,
    key: Smoother,
    bend_octaves: Smoother,
    gain: Smoother,
    pan: Smoother,
    quadrature: Smoother,
    fader: Memo<f64, f64>,
    pitch_factor: Memo<f64, f64>,
    /// What damping has taken from a partial at 1 kHz, since the last strike and before it.
    lost_db: f64,
    lost_earlier_db: f64,
    /// The revision of the setup that the targets come from.
    targets_revision: Option<u64>,
    is_moving: bool,
}

impl Controls {
    pub fn new() -> Self {
        Self {
            knobs: Knobs::new(),
            sources: Sources::default(),
            placement: Placement::default(),
            modulator: Modulator::new(),
            own_timing: None,
            wheel: Wheel::default(),
            release_velocity: 0.0,
            key_octaves: 0.0,
            glide: Glide::default(),
            gestures: Gestures::NONE,
            zones: VoiceZones::PLAIN,
            variation: Variation::default(),
            key: Smoother::default(),
            bend_octaves: Smoother::default(),
            gain: Smoother::default(),
            pan: Smoother::default(),
            quadrature: Smoother::default(),
            fader: Memo::default(),
            pitch_factor: Memo::default(),
            lost_db: 0.0,
            lost_earlier_db: 0.0,
            targets_revision: None,
            is_moving: false,
        }
    }

    /// Forgets the last note. The smoothers need no reset: the first block moves them at once.
    pub fn restart(&mut self) {
        (self.sources, self.lost_db, self.lost_earlier_db) = (Sources::default(), 0.0, 0.0);
        (self.wheel, self.own_timing) = (Wheel::default(), None);
        self.modulator.restart();
    }

    pub fn strike(&mut self, played: &Played) {
        (self.zones, self.variation) = (played.zones, Variation(played.seed));
        self.sources.strike();
        self.lost_earlier_db += mem::take(&mut self.lost_db);
    }

    /// Takes the pitch of a new key, sliding there from `from_octaves` if that is given.
    pub fn move_to(&mut self, key_octaves: f64, from_octaves: Option<f64>) {
        self.key_octaves = key_octaves;
        self.glide = Glide::over(from_octaves.map_or(0.0, |from| from - key_octaves));
        self.targets_revision = None;
    }

    /// Where the glide has got to.
    pub fn key_pitch_octaves(&self) -> f64 {
        self.key_octaves + self.glide.octaves_from_key()
    }

    pub fn timing<'a>(&'a self, setup: &'a Setup) -> &'a Timing {
        self.own_timing.as_ref().unwrap_or(&setup.resolved.timing)
    }

    /// Updates the timing at once, between two blocks. A strike or a release cannot wait for the
    /// next block, since a short envelope stage would be over by then.
    pub fn retime(
        &mut self,
        played: &Played,
        setup: &Setup,
        controllers: &Controllers,
        sample: u64,
    ) {
        self.set_targets(played, setup, controllers);
        self.modulate(played, setup, controllers, sample, 0.0);
        self.is_moving = true;
    }

    fn set_targets(&mut self, played: &Played, setup: &Setup, controllers: &Controllers) {
        self.knobs.set_targets(&setup.patch, played);
        self.gestures = played.gestures(controllers);
        self.gestures.semitones += setup.resolved.transpose_semitones;
    }

    /// Runs the matrix, and tells whether a controller or an edit is still on its way.
    fn modulate(
        &mut self,
        played: &Played,
        setup: &Setup,
        controllers: &Controllers,
        sample: u64,
        speed: f64,
    ) -> bool {
        let moment = Moment {
            played,
            gestures: &self.gestures,
            controllers,
            setup,
            sample,
        };
        let value = |source| self.sources.value(source, &moment);
        let is_moving =
            (self.modulator).run(&setup.resolved.matrix, setup.matrix_revision, speed, value);
        let has_jumped = self.knobs.set_unsmoothed(&self.modulator.sums);
        if !self.knobs.has_own_timing {
            self.own_timing = None;
        } else if has_jumped || self.own_timing.is_none() {
            self.own_timing = Some(Timing::new(|it| self.knobs.value(it), setup.sample_rate));
        }
        is_moving
    }

    /// Moves on to `sample`, the end of a block. Tells whether anything has moved.
    #[inline(always)]
    pub fn advance(
        &mut self,
        played: &Played,
        setup: &Setup,
        controllers: &Controllers,
        sample: u64,
        speeds: Speeds,
    ) -> bool {
        let timing = self.own_timing.as_ref().unwrap_or(&setup.resolved.timing);
        let sources_moved = self.sources.advance(timing, &setup.resolved.matrix, setup)
            & self.modulator.is_running
            | (mem::replace(&mut self.release_velocity, played.release_velocity)
                != played.release_velocity);
        let has_moved = self.is_moving || self.targets_revision != Some(setup.revision);
        if has_moved || sources_moved {
            self.update(played, setup, controllers, sample, speeds);
        }
        has_moved || self.is_moving
    }

    fn update(
        &mut self,
        played: &Played,
        setup: &Setup,
        controllers: &Controllers,
        sample: u64,
        speeds: Speeds,
    ) {
        if self.targets_revision.replace(setup.revision) != Some(setup.revision) {
            self.set_targets(played, setup, controllers);
            self.key_octaves = played.key_octaves;
        }
        let is_quadrature = setup.resolved.output == Output::Quadrature;
        self.is_moving = self.modulate(played, setup, controllers, sample, speeds.slow);
        self.is_moving |= self.knobs.step(&self.modulator.sums, speeds);
        let mut semitones = self.wheel.follow(self.gestures.semitones, sample, setup);
        let (humanize, mut gain) = (self.knobs.value(Param::Humanize), self.gestures.gain);
        if humanize > 0.0 {
            semitones += self.variation.semitones(humanize);
            gain *= self.variation.gain(humanize);
        }
        self.is_moving |= self
            .glide
            .step(|| self.knobs.value(Param::Glide) * setup.blocks_per_second)
            | self.key.approach(self.key_pitch_octaves(), speeds.fast)
            | self.bend_octaves.approach(semitones / 12.0, speeds.slow)
            | self.gain.approach(gain, speeds.slow)
            | self
                .pan
                .approach(self.gestures.pan + self.zone_pan(), speeds.slow)
            | self
                .quadrature
                .approach(f64::from(is_quadrature), speeds.slow)
            | self.damp(setup.blocks_per_second);
        self.placement = self.compute_placement(setup);
    }

    /// The settings of the spectral chain, at the end of the block.
    #[inline(never)]
    pub fn settings(&self, setup: &Setup) -> Settings {
        Settings::new(&StageControls {
            setup,
            values: |param| self.knobs.value(param),
            fundamental_hertz: self.placement.hertz,
            key_octaves: self.key_octaves,
            lost_db: self.lost_db + self.lost_earlier_db,
            zones: &self.zones,
            variation: self.variation,
        })
    }

    fn zone_pan(&self) -> f64 {
        (self.zones).mixed(self.knobs.value(Param::Morph), |it| it.pan.into())
    }

    fn damp(&mut self, blocks_per_second: f64) -> bool {
        let db_per_second = self.knobs.value(Param::Damping);
        self.lost_db += db_per_second / blocks_per_second;
        let is_restoring = self.lost_earlier_db > 0.0;
        if is_restoring {
            let left = self.lost_earlier_db * (-1.0 / (RESTORE_SECONDS * blocks_per_second)).exp();
            self.lost_earlier_db = if left < 1e-6 { 0.0 } else { left };
        }
        db_per_second > 0.0 || is_restoring
    }

    fn compute_placement(&mut self, setup: &Setup) -> Placement {
        let knobs = &self.knobs;
        let key_octaves = knobs.value(Param::KeyTrack) * self.key.value();
        let zone_octaves = self.zones.mixed(knobs.value(Param::Morph), |it| {
            it.added_octaves(key_octaves + setup.resolved.transpose_semitones / 12.0)
        });
        let octaves = key_octaves
            + zone_octaves
            + self.bend_octaves.value()
            + knobs.modulation(Destination::Pitch) * PITCH_DESTINATION_OCTAVES
            + knobs.modulation(Destination::FinePitch) / 12.0;
        let level = (1.0 + knobs.modulation(Destination::Level)).clamp(0.0, 2.0);
        let fader = (self.fader).get(knobs.value(Param::Gain), |db| (db * (LN_10 / 20.0)).exp());
        let gain = fader * level * self.gain.value();
        Placement {
            hertz: knobs.value(Param::Frequency)
                * (self.pitch_factor).get(octaves.clamp(-MOST_OCTAVES, MOST_OCTAVES), f64::exp2),
            gain: if gain < 1e-10 { 0.0 } else { gain as f32 },
            pan: (knobs.value(Param::Pan) + self.pan.value()) as f32,
            lead: match self.quadrature.value() {
                0.0 => None,
                1.0 => Some((0.0, 1.0)),
                part => Some((
                    (part * FRAC_PI_2).cos() as f32,
                    (part * FRAC_PI_2).sin() as f32,
                )),
            },
        }
    }
}
