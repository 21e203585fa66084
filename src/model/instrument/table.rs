//! Zones and origins as bytes. The order of the fields and variants below is the stored format.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Origin;
use crate::file::Fault;
use crate::model::bytes::{Reader, Writer, damaged};
use crate::model::{
    Articulation, Choke, Crossfade, LevelEnvelope, LoopMode, LowPass, MAX_RECORDINGS, Recording,
    RoundRobin, StageTime, Trigger, Zone,
};

pub trait Field: Sized {
    fn write(&self, bytes: &mut Writer);
    fn read(bytes: &mut Reader) -> Result<Self, Fault>;
}

/// Stores a struct as its fields. It does not compile while one is left out.
macro_rules! fields {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Field for $type {
            fn write(&self, bytes: &mut Writer) {
                $(self.$field.write(bytes);)*
            }

            fn read(bytes: &mut Reader) -> Result<Self, Fault> {
                Ok(Self { $($field: Field::read(bytes)?),* })
            }
        }
    )*};
}

/// Stores an enum as a byte and the variant's fields.
macro_rules! variants {
    ($($type:ident { $($tag:literal => $variant:ident $({ $($field:ident),* })?),* })*) => {$(
        impl Field for $type {
            fn write(&self, bytes: &mut Writer) {
                match self {$(
                    Self::$variant $({ $($field),* })? => {
                        bytes.0.push($tag);
                        $($($field.write(bytes);)*)?
                    }
                )*}
            }

            fn read(bytes: &mut Reader) -> Result<Self, Fault> {
                match bytes.byte()? {
                    $($tag => Ok(Self::$variant $({ $($field: Field::read(bytes)?),* })?),)*
                    _ => Err(damaged("a choice is unknown")),
                }
            }
        }
    )*};
}

fields! {
    Origin { name, paths, program, roots, is_mono }
    Articulation {
        trigger, round_robin, random, choke, key_fade, velocity_fade, velocity_gains, key_tracking,
        tune_semitones, pan, span_seconds, loop_mode, envelope, low_pass
    }
    RoundRobin { position, length }
    Choke { group, stopped_by, seconds }
    Crossfade { rise, fall, is_equal_power }
    LevelEnvelope { delay, attack, hold, decay, sustain, release }
    StageTime { seconds, velocity_seconds, doublings_per_key }
    LowPass { hertz, velocity_octaves, octaves_per_key, poles, q }
}

variants! {
    Trigger {
        0 => Attack, 1 => First, 2 => Legato, 3 => Release { decibels_per_second, waits_for_pedal }
    }
    LoopMode { 0 => Off, 1 => OneShot, 2 => Forward, 3 => BackAndForth, 4 => UntilRelease }
}

/// Defines the writing and reading of all of a zone but its recording.
macro_rules! zone_fields {
    ($($field:ident),*) => {
        pub fn zone_bytes(zone: &Zone) -> Vec<u8> {
            let mut bytes = Writer::default();
            $(zone.$field.write(&mut bytes);)*
            bytes.0
        }

        pub fn read_zone(bytes: &mut Reader, recording: Arc<Recording>) -> Result<Zone, Fault> {
            Ok(Zone { $($field: Field::read(bytes)?,)* recording })
        }
    };
}

zone_fields! {
    name, root, keys, velocities, gain, loop_seconds, sustains, loop_decibels_per_second,
    articulation
}

/// Stores each type by a method of `Writer` and one of `Reader`.
macro_rules! plain {
    ($($type:ty: |$value:ident, $bytes:ident| $write:expr, $read:expr;)*) => {$(
        impl Field for $type {
            fn write(&self, $bytes: &mut Writer) {
                let $value = self;
                $write
            }

            fn read($bytes: &mut Reader) -> Result<Self, Fault> {
                $read
            }
        }
    )*};
}

plain! {
    u8: |it, bytes| bytes.0.push(*it), bytes.byte();
    bool: |it, bytes| bytes.0.push((*it).into()), Ok(bytes.byte()? != 0);
    u32: |it, bytes| bytes.whole(*it), bytes.whole();
    f32: |it, bytes| bytes.real(*it), bytes.real();
    String: |it, bytes| bytes.block(it.as_bytes()), bytes.text();
    RangeInclusive<u8>: |it, bytes| bytes.0.extend([it.start(), it.end()]),
        Ok(bytes.byte()?..=bytes.byte()?);
}

impl<A: Field, B: Field> Field for (A, B) {
    fn write(&self, bytes: &mut Writer) {
        self.0.write(bytes);
        self.1.write(bytes);
    }

    fn read(bytes: &mut Reader) -> Result<Self, Fault> {
        Ok((A::read(bytes)?, B::read(bytes)?))
    }
}

impl<T: Field> Field for Option<T> {
    fn write(&self, bytes: &mut Writer) {
        self.is_some().write(bytes);
        self.iter().for_each(|it| it.write(bytes));
    }

    fn read(bytes: &mut Reader) -> Result<Self, Fault> {
        bool::read(bytes)?.then(|| T::read(bytes)).transpose()
    }
}

impl<T: Field + Copy + Default, const N: usize> Field for [T; N] {
    fn write(&self, bytes: &mut Writer) {
        self.iter().for_each(|it| it.write(bytes));
    }

    fn read(bytes: &mut Reader) -> Result<Self, Fault> {
        let mut items = [T::default(); N];
        for item in &mut items {
            *item = T::read(bytes)?;
        }
        Ok(items)
    }
}

/// The longest list is an origin's, with a path for each recording.
impl<T: Field> Field for Vec<T> {
    fn write(&self, bytes: &mut Writer) {
        let items = &self[..self.len().min(MAX_RECORDINGS)];
        bytes.whole(items.len() as u32);
        items.iter().for_each(|it| it.write(bytes));
    }

    fn read(bytes: &mut Reader) -> Result<Self, Fault> {
        (0..bytes.count(MAX_RECORDINGS)?)
            .map(|_| T::read(bytes))
            .collect()
    }
}
