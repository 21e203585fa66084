//! Generates, from the list of stages, the code that visits each of them.

/// Declares `StageSettings`, `StageStates` and `ALL_ACCESSES`. The source writes its ratios before
/// the first group, and its levels before the second.
macro_rules! stages {
    (ratios { $($ratio:ident: $Ratio:ty,)* } levels { $($level:ident: $Level:ty,)* }) => {
        use fearless_simd::Simd;

        use super::buffers::{Buffers, Scratch};
        use super::dependencies::{Access, BufferSet, is_in_order};
        use super::noise::NoiseParts;
        use super::pass::Pass;
        use super::source::{LEVELS_ACCESS, RATIOS_ACCESS};
        use super::stage::{BlockStart, Changes, Stage, StageControls};

        pub const ALL_ACCESSES: &[Access] =
            &[RATIOS_ACCESS, $(<$Ratio>::ACCESS,)* LEVELS_ACCESS, $(<$Level>::ACCESS,)*];

        const _: () = assert!(
            is_in_order(ALL_ACCESSES),
            "a stage writes a buffer that an earlier stage has already read"
        );

        list::stages!(@all $($ratio: $Ratio,)* $($level: $Level,)*);
        list::stages!(@run run_ratio_stages $($ratio: $Ratio,)*);
        list::stages!(@run run_level_stages $($level: $Level,)*);
    };

    (@all $($name:ident: $Stage:ty,)*) => {
        /// Each is `None` while its stage is off.
        #[derive(Clone, Copy, PartialEq)]
        pub struct StageSettings {
            $($name: Option<$Stage>,)*
        }

        impl StageSettings {
            #[inline(always)]
            pub fn new(controls: &StageControls<impl Fn(crate::patch::Param) -> f64>) -> Self {
                Self { $($name: <$Stage as Stage>::new(controls),)* }
            }

            pub fn allow_segments(&self) -> bool {
                true $(&& (<$Stage>::ALLOWS_SEGMENTS || self.$name.is_none()))*
            }

            #[inline(always)]
            pub fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
                $(if let Some(stage) = &self.$name {
                    stage.shape_noise(simd, pass, noise);
                })*
            }
        }

        #[derive(Clone, Default)]
        pub struct StageStates {
            $($name: <$Stage as Stage>::State,)*
        }

        impl StageStates {
            #[inline(always)]
            pub fn advance(
                &mut self,
                new: &StageSettings,
                old: &StageSettings,
                block: BlockStart,
            ) -> Changes {
                let mut changes = Changes::NONE;
                $(
                    let invalidated = const { <$Stage>::ACCESS.invalidates(ALL_ACCESSES) };
                    changes.add(&mut self.$name, [&new.$name, &old.$name], block, invalidated);
                )*
                changes
            }
        }
    };

    (@run $function:ident $($name:ident: $Stage:ty,)*) => {
        impl StageStates {
            #[inline(always)]
            pub fn $function<S: Simd>(
                &mut self,
                simd: S,
                pass: Pass,
                settings: &StageSettings,
                stale: BufferSet,
                buffers: &mut Buffers,
                scratch: &mut Scratch,
            ) {
                $(if stale.overlaps(<$Stage>::ACCESS.writes)
                    && let Some(stage) = &settings.$name
                {
                    stage.run(simd, pass, &mut self.$name, buffers, scratch);
                })*
            }
        }
    };
}
pub(super) use stages;
