//! A partial's image as bytes, in three streams: the points' headings, the mid's weights and the side's.
//!
//! A heading is four times the frames since the last point, plus a code for the change in
//! `step_bits`. The weights are differences from the last point's, in steps. An image begins and
//! ends with its track, so neither its first frame nor its count of points is stored.

use super::bytes::{Reader, Writer, ensure};
use super::{ImageCurve, ImagePoint};
use crate::file::Fault;

const SAME_STEP: u32 = 0;
const DOUBLED_STEP: u32 = 1;
const HALVED_STEP: u32 = 2;
/// The next byte is `step_bits`.
const NEW_STEP: u32 = 3;

pub fn write(streams: &mut [Writer], image: &ImageCurve) {
    let mut last = ImagePoint {
        frame: image.0.first().map_or(0, |it| it.frame),
        ..ImagePoint::default()
    };
    for &point in &image.0 {
        let code = match i16::from(point.step_bits) - i16::from(last.step_bits) {
            0 => SAME_STEP,
            1 => DOUBLED_STEP,
            -1 => HALVED_STEP,
            _ => NEW_STEP,
        };
        streams[0].whole(4 * (point.frame - last.frame) + code);
        (streams[0].0).extend((code == NEW_STEP).then_some(point.step_bits));
        for (n, (new, old)) in point.weights.into_iter().zip(last.weights).enumerate() {
            streams[1 + n / 2].signed((i32::from(new) - i32::from(old)) >> point.step_bits);
        }
        last = point;
    }
}

/// Takes the first and the last frame of the track.
pub fn read(streams: &mut [Reader], (first, last): (usize, usize)) -> Result<ImageCurve, Fault> {
    let [mut headings, mut mid, mut side] = [0, 1, 2].map(|it| Reader(streams[it].0));
    let mut points = Vec::new();
    let mut point = ImagePoint {
        frame: first as u32,
        ..ImagePoint::default()
    };
    loop {
        let heading = headings.whole()?;
        point.frame = point.frame.saturating_add(heading / 4);
        point.step_bits = match heading % 4 {
            NEW_STEP => headings.byte()?,
            code => (point.step_bits).wrapping_add([0, 1, u8::MAX][code as usize]),
        };
        ensure(point.step_bits < 16, "a step is out of range")?;
        let steps = [mid.signed()?, mid.signed()?, side.signed()?, side.signed()?];
        for (weight, steps) in point.weights.iter_mut().zip(steps) {
            *weight = weight.wrapping_add((steps << point.step_bits) as i16);
        }
        points.push(point);
        if point.frame as usize >= last {
            [streams[0].0, streams[1].0, streams[2].0] = [headings.0, mid.0, side.0];
            return Ok(ImageCurve(points));
        }
    }
}
