//! Decoding, by `symphonia`, and its errors in words for the file's owner.

use std::io::{ErrorKind, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};

use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::errors::Error;
use symphonia::core::formats::TrackType;
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::{check_rate, cut_short, not_read};
use crate::analysis::signal::check_numbers;
use crate::file::Fault;
use crate::model::MAX_SECONDS;

/// No more than this is decoded.
pub const READ_SECONDS: u32 = MAX_SECONDS as u32 + 1;

/// The longest page of an Ogg file.
const OGG_PAGE_BYTES: u64 = 65_307;

pub struct Decoded {
    pub channels: Vec<Vec<f32>>,
    pub rate: u32,
}

/// Refuses what is not FLAC, Ogg Vorbis or MP3. Left to itself, `symphonia` would search any file
/// for bytes that look like MP3, and find some.
pub fn check_kind(start: &[u8], file: &mut dyn MediaSource) -> Result<(), Fault> {
    let has = |word: &[u8]| start.windows(word.len()).any(|it| it == word);
    match start {
        [b'O', b'g', b'g', b'S', ..] if has(b"OpusHead") => Err(not_read("Opus")),
        [b'O', b'g', b'g', b'S', ..] if has(b"Speex") => Err(not_read("Speex")),
        [b'O', b'g', b'g', b'S', ..] => check_last_page(file),
        [b'f', b'L', b'a', b'C', ..] | [b'I', b'D', b'3', ..] => Ok(()),
        // The layer is in the bits 0x06. Text in UTF-16 begins as layer 1 would.
        [0xff, second @ 0xe0..=0xff, ..] if second & 0x06 == 0x02 => Ok(()),
        [0xff, second @ 0xe0..=0xff, ..] if second & 0x06 == 0x04 => Err(not_read("MP2")),
        [0xff, 0xf1 | 0xf9, ..] => Err(not_read("AAC")),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => Err(not_read("MP4 (AAC or ALAC)")),
        [b'c', b'a', b'f', b'f', ..] => Err(not_read("CAF")),
        [b'w', b'v', b'p', b'k', ..] => Err(not_read("WavPack")),
        [b'R', b'I', b'F', b'X', ..] => Err(not_read("big-endian WAV (RIFX)")),
        [b'r', b'i', b'f', b'f', ..] => Err(not_read("Wave64")),
        _ => Err(Fault::new(
            "not audio: expected WAV, AIFF, FLAC, Ogg Vorbis or MP3",
        )),
    }
}

/// An Ogg file states no length. A whole one has a whole page that is marked as the last.
fn check_last_page(file: &mut dyn MediaSource) -> Result<(), Fault> {
    let (start, mut tail) = (
        file.seek(SeekFrom::End(0))?
            .saturating_sub(2 * OGG_PAGE_BYTES),
        Vec::new(),
    );
    file.seek(SeekFrom::Start(start))?;
    file.read_to_end(&mut tail)?;
    let is_last_page = |page: &[u8]| {
        let is_last = page.starts_with(b"OggS\0") && page.get(5)? & 4 != 0;
        let segments = page.get(27..27 + usize::from(*page.get(26).filter(|_| is_last)?))?;
        let length = 27
            + segments
                .iter()
                .map(|&it| 1 + usize::from(it))
                .sum::<usize>();
        (length <= page.len()).then_some(())
    };
    (0..tail.len())
        .rev()
        .find_map(|at| is_last_page(&tail[at..]))
        .ok_or_else(cut_short)
}

/// The length that the stream's header gives.
pub fn stated_seconds(mut source: Box<dyn MediaSource>) -> Option<f64> {
    source.seek(SeekFrom::Start(0)).ok()?;
    let probe = || {
        let stream = MediaSourceStream::new(source, Default::default());
        let (hint, formats, tags) = Default::default();
        let format = (symphonia::default::get_probe().probe(&hint, stream, formats, tags)).ok()?;
        let track = format.default_track(TrackType::Audio)?;
        let rate = track.codec_params.as_ref()?.audio()?.sample_rate?;
        Some(track.num_frames? as f64 / f64::from(rate))
    };
    catch_unwind(AssertUnwindSafe(probe)).ok()?
}

/// `interleaved` overrides the number of channels that the source states.
pub fn decode(source: Box<dyn MediaSource>, interleaved: Option<usize>) -> Result<Decoded, Fault> {
    // A damaged file must not end the host, whatever the decoder makes of it.
    catch_unwind(AssertUnwindSafe(|| decode_packets(source, interleaved)))
        .unwrap_or_else(|_| Err(damaged("the decoder failed")))
}

fn decode_packets(
    source: Box<dyn MediaSource>,
    interleaved: Option<usize>,
) -> Result<Decoded, Fault> {
    let stream = MediaSourceStream::new(source, Default::default());
    let mut format = symphonia::default::get_probe()
        .probe(
            &Default::default(),
            stream,
            Default::default(),
            Default::default(),
        )
        .map_err(explain)?;
    let no_sound = || Fault::new("the file holds no sound that can be read");
    let track = format
        .default_track(TrackType::Audio)
        .ok_or_else(no_sound)?
        .clone();
    let parameters =
        (track.codec_params.as_ref().and_then(|it| it.audio())).ok_or_else(no_sound)?;
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(parameters, &Default::default())
        .map_err(explain)?;
    let rate = parameters.sample_rate.unwrap_or(0);
    check_rate(rate)?;

    // An MP3 file's length is a mere guess, unless the encoder wrote a header with its delay.
    let is_mp3 = parameters.codec == CODEC_ID_MP3;
    let promised = track
        .num_frames
        .filter(|_| !is_mp3 || track.delay.is_some());
    let (mut channels, mut packet_samples) = (Vec::<Vec<f32>>::new(), Vec::<f32>::new());
    let (mut samples, mut frames, most) = (0, 0, (READ_SECONDS * rate) as usize);
    while channels.last().is_none_or(|it| it.len() < most) {
        let packet = match format.next_packet() {
            Ok(Some(packet)) if packet.track_id != track.id => continue,
            Ok(Some(packet)) => packet,
            Ok(None) | Err(Error::ResetRequired) if promised > Some(frames + 2 * 1152) => {
                return Err(cut_short());
            }
            Ok(None) | Err(Error::ResetRequired) => break,
            Err(Error::IoError(_)) if promised.is_none() && frames > 0 => break,
            Err(error) => return Err(explain(error)),
        };
        let decoded = match decoder.decode(&packet) {
            // The first frames of an MP3 file that was cut from a longer one lack their beginnings.
            Err(Error::DecodeError(_)) if is_mp3 && frames == 0 => continue,
            decoded => decoded.map_err(explain)?,
        };
        decoded.copy_to_vec_interleaved(&mut packet_samples);
        check_numbers(&packet_samples)?;
        frames += decoded.frames() as u64;
        let count = interleaved.unwrap_or(decoded.num_planes());
        if channels.is_empty() {
            channels.resize(count, Vec::new());
        } else if count != channels.len() {
            return Err(damaged("its number of channels changes"));
        }
        for &sample in &packet_samples {
            channels[samples % count].push(sample);
            samples += 1;
        }
    }
    if samples == 0 {
        return Err(Fault::new("the recording is silent: it has no samples"));
    }
    Ok(Decoded { channels, rate })
}

fn explain(error: Error) -> Fault {
    match error {
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => cut_short(),
        Error::IoError(error) => error.into(),
        Error::Unsupported(what) => Fault::new(format!("not audio that can be read ({what})")),
        error => damaged(&error.to_string()),
    }
}

fn damaged(why: &str) -> Fault {
    Fault::new(format!("the file is damaged ({why})"))
}
