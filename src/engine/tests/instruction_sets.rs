//! A whole voice, with everything moving, on each instruction set that this processor runs.

use fearless_simd::Level;
use testkit::db;

use super::rig::{Rig, joined};
use super::takes::{A3, Take};
use crate::dsp::{Algorithm, instruction_sets};
use crate::engine::Event;
use crate::patch::{Choice, FilterType, Loop, Param, Structure};

/// SSE has no fused multiply-add, so a frequency can differ in its last bits. In half a second
/// each moves the phase of a partial at 2 kHz by 4e-4, which is −68 dB.
const MOST_DIFFERENCE_DB: f64 = -60.0;

/// Each is swept from its first value to its second.
const SWEEPS: [(Param, f64, f64); 14] = [
    (Param::Tilt, -9.0, -4.0),
    (Param::OddEven, -0.5, 0.5),
    (Param::Morph, 0.0, 1.0),
    (Param::StructureAmount, 0.0, 0.3),
    (Param::Stretch, 0.0, 0.001),
    (Param::Cutoff, 500.0, 3000.0),
    (Param::Resonance, 0.0, 0.5),
    (Param::Formant, 0.1, 0.5),
    (Param::Vowel, 0.0, 4.0),
    (Param::Spread, 0.0, 1.0),
    (Param::Damping, 20.0, 5.0),
    (Param::Breath, 0.0, 0.1),
    (Param::KeepFormants, 0.0, 1.0),
    (Param::Speed, 2.0, 0.5),
];
const STEPS: u16 = 50;

fn play(mut rig: Rig, level: Level, algorithm: Algorithm) -> testkit::Signal {
    rig.engine.setup.instruction_set = level;
    rig.choose(Param::Algorithm, algorithm as usize)
        .choose(Param::Structure, Structure::Membrane as usize)
        .choose(Param::Filter, FilterType::LowPass as usize)
        .choose(Param::Loop, Loop::Forward as usize);
    rig.set(Param::Strike, 0.3).on(A3 - 5);
    let mut parts = Vec::new();
    for step in 0..STEPS {
        for (param, from, to) in SWEEPS {
            rig.set(
                param,
                from + (to - from) * f64::from(step) / f64::from(STEPS),
            );
        }
        rig.set(Param::Unison, f64::from(1 + step / 20));
        let (channel, value) = (0, 8192 + 100 * step);
        let audio = rig
            .send(Event::Bend { channel, value })
            .listen_to_both(0.01);
        parts.extend([audio.left, audio.right]);
    }
    joined(&parts)
}

#[test]
fn a_moving_voice_is_the_same_on_every_instruction_set() {
    let zone = Take::lively().looped(0.2, 0.4);
    let stereo = Take::lively_in_stereo().looped(0.2, 0.4);
    let rigs: [(_, &dyn Fn() -> Rig); 3] = [
        ("drawn", &Rig::drawn),
        ("recorded", &|| Rig::playing(&zone)),
        ("stereo", &|| Rig::playing(&stereo)),
    ];
    for (source, rig) in rigs {
        for &algorithm in Algorithm::ALL {
            let mut renders = (instruction_sets().into_iter())
                .map(|(name, level)| (name, play(rig(), level, algorithm)));
            let (_, widest) = renders.next().unwrap();
            assert!(widest.rms() > 0.01);
            for (name, samples) in renders {
                let difference_db = db(samples.minus(&widest).peak() / widest.peak());
                assert!(
                    difference_db < MOST_DIFFERENCE_DB,
                    "{source}, {algorithm:?}, {name}: {difference_db:.1} dB"
                );
            }
        }
    }
}
