//! A recording's curves as bytes: a version, and then streams of like numbers, each deflated by itself.
//!
//! A curve is stored as the differences from one point to the next, in frames and in steps.
//! Version 1 is mono. Version 2 is stereo: it adds an image to each track and to each band of noise.

use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::bytes::{Reader, Writer, damaged, ensure};
use super::curves::MAX_FRAMES;
use super::{Curve, ImageCurve, NOISE_BANDS, NoiseImage, RecordingCurves, Track, stored_image};
use crate::dsp::MAX_PARTIALS;
use crate::file::Fault;

const MONO_VERSION: u8 = 1;
const STEREO_VERSION: u8 = 2;

/// A minute of the densest sound needs a third of this for one stream.
const MAX_STREAM_BYTES: usize = 16 << 20;

/// The same sound needs a third of this many tracks.
const MAX_TRACKS: usize = 1 << 20;

const DEFLATE_EFFORT: u8 = 4;

/// The first stream holds everything but the curves' points. Each kind of curve then has two: one
/// for the points' frames, and one for their values.
const MONO_STREAMS: usize = 7;
const STREAMS: usize = 14;
const HEAD: usize = 0;
const LEVELS: usize = 1;
const RATIOS: usize = 3;
const NOISE: usize = 5;
const LEFT_POWERS: usize = 7;
const SIDE_LEVELS: usize = 9;

/// The partials' images have three: see [`stored_image`].
const IMAGES: usize = 11;

fn streams_for(is_stereo: bool) -> usize {
    if is_stereo { STREAMS } else { MONO_STREAMS }
}

pub fn write(curves: &RecordingCurves) -> Vec<u8> {
    let mut streams: [Writer; STREAMS] = Default::default();
    let head = &mut streams[HEAD];
    head.real(curves.hertz);
    head.real(curves.attack_seconds);
    head.real(curves.ending_seconds);
    head.0.push(curves.is_pitched.into());
    head.whole(curves.ticks_per_second);
    for count in [
        curves.numbered,
        curves.ticks.len(),
        curves.oscillators.len(),
        curves.noise.len(),
    ] {
        head.whole(count as u32);
    }
    for pair in curves.ticks.windows(2) {
        head.whole(pair[1] - pair[0]);
    }
    write_curve(&mut streams, RATIOS, &curves.pitch);
    for tracks in &curves.oscillators {
        streams[HEAD].whole(tracks.len() as u32);
        for track in tracks {
            (streams[HEAD].0).extend([track.follows_pitch.into(), track.phase]);
            write_curve(&mut streams, LEVELS, &track.levels);
            write_curve(&mut streams, RATIOS, &track.ratios);
            if curves.is_stereo {
                stored_image::write(&mut streams[IMAGES..], &track.image);
            }
        }
    }
    for band in &curves.noise {
        write_curve(&mut streams, NOISE, band);
    }
    for image in &curves.noise_images {
        write_curve(&mut streams, LEFT_POWERS, &image.left_power);
        write_curve(&mut streams, SIDE_LEVELS, &image.side_level);
    }

    let version = if curves.is_stereo {
        STEREO_VERSION
    } else {
        MONO_VERSION
    };
    let mut bytes = Writer(vec![version]);
    for stream in &streams[..streams_for(curves.is_stereo)] {
        bytes.block(&compress_to_vec_zlib(&stream.0, DEFLATE_EFFORT));
    }
    bytes.0
}

fn write_curve(streams: &mut [Writer; STREAMS], kind: usize, curve: &Curve) {
    streams[HEAD].0.push(curve.fineness);
    streams[HEAD].whole(curve.points.len() as u32);
    let mut last = (0, 0);
    for &point in &curve.points {
        streams[kind].whole(point.0 - last.0);
        streams[kind + 1].signed(point.1.wrapping_sub(last.1));
        last = point;
    }
}

/// The curves are as they were stored: they have yet to be checked.
pub fn read(bytes: &[u8]) -> Result<RecordingCurves, Fault> {
    let mut bytes = Reader(bytes);
    let is_stereo = match bytes.byte()? {
        MONO_VERSION => false,
        STEREO_VERSION => true,
        0 => return Err(damaged("it has no version")),
        _ => return Err(Fault::new("the recording needs a newer version of Argand")),
    };
    let mut inflated: [Vec<u8>; STREAMS] = Default::default();
    for stream in &mut inflated[..streams_for(is_stereo)] {
        *stream = decompress_to_vec_zlib_with_limit(bytes.block()?, MAX_STREAM_BYTES)
            .map_err(|_| damaged("it does not unpack"))?;
    }
    let mut streams = inflated.each_ref().map(|stream| Reader(stream));
    let curves = read_streams(&mut streams, is_stereo)?;
    let is_all_read = streams.iter().chain([&bytes]).all(|it| it.0.is_empty());
    ensure(is_all_read, "something follows its end")?;
    Ok(curves)
}

fn read_streams(
    streams: &mut [Reader; STREAMS],
    is_stereo: bool,
) -> Result<RecordingCurves, Fault> {
    let head = &mut streams[HEAD];
    let mut curves = RecordingCurves {
        hertz: head.real()?,
        attack_seconds: head.real()?,
        ending_seconds: head.real()?,
        is_pitched: head.byte()? != 0,
        ticks_per_second: head.whole()?,
        numbered: head.count(MAX_PARTIALS)?,
        ticks: vec![0],
        is_stereo,
        ..RecordingCurves::default()
    };
    let frames = head.count(MAX_FRAMES)?;
    let (oscillators, bands) = (head.count(MAX_PARTIALS)?, head.count(NOISE_BANDS)?);
    let mut tick = 0_u32;
    for _ in 1..frames {
        tick = tick.saturating_add(head.whole()?);
        curves.ticks.push(tick);
    }
    curves.pitch = read_curve(streams, RATIOS)?;
    let mut tracks_left = MAX_TRACKS;
    for _ in 0..oscillators {
        let count = streams[HEAD].count(tracks_left.min(frames))?;
        tracks_left -= count;
        let tracks = (0..count).map(|_| {
            let mut track = Track {
                follows_pitch: streams[HEAD].byte()? != 0,
                phase: streams[HEAD].byte()?,
                levels: read_curve(streams, LEVELS)?,
                ratios: read_curve(streams, RATIOS)?,
                image: ImageCurve::default(),
            };
            if let Some(span) = track.levels.span().filter(|_| is_stereo) {
                track.image = stored_image::read(&mut streams[IMAGES..], span)?;
            }
            Ok(track)
        });
        curves
            .oscillators
            .push(tracks.collect::<Result<_, Fault>>()?);
    }
    for _ in 0..bands {
        curves.noise.push(read_curve(streams, NOISE)?);
    }
    for _ in (0..bands).filter(|_| is_stereo) {
        curves.noise_images.push(NoiseImage {
            left_power: read_curve(streams, LEFT_POWERS)?,
            side_level: read_curve(streams, SIDE_LEVELS)?,
        });
    }
    Ok(curves)
}

fn read_curve(streams: &mut [Reader; STREAMS], kind: usize) -> Result<Curve, Fault> {
    let fineness = streams[HEAD].byte()?;
    let count = streams[HEAD].count(MAX_FRAMES)?;
    let (mut frame, mut steps) = (0_u32, 0_i32);
    let (mut gaps, mut rises) = (Reader(streams[kind].0), Reader(streams[kind + 1].0));
    let mut points = Vec::with_capacity(count.min(gaps.0.len()));
    for _ in 0..count {
        frame = frame.saturating_add(gaps.whole()?);
        steps = steps.wrapping_add(rises.signed()?);
        points.push((frame, steps));
    }
    (streams[kind].0, streams[kind + 1].0) = (gaps.0, rises.0);
    Ok(Curve { fineness, points })
}
