//! Holds every kernel, on every instruction set, to the scalar oscillator.

use std::f64::consts::TAU;

use fearless_simd::{Level, Simd, dispatch};

use super::*;
use crate::dsp::instruction_set::instruction_sets;
use crate::dsp::{Block, Chunks, MAX_PARTIALS, Oscillator, slot_of};
use crate::patch::Choice;

const BLOCKS: usize = 20;

const COSINE: Option<(f32, f32)> = Some((0.0, 1.0));

/// A bank whose `ratios` are in turns per sample, and whose levels end each block on the same row.
struct Rig<'a> {
    bank: Bank,
    sounding: Sounding,
    instruction_set: Level,
    method: Method,
    ratios: &'a Row,
    levels: &'a Row,
}

impl<'a> Rig<'a> {
    fn new(instruction_set: Level, method: Method, ratios: &'a Row, levels: &'a Row) -> Self {
        let (bank, sounding) = (Bank::new(MAX_PARTIALS), Sounding::NONE);
        Self {
            bank,
            sounding,
            instruction_set,
            method,
            ratios,
            levels,
        }
    }

    fn block(&mut self, pitch: f64, taps: &[Tap], out: &mut [Block]) {
        dispatch!(self.instruction_set, simd => self.block_with(simd, pitch, taps, out));
    }

    fn block_with<S: Simd>(&mut self, simd: S, pitch: f64, taps: &[Tap], out: &mut [Block]) {
        let chunks = Chunks::of_first(MAX_PARTIALS);
        self.sounding.begin(chunks);
        for at in chunks.iter() {
            self.sounding.mark(at, self.levels.wide(simd, at));
        }
        self.sounding.finish::<S>();
        let partials = Partials {
            method: self.method,
            turns_per_sample: pitch,
            ratios: self.ratios,
            earlier_ratios: None,
            sounding: &self.sounding,
            start_turns: None,
        };
        self.bank.render(simd, &partials, taps, out);
    }
}

fn tap<'a>(earlier_levels: Option<&'a Row>, levels: &'a Row, lead: Option<(f32, f32)>) -> Tap<'a> {
    Tap {
        levels,
        earlier_levels,
        lead,
    }
}

/// Each tap's samples, from one scalar oscillator for each partial.
fn render_scalar(method: Method, ratios: &Row, count: usize, taps: &[Tap]) -> Vec<Vec<f32>> {
    let mut sums = vec![vec![0.0; BLOCKS * BLOCK]; taps.len()];
    for slot in (0..count).map(slot_of) {
        let oscillator = Oscillator::new(method.algorithm, ratios[slot].into(), 1.0)
            .with_word_length(method.word_length)
            .with_renorm_interval(method.renorm_interval);
        for (n, (cos, sin)) in oscillator.take(BLOCKS * BLOCK).enumerate() {
            let part = (n % BLOCK) as f32 / BLOCK as f32;
            for (tap, sums) in taps.iter().zip(&mut sums) {
                let level = tap.start_levels()[slot] * (1.0 - part) + tap.levels[slot] * part;
                sums[n] += level * if tap.lead == COSINE { cos } else { sin };
            }
        }
    }
    sums
}

#[test]
fn every_instruction_set_agrees_with_the_scalar_oscillator() {
    // 23 pitches over eight octaves. Among many more, some coefficient would lie so near a tie
    // that its last bit decides how a short word rounds.
    let ratios = Row::from_fn(|index| 0.45 * (-0.35 * ((index + 9) % 23) as f32).exp2());
    for count in [1, 2, 7, 33, 100, MAX_PARTIALS] {
        let [a, b] = &[0, 1].map(|shift| {
            let level = |index| (1.0 + ((index + shift) % 3) as f32) / 2.0 / count as f32;
            Row::from_fn(|index| if index < count { level(index) } else { 0.0 })
        });
        // One tap alone and two that share a pass, with levels that stand and that move.
        let taps = [
            tap(None, a, COSINE),
            tap(None, a, None),
            tap(None, b, None),
            tap(Some(b), a, COSINE),
            tap(Some(a), b, None),
            tap(Some(&Row::ZERO), a, None),
        ];
        for &algorithm in Algorithm::ALL {
            for (bits, interval) in [(24, 256), (24, 5), (12, 100), (8, 4096)] {
                let method = Method::new(algorithm, bits, interval);
                let expected = render_scalar(method, &ratios, count, &taps);
                for (name, level) in instruction_sets() {
                    let (mut rig, mut out) =
                        (Rig::new(level, method, &ratios, a), [[0.0; BLOCK]; 6]);
                    for start in (0..BLOCKS * BLOCK).step_by(BLOCK) {
                        rig.block(1.0, &taps, &mut out);
                        for n in 0..BLOCK {
                            let off = |tap: usize| out[tap][n] - expected[tap][start + n];
                            // Coefficients may differ in their last bit, and that accumulates over 640 steps.
                            for error in [(0, 1), (0, 2), (3, 4), (3, 5)]
                                .map(|(cos, sin)| off(cos).hypot(off(sin)))
                            {
                                assert!(
                                    error < 2e-4,
                                    "{name}, {count} partials, {method:?}: off by {error}"
                                );
                            }
                        }
                    }
                }
            }
        }
    }
}

/// At the smallest depth every change is incremental. At the largest, those of the high partial are
/// too large for that.
#[test]
fn a_moving_pitch_keeps_its_phase_and_comes_to_rest_on_fresh_coefficients() {
    let ratios = Row::from_fn(|index| if index == 0 { 0.4 } else { 0.003 });
    let levels = Row::from_fn(|index| if index < 2 { 0.5 } else { 0.0 });
    let (method, taps) = (
        Method::new(Algorithm::PhasorTaylor, 24, 256),
        [tap(None, &levels, None)],
    );
    for (name, level) in instruction_sets() {
        for depth in [1e-5, 0.003, 0.03, 0.2] {
            let (mut rig, mut out) = (Rig::new(level, method, &ratios, &levels), [[0.0; BLOCK]]);
            let (mut cycles, mut pitch) = (0.0, 1.0);
            for block in 0..100 {
                pitch = 1.0 + depth * (0.05 * f64::from(block)).sin();
                rig.block(pitch, &taps, &mut out);
                for sample in out[0] {
                    let sine = |index| (TAU * cycles * f64::from(ratios[slot_of(index)])).sin();
                    let error = (f64::from(sample) - (sine(0) + sine(1)) / 2.0).abs();
                    // A frequency is rounded by 3e-8 of a turn, and that accumulates over 3,200 samples.
                    assert!(error < 3e-4, "{name}, depth {depth}: off by {error}");
                    cycles += pitch;
                }
            }
            let mut fresh = Rig::new(level, method, &ratios, &levels);
            let coefficients = [&mut rig, &mut fresh].map(|rig| {
                rig.block(pitch, &taps, &mut out);
                [
                    rig.bank.cells[0].step.lane(0),
                    rig.bank.cells[0].stride.lane(0),
                ]
            });
            assert_eq!(coefficients[0], coefficients[1], "{name}, depth {depth}");
        }
    }
}

#[test]
fn the_scalar_oscillator_is_the_cosine_and_the_sine() {
    for &algorithm in Algorithm::ALL {
        for hertz in [27.5, 440.0, 12_000.0, 20_000.0] {
            for (n, (cos, sin)) in Oscillator::new(algorithm, hertz, 48_000.0)
                .take(1000)
                .enumerate()
            {
                let phase = TAU * hertz * n as f64 / 48_000.0;
                let error = (f64::from(cos) - phase.cos()).hypot(f64::from(sin) - phase.sin());
                assert!(
                    error < 3e-4,
                    "{algorithm:?} at {hertz} Hz, sample {n}: off by {error}"
                );
            }
        }
    }
}
