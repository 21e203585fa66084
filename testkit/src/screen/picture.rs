//! What a window showed.

use std::collections::HashSet;
use std::fs::File;
use std::io::BufWriter;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};

/// A screenshot.
#[derive(PartialEq)]
pub struct Picture {
    /// In pixels.
    pub width: usize,
    /// Red, green and blue, row by row.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// From blue, green, red and a spare byte for each pixel, as screens hold them.
    pub(crate) fn from_bgrx(width: usize, bytes: &[u8]) -> Self {
        let pixels = bytes.chunks_exact(4).map(|bgr| [bgr[2], bgr[1], bgr[0]]);
        Self {
            width,
            pixels: pixels.collect(),
        }
    }

    /// A rectangular part.
    pub fn crop(&self, columns: Range<usize>, rows: Range<usize>) -> Self {
        let rows = self
            .pixels
            .chunks(self.width)
            .take(rows.end)
            .skip(rows.start);
        Self {
            width: columns.len(),
            pixels: rows
                .flat_map(|row| &row[columns.clone()])
                .copied()
                .collect(),
        }
    }

    /// How many pixels are much more red than blue. In the Argand plane, only a note's figure is.
    pub fn amber_pixels(&self) -> usize {
        let is_amber = |[red, _, blue]: &&[u8; 3]| red.saturating_sub(*blue) > 50;
        self.pixels.iter().filter(is_amber).count()
    }

    /// Whether it has more colours than an empty frame with an empty window in it.
    pub fn is_painted(&self) -> bool {
        let mut colours = HashSet::new();
        (self.pixels.iter()).any(|pixel| colours.insert(pixel) && colours.len() > 16)
    }

    /// Whether the window has not repainted since [`super::Desktop::mark_first_pixel`].
    pub fn is_first_pixel_marked(&self) -> bool {
        self.pixels[0] == [255; 3]
    }

    /// Writes a PNG file.
    pub fn save(&self, path: &Path) -> Result<()> {
        let file =
            File::create(path).with_context(|| format!("cannot write {}", path.display()))?;
        let height = self.pixels.len() / self.width;
        let mut encoder = png::Encoder::new(BufWriter::new(file), self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::High);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        println!("wrote {}", path.display());
        Ok(())
    }
}
