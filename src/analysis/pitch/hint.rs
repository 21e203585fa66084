//! What is known of a note's pitch apart from its sound.

/// Both are keys.
#[derive(Clone, Copy, Default)]
pub struct Hint {
    /// The root in a header or a library.
    pub stated: Option<f32>,
    /// The note in the file's name, whose octave is uncertain.
    pub named: Option<f32>,
}

impl Hint {
    /// The stated root, unless it is the 60 that editors write when they know none.
    pub fn deliberate_root(self) -> Option<f32> {
        self.stated.filter(|&it| it != 60.0)
    }
}
