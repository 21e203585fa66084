//! The tuning of one port's sixteen channels, as set by the MIDI Tuning Standard's messages.
//!
//! The standard stores tunings as programs, which RPN 3 chooses. Most senders never choose one, so
//! a channel that has not chosen applies the messages for every program.

use arrayvec::ArrayVec;

use super::retuning::{Program, Retuning, Target};
use super::{ShortName, equal_tempered_octaves};

const CHANNELS: usize = 16;

/// Past this many, the program that was stored first is forgotten.
const MOST_PROGRAMS: usize = 16;

/// Semitones above equal temperament, for the keys that have been retuned.
#[derive(Clone, Copy)]
struct Offsets([Option<f32>; 128]);

impl Offsets {
    const NONE: Self = Self([None; 128]);

    fn apply(&mut self, retuning: &Retuning) {
        retuning.for_each_key(|key, semitones| self.0[usize::from(key)] = Some(semitones));
    }
}

#[derive(Default)]
pub struct SysExTuning {
    channels: [Option<Offsets>; CHANNELS],
    chosen: [Option<Program>; CHANNELS],
    programs: ArrayVec<(Program, Offsets), MOST_PROGRAMS>,
    name: ShortName,
}

impl SysExTuning {
    /// Applies a message, and returns the channels that it retuned, one bit each.
    pub fn receive(&mut self, retuning: &Retuning) -> u16 {
        let reached = match retuning.target {
            Target::Channels(bits) => bits,
            Target::Program(program) => {
                self.store(program, retuning);
                (0..CHANNELS)
                    .filter(|&channel| self.chosen[channel].is_none_or(|chosen| chosen == program))
                    .fold(0, |bits, channel| bits | 1 << channel)
            }
        };
        for channel in (0..CHANNELS).filter(|channel| reached >> channel & 1 == 1) {
            (self.channels[channel].get_or_insert(Offsets::NONE)).apply(retuning);
            self.name = retuning.name();
        }
        reached
    }

    /// Gives a channel a tuning program. One in which nothing is stored retunes no key.
    pub fn select(&mut self, channel: u8, program: Program) {
        let stored = self.programs.iter().find(|it| it.0 == program);
        self.channels[usize::from(channel)] = stored.map(|it| it.1);
        self.chosen[usize::from(channel)] = Some(program);
        self.name.clear();
    }

    /// Returns every key to the scale. Stored programs stay, as they do in an instrument's memory.
    pub fn reset(&mut self) {
        self.channels.fill(None);
        self.chosen.fill(None);
    }

    pub fn clear(&mut self) {
        self.reset();
        self.programs.clear();
    }

    /// `None` for a key that has not been retuned.
    pub fn key_octaves(&self, channel: u8, key: u8) -> Option<f64> {
        let Offsets(offsets) = self.channels[usize::from(channel)].as_ref()?;
        let semitones = (*offsets.get(usize::from(key))?)?;
        Some(equal_tempered_octaves(key.into()) + f64::from(semitones) / 12.0)
    }

    pub fn retunes(&self, channel: u8) -> bool {
        self.channels[usize::from(channel)].is_some()
    }

    pub fn is_in_force(&self) -> bool {
        self.channels.iter().any(Option::is_some)
    }

    /// The name in the last message, if that was a dump.
    pub fn name(&self) -> ShortName {
        self.name
    }

    fn store(&mut self, program: Program, retuning: &Retuning) {
        let known = self.programs.iter().position(|it| it.0 == program);
        let index = known.unwrap_or_else(|| {
            if self.programs.is_full() {
                self.programs.remove(0);
            }
            self.programs.push((program, Offsets::NONE));
            self.programs.len() - 1
        });
        self.programs[index].1.apply(retuning);
    }
}
