//! `Sympathy`: a string for each key, which takes up what the other keys play while its damper is off.

mod string;

use fearless_simd::{dispatch, prelude::*};

use super::pool::Pool;
use super::setup::Setup;
use super::voice::{Context, Hold};
use crate::dsp::math::load_wide;
use crate::dsp::{BLOCK, FADE_SECONDS, Resonators, Smoother, Sums};
use crate::patch::Param;
use string::KeyString;

const KEYS: usize = 128;

/// The pedal lifts the dampers of a piano's keys.
const PEDAL_KEYS: std::ops::RangeInclusive<usize> = 21..=108;

/// The dampers move on a grid of this many samples. The voices are rendered up to each of its lines.
const SPAN: usize = 4 * BLOCK;

pub struct Sympathy {
    strings: Box<[KeyString]>,
    /// What each key's own voices have played in the span. A string does not answer itself.
    own: Box<[[f32; SPAN]]>,
    sums: Box<[Sums]>,
    amount: Smoother,
    /// The gain at the start and at the end of the block.
    gains: [f32; 2],
    is_on: bool,
    is_ringing: bool,
    /// Whether the strings are fading out, to be stopped.
    is_clearing: bool,
}

impl Sympathy {
    pub fn new() -> Self {
        Self {
            strings: vec![KeyString::default(); KEYS].into(),
            own: vec![[1.0; SPAN]; KEYS].into(),
            sums: vec![[[1.0; _]; 2]; SPAN].into(),
            amount: Smoother::default(),
            gains: [0.0; 2],
            is_on: false,
            is_ringing: false,
            is_clearing: false,
        }
    }

    pub fn reset(&mut self) {
        for string in &mut self.strings {
            string.resonators.stop();
            string.is_active = false;
        }
        (self.amount, self.gains) = (Smoother::default(), [0.0; 2]);
        (self.is_on, self.is_ringing, self.is_clearing) = (false, false, false);
    }

    /// Fades the strings out, and stops them.
    pub fn clear(&mut self) {
        self.is_clearing = self.is_on;
    }

    pub fn is_silent(&self) -> bool {
        !self.is_ringing
    }

    /// Overwrites two slices of one length with the voices and the strings.
    pub fn render(
        &mut self,
        pool: &mut Pool,
        left: &mut [f32],
        right: &mut [f32],
        context: &mut Context,
    ) {
        let setup = context.setup;
        if !self.is_on && setup.shared.position(Param::Sympathy) == 0.0 {
            return pool.render(left, right, context);
        }
        if setup.clock.now.is_multiple_of(SPAN as u64) {
            self.move_dampers(pool, context);
        }
        let (count, mut played_keys) = (left.len(), 0_u128);
        let has_input = !pool.is_silent();
        pool.render_each(
            left,
            right,
            context,
            |key, [left, right]: [&[f32; SPAN]; 2]| {
                let own = &mut self.own[usize::from(key)][..count];
                if played_keys >> key & 1 == 0 {
                    own.fill(0.0);
                }
                played_keys |= 1 << key;
                for ((own, left), right) in own.iter_mut().zip(left).zip(right) {
                    *own += 0.5 * (left + right);
                }
            },
        );
        self.is_ringing |= self.is_on && has_input;
        self.sums[..count].fill(Sums::default());
        dispatch!(setup.instruction_set, simd => {
            if self.is_ringing {
                self.ring(simd, [&*left, &*right], played_keys);
            }
            self.add_to(simd, left, right, setup)
        });
    }

    /// For how many of the next `samples` the dampers stand still.
    pub fn span(&self, samples: usize, setup: &Setup) -> usize {
        let is_wanted =
            setup.shared.position(Param::Sympathy) + setup.patch.position(Param::Sympathy) > 0.0;
        let may_be_wanted = is_wanted || setup.resolved.shared_matrix.moves(Param::Sympathy);
        match self.is_on || may_be_wanted {
            true => samples.min(SPAN - (setup.clock.now % SPAN as u64) as usize),
            false => samples,
        }
    }

    fn move_dampers(&mut self, pool: &Pool, context: &Context) {
        let (setup, mut lifts) = (context.setup, [0.0; KEYS]);
        let is_wanted = setup.shared.position(Param::Sympathy) > 0.0;
        if (self.is_clearing || !is_wanted) && self.gains == [0.0; 2] {
            return self.reset();
        }
        self.is_on = true;
        lifts[PEDAL_KEYS].fill(
            context
                .controllers
                .damper_lift(setup.patch.choice(Param::Pedal)),
        );
        for voice in pool
            .voices
            .iter()
            .filter(|it| it.hold == Hold::Key || it.is_captured)
        {
            lifts[usize::from(voice.played.note.key)] = 1.0;
        }
        let tuning = string::tuning(setup);
        self.is_ringing = false;
        for ((string, lift), key) in self.strings.iter_mut().zip(lifts).zip(0..) {
            self.is_ringing |= string.is_active && string.resonators.flush();
            string.update(key, lift, tuning, setup);
        }
    }

    #[inline(always)]
    fn ring<S: Simd>(&mut self, simd: S, [left, right]: [&[f32]; 2], played_keys: u128) {
        let (count, mut all) = (left.len(), [0.0; SPAN]);
        for ((all, left), right) in all.iter_mut().zip(left).zip(right) {
            *all = 0.5 * (left + right);
        }
        for key in (0..KEYS).filter(|key| played_keys >> key & 1 == 1) {
            let own = self.own[key][..count].iter_mut();
            own.zip(all).for_each(|(own, all)| *own = all - *own);
        }
        let input = |key: usize| {
            if played_keys >> key & 1 == 1 {
                &self.own[key]
            } else {
                &all
            }
        };
        let mut active = self
            .strings
            .iter_mut()
            .enumerate()
            .filter(|it| it.1.is_active);
        let mut spare = Resonators::default();
        while let Some((key, first)) = active.next() {
            let (other_key, second) = active
                .next()
                .map_or((key, &mut spare), |it| (it.0, &mut it.1.resonators));
            let inputs = [&input(key)[..], &input(other_key)[..]];
            Resonators::add_pair(
                simd,
                [&mut first.resonators, second],
                inputs,
                &mut self.sums[..count],
            );
        }
    }

    #[inline(always)]
    fn add_to<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32], setup: &Setup) {
        let samples = left.iter_mut().zip(right).zip(&self.sums);
        for (((left, right), sums), now) in samples.zip(setup.clock.now..) {
            let offset = now % BLOCK as u64;
            if offset == 0 && self.is_on {
                let wanted = setup.shared.value(Param::Sympathy);
                self.amount
                    .approach(wanted, if now == 0 { 1.0 } else { setup.speeds.slow });
                let fall = (FADE_SECONDS * setup.blocks_per_second).recip() as f32;
                let faded = (self.gains[1] - fall).max(0.0);
                self.gains = [
                    self.gains[1],
                    if self.is_clearing {
                        faded
                    } else {
                        self.amount.value() as f32
                    },
                ];
            }
            let gain =
                self.gains[0] + (self.gains[1] - self.gains[0]) * offset as f32 / BLOCK as f32;
            *left += gain * load_wide(simd, &sums[0], 0).reduce_sum();
            *right += gain * load_wide(simd, &sums[1], 0).reduce_sum();
        }
    }
}
