//! The controllers at a file's defaults, its curves, and the values that depend on them.

use std::collections::{BTreeMap, HashMap};

use super::opcodes::{Opcodes, Part};
use super::text::Section;
use crate::library::fit::Note;
use crate::library::number::{self, interpolate};

pub const SUSTAIN_PEDAL: u16 = 64;
/// SFZ numbers other sources as controllers above 127.
pub const VELOCITY: u16 = 131;
pub const KEY: u16 = 133;
pub const RANDOM: u16 = 135;
pub const KEY_INTERVALS: [u16; 2] = [140, 141];

/// The curves below this index are predefined.
const FIRST_CUSTOM_CURVE: u16 = 7;

pub struct Controllers {
    /// From 0 to 1. Those that are absent are at 0.
    defaults: HashMap<u16, f32>,
    curves: HashMap<u16, Vec<(f32, f32)>>,
}

impl Controllers {
    pub fn new(sections: &[Section]) -> Self {
        let mut defaults = HashMap::from([(7, 100.0 / 127.0), (10, 0.5), (11, 1.0), (RANDOM, 0.5)]);
        let mut curves = HashMap::new();
        for section in sections {
            if section.header == "curve" {
                let opcodes = Opcodes::default().with(&section.opcodes);
                let next = FIRST_CUSTOM_CURVE.saturating_add(curves.len() as u16);
                let index = opcodes.number("curve_index").map_or(next, |it| it as u16);
                curves.insert(index, curve_points(opcodes.indexed("v", Part::Member)));
            } else if section.header == "control" {
                for (name, value) in &section.opcodes {
                    let (controller, full_scale) = match super::opcodes::split(name) {
                        ("set_cc", Part::Member(controller)) => (controller, 127.0),
                        ("set_hdcc", Part::Member(controller)) => (controller, 1.0),
                        _ => continue,
                    };
                    let value = number::parse(value).unwrap_or(0.0) / full_scale;
                    defaults.insert(controller, value.clamp(0.0, 1.0) as f32);
                }
            }
        }
        Self { defaults, curves }
    }

    /// Sets the modulation wheel and the breath controller to 100, unless the file sets them.
    pub fn raise_dynamics(&mut self) {
        for controller in [1, 2] {
            self.defaults.entry(controller).or_insert(100.0 / 127.0);
        }
    }

    /// From 0 to 1.
    pub fn position(&self, controller: u16, note: Note) -> f32 {
        match controller {
            VELOCITY => note.velocity / 127.0,
            KEY => note.key / 127.0,
            _ => self.defaults.get(&controller).copied().unwrap_or(0.0),
        }
    }

    fn curve(&self, index: u16, x: f32) -> f32 {
        match index {
            _ if let Some(points) = self.curves.get(&index) => {
                interpolate(points, x * 127.0).unwrap_or(x)
            }
            1 => 2.0 * x - 1.0,
            2 => 1.0 - x,
            3 => 1.0 - 2.0 * x,
            4 => x * x,
            5 => x.sqrt(),
            6 => (1.0 - x).sqrt(),
            _ => x,
        }
    }

    /// An opcode to which its controllers add.
    pub fn sum(&self, opcodes: &Opcodes, name: &str, default: f32) -> Value<'_> {
        self.value(opcodes, name, default, |value, term| value + term)
    }

    /// An opcode in percent, which its controllers scale.
    pub fn product(&self, opcodes: &Opcodes, name: &str) -> Value<'_> {
        self.value(opcodes, name, 100.0, |value, term| value * term / 100.0)
    }

    fn value(
        &self,
        opcodes: &Opcodes,
        name: &str,
        default: f32,
        join: fn(f32, f32) -> f32,
    ) -> Value<'_> {
        let mut value = Value {
            controllers: self,
            fixed: opcodes.number(name).unwrap_or(default),
            terms: Vec::new(),
            join,
        };
        for (controller, depth) in opcodes.indexed(name, Part::Depth) {
            let curve = opcodes.part(name, Part::Curve(controller));
            let curve = curve.and_then(number::parse).unwrap_or(0.0) as u16;
            if matches!(controller, VELOCITY | KEY) {
                value.terms.push((controller, curve, depth));
            } else {
                let position = self.defaults.get(&controller).copied().unwrap_or(0.0);
                value.fixed = join(value.fixed, depth * self.curve(curve, position));
            }
        }
        value
    }
}

/// An opcode's value with the controllers at their defaults. It may still follow the note.
pub struct Value<'a> {
    controllers: &'a Controllers,
    fixed: f32,
    /// (controller, curve, depth) for key and velocity.
    terms: Vec<(u16, u16, f32)>,
    join: fn(f32, f32) -> f32,
}

impl Value<'_> {
    pub fn at(&self, note: Note) -> f32 {
        (self.terms.iter()).fold(self.fixed, |value, &(controller, curve, depth)| {
            let position = self.controllers.position(controller, note);
            (self.join)(value, depth * self.controllers.curve(curve, position))
        })
    }
}

/// A curve over 0 to 127. Unless it says otherwise, it runs from 0 to 1.
pub fn curve_points(given: Vec<(u16, f32)>) -> Vec<(f32, f32)> {
    let mut points = BTreeMap::from([(0, 0.0), (127, 1.0)]);
    points.extend(given.into_iter().filter(|it| it.0 <= 127));
    points.into_iter().map(|(x, y)| (x.into(), y)).collect()
}
