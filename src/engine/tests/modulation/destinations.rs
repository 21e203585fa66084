use testkit::{Audio, assert_near};

use super::{RATE, Rig, joined};
use crate::patch::{AMOUNTS, Field, MACROS, Param, Reach, Section};

/// A sound in which every continuous control of a drawn spectrum makes a difference.
fn busy() -> Rig {
    let mut rig = Rig::with(
        "Partials = 8; Damping = 10; Structure = Membrane; Structure Amount = 50 %; Key Track = 50 %;
         Filter = Low Pass; Cutoff = 500; Formant = 50 %; Unison = 2; Sustain = 50 %; Decay = 0.05;
         Velocity = 50 %; Glide = 0.02; Mod Decay = 0.05; Mod Sustain = 50 %; Envelope 3 Decay = 0.05;
         Envelope 3 Sustain = 50 %; Chorus = 20 %; Delay = 20 %; Delay Time = 0.02; Reverb = 20 %",
    );
    rig.content.spectra.b[1] = 0.3;
    let curve = Field::FilterCurve.read("200 Hz -6 dB; 2 kHz +6 dB", &mut rig.content);
    assert_eq!(curve, Ok(()));
    rig.type_in("Mod Attack = 0.02; Envelope 3 Attack = 0.02");
    rig.type_in("FM = 1; FM Ratio = 1.3; Curve Depth = 30 %");
    let sources = [
        "Mod Envelope",
        "Envelope 3",
        "LFO 1",
        "LFO 2",
        "LFO 3",
        "LFO 4",
    ];
    let macros = (1..=8).map(|number| format!("Macro {number}"));
    for (index, source) in sources
        .map(String::from)
        .into_iter()
        .chain(macros)
        .enumerate()
    {
        rig.route(9 + index, &source, "Fine Pitch", 20.0);
    }
    for param in MACROS {
        rig.set(param, 0.3);
    }
    rig
}

fn phrase(rig: &mut Rig) -> Audio {
    rig.engine.reset();
    rig.cc(0, 20, 127).strike(50, 0.7).strike(57, 0.7);
    let held = rig.listen_to_both(0.1);
    let released = rig.lift(50, 0.5).lift(57, 0.5).listen_to_both(0.1);
    Audio {
        left: joined(&[held.left, released.left]),
        right: joined(&[held.right, released.right]),
    }
}

#[test]
fn modulating_any_continuous_parameter_sounds_as_moving_it_does() {
    let (mut rig, mut complaints) = (busy(), Vec::new());
    let (plain, patch, content) = (phrase(&mut rig), rig.patch.clone(), rig.content.clone());
    let difference =
        |a: &Audio, b: &Audio| a.left.minus(&b.left).peak() + a.right.minus(&b.right).peak();
    for param in Param::ALL
        .into_iter()
        .filter(|it| it.is_continuous() && *it != Param::Mod32Amount)
    {
        (rig.patch, rig.content) = (patch.clone(), content.clone());
        rig.patch.set_position(param, patch.position(param) + 0.25);
        let moved = phrase(rig.type_in(""));
        (rig.patch, rig.content) = (patch.clone(), content.clone());
        let modulated = phrase(rig.route(32, "CC 20", param.name(), 25.0));

        let is_idle = matches!(
            param.declaration().section,
            Section::Recording | Section::Arpeggio
        ) || param.reach() == Reach::Amount && !AMOUNTS[8..22].contains(&param);
        let (change, error) = (difference(&moved, &plain), difference(&moved, &modulated));
        let is_alike = error <= 0.01 * change && (is_idle || change > 1e-5);
        if !is_alike {
            complaints.push(format!(
                "{}: a change of {change:e}, an error of {error:e}",
                param.name()
            ));
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn velocity_sets_the_attack_from_the_first_sample_of_a_new_or_a_ringing_voice() {
    let mut rig =
        Rig::with("Attack = 0; Output = Quadrature; Gain = 0; Sustain = 1 %; Decay = 0.01");
    // Attack is 20 s times the fourth power of its position.
    rig.route(9, "Velocity", "Attack", 40.0);
    let attack_seconds = 20.0 * 0.4f64.powi(4);
    for _ in 0..2 {
        let levels = rig.strike(69, 1.0).listen_to_both(0.6003).amplitudes();
        assert_near(levels.at(attack_seconds / 2.0), 0.5, 0.01, "halfway");
    }
}

#[test]
fn release_velocity_sets_the_release_of_its_own_note() {
    for velocity in [0.5, 1.0] {
        let mut rig = Rig::with("Release = 0");
        rig.route(9, "Release Velocity", "Release", 40.0)
            .strike(69, 1.0)
            .listen_to_both(0.1003);
        let last = rig
            .lift(69, velocity)
            .listen_to_both(0.6)
            .left
            .last_sound()
            .unwrap();
        let expected = 20.0 * (0.4 * f64::from(velocity)).powi(4);
        assert_near(last as f64 / RATE, expected, 0.001, velocity);
    }
}

/// Macro 1 is at 50 %. It raises Macro 2 by 0.2, which raises the pitch's amount from 0 to 0.2.
#[test]
fn a_chain_through_a_macro_and_an_amount_sounds_the_same_in_any_order_of_slots() {
    let play = |[first, second, third]: [usize; 3]| {
        let mut rig = Rig::probe();
        rig.type_in("Macro 1 = 50 %")
            .route(first, "Macro 1", "Macro 2", 40.0);
        rig.route(second, "Macro 2", &format!("Mod {third} Amount"), 50.0);
        rig.route(third, "Velocity", "Fine Pitch", 0.0)
            .strike(60, 1.0)
            .listen_to_both(0.05)
    };
    let forwards = play([9, 10, 11]);
    assert_near(forwards.keys().at(0.02), 69.2, 0.001, "the pitch");
    for order in [[11, 10, 9], [20, 32, 1], [32, 9, 15]] {
        assert_eq!(play(order).first_difference(&forwards), None, "{order:?}");
    }
}

#[test]
fn slots_in_a_circle_do_not_hear_each_other() {
    for [there, back] in [[9, 10], [10, 9]] {
        let mut rig = Rig::probe();
        rig.type_in("Macro 1 = 20 %; Macro 2 = 30 %");
        rig.route(there, "Macro 1", "Macro 2", 100.0)
            .route(back, "Macro 2", "Macro 1", 100.0);
        rig.route(11, "Macro 1", "Fine Pitch", 100.0)
            .route(12, "Velocity", "Mod 12 Amount", 100.0);
        assert_near(rig.strike(60, 1.0).semitones(), 0.2 + 0.3, 0.001, there);
    }
}

#[test]
fn all_32_slots_add_up() {
    let mut rig = Rig::probe();
    (1..=32).for_each(|slot| _ = rig.route(slot, "Velocity", "Fine Pitch", 2.0));
    assert_near(rig.strike(60, 1.0).semitones(), 0.64, 0.001, "the pitch");
}
