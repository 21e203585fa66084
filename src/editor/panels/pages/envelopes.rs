//! The three envelopes. Their curves come from the code that the voices run.

use egui::{Color32, CursorIcon, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, lerp, vec2};

use crate::dsp::{Envelope, EnvelopeShape};
use crate::editor::layout::Cut;
use crate::editor::panels::panel_with_controls;
use crate::editor::places;
use crate::editor::session::Session;
use crate::editor::theme::{GRID, INSET, TEAL, TEXT, VIOLET};
use crate::editor::widgets::{Button, KNOB_HEIGHT, drag, knobs, paint, readout, sense};
use crate::engine::Snapshot;
use crate::patch::{ENVELOPE, ENVELOPE_3, EnvelopeParams, MOD_ENVELOPE, Source};

/// The share of the plot that a stage takes at its longest. The held key takes the rest.
const STAGE_SHARE: f32 = 0.33;

fn place_of(snapshot: &Snapshot, envelope: usize) -> Option<f32> {
    snapshot.voice.as_ref()?.envelopes[envelope]
}

pub fn amplitude(ui: &mut Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
    let (_, body) = panel_with_controls(ui, rect, session, &places::AMPLITUDE);
    plot(ui, body, session, &ENVELOPE, place_of(snapshot, 0), TEAL);
}

/// One of the two modulation envelopes.
pub fn modulating(
    ui: &mut Ui,
    rect: Rect,
    session: &mut Session,
    snapshot: &Snapshot,
    shown: &mut usize,
) {
    let (mut strip, mut body) = paint::panel(ui, rect, "Envelope");
    let params = [&MOD_ENVELOPE, &ENVELOPE_3][*shown];
    let row = params.all();
    knobs(ui, body.cut_bottom(KNOB_HEIGHT, 4.0), session, &row);
    plot(
        ui,
        body,
        session,
        params,
        place_of(snapshot, 1 + *shown),
        VIOLET,
    );
    for (index, (caption, width)) in [("Mod", 44.0), ("3", 28.0)].into_iter().enumerate() {
        let name = format!("Show {}", Source::ENVELOPES[index]);
        let tab = Button::new(&name)
            .caption(caption)
            .tab((index == *shown).then_some(VIOLET), session);
        if tab.show(ui, strip.cut_left(width, 3.0)) {
            *shown = index;
        }
    }
}

/// `place` runs from 0 to 1 in the attack, to 2 in the decay, and from 3 to 4 in the release.
fn step_at(place: f32, [peak, settled, lifted]: [usize; 3], last: usize) -> usize {
    let ends = [0, peak, settled, lifted, last].map(|step| step as f32);
    let stage = (place as usize).min(3);
    let fraction = if stage == 2 {
        0.5
    } else {
        (place - stage as f32).clamp(0.0, 1.0)
    };
    lerp(ends[stage]..=ends[stage + 1], fraction).round() as usize
}

/// A stage's width follows its knob's position, not its time, so that 5 ms is visible beside 20 s.
fn plot(
    ui: &Ui,
    rect: Rect,
    session: &mut Session,
    params: &EnvelopeParams,
    place: Option<f32>,
    colour: Color32,
) {
    let [attack, decay, sustain, release] = params.all();
    let painter = paint::inset(ui, rect);
    let plot = rect.shrink2(vec2(10.0, 10.0));
    let longest = STAGE_SHARE * plot.width();
    let patch = &session.patch;
    let widths =
        [attack, decay, release].map(|stage| (patch.position(stage) * longest) as usize + 1);
    let (points, steps) = outline(plot, widths, patch.value(sustain));
    let corners = steps.map(|step| points[step]);
    let playhead = place.map(|place| points[step_at(place, steps, points.len() - 1)]);
    for corner in corners {
        painter.vline(corner.x, rect.y_range(), Stroke::new(1.0, GRID));
    }
    paint::curve(&painter, points, plot.max.y, colour);
    if let Some(at) = playhead {
        paint::playhead(&painter, rect, at);
        readout(
            ui,
            Rect::from_pos(at),
            &format!("{} playhead", attack.name()),
            "",
        );
    }

    for (corner, stage) in corners.into_iter().zip([attack, decay, release]) {
        let (area, name) = (
            Rect::from_center_size(corner, Vec2::splat(13.0)),
            format!("{} handle", stage.name()),
        );
        let handle =
            sense(ui, area, Role::Splitter, &name, Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
        let lengthwise = if stage == release { -longest } else { longest };
        drag(&handle, session, stage, |by| by.x / lengthwise);
        if stage != attack {
            drag(&handle, session, sustain, |by| -by.y / plot.height());
        }
        let fill = if handle.hovered() || handle.dragged() {
            TEXT
        } else {
            INSET
        };
        painter.circle(corner, 2.8, fill, Stroke::new(1.3, colour));
    }
}

/// Runs an envelope at one step for each point of width. Returns its curve, and the steps at which
/// the attack ends, the decay ends and the key is lifted.
fn outline(
    plot: Rect,
    [attack, decay, release]: [usize; 3],
    sustain: f64,
) -> (Vec<Pos2>, [usize; 3]) {
    let steps = (plot.width() as usize).max(attack + decay + release);
    let shape = EnvelopeShape::new(attack as f64, decay as f64, sustain, release as f64, 1.0);
    let mut envelope = Envelope::default();
    envelope.strike(1.0);
    let mut points = vec![plot.left_bottom()];
    for step in 0..steps {
        if step == steps - release {
            envelope.release();
        }
        let level = envelope.step(&shape) as f32;
        points.push(plot.lerp_inside(vec2((step + 1) as f32 / steps as f32, 1.0 - level)));
    }
    (points, [attack, attack + decay, steps - release])
}
