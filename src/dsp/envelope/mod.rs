//! Attack, decay, sustain and release. Each stage takes exactly its time, and release ends on zero.

use super::curvature::Curvature;
use super::{Smoother, smoothstep};

/// No stage is shorter, so that none is a step.
const SHORTEST_SECONDS: f64 = 0.0005;
/// The fade of a voice that is stolen or choked.
pub const FADE_SECONDS: f64 = 0.005;
const SUSTAIN_SMOOTHING_SECONDS: f64 = 0.003;

/// An envelope's settings, as progress per step.
#[derive(Clone, Copy, Debug)]
pub struct EnvelopeShape {
    attack: f64,
    decay: f64,
    release: f64,
    fade: f64,
    sustain: f64,
    sustain_speed: f64,
    /// Of what remains of the attack, the decay and the release.
    curvatures: [Curvature; 3],
}

impl EnvelopeShape {
    /// Times are in seconds, and `sustain` runs from 0 to 1.
    pub fn new(attack: f64, decay: f64, sustain: f64, release: f64, steps_per_second: f64) -> Self {
        let per_step = |seconds: f64| 1.0 / (seconds.max(SHORTEST_SECONDS) * steps_per_second);
        Self {
            attack: per_step(attack),
            decay: per_step(decay),
            release: per_step(release),
            fade: per_step(FADE_SECONDS),
            sustain,
            sustain_speed: Smoother::speed(SUSTAIN_SMOOTHING_SECONDS, steps_per_second),
            curvatures: Default::default(),
        }
    }

    /// Bends the attack, the decay and the release upwards, by amounts from −1 to 1.
    pub fn curved(self, [attack, decay, release]: [f64; 3]) -> Self {
        Self {
            curvatures: [-attack, decay, release].map(Curvature::new),
            ..self
        }
    }

    /// How much of the attack one step covers.
    pub fn attack_per_step(&self) -> f64 {
        self.attack
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    Attack,
    Decay,
    Sustain,
    Fade,
    #[default]
    Finished,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Envelope {
    stage: Stage,
    /// 0 to 1 through the stage.
    progress: f64,
    /// The level at which the stage began.
    start: f64,
    peak: f64,
    sustain: Smoother,
    /// The level of attack, decay and sustain, which the release multiplies.
    held: f64,
    /// 0 to 1 through the release, once it has begun.
    released: Option<f64>,
    /// 0 to 1: the speed at which the other stages go on during the release. The release runs at 1
    /// minus this.
    pedal: f64,
    /// Those that `progress` and `released` were last read with. A change must not move the level.
    curvature: Curvature,
    release_curvature: Curvature,
    level: f64,
}

impl Envelope {
    /// Starts the attack from the present level, so a restart does not click.
    pub fn strike(&mut self, peak: f64) {
        (self.peak, self.held, self.released, self.pedal) = (peak, self.level, None, 0.0);
        self.enter(Stage::Attack);
    }

    pub fn peak(&self) -> f64 {
        self.peak
    }

    /// For a strike that has not yet taken a step.
    pub fn set_peak(&mut self, peak: f64) {
        self.peak = peak;
    }

    /// Multiplies the present level. A strike must follow.
    pub fn scale(&mut self, factor: f64) {
        self.level *= factor;
    }

    /// Multiplies the level from now on, as if the strike had been so much harder.
    pub fn rescale(&mut self, factor: f64) {
        for level in [
            &mut self.start,
            &mut self.peak,
            &mut self.held,
            &mut self.level,
        ] {
            *level *= factor;
        }
    }

    pub fn release(&mut self) {
        if self.level == 0.0 && self.pedal == 0.0 {
            self.stage = Stage::Finished;
        } else if !matches!(self.stage, Stage::Fade | Stage::Finished) {
            self.released.get_or_insert(0.0);
        }
    }

    /// A sustain pedal that is `depth` down, from 0 to 1, slows the release to (1 − depth)³ of its
    /// speed, and lets the note go on as if held for the rest of the time.
    pub fn set_pedal_depth(&mut self, depth: f64) {
        self.pedal = 1.0 - Self::release_speed(depth);
    }

    /// The speed of a release under a sustain pedal that is `depth` down.
    pub fn release_speed(depth: f64) -> f64 {
        (1.0 - depth).powi(3)
    }

    /// Reaches silence within [`FADE_SECONDS`].
    pub fn fade(&mut self) {
        if !matches!(self.stage, Stage::Fade | Stage::Finished) {
            (self.held, self.released) = (self.level, None);
            self.enter(if self.level == 0.0 {
                Stage::Finished
            } else {
                Stage::Fade
            });
        }
    }

    pub fn level(&self) -> f64 {
        self.level
    }

    pub fn is_rising(&self) -> bool {
        self.stage == Stage::Attack
    }

    pub fn is_finished(&self) -> bool {
        self.stage == Stage::Finished
    }

    /// Whether `step` would return the present level from now on.
    #[inline]
    pub fn is_steady(&self, shape: &EnvelopeShape) -> bool {
        let is_releasing = self.released.is_some() && self.pedal < 1.0;
        self.is_finished()
            || self.stage == Stage::Sustain && !is_releasing && self.sustain.rests_at(shape.sustain)
    }

    /// For a display: 0 to 1 is the attack, 1 to 2 the decay, and 3 to 4 the release.
    pub fn place(&self) -> Option<f32> {
        let place = match (self.stage, self.released) {
            (Stage::Fade | Stage::Finished, _) => return None,
            (_, Some(released)) => 3.0 + released,
            (Stage::Attack, None) => self.progress,
            (Stage::Decay, None) => 1.0 + self.progress,
            (Stage::Sustain, None) => 2.0,
        };
        Some(place as f32)
    }

    /// With no curvature, the attack is a straight line. Decay and release follow (1 − t)⁴, which
    /// falls much as an exponential does (−24 dB halfway) but reaches zero.
    #[inline]
    pub fn step(&mut self, shape: &EnvelopeShape) -> f64 {
        let Some(mut released) = self.released else {
            self.step_held(shape, 1.0);
            self.level = self.held;
            return self.level;
        };
        if self.pedal > 0.0 {
            self.step_held(shape, self.pedal);
        }
        (self.release_curvature).change_to(shape.curvatures[2], &mut released);
        released += shape.release * (1.0 - self.pedal);
        self.level = self.held * fall(self.release_curvature.bend((1.0 - released).max(0.0)));
        self.released = Some(released);
        if released >= 1.0 {
            (self.stage, self.held, self.released) = (Stage::Finished, 0.0, None);
        }
        self.level
    }

    #[inline(always)]
    fn step_held(&mut self, shape: &EnvelopeShape, speed: f64) {
        let (per_step, next) = match self.stage {
            Stage::Attack => (shape.attack, Stage::Decay),
            Stage::Decay => (shape.decay, Stage::Sustain),
            Stage::Sustain => (0.0, Stage::Sustain),
            Stage::Fade => (shape.fade, Stage::Finished),
            Stage::Finished => return self.held = 0.0,
        };
        if let Stage::Attack | Stage::Decay = self.stage {
            let curvature = shape.curvatures[usize::from(self.stage == Stage::Decay)];
            self.curvature.change_to(curvature, &mut self.progress);
        }
        self.progress += per_step * speed;
        let remaining = (1.0 - self.progress).max(0.0);
        self.held = match self.stage {
            Stage::Attack => {
                self.sustain = Smoother::at(shape.sustain);
                self.peak + (self.start - self.peak) * self.curvature.bend(remaining)
            }
            Stage::Decay => {
                let sustain = self.follow_sustain(shape);
                sustain + (self.peak - sustain) * fall(self.curvature.bend(remaining))
            }
            Stage::Sustain => self.follow_sustain(shape),
            Stage::Fade | Stage::Finished => self.start * smoothstep(remaining),
        };
        if remaining == 0.0 {
            self.enter(next);
        }
    }

    /// Takes a step for each of `levels`.
    pub fn fill(&mut self, shape: &EnvelopeShape, levels: &mut [f32]) {
        // A copy can live in registers.
        let mut envelope = *self;
        let mut done = 0;
        // The longest stages, with none of the tests that `step` makes for each sample.
        let is_plain = |stage: usize| {
            self.released.is_none()
                && self.curvature.is_straight()
                && shape.curvatures[stage].is_straight()
        };
        if self.stage == Stage::Attack && is_plain(0) {
            while done < levels.len() && envelope.progress + shape.attack < 1.0 {
                envelope.progress += shape.attack;
                envelope.sustain = Smoother::at(shape.sustain);
                envelope.held = self.peak + (self.start - self.peak) * (1.0 - envelope.progress);
                (envelope.level, levels[done]) = (envelope.held, envelope.held as f32);
                done += 1;
            }
        } else if self.stage == Stage::Decay && is_plain(1) && self.sustain.rests_at(shape.sustain)
        {
            let sustain = self.peak * shape.sustain;
            while done < levels.len() && envelope.progress + shape.decay < 1.0 {
                envelope.progress += shape.decay;
                envelope.held = sustain + (self.peak - sustain) * fall(1.0 - envelope.progress);
                (envelope.level, levels[done]) = (envelope.held, envelope.held as f32);
                done += 1;
            }
        }
        for level in &mut levels[done..] {
            *level = envelope.step(shape) as f32;
        }
        *self = envelope;
    }

    #[inline]
    fn follow_sustain(&mut self, shape: &EnvelopeShape) -> f64 {
        self.sustain.approach(shape.sustain, shape.sustain_speed);
        self.peak * self.sustain.value()
    }

    fn enter(&mut self, stage: Stage) {
        (self.stage, self.progress, self.start) = (stage, 0.0, self.held);
    }
}

#[inline]
fn fall(remaining: f64) -> f64 {
    (remaining * remaining) * (remaining * remaining)
}

#[cfg(test)]
mod tests;
