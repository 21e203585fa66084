//! A *segment* is several blocks over which every partial's ratio, levels and stereo image move in
//! straight lines. Its partials are packed side by side, so that no lane is spent on a silent slot.

use fearless_simd::prelude::*;

use super::coefficients::clockwise;
use super::initial::STRIDE;
use super::lanes::{Complex, Lanes, times};
use super::symmetric::{MOST_SINES, Sines, SinesScratch};
use super::tune::frequencies;
use super::{Bank, correction};
use crate::dsp::math::{WIDE, Wide, cos_sin_in_quadrant, load_wide};
use crate::dsp::row::SPARE_SLOT;
use crate::dsp::{BLOCK, Block, Method, Row, Sounding, add_glides, correctable, ones};

/// Room for a low piano note. A sound with more is rendered block by block.
pub const MOST_SEGMENT_PARTIALS: usize = MOST_SINES;

/// The lines of a pack: the ratio, each channel's level, and the four weights of the image.
const RATIO: usize = 0;
const LEVELS: usize = 1;
const IMAGE: usize = 3;
const LINES: usize = 7;

/// Sixteen packed partials. Each line is a value at the start, and its change over the segment.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Pack([[Lanes; 2]; LINES]);

impl Pack {
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, line: usize, part: f32) -> Wide<S> {
        let [start, change] = &self.0[line];
        load_wide(simd, change, 0).mul_add(part, load_wide(simd, start, 0))
    }
}

#[derive(Clone)]
pub struct Segment {
    packs: [Pack; MOST_SEGMENT_PARTIALS / WIDE],
    slots: [u16; MOST_SEGMENT_PARTIALS],
    count: usize,
    /// How many lines of each pack hold. The right channel is the left unless its level does.
    lines: usize,
}

/// One block of a segment, for one bank.
pub struct SegmentBlock {
    pub method: Method,
    pub turns_per_sample: f64,
    /// How much of the segment has passed at the start of the block, and at its end.
    pub parts: [f32; 2],
    /// Whether to correct the phases for the glide within the block: see [`add_glides`].
    pub has_glides: bool,
}

impl Segment {
    pub fn new() -> Self {
        Self {
            packs: [Pack::default(); _],
            slots: [0; _],
            count: 0,
            lines: 0,
        }
    }

    /// Each of `lines` is a row at the start and one at the end. They are the ratios, the levels of
    /// one channel or two, and then any images. The ratios are those of the block that ends there.
    #[inline(always)]
    pub fn pack(&mut self, sounding: &Sounding, lines: &[[&Row; 2]]) {
        (self.count, self.lines) = (0, lines.len());
        for at in sounding.chunks() {
            for lane in ones(sounding.lanes(at)) {
                self.slots[self.count] = (at + lane) as u16;
                self.count += 1;
            }
        }
        let end = self.count.next_multiple_of(WIDE);
        self.slots[self.count..end].fill(SPARE_SLOT as u16);
        for (pack, slots) in (self.packs.iter_mut()).zip(self.slots[..end].as_chunks::<WIDE>().0) {
            for ([start, change], [from, to]) in pack.0.iter_mut().zip(lines) {
                for lane in 0..WIDE {
                    let slot = usize::from(slots[lane]).min(SPARE_SLOT);
                    (start[lane], change[lane]) = (from[slot], to[slot] - from[slot]);
                }
            }
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn channels(&self) -> usize {
        self.lines.min(IMAGE) - LEVELS
    }

    /// Writes the images, if it has any, as they are at a `part` of the way.
    pub fn unpack_images(&self, part: f32, images: &mut [Row; 4]) {
        for (row, line) in images.iter_mut().zip(IMAGE..self.lines) {
            for (index, slot) in self.slots().enumerate() {
                let [start, change] = &self.packs[index / WIDE].0[line];
                row[slot] = start[index % WIDE] + change[index % WIDE] * part;
            }
        }
    }

    fn slots(&self) -> impl Iterator<Item = usize> {
        self.slots[..self.count].iter().map(|&it| usize::from(it))
    }
}

/// Within a segment each w is computed anew in every block, so its place holds the packed phasors.
impl Bank {
    /// Whether the bank has played the last block with this method, and is free to stride.
    pub fn can_pack(&self, method: Method) -> bool {
        method.can_stride()
            && self.recovery_blocks == 0
            && self.tuned.is_some_and(|it| it.0 == method)
    }

    /// All partials of the segment must be running.
    pub fn pack(&mut self, segment: &Segment) {
        for (index, slot) in segment.slots().enumerate() {
            let phasor = self.cells[slot].state.lane(slot);
            self.cells[index].step.set_lane(index, phasor);
        }
        for index in segment.count..segment.count.next_multiple_of(WIDE) {
            self.cells[index].step.set_lane(index, (1.0, 0.0));
        }
        self.forget_tuning();
    }

    pub fn unpack(&mut self, segment: &Segment) {
        for (index, slot) in segment.slots().enumerate() {
            let phasor = self.cells[index].step.lane(index);
            self.cells[slot].state.set_lane(slot, phasor);
        }
    }

    /// Renders each channel of one block, and advances by it.
    #[inline(always)]
    pub fn render_segment<S: Simd>(
        &mut self,
        simd: S,
        segment: &Segment,
        block: &SegmentBlock,
        scratch: &mut SinesScratch,
        out: &mut [Block; 2],
    ) {
        let (count, channels) = (segment.count.div_ceil(WIDE), segment.channels());
        let packs = &segment.packs[..count];
        let is_due = self.corrections_due(block.method) != 0;
        for (index, (pack, sines)) in packs.iter().zip(&mut scratch.sines).enumerate() {
            let phasors = &mut self.cells[index * WIDE].step;
            let end = begin(
                simd,
                (pack, segment.lines),
                block,
                phasors.wide(simd),
                sines,
            );
            phasors.set_wide(end);
            if is_due {
                correction::correct(simd, block.method.algorithm, phasors);
            }
        }
        scratch.render(simd, count, &mut out[..channels]);
        if block.has_glides {
            let ([start, end], turns_per_sample) = (block.parts, block.turns_per_sample as f32);
            for (pack, sines) in packs.iter().zip(&mut scratch.sines) {
                let glide = load_wide(simd, &pack.0[RATIO][1], 0) * (end - start);
                sines.turn_to_cosines(correctable(glide, turns_per_sample));
            }
            let mut cosines = [[0.0; BLOCK]; 2];
            scratch.render(simd, count, &mut cosines[..channels]);
            for (out, cosines) in out.iter_mut().zip(&cosines[..channels]) {
                add_glides(simd, out, cosines, turns_per_sample, 1.0);
            }
        }
        self.turns += block.turns_per_sample * BLOCK as f64;
    }
}

/// Prepares sixteen partials for the kernel, and returns their phasors at the end of the block.
#[inline(always)]
fn begin<S: Simd>(
    simd: S,
    (pack, lines): (&Pack, usize),
    block: &SegmentBlock,
    z: Complex<S>,
    sines: &mut Sines,
) -> Complex<S> {
    let [start, end] = block.parts;
    let turns = frequencies(pack.at(simd, RATIO, end), block.turns_per_sample);
    let (half_step, stride) = (
        cos_sin_in_quadrant(turns * 0.5),
        clockwise(turns * STRIDE as f32),
    );
    sines.tune(half_step);
    let middle = times(z, stride);
    // The centre of the block lies half a sample before its middle sample. A sine is −Im z.
    let (cos, minus_sin) = times(middle, half_step);
    for channel in 0..lines.min(IMAGE) - LEVELS {
        let mut ends = [(-minus_sin, cos); 2];
        for ((even, odd), part) in ends.iter_mut().zip([start, end]) {
            if lines == LINES {
                let side = [1.0, -1.0][channel];
                let of_sine =
                    (pack.at(simd, IMAGE + 2, part)).mul_add(side, pack.at(simd, IMAGE, part));
                let of_cosine =
                    (pack.at(simd, IMAGE + 3, part)).mul_add(side, pack.at(simd, IMAGE + 1, part));
                *even = of_cosine.mul_sub(cos, of_sine * minus_sin);
                *odd = of_sine.mul_add(cos, of_cosine * minus_sin);
            }
            let level = pack.at(simd, LEVELS + channel, part);
            (*even, *odd) = (*even * level, *odd * level);
        }
        let [from, to] = ends;
        sines.set(2 * channel, (from.0 + to.0) * 0.5, (from.1 + to.1) * 0.5);
        sines.set(2 * channel + 1, to.0 - from.0, to.1 - from.1);
    }
    times(middle, stride)
}
