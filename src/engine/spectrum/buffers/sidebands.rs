//! Where the sidebands of `FM` lie in a row, and which of them coincide.

use arrayvec::ArrayVec;

use crate::dsp::bessel::MOST_ORDER;
use crate::dsp::math::WIDE;
use crate::dsp::{Chunks, slot_of, smoothstep};

/// Only the lowest partials get sidebands, which then fill half of a row.
pub const MOST_CARRIERS: usize = 8;

/// A chunk holds this many orders, each above its carrier and then below: +1, −1, +2, −2 …
pub const ORDERS_PER_CHUNK: usize = WIDE / 2;

const SLOTS_PER_CARRIER: usize = 2 * MOST_ORDER;

/// The source keeps at least this many slots for its own partials.
const LEAST_SOURCE_SLOTS: usize = 64;

/// Lines of different orders or carriers meet only at ratios p/q with p up to twice the number of
/// carriers, and q up to twice the highest order. Then none lies above this many q-ths.
pub const MOST_DENOMINATOR: usize = 2 * MOST_ORDER;
const MOST_POSITION: usize = MOST_CARRIERS * (MOST_DENOMINATOR + 2 * MOST_ORDER);

/// The sidebands take the highest of the numbered slots, those of the first carrier at the top.
#[derive(Clone, Copy, PartialEq)]
pub struct SidebandSlots {
    pub carriers: usize,
    end: usize,
}

impl SidebandSlots {
    pub const NONE: Self = Self {
        carriers: 0,
        end: 0,
    };

    pub fn new(partials: usize, numbered: Chunks) -> Self {
        let end = numbered.0.trailing_ones() as usize * WIDE;
        let room = end.saturating_sub(LEAST_SOURCE_SLOTS) / SLOTS_PER_CARRIER;
        let carriers = partials.min(MOST_CARRIERS).min(room);
        Self { carriers, end }
    }

    #[inline(always)]
    pub fn first_of(self, carrier: usize) -> usize {
        self.end - (carrier + 1) * SLOTS_PER_CARRIER
    }

    #[inline(always)]
    pub fn chunks(self) -> Chunks {
        Chunks::of_slots(self.end - self.carriers * SLOTS_PER_CARRIER..self.end)
    }
}

/// A ratio p/q at which lines coincide, and the lines that there are.
#[derive(Clone, Copy, PartialEq)]
pub struct Grid {
    pub fraction: [usize; 2],
    pub slots: SidebandSlots,
    /// The source has exact harmonics up to this number.
    pub harmonics: usize,
}

/// One line that hands its level to another at the same frequency.
#[derive(Clone, Copy)]
struct Merge {
    from: u16,
    to: u16,
    order: u8,
    /// −1 if just one of the two has folded at 0 Hz, and 0 for a line at 0 Hz.
    sign: i8,
}

/// Oscillators at one frequency would add up by whatever phases they happen to have. So where lines
/// coincide, one oscillator gets their signed sum.
#[derive(Clone, Default)]
pub struct Coincidences {
    grid: Option<Grid>,
    /// From 0 to 1, as the lines merge or part.
    progress: f32,
    /// By rising order.
    merges: ArrayVec<Merge, { MOST_CARRIERS * SLOTS_PER_CARRIER }>,
}

impl Coincidences {
    /// Goes by `step` towards the merges of `wanted`, by way of none. Tells whether it has arrived.
    pub fn approach(&mut self, wanted: Option<Grid>, slots: SidebandSlots, step: f32) -> bool {
        if self.grid != wanted {
            self.progress -= step;
            let is_valid = self.grid.is_some_and(|grid| grid.slots == slots);
            if self.progress > 0.0 && is_valid {
                return false;
            }
            (self.grid, self.progress) = (wanted, 0.0);
            self.merges.clear();
            if let Some(grid) = wanted {
                self.find(grid);
            }
        }
        self.progress = (self.progress + step).min(1.0);
        self.progress == 1.0 || wanted.is_none()
    }

    fn find(&mut self, grid: Grid) {
        let [p, q] = grid.fraction;
        // For each multiple of 1/q, the slot and the sign of the first line that lies there.
        let mut first_lines = [None; MOST_POSITION + 1];
        for lane in 0..SLOTS_PER_CARRIER {
            let (order, side) = (lane / 2 + 1, [1, -1][lane % 2]);
            for carrier in 0..grid.slots.carriers {
                let signed = ((carrier + 1) * q) as isize + side * (order * p) as isize;
                let (position, sign) = (signed.unsigned_abs(), signed.signum() as i8);
                let from = (grid.slots.first_of(carrier) + lane) as u16;
                let (to, other_sign) = if position == 0 {
                    (from, 0)
                } else if position.is_multiple_of(q) && position / q <= grid.harmonics {
                    (slot_of(position / q - 1) as u16, 1)
                } else {
                    let first = first_lines.get_mut(position);
                    match first.map(|first| *first.get_or_insert((from, sign))) {
                        Some(first) if first.0 != from => first,
                        _ => continue,
                    }
                };
                self.merges.push(Merge {
                    from,
                    to,
                    order: order as u8,
                    sign: sign * other_sign,
                });
            }
        }
    }

    /// `levels` are signed, and hold within `valid`.
    #[inline(always)]
    pub fn merge(&self, levels: &mut [f32], last_order: usize, valid: Chunks) {
        let share = smoothstep(self.progress.into()) as f32;
        for merge in self
            .merges
            .iter()
            .take_while(|it| usize::from(it.order) <= last_order)
        {
            let (from, to) = (usize::from(merge.from), usize::from(merge.to));
            if valid.contains(to) {
                let moved = levels[from] * share;
                levels[from] -= moved;
                levels[to] += moved * f32::from(merge.sign);
            }
        }
    }
}
