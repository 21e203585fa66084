//! System Exclusive messages, laid out as their standards have them. A pitch is a fractional key.

/// General MIDI 1 on.
pub const GM_ON: &[u8] = &[0xf0, 0x7e, 0x7f, 0x09, 0x01, 0xf7];

/// General MIDI 1 on, off and 2 on; GS reset and choice of mode; XG on and reset; MT-32 reset.
#[rustfmt::skip]
pub const RESETS: [&[u8]; 8] = [
    GM_ON,
    &[0xf0, 0x7e, 0x7f, 0x09, 0x02, 0xf7],
    &[0xf0, 0x7e, 0x10, 0x09, 0x03, 0xf7],
    &[0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, 0x41, 0xf7],
    &[0xf0, 0x41, 0x10, 0x42, 0x12, 0x00, 0x00, 0x7f, 0x00, 0x01, 0xf7],
    &[0xf0, 0x43, 0x10, 0x4c, 0x00, 0x00, 0x7e, 0x00, 0xf7],
    &[0xf0, 0x43, 0x10, 0x4c, 0x00, 0x00, 0x7f, 0x00, 0xf7],
    &[0xf0, 0x41, 0x10, 0x16, 0x12, 0x7f, 0x00, 0x00, 0x01, 0x00, 0xf7],
];

/// The ID of a non-real-time message, which affects only later notes.
pub const NON_REAL_TIME: u8 = 0x7e;

/// The ID of a real-time message, which affects sounding notes too.
pub const REAL_TIME: u8 = 0x7f;

/// Master volume (1), balance (2), fine tuning (3) or coarse tuning (4), in 14 bits.
pub fn master(control: u8, value: u16) -> Vec<u8> {
    let [high, low] = two_bytes(value);
    vec![0xf0, REAL_TIME, 0x7f, 0x04, control, low, high, 0xf7]
}

/// A message of the MIDI Tuning Standard to all devices. `form` is its second sub-ID.
pub fn tuning(id: u8, form: u8, data: &[u8]) -> Vec<u8> {
    [&[0xf0, id, 0x7f, 0x08, form], data, &[0xf7]].concat()
}

/// The same with the name and the checksum that a dump has. `address` is the program, after the
/// bank in the forms that have one.
pub fn dump(form: u8, address: &[u8], data: &[u8]) -> Vec<u8> {
    let data = [address, b"A tuning's name ", data].concat();
    let mut message = tuning(NON_REAL_TIME, form, &data);
    let end = message.len() - 1;
    message.insert(end, message[1..end].iter().fold(0, |sum, byte| sum ^ byte));
    message
}

/// A bulk dump to a program, with a pitch for each key.
pub fn bulk_dump(program: u8, pitch: impl Fn(f64) -> f64) -> Vec<u8> {
    dump(1, &[program], &all_keys(pitch))
}

/// Three bytes for each of the 128 keys.
pub fn all_keys(pitch: impl Fn(f64) -> f64) -> Vec<u8> {
    Vec::from_iter((0..128).flat_map(|key| pitch_bytes(pitch(key.into()))))
}

/// A real-time single note tuning change, to program 0.
pub fn single_notes(changes: &[(u8, f64)]) -> Vec<u8> {
    tuning(REAL_TIME, 2, &[&[0], &some_keys(changes)[..]].concat())
}

/// The number of keys, then four bytes for each.
pub fn some_keys(changes: &[(u8, f64)]) -> Vec<u8> {
    let mut bytes = vec![changes.len() as u8];
    for &(key, pitch) in changes {
        bytes.push(key);
        bytes.extend(pitch_bytes(pitch));
    }
    bytes
}

/// A scale/octave tuning in whole cents from C up. `channels` has a bit for each.
pub fn octave(id: u8, channels: u16, cents: [i8; 12]) -> Vec<u8> {
    let mask = [14, 7, 0].map(|shift| (channels >> shift) as u8 & 0x7f);
    let offsets = cents.map(|cents| (cents + 64) as u8);
    tuning(id, 8, &[&mask[..], &offsets].concat())
}

/// The event that holds a message in a MIDI file.
pub fn in_file(message: &[u8]) -> Vec<u8> {
    let [high, low] = two_bytes(message.len() as u16 - 1);
    [&[message[0], high | 0x80, low], &message[1..]].concat()
}

fn pitch_bytes(pitch: f64) -> [u8; 3] {
    let steps = (pitch.clamp(0.0, 127.0) * 16_384.0).round() as u32;
    [14, 7, 0].map(|shift| (steps >> shift) as u8 & 0x7f)
}

fn two_bytes(value: u16) -> [u8; 2] {
    [(value >> 7) as u8, value as u8 & 0x7f]
}
