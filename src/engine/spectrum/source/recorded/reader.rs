//! Reads a playhead: its place, its vibrato, and the crossfade from a place that it has left.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::cursor::Cursor;
use super::head::Head;
use super::reading::Reading;
use crate::dsp::Chunks;
use crate::engine::spectrum::pass::Pass;
use crate::model::Instrument;

/// For one side of one voice, in one block.
pub struct Reader<'a> {
    pub pass: Pass<'a>,
    pub instrument: &'a Instrument,
    /// The slots of the series, and those for this side's strays.
    pub numbered: Chunks,
    pub room: Range<usize>,
    /// The value of `Vibrato`.
    pub vibrato: f32,
    /// Scratch space for the place that a playhead has just left.
    pub leaving: &'a mut Reading,
}

impl Reader<'_> {
    /// Not inlined, as it has many callers and much code.
    #[inline(never)]
    pub fn read<S: Simd>(&mut self, simd: S, head: &Head, vibrato: f32, out: &mut Reading) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (pass, zones) = (self.pass, self.instrument.zones());
                let leaving = head
                    .seam
                    .as_ref()
                    .map(|it| (it.leaving, &mut *self.leaving));
                let places: [Option<(Cursor, &mut Reading)>; 2] =
                    [Some((head.cursor, &mut *out)), leaving];
                for (cursor, reading) in places.into_iter().flatten() {
                    let zone = &zones[cursor.zone];
                    reading.read(simd, pass, zone, cursor, self.room.clone());
                    reading.set_vibrato(simd, pass, zone, cursor, vibrato);
                }
                if let Some(seam) = &head.seam {
                    out.join(
                        simd,
                        pass.setup.tables,
                        self.leaving,
                        seam.mix(),
                        self.numbered,
                    );
                }
            },
        );
    }
}
