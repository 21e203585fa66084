//! What the engine shows of itself to the editor.

use arrayvec::ArrayVec;

use super::Engine;
use super::tuner::TuningInForce;
use crate::engine::pool::MAX_VOICES;
use crate::engine::spectrum::Playhead;
use crate::engine::voice::{Hold, Role, Voice, VoiceView};
use crate::patch::{LFOS, Patch, Source};
use crate::tuning::ShortName;

/// The engine at one moment. It holds no heap memory, so the audio thread can fill it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    /// Time rendered since the last reset.
    pub seconds: f64,
    pub voices: usize,
    /// Over all voices and unison copies.
    pub partials: usize,
    /// Bit k is set while key k is down on any channel.
    pub keys_down: u128,
    /// The step of the arpeggio's pattern that is playing, from 0.
    pub arpeggio_step: Option<usize>,
    pub tuning: TuningInForce,
    /// What a master or a SysEx dump calls its tuning. It may be empty.
    pub tuning_name: ShortName,
    /// The patch with the newest voice's modulation, and that which all notes share.
    pub heard: Patch,
    /// The last values on any channel, from −1 to 1 and from 0 to 1.
    pub bend: f32,
    pub mod_wheel: f32,
    /// The cycles that each running LFO has made, and the seed of its random values.
    pub lfos: [Option<(f64, u64)>; LFOS.len()],
    pub voice: Option<VoiceView>,
    /// One for each voice and each side whose recording it plays.
    pub playheads: ArrayVec<Playhead, { 2 * MAX_VOICES }>,
}

impl Engine {
    /// How many voices are within a segment, and how many within a coarse one.
    #[cfg(test)]
    pub(in crate::engine) fn voices_in_segments(&self) -> [usize; 2] {
        let voices = &self.notes.pool.voices;
        [0, 1].map(|kind| voices.iter().filter(|it| it.is_in_segment()[kind]).count())
    }

    /// Changes no sample.
    pub fn observe(&self, snapshot: &mut Snapshot) {
        let played = || self.notes.pool.voices.iter().map(|voice| &**voice);
        let sounding = || {
            played()
                .chain([&*self.drone])
                .filter(|voice| voice.is_heard())
        };
        let down = played()
            .filter(|voice| voice.hold == Hold::Key)
            .map(|voice| &voice.played);
        snapshot.seconds = self.setup.clock.now as f64 / self.setup.sample_rate;
        (snapshot.tuning, snapshot.tuning_name) = self.tuning_in_force();
        snapshot.voices = sounding().count();
        snapshot.partials = sounding().map(Voice::sounding_partials).sum();
        snapshot.keys_down = down
            .chain(&self.notes.waiting)
            .chain(self.arpeggiator.keys.down())
            .filter(|played| !played.note.is_step())
            .fold(0, |keys, played| keys | 1 << played.note.key);
        snapshot.arpeggio_step = self.arpeggiator.step;
        let playheads = sounding().flat_map(|voice| voice.playheads(&self.setup));
        snapshot.playheads.clear();
        snapshot.playheads.extend(playheads.take(2 * MAX_VOICES));
        let setup = &self.setup;
        let newest = sounding().max_by_key(|voice| {
            (
                voice.hold >= Hold::Pedal,
                voice.played.serial,
                voice.role == Role::Main,
            )
        });
        match newest {
            Some(voice) => voice.write_to(&setup.shared, snapshot.voice.get_or_insert_default()),
            None => snapshot.voice = None,
        }
        (snapshot.heard).clone_from(
            snapshot
                .voice
                .as_ref()
                .map_or(&setup.shared, |it| &it.patch),
        );
        [snapshot.bend, snapshot.mod_wheel] = [Source::PitchBend, Source::ModWheel]
            .map(|source| self.shared.last_sent(source, &self.controllers) as f32);
        snapshot.lfos = std::array::from_fn(|index| {
            let is_running = newest.is_some() || setup.clock.lfos[index].is_shared;
            let voice = newest.unwrap_or(&self.drone);
            is_running.then(|| {
                (voice.sources()).lfo_place(index, voice.played.seed, setup, setup.clock.now)
            })
        });
    }
}
