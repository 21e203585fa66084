//! A stroke on a canvas, as one gesture.

use egui::{Event, PointerButton, Popup, Pos2, Response};

use crate::editor::session::Session;

#[derive(Default)]
pub struct Pen(Option<Pos2>);

impl Pen {
    /// Where the stroke in progress last was.
    pub fn place(&self) -> Option<Pos2> {
        self.0
    }

    /// Calls `draw` with the last place, which is `None` at the start, and the new one. It reads
    /// the events, not the pointer's last place, so a slow frame loses none of the stroke.
    pub fn follow(
        &mut self,
        response: &Response,
        session: &mut Session,
        mut draw: impl FnMut(&mut Session, Option<Pos2>, Pos2),
    ) {
        let ctx = &response.ctx;
        let (events, is_down) =
            ctx.input(|input| (input.events.clone(), input.pointer.primary_down()));
        // Hit-tests the position of the press: the pointer may have left by the end of a slow
        // frame.
        let is_ours = |pos| {
            let is_on_top = ctx
                .layer_id_at(pos)
                .is_none_or(|it| it == response.layer_id);
            let was_hit =
                response.contains_pointer() || response.dragged() || response.drag_stopped();
            let has_left = ctx
                .pointer_latest_pos()
                .is_none_or(|it| !response.rect.contains(it));
            response.rect.contains(pos) && (was_hit || has_left && is_on_top && response.enabled())
        };
        let may_start = !Popup::is_any_open(ctx);
        for event in events {
            match event {
                Event::PointerButton {
                    pos,
                    pressed,
                    button: PointerButton::Primary,
                    ..
                } => {
                    self.lift(session);
                    if pressed && may_start && is_ours(pos) {
                        session.hold_gesture(response.id, 0.0);
                        draw(session, self.0.replace(pos), pos);
                    }
                }
                Event::PointerMoved(pos) if self.0.is_some() => {
                    session.hold_gesture(response.id, 0.0);
                    draw(session, self.0.replace(pos), pos);
                }
                _ => {}
            }
        }
        if !is_down {
            self.lift(session);
        } else if self.0.is_some() {
            session.hold_gesture(response.id, 0.0);
        }
    }

    fn lift(&mut self, session: &mut Session) {
        if self.0.take().is_some() {
            session.end_gesture();
        }
    }
}
