//! The small pictures on buttons.

use std::f32::consts::PI;

use egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2, vec2};

#[derive(Clone, Copy)]
pub enum Icon {
    Left,
    Right,
    Down,
    Undo,
    Redo,
    Minus,
    Plus,
    Close,
    Enlarge,
    Shrink,
    Star,
    FullStar,
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let line = |points: &[Vec2]| {
            let points = points.iter().map(|&point| centre + point).collect();
            painter.line(points, Stroke::new(1.4, colour));
        };
        let chevron = |tip: Vec2| line(&[2.0 * tip.rot90() - tip, tip, -2.0 * tip.rot90() - tip]);
        let cross = |arm: Vec2| [arm, arm.rot90()].map(|arm| line(&[-arm, arm]));
        let hook = |side: f32| {
            let bend = (0..=8).map(|step| Vec2::angled(PI * (step as f32 / 8.0 - 0.5)));
            let mut path = vec![vec2(-5.0, -2.5)];
            path.extend(bend.map(|point| vec2(1.5, 1.25) + 3.75 * point));
            path.push(vec2(-2.0, 5.0));
            let head = vec![vec2(-2.0, -5.5), vec2(-5.0, -2.5), vec2(-2.0, 0.5)];
            for mut points in [path, head] {
                points.iter_mut().for_each(|point| point.x *= side);
                line(&points);
            }
        };
        let corners = |tip: f32, arm: f32| {
            for side in [vec2(1.0, -1.0), vec2(-1.0, 1.0)] {
                line(
                    &[vec2(tip + arm, tip), vec2(tip, tip), vec2(tip, tip + arm)]
                        .map(|it| it * side),
                );
            }
        };
        match self {
            Self::Left => chevron(vec2(-2.3, 0.0)),
            Self::Right => chevron(vec2(2.3, 0.0)),
            Self::Down => chevron(vec2(0.0, 1.5)),
            Self::Undo => hook(1.0),
            Self::Redo => hook(-1.0),
            Self::Minus => line(&[vec2(-4.0, 0.0), vec2(4.0, 0.0)]),
            Self::Plus => _ = cross(vec2(4.0, 0.0)),
            Self::Close => _ = cross(vec2(4.0, 4.0)),
            Self::Enlarge => corners(4.5, -4.0),
            Self::Shrink => corners(1.2, 4.0),
            Self::Star => star(painter, centre, colour, false),
            Self::FullStar => star(painter, centre, colour, true),
        }
    }
}

fn star(painter: &Painter, centre: Pos2, colour: Color32, is_full: bool) {
    let corner = |index: u8| {
        let radius = if index.is_multiple_of(2) { 5.8 } else { 2.7 };
        centre + radius * Vec2::angled(PI * (f32::from(index) / 5.0 - 0.5))
    };
    for tip in (0..10).step_by(2).filter(|_| is_full) {
        let ray = vec![centre, corner(tip + 9), corner(tip), corner(tip + 1)];
        painter.add(Shape::convex_polygon(ray, colour, Stroke::new(0.5, colour)));
    }
    let outline = (0..10).map(corner).collect();
    painter.add(Shape::closed_line(outline, Stroke::new(1.0, colour)));
}
