//! Diffs. The changes to one file are a record, whose hunks keep their order, as `patch` needs that.
//! In a log or a series of mails, the files are the children of their commits.
//!
//! ```text
//! diff --git a/x b/x    ┐
//! --- a/x               │
//! +++ b/x               │
//! @@ -1 +0,0 @@         │ the counts say where a hunk ends,
//! --- a/y               ┘ so this is a deleted line
//! --                      a mail's signature stays
//! ```

use super::{Reading, Tree, each_line, sections::Sections};
use crate::{Error, LineBuffer, records::tree::Reach};

const COMMIT: u32 = 1;
const FILE: u32 = 2;

/// How many old and new lines the hunk has that `line` starts: `@@ -1,2 +1,3 @@`.
fn hunk_size(line: &[u8]) -> Option<(usize, usize)> {
    let mut ranges = line.strip_prefix(b"@@ -")?.split(|&byte| byte == b' ');
    let mut count = || {
        str::from_utf8(ranges.next()?).ok()?.split_once(',').map_or(Some(1), |it| it.1.parse().ok())
    };
    Some((count()?, count()?))
}

fn starts_commit(line: &[u8]) -> bool {
    let hash = line.strip_prefix(b"From ").or(line.strip_prefix(b"commit "));
    hash.is_some_and(|hash| hash.iter().take_while(|byte| byte.is_ascii_hexdigit()).count() >= 40)
}

pub(super) fn read(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let mut sections = Sections::new(Tree { sink: None, ..reading.empty_tree() });
    let (mut end, mut old, mut new) = (0, 0, 0);
    // Whether a file has begun, and has had no `---` line yet.
    let (mut is_in_header, mut is_binary) = (false, false);
    each_line(text, 0..text.len(), |line, bytes| {
        let sign = bytes.first().copied().unwrap_or(b' ');
        if old + new > 0 && b" +-\\".contains(&sign) {
            old -= usize::from(old > 0 && b" -".contains(&sign));
            new -= usize::from(new > 0 && b" +".contains(&sign));
            end = line + 1;
            return Ok(());
        }
        (old, new) = hunk_size(bytes)
            .map_or((0, 0), |(old, new)| (old.min(text.len()), new.min(text.len())));
        let names_files = bytes.starts_with(b"--- ")
            && line + 1 < text.len()
            && text.bytes(line + 1).starts_with(b"+++ ");
        let is_index = bytes.starts_with(b"Index: ") || bytes.starts_with(b"Only in ");
        let follows_index = is_in_header && text.bytes(line - 1).starts_with(b"====");
        if starts_commit(bytes) {
            sections.start(line, line, COMMIT, end)?;
        } else if is_index
            || bytes.starts_with(b"diff ") && !follows_index
            || names_files && !is_in_header
        {
            sections.start(line, line, FILE, end)?;
            (is_in_header, is_binary) = (true, false);
        } else if bytes == b"-- " {
            sections.end_run(FILE, end)?;
        }
        is_in_header &= !names_files && !starts_commit(bytes);
        is_binary |= bytes == b"GIT binary patch";
        // The blank line after the data of a binary file is a part of it.
        if !bytes.is_empty() || is_binary && end == line && !text.bytes(line - 1).is_empty() {
            end = line + 1;
        }
        Ok(())
    })?;
    let mut tree = Tree { reach: Reach::Anywhere, ..sections.finish(end)? };
    // Commits apply one after the other.
    tree.bodies.iter_mut().for_each(|body| body.is_ordered = true);
    Ok(tree)
}
