//! VST3 has no MIDI controllers, so the framework lists a hidden MIDI parameter for each:
//! for every channel, 128 control changes, pressure and bend.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{ParamID, ParameterInfo};

use super::utf16;
use crate::patch::Learned;

const PER_CHANNEL: u32 = 130;
const PRESSURE: u32 = 128;
const BEND: u32 = 129;
pub const COUNT: u32 = 16 * PER_CHANNEL;
const FIRST_ID: ParamID = (1 << 31) - COUNT;

/// Volume and pan, which a controller sends once and which outlast a reset.
const PERSISTENT: [u32; 2] = [7, 10];

/// A host may read every parameter and send it back when it starts processing again. So volume and
/// pan report the value that they last received, which is kept here by channel.
pub struct MidiParams([[AtomicU8; PERSISTENT.len()]; 16]);

impl Default for MidiParams {
    fn default() -> Self {
        Self([(); 16].map(|()| [127, 64].map(AtomicU8::new)))
    }
}

impl MidiParams {
    /// `None` if the parameter is not a MIDI parameter.
    pub fn value(&self, id: ParamID) -> Option<f64> {
        let last = self.persistent(id).map(|last| last.load(Relaxed));
        (last.map(|last| f64::from(last) / 127.0)).or_else(|| neutral_value(id))
    }

    /// Whether the host is sending back the value that we reported for a learnable controller. If
    /// that counted as a move, it would set the parameter that the controller is bound to.
    pub fn is_echo(&self, id: ParamID, value: f64) -> bool {
        locate(id).is_some_and(|(_, controller)| Learned::can_learn(controller as u8))
            && (self.value(id)).is_some_and(|reported| (reported - value).abs() < 0.5 / 127.0)
    }

    /// The MIDI message that a value stands for.
    pub fn receive(&self, id: ParamID, value: f64) -> Option<[u8; 3]> {
        let (channel, controller) = locate(id)?;
        let step = |top: f64| (value.clamp(0.0, 1.0) * top).round() as u16;
        let (channel, coarse, fine) = (channel as u8, step(127.0) as u8, step(16383.0));
        self.persistent(id)
            .inspect(|last| last.store(coarse, Relaxed));
        Some(match controller {
            PRESSURE => [0xD0 | channel, coarse, 0],
            BEND => [0xE0 | channel, (fine & 127) as u8, (fine >> 7) as u8],
            number => [0xB0 | channel, number as u8, coarse],
        })
    }

    fn persistent(&self, id: ParamID) -> Option<&AtomicU8> {
        let (channel, controller) = locate(id)?;
        let index = PERSISTENT.iter().position(|&it| it == controller)?;
        Some(&self.0[channel as usize][index])
    }
}

/// The channel and the controller, if the parameter is a MIDI parameter.
fn locate(id: ParamID) -> Option<(u32, u32)> {
    let index = id.checked_sub(FIRST_ID)?;
    (index < COUNT).then_some((index / PER_CHANNEL, index % PER_CHANNEL))
}

/// The value at which a controller does nothing. The framework reports a default of 0 and a value of
/// ½ for all, so a host that sent those back would mute every channel or press its pedals.
fn neutral_value(id: ParamID) -> Option<f64> {
    Some(match locate(id)?.1 {
        // Volume, expression, and the null of the four parameter numbers.
        7 | 11 | 98..=101 => 1.0,
        // Pan.
        10 => 64.0 / 127.0,
        BEND => 8192.0 / 16383.0,
        _ => 0.0,
    })
}

/// Gives a MIDI parameter its neutral default, and a name that starts with `MIDI CC`. By that name
/// pedalboard knows not to probe it, which for all of them takes over a minute.
pub fn describe(info: &mut ParameterInfo) {
    let (Some((channel, controller)), Some(neutral)) = (locate(info.id), neutral_value(info.id))
    else {
        return;
    };
    let controller = match controller {
        PRESSURE => "Pressure".into(),
        BEND => "Bend".into(),
        number => number.to_string(),
    };
    let name = format!("MIDI CC {controller}, Channel {}", channel + 1);
    info.title = utf16(&name);
    info.shortTitle = info.title;
    info.defaultNormalizedValue = neutral;
}
