//! `--diff`: a unified diff of any bytes, as `git apply` takes it. Also the editor's [`Summary`] of changes.

mod changes;
mod origins;
mod summary;

use std::{
    io::{self, Write},
    ops::Range,
    path::{Component, Path},
};

pub use origins::{Origins, TOUCHED};
pub use summary::{Summary, SummaryEntry};

use crate::{memory::collect, text::visible};

/// The unchanged lines around a change.
const CONTEXT: u32 = 3;

/// A file without an `old` text is new. For a terminal, control characters are spelled out, so that a file cannot send it commands.
pub fn write(
    out: &mut impl Write,
    path: Option<&Path>,
    (old, new): (Option<&[u8]>, &[u8]),
    is_for_terminal: bool,
) -> io::Result<()> {
    let is_new = old.is_none();
    let too_large = |_| io::Error::from(io::ErrorKind::OutOfMemory);
    let [old, new] = [old.unwrap_or_default(), new]
        .map(|text| collect(text.split_inclusive(|&byte| byte == b'\n')));
    let (old, new) = (old.map_err(too_large)?, new.map_err(too_large)?);
    let changes = changes::between(&old, &new).map_err(too_large)?;
    let name = name_of(path.unwrap_or(Path::new("-")));
    let old_name = if is_new { b"/dev/null".into() } else { quoted(b"a/", &name) };
    out.write_all(&[b"--- ", &old_name[..], b"\n+++ ", &quoted(b"b/", &name), b"\n"].concat())?;

    let write_lines = |out: &mut dyn Write, sign: u8, lines: Range<u32>| {
        let text = if sign == b'+' { &new } else { &old };
        text[lines.start as usize..lines.end as usize].iter().try_for_each(|line| {
            let content = line.strip_suffix(b"\n").unwrap_or(line);
            out.write_all(&[sign])?;
            if is_for_terminal {
                let cells = content.strip_suffix(b"\r").unwrap_or(content).split(|&it| it == b'\t');
                out.write_all(cells.map(visible).collect::<Vec<_>>().join("\t").as_bytes())?;
            } else {
                out.write_all(content)?;
            }
            let is_closed = content.len() < line.len();
            out.write_all(if is_closed { b"\n" } else { b"\n\\ No newline at end of file\n" })
        })
    };
    for hunk in changes.chunk_by(|one, next| next.before.start - one.before.end <= 2 * CONTEXT) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let above = CONTEXT.min(first.before.start);
        let below = CONTEXT.min(old.len() as u32 - last.before.end);
        let span = |start: u32, end: u32| {
            let len = end + below - (start - above);
            format!("{},{len}", start - above + u32::from(len > 0))
        };
        writeln!(
            out,
            "@@ -{} +{} @@",
            span(first.before.start, last.before.end),
            span(first.after.start, last.after.end)
        )?;
        let mut line = first.before.start - above;
        for change in hunk {
            write_lines(out, b' ', line..change.before.start)?;
            write_lines(out, b'-', change.before.clone())?;
            write_lines(out, b'+', change.after.clone())?;
            line = change.before.end;
        }
        write_lines(out, b' ', line..line + below)?;
    }
    out.flush()
}

/// `path` from the present folder, and without any `.` or `..`, which git refuses.
fn name_of(path: &Path) -> Vec<u8> {
    let here = std::env::current_dir().unwrap_or_default();
    // Only the file system knows where `..` leads after a symbolic link.
    let goes_up = path.components().any(|part| part == Component::ParentDir);
    let folder = path.parent().filter(|_| goes_up).and_then(|it| it.canonicalize().ok());
    let resolved = folder.zip(path.file_name()).map(|(folder, name)| folder.join(name));
    let path = resolved.as_deref().filter(|it| it.starts_with(&here)).unwrap_or(path);
    let parts = path.strip_prefix(here).unwrap_or(path).components();
    let parts = parts.filter(|part| {
        !matches!(part, Component::CurDir | Component::RootDir | Component::Prefix(_))
    });
    parts.map(|part| part.as_os_str().as_encoded_bytes()).collect::<Vec<_>>().join(&b'/')
}

/// A name as git writes it: in C's quotes if it needs them, and ended by a tab if it has a blank.
fn quoted(prefix: &[u8], name: &[u8]) -> Vec<u8> {
    let is_plain = |byte: &u8| (b' '..=b'~').contains(byte) && !b"\"\\".contains(byte);
    if name.iter().all(is_plain) {
        return [prefix, name, if name.contains(&b' ') { b"\t" } else { b"" }].concat();
    }
    let spell =
        |byte: &u8| if is_plain(byte) { vec![*byte] } else { format!("\\{byte:03o}").into() };
    [b"\"", prefix, &name.iter().flat_map(spell).collect::<Vec<_>>(), b"\""].concat()
}
