//! Converts between the framework's note events and the engine's events.

use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

use super::shims::message::ShimMessage;
use crate::engine::{Event, Expression, Note, Pattern};

/// `None` for an event that the engine does not use, or whose key or value is out of range.
pub fn translate(event: NoteEvent<ShimMessage>) -> Option<Event> {
    let notes = Pattern {
        channel: event.channel().and_then(|channel| channel.number()),
        key: key_of(&event).and_then(|key| key.number()),
        id: event.voice_id().and_then(|voice| voice.id()),
    };
    if notes.key.is_some_and(|key| key > 127) {
        return None;
    }
    let express = |expression, value| Event::Expression {
        notes,
        expression,
        value,
    };
    Some(match event {
        NoteEvent::NoteOn { velocity, .. } => {
            let note = Note {
                channel: notes.channel?,
                key: notes.key?,
                id: notes.id,
            };
            Event::NoteOn { note, velocity }
        }
        NoteEvent::NoteOff { velocity, .. } => Event::NoteOff { notes, velocity },
        NoteEvent::Choke { .. } => Event::Choke(notes),
        NoteEvent::PolyTuning { tuning, .. } => express(Expression::Tuning, tuning),
        NoteEvent::PolyVolume { gain, .. } => express(Expression::Volume, gain),
        NoteEvent::PolyPan { pan, .. } => express(Expression::Pan, pan),
        NoteEvent::PolyBrightness { brightness, .. } => express(Expression::Brightness, brightness),
        NoteEvent::PolyPressure { pressure, .. } => express(Expression::Pressure, pressure),
        NoteEvent::MidiSysEx {
            message: ShimMessage::Expression(notes, expression, value),
            ..
        } => Event::Expression {
            notes,
            expression,
            value,
        },
        NoteEvent::MidiSysEx {
            message: ShimMessage::SystemReset,
            ..
        } => Event::SystemReset,
        NoteEvent::MidiCC {
            channel, cc, value, ..
        } if cc <= 127 => Event::Controller {
            channel,
            number: cc,
            value: step(value, 127)? as u8,
        },
        NoteEvent::MidiPitchBend { channel, value, .. } => Event::Bend {
            channel,
            value: step(value, 16383)?,
        },
        NoteEvent::MidiChannelPressure {
            channel, pressure, ..
        } => Event::ChannelPressure {
            channel,
            value: pressure,
        },
        _ => return None,
    })
}

/// CLAP ignores the time of this event. At 0 it stays in order with the editor's gestures.
pub fn note_ended(note: Note) -> NoteEvent<ShimMessage> {
    NoteEvent::VoiceTerminated {
        timing: 0,
        voice_id: note.id.map_or(VoiceID::Wildcard, VoiceID::ID),
        channel: Channel::Number(note.channel),
        key: Key::Number(note.key),
    }
}

/// The MIDI value, 0 to `top`, that a fraction stands for.
fn step(fraction: f32, top: u16) -> Option<u16> {
    (!fraction.is_nan()).then(|| (fraction.clamp(0.0, 1.0) * f32::from(top)).round() as u16)
}

fn key_of(event: &NoteEvent<ShimMessage>) -> Option<Key> {
    match *event {
        NoteEvent::NoteOn { key, .. }
        | NoteEvent::NoteOff { key, .. }
        | NoteEvent::Choke { key, .. }
        | NoteEvent::PolyTuning { key, .. }
        | NoteEvent::PolyVolume { key, .. }
        | NoteEvent::PolyPan { key, .. }
        | NoteEvent::PolyBrightness { key, .. }
        | NoteEvent::PolyPressure { key, .. } => Some(key),
        _ => None,
    }
}
