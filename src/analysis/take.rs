//! A recording as samples, before it is analysed.

#[derive(Clone, Debug, Default)]
pub struct Take {
    /// The file's name, or its path within the folder that is being imported.
    pub name: String,
    /// Two that differ are analysed as stereo, and any others are mixed to one. All are of one
    /// length.
    pub channels: Vec<Vec<f32>>,
    pub rate: u32,
    /// The key that is to play the take at its own pitch. It does not steer the analysis.
    pub root: Option<f32>,
    /// The pitch, as a key, that a header or a library states. It steers the search for the pitch.
    pub header_root: Option<f32>,
    /// The first sample of a loop, and the one after its last.
    pub looped: Option<[usize; 2]>,
    /// Whether the loop plays back and forth.
    pub loop_alternates: bool,
    /// What was wrong with the file but did not stop its reading. Each lacks the file's name.
    pub warnings: Vec<String>,
}

impl Take {
    /// Drops the stereo image. A channel that would cancel the others is inverted first.
    pub fn mix_to_mono(&mut self) {
        self.channels = vec![super::mix::to_mono(&self.channels)];
    }
}
