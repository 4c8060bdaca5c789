//! Batch runs and saving on Windows. `.ci/other-systems` runs these under Wine.
#![cfg(all(windows, feature = "cli"))]

#[path = "../support/table.rs"]
mod table;

use std::{fs, os::windows::fs::OpenOptionsExt, path::PathBuf, process::Command};

use rotedit::file::{Document, Error, SaveOptions};

struct Folder(tempfile::TempDir);

impl Folder {
    /// With the file `a.txt`.
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.path("a.txt"), "b\r\na\r\n").unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    /// The standard output, or if it fails its standard error.
    fn run(&self, arguments: &[&str]) -> Result<String, String> {
        let output = Command::new(env!("CARGO_BIN_EXE_rotedit"))
            .current_dir(&self.0)
            .args(arguments)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    fn reversed(&self) -> Document {
        let mut document = Document::open(self.path("a.txt")).unwrap();
        document.buffer_mut().move_lines(0..1, 2).unwrap();
        document
    }
}

#[test]
fn the_batch_tables_hold() {
    [
        include_str!("../program/formats.txt"),
        include_str!("../program/inline.txt"),
        include_str!("../program/sort_keys.txt"),
        include_str!("../program/orders_with_meaning.txt"),
        include_str!("../program/moves_to_other_parents.txt"),
    ]
    .into_iter()
    .for_each(table::check_table);
}

#[test]
fn wildcards_are_expanded_and_a_name_with_backslashes_gives_the_format() {
    let folder = Folder::new();
    fs::create_dir(folder.path("[x]")).unwrap();
    for name in [r"[x]\Cargo.lock", r"[x]\uv.LOCK"] {
        fs::write(folder.path(name), "[b]\nz = 1\n[a]\n").unwrap();
    }
    folder.run(&["-ai", "-e", "sort", r"[x]\*.lock"]).unwrap();
    for name in [r"[x]\Cargo.lock", r"[x]\uv.LOCK"] {
        assert_eq!(folder.read(name), "[a]\n[b]\nz = 1\n");
    }
    assert!(folder.run(&["-e", "sort", "*.none"]).unwrap_err().contains("*.none"));
}

#[test]
fn the_shell_is_cmd() {
    let folder = Folder::new();
    assert_eq!(
        folder.run(&["-e", "1!echo %OS%& echo \"a b\"", "a.txt"]).unwrap(),
        "Windows_NT\r\n\"a b\"\r\na\r\n"
    );
    let filter = format!(
        "%!\"{}\" -e reverse",
        std::path::absolute(env!("CARGO_BIN_EXE_rotedit")).unwrap().display()
    );
    assert_eq!(folder.run(&["-e", &filter, "a.txt"]).unwrap(), "a\r\nb\r\n");
    assert!(folder.run(&["-e", "1!exit 3", "a.txt"]).unwrap_err().contains('3'));
}

#[test]
fn saves_leave_nothing_behind_and_keep_hard_links() {
    let folder = Folder::new();
    let mut document = folder.reversed();
    document.save().unwrap();
    assert!(!document.has_changed_on_disk());
    document.save().unwrap();
    assert_eq!((folder.read("a.txt"), folder.count()), ("a\r\nb\r\n".into(), 1));
    fs::hard_link(folder.path("a.txt"), folder.path("link")).unwrap();
    for (command, expected) in [("1t$", "a\r\nb\r\na\r\n"), ("1,2d", "a\r\n"), ("send new", "")] {
        folder.run(&["-ie", command, "a.txt"]).unwrap();
        assert_eq!(folder.read("link"), expected);
    }
    assert_eq!(folder.read("new"), "a\r\n");
}

#[test]
fn a_file_in_use_is_left_whole_unless_it_is_soon_let_go() {
    const SHARE_READ: u32 = 1;
    const SHARE_ALL: u32 = 7;
    for (writes, sharing) in [(false, SHARE_READ), (true, SHARE_ALL)] {
        let folder = Folder::new();
        let mut document = folder.reversed();
        let holder = fs::File::options()
            .read(true)
            .write(writes)
            .share_mode(sharing)
            .open(folder.path("a.txt"));
        assert_eq!(document.save().unwrap_err().to_string(), "another program has it open");
        assert_eq!((folder.read("a.txt"), folder.count()), ("b\r\na\r\n".into(), 1));
        std::thread::spawn(|| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            drop(holder);
        });
        document.save().unwrap();
        assert_eq!(folder.read("a.txt"), "a\r\nb\r\n");
    }
}

#[test]
fn a_read_only_or_changed_file_needs_consent() {
    let folder = Folder::new();
    let (path, mut document) = (folder.path("a.txt"), folder.reversed());
    fs::write(&path, "x\r\ny\r\n").unwrap();
    assert!(matches!(document.save(), Err(Error::ChangedOnDisk)));
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let mut document = folder.reversed();
    assert!(matches!(document.save(), Err(Error::ReadOnly)));
    assert_eq!(folder.read("a.txt"), "x\r\ny\r\n");
    SaveOptions::new().overwrite(true).save(&mut document).unwrap();
    assert_eq!(
        (folder.read("a.txt"), document.is_read_only(), folder.count()),
        ("y\r\nx\r\n".into(), true, 1)
    );
}

#[test]
fn a_recovery_copy_is_offered_once_its_editor_has_gone() {
    use rotedit::file::{Abandoned, Recovery};
    let (folder, mut recovery) = (Folder::new(), Recovery::new());
    let mut edited = folder.reversed();
    edited.set_encoding("utf-16le".parse().unwrap());
    recovery.flush(&edited).unwrap();
    let copy = recovery.flush(&edited).unwrap();
    // A file in the temporary folder counts as a secret, so its copy lies beside it.
    assert!(folder.path(copy.file_name().unwrap().to_str().unwrap()).exists());
    let mut document = Document::open(folder.path("A.TXT")).unwrap();
    assert!(Abandoned::find(&document).is_none());
    drop(recovery);
    assert!(
        fs::read_to_string(copy.with_extension("info"))
            .unwrap()
            .starts_with("rotedit-recovery 1\n")
    );
    let found = Abandoned::find(&document).unwrap();
    assert!(!found.file_changed(&document));
    found.restore(&mut document).unwrap().discard();
    assert_eq!(
        (document.buffer().to_string(), document.encoding()),
        ("a\r\nb\r\n".into(), edited.encoding())
    );
    assert!(!copy.exists());
}
