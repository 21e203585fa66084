use super::*;

#[test]
fn values_hold_spaces_and_end_at_the_next_token_or_comment() {
    let library = sfz("stray words /* <region> sample=no.wav\n still a comment */
        <REGION>Sample=Grand Piano C#4.wav key = c#4<region> sample=a=b.wav// <region> sample=no.wav
        <region> sample=c.wav /* note */ lokey=Db4 hikey=bb4");
    assert_eq!(
        sample_names(&library, 0),
        ["Grand Piano C#4.wav", "a=b.wav", "c.wav"]
    );
    let keys = Vec::from_iter(first_regions(library).into_iter().map(|it| it.keys));
    assert_eq!(keys, [61..=61, 0..=127, 61..=70]);
}

#[test]
fn a_define_holds_until_it_is_redefined_even_within_a_line_of_includes() {
    let main = "#define $K 40 #define $K2 50\n#define $PART sub\\Part.txt\n#define $CC 20
        <control> set_cc$CC=127
        <group> #define $DYN soft #include \"$PART\" #define $DYN loud #include \"$PART\" lovel=90";
    let part = "<region> sample=$DYN_$K.wav key=$K2 tune_oncc$CC=100";
    let library = read_files(&[
        ("a.sfz", main.as_bytes()),
        ("Sub/part.txt", part.as_bytes()),
    ])
    .unwrap();
    assert_eq!(sample_names(&library, 0), ["soft_40.wav", "loud_40.wav"]);
    let loud = &library.programs[0].regions[1];
    assert_eq!(
        (&loud.keys, &loud.velocities, loud.tune_semitones),
        (&(50..=50), &(90..=127), 1.0)
    );
}

#[test]
fn directives_are_read_in_any_letter_case() {
    let main = "#DEFINE $A a #Define $B b #INCLUDE \"part\"";
    let library = read_files(&[
        ("a.sfz", main.as_bytes()),
        ("part", b"<region> sample=$A$B.wav"),
    ])
    .unwrap();
    assert_eq!(sample_names(&library, 0), ["ab.wav"]);
}

#[test]
fn samples_are_found_in_any_letter_case_and_a_missing_one_fails_alone() {
    let text = r"<control> default_path=..\SAMPLES\ <region> sample=soft\a.WAV
        <region> sample=Soft/A.wav direction=reverse <region> sample=gone.wav <region> sample=soft\a.WAV";
    let folder = folder(&[
        ("Programs/a.sfz", text.as_bytes()),
        ("Samples/Soft/A.wav", &wav(4000)),
    ]);
    let library = read(&folder.path().join("Programs/a.sfz")).unwrap();
    let [forward, reversed, gone] = &library.samples[..] else {
        panic!("{library:?}")
    };
    assert_eq!(forward.seconds(), Ok(0.5));
    assert_eq!(forward.load().unwrap().channels[0][1], 1.0 / 32_768.0);
    assert_eq!(reversed.load().unwrap().channels[0][0], 3999.0 / 32_768.0);
    assert_eq!(gone.name(), "../SAMPLES/gone.wav");
    assert_eq!(gone.load().unwrap_err().cause, "no such file or folder");
}

#[test]
fn text_as_people_save_it_gives_the_same_regions() {
    let clean = "// Café\n<region>\nsample=é.wav\nvolume=-1.5\n";
    let expected = sfz(clean);
    let latin_1: Vec<u8> = clean.chars().map(|c| c as u8).collect();
    let utf_16 = format!("\u{feff}{clean}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let changes = [
        ("\n", "\r"),
        ("\n", "\r\n\r\n"),
        ("1.5", "1,5"),
        ("1.5", "1.5dB"),
        ("volume", "\tVOLUME"),
    ];
    let changed = changes.map(|(old, new)| clean.replace(old, new).into_bytes());
    for bytes in [latin_1, utf_16].into_iter().chain(changed) {
        let library = read_files(&[("Test.SFZ", &bytes)]).unwrap();
        assert_eq!(library.programs, expected.programs);
        assert_eq!(sample_names(&library, 0), ["é.wav"]);
    }
}

#[test]
fn a_missing_include_and_an_unreadable_value_are_named_and_the_rest_loads() {
    let library = sfz("#include \"gone.txt\"\n<region> sample=a.wav volume=$LOUD");
    assert_eq!(
        library.programs[0].left_out,
        [
            "the unreadable value \"$LOUD\" for volume",
            "the missing file \"gone.txt\""
        ]
    );
    assert_refused(
        &[("a.sfz", b"#include \"gone.txt\"")],
        "nothing plays without the missing file \"gone.txt\"",
    );
    assert_refused(&[("a.sfz", b"Dear reader")], "nothing in it plays");
}

#[test]
fn an_unreadable_value_is_named_with_its_opcode_as_the_file_spells_it() {
    for (opcode, expected) in [
        ("key=sol", r#""sol" for key"#),
        ("gain_cc1=loud", r#""loud" for gain_cc1"#),
        (
            r#"volume="-12""#,
            r#""-12" for volume (a number takes no quotes)"#,
        ),
    ] {
        let library = sfz(&format!("<region> sample=a.wav {opcode}"));
        assert_eq!(
            library.programs[0].left_out,
            [format!("the unreadable value {expected}")]
        );
    }
}

#[test]
fn an_unclosed_header_is_named_with_its_line_and_spoils_no_other_region() {
    for gap in ["\n", " "] {
        let library = sfz(&format!(
            "<region> sample=a.wav\n<region{gap}sample=b.wav{gap}< region > sample=c.wav"
        ));
        assert_eq!(sample_names(&library, 0), ["a.wav", "c.wav"]);
        assert_eq!(
            library.programs[0].left_out,
            [r#"the unclosed header "<region" on line 2"#]
        );
    }
    assert_refused(
        &[
            ("a.sfz", b"#include \"b\""),
            ("b", b"<region\nsample=a.wav"),
        ],
        r#"nothing plays without the unclosed header "<region" on line 1 of "b""#,
    );
}

#[test]
fn circular_and_multiplying_includes_meet_their_limits() {
    assert_refused(
        &[("a.sfz", b"#include \"b\""), ("b", b"\n#include \"a.sfz\"")],
        "line 2: \"a.sfz\" includes itself",
    );
    let chain = |copies: usize, length: usize| {
        let file = |it: usize| {
            (
                format!("{it}.sfz"),
                format!("#include \"{}.sfz\"\n", it + 1).repeat(copies),
            )
        };
        Vec::from_iter((0..length).map(file))
    };
    for (files, cause) in [
        (chain(1, 40), "deeper than the limit of 32"),
        (chain(10, 12), "limit of 100000 includes"),
    ] {
        assert_refused(
            &Vec::from_iter(files.iter().map(|it| (it.0.as_str(), it.1.as_bytes()))),
            cause,
        );
    }
    let (main, large) = (
        "#include \"b\"\n".repeat(40),
        format!("//{}", " ".repeat(1 << 20)),
    );
    assert_refused(
        &[("a.sfz", main.as_bytes()), ("b", large.as_bytes())],
        "limit of 32 MiB",
    );
}

#[test]
fn runaway_defines_and_inheritance_meet_their_limits() {
    let multiplying = |first: &str| {
        let step = |it: usize| format!("#define $V{} {}\n", it + 1, format!("$V{it}").repeat(9));
        format!(
            "#define $V0 {first}\n{}<region> sample=$V9",
            String::from_iter((0..9).map(step))
        )
    };
    let wide_group = String::from_iter((0..5000).map(|it| format!(" a{it}=1")));
    let cases = [
        (
            "#define $A $A$A\n<region> sample=$A".to_owned(),
            "line 2: \"$A\" is defined by itself",
        ),
        (multiplying("ha"), "longer than the limit of 4096 bytes"),
        (multiplying(""), "expand past the limit of 32 MiB"),
        (
            format!("<group>{wide_group}{}", "<region>".repeat(5000)),
            "counting inherited ones",
        ),
        ("<region>".repeat(200_001), "limit of 200000 headers"),
    ];
    for (text, cause) in cases {
        assert_refused(&[("a.sfz", text.as_bytes())], cause);
    }
}
