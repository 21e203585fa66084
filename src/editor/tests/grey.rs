//! A grey control has no effect on the samples.

use std::sync::Arc;

use super::host::Recorder;
use crate::editor::relevance::has_effect;
use crate::editor::session::Session;
use crate::engine::{Engine, Event, Note};
use crate::loader::Loader;
use crate::patch::{Content, Param, Patch, Route};
use crate::preset::{Preset, factory};

/// Two overlapping notes and a release, long enough for the first echoes.
fn samples(engine: &mut Engine, patch: &Patch) -> Vec<f32> {
    engine.set_patch(patch);
    engine.reset();
    let note = |key| Note {
        channel: 0,
        key,
        id: None,
    };
    let on = |key| Event::NoteOn {
        note: note(key),
        velocity: 0.7,
    };
    let mut samples = Vec::new();
    for event in [on(72), on(79), Event::note_off(note(72))] {
        engine.handle(event);
        let (mut left, mut right) = ([0.0; 768], [0.0; 768]);
        engine.render(&mut left, &mut right);
        samples.extend(left.into_iter().chain(right));
    }
    samples
}

fn session_of(patch: &Patch, content: &Content) -> Session {
    let host = Arc::new(Recorder::default());
    let mut session = Session::new(host.clone(), Arc::new(Loader::new(host, None)));
    (session.patch, session.content) = (patch.clone(), content.clone());
    session.routes = Route::all(patch, content);
    session
}

/// The grey controls that change the samples at either end of their range.
fn wrongly_grey(Preset { patch, content, .. }: &Preset) -> Vec<Param> {
    let play = |patch: &Patch| {
        let mut engine = Engine::new(16_000.0);
        engine.set_content(&content.clone().into());
        samples(&mut engine, patch)
    };
    let (session, plain) = (session_of(patch, content), play(patch));
    assert!(plain.iter().any(|it| *it != 0.0));
    let is_heard = |&param: &Param| {
        let mut ends = [0.0, 1.0]
            .into_iter()
            .filter(|&it| it != patch.position(param));
        ends.any(|position| {
            let mut moved = patch.clone();
            moved.set_position(param, position);
            play(&moved) != plain
        })
    };
    let grey = Param::ALL
        .into_iter()
        .filter(|&it| !has_effect(&session, it));
    grey.filter(is_heard).collect()
}

fn factory_preset(name: &str) -> Preset {
    let entry = factory().iter().find(|it| it.is_named(name));
    entry.unwrap().load().unwrap()
}

#[test]
fn no_grey_control_changes_the_samples() {
    let texts = [
        "",
        "Partials = 12\nBreath = 30 %\nStrike = 30 %\nSpread = 50 %\nScatter = 50 %",
        "Partials = 12\nFilter = Comb\nFormant = 50 %\nStructure = Bell\nUnison = 2\nFM = 1",
        "Algorithm = Two-Pole\nWord Length = 12\nDelay = 50 %\nDelay Sync = 1/32\nCurve Depth = 100 %",
        "Algorithm = Levine-Vicanek\nLFO 1 Drawn = Looped\nLFO 1 Sync = 1/16\nMod 1 Source = LFO 1\n\
         Mod 1 Destination = Pitch\nMod 1 Amount = 50 %",
    ];
    let drawn = texts.map(|it| Preset::parse(&format!("Argand Preset = 3\n{it}")).unwrap());
    let recorded = ["Solo Cello", "Sax to Saw"].map(factory_preset);
    let faults = Vec::from_iter(drawn.iter().chain(&recorded).map(wrongly_grey));
    assert!(faults.iter().all(Vec::is_empty), "{faults:?}");
}

#[test]
fn what_works_on_any_sound_is_never_grey_and_what_needs_recordings_is_without_them() {
    use Param::*;
    let [drawn, recorded] = ["Init", "Solo Cello"]
        .map(factory_preset)
        .map(|it| session_of(&it.patch, &it.content));
    for param in [Breath, Strike, Humanize, Sympathy] {
        assert!(
            has_effect(&drawn, param) && has_effect(&recorded, param),
            "{param:?}"
        );
    }
    for param in [Blend, Dynamics, Vibrato, KeepVibratoRate, Extend] {
        assert!(
            !has_effect(&drawn, param) && has_effect(&recorded, param),
            "{param:?}"
        );
    }
}
