//! The list of `git rebase --rebase-merges`. Git takes a list that loses a commit, and says nothing.
//!
//! ```text
//! label topic     keeps the commits above it, for a later `merge topic`
//! pick 1a2b3c4    is lost
//! reset onto      starts again elsewhere
//! ```

use super::input::ParserInput;
use crate::Error;

pub(super) fn parse(input: &ParserInput) -> Result<(), Error> {
    let mut window = input.window();
    while window.advance(0)? {}
    // The offset of the first commit that no label or branch holds yet.
    let (mut loose, mut at) = (None, 0);
    for line in window.text().split_inclusive('\n') {
        match line.split_whitespace().next().unwrap_or_default() {
            "pick" | "p" | "reword" | "r" | "edit" | "e" | "squash" | "s" | "fixup" | "f"
            | "merge" | "m" => {
                loose.get_or_insert(at);
            }
            "label" | "l" | "update-ref" | "u" => loose = None,
            "reset" | "t" => loose.map_or(Ok(()), |at| {
                Err(Error::unreadable(at, "the reset below would drop this commit"))
            })?,
            _ => {}
        }
        at += line.len();
    }
    Ok(())
}
