use std::fs;

use super::*;

const FIXTURE: &str = include_str!("../../../tests/fixtures/preset-2.argand");

fn refusal(body: &str) -> String {
    let refused = Preset::parse(&format!("Argand Preset = 2\n\n{body}"));
    refused.unwrap_err().to_string()
}

#[test]
fn all_that_format_2_added_is_written_and_read_again() {
    let preset = Preset::parse(FIXTURE).unwrap();
    assert_eq!(preset.content.macro_labels[0], "Höhe #1");
    let text = preset.to_text();
    assert!(text.starts_with("Argand Preset = 2\n"));
    assert!(Preset::parse(&text).unwrap() == preset);
    assert!(
        Preset::default()
            .to_text()
            .starts_with("Argand Preset = 1\n")
    );
}

#[test]
fn a_bad_name_is_refused_with_its_line_and_a_suggestion() {
    for (body, hint) in [
        ("Mod 9 Source = Macor 1", "Macro 1"),
        ("Mod 12 Via = Pitch Bnd", "Pitch Bend"),
        ("Mod 32 Destination = Reverb Tme", "Reverb Time"),
        ("Mod 9 Destination = Partials", "steps"),
        ("Mod 9 Source = CC 121", "CC 119"),
        ("Mod 9 Source = aftertouch", "Pressure"),
        ("Mod 33 Source = Key", "Mod 32"),
        ("LFO 1 Curve = 0 0; 0.5 2", "\"0.5 2\""),
        ("Mod 9 Sorce = Key", "Mod 9 Source"),
        ("Recordng A = x", "Recording A"),
        ("Mod 1 Source = Macro 1", "Mod 9"),
        ("Mod 2 Via = CC 2", "Mod 9"),
        ("Mod 8 Destination = Attack", "Mod 9"),
    ] {
        let refusal = refusal(body);
        assert!(
            refusal.starts_with("line 3: ") && refusal.contains(hint),
            "{refusal}"
        );
    }
}

#[test]
fn a_list_reads_no_recording_and_finds_a_name_wherever_it_stands() {
    let folder = tempfile::tempdir().unwrap();
    let damaged = format!("Recording A = {}\n", "x".repeat(2 << 20));
    for body in [
        format!("Name = Big\n{damaged}"),
        format!("{damaged}Name = Big\n"),
    ] {
        let path = folder.path().join("a.argand");
        fs::write(&path, format!("Argand Preset = 2\n{body}")).unwrap();
        let entry = Entry::of_file(&path).unwrap();
        assert_eq!(entry.name, "Big");
        assert!(entry.load().is_err());
    }
}

#[test]
fn the_largest_recordings_fit_in_a_file_and_all_else_keeps_its_small_limit() {
    assert!(crate::model::MAX_EMBEDDED_BYTES as u64 + file::MAX_TEXT_BYTES <= MAX_BYTES);
    assert!(refusal(&"# a comment\n".repeat(100_000)).contains("1 MiB"));
}
