//! Takes the pictures of the README and the manual, with notes sounding.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use testkit::daw::Pixels;
use testkit::places::{PRESETS, SAVE, TUNING, WINDOW};
use testkit::{Desktop, Score};

use super::instance::Instance;
use crate::project::Project;

const SOUND: &[(&str, &str)] = &[
    ("Partials", "128"),
    ("Tilt", "-5.5"),
    ("Scatter", "70 %"),
    ("Filter", "Low Pass"),
    ("Cutoff", "900 Hz"),
    ("Resonance", "45 %"),
    ("Filter Track", "50 %"),
    ("Unison", "2"),
    ("Spread", "35 %"),
    ("Attack", "40 ms"),
    ("Decay", "1.6 s"),
    ("Sustain", "70 %"),
    ("Release", "900 ms"),
    ("Gain", "-18 dB"),
    ("Breath", "8 %"),
    ("Chorus", "25 %"),
    ("Delay", "18 %"),
    ("Delay Feedback", "62 %"),
    ("Delay Ping-Pong", "On"),
    ("Reverb", "30 %"),
    ("Reverb Time", "6 s"),
    ("Macro 1", "35 %"),
    ("Macro 2", "60 %"),
    ("Mod Attack", "250 ms"),
    ("Mod Sustain", "30 %"),
    ("LFO 2 Shape", "Wander"),
    ("Mod 1 Source", "Mod Envelope"),
    ("Mod 1 Destination", "Cutoff"),
    ("Mod 1 Amount", "22 %"),
    ("Mod 2 Source", "LFO 2"),
    ("Mod 2 Destination", "Spread"),
    ("Mod 2 Amount", "18 %"),
    ("Mod 3 Source", "LFO 1"),
    ("Mod 3 Via", "Mod Wheel"),
    ("Mod 3 Destination", "Fine Pitch"),
    ("Mod 3 Amount", "40 %"),
    ("Mod 4 Source", "Velocity"),
    ("Mod 4 Destination", "Tilt"),
    ("Mod 4 Amount", "8 %"),
];

/// The heights of a stroke across the drawn spectrum, in pixels from the top of the window.
const STROKE: [u32; 14] = [
    274, 272, 270, 268, 267, 266, 265, 264, 263, 262, 260, 258, 255, 252,
];
/// Then every fifth bar is raised, which gives the figure in the plane five petals.
const PEAKS: [Pixels; 7] = [
    (32, 90),
    (98, 92),
    (164, 134),
    (229, 109),
    (295, 159),
    (360, 142),
    (426, 187),
];
/// A macro's label, the knob that it is dropped on, and its name.
const MACROS: [(Pixels, Pixels, &str); 2] = [
    ((100, 661), (859, 353), "Bright"),
    ((257, 661), (620, 578), "Air"),
];
const PAGES: [(&str, Pixels); 8] = [
    ("voice", (38, 426)),
    ("recording", (157, 426)),
    ("modulation", (241, 426)),
    ("effects", (391, 426)),
    ("warp", (91, 426)),
    ("arpeggio", (322, 426)),
    ("playing", (454, 426)),
    ("drift", (509, 426)),
];
/// Each editor's page, and the button that enlarges it.
const EDITORS: [(&str, usize, Pixels); 6] = [
    ("spectrum", 0, (103, 67)),
    ("zones", 1, (101, 461)),
    ("lfo", 2, (356, 461)),
    ("matrix", 2, (790, 461)),
    ("filter-curve", 4, (420, 461)),
    ("arpeggio", 5, (388, 461)),
];
/// The first tab, while an editor is enlarged.
const LOW_TAB: Pixels = (38, 624);
/// A factory preset that is built on recordings.
const RECORDED: &str = "String Section";
const DISMISS: Pixels = (1251, 767);
const EMPTY_SPOT: Pixels = (200, 4);

pub fn run(project: &Project) -> Result<()> {
    let library = super::library(project)?;
    let home = tempfile::tempdir()?;
    let desktop = Desktop::start(home.path())?;
    let (manual, extras) = (Path::new("docs/images"), project.target.join("screenshots"));
    fs::create_dir_all(manual)?;
    fs::create_dir_all(&extras)?;
    write_scales(home.path())?;

    let instance = &mut Instance::new(&library, &desktop, 0)?;
    instance.open(None)?;
    instance.point(EMPTY_SPOT)?;
    instance.picture()?.save(&extras.join("new.png"))?;
    make_a_pad(instance)?;
    let is_saved = home.path().join("Presets/drawn-pad.argand").exists();
    ensure!(is_saved, "the window did not save the preset");
    save_manual_pictures(instance, manual)?;

    for (name, size) in [("smallest", (1024, 624)), ("large", (2240, 1365))] {
        instance.resize(size)?;
        let scaled = |(x, y): Pixels| (x * size.0 / WINDOW.0, y * size.1 / WINDOW.1);
        for (page, tab) in PAGES {
            instance.click(scaled(tab))?;
            (instance.picture()?).save(&extras.join(format!("{name}-{page}.png")))?;
        }
        for (editor, page, button) in EDITORS {
            instance.click(scaled(PAGES[page].1))?;
            instance.click(scaled(button))?;
            (instance.picture()?).save(&extras.join(format!("{name}-wide-{editor}.png")))?;
            instance.click(scaled(LOW_TAB))?;
        }
    }
    Ok(())
}

fn write_scales(folder: &Path) -> Result<()> {
    for steps in [5, 7, 41, 72] {
        let pitch = |step: u32| format!("{:.5}\n", f64::from(1200 * step) / f64::from(steps));
        let pitches: String = (1..=steps).map(pitch).collect();
        let text = format!("{steps} equal steps\n{steps}\n{pitches}");
        fs::write(folder.join(format!("{steps}-equal.scl")), text)?;
    }
    Ok(())
}

/// Types into the field that has the focus, and presses Enter.
fn enter(instance: &mut Instance, text: &str) -> Result<f64> {
    let keys: Vec<_> = text
        .chars()
        .map(|it| it.to_string().replace(' ', "space"))
        .collect();
    instance.act(&format!("key --delay 60 {} Return", keys.join(" ")))
}

fn make_a_pad(instance: &mut Instance) -> Result<f64> {
    instance.host.set_all(SOUND);
    instance.point((30, STROKE[0]))?;
    instance.act("mousedown 1")?;
    for (step, y) in (0..).zip(STROKE) {
        instance
            .desktop
            .act(&format!("mousemove {} {y}", 30 + 32 * step))?;
    }
    instance.act("mouseup 1")?;
    for (x, y) in PEAKS {
        instance
            .desktop
            .act(&format!("mousemove {x} {y} click 1"))?;
    }
    for (label, knob, name) in MACROS {
        instance.drag(label, knob)?;
        instance.point(label)?;
        instance.act("click --repeat 2 --delay 80 1")?;
        enter(instance, name)?;
    }
    instance.click(SAVE)?;
    enter(instance, "Drawn Pad")?;
    instance.click(DISMISS)
}

fn save_manual_pictures(instance: &mut Instance, manual: &Path) -> Result<()> {
    let save = |instance: &mut Instance, name: &str, columns, rows| {
        instance.settle()?;
        (instance.picture()?.crop(columns, rows)).save(&manual.join(format!("window-{name}.png")))
    };
    let chord = [67, 64, 59, 55, 48];
    instance.point(EMPTY_SPOT)?;
    instance.play(&Score::new().chord(chord), 3.0)?;
    instance.picture()?.save(&manual.join("window.png"))?;
    for (name, columns) in [
        ("spectrum", 6..466),
        ("phasors", 462..818),
        ("filter", 814..1274),
    ] {
        save(instance, name, columns, 44..412)?;
    }
    instance.click(PAGES[2].1)?;
    instance.drag((470, 500), (550, 590))?;
    instance.point(EMPTY_SPOT)?;
    save(instance, "modulation", 6..1274, 408..760)?;
    instance.click(PAGES[3].1)?;
    save(instance, "effects", 6..1274, 408..642)?;
    instance.click(PAGES[4].1)?;
    for point in [(480, 545), (600, 515), (760, 575), (950, 525)] {
        instance.click(point)?;
    }
    instance.point(EMPTY_SPOT)?;
    save(instance, "warp", 6..1274, 408..642)?;
    instance.click(PAGES[5].1)?;
    instance.drag((430, 490), (1200, 545))?;
    for kind in [(655, 577), (1100, 577), (1210, 577), (1210, 577)] {
        instance.click(kind)?;
    }
    instance.host.set("Arpeggio", "Up");
    instance.point(EMPTY_SPOT)?;
    save(instance, "arpeggio", 6..1274, 408..642)?;
    instance.host.set("Arpeggio", "Off");

    instance.click(TUNING)?;
    instance.click((320, 265))?;
    save(instance, "tuning", 220..1060, 52..622)?;
    instance.click((996, 118))?;
    instance.click(PRESETS)?;
    instance.click((333, 209))?;
    save(instance, "presets", 120..1160, 52..634)?;
    instance.play(&chord.into_iter().fold(Score::new(), Score::off), 0.1)?;
    enter(instance, RECORDED)?;
    instance.click(PAGES[1].1)?;
    for key in [55, 50, 48] {
        instance.play(&Score::new().on(key), 0.3)?;
    }
    save(instance, "recording", 6..1274, 44..642)
}
