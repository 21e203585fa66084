use super::*;

fn parse(body: &str) -> Result<Preset, String> {
    Preset::parse(&format!("Argand Preset = 1\n{body}")).map_err(|fault| fault.to_string())
}

/// Written in version 1, and so to be read by every release.
const BELL: &str = "\
Argand Preset = 1
Name = Bell #2 = bright
Category = Bells

Frequency = 415.3 Hz

Partials = 12
Tilt = -3 dB/oct

Release = 250 ms

Spectrum A = 0
Spectrum A 1 = 1 0.5 0.25
Spectrum A 8-12 = 0.125
";

#[test]
fn values_are_read_in_their_units_and_the_rest_stay_at_their_defaults() {
    let preset = Preset::parse(BELL).unwrap();
    assert_eq!(preset.name, "Bell #2 = bright");
    let stated = [
        (Param::Frequency, 415.3),
        (Param::Partials, 12.0),
        (Param::Tilt, -3.0),
        (Param::Release, 0.25),
    ];
    for param in Param::ALL {
        let value = stated
            .iter()
            .find(|it| it.0 == param)
            .map_or(param.declaration().default, |it| it.1);
        assert!(
            (preset.patch.value(param) - value).abs() <= 1e-6 * value.abs(),
            "{param:?}"
        );
    }
    assert_eq!(
        preset.content.spectra.a[..9],
        [1.0, 0.5, 0.25, 0.0, 0.0, 0.0, 0.0, 0.125, 0.125]
    );
    assert_eq!(preset.content.spectra.a[11..13], [0.125, 0.0]);
    assert_eq!(preset.content.spectra.b, [1.0; 1024]);
}

#[test]
fn a_preset_is_written_as_briefly_as_it_was_typed() {
    assert_eq!(Preset::parse(BELL).unwrap().to_text(), BELL);
}

#[test]
fn a_preset_typed_loosely_is_the_same_preset() {
    let loose = "# mine\n\n ARGAND PRESET=1 # version\nname=Bell #2 = bright\nCATEGORY\t=\tBells\n\
        release = 0,25 # short\nfrequency=415,3\npartials = 12\nTILT = −3\n\
        spectrum_a 8 - 12 = 12,5 %\nspectrum a1 = 0 dB, 0,5; 25%\nSpectrum A = -inf dB";
    assert_eq!(Preset::parse(loose), Preset::parse(BELL));
    assert_eq!(parse("Frequency = A#4 # sharp"), parse("Frequency = Bb4"));
}

#[test]
fn any_sound_survives_the_round_trip() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..100 {
        let mut preset = Preset::default();
        for param in Param::ALL
            .into_iter()
            .filter(|param| param.belongs_to_preset())
        {
            let positions = [0.0, 1.0, random.f32(), random.f32(), random.f32().powi(8)];
            preset
                .patch
                .set_position(param, random.choice(positions).unwrap());
        }
        for spectrum in [&mut preset.content.spectra.a, &mut preset.content.spectra.b] {
            for run in spectrum.chunks_mut(random.usize(1..8)) {
                let levels = [0.0, 1.0, random.f32()];
                run.fill(random.choice(levels).unwrap());
            }
        }
        let read = Preset::parse(&preset.to_text()).unwrap();
        for param in Param::ALL {
            // A text has at most 15 digits, too few for a position very near the lower end.
            let error = read.patch.position(param) - preset.patch.position(param);
            assert!(error.abs() < 1e-11, "{param:?}");
        }
        assert_eq!(read.content.spectra, preset.content.spectra);
    }
}

#[test]
fn mpe_is_never_written_and_a_name_cannot_add_a_line() {
    let mut preset = Preset {
        name: "A\nGain = 6\rB".to_owned(),
        ..Preset::default()
    };
    preset.patch.set_position(Param::Mpe, 1.0);
    assert_eq!(preset.to_text(), "Argand Preset = 1\nName = A Gain = 6 B\n");
}

#[test]
fn quotes_around_a_value_are_dropped_but_a_names_own_are_kept() {
    assert_eq!(
        parse("Name = \"Pad\"\nPartials = \"16\" # few"),
        parse("Name = Pad\nPartials = 16")
    );
    let preset = Preset {
        name: "\"Wet\" or \"dry\"".to_owned(),
        ..Preset::default()
    };
    assert_eq!(Preset::parse(&preset.to_text()), Ok(preset));
}

#[test]
fn each_mistake_is_refused_with_its_line_and_cause() {
    let cases = [
        (
            "Partails = 8",
            "line 2: unknown field \"Partails\"; did you mean \"Partials\"?",
        ),
        (
            "Spectrum C = 0",
            "line 2: unknown field \"Spectrum C\"; did you mean \"Spectrum A\"?",
        ),
        (
            "Tilt = 0\n\ntilt = 1",
            "line 4: \"tilt\" is already set on line 2",
        ),
        (
            "Name = a\nName = b",
            "line 3: \"Name\" is already set on line 2",
        ),
        (
            "Argand Preset = 1",
            "line 2: \"Argand Preset\" is already set on line 1",
        ),
        ("Gain = NaN", "line 2: \"NaN\": Gain takes"),
        ("Gain = 7 dB", "line 2: \"7 dB\": out of range"),
        ("Gain -6 dB", "line 2: expected \"Name = value\""),
        ("MPE = On", "line 2: MPE describes the controller"),
        ("Spectrum A 1 = 1 NaN", "line 2: \"nan\" is not a level"),
        ("Spectrum A 1 = 1.01", "line 2: \"1.01\" is not a level"),
        ("Spectrum A 1 = 1,0,1", "line 2: \"1,0,1\" is not a level"),
        ("Spectrum A 1 =", "line 2: the level is missing"),
        (
            "Spectrum A = 1 0.5",
            "line 2: a list names its first partial",
        ),
        ("Spectrum A 0 = 1", "line 2: \"0\" is not a partial"),
        (
            "Spectrum A 1024 = 1 1",
            "line 2: the list runs past partial 1024",
        ),
        ("Spectrum A 9-8 = 1", "line 2: a range rises"),
        ("Spectrum A 1-3 = 1 1", "line 2: a range rises"),
        (
            "Spectrum B 1-4 = 0\nSpectrum B 4 = 1",
            "line 3: partial 4 is already set on line 2",
        ),
    ];
    for (body, start) in cases {
        let message = parse(body).err().unwrap_or_default();
        assert!(message.starts_with(start), "{body}: {message}");
    }
}

#[test]
fn a_newer_version_is_named_before_its_unknown_fields() {
    let refusal = |text| Preset::parse(text).unwrap_err().to_string();
    assert!(
        refusal("#\nArgand Preset = 4\nShimmer = 1")
            .starts_with("line 2: the preset's format is version 4")
    );
    assert_eq!(
        refusal("Gain = 0"),
        "line 1: a preset begins with \"Argand Preset = 3\""
    );
}

#[test]
fn no_two_fields_are_spelt_alike() {
    let others = TEXT_FIELDS
        .into_iter()
        .chain(SPECTRUM_FIELDS)
        .chain(RECORDING_FIELDS)
        .chain([HEADER])
        .map(String::from);
    let fields: Vec<_> = setting::Setting::all()
        .map(|it| it.name())
        .chain(others)
        .collect();
    let spellings =
        std::collections::HashSet::<_>::from_iter(fields.iter().map(|it| file::spelling(it)));
    assert_eq!(spellings.len(), fields.len());
}

#[test]
fn tags_are_parted_by_commas_kept_once_and_need_format_3() {
    let preset = parse("tags = E-Piano ,, lo fi; e-piano, C# minor").unwrap();
    assert_eq!(preset.tags, ["E-Piano", "lo fi", "C# minor"]);
    let text = "Argand Preset = 3\nTags = E-Piano, lo fi, C# minor\n";
    assert_eq!(preset.to_text(), text);
}
