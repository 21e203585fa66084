use super::*;

/// A ZIP archive of deflated files. `stated_size` replaces each file's true size.
pub fn zip(files: &[(&str, &[u8])], stated_size: Option<u32>) -> Vec<u8> {
    let (mut bytes, mut directory) = (Vec::new(), Vec::new());
    let longs = |values: &[u32]| Vec::from_iter(values.iter().flat_map(|it| it.to_le_bytes()));
    for (name, content) in files {
        let packed = miniz_oxide::deflate::compress_to_vec(content, 1);
        let size = stated_size.unwrap_or(content.len() as u32);
        let sizes = longs(&[
            rawzip::crc32(content),
            packed.len() as u32,
            size,
            name.len() as u32,
        ]);
        let shared = [&[20, 0, 0, 0, 8, 0, 0, 0, 0, 0][..], &sizes].concat();
        let offset = longs(&[bytes.len() as u32]);
        directory.extend(
            [
                &b"PK\x01\x02\x14\0"[..],
                &shared,
                &[0; 10],
                &offset,
                name.as_bytes(),
            ]
            .concat(),
        );
        bytes.extend([&b"PK\x03\x04"[..], &shared, name.as_bytes(), &packed].concat());
    }
    let end = longs(&[
        0,
        files.len() as u32 * 0x1_0001,
        directory.len() as u32,
        bytes.len() as u32,
    ]);
    [&bytes[..], &directory, b"PK\x05\x06", &end, &[0, 0]].concat()
}

pub fn preset_of(path: &str) -> Vec<u8> {
    format!(
        "<DecentSampler><groups><group><sample path='{path}'/></group></groups></DecentSampler>"
    )
    .into()
}

#[test]
fn an_archives_presets_are_programs_and_nothing_outside_it_is_read_or_written() {
    let files: [(&str, &[u8]); 6] = [
        ("Lib/Soft.dspreset", &preset_of(r".\samples\A.WAV")),
        ("Lib/Escape.dspreset", &preset_of("../../outside.wav")),
        ("Lib/Broken.dspreset", b"<html/>"),
        ("__MACOSX/Lib/._Soft.dspreset", b"\0\x05"),
        ("Lib/Samples/a.wav", &wav(4000)),
        ("../written.wav", &wav(1)),
    ];
    let folder = folder(&[
        ("in/a.dslibrary", &zip(&files, None)),
        ("outside.wav", &wav(10)),
    ]);
    let library = read(&folder.path().join("in/a.dslibrary")).unwrap();
    assert_eq!(
        Vec::from_iter(library.programs.iter().map(|it| &it.name)),
        ["Escape", "Soft"]
    );
    assert_eq!(
        library.programs[1].left_out,
        ["the preset \"Broken\" (not a DecentSampler preset)"]
    );
    assert_eq!(
        library.samples[0].load().unwrap_err().cause,
        "no such file in the archive"
    );
    assert_eq!(library.samples[1].load().unwrap().channels[0].len(), 4000);
    let count = |name| fs::read_dir(folder.path().join(name)).unwrap().count();
    assert_eq!((count("."), count("in")), (2, 1));
}

#[test]
fn an_archive_that_unpacks_to_too_much_or_to_more_than_it_says_is_refused() {
    let files: [(&str, &[u8]); 1] = [("a.dspreset", &[b' '; 100_000])];
    assert_refused(
        &[("a.dslibrary", &zip(&files, Some(1 << 30)))],
        "limit of 100 times its size",
    );
    assert_refused(
        &[("a.dslibrary", &zip(&files, Some(100)))],
        "the archive is damaged",
    );
    assert_refused(
        &[("a.dslibrary", &zip(&[("a.txt", b"a")], None))],
        "holds no .dspreset",
    );
    assert_refused(&[("a.dslibrary", b"PK")], "not a ZIP archive");
}

#[test]
fn an_entry_named_in_the_dos_code_page_is_found_and_has_its_length() {
    let mut bytes = zip(
        &[
            ("a.dspreset", &preset_of("Flûte.wav")),
            ("Fl?te.wav", &wav(32_000)),
        ],
        None,
    );
    let name = bytes.windows(5).rposition(|it| it == b"Fl?te").unwrap();
    bytes[name + 2] = 0x96;
    let folder = folder(&[("a.dslibrary", &bytes)]);
    let library = read(&folder.path().join("a.dslibrary")).unwrap();
    assert_eq!(library.samples[0].seconds(), Ok(4.0));
}
