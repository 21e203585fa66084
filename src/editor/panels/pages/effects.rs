//! Drive, chorus, delay and reverb, each with a diagram of its settings.

use std::f32::consts::TAU;

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Ui, lerp, pos2, vec2};

use crate::dsp::{BLOCK, effects};
use crate::editor::layout::{Cut, GAP};
use crate::editor::panels::panel_with_controls;
use crate::editor::places::{CHORUS, DELAY, DRIVE, REVERB};
use crate::editor::relevance::has_effect;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, GRID, TEAL};
use crate::editor::widgets::paint;
use crate::patch::Param::*;
use crate::patch::Patch;

type Diagram = fn(&Painter, Rect, &Patch, Color32);

pub fn effects(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let effects: [(_, _, Diagram); 4] = [
        (&DRIVE, DriveCharacter, drive),
        (&CHORUS, ChorusDepth, chorus),
        (&DELAY, DelayFeedback, delay),
        (&REVERB, ReverbTime, reverb),
    ];
    for (rect, (group, setting, diagram)) in rect
        .columns([200.0, 264.0, 384.0, 384.0], GAP)
        .into_iter()
        .zip(effects)
    {
        let (_, body) = panel_with_controls(ui, rect, session, group);
        let colour = if has_effect(session, setting) {
            AMBER
        } else {
            FAINT
        };
        diagram(
            &paint::inset(ui, body),
            body.shrink2(vec2(10.0, 8.0)),
            &session.patch,
            colour,
        );
    }
}

/// Samples a function across `plot`. Its argument and its result run from 0 to 1.
fn graph(plot: Rect, height: impl Fn(f32) -> f32) -> Vec<Pos2> {
    let steps = plot.width() as u16;
    let across = (0..=steps).map(|step| f32::from(step) / f32::from(steps));
    across
        .map(|x| plot.lerp_inside(vec2(x, 1.0 - height(x))))
        .collect()
}

/// One cycle of a sine, and what the drive itself makes of it once its level has settled.
fn drive(painter: &Painter, plot: Rect, patch: &Patch, colour: Color32) {
    const PERIOD: usize = 4 * BLOCK;
    const CYCLES: usize = 6;
    const HERTZ: f64 = 60.0;
    let sine: [f32; PERIOD] = std::array::from_fn(|n| (TAU * n as f32 / PERIOD as f32).sin());
    let (mut effect, mut driven) = (effects::Drive::new(HERTZ * PERIOD as f64), sine);
    for _ in 0..CYCLES {
        driven = sine;
        for block in driven.chunks_mut(BLOCK) {
            effect.begin_block(patch.value(Drive), patch.choice(DriveCharacter));
            effect.process(block, &mut [0.0; BLOCK], 0);
        }
    }
    let peak = driven.iter().fold(1.0, |peak, it| it.abs().max(peak));
    let strokes = [
        Stroke::new(1.0, TEAL.gamma_multiply(0.6)),
        Stroke::new(1.5, colour),
    ];
    for (wave, stroke) in [sine, driven].into_iter().zip(strokes) {
        let place = |n: usize| {
            vec2(
                n as f32 / PERIOD as f32,
                0.5 - 0.5 * wave[n % PERIOD] / peak,
            )
        };
        let points = (0..=PERIOD).map(|n| plot.lerp_inside(place(n)));
        painter.line(points.collect(), stroke);
    }
}

/// The chorus voices' pitch deviation over three seconds.
fn chorus(painter: &Painter, plot: Rect, patch: &Patch, colour: Color32) {
    let (cycles, depth) = (
        3.0 * patch.value(ChorusRate) as f32,
        patch.position(ChorusDepth),
    );
    painter.hline(
        plot.x_range(),
        plot.center().y,
        Stroke::new(1.0, TEAL.gamma_multiply(0.6)),
    );
    for (offset, strength) in [(0.5, 0.5), (0.0, 1.0)] {
        let deviation = graph(plot, |x| {
            0.5 + 0.5 * depth * (TAU * (cycles * x + offset)).sin()
        });
        painter.line(deviation, Stroke::new(1.5, colour.gamma_multiply(strength)));
    }
}

/// The echoes, left above and right below, as far apart as the time's control is turned.
fn delay(painter: &Painter, plot: Rect, patch: &Patch, colour: Color32) {
    let sync = patch.position(DelaySync);
    let length = if sync > 0.0 {
        1.0 - 0.6 * sync
    } else {
        patch.position(DelayTime)
    };
    let (gap, middle) = (0.012 + 0.25 * length.powi(3), plot.center().y);
    painter.hline(plot.x_range(), middle, Stroke::new(1.0, GRID));
    painter.vline(
        plot.min.x,
        plot.y_range(),
        Stroke::new(2.5, TEAL.gamma_multiply(0.6)),
    );
    let bounces = patch.position(DelayPingPong) > 0.0;
    for echo in 1..=(1.0 / gap) as i32 {
        let reach = 0.45 * plot.height() * (patch.value(DelayFeedback) as f32).powi(echo - 1);
        let [up, down] = [1, 0].map(|side| {
            if bounces && echo % 2 != side {
                0.0
            } else {
                reach
            }
        });
        let x = lerp(plot.x_range(), gap * echo as f32);
        painter.vline(x, middle - up..=middle + down, Stroke::new(2.5, colour));
    }
}

/// The tail in dB, and under it the tail of the high frequencies. The x axis is the square root of
/// time.
fn reverb(painter: &Painter, plot: Rect, patch: &Patch, colour: Color32) {
    let longest = ReverbTime.value_at(1.0) as f32;
    let (gap, time) = (
        patch.value(ReverbPreDelay) as f32,
        patch.value(ReverbTime) as f32,
    );
    let swell = 0.01 + 0.08 * patch.position(ReverbSize);
    for seconds in [1u8, 5, 10, 20] {
        let x = lerp(plot.x_range(), (f32::from(seconds) / longest).sqrt());
        painter.vline(x, plot.y_range(), Stroke::new(1.0, GRID));
        paint::axis_label(
            painter,
            pos2(x + 4.0, plot.min.y - 2.0),
            Align2::LEFT_TOP,
            &format!("{seconds} s"),
        );
    }
    painter.vline(
        plot.min.x,
        plot.y_range(),
        Stroke::new(2.5, TEAL.gamma_multiply(0.6)),
    );
    for (time, strength) in [
        (time * (1.0 - 0.8 * patch.position(ReverbDamping)), 0.45),
        (time, 1.0),
    ] {
        let tail = graph(plot, |x| {
            let age = x * x * longest - gap;
            0.85 * (age / swell).min(1.0 - age / time).max(0.0)
        });
        paint::curve(painter, tail, plot.max.y, colour.gamma_multiply(strength));
    }
}
