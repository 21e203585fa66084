//! The interface of a stage of the chain.

use fearless_simd::Simd;

use super::band::Band;
use super::buffers::{Buffers, Scratch};
use super::dependencies::{Access, BufferSet};
use super::noise::NoiseParts;
use super::pass::Pass;
use crate::engine::humanize::Variation;
use crate::engine::setup::Setup;
use crate::engine::zones::VoiceZones;
use crate::patch::Param;

/// Implemented by a stage's settings. The chain compares them whole from block to block, so they
/// must hold everything of the patch that the stage depends on.
///
/// `run` and `shape_noise` must be `#[inline(always)]`, like all code that is generic over `Simd`.
pub trait Stage: Copy + PartialEq {
    /// The buffers that `run` reads and writes. A value of the last block that it reads in a fade
    /// does not count.
    const ACCESS: Access;

    /// False if `run` must see every block of a recording: it counts blocks, it jumps where the
    /// recording moves evenly, or it has oscillators of its own.
    const ALLOWS_SEGMENTS: bool = true;

    /// What a voice keeps for the stage from block to block.
    type State: Clone + Default;

    /// `None` while the stage is off. It is then skipped, and its other controls cost nothing.
    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self>;

    /// Called once in each block in which anything may have changed, even while the stage is off.
    #[inline(always)]
    fn advance(_: &mut Self::State, _: Update<Self>) -> Change {
        Change::None
    }

    /// Called when a buffer that the stage writes is stale.
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        state: &mut Self::State,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    );

    /// Applies the stage to the noise. Called after every `run` of a block, if there is noise.
    #[inline(always)]
    fn shape_noise<S: Simd>(&self, _: S, _: Pass, _: &mut NoiseParts) {}
}

/// What a stage's settings are made from: one voice's controls at the end of a block.
pub struct StageControls<'a, Values> {
    pub setup: &'a Setup,
    /// Gives a parameter's value, smoothed and modulated.
    pub values: Values,
    pub fundamental_hertz: f64,
    /// The key's pitch in the tuning, in octaves above 440 Hz.
    pub key_octaves: f64,
    /// How much `Damping` has attenuated a partial at 1 kHz.
    pub lost_db: f64,
    pub zones: &'a VoiceZones,
    pub variation: Variation,
}

impl<Values: Fn(Param) -> f64> StageControls<'_, Values> {
    #[inline(always)]
    pub fn value(&self, param: Param) -> f64 {
        (self.values)(param)
    }
}

/// What all stages are told at the start of a block.
#[derive(Clone, Copy)]
pub struct BlockStart<'a> {
    pub blocks_per_second: f32,
    pub band: Band,
    /// Whether this is the note's first block. A stage's state is then left from another note.
    pub is_first: bool,
    /// Whether the key was struck since the last block.
    pub is_struck: bool,
    /// As the last block left them.
    pub buffers: &'a Buffers,
}

/// The argument of [`Stage::advance`].
pub struct Update<'a, Settings> {
    pub new: &'a Option<Settings>,
    /// The settings of the last block. In a note's first block they equal `new`.
    pub old: &'a Option<Settings>,
    /// The buffers that the stages before this one have made stale.
    pub stale: BufferSet,
    pub block: BlockStart<'a>,
}

/// How a stage's result changes, beyond what a comparison of its settings shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    None,
    /// Its state has moved: it runs in this block, and is advanced in the next.
    Moved,
    /// Its settings have changed in a way that would click, so the whole chain fades to them.
    Jumped,
}

impl Change {
    pub fn moved_if(has_moved: bool) -> Self {
        if has_moved { Self::Moved } else { Self::None }
    }

    pub fn jumped_if(has_jumped: bool) -> Self {
        if has_jumped { Self::Jumped } else { Self::None }
    }
}

/// The changes of all stages in one block.
pub struct Changes {
    pub stale: BufferSet,
    pub has_moved: bool,
    pub has_jumped: bool,
}

impl Changes {
    pub const NONE: Self = Self {
        stale: BufferSet::NONE,
        has_moved: false,
        has_jumped: false,
    };

    /// Advances one stage. If it has changed, the `invalidated` buffers become stale.
    #[inline(always)]
    pub fn add<T: Stage>(
        &mut self,
        state: &mut T::State,
        [new, old]: [&Option<T>; 2],
        block: BlockStart,
        invalidated: BufferSet,
    ) {
        let stale = self.stale;
        let update = Update {
            new,
            old,
            stale,
            block,
        };
        let change = T::advance(state, update);
        self.has_moved |= change == Change::Moved;
        self.has_jumped |= change == Change::Jumped;
        if change != Change::None || new != old {
            self.stale = stale.with(invalidated);
        }
    }
}
