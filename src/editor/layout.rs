//! The rectangle of each panel. From the top: the header, three displays (spectrum, phasors,
//! filter), one page of controls, the macros, the keyboard and the status line. An enlarged editor
//! takes the place of the displays and the page.

use egui::{Rect, Vec2, vec2};

/// The layout is drawn for this size, and zoomed to fit. Spare width or height goes to the displays.
pub const DESIGN_SIZE: Vec2 = vec2(1280.0, 780.0);
pub const GAP: f32 = 8.0;
const MARGIN: f32 = 12.0;
const TABS_WIDTH: f32 = 520.0;

/// The parts that can be opened across the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Editor {
    /// The side in view, drawn or recorded.
    Spectrum,
    Zones,
    FilterCurve,
    Lfo,
    Matrix,
    Arpeggio,
}

impl Editor {
    pub fn name(self) -> &'static str {
        match self {
            Self::Spectrum => "spectrum",
            Self::Zones => "zones",
            Self::FilterCurve => "filter curve",
            Self::Lfo => "LFO",
            Self::Matrix => "matrix",
            Self::Arpeggio => "arpeggio",
        }
    }
}

pub struct Layout {
    pub header: [Rect; 3],
    pub displays: [Rect; 3],
    /// The pages' tabs, and the sources.
    pub tabs: [Rect; 2],
    /// Or the enlarged editor.
    pub page: Rect,
    /// The displays, the tabs and the page together.
    pub middle: Rect,
    pub macros: Rect,
    pub keyboard: Rect,
    pub status: Rect,
}

/// The left, centre and right panel of a row.
pub fn thirds(row: Rect) -> [Rect; 3] {
    row.columns([448.0, 344.0, 448.0], GAP)
}

impl Layout {
    pub fn new(window: Rect, is_enlarged: bool) -> Self {
        let spare = (window.height() - DESIGN_SIZE.y).max(0.0);
        let mut rest = window.shrink(MARGIN).with_max_y(window.max.y - 3.0);
        let header = rest.cut_top(28.0, MARGIN - 2.0);
        let status = rest.cut_bottom(20.0, 3.0);
        let keyboard = rest.cut_bottom(52.0, GAP);
        let macros = rest.cut_bottom(50.0, GAP);
        let middle = rest;
        let page = match is_enlarged {
            true => rest.cut_top(rest.height() - 24.0 - GAP, GAP),
            false => rest.cut_bottom(192.0 + (0.35 * spare).round(), 6.0),
        };
        let mut sources = rest.cut_bottom(24.0, GAP);
        let tabs = sources.cut_left(TABS_WIDTH, GAP);
        Self {
            header: thirds(header),
            displays: thirds(rest),
            tabs: [tabs, sources],
            page,
            middle,
            macros,
            keyboard,
            status,
        }
    }
}

/// Divides rectangles. A cut takes a strip, and a gap after it, from one side.
pub trait Cut {
    fn cut_left(&mut self, width: f32, gap: f32) -> Rect;
    fn cut_right(&mut self, width: f32, gap: f32) -> Rect;
    fn cut_top(&mut self, height: f32, gap: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32, gap: f32) -> Rect;
    /// Columns whose widths are in the proportion of `shares`.
    fn columns<const N: usize>(self, shares: [f32; N], gap: f32) -> [Rect; N];
    /// Rows of one height.
    fn rows<const N: usize>(self, gap: f32) -> [Rect; N];
}

impl Cut for Rect {
    fn cut_left(&mut self, width: f32, gap: f32) -> Rect {
        let strip = self.with_max_x(self.min.x + width);
        self.min.x += width + gap;
        strip
    }

    fn cut_right(&mut self, width: f32, gap: f32) -> Rect {
        let strip = self.with_min_x(self.max.x - width);
        self.max.x -= width + gap;
        strip
    }

    fn cut_top(&mut self, height: f32, gap: f32) -> Rect {
        let strip = self.with_max_y(self.min.y + height);
        self.min.y += height + gap;
        strip
    }

    fn cut_bottom(&mut self, height: f32, gap: f32) -> Rect {
        let strip = self.with_min_y(self.max.y - height);
        self.max.y -= height + gap;
        strip
    }

    fn columns<const N: usize>(mut self, shares: [f32; N], gap: f32) -> [Rect; N] {
        let unit = (self.width() - gap * (N - 1) as f32) / shares.iter().sum::<f32>();
        shares.map(|share| self.cut_left(share * unit, gap))
    }

    fn rows<const N: usize>(mut self, gap: f32) -> [Rect; N] {
        let height = (self.height() - gap * (N - 1) as f32) / N as f32;
        std::array::from_fn(|_| self.cut_top(height, gap))
    }
}
