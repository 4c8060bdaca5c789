//! Markdown's link definitions. Of two with one label the first counts, so the same one must stay first.

use super::{
    digest::{Digest, hash},
    input::ParserInput,
};
use crate::Error;

pub(super) fn parse(input: &ParserInput, digest: &mut Digest) -> Result<(), Error> {
    let (mut window, mut labels) = (input.window(), foldhash::HashSet::default());
    while window.advance(window.text().len())? {
        let text = window.text();
        for end in memchr::memmem::find_iter(text.as_bytes(), b"]:") {
            let above = text[..end].rsplit(['\n', ']']).next().unwrap_or_default();
            let starts_line = !text[..end - above.len()].ends_with(']');
            let Some(label) = above.trim_start().strip_prefix('[').filter(|_| starts_line) else {
                continue;
            };
            let label = hash(label.to_lowercase().split_whitespace().collect::<Vec<_>>());
            labels.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            if labels.insert(label) {
                let target = text[end + 2..].lines().next().unwrap_or_default().trim();
                digest.definition(hash((label, target)), window.offset + end)?;
            }
        }
    }
    Ok(())
}
