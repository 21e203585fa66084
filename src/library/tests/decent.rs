use super::*;

fn preset(content: &str) -> SampleLibrary {
    let text = format!("<DecentSampler>{content}</DecentSampler>");
    read_files(&[("a.dspreset", text.as_bytes())]).unwrap()
}

#[test]
fn volumes_multiply_tunings_add_and_the_rest_is_inherited() {
    let region = first_regions(preset(
        r#"<groups volume="-6dB" globalTuning="1" attack="0.25" release="9" ampVelTrack="1">
        <group volume="0.5" groupTuning="-12" release="2" pan="-100" tags="close" loopEnabled="true">
        <sample path="a.wav" rootNote="C3" loNote="55" hiNote="64" loVel="10" hiVel="90" tuning="0.5"
            volume="2" start="7" end="999" loopStart="100" loopEnd="899"/></group></groups>
        <tags><tag name="close" volume="0.5"/></tags>"#,
    ))
    .remove(0);
    assert_near(decibels(&region, 64), -6.0 - 6.02 - 5.95, 0.02);
    assert_eq!(
        (region.keys, region.velocities, region.root),
        (55..=64, 10..=90, Some(60.0))
    );
    assert_eq!(
        (region.start, region.end, region.loop_frames),
        (7, Some(1000), [Some(100), Some(900)])
    );
    let (it, envelope) = (&region.articulation, region.articulation.envelope.unwrap());
    assert_eq!(
        (region.tune_semitones, it.pan, it.loop_mode),
        (-10.5, -1.0, Some(LoopMode::Forward))
    );
    assert_eq!(
        (envelope.attack.seconds, envelope.release.seconds),
        (0.25, 2.0)
    );
}

pub const CONTROLS: &str = r#"<ui><tab>
    <labeled-knob minValue="0" maxValue="100" value="25"><binding type="amp" level="group" position="1"
        parameter="AMP_VOLUME" translation="linear" translationOutputMin="0" translationOutputMax="2"/></labeled-knob>
    <control maxValue="4" value="3"><binding type="amp" level="instrument" parameter="ENV_RELEASE"/></control>
    <control value="0.75"><binding type="effect" level="instrument" position="0" parameter="FX_FILTER_FREQUENCY"
        translation="table" translationTable="0,30;0.5,1000;1,3000"/></control>
    <menu value="2"><option/><option><binding type="general" level="group" position="0" parameter="ENABLED"
        translation="fixed_value" translationValue="false"/></option></menu></tab></ui>
    <groups><group><sample path="a.wav"/></group><group tags="x" silencedByTags="x" seqMode="random">
    <sample path="b.wav" seqPosition="1"/></group></groups>
    <effects><effect type="lowpass" frequency="22000"/><effect type="reverb" wetLevel="0"/></effects>"#;

#[test]
fn knobs_and_menus_apply_at_their_saved_positions() {
    let library = preset(CONTROLS);
    assert_eq!(sample_names(&library, 0), ["b.wav"]);
    assert_eq!(library.programs[0].left_out, [left_out::SWITCHED_OFF]);
    let region = first_regions(library).remove(0);
    assert_near(decibels(&region, 127), -6.02, 0.01);
    assert_near(cutoff_hertz(&region, 60, 100), 2000.0, 0.1);
    assert_eq!(region.articulation.envelope.unwrap().release.seconds, 3.0);
}

#[test]
fn a_round_robin_of_no_stated_length_is_as_long_as_its_keys_takes() {
    let take = |key: u8, position: u8| {
        format!(r#"<sample path="a" loNote="{key}" hiNote="{key}" seqPosition="{position}"/>"#)
    };
    let takes = [
        take(36, 1),
        take(36, 2),
        take(38, 1),
        take(38, 2),
        take(38, 4),
        take(38, 3),
    ]
    .concat();
    let regions = |mode| {
        first_regions(preset(&format!(
            r#"<groups seqMode="{mode}"><group>{takes}</group></groups>"#
        )))
    };
    let turns = regions("round_robin")
        .into_iter()
        .map(|it| it.articulation.round_robin);
    assert_eq!(
        Vec::from_iter(turns.map(|it| (it.position, it.length))),
        [(0, 2), (1, 2), (0, 4), (1, 4), (3, 4), (2, 4)]
    );
    assert_eq!(regions("random")[5].articulation.random, [0.5, 0.75]);
}

#[test]
fn a_sample_stops_every_other_that_its_tags_silence() {
    let regions = first_regions(preset(
        r#"<groups><group><sample path="a" loNote="1" hiNote="1" tags="closed"/>
        <sample path="b" loNote="2" hiNote="2" tags="pedal"/>
        <sample path="c" loNote="3" hiNote="3" silencedByTags="closed, pedal"/>
        <sample path="d" loNote="4" hiNote="4" silencedByTags="pedal"/></group></groups>"#,
    ));
    let chokes = |key: u8| {
        regions
            .iter()
            .filter(move |it| it.keys.contains(&key))
            .map(|it| it.articulation.choke)
    };
    let stops = |striker, sounding| {
        chokes(striker).any(|a| chokes(sounding).any(|b| a.group != 0 && a.group == b.stopped_by))
    };
    assert_eq!(
        [
            stops(1, 3),
            stops(2, 3),
            stops(1, 4),
            stops(2, 4),
            stops(3, 4)
        ],
        [true, true, false, true, false]
    );
}

#[test]
fn an_unreadable_number_is_named_with_its_attribute_at_any_level() {
    for (name, value) in [
        ("rootNote", "sol"),
        ("tuning", "–0.5"),
        ("volume", "loud"),
        ("loNote", "sixty"),
        ("loopEnd", "last"),
    ] {
        for tag in ["<groups ", "<group ", "<sample "] {
            let text = "<groups ><group ><sample path='a.wav'/></group></groups>";
            let library = preset(&text.replace(tag, &format!("{tag}{name}='{value}' ")));
            let expected = format!("the unreadable value \"{value}\" for {name}");
            assert_eq!(library.programs[0].left_out, [expected]);
        }
    }
}

#[test]
fn an_unreadable_number_in_a_knob_a_binding_or_an_effect_is_named() {
    for (old, new, expected) in [
        ("\"25\"", "'half'", "\"half\" for value"),
        ("0.5,1000", "x", "\"0,30;x;1,3000\" for translationTable"),
        ("wetLevel=\"0\"", "wetLevel='dry'", "\"dry\" for wetLevel"),
    ] {
        let library = preset(&CONTROLS.replace(old, new));
        let expected = format!("the unreadable value {expected}");
        assert_eq!(library.programs[0].left_out.last(), Some(&expected));
    }
}

#[test]
fn attributes_are_read_in_any_letter_case_and_the_first_of_two_holds() {
    let library = preset(
        r#"<groups><group><sample PATH="a.wav" rootnote="72" rootNote="50"/>
        <sample path="b.wav" LoCc64="64"/></group></groups>"#,
    );
    assert_eq!(sample_names(&library, 0), ["a.wav"]);
    assert_eq!(library.programs[0].left_out, [left_out::PEDAL_LAYERS]);
    assert_eq!(first_regions(library)[0].root, Some(72.0));
}

#[test]
fn xml_that_only_decent_sampler_accepts_is_read() {
    let text = "\n<?xml version='1.0'?><!DOCTYPE x><!-- a -- b --><DecentSampler><groups><group>
        <sample path='R&B &amp; \"soul\" &#233;.wav'rootNote=\"50\" rootNote=\"51\"/></wrong></groups></DecentSampler> <";
    let library = read_files(&[("a.dspreset", text.as_bytes())]).unwrap();
    assert_eq!(sample_names(&library, 0), ["R&B & \"soul\" é.wav"]);
    assert_eq!(first_regions(library)[0].root, Some(50.0));
}

#[test]
fn entities_deep_nesting_and_broken_xml_are_refused_with_their_line() {
    let attributes = String::from_iter((0..300).map(|it| format!(" a{it}=''")));
    let cases = [
        (
            "\n<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>".to_owned(),
            "line 2: it declares XML entities",
        ),
        ("<a>".repeat(100_000), "deeper than the limit of 64"),
        (format!("<a{attributes}/>"), "limit of 256 attributes"),
        (
            "<DecentSampler>\n<groups\nvolume=1>".to_owned(),
            "line 2: a tag is not closed, or a value lacks its quotes",
        ),
        ("<DecentSampler><groups>".to_owned(), "cut short"),
        ("<html/>".to_owned(), "not a DecentSampler preset"),
    ];
    for (text, cause) in cases {
        assert_refused(&[("a.dspreset", text.as_bytes())], cause);
    }
}
