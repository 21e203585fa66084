//! A voice as the editor sees it.

use arrayvec::ArrayVec;

use super::Voice;
use crate::dsp::{MAX_PARTIALS, slot_of};
use crate::engine::setup::Setup;
use crate::engine::spectrum::{Chain, Playhead};
use crate::patch::Patch;

/// One running oscillator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartialView {
    /// 1 is the fundamental. 0 is a sideband, or a recorded partial that belongs to no series.
    pub number: u16,
    pub hertz: f32,
    /// Linear, where a lone sine has 1; before the envelope and `Gain`.
    pub level: f32,
    /// The phasor z. It turns clockwise, and the sine that is heard is −`im`.
    pub re: f32,
    pub im: f32,
}

/// The newest sounding voice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VoiceView {
    /// Changes when another note is watched.
    pub serial: u64,
    pub hertz: f32,
    /// The level of the envelope, velocity included.
    pub envelope: f32,
    /// How far each envelope has got: 0 to 1 is the attack, 1 to 2 the decay, 3 to 4 the release.
    pub envelopes: [Option<f32>; 3],
    /// The patch as this voice hears it, with modulation applied.
    pub patch: Patch,
    /// The partials of its first unison copy that sound, by number and then a recording's others.
    pub partials: ArrayVec<PartialView, MAX_PARTIALS>,
}

impl Voice {
    /// If not, its oscillators are paused and have nothing to show.
    pub fn is_heard(&self) -> bool {
        self.level() > 0.0 && !self.sound.is_muted()
    }

    #[cfg(test)]
    pub fn is_in_segment(&self) -> [bool; 2] {
        [
            self.sound.segments.is_under_way(),
            self.sound.coarse.is_under_way(),
        ]
    }

    pub fn sounding_partials(&self) -> usize {
        self.sound.sounding_partials()
    }

    pub fn playheads<'a>(&'a self, setup: &'a Setup) -> impl Iterator<Item = Playhead> {
        self.sound.chain.playback.playheads(setup)
    }

    pub fn write_to(&self, patch: &Patch, view: &mut VoiceView) {
        view.serial = self.played.serial;
        view.hertz = self.controls.placement.hertz as f32;
        view.envelope = self.level() as f32;
        let [second, third] = self.controls.sources.envelopes;
        view.envelopes = [self.envelope, second, third].map(|it| it.place());
        view.patch.clone_from(patch);
        self.controls.knobs.write_to(&mut view.patch);

        let Chain {
            buffers, playback, ..
        } = &*self.sound.chain;
        let bass = &buffers.bass.output;
        let sounds = |slot| buffers.output.sounding.contains(slot) || bass.sounding.contains(slot);
        let partial = |index: usize| {
            let slot = slot_of(index);
            let [left, right] = [0, 1].map(|channel| buffers.levels().channel(channel)[slot]);
            let (mut bank, mut level) = (
                &self.sound.banks[0],
                ((left * left + right * right) / 2.0).sqrt(),
            );
            if bass.sounding.contains(slot) {
                (bank, level) = (
                    &self.sound.bass.bank,
                    level + bass.newest().channel(0)[slot],
                );
            }
            let (re, im) = bank.phasor(slot);
            PartialView {
                number: if playback.is_numbered(slot) && !buffers.sidebands.chunks().contains(slot)
                {
                    index as u16 + 1
                } else {
                    0
                },
                hertz: view.hertz * buffers.ratios.row[slot],
                level,
                re,
                im,
            }
        };
        view.partials.clear();
        view.partials.extend(
            (0..MAX_PARTIALS)
                .filter(|&index| sounds(slot_of(index)))
                .map(partial),
        );
    }
}
