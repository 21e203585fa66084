//! Sets of destinations, so that only those which move cost time.

use crate::dsp::ones;
use crate::patch::Destination;

const WORDS: usize = Destination::INDICES.div_ceil(64);

/// Holds values of [`Destination::index`]. It grows with the list of parameters.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct DestinationSet([u64; WORDS]);

impl DestinationSet {
    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let (mut word, mut bits) = (0, ones(self.0[0]));
        std::iter::from_fn(move || {
            loop {
                if let Some(bit) = bits.next() {
                    return Some(64 * word + bit);
                }
                word += 1;
                bits = ones(*self.0.get(word)?);
            }
        })
    }
}
