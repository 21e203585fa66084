//! What supplies a voice's partials: the drawn spectra, or recordings.

mod drawn;
mod recorded;

use fearless_simd::Simd;

use super::buffers::{Buffers, Scratch, SidebandSlots};
use super::dependencies::{Access, Buffer};
use super::pass::Pass;
use super::stage::StageControls;
use super::tone::Tone;
use crate::dsp::Chunks;
use crate::patch::Param;
use recorded::RecordedSource;
pub use recorded::{Playback, Playhead, Readings, Transport, Weights};

/// The source runs in two steps, because its levels are needed only for the chunks in the band.
pub const RATIOS_ACCESS: Access = Access::new(&[], &[Buffer::TargetRatios]);
pub const LEVELS_ACCESS: Access =
    Access::new(&[Buffer::Ratios, Buffer::InBand], &[Buffer::SourceLevels]);

#[derive(Clone, Copy, PartialEq)]
pub struct SourceSettings {
    pub tone: Tone,
    /// `None` unless A or B is a recording.
    pub transport: Option<Transport>,
    tables_revision: u64,
}

impl SourceSettings {
    #[inline(always)]
    pub fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Self {
        let StageControls { setup, values, .. } = controls;
        Self {
            tone: Tone::new(setup.resolved.partials, values),
            transport: Transport::new(controls),
            tables_revision: setup.tables_revision,
        }
    }

    /// Whether `Partials`, the spectra, the recordings or the tuning have changed.
    pub fn jumps_from(&self, old: &Self) -> bool {
        self.tone.count != old.tone.count || self.has_other_tables(old)
    }

    pub fn has_other_tables(&self, old: &Self) -> bool {
        self.tables_revision != old.tables_revision
    }

    #[inline(always)]
    pub fn open<'a>(
        &'a self,
        playback: &'a Playback,
        readings: &'a mut Readings,
    ) -> PartialSource<'a> {
        match &self.transport {
            None => PartialSource::Drawn,
            Some(transport) => PartialSource::Recorded(RecordedSource {
                playback,
                transport,
                readings,
            }),
        }
    }
}

/// The source of one block. A slot may pass to another partial while its level is zero.
pub enum PartialSource<'a> {
    Drawn,
    Recorded(RecordedSource<'a>),
}

impl PartialSource<'_> {
    #[inline(always)]
    pub fn write_ratios<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        // The partials of an earlier sound need ratios for as long as they are fading out.
        let fading = match pass.is_fading() {
            true => buffers.ratios.chunks,
            false => Chunks::NONE,
        };
        scratch.supplied.added = Chunks::NONE;
        (buffers.synced_harmonics, buffers.sidebands) = (0, SidebandSlots::NONE);
        buffers.numbered = match self {
            Self::Drawn => Chunks::ALL,
            Self::Recorded(source) => source.playback.numbered(),
        };
        match self {
            Self::Drawn => drawn::write_ratios(simd, pass, fading, buffers, scratch),
            Self::Recorded(source) => source.write_ratios(simd, pass, fading, buffers, scratch),
        }
    }

    #[inline(always)]
    pub fn write_levels<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        match self {
            Self::Drawn => drawn::write_levels(simd, pass, buffers, scratch),
            Self::Recorded(source) => source.write_levels(simd, pass, buffers, scratch),
        }
    }
}
