//! The HTML in Markdown that decides where its sections start and end.

use std::ops::Range;

/// The elements that people wrap Markdown in.
const CONTAINERS: &str = "details div section center table blockquote aside article figure";

/// Finds the elements that hold a heading, as `<details>` may.
#[derive(Default)]
pub(super) struct Containers {
    /// For each open element: its name, its first line, and the number of headings above it.
    open: Vec<(&'static str, usize, usize)>,
    headings: usize,
    pub(super) found: Vec<Container>,
}

pub(super) struct Container {
    /// From the block of HTML that opens it up to the block that closes it.
    pub(super) lines: Range<usize>,
    /// Whether it only dresses up the file's title, as `<div align="center">` does.
    pub(super) is_title: bool,
}

impl Containers {
    pub(super) fn note_heading(&mut self) {
        self.headings += 1;
    }

    /// Follows the tags of a block of HTML that starts at `line`.
    pub(super) fn note_html(&mut self, source: &str, line: usize) {
        let tags = source.split('<').skip(1).take_while(|tag| !tag.starts_with("!--"));
        for tag in tags {
            let word =
                tag.trim_start_matches('/').split(|it: char| !it.is_ascii_alphanumeric()).next();
            let Some(name) = CONTAINERS
                .split(' ')
                .find(|it| word.is_some_and(|word| word.eq_ignore_ascii_case(it)))
            else {
                continue;
            };
            if !tag.starts_with('/') {
                self.open.push((name, line, self.headings));
            } else if let Some((_, opener, above)) = self.open.pop_if(|open| open.0 == name)
                && self.headings > above
            {
                self.found.push(Container { lines: opener..line, is_title: self.headings == 1 });
            }
        }
    }
}

/// Whether a block has nothing but targets for links: `<a id="setup"></a>`.
pub(super) fn is_anchor(source: &str) -> bool {
    let is_target = |tag: &str| tag.starts_with("<a id=") || tag.starts_with("<a name=");
    let mut tags = source.trim_ascii().split_inclusive('>').map(str::trim_ascii_start);
    is_target(source.trim_ascii_start())
        && tags.all(|tag| tag.ends_with('>') && (is_target(tag) || tag == "</a>"))
}
