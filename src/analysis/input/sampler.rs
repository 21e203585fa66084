//! The root and the loop that a sampler's file has in its header.

use super::chunks::{Chunks, Form, big_endian, little_endian};

#[derive(Debug, Default, PartialEq)]
pub struct Header {
    /// A key, with a fraction if the recording is out of tune.
    pub root: Option<f32>,
    /// The first sample, and the one after the last.
    pub looped: Option<[usize; 2]>,
    pub loop_alternates: bool,
}

pub fn from_chunks(chunks: &mut Chunks) -> Header {
    if chunks.form != Form::Wave {
        let (instrument, markers) = (chunks.header(b"INST"), chunks.header(b"MARK"));
        let instrument = instrument.unwrap_or_default();
        return Header {
            root: instrument_root(&instrument),
            looped: markers.and_then(|it| sustain_loop(&instrument, &it)),
            loop_alternates: big_endian(&instrument, 8, 2) == Some(2),
        };
    }
    let header = from_smpl(&chunks.header(b"smpl").unwrap_or_default());
    Header {
        root: header
            .root
            .or_else(|| instrument_root(&chunks.header(b"inst")?)),
        ..header
    }
}

pub fn from_smpl(chunk: &[u8]) -> Header {
    let number = |at| little_endian(chunk, at, 4);
    // Programs that know no root write 0.
    let key = number(12).filter(|key| (1..128).contains(key));
    let fraction = number(16).map_or(0.0, |it| it as f32 / 2_f32.powi(32));
    let ends = number(44).zip(number(48)).filter(|_| number(28) > Some(0));
    Header {
        root: key.map(|key| key as f32 + fraction),
        looped: ends.map(|(first, last)| [first as usize, last as usize + 1]),
        loop_alternates: ends.is_some() && number(40) == Some(1),
    }
}

/// Both WAV and AIFF give the key, and then the cents by which playing should correct the pitch.
fn instrument_root(chunk: &[u8]) -> Option<f32> {
    let &[key @ 1..128, cents, ..] = chunk else {
        return None;
    };
    Some(f32::from(key) - f32::from((cents as i8).clamp(-50, 50)) / 100.0)
}

/// An AIFF file's loop is between two of its markers.
fn sustain_loop(instrument: &[u8], markers: &[u8]) -> Option<[usize; 2]> {
    big_endian(instrument, 8, 2).filter(|&mode| mode != 0)?;
    let place = |field: usize| {
        let (id, mut at) = (big_endian(instrument, field, 2)?, 2);
        while big_endian(markers, at, 2)? != id {
            at += 6 + (1 + usize::from(*markers.get(at + 6)?)).next_multiple_of(2);
        }
        Some(big_endian(markers, at + 2, 4)? as usize)
    };
    Some([place(10)?, place(12)?])
}
