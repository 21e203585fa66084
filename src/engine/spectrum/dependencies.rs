//! The buffers that stages read and write, and which of them a change makes stale.

/// Names a field of `Buffers`, which a voice keeps, or of `Scratch`, which all voices share.
#[derive(Clone, Copy)]
pub enum Buffer {
    /// The ratios that the source and the settings ask for.
    TargetRatios,
    /// The ratios that sound. In a fade they are on their way to the targets.
    Ratios,
    /// Which chunks have a partial in the audible band.
    InBand,
    SourceLevels,
    Unfiltered,
    FilterGains,
    Filtered,
    /// The filtered levels after the stages that depend on time, such as damping.
    Decayed,
    PanGains,
    /// The levels that the oscillators get.
    Output,
    Breath,
    Noise,
}

#[derive(Clone, Copy, PartialEq)]
pub struct BufferSet(u32);

/// The buffers in `Scratch`. Another voice overwrites them, so they are stale whenever they are read.
const TRANSIENT: BufferSet = BufferSet::of(&[
    Buffer::TargetRatios,
    Buffer::SourceLevels,
    Buffer::FilterGains,
    Buffer::Decayed,
    Buffer::PanGains,
]);

impl BufferSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    pub const fn of(buffers: &[Buffer]) -> Self {
        match buffers {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first as u32 | Self::of(rest).0),
        }
    }

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn contains(self, buffer: Buffer) -> bool {
        self.0 >> buffer as u32 & 1 == 1
    }

    pub const fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What one stage reads and writes.
#[derive(Clone, Copy)]
pub struct Access {
    reads: BufferSet,
    pub writes: BufferSet,
}

impl Access {
    pub const fn new(reads: &[Buffer], writes: &[Buffer]) -> Self {
        Self {
            reads: BufferSet::of(reads),
            writes: BufferSet::of(writes),
        }
    }

    /// Every buffer that is stale once this stage's settings have changed. Stages work in place, so
    /// all the writers of a stale buffer run again. The noise is always among the result, because
    /// any stage may shape it.
    pub const fn invalidates(self, chain: &[Self]) -> BufferSet {
        let mut stale = self.writes.with(BufferSet::of(&[Buffer::Noise]));
        loop {
            let (before, mut index) = (stale.0, 0);
            while index < chain.len() {
                let Self { reads, writes } = chain[index];
                if stale.overlaps(reads.with(writes)) {
                    stale.0 |= writes.0 | reads.0 & TRANSIENT.0;
                }
                index += 1;
            }
            if stale.0 == before {
                return stale;
            }
        }
    }
}

/// Whether every stage comes after all the writers of the buffers that it only reads.
pub const fn is_in_order(chain: &[Access]) -> bool {
    let (mut finished, mut index) = (BufferSet::NONE, 0);
    while index < chain.len() {
        let Access { reads, writes } = chain[index];
        if writes.overlaps(finished) {
            return false;
        }
        finished.0 |= reads.0 & !writes.0;
        index += 1;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::Buffer::*;
    use super::*;

    const CHAIN: [Access; 4] = [
        Access::new(&[], &[Unfiltered]),
        Access::new(&[], &[FilterGains]),
        Access::new(&[Unfiltered, FilterGains], &[Filtered]),
        Access::new(&[Filtered], &[Output]),
    ];

    #[test]
    fn a_change_invalidates_what_follows_it_and_the_scratch_buffers_that_this_needs() {
        let stale = |stage: usize| CHAIN[stage].invalidates(&CHAIN);
        assert!(stale(3) == BufferSet::of(&[Output, Noise]));
        assert!(stale(1) == BufferSet::of(&[FilterGains, Filtered, Output, Noise]));
        assert!(stale(0) == stale(1).with(BufferSet::of(&[Unfiltered])));
    }

    #[test]
    fn a_writer_after_its_reader_is_out_of_order() {
        assert!(is_in_order(&CHAIN));
        assert!(!is_in_order(&[CHAIN[2], CHAIN[1]]));
    }
}
