//! One recorded note, made ready for the analysis.

use std::ops::Range;

use super::recipes::Ending;

/// The analysis sees this much beyond a loop, so that it measures the loop's end and not a cut.
const MARGIN_SECONDS: f32 = 0.15;

/// A dying note is faded by this much more than it falls by itself, mostly towards its end.
const FADE_DB: f32 = 40.0;

pub struct Note {
    pub samples: Vec<f32>,
    pub rate: u32,
    pub key: u8,
    pub looped: Option<Range<usize>>,
}

impl Note {
    pub fn end(&mut self, ending: Ending) {
        match ending {
            Ending::Looped => {
                let end = (self.looped.as_ref()).map_or(self.samples.len(), |it| it.end);
                self.play_for(end + self.samples_in(MARGIN_SECONDS));
            }
            Ending::Held(seconds) => {
                let end = self.samples_in(seconds);
                self.play_for(end + self.samples_in(MARGIN_SECONDS));
                self.looped = Some(end / 2..end);
            }
            Ending::Dying(seconds) => {
                let octaves_down = (60.0 - f32::from(self.key)) / 12.0;
                self.fade_out_in(self.samples_in(seconds * (octaves_down / 2.0).exp2().min(1.5)));
            }
        }
    }

    fn samples_in(&self, seconds: f32) -> usize {
        (seconds * self.rate as f32) as usize
    }

    /// Cuts the note to `length` samples, or extends it by repeating its loop.
    fn play_for(&mut self, length: usize) {
        if let Some(looped) = self.looped.clone() {
            self.samples.truncate(looped.end);
            while self.samples.len() < length {
                self.samples.extend_from_within(looped.clone());
            }
        }
        self.samples.truncate(length);
    }

    /// Brings the note to `length` samples, and fades out its end.
    fn fade_out_in(&mut self, length: usize) {
        self.play_for(length);
        let length = self.samples.len();
        let start = (self.looped.take())
            .map_or(length, |it| it.start)
            .min(2 * length / 3);
        for (n, sample) in self.samples[start..].iter_mut().enumerate() {
            let progress = n as f32 / (length - start) as f32;
            *sample *= 10f32.powf(-FADE_DB / 20.0 * progress * (0.5 + 0.5 * progress));
        }
    }

    /// A float WAV file of one or two channels, normalised to `peak`, with the first channel's root
    /// and loop in a `smpl` chunk.
    pub fn wav(channels: &[Self], peak: f32) -> Vec<u8> {
        const FLOAT: u32 = 3;
        let (note, count) = (&channels[0], channels.len() as u32);
        let chunk =
            |id: &[u8], data: &[u8]| [id, &(data.len() as u32).to_le_bytes(), data].concat();
        let bytes = |words: &[u32]| Vec::from_iter(words.iter().flat_map(|it| it.to_le_bytes()));
        let format = [
            FLOAT | count << 16,
            note.rate,
            4 * count * note.rate,
            (4 * count) | 32 << 16,
        ];
        let (period_ns, loops) = (1_000_000_000 / note.rate, note.looped.is_some().into());
        let mut sampler = vec![0, 0, period_ns, note.key.into(), 0, 0, 0, loops, 0];
        if let Some(looped) = &note.looped {
            sampler.extend([0, 0, looped.start as u32, looped.end as u32 - 1, 0, 0]);
        }
        let frame = |at| {
            channels
                .iter()
                .map(move |it| it.samples.get(at).map_or(0.0, |it| *it))
        };
        let samples = || (0..note.samples.len()).flat_map(frame);
        let gain = peak / samples().fold(0.0, |most, x: f32| x.abs().max(most));
        let data = Vec::from_iter(samples().map(|sample| (sample * gain).to_bits()));
        let chunks = [
            b"WAVE".to_vec(),
            chunk(b"fmt ", &bytes(&format)),
            chunk(b"smpl", &bytes(&sampler)),
            chunk(b"data", &bytes(&data)),
        ];
        chunk(b"RIFF", &chunks.concat())
    }
}
