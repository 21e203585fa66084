//! Decoding by `symphonia`, and its errors in words for the file's owner.

use std::io::{Cursor, ErrorKind};

use symphonia::core::codecs::audio::well_known::{CODEC_ID_MP3, CODEC_ID_OPUS};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, Track, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::decoded::{Decoded, check_length};
use super::{cut_short, damaged, not_read};
use crate::file::Fault;

/// A lossy codec's length is exact only to within its delay and a packet.
const LENGTH_TOLERANCE_FRAMES: u64 = 2304;

pub fn decode_bytes(bytes: Vec<u8>, interleaved: Option<usize>) -> Result<Decoded, Fault> {
    decode(Box::new(Cursor::new(bytes)), interleaved)
}

/// One stream of one format. `interleaved` overrides the number of channels that it states.
pub fn decode(source: Box<dyn MediaSource>, interleaved: Option<usize>) -> Result<Decoded, Fault> {
    let (mut format, track) = open(source)?;
    let parameters = parameters(&track)?;
    // With `gapless` on, an MP3 stream is cut to its stated length, which may be a mere guess.
    let is_mp3 = parameters.codec == CODEC_ID_MP3;
    let mut decoder = decoder(parameters, !is_mp3)?;
    let (mut whole, mut samples) = (Decoded::default(), Vec::<f32>::new());
    let mut is_broken_off = false;
    while !whole.is_full() {
        let packet = match format.next_packet() {
            Ok(Some(packet)) if packet.track_id != track.id => continue,
            Ok(Some(packet)) => packet,
            Ok(None) => break,
            Err(Error::IoError(it)) if it.kind() == ErrorKind::UnexpectedEof => {
                is_broken_off = true;
                break;
            }
            Err(error) => return Err(explain(error)),
        };
        let decoded = match decoder.decode(&packet) {
            // The first frames of an MP3 file that was cut from a longer one lack their beginnings.
            Err(Error::DecodeError(_)) if is_mp3 && whole.frames() == 0 => continue,
            decoded => decoded.map_err(explain)?,
        };
        let count = interleaved.unwrap_or(decoded.num_planes());
        if whole.channels.is_empty() {
            whole = Decoded::new(decoded.spec().rate(), count)?;
        } else if count != whole.channels.len() {
            return Err(damaged("its number of channels changes"));
        }
        decoded.copy_to_vec_interleaved(&mut samples);
        whole.push(&samples)?;
    }
    if whole.is_full() {
        return Ok(whole);
    } else if is_broken_off && whole.frames() == 0 {
        return Err(cut_short());
    }

    let seconds = stated_seconds(&track).filter(|_| !is_mp3 || track.delay.is_some());
    if let Some(seconds) = seconds.filter(|_| interleaved.is_none()) {
        let present = whole.frames() as u64 + LENGTH_TOLERANCE_FRAMES;
        let warning = check_length(present, (seconds * f64::from(whole.rate)) as u64)?;
        warning.inspect(|it| whole.warn(it));
    }
    if is_mp3 {
        let [delay, padding] = [track.delay, track.padding].map(|it| it.unwrap_or(0) as usize);
        for channel in &mut whole.channels {
            channel.truncate(channel.len().saturating_sub(padding));
            channel.drain(..delay.min(channel.len()));
        }
    }
    Ok(whole)
}

/// The length that the stream's header gives.
pub fn seconds(source: Box<dyn MediaSource>) -> Option<f64> {
    stated_seconds(&open(source).ok()?.1)
}

fn stated_seconds(track: &Track) -> Option<f64> {
    // An MP4 track counts its duration in a unit of its own.
    let timed = (track.duration.zip(track.time_base)).map(|(duration, unit)| {
        duration.get() as f64 * f64::from(unit.numer.get()) / f64::from(unit.denom.get())
    });
    timed.or_else(|| {
        Some(track.num_frames? as f64 / f64::from(parameters(track).ok()?.sample_rate?))
    })
}

fn open(source: Box<dyn MediaSource>) -> Result<(Box<dyn FormatReader>, Track), Fault> {
    let stream = MediaSourceStream::new(source, Default::default());
    let (hint, formats, tags) = Default::default();
    let format = symphonia::default::get_probe().probe(&hint, stream, formats, tags);
    let format = format.map_err(explain)?;
    let track = format.default_track(TrackType::Audio).cloned();
    Ok((format, track.ok_or_else(no_sound)?))
}

fn parameters(track: &Track) -> Result<&AudioCodecParameters, Fault> {
    (track.codec_params.as_ref().and_then(|it| it.audio())).ok_or_else(no_sound)
}

pub fn decoder(
    parameters: &AudioCodecParameters,
    is_gapless: bool,
) -> Result<Box<dyn AudioDecoder>, Fault> {
    if parameters.codec == CODEC_ID_OPUS {
        return Err(not_read("Opus"));
    }
    let options = AudioDecoderOptions::default().gapless(is_gapless);
    let decoder = symphonia::default::get_codecs().make_audio_decoder(parameters, &options);
    decoder.map_err(explain)
}

fn no_sound() -> Fault {
    Fault::new("the file holds no sound that can be read")
}

pub fn explain(error: Error) -> Fault {
    match error {
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => cut_short(),
        Error::IoError(error) => error.into(),
        // An MP4 file's index, `moov`, usually comes last.
        Error::Unsupported(what) if what.contains("missing moov") => cut_short(),
        Error::Unsupported("aac: aac too complex") => not_read("HE-AAC or surround AAC"),
        Error::Unsupported(what) => not_read(&format!("this kind of audio ({what})")),
        error => damaged(&error.to_string()),
    }
}
