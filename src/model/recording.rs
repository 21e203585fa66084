//! One recording, ready to play, with the bytes that it came from.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD as BASE64;
use sha2::{Digest, Sha256};

use super::bytes::damaged;
use super::frames::Frames;
use super::{Frame, MAX_DECODED_BYTES, PackedFrame, Place, RecordingCurves, Vibrato, stored};
use crate::file::Fault;

pub struct Recording {
    /// The frequency of ratio 1, as recorded.
    pub hertz: f32,
    /// If not, `hertz` is only the unit of the ratios.
    pub is_pitched: bool,
    pub is_stereo: bool,
    /// Where the attack ends. Slowing the sound should leave the time before it alone.
    pub attack_seconds: f32,
    /// Where the recorded ending begins: the last moment at which the sound is still sustained.
    pub ending_seconds: f32,
    /// How many oscillators have a partial's number: see [`Frame`].
    pub numbered: usize,
    /// How many oscillators there are in all. `Partials` must be this high for all to sound.
    pub oscillators: usize,
    frames: Frames,
    vibrato: Option<Vibrato>,
    bytes: Vec<u8>,
    digest: [u8; 32],
}

impl Recording {
    pub fn new(curves: &RecordingCurves) -> Result<Self, Fault> {
        curves.check()?;
        Self::from_bytes(stored::write(curves), MAX_DECODED_BYTES)
    }

    /// A millisecond of silence.
    pub fn silent() -> Result<Self, Fault> {
        Self::new(&RecordingCurves {
            hertz: 440.0,
            ticks_per_second: 1000,
            ticks: vec![0, 1],
            ..RecordingCurves::default()
        })
    }

    /// Refuses a recording whose frames would take more than `room_bytes`.
    pub fn from_bytes(bytes: Vec<u8>, room_bytes: usize) -> Result<Self, Fault> {
        let curves = stored::read(&bytes)?;
        curves.check()?;
        let frames = Frames::new(&curves, room_bytes).ok_or_else(out_of_room)?;
        let mut recording = Self {
            vibrato: None,
            hertz: curves.hertz,
            is_pitched: curves.is_pitched,
            is_stereo: curves.is_stereo,
            attack_seconds: curves.attack_seconds,
            ending_seconds: curves.ending_seconds,
            numbered: curves.numbered,
            oscillators: curves.oscillators.len(),
            frames,
            digest: Sha256::digest(&bytes).into(),
            bytes,
        };
        recording.vibrato = Vibrato::find(&recording);
        Ok(recording)
    }

    /// `None` unless its pitch swings regularly.
    pub fn vibrato(&self) -> Option<&Vibrato> {
        self.vibrato.as_ref()
    }

    /// The stored form, which `from_bytes` reads.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The SHA-256 of `bytes`.
    pub fn digest(&self) -> &[u8; 32] {
        &self.digest
    }

    /// The oldest format of state and preset that can hold this recording.
    pub fn first_format(&self) -> u32 {
        if self.is_stereo { 3 } else { 2 }
    }

    /// The length of `bytes`. As text it is a third longer.
    pub fn stored_bytes(&self) -> usize {
        self.bytes.len()
    }

    /// The memory that the playing form takes, besides `bytes`.
    pub fn decoded_bytes(&self) -> usize {
        self.frames.bytes + self.vibrato().map_or(0, Vibrato::bytes)
    }

    /// The length of a frame's rows: a multiple of 32, from 32 to 1024.
    pub fn slots(&self) -> usize {
        self.frames.slots
    }

    /// The time of each frame in seconds, from 0. There are at least two, closest in the attack.
    pub fn times(&self) -> &[f64] {
        &self.frames.seconds
    }

    pub fn seconds(&self) -> f32 {
        self.times()[self.times().len() - 1] as f32
    }

    /// A time outside the recording counts as its nearer end.
    pub fn place(&self, seconds: f64) -> Place {
        let times = self.times();
        let frame = self.frames.at(seconds);
        let fraction = (seconds - times[frame]) / (times[frame + 1] - times[frame]);
        Place {
            frame,
            fraction: if fraction > 0.0 {
                fraction.min(1.0) as f32
            } else {
                0.0
            },
        }
    }

    /// Readies what a playhead will read once it has left this frame, at a step of this sign.
    #[inline]
    pub fn prefetch_beyond(&self, frame: usize, step_seconds: f64) {
        (self.frames).prefetch(frame.wrapping_add_signed(if step_seconds < 0.0 { -1 } else { 2 }));
    }

    /// The mean of a frame's `level` squared, between two times.
    pub fn mean_power(&self, from_seconds: f64, to_seconds: f64) -> f64 {
        let [from, to] = [from_seconds, to_seconds].map(|seconds| {
            let Place { frame, fraction } = self.place(seconds);
            let [before, after] = [frame, frame + 1].map(|at| self.frames.energies[at]);
            before + (after - before) * f64::from(fraction)
        });
        ((to - from) / (to_seconds - from_seconds)).max(0.0)
    }

    /// A copy of a frame. This allocates, so the audio thread reads `packed` instead.
    pub fn frame(&self, frame: usize) -> Frame {
        self.packed(frame).into()
    }

    #[inline(always)]
    pub fn packed(&self, frame: usize) -> PackedFrame<'_> {
        self.frames.get(frame)
    }
}

impl PartialEq for Recording {
    /// Compares digests, because the audio thread calls this and cannot read megabytes.
    fn eq(&self, other: &Self) -> bool {
        self.digest() == other.digest()
    }
}

impl fmt::Debug for Recording {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (hertz, seconds, oscillators) = (self.hertz, self.seconds(), self.oscillators);
        write!(
            out,
            "{seconds} s at {hertz} Hz in {oscillators} oscillators"
        )
    }
}

pub(super) fn check_decoded(bytes: usize, room_bytes: usize) -> Result<(), Fault> {
    if bytes > room_bytes {
        return Err(out_of_room());
    }
    Ok(())
}

fn out_of_room() -> Fault {
    Fault::new("the recordings would take more than the limit of memory")
}

pub(super) fn to_base64(bytes: &[u8]) -> String {
    BASE64.encode(bytes)
}

pub(super) fn from_base64(text: &str) -> Result<Vec<u8>, Fault> {
    (BASE64.decode(text)).map_err(|_| damaged("its text was changed or cut short"))
}
