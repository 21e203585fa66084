//! The map of an instrument's zones, with the keys across and the velocities upwards.

use std::sync::{Arc, Weak};

use egui::{PointerButton, Pos2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, pos2};

use super::boxes::{Ranges, ZoneBox, boxes};
use super::drag::{Grip, RangeDrag};
use super::marks::Marks;
use super::plot::Plot;
use crate::editor::panels::Selection;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, TEXT};
use crate::editor::widgets::{describe, paint, sense};
use crate::model::Instrument;
use crate::tuning::key_name;

const HELP: &str = "Keys run across and velocities upwards. Stripes are takes, the grey lane holds \
                    release samples, and amber sounds. Click again for the next one here, or right-click \
                    to hear it. Drag over several to select them, and drag a selected box or its edge \
                    to change its ranges. Shift adds to the selection.";

#[derive(Default)]
pub struct ZoneMap {
    pub marks: Marks,
    /// The instrument that `boxes` were made for.
    instrument: Weak<Instrument>,
    boxes: Vec<ZoneBox>,
    /// With where it began.
    drag: Option<(Pos2, Drag)>,
}

enum Drag {
    Ranges(RangeDrag),
    /// With the marks that it adds to.
    Selecting(Vec<usize>),
}

impl ZoneMap {
    pub fn show_empty(ui: &Ui, rect: Rect) {
        Plot::new(&paint::inset(ui, rect), rect, false);
    }

    /// `sounding` is sorted.
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        session: &mut Session,
        selection: &mut Selection,
        instrument: &Arc<Instrument>,
        sounding: &[usize],
    ) {
        if self.instrument.as_ptr() != Arc::as_ptr(instrument) {
            (self.instrument, self.boxes) = (Arc::downgrade(instrument), boxes(instrument));
            self.marks.keep_for(selection.side, instrument);
        }
        let painter = paint::inset(ui, rect);
        let plot = Plot::new(
            &painter,
            rect,
            self.boxes.iter().any(|it| it.ranges.is_release),
        );
        let map = sense(
            ui,
            plot.area,
            Role::Canvas,
            "Key map",
            Sense::CLICK | Sense::DRAG,
        );
        describe(&map, &format!("{} boxes", self.boxes.len()));
        let band = self.drag(&map, &plot, session, selection, instrument);
        if let Some(at) = map.hover_pos().filter(|_| self.drag.is_none()) {
            let here = plot.zones_at(at, instrument);
            self.click(&map, &here, session, selection, instrument);
            if let Some((grip, _)) = self.grip(at, &plot, selection.zone) {
                ui.ctx().set_cursor_icon(grip.cursor());
            }
            let (key, count) = (key_name(plot.key_at(at).into()), here.len());
            let plural = if count == 1 { "" } else { "s" };
            map.on_hover_text(format!("{key}: {count} recording{plural} here.\n{HELP}"));
        }

        let is_selected = |index| self.marks.contains(index, selection.zone);
        plot.paint(&painter, &self.boxes, is_selected, sounding);
        let zone = &instrument.zones()[selection.zone];
        let place = plot.place(Ranges::of(zone));
        for outline in band.into_iter().chain([place]) {
            painter.rect_stroke(outline, 1, Stroke::new(1.0, TEXT), StrokeKind::Middle);
        }
        painter.circle_filled(pos2(plot.x(zone.root + 0.5), place.center().y), 2.2, AMBER);
    }

    fn click(
        &mut self,
        map: &Response,
        here: &[usize],
        session: &mut Session,
        selection: &mut Selection,
        instrument: &Instrument,
    ) {
        let shown = here.iter().position(|&it| it == selection.zone);
        if map.clicked() && session.fine {
            self.marks.toggle(here, selection.zone);
            selection.zone = self.marks.shown(selection.zone);
        } else if map.clicked() {
            self.marks.zones.clear();
            let next = shown.and_then(|it| here.get(it + 1)).or(here.first());
            selection.zone = next.copied().unwrap_or(selection.zone);
        } else if map.secondary_clicked()
            && let Some(&index) = here.get(shown.unwrap_or(0))
        {
            selection.zone = index;
            session.hear(selection.side, index, &instrument.zones()[index]);
        } else {
            return;
        }
        map.ctx.request_repaint();
    }

    /// How a drag from `at` would hold a selected box. The pointer's own box outranks a neighbour's edge.
    fn grip(&self, at: Pos2, plot: &Plot, shown: usize) -> Option<(Grip, &ZoneBox)> {
        let is_selected = |it: &&ZoneBox| it.zones.iter().any(|&it| self.marks.contains(it, shown));
        (self.boxes.iter().filter(is_selected))
            .filter_map(|it| {
                Some((
                    Grip::at(at, plot.place(it.ranges), it.ranges.is_release)?,
                    it,
                ))
            })
            .max_by_key(|(_, it)| plot.place(it.ranges).contains(at))
    }

    /// Returns the rectangle that is being drawn to select.
    fn drag(
        &mut self,
        map: &Response,
        plot: &Plot,
        session: &mut Session,
        selection: &mut Selection,
        instrument: &Arc<Instrument>,
    ) -> Option<Rect> {
        if map.drag_started_by(PointerButton::Primary) {
            let (from, shown) = (
                map.ctx.input(|it| it.pointer.press_origin())?,
                selection.zone,
            );
            let drag = match self.grip(from, plot, shown) {
                _ if session.fine => Drag::Selecting(self.marks.zones.iter().copied().collect()),
                None => Drag::Selecting(Vec::new()),
                // The takes of one box stay together.
                Some((grip, held)) if self.marks.zones.is_empty() => {
                    Drag::Ranges(RangeDrag::new(grip, instrument, held.zones.clone()))
                }
                Some((grip, _)) => {
                    Drag::Ranges(RangeDrag::new(grip, instrument, self.marks.selected(shown)))
                }
            };
            self.drag = Some((from, drag));
        }
        self.drag.take_if(|_| !map.dragged());
        let ((from, drag), at) = (self.drag.as_mut()?, map.interact_pointer_pos()?);
        match drag {
            Drag::Ranges(drag) => {
                session.hold_gesture(map.id, 0.0);
                drag.move_by(plot.steps(at - *from), session, selection);
                None
            }
            Drag::Selecting(kept) => {
                let band = Rect::from_two_pos(*from, at);
                let touched = self
                    .boxes
                    .iter()
                    .filter(|it| plot.place(it.ranges).intersects(band));
                self.marks.zones = touched
                    .flat_map(|it| &it.zones)
                    .chain(&*kept)
                    .copied()
                    .collect();
                selection.zone = self.marks.shown(selection.zone);
                Some(band)
            }
        }
    }
}
