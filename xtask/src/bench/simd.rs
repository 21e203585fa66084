//! The instruction sets on which Argand can be timed.

use anyhow::{Result, ensure};

const VARIABLE: &str = "ARGAND_SIMD";

/// The values of `ARGAND_SIMD` that this processor can run, narrowest first.
pub fn available() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let sets = {
        use std::is_x86_feature_detected as has;
        [
            ("sse2", true),
            ("avx2", has!("avx2") && has!("fma")),
            // The engine's AVX-512 code needs the extensions that came with Ice Lake.
            ("avx512", has!("avx512vbmi2") && has!("gfni")),
        ]
    };
    #[cfg(not(target_arch = "x86_64"))]
    let sets = [("neon", cfg!(target_arch = "aarch64"))];
    sets.into_iter()
        .filter_map(|(name, runs)| runs.then_some(name))
        .collect()
}

/// The set that the engine will choose. The engine ignores a set that the processor lacks. Here
/// that is an error, or the figures would be reported under the wrong set.
pub fn chosen() -> Result<String> {
    choose(&std::env::var(VARIABLE).unwrap_or_default(), &available())
}

fn choose(wanted: &str, available: &[&str]) -> Result<String> {
    if wanted.is_empty() {
        return Ok(available.last().unwrap_or(&"no SIMD").to_uppercase());
    }
    ensure!(
        available.iter().any(|it| it.eq_ignore_ascii_case(wanted)),
        "{VARIABLE} is `{wanted}`, but this processor runs only {}",
        available.join(", ")
    );
    Ok(wanted.to_uppercase())
}

/// Runs `make` with `ARGAND_SIMD` set to `name`. An engine reads it when it is created.
pub fn with<T>(name: &str, make: impl FnOnce() -> T) -> T {
    let before = std::env::var_os(VARIABLE);
    // SAFETY: the only other threads are the plugin's idle workers, which read no environment.
    unsafe { std::env::set_var(VARIABLE, name) };
    let made = make();
    // SAFETY: as above.
    unsafe {
        match before {
            Some(value) => std::env::set_var(VARIABLE, value),
            None => std::env::remove_var(VARIABLE),
        }
    }
    made
}

#[cfg(test)]
mod tests {
    use super::*;

    const SETS: [&str; 2] = ["sse2", "avx2"];

    #[test]
    fn the_widest_set_is_reported_unless_another_is_named() {
        assert_eq!(choose("", &SETS).unwrap(), "AVX2");
        assert_eq!(choose("Sse2", &SETS).unwrap(), "SSE2");
    }

    #[test]
    fn a_set_that_the_processor_lacks_is_refused() {
        assert!(choose("avx512", &SETS).is_err());
    }
}
