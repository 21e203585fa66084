//! The arpeggio's pattern: a column for each step.

use egui::{Align2, CursorIcon, Pos2, Rect, Role, Sense, Ui, vec2};

use crate::editor::edits::curves::along;
use crate::editor::layout::{Cut, Editor};
use crate::editor::numbers::Drawing;
use crate::editor::panels::editor_panel;
use crate::editor::session::Session;
use crate::editor::theme::{FAINT, GRID, LABEL, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, Number, Pen, paint, readout, sense};
use crate::patch::{Param, Step, StepKind, StepPattern};

const ROW_HEIGHT: f32 = 19.0;
const KIND_HELP: &str = "Click for the next: a note, a rest, or a tie that holds the note before.";

#[derive(Default)]
pub struct PatternPanel {
    pen: Pen,
}

/// Changes the steps within the open gesture.
fn edit_steps(session: &mut Session, edit: impl FnOnce(&mut Vec<Step>)) {
    let mut steps = session.content.pattern.steps().to_vec();
    edit(&mut steps);
    if let Some(pattern) = StepPattern::new(&steps) {
        session.edit_in_gesture(|_, document| document.content.pattern = pattern);
    }
}

fn cell(row: Rect, index: usize, count: usize) -> Rect {
    let pitch = row.width() / count as f32;
    let left = row.min.x + index as f32 * pitch;
    (row.with_min_x(left).with_max_x(left + pitch)).shrink2(vec2(1.0, 0.0))
}

impl PatternPanel {
    /// `playing` is the step that sounds.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, playing: Option<usize>) {
        let (editor, drawing) = (Some(Editor::Arpeggio), Some(Drawing::Pattern));
        let (mut strip, mut body) = editor_panel(ui, rect, session, "Pattern", editor, drawing);
        length(ui, &mut strip, session);
        let mut labels = body.cut_left(62.0, 2.0);
        let [semitones, velocities, kinds] = ["Semitones", "Velocity", "Step"].map(|label| {
            let place = labels.cut_bottom(ROW_HEIGHT, 2.0);
            paint::text(
                ui.painter(),
                place,
                Align2::LEFT_CENTER,
                label,
                SMALL,
                LABEL,
            );
            body.cut_bottom(ROW_HEIGHT, 2.0)
        });
        body.max.y -= 2.0;
        self.bars(ui, body, session, playing);
        let steps = session.content.pattern.steps().to_vec();
        for (index, step) in steps.iter().enumerate() {
            let cells = [kinds, velocities, semitones].map(|row| cell(row, index, steps.len()));
            column(ui, cells, session, index, *step);
        }
    }

    fn bars(&mut self, ui: &Ui, rect: Rect, session: &mut Session, playing: Option<usize>) {
        let (painter, plot) = (paint::inset(ui, rect), rect.shrink2(vec2(0.0, 4.0)));
        let canvas = sense(ui, rect, Role::Canvas, "Step velocities", Sense::DRAG)
            .on_hover_cursor(CursorIcon::Crosshair);
        let count = session.content.pattern.steps().len();
        let under = |at: Pos2| {
            let share = (plot.clamp(at) - plot.min) / plot.size();
            let index = ((share.x * count as f32) as usize).min(count - 1);
            (index as i32, 100.0 * (1.0 - share.y))
        };
        self.pen.follow(&canvas, session, |session, from, to| {
            edit_steps(session, |steps| {
                for (index, percent) in along(under(from.unwrap_or(to)), under(to)) {
                    steps[index as usize].velocity_percent = percent.round().max(1.0) as u8;
                }
            });
        });

        let is_on = session.patch.position(Param::Arpeggio) > 0.0;
        let mut percent = 0;
        for (index, step) in session.content.pattern.steps().iter().enumerate() {
            if index / 4 % 2 == 1 {
                let beat = cell(rect, index, count).expand2(vec2(1.0, 0.0));
                painter.rect_filled(beat, 0, GRID.gamma_multiply(0.7));
            }
            let mut bar = cell(plot, index, count).shrink2(vec2(2.0, 0.0));
            match step.kind {
                StepKind::Note => percent = step.velocity_percent,
                StepKind::Rest => percent = 0,
                StepKind::Tie => bar.min.x -= 6.0,
            }
            let colour = match is_on {
                true if playing == Some(index) => TEXT,
                true => TEAL,
                false => FAINT,
            };
            bar.min.y = bar.max.y - bar.height() * f32::from(percent) / 100.0;
            painter.rect_filled(bar, 0, colour.gamma_multiply(0.3));
            painter.rect_filled(bar.with_max_y(bar.min.y + 1.5), 0, colour);
            if playing == Some(index) {
                readout(ui, Rect::from_pos(bar.center()), "Pattern playhead", "");
            }
        }
    }
}

fn length(ui: &mut Ui, strip: &mut Rect, session: &mut Session) {
    let length = Number {
        name: "Pattern length",
        value: session.content.pattern.steps().len() as i32,
        range: 1..=StepPattern::MAX_STEPS as i32,
        is_key: false,
    };
    if let Some(count) = length.show(ui, strip.cut_right(44.0, 8.0), session) {
        edit_steps(session, |steps| steps.resize(count as usize, Step::PLAIN));
    }
    paint::text(
        ui.painter(),
        *strip,
        Align2::RIGHT_CENTER,
        "Steps",
        SMALL,
        LABEL,
    );
}

fn column(ui: &mut Ui, cells: [Rect; 3], session: &mut Session, index: usize, step: Step) {
    let name = |part: &str| format!("Step {} {part}", index + 1);
    let (word, next) = match step.kind {
        StepKind::Note => ("Note", StepKind::Rest),
        StepKind::Rest => ("Rest", StepKind::Tie),
        StepKind::Tie => ("Tie", StepKind::Note),
    };
    let caption = if cells[0].width() < 34.0 {
        &word[..1]
    } else {
        word
    };
    let lit = (step.kind != StepKind::Rest).then_some(TEAL);
    let spoken = name(word);
    let kind = Button::new(&spoken)
        .caption(caption)
        .help(KIND_HELP)
        .lit(lit);
    if kind.show(ui, cells[0]) {
        session.end_gesture();
        edit_steps(session, |steps| steps[index].kind = next);
        session.end_gesture();
    }
    if step.kind != StepKind::Note {
        return;
    }
    let mut number = |rect, part, value, range| {
        let number = Number {
            name: &name(part),
            value,
            range,
            is_key: false,
        };
        number.show(ui, rect, session)
    };
    let most = i32::from(StepPattern::MOST_SEMITONES);
    let percent = number(cells[1], "velocity", step.velocity_percent.into(), 1..=100);
    let semitones = number(cells[2], "semitones", step.semitones.into(), -most..=most);
    if let Some(percent) = percent {
        edit_steps(session, |steps| {
            steps[index].velocity_percent = percent as u8
        });
    }
    if let Some(semitones) = semitones {
        edit_steps(session, |steps| steps[index].semitones = semitones as i8);
    }
}
