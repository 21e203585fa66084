use png::ColorType::{self, *};
use testkit::{assert_near, db};

use super::{assert_refused, frozen_at, harmonic_db, import_as, preset_of};
use crate::import::ReadAs;
use crate::patch::Param;
use crate::preset::Preset;

/// Written by Pillow: progressive, and lying on its side with an Exif orientation of 6.
const JPEG: &[u8] = include_bytes!("../../../tests/fixtures/turned.jpg");

/// What that shows, from 0 to 255: the top left quarter is grey, and the bottom right is white.
fn quarters(left: bool, top: bool) -> u8 {
    match (left, top) {
        (true, true) => 128,
        (false, false) => 255,
        _ => 0,
    }
}

fn png(
    [width, height]: [u32; 2],
    colour: ColorType,
    pixel: impl Fn(u32, u32) -> Vec<u8>,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(colour);
    let pixels = Vec::from_iter((0..width * height).flat_map(|at| pixel(at % width, at / width)));
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&pixels)
        .unwrap();
    bytes
}

#[track_caller]
fn assert_plays_quarters(preset: &Preset, rows: usize, case: &str) {
    let [early, late] = [0.2, 0.8].map(|position| frozen_at(preset, position));
    let (unit_db, grey) = (harmonic_db(&late, 1), (128.0_f64 / 255.0).powi(2));
    let [low, high] = [rows / 2, rows / 2 + 1];
    assert_near(
        harmonic_db(&late, low) - unit_db,
        -db(low as f64),
        1.0,
        case,
    );
    assert_near(
        harmonic_db(&early, high) - unit_db,
        db(grey / high as f64),
        1.0,
        case,
    );
    assert!(
        harmonic_db(&early, low).max(harmonic_db(&late, high)) < unit_db - 90.0,
        "{case}"
    );
}

#[test]
fn rows_are_harmonics_and_columns_are_time_in_every_kind_of_picture() {
    let value = |x, y| quarters(x < 16, y < 8);
    for (name, bytes) in [
        (
            "grey.png",
            png([32, 16], Grayscale, |x, y| vec![value(x, y)]),
        ),
        (
            "colour.PNG",
            png([32, 16], Rgb, |x, y| vec![value(x, y); 3]),
        ),
        (
            "clear.png",
            png([32, 16], Rgba, |x, y| vec![255, 255, 255, value(x, y)]),
        ),
        (
            "ink.png",
            png([32, 16], GrayscaleAlpha, |x, y| vec![0, value(x, y)]),
        ),
        ("turned.jpg", JPEG.to_vec()),
        ("misnamed.png", JPEG.to_vec()),
    ] {
        let preset = preset_of(name, &bytes);
        assert_eq!(preset.patch.value(Param::Speed), 1.0);
        assert_plays_quarters(&preset, 16, name);
    }
}

#[test]
fn a_large_picture_is_averaged_down_and_a_drawing_on_white_plays_its_lines() {
    let large = png([700, 768], Grayscale, |x, y| {
        vec![quarters(x < 350, y < 384)]
    });
    assert_plays_quarters(&preset_of("large.png", &large), 256, "large");
    let paper = png([1, 8], Grayscale, |_, y| vec![if y == 5 { 0 } else { 255 }]);
    let tone = frozen_at(&preset_of("paper.png", &paper), 0.5);
    assert!(harmonic_db(&tone, 3) > harmonic_db(&tone, 1).max(harmonic_db(&tone, 2)) + 90.0);
}

#[test]
fn a_jpeg_with_stray_bytes_plays_with_a_warning() {
    let tables = JPEG.windows(2).position(|it| it == [0xff, 0xdb]).unwrap();
    let padded = [&JPEG[..tables], &[0; 5], &JPEG[tables..]].concat();
    let imported = import_as("padded.jpg", &padded, ReadAs::Found).unwrap();
    assert!(imported.warnings[0].contains("damaged"));
    assert_plays_quarters(&preset_of("padded.jpg", &padded), 16, "padded");
}

#[test]
fn bad_pictures_are_refused_with_the_cause() {
    let (black, mut huge) = (png([32, 16], Grayscale, |_, _| vec![0]), Vec::new());
    drop(png::Encoder::new(&mut huge, 60_000, 60_000).write_header());
    assert_refused("huge.png", &huge, "million pixels");
    assert_refused("black.png", &black, "silent");
    assert_refused("cut.png", &black[..45], "damaged");
    assert_refused("cut.jpg", &JPEG[..200], "damaged");
    assert_refused("text.jpg", b"text", "no PNG or JPEG");
}
