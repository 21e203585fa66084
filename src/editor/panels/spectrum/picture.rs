//! A recording's partials and noise through time, as an image.

use std::sync::{Arc, Weak};

use egui::{
    Color32, ColorImage, Context, Id, Rangef, TextureHandle, TextureId, TextureOptions, Vec2,
};

use crate::editor::panels::decibels;
use crate::editor::theme::{INSET, TEAL, TEXT};
use crate::model::{NOISE_BANDS, Recording, noise};

const RANGE_DB: f32 = 72.0;
const TOP_HERTZ: f32 = 20_000.0;
/// Beyond this many pixels the image is stretched, so that making it takes no longer than a frame.
const LARGEST: Vec2 = Vec2::new(1000.0, 520.0);

/// The frequencies at the bottom and the top, as logarithms to base 2.
/// With `shows_hum` it reaches down to 20 Hz, whatever the pitch.
pub fn octaves(recording: &Recording, shows_hum: bool) -> Rangef {
    let lowest = if shows_hum {
        20.0
    } else if recording.is_pitched {
        0.6 * recording.hertz
    } else {
        50.0
    };
    Rangef::new(lowest.clamp(20.0, 1000.0).log2(), TOP_HERTZ.log2())
}

/// The image is kept until the recording, its size or its range changes.
pub fn texture(ctx: &Context, recording: &Arc<Recording>, points: Vec2, span: Rangef) -> TextureId {
    type Kept = (Weak<Recording>, Rangef, TextureHandle);
    let pixels = (points * ctx.pixels_per_point()).clamp(Vec2::splat(2.0), LARGEST);
    let (id, size) = (
        Id::unique("recording"),
        [pixels.x as usize, pixels.y as usize],
    );
    let kept = ctx.data(|data| data.get_temp::<Kept>(id));
    if let Some((of, kept_span, texture)) = kept
        && kept_span == span
        && of.as_ptr() == Arc::as_ptr(recording)
        && texture.size() == size
    {
        return texture.id();
    }
    let texture = ctx.load_texture(
        "recording",
        image(recording, size, span),
        TextureOptions::LINEAR,
    );
    let shown = texture.id();
    ctx.data_mut(|data| data.insert_temp::<Kept>(id, (Arc::downgrade(recording), span, texture)));
    shown
}

fn image(recording: &Recording, [width, height]: [usize; 2], span: Rangef) -> ColorImage {
    let row_of = |hertz: f32| (span.max - hertz.log2()) / span.span() * height as f32;
    let band_edges: Vec<usize> = (0..=NOISE_BANDS)
        .map(|band| (row_of(noise::hertz_at(band as f32)) as usize).min(height))
        .collect();
    let frames = 0..recording.times().len();
    let loudest = frames.fold(1e-6, |loudest, frame| {
        recording.packed(frame).level.max(loudest)
    });
    let strength = |level: f32| (1.0 + decibels(level / loudest) / RANGE_DB).max(0.0);

    let mut image = ColorImage::filled([width, height], INSET);
    let mut column = vec![0.0f32; height];
    for x in 0..width {
        let place =
            recording.place(f64::from(recording.seconds()) * (x as f64 + 0.5) / width as f64);
        let [from, to] = [0, 1].map(|next| recording.frame(place.frame + next));
        let between =
            |from: &[f32], to: &[f32], at: usize| from[at] + place.fraction * (to[at] - from[at]);
        column.fill(0.0);
        for (band, edges) in band_edges.windows(2).enumerate() {
            column[edges[1]..edges[0]].fill(0.6 * strength(between(&from.noise, &to.noise, band)));
        }
        for slot in 0..recording.slots() {
            let level = between(&from.levels, &to.levels, slot);
            if level == 0.0 {
                continue;
            }
            let row = row_of(recording.hertz * between(&from.ratios, &to.ratios, slot));
            let (strength, nearest) = (strength(level), row as usize);
            // A soft line, about two pixels thick.
            let rows = column
                .iter_mut()
                .enumerate()
                .take(nearest.saturating_add(2));
            for (y, pixel) in rows.skip(nearest.saturating_sub(1)) {
                let cover = (1.4 - (y as f32 + 0.5 - row).abs()).min(1.0);
                *pixel = pixel.max(strength * cover);
            }
        }
        for (y, &strength) in column.iter().enumerate() {
            image[(x, y)] = colour(strength);
        }
    }
    image
}

fn colour(strength: f32) -> Color32 {
    const TEAL_AT: f32 = 0.8;
    if strength < TEAL_AT {
        INSET.lerp_to_gamma(TEAL, strength / TEAL_AT * (0.4 + 0.6 * strength / TEAL_AT))
    } else {
        TEAL.lerp_to_gamma(TEXT, ((strength - TEAL_AT) / (1.0 - TEAL_AT)).min(1.0))
    }
}
