//! What the plugin tells a host about itself.

use testkit::clack_extensions::note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts};
use testkit::clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use testkit::{Host, Score};

use crate::RATE;

#[test]
fn the_main_parameters_have_their_ranges_and_defaults() {
    let table = [
        ("Frequency", "10 Hz", "20000 Hz", "440 Hz"),
        ("Key Track", "0 %", "100 %", "100 %"),
        ("Drone", "Off", "On", "Off"),
        (
            "Algorithm",
            "Phasor (Taylor)",
            "Levine-Vicanek",
            "Phasor (Taylor)",
        ),
        ("Renorm Interval", "1 sample", "4096 samples", "256 samples"),
        ("Word Length", "8 bits", "24 bits", "24 bits"),
        ("Output", "Stereo", "Quadrature", "Stereo"),
        ("Gain", "-inf dB", "6 dB", "-12 dB"),
        ("Attack", "0 ms", "20 s", "5 ms"),
        ("Decay", "0 ms", "20 s", "200 ms"),
        ("Sustain", "0 %", "100 %", "100 %"),
        ("Release", "0 ms", "20 s", "100 ms"),
        ("Voices", "1", "128", "32"),
        ("Voice Mode", "Poly", "Legato", "Poly"),
        ("Glide", "0 ms", "5 s", "0 ms"),
        ("Bend Range", "0 st", "48 st", "2 st"),
        ("MPE", "Off", "On", "Off"),
        ("Partials", "1", "1024", "1"),
        ("Tilt", "-24 dB/oct", "6 dB/oct", "-6.02 dB/oct"),
        ("Odd/Even", "-100 %", "100 %", "0 %"),
        ("Stretch", "0", "0.05", "0"),
        ("Unison", "1", "8", "1"),
    ];
    let mut host = Host::new(RATE);
    for (name, min, max, default) in table {
        let declared = host.parameter(name).clone();
        let values = [
            declared.min,
            declared.max,
            declared.default,
            host.value(name),
        ];
        let shown = values.map(|value| host.value_to_text(name, value));
        assert_eq!(shown, [min, max, default, default], "{name}");
    }
}

#[test]
fn a_parameter_reads_what_a_person_would_type() {
    let mut host = Host::new(RATE);
    for (name, typed, shown) in [
        ("Frequency", "220", "220 Hz"),
        ("Frequency", "330 Hz", "330 Hz"),
        ("Frequency", "1.2 kHz", "1200 Hz"),
        ("Frequency", "1,3k", "1300 Hz"),
        ("Frequency", "A4", "440 Hz"),
        ("Gain", "-6 dB", "-6 dB"),
        ("Sustain", "50 %", "50 %"),
        ("Attack", "250 ms", "250 ms"),
        ("Release", "2 s", "2 s"),
        ("Algorithm", "two-pole", "Two-Pole"),
    ] {
        assert_eq!(host.set(name, typed).text(name), shown);
    }
    assert_eq!(host.text_to_value("Frequency", "loud"), None);
}

#[test]
fn every_parameter_can_be_automated_and_reads_what_it_shows() {
    let mut host = Host::new(RATE);
    for parameter in host.parameters().to_vec() {
        let name = &parameter.name;
        assert!(parameter.flags.contains(ParamInfoFlags::IS_AUTOMATABLE));
        for step in 0..=20 {
            let shown = host.set(name, f64::from(step) / 20.0).text(name);
            assert_eq!(host.set(name, &*shown).text(name), shown, "{name}");
        }
    }
}

#[test]
fn there_is_no_parameter_past_the_last() {
    let mut host = Host::new(RATE);
    let (params, count) = (host.extension::<PluginParams>(), host.parameters().len());
    let mut buffer = ParamInfoBuffer::new();
    assert!(
        params
            .get_info(&host.plugin(), count as u32, &mut buffer)
            .is_none()
    );
}

#[test]
fn there_is_no_latency() {
    let mut host = Host::new(RATE);
    assert_eq!(host.latency_samples(), 0);
    let audio = host.render(&Score::new().at_sample(1000).on(69), 0.1);
    // An attack may start from exactly zero.
    assert!(matches!(audio.left.first_sound(), Some(1000 | 1001)));
}

#[test]
fn the_note_port_takes_clap_notes_midi_and_mpe() {
    let mut host = Host::new(RATE);
    let (ports, mut buffer) = (
        host.extension::<PluginNotePorts>(),
        NotePortInfoBuffer::new(),
    );
    let port = ports.get(&host.plugin(), 0, true, &mut buffer).unwrap();
    let dialects = NoteDialects::CLAP | NoteDialects::MIDI | NoteDialects::MIDI_MPE;
    assert_eq!(port.supported_dialects, dialects);
}

#[test]
fn remote_pages_start_with_the_main_controls_and_reach_every_parameter() {
    let mut host = Host::new(RATE);
    let pages = host.remote_pages();
    assert_eq!(pages[0].parameter_names[..2], ["Frequency", "Algorithm"]);
    let mut listed: Vec<_> = pages[1..]
        .iter()
        .flat_map(|page| &page.parameter_names)
        .collect();
    let mut all: Vec<_> = host.parameters().iter().map(|it| &it.name).collect();
    // A parameter that came later stands last in the host's list, but on its section's page.
    listed.sort();
    all.sort();
    assert_eq!(listed, all);
}

#[test]
fn voice_info_is_right_from_activation_and_follows_the_patch() {
    let mut host = Host::new(RATE);
    let counts = |host: &mut Host| {
        let info = host.voice_info();
        (info.voice_count, info.voice_capacity)
    };
    assert_eq!(counts(&mut host), (32, 128));
    assert_eq!(counts(host.set("Voices", "5").reactivate(RATE)), (5, 128));
    assert_eq!(counts(host.set("Voices", "77").skip(0.01)), (77, 128));
    assert_eq!(counts(host.set("Voice Mode", "Mono").skip(0.01)), (1, 128));
}
