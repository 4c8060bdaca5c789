//! The `file` module from outside. Saves that need a second process are in `program`.

use std::fs;

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use rotedit::{
    LineBuffer, Position,
    file::{Document, Encoding, Error, OpenOptions, SaveOptions},
};

/// Any bytes, and bytes that look like some encoding.
fn awkward_bytes() -> impl Strategy<Value = Vec<u8>> {
    const PIECES: &[&[u8]] = &[
        b"a",
        b"\n",
        b"\r",
        b"\r\n",
        b"\0",
        b"a\0",
        b"\n\0",
        b"\xFF\xFE",
        b"\xFE\xFF",
        b"\xEF\xBB\xBF",
        b"\0\xD8",
        b"\0\xDC",
        b"\xE9",
        b"\xC3\xA9",
        b"\x82\xB1",
        b"\xED\x40",
        b"\xED\xA0\x80",
    ];
    let pieces = prop::collection::vec(select(PIECES), 0..16).prop_map(|pieces| pieces.concat());
    prop_oneof![1 => any::<Vec<u8>>(), 3 => pieces]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn saving_and_moving_there_and_back_keep_every_byte(bytes in awkward_bytes(), line: usize) {
        let file = tempfile::NamedTempFile::new()?.into_temp_path();
        fs::write(&file, &bytes)?;
        let mut document = Document::open(&file)?;
        document.save()?;
        prop_assert_eq!(&fs::read(&file)?, &bytes);

        let buffer = document.buffer_mut();
        if let Some(line) = line.checked_rem(buffer.len().saturating_sub(1)) {
            buffer.move_lines(line..line + 1, line + 2)?;
            buffer.move_lines(line + 1..line + 2, line)?;
        }
        let mut written = Vec::new();
        document.write_to(&mut written)?;
        prop_assert_eq!(written, bytes);
    }
}

#[test]
fn a_large_file_loads_as_a_small_one_does() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bytes = b"\xEF\xBB\xBF".to_vec();
    bytes.extend((0..13_000_000).map(|_| b"ab\r\r\n"[random.usize(..5)]));
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, &bytes).unwrap();
    let furthest = std::sync::Mutex::new(0.0_f64);
    let listener = |share: f64| {
        let mut furthest = furthest.lock().unwrap();
        *furthest = furthest.max(share);
    };
    let document = OpenOptions::new().progress(&listener).open(&file).unwrap();
    assert!(
        document.buffer().to_bytes() == bytes
            && document.buffer().lines().eq(&LineBuffer::from(bytes))
    );
    assert_eq!(*furthest.lock().unwrap(), 1.0);
}

#[test]
fn a_code_page_is_found_late_in_a_large_file_but_one_stray_byte_is_none() {
    for (tail, name) in
        [(&b"caf\xE9 cr\xE8me \xE0 c\xF4t\xE9\n".repeat(9)[..], "windows-1252"), (b"\xE9", "UTF-8")]
    {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, [&b"plain text\n".repeat(1_000_000), tail].concat()).unwrap();
        assert_eq!(Document::open(&file).unwrap().encoding().to_string(), name);
    }
}

#[test]
fn errors_are_typed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    assert!(matches!(Document::open(&folder), Err(Error::NotAFile { kind: "directory" })));
    assert!(matches!(Document::open(&path), Err(Error::Io(_))));
    assert!(matches!(Document::default().save(), Err(Error::NoPath)));

    let mut document = OpenOptions::new().allow_missing(true).open(&path).unwrap();
    document.buffer_mut().replace(Position::new(0, 0)..Position::new(0, 0), "a\n日").unwrap();
    document.set_encoding("latin1".parse().unwrap());
    assert!(matches!(document.save(), Err(Error::Unencodable { line: 1, character: '日', .. })));
    assert!(!path.exists());

    document.set_encoding(Encoding::UTF_8);
    fs::write(&path, "appeared").unwrap();
    assert!(matches!(document.save(), Err(Error::ChangedOnDisk)) && document.is_modified());
    SaveOptions::new().overwrite(true).save(&mut document).unwrap();
    assert_eq!(
        (fs::read_to_string(&path).unwrap(), document.is_modified()),
        ("a\n日".into(), false)
    );
}

/// Saves after `edit`, with a line added to the file in the middle of the write.
#[cfg(target_os = "linux")]
fn save_while_appending(
    holds_open: bool,
    edit: fn(&mut LineBuffer),
) -> (Result<(), Error>, String, bool) {
    use std::io::Write;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    fs::write(&path, "a\nb\n").unwrap();
    let open = || fs::File::options().append(true).open(&path).unwrap();
    let _writer = holds_open.then(open);
    let mut document = Document::open(&path).unwrap();
    edit(document.buffer_mut());
    let once = std::sync::Once::new();
    let append = |_| once.call_once(|| open().write_all(b"new\n").unwrap());
    let outcome = SaveOptions::new().ignore_appenders(true).progress(&append).save(&mut document);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    (outcome, fs::read_to_string(&path).unwrap(), document.has_changed_on_disk())
}

#[test]
#[cfg(target_os = "linux")]
fn a_line_appended_during_a_save_is_never_lost() {
    let swap: fn(&mut LineBuffer) = |buffer| buffer.move_lines(0..1, 2).unwrap();
    let grow: fn(&mut LineBuffer) = |buffer| buffer.paste(0, &buffer.copy(1..2).unwrap()).unwrap();
    let shrink: fn(&mut LineBuffer) = |buffer| drop(buffer.cut(0..1));
    for (holds_open, edit, saved) in [
        (false, swap, None),
        (true, swap, Some("b\na\n")),
        (true, grow, Some("b\na\nb\n")),
        (true, shrink, None),
    ] {
        let (outcome, text, has_changed) = save_while_appending(holds_open, edit);
        assert!(
            matches!((&outcome, saved), (Ok(()), Some(_)) | (Err(Error::ChangedOnDisk), None)),
            "{outcome:?}"
        );
        assert_eq!((text, has_changed), (format!("{}new\n", saved.unwrap_or("a\nb\n")), true));
    }
}

/// Where the allocator would put it, some processors copy five times slower.
#[test]
fn a_large_text_starts_half_a_page_from_the_page_cache() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("large");
    fs::write(&file, "plain text\n".repeat(1_000_000)).unwrap();
    let document = Document::open(&file).unwrap();
    assert_eq!(document.buffer().line(0).unwrap().bytes().as_ptr().addr() % 4096, 2048);
}
