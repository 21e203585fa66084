//! Chooses the SIMD instructions at run time.

use fearless_simd::{Level, Simd};

/// The instruction sets that this processor runs, widest first. SSE4.2 would be no faster than SSE2.
pub fn instruction_sets() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let sets = [
        ("avx512", best.as_avx512().map(Simd::level)),
        ("avx2", best.as_avx2().map(Simd::level)),
        ("sse2", best.as_sse2().map(Simd::level)),
    ];
    #[cfg(target_arch = "aarch64")]
    let sets = [("neon", best.as_neon().map(Simd::level))];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
    let sets = [("portable", Some(best))];
    sets.into_iter()
        .filter_map(|(name, level)| Some((name, level?)))
        .collect()
}

/// The widest set, unless the environment variable `ARGAND_SIMD` names another that runs here.
pub fn chosen_instruction_set() -> Level {
    let wanted = std::env::var("ARGAND_SIMD").unwrap_or_default();
    let wanted = wanted.to_ascii_lowercase().replace("sse4.2", "sse2");
    let sets = instruction_sets();
    let named = sets.iter().find(|(name, _)| *name == wanted);
    named.or(sets.first()).map_or_else(Level::new, |it| it.1)
}
