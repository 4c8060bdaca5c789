//! The words after `keep-sorted start`: options of keep-sorted, flags of `sort`, and prose.

use std::ops::Range;

use super::markers::MarkedBlock;
use crate::{LineBuffer, Sort, records::read, sort::whole_text::TextOrder};

const KNOWN: &str = "block, group, case, numeric, order, skip_lines, sticky_comments, newline_separated, remove_duplicates and by_regex";

#[derive(Default)]
pub(super) struct Options {
    pub(super) sort: Sort,
    /// `None` if the flags of `sort` choose the keys or how they compare.
    pub(super) order: Option<TextOrder>,
    /// `block=yes`: an item lasts until its brackets close.
    pub(super) is_block: bool,
    /// `group=no`: a deeper line is an item of its own.
    pub(super) ignores_indent: bool,
    /// `sticky_comments=no`: so is a comment.
    pub(super) sorts_comments: bool,
    /// What starts the marker's own comment.
    pub(super) comment: Option<&'static str>,
    /// `skip_lines=2,-1`
    skipped: [usize; 2],
}

impl Options {
    /// `common` has the flags for all blocks. An error is the rest of a sentence about the marker's line.
    pub(super) fn parse(
        common: &Sort,
        words: &str,
        comment: Option<&'static str>,
    ) -> Result<Self, String> {
        let mut options = Self { sort: common.clone(), comment, ..Self::default() };
        let (mut rest, mut is_descending) = (words.trim(), false);
        while let Some(word) = rest.split_whitespace().next() {
            let is_name = |it: &str| {
                !it.is_empty() && it.bytes().all(|it| it.is_ascii_lowercase() || it == b'_')
            };
            let is_flag = word.starts_with('-')
                && word.trim_start_matches('-').starts_with(char::is_alphabetic)
                || word.starts_with('/') && word != "//" && rest[1..].ends_with('/');
            let len = match rest.split_once('=').filter(|it| is_name(it.0)) {
                Some(("order", value)) if value.starts_with("desc") => {
                    is_descending = true;
                    word.len()
                }
                Some((name, after)) => {
                    // A list in YAML's style may hold blanks.
                    let list_end = ["']", "\"]"].iter().filter_map(|it| after.find(it)).max();
                    let len = list_end
                        .filter(|_| after.starts_with('['))
                        .map_or(word.len(), |it| name.len() + it + 3);
                    options.set(name, &rest[name.len() + 1..len])?;
                    len
                }
                None if is_flag => options.add_flags(rest)?,
                None => word.len(),
            };
            rest = rest[len..].trim_start();
        }
        options.sort.is_marked = false;
        if is_descending {
            options.sort.flip();
        }
        options.order = options.order.or(options.sort.compares_plainly().then(TextOrder::default));
        Ok(options)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let wrong = |expected: &str| format!("has `{name}={value}`, but {name} takes {expected}");
        let is_on = match value {
            "yes" | "true" => Ok(true),
            "no" | "false" => Ok(false),
            _ => Err(wrong("yes or no")),
        };
        match name {
            "block" => self.is_block = is_on?,
            "group" => self.ignores_indent = !is_on?,
            "sticky_comments" => self.sorts_comments = !is_on?,
            "remove_duplicates" => self.sort.is_unique = is_on?,
            "case" => self.order.get_or_insert_default().folds = !is_on?,
            "numeric" => self.order.get_or_insert_default().is_numeric = is_on?,
            "order" if value == "asc" => {}
            "order" => return Err(wrong("asc or desc")),
            // Blank lines stay where they are, so items that they set apart stay apart.
            "newline_separated" if value.parse::<u32>().is_ok() => {}
            "newline_separated" => drop(is_on?),
            "skip_lines" => {
                for count in value.split(',') {
                    let count = count.parse::<i32>().map_err(|_| wrong("numbers, as in 2,-1"))?;
                    self.skipped[usize::from(count < 0)] += count.unsigned_abs() as usize;
                }
            }
            "by_regex" => {
                let regex =
                    only_entry(value).ok_or(wrong("only one regex here, as in ['[a-z]+']"))?;
                // In Go's syntax, a `{` that counts nothing is itself.
                let parse = |regex: &str| format!("(?s){regex}").parse();
                let pattern = parse(&regex).or_else(|_| parse(&regex.replace('{', r"\{")));
                self.order.get_or_insert_default().pattern =
                    Some(pattern.map_err(|error| format!("has a wrong by_regex: {error}"))?);
            }
            _ => return Err(format!("has the option {name}, and rotedit knows only {KNOWN}")),
        }
        Ok(())
    }

    /// Adds the most words at the start of `words` that are flags, and returns their length.
    fn add_flags(&mut self, words: &str) -> Result<usize, String> {
        let (mut common, mut cause) = (self.sort.clone(), String::new());
        let pattern = common.pattern.take();
        let ends = words.match_indices(' ').map(|it| it.0).chain([words.len()]).take(32);
        for end in Vec::from_iter(ends).into_iter().rev() {
            match format!("{common} {}", &words[..end]).parse::<Sort>() {
                Ok(sort) => {
                    self.sort = sort;
                    self.sort.pattern = self.sort.pattern.take().or(pattern);
                    return Ok(end);
                }
                Err(error) => cause = format!("has a marker with wrong flags: {error}"),
            }
        }
        Err(cause)
    }

    /// The flags, if they are for the lists or the maps inside the block's items.
    pub(super) fn inner_sort(&self) -> Option<&Sort> {
        Some(&self.sort).filter(|it| it.is_inline || it.is_deep)
    }

    /// Whether the items may be a format's records, which take their deeper lines and their comments along.
    pub(super) fn takes_records(&self) -> bool {
        !self.sorts_comments && (self.is_block || !self.ignores_indent)
    }

    /// The lines of `block` to sort. Blank ones at its end do not count among those to skip.
    pub(super) fn lines_of(&self, text: &LineBuffer, block: &MarkedBlock) -> Range<usize> {
        let start = block.end.min(block.start + 1 + self.skipped[0]);
        let end_of =
            |end| (start..end).rfind(|&it| !read::is_blank(text, it)).map_or(start, |it| it + 1);
        start..end_of(end_of(block.end).saturating_sub(self.skipped[1]))
    }
}

/// The one entry of a list that is written `a`, `['a']` or `["a"]`. To keep-sorted, `[a-z]` is a list too.
fn only_entry(list: &str) -> Option<String> {
    let quoted = |quote: &str| {
        list.strip_prefix('[')?.strip_suffix(']')?.strip_prefix(quote)?.strip_suffix(quote)
    };
    match (quoted("'"), quoted("\"")) {
        (Some(it), _) => (!it.replace("''", "").contains('\'')).then(|| it.replace("''", "'")),
        (_, Some(it)) => (!it.replace("\\\"", "").contains('"'))
            .then(|| it.replace("\\\"", "\"").replace("\\\\", "\\")),
        _ => (!list.contains(',') && !list.starts_with('[')).then(|| list.into()),
    }
}
