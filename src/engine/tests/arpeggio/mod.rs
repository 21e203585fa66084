//! The arpeggio, heard as sines at 120 BPM: a sixteenth lasts 6,000 samples.

mod holding;
mod notes;
mod timing;

use testkit::Signal;

use super::rig::Rig;
use crate::engine::Event;
use crate::patch::{Arpeggio, Field, Param};

const STEP_SECONDS: f64 = 0.125;

fn rig(mode: Arpeggio) -> Rig {
    let mut rig = Rig::drawn();
    rig.set(Param::Partials, 1.0).set(Param::Release, 0.0);
    rig.choose(Param::Arpeggio, mode as usize);
    rig
}

fn set_pattern(rig: &mut Rig, text: &str) {
    Field::Pattern.read(text, &mut rig.content).unwrap();
    rig.engine.set_content(&rig.content.clone().into());
}

fn control(rig: &mut Rig, number: u8, value: u8) {
    let channel = 0;
    rig.send(Event::Controller {
        channel,
        number,
        value,
    });
}

/// The pitch of each of the next steps as a key, to a tenth. A silent step gives 0.
fn line(rig: &mut Rig, steps: usize) -> Vec<f64> {
    let key = |_| {
        let sound = rig.listen(STEP_SECONDS).between(0.015, 0.06);
        match sound.first_sound().is_none() {
            true => 0.0,
            false => (690.0 + 120.0 * (sound.pitch_hz() / 440.0).log2()).round() / 10.0,
        }
    };
    (0..steps).map(key).collect()
}

/// The samples on which sound follows silence, counted from the first sound.
fn onsets(sound: &Signal) -> Vec<usize> {
    let first = sound.first_sound().unwrap();
    let begins =
        |&n: &usize| sound[n] != 0.0 && sound[n.saturating_sub(8)..n].iter().all(|it| *it == 0.0);
    (first..sound.len())
        .filter(begins)
        .map(|n| n - first)
        .collect()
}
