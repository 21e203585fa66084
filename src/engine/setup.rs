//! What every voice reads: the patch worked out for this sample rate, the spectra and the tuning.

use std::sync::{Arc, LazyLock};

use fearless_simd::Level;

use super::clock::Clock;
use super::matrix::Matrix;
use super::spectrum::{Drawn, Tables};
use super::timing::Timing;
use crate::dsp::{BLOCK, MOST_COARSE_BLOCKS, Method, Smoother, chosen_instruction_set};
use crate::model::Instrument;
use crate::patch::{
    Content, Destination, FilterType, LFOS, Loop, Output, Param, Patch, Reach, Source, Spectra,
    Structure, VoiceMode,
};
use crate::tuning::Tuning;

/// Time constants of the smoothers' poles. The slow one hides the steps of a controller or of
/// automation that arrives once per buffer. The fast one only rounds the corners of modulation.
const SLOW_SECONDS: f64 = 0.003;
const FAST_SECONDS: f64 = 0.001;

/// Sixteen blocks at 48 kHz.
const COARSE_SECONDS: f64 = 0.0107;

/// For [`Smoother::approach`], once per block.
#[derive(Clone, Copy)]
pub struct Speeds {
    pub slow: f64,
    pub fast: f64,
}

impl Speeds {
    /// For the first block of a note, whose controls start at their targets.
    pub const AT_ONCE: Self = Self {
        slow: 1.0,
        fast: 1.0,
    };
}

/// The content of a new engine. This static keeps it alive, so that replacing it frees nothing on
/// the audio thread.
static NEW_CONTENT: LazyLock<Arc<Content>> = LazyLock::new(Arc::default);

pub struct Setup {
    pub sample_rate: f64,
    pub blocks_per_second: f64,
    /// The length of a coarse segment, and the time from one ranking of the voices to the next.
    pub coarse_blocks: usize,
    pub instruction_set: Level,
    pub speeds: Speeds,
    pub tables: &'static Tables,
    pub drawn: [Drawn; 2],
    /// The scale that `Scale Pull` draws partials to. The pitches of keys come from the `Tuner`.
    pub tuning: Tuning,
    /// Counts changes of `drawn`, the recordings, the filter curve and `tuning`.
    pub tables_revision: u64,
    /// Counts changes of the recordings alone.
    pub recordings_revision: u64,
    /// Counts changes of anything that voices read, controllers included.
    pub revision: u64,
    pub clock: Clock,

    pub patch: Patch,
    pub content: Arc<Content>,
    pub resolved: Resolved,
    /// Counts changes of the two matrices.
    pub matrix_revision: u64,
    /// The patch with the modulation that all notes share. It changes only on the engine's grid.
    pub shared: Patch,
}

/// What follows from the patch, worked out once for all voices.
pub struct Resolved {
    pub method: Method,
    /// For the voices whose timing the matrix leaves alone.
    pub timing: Timing,
    /// The slots that each voice runs.
    pub matrix: Matrix,
    /// The slots that run once for all notes.
    pub shared_matrix: Matrix,
    pub partials: usize,
    pub unison: usize,
    pub structure: Structure,
    pub filter: FilterType,
    pub output: Output,
    pub looping: Loop,
    pub transpose_semitones: f64,
}

impl Resolved {
    fn new(patch: &Patch, content: &Content, clock: &Clock, sample_rate: f64) -> Self {
        let [matrix, shared_matrix] = matrices(patch, content, clock);
        Self {
            method: method(patch),
            timing: Timing::new(|param| patch.value(param), sample_rate),
            matrix,
            shared_matrix,
            partials: patch.value(Param::Partials) as usize,
            unison: patch.value(Param::Unison) as usize,
            structure: patch.choice(Param::Structure),
            filter: patch.choice(Param::Filter),
            output: patch.choice(Param::Output),
            looping: patch.choice(Param::Loop),
            transpose_semitones: patch.value(Param::Transpose),
        }
    }
}

impl Setup {
    pub fn new(sample_rate: f64) -> Self {
        let blocks_per_second = sample_rate / BLOCK as f64;
        let speed = |seconds| Smoother::speed(seconds, blocks_per_second);
        let patch = Patch::default();
        let clock = Clock::new(sample_rate, &patch);
        Self {
            sample_rate,
            blocks_per_second,
            coarse_blocks: ((COARSE_SECONDS * blocks_per_second).round() as usize)
                .clamp(1, MOST_COARSE_BLOCKS),
            instruction_set: chosen_instruction_set(),
            speeds: Speeds {
                slow: speed(SLOW_SECONDS),
                fast: speed(FAST_SECONDS),
            },
            tables: Tables::get(),
            drawn: Drawn::pair(&Spectra::default()),
            tuning: Tuning::default(),
            tables_revision: 0,
            recordings_revision: 0,
            revision: 0,
            resolved: Resolved::new(&patch, &NEW_CONTENT, &clock, sample_rate),
            matrix_revision: 0,
            shared: patch.clone(),
            clock,
            patch,
            content: NEW_CONTENT.clone(),
        }
    }

    pub fn has_recordings(&self) -> bool {
        self.instruments().iter().any(Option::is_some)
    }

    pub fn set_patch(&mut self, patch: &Patch) {
        self.patch.clone_from(patch);
        self.clock.set_patch(patch);
        self.resolve();
    }

    pub fn set_content(&mut self, content: &Arc<Content>) {
        let is_redrawn = content.spectra != self.content.spectra;
        if is_redrawn {
            self.drawn = Drawn::pair(&content.spectra);
        }
        let has_new_recordings = content.recordings != self.content.recordings;
        self.recordings_revision += u64::from(has_new_recordings);
        if is_redrawn || has_new_recordings || content.filter_curve != self.content.filter_curve {
            self.mark_tables_changed();
        }
        self.content = content.clone();
        self.resolve();
    }

    fn resolve(&mut self) {
        let new = Resolved::new(&self.patch, &self.content, &self.clock, self.sample_rate);
        let old = &self.resolved;
        self.matrix_revision +=
            u64::from(new.matrix != old.matrix || new.shared_matrix != old.shared_matrix);
        self.revision += 1;
        self.resolved = new;
    }

    /// The recordings on A and B.
    pub fn instruments(&self) -> [Option<&Instrument>; 2] {
        self.content.recordings.each_ref().map(Option::as_deref)
    }

    pub fn mark_tables_changed(&mut self) {
        self.tables_revision += 1;
        self.revision += 1;
    }

    pub fn voice_mode(&self) -> VoiceMode {
        self.patch.choice(Param::VoiceMode)
    }

    pub fn voice_limit(&self) -> usize {
        match self.voice_mode() {
            VoiceMode::Poly => self.patch.value(Param::Voices) as usize,
            VoiceMode::Mono | VoiceMode::Legato => 1,
        }
    }
}

fn method(patch: &Patch) -> Method {
    let whole = |param| patch.value(param) as u32;
    Method::new(
        patch.choice(Param::Algorithm),
        whole(Param::WordLength),
        whole(Param::RenormInterval),
    )
}

/// Each voice's matrix, and the shared one.
fn matrices(patch: &Patch, content: &Content, clock: &Clock) -> [Matrix; 2] {
    let lfos = || LFOS.iter().zip(&clock.lfos).zip(Source::LFOS);
    let reach = |destination: Destination| match destination.param() {
        Some(param) if lfos().any(|((it, lfo), _)| it.rate == param && lfo.is_shared) => {
            Reach::Shared
        }
        param => param.map_or(Reach::Voice, Param::reach),
    };
    let matrix = |reaches: &[Reach]| Matrix::new(patch, content, |it| reaches.contains(&reach(it)));
    let mut shared = matrix(&[Reach::Shared]);
    // The shared matrix runs its own copy of the newest note's envelopes and LFOs, so it also needs
    // the slots that modulate their timing.
    if shared.uses_envelopes.contains(&true)
        || lfos().any(|((_, lfo), source)| !lfo.is_shared && shared.uses(source))
    {
        shared = matrix(&[Reach::Shared, Reach::Timing]);
    }
    [matrix(&[Reach::Voice, Reach::Timing]), shared]
}
