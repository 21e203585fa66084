//! Buttons and tabs.

use egui::{Align2, Color32, FontId, Rect, Role, Sense, Ui};

use super::{Icon, paint, sense};
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, BODY, CORNER, FAINT, HOVERED, LABEL, RAISED, SMALL, TEXT};

pub struct Button<'a> {
    name: &'a str,
    caption: &'a str,
    icon: Option<Icon>,
    help: &'a str,
    lit: Option<Color32>,
    enabled: bool,
    font: FontId,
    is_flat: bool,
    opens_on_hover: bool,
    /// Whether being lit means that it is on or chosen.
    is_toggle: bool,
}

impl<'a> Button<'a> {
    /// `name` is the accessible name, and the caption unless another is given.
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            caption: name,
            icon: None,
            help: "",
            lit: None,
            enabled: true,
            font: SMALL,
            is_flat: false,
            opens_on_hover: false,
            is_toggle: false,
        }
    }

    pub fn icon(name: &'a str, icon: Icon) -> Self {
        Self {
            icon: Some(icon),
            ..Self::new(name).help(name)
        }
    }

    pub fn caption(self, caption: &'a str) -> Self {
        Self { caption, ..self }
    }

    pub fn help(self, help: &'a str) -> Self {
        Self { help, ..self }
    }

    pub fn lit(self, lit: Option<Color32>) -> Self {
        Self { lit, ..self }
    }

    /// A button that is on while it is lit.
    pub fn toggle(self, lit: Option<Color32>) -> Self {
        Self {
            is_toggle: true,
            ..self.lit(lit)
        }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    pub fn large(self) -> Self {
        Self { font: BODY, ..self }
    }

    /// Without a background until it is hovered.
    pub fn flat(self) -> Self {
        Self {
            is_flat: true,
            ..self
        }
    }

    /// A tab. Dragging a source over it opens it, so that the source can reach the knobs there.
    pub fn tab(self, lit: Option<Color32>, session: &Session) -> Self {
        Self {
            opens_on_hover: session.is_dragging_source && lit.is_none(),
            ..self.toggle(lit).flat()
        }
    }

    /// The star of a favourite.
    pub fn star(name: &'a str, is_full: bool) -> Self {
        let icon = if is_full { Icon::FullStar } else { Icon::Star };
        Self::icon(name, icon).flat().help("").toggle(None)
    }

    /// Shows the button, and tells whether it was clicked.
    pub fn show(self, ui: &Ui, rect: Rect) -> bool {
        let response = sense(ui, rect, Role::Button, self.name, Sense::CLICK);
        ui.ctx().accesskit_node_builder(response.id, |node| {
            if !self.enabled {
                node.set_disabled();
            }
            if self.is_toggle {
                let is_full = matches!(self.icon, Some(Icon::FullStar));
                node.set_toggled((self.lit.is_some() || is_full).into());
            }
            if !["", self.name].contains(&self.help) {
                node.set_description(self.help);
            }
        });
        let hovered = self.enabled && response.hovered();
        let (fill, text_colour) = match self.lit {
            _ if !self.enabled => (RAISED.gamma_multiply(0.45), FAINT),
            Some(lit) => (lit.gamma_multiply(if hovered { 0.28 } else { 0.18 }), lit),
            None if self.is_flat && !hovered => (Color32::TRANSPARENT, LABEL),
            None => (if hovered { HOVERED } else { RAISED }, TEXT),
        };
        let painter = ui.painter();
        painter.rect_filled(rect, CORNER, fill);
        if let Some(icon) = self.icon {
            let text_colour = match icon {
                Icon::FullStar => AMBER,
                Icon::Star if !hovered => FAINT,
                _ => text_colour,
            };
            icon.paint(painter, rect.center(), text_colour);
        } else {
            let inside = rect.shrink(2.0);
            paint::text(
                painter,
                inside,
                Align2::CENTER_CENTER,
                self.caption,
                self.font,
                text_colour,
            );
        }
        let clicked = self.enabled && response.clicked()
            || self.opens_on_hover && response.contains_pointer();
        if clicked {
            // What has been painted so far may be out of date.
            ui.ctx().request_repaint();
        }
        if !self.help.is_empty() {
            response.on_hover_text(self.help);
        }
        clicked
    }
}
