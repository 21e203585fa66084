use super::*;

/// Each stage takes 100 steps.
fn shape(curves: [f64; 3]) -> EnvelopeShape {
    EnvelopeShape::new(0.1, 0.1, 0.5, 0.1, 1000.0).curved(curves)
}

fn level_after(steps: usize, envelope: &mut Envelope, shape: &EnvelopeShape) -> f64 {
    (0..steps).fold(0.0, |_, _| envelope.step(shape))
}

#[test]
fn filling_a_run_gives_the_levels_of_single_steps() {
    let plain = EnvelopeShape::new(0.1, 0.15, 0.4, 0.05, 1000.0);
    for curves in [[0.0; 3], [0.5, 0.0, -1.0], [0.0, -0.3, 0.0]] {
        for released_run in 0..12 {
            let mut filled = Envelope::default();
            filled.strike(0.8);
            let mut stepped = filled;
            for run in 0..14 {
                if run == released_run {
                    filled.release();
                    stepped.release();
                }
                let shape = if run % 3 == 2 {
                    plain
                } else {
                    plain.curved(curves)
                };
                let mut levels = [0.0; 29];
                filled.fill(&shape, &mut levels);
                assert_eq!(levels, levels.map(|_| stepped.step(&shape) as f32));
            }
        }
    }
}

/// Halfway, kx / (1 + (k − 1)x) is k / (k + 1), and k is 16 to the power of the curve.
#[test]
fn a_curve_moves_the_middle_of_its_stage_and_keeps_its_time() {
    for (curve, middle) in [
        (-1.0, 1.0 / 17.0),
        (0.0, 0.5),
        (0.5, 0.8),
        (1.0, 16.0 / 17.0),
    ] {
        let middle: f64 = middle;
        // Rounding may add a step to a stage, so each starts from its own beginning.
        let (shape, mut envelope) = (shape([curve; 3]), Envelope::default());
        let finish = |envelope: &mut Envelope, stage| {
            let steps = (1..).find(|_| (envelope.step(&shape), envelope.stage).1 == stage);
            assert!(matches!(steps, Some(50 | 51)), "{steps:?}");
        };
        envelope.strike(1.0);
        let attack = level_after(50, &mut envelope, &shape);
        finish(&mut envelope, Stage::Decay);
        let decay = level_after(50, &mut envelope, &shape);
        finish(&mut envelope, Stage::Sustain);
        envelope.release();
        let release = level_after(50, &mut envelope, &shape);
        finish(&mut envelope, Stage::Finished);
        let fallen = 0.5 * middle.powi(4);
        for (level, wanted) in [(attack, middle), (decay, 0.5 + fallen), (release, fallen)] {
            assert!(
                (level - wanted).abs() < 1e-9,
                "{curve}: {level}, not {wanted}"
            );
        }
    }
}

#[test]
fn a_curve_that_changes_within_a_stage_does_not_move_the_level() {
    let still = |curve| EnvelopeShape::new(1e9, 1e9, 0.5, 1e9, 1000.0).curved([curve; 3]);
    for (steps, is_released) in [(30, false), (130, false), (30, true)] {
        let (shape, mut envelope) = (shape([0.7; 3]), Envelope::default());
        envelope.strike(1.0);
        if is_released {
            level_after(300, &mut envelope, &shape);
            envelope.release();
        }
        let before = level_after(steps, &mut envelope, &shape);
        for curve in [-1.0, 0.0, 1.0] {
            assert!((envelope.step(&still(curve)) - before).abs() < 1e-9);
        }
    }
}
