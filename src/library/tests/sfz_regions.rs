use super::*;

/// `before` holds other headers.
pub fn region(before: &str, opcodes: &str) -> Region {
    first_regions(sfz(&format!("{before} <region> sample=a.wav {opcodes}"))).remove(0)
}

#[test]
fn each_header_is_inherited_until_one_of_its_level_or_above() {
    let regions = first_regions(sfz(
        "<global> sample=a.wav tune=1 <region> <master> tune=2 <region>
        <group> tune=3 <region> <region> tune=4 <region> <group> <region> <master> <region>
        <global> sample=a.wav <region>",
    ));
    let cents = Vec::from_iter(regions.iter().map(|it| (it.tune_semitones * 100.0).round()));
    assert_eq!(cents, [1.0, 2.0, 3.0, 4.0, 3.0, 2.0, 1.0, 0.0]);
}

#[test]
fn offsets_move_keys_and_root_and_the_later_opcode_wins() {
    let moved = region(
        "<control> octave_offset=-1 note_offset=2",
        "key=c4 hikey=e4 transpose=1 pitch=-25",
    );
    assert_eq!(
        (moved.keys, moved.root, moved.tune_semitones),
        (50..=54, Some(50.0), 0.75)
    );
    assert_eq!(region("", "pitch_keycenter=sample").root, None);
}

#[test]
fn what_is_silent_at_the_defaults_is_dropped_and_listed_once() {
    let library = sfz("<control> set_cc20=64 label_cc20=Mic
        <global> pitchlfo_freq=5 pitchlfo_depth_oncc1=50 eq1_gain=0 region_label=x
        <region> sample=on.wav locc20=64 <region> sample=no.wav hicc20=63 amplfo_depth=3
        <region> sample=no.wav amplitude_oncc21=100 <region> sample=no.wav xfin_locc1=1 xfin_hicc1=127
        <region> sample=no.wav locc64=64 <region> sample=no.wav on_locc64=64 on_hicc64=127
        <region> sample=no.wav end=-1 <region> sample=no.wav key=-1 <region> sample=*silence");
    assert_eq!(
        (sample_names(&library, 0), library.samples.len()),
        (vec!["on.wav"], 1)
    );
    let expected = [
        left_out::CONTROLLER_LAYERS,
        left_out::PEDAL_LAYERS,
        left_out::CONTROLLER_TRIGGERS,
    ];
    assert_eq!(library.programs[0].left_out, expected);
    assert_eq!(
        sfz("<region> sample=a.wav lfo01_pitch_oncc11=20").programs[0].left_out,
        ["vibrato"]
    );
}

#[test]
fn key_switches_are_programs_with_the_default_first() {
    let library = sfz("<global> sw_default=d1 <region> sample=all.wav
        <group> sw_last=c1 sw_label=Sustain <region> sample=sus.wav
        <group> sw_lolast=26 sw_hilast=28 <region> sample=pizz.wav
        <group> sw_down=30 sw_label=Mute <region> sample=mute.wav <group> sw_up=30 <region> sample=open.wav");
    let names = Vec::from_iter(
        library
            .programs
            .iter()
            .map(|it| (it.number.unwrap(), it.name.as_str())),
    );
    assert_eq!(names, [(1, "Test D1"), (2, "Sustain"), (3, "Mute")]);
    assert_eq!(
        sample_names(&library, 1),
        ["all.wav", "sus.wav", "open.wav"]
    );
    assert_eq!(
        sample_names(&library, 2),
        ["all.wav", "pizz.wav", "mute.wav"]
    );
}

#[test]
fn without_its_transitions_a_legato_instrument_plays_every_note_afresh() {
    let library = sfz(
        "<region> sample=a.wav trigger=first <region> sample=b.wav trigger=legato sw_previous=60",
    );
    assert_eq!(library.programs[0].left_out, [left_out::LEGATO_TRANSITIONS]);
    let triggers = Vec::from_iter(
        first_regions(library)
            .iter()
            .map(|it| it.articulation.trigger),
    );
    assert_eq!(triggers, [Trigger::Attack]);
}

#[test]
fn silence_still_chokes_and_off_modes_set_the_time() {
    let regions = first_regions(sfz("<group> sample=a.wav off_by=-2 ampeg_release=2
        <region> <region> off_mode=normal <region> off_time=0.5
        <group> group=-2 <region> sample=*silence <region> sample=b.wav end=-1"));
    let choke = |index: usize| regions[index].articulation.choke;
    for (index, stage_seconds) in [0.0, 2.0, 0.5].into_iter().enumerate() {
        assert_near(choke(index).seconds, stage_seconds * 60.0 / 78.17, 1e-3);
    }
    for silent in [3, 4] {
        assert_eq!(
            (regions[silent].sample, choke(silent).group),
            (None, choke(0).stopped_by)
        );
    }
}

#[test]
fn envelope_times_follow_controllers_key_and_velocity() {
    let opcodes = "lokey=70 hikey=74 delay=0.5 ampeg_attack=1 ampeg_vel2attack=-1 ampeg_hold=8 ampeg_hold_oncc133=-6
        ampeg_sustain=25 ampeg_release=0.6 ampeg_release_oncc72=2 sustain_cc=90 ampeg_releasecc64=15";
    let envelope = region("<control> set_hdcc72=0.35", opcodes)
        .articulation
        .envelope
        .unwrap();
    assert_eq!((envelope.delay.seconds, envelope.sustain), (0.5, 0.25));
    assert_near(seconds(envelope.attack, 72, 32), 1.0 - 32.0 / 127.0, 1e-3);
    assert_near(
        seconds(envelope.hold, 74, 100),
        8.0 - 6.0 * 74.0 / 127.0,
        0.01,
    );
    assert_near(envelope.release.seconds, 1.3 * 60.0 / 78.17, 1e-3);
}

#[test]
fn release_samples_decay_and_wait_for_the_pedal_only_if_it_holds_them() {
    for (opcodes, waits_for_pedal) in [
        ("release", true),
        ("release_key", false),
        ("release sustain_cc=90", false),
    ] {
        let articulation = region("", &format!("rt_decay=6 trigger={opcodes}")).articulation;
        assert_eq!(
            articulation.trigger,
            Trigger::Release {
                decibels_per_second: 6.0,
                waits_for_pedal
            }
        );
        assert_eq!(articulation.loop_mode, Some(LoopMode::OneShot));
    }
}

#[test]
fn frames_takes_and_crossfades_are_carried_over() {
    let region = region("", "offset=10 offset_oncc11=5 end=20000001 loopstart=100 loop_end=199 loop_mode=loop_sustain
        seq_length=3 seq_position=2 lorand=0.25 hirand=0.5 xfin_lovel=10 xfin_hivel=40 xf_velcurve=gain
        xfout_lokey=c4 xfout_hikey=c5 pan=-50");
    assert_eq!(
        (region.start, region.end, region.loop_frames),
        (15, Some(20_000_002), [Some(100), Some(200)])
    );
    let it = region.articulation;
    assert_eq!(
        (it.loop_mode, it.random, it.pan),
        (Some(LoopMode::UntilRelease), [0.25, 0.5], -0.5)
    );
    assert_eq!((it.round_robin.position, it.round_robin.length), (1, 3));
    assert_eq!(
        (
            it.velocity_fade.rise,
            it.velocity_fade.is_equal_power,
            it.key_fade.fall
        ),
        ([10, 40], false, [60, 72])
    );
}

#[test]
fn the_cutoff_follows_key_velocity_controllers_and_its_envelope() {
    let tracking = region(
        "",
        "lokey=48 hikey=72 cutoff=250 cutoff_cc11=1200 fil_veltrack=2400 fil_keytrack=100",
    );
    assert_near(cutoff_hertz(&tracking, 72, 127), 4000.0, 1.0);
    let swept = region(
        "",
        "cutoff=500 fileg_depth=2400 fileg_sustain=50 fil_type=lpf_4p resonance=6",
    );
    assert_near(cutoff_hertz(&swept, 60, 100), 1000.0, 1.0);
    let filter = swept.articulation.low_pass.unwrap();
    assert_eq!((filter.poles, filter.q.round()), (4, 2.0));
    assert_eq!(
        region("", "cutoff=500 fil_type=hpf_2p")
            .articulation
            .low_pass,
        None
    );
}

#[test]
fn a_sine_sounds_at_its_keys_pitch_whatever_its_root() {
    let library = sfz("<region> sample=*sine pitch_keycenter=50");
    let (region, take) = (
        &library.programs[0].regions[0],
        library.samples[0].load().unwrap(),
    );
    let second = &take.channels[0][1..take.rate as usize + 100];
    let cycles = second
        .windows(2)
        .filter(|it| it[0] < 0.0 && it[1] >= 0.0)
        .count();
    let semitones = 69.0 - region.root.unwrap() + region.tune_semitones;
    assert_near(cycles as f32 * (semitones / 12.0).exp2(), 440.0, 0.01);
}
