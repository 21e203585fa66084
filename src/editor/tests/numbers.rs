//! Drawings as lists of numbers, and copying them.

use egui::{Event, Key, OutputCommand};

use super::rig::Rig;
use crate::document::Side;
use crate::editor::numbers::Drawing;
use crate::patch::Param::*;
use crate::patch::{Content, Patch};

fn type_list(rig: &mut Rig, drawing: &str, text: &str) {
    rig.click(&format!("{drawing} menu"));
    rig.choose("Edit as numbers");
    assert!(rig.has_keys());
    rig.type_text(text, Key::End);
    rig.click("Apply");
}

/// Clicks a row of a drawing's menu, and stops after the frame that takes the click.
fn command(rig: &mut Rig, drawing: &str, row: &str) {
    rig.click(&format!("{drawing} menu"));
    rig.click_at(rig.row(row).center());
}

fn copy(rig: &mut Rig, drawing: &str, kind: &str) -> String {
    command(rig, drawing, &format!("Copy the {kind}"));
    let commands = rig.ui.output().platform_output.commands.clone();
    rig.settle();
    match &commands[..] {
        [OutputCommand::CopyText(text)] => text.clone(),
        _ => panic!("{commands:?}"),
    }
}

fn paste(rig: &mut Rig, drawing: &str, clipboard: &str) {
    command(rig, drawing, "Paste");
    assert!(rig.ui.state().wants_clipboard());
    rig.send(Event::Paste(clipboard.into()));
    rig.settle();
}

fn rewritten(drawing: Drawing, text: &str) -> Result<String, String> {
    let (mut patch, mut content) = (Patch::default(), Content::default());
    let outcome = drawing.read(text, &mut patch, &mut content);
    if outcome.is_err() {
        assert!(patch == Patch::default() && content == Content::default());
    }
    outcome.map(|()| drawing.write(&patch, &content))
}

#[test]
fn a_typed_spectrum_is_heard_and_a_wrong_line_keeps_the_list_open() {
    let mut rig = Rig::new();
    type_list(&mut rig, "Spectrum A", "1 = 1\n3 = loud");
    assert!(rig.reading("About the list").starts_with("Line 2"));
    assert_eq!(rig.text(Partials), "1");
    rig.click("Spectrum A as numbers");
    rig.type_text("1 = 1\n3 = 50 %", Key::End);
    rig.click("Apply");
    assert!(!rig.has("Apply"));
    assert_eq!(rig.text(Partials), "3");
    assert_eq!(rig.document().content.spectra.a[..3], [1.0, 0.0, 0.5]);
}

#[test]
fn lists_are_read_as_people_write_them() {
    let spectrum = Drawing::Spectrum(Side::B);
    for (drawing, typed, wanted) in [
        (
            spectrum,
            "\u{feff}1\r\n0,5\r\n\r\n-20 dB\r\n0",
            "1 = 1\n2 = 0.5\n3 = 0.1",
        ),
        (spectrum, "2-3 = 25 %", "1 = 0\n2 = 0.25\n3 = 0.25"),
        (
            Drawing::Lfo(2),
            "1\t−1\r0,5 1\r0.5; 0",
            "0.5 1\n0.5 0\n1 -1",
        ),
        (
            Drawing::FilterCurve,
            "1,28 kHz -6dB\n80 12",
            "80 Hz 12 dB\n1280 Hz -6 dB",
        ),
        (
            Drawing::Pattern,
            "80% +7\nREST\n50\ntie",
            "80 % +7 st\nrest\n50 % +0 st\ntie",
        ),
    ] {
        assert_eq!(rewritten(drawing, typed).as_deref(), Ok(wanted));
        assert_eq!(rewritten(drawing, wanted).as_deref(), Ok(wanted));
    }
}

#[test]
fn a_list_that_is_refused_says_why_and_changes_nothing() {
    let spectrum = Drawing::Spectrum(Side::A);
    for (drawing, typed, wanted) in [
        (spectrum, " \n", "empty"),
        (spectrum, "1 = 1\n1025 = 1", "Line 2"),
        (spectrum, "1 = 1\n\n1 = 0", "Line 3"),
        (spectrum, &"1 ".repeat(1025), "past partial 1024"),
        (spectrum, &"1 ".repeat(40_000), "64 KB"),
        (Drawing::Lfo(0), "0 0\n1 nan", "Line 2"),
        (Drawing::Lfo(0), &"0 0\n".repeat(65), "64 points"),
        (Drawing::FilterCurve, "10 0", "Line 1"),
        (Drawing::FilterCurve, "-100 0", "Line 1"),
        (Drawing::FilterCurve, "100 49", "Line 1"),
        (Drawing::Pattern, "100\n356", "Line 2"),
        (Drawing::Pattern, "100 -25", "Line 1"),
        (Drawing::Pattern, &"tie\n".repeat(33), "32 steps"),
        (Drawing::Envelope(1), "Attack = 1 s\nHold = 1 s", "Line 2"),
    ] {
        let error = rewritten(drawing, typed).unwrap_err();
        assert!(error.contains(wanted), "{error}");
    }
}

/// One test, since what was copied last is shared by the whole process.
#[test]
fn drawings_are_pasted_into_another_instance_exactly() {
    let (mut from, mut to) = (Rig::new(), Rig::new());
    from.click("Random");
    from.automate(&[
        (Decay, "1.2345 s"),
        (Sustain, "31 %"),
        (ReleaseCurve, "-40 %"),
    ]);
    let spectrum = copy(&mut from, "Spectrum A", "spectrum");
    let envelope = copy(&mut from, "Envelope", "envelope");
    from.click("LFO 1 source");
    type_list(&mut from, "LFO 1 curve", "0 0.123\n0.7 -1");
    copy(&mut from, "LFO 1 curve", "LFO curve");

    to.click("Spectrum B");
    paste(&mut to, "Spectrum B", &spectrum.replace('\n', "\r\n"));
    let levels = from.document().content.spectra.a;
    assert_eq!(to.document().content.spectra.b[..32], levels[..32]);
    assert_eq!([to.text(Partials), to.text(Morph)], ["32", "100 %"]);

    to.click("Envelope 3 source");
    paste(&mut to, "Envelope 3", &spectrum);
    assert!(to.reading("Notice").contains("is no envelope"));
    paste(&mut to, "Envelope 3", &envelope);
    assert_eq!(
        [Env3Decay, Env3Sustain, Env3ReleaseCurve].map(|it| to.patch().position(it)),
        [Decay, Sustain, ReleaseCurve].map(|it| from.patch().position(it))
    );

    // The system's clipboard has been emptied, or used for something else.
    to.click("LFO 4 source");
    paste(&mut to, "LFO 4 curve", "Verse 2");
    assert_eq!(
        to.document().content.curves[3].points(),
        [[0.0, 0.123], [0.7, -1.0]]
    );
    assert_eq!(to.text(Lfo4Drawn), "Looped");
    to.click("Undo");
    assert_eq!(to.text(Lfo4Drawn), "Off");
}
