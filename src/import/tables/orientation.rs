//! How a camera has asked for its picture to be turned.

const ORIENTATION_TAG: usize = 0x0112;
const ENTRY_BYTES: usize = 12;

#[derive(Clone, Copy, Default)]
pub struct Orientation {
    swaps_axes: bool,
    /// For each stored axis, whether it runs backwards.
    is_reversed: [bool; 2],
}

impl Orientation {
    /// `exif` begins with the TIFF header.
    pub fn of_exif(exif: &[u8]) -> Option<Self> {
        let number = |at: usize, size: usize| {
            let bytes = exif.get(at..)?.get(..size)?.iter();
            let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
            Some(match exif[0] {
                b'I' => bytes.rfold(0, append),
                _ => bytes.fold(0, append),
            })
        };
        let directory = number(4, 4)?;
        let entry = (0..number(directory, 2)?)
            .map(|index| directory + 2 + index * ENTRY_BYTES)
            .find(|&entry| number(entry, 2) == Some(ORIENTATION_TAG))?;
        let code = number(entry + 8, 2)?;
        Some(Self {
            swaps_axes: matches!(code, 5..=8),
            is_reversed: [matches!(code, 2 | 3 | 7 | 8), matches!(code, 3 | 4 | 6 | 7)],
        })
    }

    pub fn shown_size(self, [width, height]: [usize; 2]) -> [usize; 2] {
        match self.swaps_axes {
            true => [height, width],
            false => [width, height],
        }
    }

    pub fn stored_place(self, shown: [usize; 2], stored_size: [usize; 2]) -> [usize; 2] {
        let place = self.shown_size(shown);
        [0, 1].map(|axis| match self.is_reversed[axis] {
            true => stored_size[axis] - 1 - place[axis],
            false => place[axis],
        })
    }
}
