use std::path::PathBuf;

use testkit::public_data;

use super::*;

fn libraries_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
        if path.is_dir() {
            paths.extend(libraries_under(&path));
        } else if (path.extension())
            .is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
        {
            paths.push(path);
        }
    }
    paths.sort();
    paths
}

fn public(name: &str) -> SampleLibrary {
    read(&public_data("instruments").join(name)).unwrap()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn every_public_library_is_playable_or_says_why_not() {
    let paths = libraries_under(&public_data("instruments"));
    assert!(paths.len() > 170);
    let mut missing_samples = Vec::new();
    for path in paths {
        match read(&path) {
            Ok(library) => {
                assert_playable(&library);
                let missing = library.samples.iter().filter(|it| it.seconds().is_err());
                missing_samples.extend(missing.map(|it| it.name().to_owned()));
            }
            // Some of the tests of SFZ are empty, or silent until a controller moves.
            Err(error) => {
                let cause = &error.fault.cause;
                assert!(
                    path.starts_with(public_data("instruments/sfz-tests")),
                    "{error}"
                );
                assert!(
                    cause.starts_with("nothing in it plays") || cause.ends_with("leaves out"),
                    "{error}"
                );
            }
        }
    }
    // The copy of the tests of SFZ lacks these.
    assert_eq!(missing_samples.len(), 2, "{missing_samples:?}");
    let folder = public_data("instruments/sfz-tests/sfz2 basic tests/16 - loops");
    assert!(missing_samples.iter().all(|it| !folder.join(it).exists()));
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn the_pianet_takes_its_level_and_release_from_its_controllers() {
    let region = first_regions(public("pianet/Pianet T.sfz")).remove(1);
    assert_eq!(
        (&region.keys, &region.velocities, region.tune_semitones),
        (&(31..=34), &(1..=82), -0.05)
    );
    // Its group's volume, the volume controller at 100, and the square law at velocity 64.
    assert_near(decibels(&region, 64), -2.0 - 4.15 - 11.9, 0.02);
    assert_near(
        region.articulation.envelope.unwrap().release.seconds,
        0.1 * 60.0 / 78.17,
        1e-3,
    );
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn the_flute_is_one_program_with_one_sample_on_a_note_at_its_defaults() {
    // Its key switches choose the interval of a second flute, whose volume is at 0.
    let library = public("flute/Ixox Flute.sfz");
    assert_eq!(
        Vec::from_iter(library.programs.iter().map(|it| &it.name)),
        ["Ixox Flute"]
    );
    let regions = first_regions(library);
    for velocity in [1, 49, 50, 99, 100, 127] {
        let plays = |it: &&Region| {
            it.sample.is_some() && it.keys.contains(&72) && it.velocities.contains(&velocity)
        };
        let struck = regions
            .iter()
            .filter(plays)
            .filter(|it| it.articulation.trigger != Trigger::Legato);
        assert_eq!(struck.count(), 1, "velocity {velocity}");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn decent_samplers_example_takes_its_loop_from_its_knobs() {
    let folder = public_data("instruments/decent-sampler");
    let region = first_regions(read(&libraries_under(&folder)[0]).unwrap()).remove(0);
    assert_eq!(
        (region.gain, region.end, region.loop_frames),
        (4.0, Some(24_001), [Some(0), Some(24_001)])
    );
    assert_eq!(
        (
            region.articulation.key_tracking,
            region.articulation.velocity_gains
        ),
        (0.0, vec![])
    );
}

/// For trying other libraries. With `ARGAND_REGIONS` set, it prints each region too.
#[test]
#[ignore = "prints what is read from the folder that ARGAND_LIBRARIES names"]
fn every_library_in_a_folder_is_refused_or_playable() {
    for path in libraries_under(Path::new(&std::env::var("ARGAND_LIBRARIES").unwrap())) {
        let Ok(library) = read(&path).inspect_err(|error| println!("refused {error}")) else {
            continue;
        };
        let missing = library
            .samples
            .iter()
            .filter(|it| it.seconds().is_err())
            .count();
        println!(
            "read {}: {} samples, {missing} missing",
            path.display(),
            library.samples.len()
        );
        for Program {
            name,
            regions,
            left_out,
            ..
        } in &library.programs
        {
            println!("  {name}: {} regions, without {left_out:?}", regions.len());
            if std::env::var_os("ARGAND_REGIONS").is_some() {
                regions.iter().for_each(|it| println!("    {it:?}"));
            }
        }
        assert_playable(&library);
    }
}
