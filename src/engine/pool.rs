//! The voices' memory and their mixing. It has no musical rules: those are in `allocation`.

use arrayvec::ArrayVec;

use super::event::Note;
use super::voice::{Context, Hold, Role, Voice};
use crate::dsp::FADE_SECONDS;

/// The highest value of `Voices`.
pub const MAX_VOICES: usize = 128;

/// Voices beyond the limit, in which stolen notes fade while their successors begin.
const SPARE_VOICES: usize = 16;

/// Earlier strikes and companions may have half of the spare voices.
pub const MOST_HELD_VOICES: usize = MAX_VOICES + SPARE_VOICES / 2;

pub const POOL_VOICES: usize = MAX_VOICES + SPARE_VOICES;

/// More notes than one event or one buffer can end.
const MOST_ENDED: usize = 1024;

pub struct Pool {
    /// Oldest first. Boxes, because a voice is large and the order changes.
    pub voices: Vec<Box<Voice>>,
    free: Vec<Box<Voice>>,
    pub ended: ArrayVec<Note, MOST_ENDED>,
    /// The remainder of the fade-outs whose voices were reused before they had finished, rendered
    /// ahead.
    spill: [Vec<f32>; 2],
    spill_len: usize,
}

impl Pool {
    /// Writes all of its memory, so that the audio thread meets no page fault.
    pub fn new(sample_rate: f64) -> Self {
        let (count, voice) = (POOL_VOICES, Box::new(Voice::new()));
        let fade_samples = (FADE_SECONDS * sample_rate) as usize + 2;
        Self {
            voices: Vec::with_capacity(count),
            free: vec![voice; count],
            ended: ArrayVec::new(),
            spill: [vec![0.0; fade_samples], vec![0.0; fade_samples]],
            spill_len: 0,
        }
    }

    /// A cleared voice, placed last. There is one as long as no more than `MOST_HELD_VOICES` are held.
    pub fn acquire(&mut self, context: &mut Context) -> Option<&mut Voice> {
        self.retire_finished();
        if self.free.is_empty() {
            let fading = self
                .voices
                .iter_mut()
                .find(|voice| voice.hold == Hold::Fading)?;
            let [left, right] = &mut self.spill;
            fading.add_to(left, right, context);
            fading.clear();
            self.spill_len = left.len();
            self.retire_finished();
        }
        self.voices.push(self.free.pop()?);
        self.voices.last_mut().map(|voice| &mut **voice)
    }

    pub fn report_ended(&mut self, note: Note) {
        if note.is_step() {
            return;
        }
        // Full only if the caller never asks which notes ended.
        let _ = self.ended.try_push(note);
    }

    /// A note ends with the last of its voices: a main voice passes its role to a companion.
    pub fn retire_finished(&mut self) {
        let is_done = |voice: &Voice| voice.is_finished() && !voice.pending_release.is_due();
        let mut from = 0;
        while let Some(offset) = self.voices[from..].iter().position(|it| is_done(it)) {
            from += offset;
            let mut voice = self.voices.remove(from);
            if voice.role == Role::Main {
                let serial = voice.played.serial;
                let heir = (self.voices.iter_mut()).find(|it| {
                    it.role == Role::Companion && it.played.serial == serial && !it.is_finished()
                });
                match heir {
                    Some(companion) => companion.role = Role::Main,
                    None => self.report_ended(voice.played.note),
                }
            }
            voice.clear();
            self.free.push(voice);
        }
    }

    pub fn clear(&mut self) {
        self.voices.iter_mut().for_each(|voice| voice.clear());
        self.retire_finished();
        self.spill.iter_mut().for_each(|spill| spill.fill(0.0));
        self.spill_len = 0;
    }

    pub fn is_silent(&self) -> bool {
        self.voices.is_empty() && self.spill_len == 0
    }

    /// Overwrites two slices of one length. Each voice renders all of them in one go, so that its
    /// partials stay in the fastest cache.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32], context: &mut Context) {
        self.take_spill(left, right);
        for voice in &mut self.voices {
            voice.add_to(left, right, context);
        }
        self.retire_finished();
    }

    /// The same for up to `N` samples. `listen` also gets each voice's key and its own samples.
    pub fn render_each<const N: usize>(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        context: &mut Context,
        mut listen: impl FnMut(u8, [&[f32; N]; 2]),
    ) {
        self.take_spill(left, right);
        for voice in &mut self.voices {
            let ([mut own_left, mut own_right], count) = ([[0.0; N]; 2], left.len());
            voice.add_to(&mut own_left[..count], &mut own_right[..count], context);
            for (out, own) in [(&mut *left, &own_left), (&mut *right, &own_right)] {
                out.iter_mut().zip(own).for_each(|(out, own)| *out += own);
            }
            listen(voice.played.note.key, [&own_left, &own_right]);
        }
        self.retire_finished();
    }

    fn take_spill(&mut self, left: &mut [f32], right: &mut [f32]) {
        let spilled = self.spill_len.min(left.len());
        for (out, spill) in [&mut *left, &mut *right].into_iter().zip(&mut self.spill) {
            out.fill(0.0);
            if spilled > 0 {
                out[..spilled].copy_from_slice(&spill[..spilled]);
                spill.copy_within(spilled..self.spill_len, 0);
                spill[self.spill_len - spilled..self.spill_len].fill(0.0);
            }
        }
        self.spill_len -= spilled;
    }
}
