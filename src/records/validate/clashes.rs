//! The far siblings that pasted lines could clash with, by repeating a key. A parser must see those, and need
//! not see the others.
//!
//! ```text
//! [a]          ] could clash, as it may have a key `b`
//! [c]          ] cannot
//! [a.b]        ] pasted
//! [a.b.c]      ] could clash, as the pasted table may have a key `c`
//! ```

use std::{hash::BuildHasher, ops::Range};

use foldhash::{HashSet, fast::FixedState};

use crate::{
    Block, Error, LineBuffer, memory,
    records::{
        Record, Records, Siblings,
        key::{self, SEGMENT_END},
        tree::{BodyKind, Role},
    },
    work,
};

/// Sets `path` to the key of `record`. Unless that is a TOML table's, it follows the path of the `parent`.
fn write_path(
    text: &LineBuffer,
    siblings: Siblings,
    record: Record,
    parent: &[u8],
    path: &mut Vec<u8>,
) -> Result<(), Error> {
    path.clear();
    memory::extend(path, if record.role == Role::Section { &[] } else { parent })?;
    key::write(text, siblings, record, path)?;
    memory::push(path, SEGMENT_END)
}

/// The hashes of `a`, `a.b` and `a.b.c`, for the path `a.b.c`.
fn prefixes(path: &[u8]) -> impl DoubleEndedIterator<Item = u64> {
    let ends = (0..path.len()).filter(|&at| path[at] == SEGMENT_END);
    ends.map(|end| FixedState::default().hash_one(&path[..end]))
}

/// The lines of the records that could clash with `block`, once that is pasted among `scope` in `part`.
/// Of several with one key, such as TOML's `[[a]]`, only the nearest above and the nearest below can.
pub(super) fn with(
    text: &LineBuffer,
    scope: &Records,
    part: &Range<usize>,
    block: &Block,
) -> Result<Vec<Range<usize>>, Error> {
    let own = scope.siblings();
    if own.body.kind != BodyKind::Map {
        return Ok(Vec::new());
    }
    // Only in TOML can a key clash with one that is not its sibling.
    let first_level = if own.has_dotted_keys() { 0 } else { scope.outer.len() };
    let (mut levels, mut parent, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for body in scope.path().skip(first_level) {
        let siblings = Siblings::of(&scope.rule, body);
        levels.push((siblings, parent.clone()));
        if let Some(record) = body.record_at(own.body.lines().start).filter(|_| !body.is(own.body))
        {
            write_path(text, siblings, record, &parent, &mut path)?;
            parent.clone_from(&path);
        }
    }
    // Each line is taken for a key, at whatever depth.
    let (lines, mut pasted, mut above_pasted) =
        (LineBuffer::of_block(block)?, Vec::new(), Vec::new());
    for line in 0..lines.len() {
        let is_table =
            own.has_dotted_keys() && lines.bytes(line).trim_ascii_start().starts_with(b"[");
        let record = Record::new(line..line + 1, if is_table { Role::Section } else { Role::Item });
        write_path(&lines, own, record, &parent, &mut path)?;
        prefixes(&path).try_for_each(|it| memory::push(&mut above_pasted, it))?;
        memory::extend(&mut pasted, &above_pasted[above_pasted.len() - 1..])?;
    }
    pasted.sort_unstable();
    above_pasted.sort_unstable();

    let mut clashing = Vec::new();
    for (siblings, parent) in levels {
        let related = work::each(work::chunks(0..siblings.len()), |indices| {
            let (mut found, mut path) = (Vec::new(), Vec::new());
            for record in siblings.items(indices).map(|index| siblings.at(index)) {
                write_path(text, siblings, record, &parent, &mut path)?;
                let hash = prefixes(&path).next_back().unwrap_or(0);
                if above_pasted.binary_search(&hash).is_ok()
                    || prefixes(&path).any(|it| pasted.binary_search(&it).is_ok())
                {
                    memory::push(&mut found, (hash, record.lines()))?;
                }
            }
            Ok(found)
        })?;
        let above = related.iter().flatten().rev().filter(|it| it.1.end <= part.start);
        let below = related.iter().flatten().filter(|it| it.1.start >= part.end);
        let mut seen = HashSet::default();
        for (hash, lines) in above.chain(below) {
            seen.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            if seen.insert((*hash, lines.start < part.start)) {
                memory::push(&mut clashing, lines.clone())?;
            }
        }
    }
    clashing.sort_unstable_by_key(|lines| lines.start);
    Ok(clashing)
}
