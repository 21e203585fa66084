//! The audio thread allocates and frees nothing. The plugin is linked into this program, so the
//! count includes what the framework's own check permits.

use std::ptr;

use testkit::{Counting, Expression, Host, Library, Note, Score, heap_calls, take_heap_calls};

use crate::state::{Saved, drawn_and_tuned};
use crate::{RATE, RICH};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn linked_host() -> Host {
    // SAFETY: this is the plugin's static entry.
    let library = unsafe { Library::linked(ptr::from_ref(&argand::clap_entry).cast()) };
    take_heap_calls();
    Host::of(&library, RATE)
}

/// `events` bends in one buffer, inside a note.
fn flood(events: usize) -> Score {
    let bend = |score: Score, n: usize| score.bend(0, (n % 16384) as u16);
    (0..events).fold(Score::new().on(60), bend).off(60)
}

#[test]
fn the_count_sees_the_framework_grow_its_queue_and_even_then_no_note_off_is_lost() {
    let audio = linked_host().render(&flood(70_000), 0.3);
    assert!(take_heap_calls() > 0);
    assert!(audio.after(0.2).is_silent());
}

#[test]
fn sixty_thousand_events_in_a_buffer_allocate_nothing() {
    linked_host().render(&flood(60_000), 0.01);
    assert_eq!(take_heap_calls(), 0);
}

#[test]
fn notes_controllers_and_resets_allocate_nothing() {
    let mut host = linked_host();
    host.set_all(RICH).set("Voices", "128");
    let mut random = fastrand::Rng::with_seed(1);
    let mut score = Score::new().tempo(97.0).play_from(3.0);
    for id in 0..3000 {
        let channel = random.u8(..16);
        let note = Note::key(random.u8(..128)).channel(channel).id(id);
        score = (score.at_sample(id as usize * 3).on(note))
            .cc(channel, random.u8(..120), random.u8(..128))
            .express(note, Expression::Tuning, random.f64())
            .modulate_note(note, "Tilt", random.f64());
        if random.bool() {
            score = score.off(note);
        }
    }
    assert!(host.render(&score, 0.25).peak() > 0.0);
    host.reset().reactivate(96_000.0).render(&score, 0.01);
    assert_eq!(take_heap_calls(), 0);
}

#[test]
fn a_driven_arpeggio_with_more_keys_than_it_holds_allocates_nothing() {
    let mut host = linked_host();
    host.set_all(&[
        ("Arpeggio", "Random"),
        ("Arpeggio Rate", "1/64"),
        ("Drive", "50 %"),
    ]);
    let keys = (0..300).map(|id| Note::key(id as u8 % 128).id(id));
    let score = Score::new().chord(keys).at(0.2).set("Arpeggio", "Off");
    assert!(
        host.render(&score.at(0.21).set("Arpeggio", "Up"), 0.3)
            .peak()
            > 0.0
    );
    assert_eq!(take_heap_calls(), 0);
}

#[test]
fn automating_every_parameter_allocates_nothing() {
    let mut host = linked_host();
    let mut random = fastrand::Rng::with_seed(2);
    let mut score = Score::new();
    for step in 0..40 {
        score = score.at_sample(step * 331).on(random.u8(30..90));
        for parameter in host.parameters() {
            score = score.set(&parameter.name, random.f64());
        }
        score = score.modulate("Cutoff", random.f64());
    }
    assert!(host.render(&score, 0.3).peak() > 0.0);
    host.set("Partials", "1024").skip(0.01);
    assert_eq!(take_heap_calls(), 0);
}

#[test]
fn new_spectra_and_tunings_arrive_without_allocating_or_freeing() {
    let mut host = linked_host();
    let states = [drawn_and_tuned(), Saved::of(&mut host)];
    for state in states.iter().cycle().take(8) {
        assert!(state.load_into(&mut host));
        assert!(host.render(&Score::new().on(60), 0.02).peak() > 0.0);
    }
    assert_eq!(take_heap_calls(), 0);
}

#[test]
fn later_slots_recordings_and_learned_controllers_allocate_nothing() {
    let mut host = linked_host();
    let states = [crate::format_2::state(), Saved::of(&mut host)];
    for state in states.iter().cycle().take(6) {
        assert!(state.load_into(&mut host));
        let softer = Note::key(69).velocity(0.3);
        let score = Score::new().on(69).cc(0, 20, 90).at(0.01).on(softer);
        assert!(host.render(&score, 0.03).peak() > 0.0);
    }
    assert_eq!(take_heap_calls(), 0);
}

/// Unpacking allocates for each of a model's thousands of tracks, so the count tells whether it ran.
#[test]
fn a_model_that_is_in_use_is_not_unpacked_again_by_another_instance_or_an_undo() {
    let model = include_str!("../../presets/models/strings.model").trim_end();
    let plain = Saved::of(&mut linked_host()).with("fields", "format", "2");
    let recorded = plain.clone().with("fields", "recording_a", model);
    let calls = |state: &Saved, host: &mut Host| heap_calls(|| assert!(state.load_into(host)));
    let [mut first, mut second] = [linked_host(), linked_host()];
    let without_model = calls(&plain, &mut first);
    let unpacking = calls(&recorded, &mut first) - without_model;
    assert!(unpacking > 2000, "{unpacking}");
    for host in [&mut second, &mut first] {
        let again = calls(&recorded, host).saturating_sub(without_model);
        assert!(again < unpacking / 4, "{again} of {unpacking}");
    }
}
