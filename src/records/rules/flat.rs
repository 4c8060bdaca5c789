//! `paragraph` and `/re/`. Blank lines after a record lie between it and the next.
//!
//! ```text
//! paragraph        /^\d/
//! a  ┐             intro
//! b  ┘             1 error  ┐
//!                    at f   ┘
//! c  ]             2 done   ]
//! ```

use std::ops::Range;

use super::{Tree, each_line, is_blank};
use crate::{Error, LineBuffer, Pattern};

pub(super) fn paragraphs(text: &LineBuffer, lines: Range<usize>) -> Result<Tree, Error> {
    let (mut tree, mut start) = (Tree::default(), None);
    each_line(text, lines.clone(), |line, bytes| {
        if !bytes.iter().all(u8::is_ascii_whitespace) {
            start.get_or_insert(line);
        } else if let Some(start) = start.take() {
            tree.add_flat(start..line)?;
        }
        Ok(())
    })?;
    start.map_or(Ok(()), |start| tree.add_flat(start..lines.end)).map(|()| tree)
}

pub(super) fn starting(
    text: &LineBuffer,
    lines: Range<usize>,
    pattern: &Pattern,
) -> Result<Tree, Error> {
    let (mut tree, found) = (Tree::default(), text.find_all(lines.clone(), pattern, 0.0..1.0)?);
    let starts = found.iter().map(|&offset| lines.start + offset as usize);
    for (start, next) in starts.clone().zip(starts.skip(1).chain([lines.end])) {
        let last = (start + 1..next).rfind(|&line| !is_blank(text, line));
        tree.add_flat(start..last.unwrap_or(start) + 1)?;
    }
    Ok(tree)
}
