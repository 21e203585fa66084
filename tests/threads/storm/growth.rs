//! Detects leaks, as distinct from the fluctuation of caches and allocators.

use testkit::Footprint;

/// On X11, baseview 0.4.2 never frees the keyboard map that it reads for each window, and gives no
/// way to reach it. This is that map, with the allocator's overhead and what Mesa keeps.
const MEGABYTES_LOST_PER_OPENING: f64 = if cfg!(target_os = "linux") { 0.1 } else { 0.0 };

/// Resident memory swings by tens of megabytes with what the allocator can give back, so it takes
/// this many rounds to judge. The test's three rounds leave it to `cargo xtask storm`.
pub const FEWEST_FOR_RESIDENT: usize = 30;

/// The process's resources after a round, and how many windows it has opened so far.
pub type Measurement = (Footprint, usize);
type Quantity = fn(&Measurement) -> f64;

/// Each quantity, with how much it may rise and how many measurements it takes to judge.
const LIMITS: [(&str, Quantity, f64, usize); 4] = [
    ("MB of heap", |it| it.0.heap_megabytes - lost(it), 2.0, 3),
    (
        "MB resident",
        |it| it.0.resident_megabytes - lost(it),
        32.0,
        FEWEST_FOR_RESIDENT,
    ),
    ("threads", |it| it.0.threads as f64, 0.0, 3),
    ("open files", |it| it.0.files as f64, 0.0, 3),
];

fn lost(&(_, openings): &Measurement) -> f64 {
    openings as f64 * MEGABYTES_LOST_PER_OPENING
}

/// Compares the lowest of the last third with the lowest of the middle third. Caches fill in the
/// first.
pub fn among(measurements: &[Measurement]) -> Option<String> {
    let third = measurements.len() / 3;
    let (earlier, last) = measurements.split_at(measurements.len() - third);
    LIMITS
        .into_iter()
        .find_map(|(unit, measure, limit, fewest)| {
            let lowest =
                |part: &[Measurement]| part.iter().map(measure).fold(f64::INFINITY, f64::min);
            let (from, to) = (lowest(&earlier[third..]), lowest(last));
            let has_grown = measurements.len() >= fewest && to - from > limit;
            has_grown.then(|| format!("grew from {from:.1} to {to:.1} {unit}"))
        })
}

#[cfg(target_os = "linux")]
#[test]
fn a_leak_is_found() {
    testkit::daw::isolated(|| {
        let leaking = |bytes| {
            std::hint::black_box(vec![1_u8; bytes].leak());
            (Footprint::now(), 0)
        };
        assert_eq!(among(&[9_000_000, 0, 0].map(leaking)), None);
        assert!(among(&[3_000_000; 3].map(leaking)).is_some_and(|it| it.ends_with("heap")));
    });
}

#[test]
fn resident_memory_that_grows_is_found_in_a_long_run() {
    let run = |megabytes_per_round: f64| {
        let after = |round: usize| Footprint {
            resident_megabytes: megabytes_per_round * round as f64,
            ..Footprint::default()
        };
        among(&Vec::from_iter(
            (0..FEWEST_FOR_RESIDENT).map(|it| (after(it), 0)),
        ))
    };
    assert_eq!(run(3.0), None);
    assert!(run(4.0).is_some_and(|it| it.ends_with("resident")));
}
