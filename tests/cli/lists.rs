//! `argand params`, `argand presets` and `argand play`.

use testkit::Host;

use crate::Sandbox;

#[test]
fn params_lists_every_parameter_of_the_plugin() {
    let list = Sandbox::new().run(&["params"]).stdout;
    for parameter in Host::new(48_000.0).parameters() {
        assert!(
            list.contains(&format!("\n  {}  ", parameter.name)),
            "{}",
            parameter.name
        );
    }
    assert!(list.contains("10 Hz to 20000 Hz; default 440 Hz"));
}

#[test]
fn presets_lists_the_factory_bank_and_the_users_and_warns_of_a_bad_file() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "library/a.argand",
        "Argand Preset = 1\nName = Mine\u{1b}[2J",
    );
    sandbox.write("library/b.argand", "Argand Preset = 1\nGain = loud");
    let run = sandbox.run(&["presets"]);
    assert!(
        run.succeeded && run.stdout.contains("\n  Init ") && run.stdout.contains("\n  Mine [2J")
    );
    assert!(run.stderr.contains("b.argand: line 2"), "{}", run.stderr);
}

#[cfg(unix)]
#[test]
fn a_preset_is_listed_once_however_many_links_lead_to_it() {
    let sandbox = Sandbox::new();
    sandbox.write("library/pack/a.argand", "Argand Preset = 1\nName = Within");
    sandbox.write("elsewhere/b.argand", "Argand Preset = 1\nName = Without");
    for (target, link) in [
        ("library/pack", "library/favourites"),
        ("library/pack/a.argand", "library/best.argand"),
        ("library", "library/pack/circle"),
        ("elsewhere", "library/one"),
        ("elsewhere", "library/pack/two"),
    ] {
        std::os::unix::fs::symlink(sandbox.path(target), sandbox.path(link)).unwrap();
    }
    let run = sandbox.run(&["presets"]);
    let count = |name| run.stdout.matches(name).count();
    assert_eq!(["\n  Within", "\n  Without"].map(count), [1, 1]);
    assert_eq!(run.stderr, "");
}

#[test]
fn a_deep_preset_is_found_and_one_past_the_limit_is_not_left_out_in_silence() {
    let sandbox = Sandbox::new();
    for depth in [5, 32, 33] {
        let path = format!("library/{}a.argand", "d/".repeat(depth));
        sandbox.write(&path, format!("Argand Preset = 1\nName = Depth {depth}"));
    }
    let run = sandbox.run(&["presets"]);
    let is_listed = |depth| run.stdout.contains(&format!("Depth {depth}"));
    assert_eq!([5, 32, 33].map(is_listed), [true, true, false]);
    assert!(run.stderr.contains("limit of 32 folders"), "{}", run.stderr);
    assert!(sandbox.render(&["--note=A4", "--preset=Depth 32"]).peak() > 0.2);
}

#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let sandbox = Sandbox::new();
    for arguments in [
        &["params"][..],
        &["presets"],
        &["render", "--note", "60", "-o", "a.wav"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(arguments).stdout(writer).output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
    }
}

#[cfg(not(feature = "play"))]
#[test]
fn play_says_how_to_get_it_where_it_is_not_built_in() {
    Sandbox::new()
        .run(&["play"])
        .assert_refused("--features play");
}
