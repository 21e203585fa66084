//! Decodes a PNG or a JPEG, whatever its name.

use std::io::{Cursor, Read};
use std::panic::catch_unwind;
use std::path::Path;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::orientation::Orientation;
use crate::file::{self, Fault, MEBIBYTE, check_size};

const MOST_BYTES: u64 = 64 * MEBIBYTE;
const MOST_MEGAPIXELS: usize = 50;

/// Those of ITU-R BT.601, as JPEG has them.
const LUMA_WEIGHTS: [f32; 3] = [0.299, 0.587, 0.114];

pub struct Pixels {
    /// Width and height as stored.
    size: [usize; 2],
    /// Row by row: grey or RGB, and then perhaps alpha.
    bytes: Vec<u8>,
    channels: usize,
    orientation: Orientation,
    /// What was wrong with the file but did not stop its reading.
    pub warning: Option<Fault>,
}

impl Pixels {
    fn new(size: [usize; 2], bytes: Vec<u8>, exif: Option<&[u8]>) -> Result<Self, Fault> {
        let channels = bytes.len().checked_div(size[0] * size[1]);
        Ok(Self {
            channels: (channels.filter(|it| (1..=4).contains(it)))
                .ok_or_else(|| damaged("it has no pixels"))?,
            orientation: exif.and_then(Orientation::of_exif).unwrap_or_default(),
            size,
            bytes,
            warning: None,
        })
    }

    /// Width and height as a viewer shows them.
    pub fn size(&self) -> [usize; 2] {
        self.orientation.shown_size(self.size)
    }

    /// Brightness and opacity, each from 0 to 1, counting from the top left as shown.
    pub fn at(&self, x: usize, y: usize) -> (f32, f32) {
        let [x, y] = self.orientation.stored_place([x, y], self.size);
        let pixel = &self.bytes[(y * self.size[0] + x) * self.channels..][..self.channels];
        let channel = |index: usize| f32::from(pixel[index]) / 255.0;
        let luma = || (0..3).map(|it| LUMA_WEIGHTS[it] * channel(it)).sum();
        match self.channels {
            1 => (channel(0), 1.0),
            2 => (channel(0), channel(1)),
            3 => (luma(), 1.0),
            _ => (luma(), channel(3)),
        }
    }
}

pub fn read(path: &Path) -> Result<Pixels, Fault> {
    let (file, mut bytes) = (file::open(path)?, Vec::new());
    check_size(file.metadata()?.len(), MOST_BYTES)?;
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    let decode = || match bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => read_png(&bytes),
        [0xff, 0xd8, ..] => read_jpeg(&bytes, true).or_else(|fault| {
            // Viewers show a JPEG that has stray bytes or lacks its end.
            let (pixels, warning) = (read_jpeg(&bytes, false)?, Some(fault));
            Ok(Pixels { warning, ..pixels })
        }),
        _ => Err(Fault::new("this is no PNG or JPEG picture")),
    };
    // A damaged file must not end the host, whatever a decoder makes of it.
    catch_unwind(decode).unwrap_or_else(|_| Err(damaged("the decoder failed")))
}

fn read_png(bytes: &[u8]) -> Result<Pixels, Fault> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = checked([header.width as usize, header.height as usize])?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
    reader.next_frame(&mut pixels).map_err(damaged)?;
    Pixels::new(size, pixels, reader.info().exif_metadata.as_deref())
}

fn read_jpeg(bytes: &[u8], is_strict: bool) -> Result<Pixels, Fault> {
    let options = (DecoderOptions::default().set_strict_mode(is_strict))
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into());
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let header = decoder.info().ok_or_else(|| damaged("it has no header"))?;
    let size = checked([header.width.into(), header.height.into()])?;
    let pixels = decoder.decode().map_err(damaged)?;
    Pixels::new(size, pixels, decoder.exif().map(Vec::as_slice))
}

fn checked([width, height]: [usize; 2]) -> Result<[usize; 2], Fault> {
    if width.saturating_mul(height) > MOST_MEGAPIXELS * 1_000_000 {
        return Err(Fault::new(format!(
            "a picture has up to {MOST_MEGAPIXELS} million pixels, and this is {width} × {height}"
        )));
    }
    Ok([width, height])
}

fn damaged(why: impl ToString) -> Fault {
    let why = file::one_line(&why.to_string());
    Fault::new(format!("the picture is damaged ({why})"))
}
