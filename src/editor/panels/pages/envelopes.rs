//! The three envelopes. Their curves come from the code that the voices run.

use egui::{Color32, CursorIcon, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, lerp, vec2};

use crate::dsp::{Envelope, EnvelopeShape};
use crate::editor::layout::Cut;
use crate::editor::numbers::Drawing;
use crate::editor::panels::editor_panel;
use crate::editor::places;
use crate::editor::session::Session;
use crate::editor::theme::{GRID, INSET, TEAL, TEXT, VIOLET};
use crate::editor::widgets::{Button, KNOB_HEIGHT, drag, knobs, paint, readout, sense};
use crate::engine::Snapshot;
use crate::patch::{ENVELOPES, EnvelopeParams, Param, Source};

/// The share of the plot that a stage takes at its longest. The held key takes the rest.
const STAGE_SHARE: f32 = 0.33;
/// A narrower or lower stage has no handle for its curve, which would cover those of its corners.
const SMALLEST_CURVED_STAGE: Vec2 = vec2(16.0, 8.0);

#[derive(Default)]
pub struct EnvelopePanels {
    /// Which of the two modulation envelopes is shown.
    pub shown: usize,
    /// Whether the knobs are those of the curves, on the Voice page and on the Modulation page.
    shows_curves: [bool; 2],
}

impl EnvelopePanels {
    pub fn amplitude(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
    ) {
        self.panel(ui, rect, session, snapshot, 0);
    }

    /// One of the two modulation envelopes.
    pub fn modulating(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
    ) {
        let mut strip = self.panel(ui, rect, session, snapshot, 1 + self.shown);
        for (index, (caption, width)) in [("Mod", 44.0), ("3", 28.0)].into_iter().enumerate() {
            let name = format!("Show {}", Source::ENVELOPES[index]);
            let lit = (index == self.shown).then_some(VIOLET);
            let tab = Button::new(&name).caption(caption).tab(lit, session);
            if tab.show(ui, strip.cut_left(width, 3.0)) {
                self.shown = index;
            }
        }
    }

    /// Returns what is left of the top strip.
    fn panel(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
        index: usize,
    ) -> Rect {
        let (params, drawing) = (&ENVELOPES[index], Some(Drawing::Envelope(index)));
        let (mut strip, mut body) = editor_panel(ui, rect, session, "Envelope", None, drawing);
        let (shows_curves, times) = (&mut self.shows_curves[index.min(1)], params.all());
        let (row, colour) = match index {
            0 => (places::AMPLITUDE.knobs, TEAL),
            _ => (&times[..], VIOLET),
        };
        let row = if *shows_curves { &params.curves } else { row };
        knobs(ui, body.cut_bottom(KNOB_HEIGHT, 4.0), session, row);
        let place = snapshot.voice.as_ref().and_then(|it| it.envelopes[index]);
        plot(ui, body, session, params, place, colour);
        let curves = Button::new("Envelope curves")
            .caption("Curves")
            .help("Shows the knobs that bend each stage. You can also drag a stage's middle.")
            .tab(shows_curves.then_some(colour), session);
        *shows_curves ^= curves.show(ui, strip.cut_right(54.0, 3.0));
        strip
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
    let curves = params.curves.map(|curve| patch.value(curve));
    let (points, steps) = outline(plot, widths, patch.value(sustain), curves);
    let stages = [
        (0, steps[0]),
        (steps[0], steps[1]),
        (steps[2], points.len() - 1),
    ];
    let middles = stages.map(|(from, to)| {
        let size = (points[to] - points[from]).abs();
        let is_large = size.x >= SMALLEST_CURVED_STAGE.x && size.y >= SMALLEST_CURVED_STAGE.y;
        is_large.then(|| points[from.midpoint(to)])
    });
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

    for (middle, curve) in middles.into_iter().zip(params.curves) {
        if let Some(middle) = middle {
            curve_handle(ui, middle, plot.height(), session, curve, colour);
        }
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

fn curve_handle(
    ui: &Ui,
    at: Pos2,
    height: f32,
    session: &mut Session,
    curve: Param,
    colour: Color32,
) {
    let area = Rect::from_center_size(at, Vec2::splat(13.0));
    let name = format!("{} handle", curve.name());
    let handle = sense(ui, area, Role::Splitter, &name, Sense::CLICK | Sense::DRAG)
        .on_hover_cursor(CursorIcon::ResizeVertical);
    drag(&handle, session, curve, |by| -0.5 * by.y / height);
    if handle.double_clicked() {
        session.set(curve, curve.default_position());
    }
    let is_active = handle.hovered() || handle.dragged();
    (ui.painter()).circle_filled(at, 2.2, if is_active { TEXT } else { colour });
}

/// Runs an envelope at one step for each point of width. Returns its curve, and the steps at which
/// the attack ends, the decay ends and the key is lifted.
fn outline(
    plot: Rect,
    [attack, decay, release]: [usize; 3],
    sustain: f64,
    curves: [f64; 3],
) -> (Vec<Pos2>, [usize; 3]) {
    let steps = (plot.width() as usize).max(attack + decay + release);
    let shape = EnvelopeShape::new(attack as f64, decay as f64, sustain, release as f64, 1.0)
        .curved(curves);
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
