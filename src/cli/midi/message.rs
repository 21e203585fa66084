//! Channel messages as the engine's events.

use crate::engine::{CHANNELS_PER_PORT, Event, Expression, Note, Pattern};

/// For notes with no ID, the engine guesses which note a note-off ends. `cli::pairing` knows that
/// already, so a file's notes have an ID. All have the same one, so that a key keeps its voice.
const NOTE_ID: Option<i32> = Some(0);

pub fn note_on(channel: u8, key: u8, velocity: u8) -> Event {
    let note = Note {
        channel,
        key,
        id: NOTE_ID,
    };
    match velocity {
        0 => Event::note_off(note),
        _ => Event::NoteOn {
            note,
            velocity: fraction(velocity),
        },
    }
}

/// `None` for a program change.
pub fn event_of(port: u8, [status, first, second]: [u8; 3]) -> Option<Event> {
    let channel = port * CHANNELS_PER_PORT + (status & 0x0f);
    let notes = Pattern {
        channel: Some(channel),
        key: Some(first),
        id: NOTE_ID,
    };
    Some(match status & 0xf0 {
        0x80 => Event::NoteOff {
            notes,
            velocity: fraction(second),
        },
        0x90 => note_on(channel, first, second),
        0xa0 => Event::Expression {
            notes,
            expression: Expression::Pressure,
            value: fraction(second),
        },
        0xb0 => Event::Controller {
            channel,
            number: first,
            value: second,
        },
        0xd0 => Event::ChannelPressure {
            channel,
            value: fraction(first),
        },
        0xe0 => Event::Bend {
            channel,
            value: u16::from(second) << 7 | u16::from(first),
        },
        _ => return None,
    })
}

fn fraction(byte: u8) -> f32 {
    f32::from(byte) / 127.0
}
