//! A *separator* belongs to a place in a body, and not to the record in that place: a comma, a `\`, the
//! number of a list item, or YAML's `- `. Separators stay when records move, and are the only bytes that
//! a new order changes in a line.
//!
//! ```text
//! "b": 2,        "a": 1,         - b: 2        - a: 1          1. b        1. a
//! "a": 1    ->   "b": 2            a: 1   ->     b: 2          2. a   ->   2. b
//! ```

use std::ops::Range;

use super::indent;
use crate::{
    LineBuffer,
    buffer::Patch,
    records::{
        Record, Rule, Siblings,
        tree::{Body, Prefix},
    },
};

/// Where a record's separator is, or would go.
pub(crate) struct Separator {
    pub(crate) line: usize,
    /// Empty if the record has none.
    pub(crate) bytes: Range<usize>,
}

impl Separator {
    /// The separator after the code of `record` under `indent`, with the blanks before it. `None` if no
    /// comma could be added there, or none taken away.
    fn comma(text: &LineBuffer, record: Record) -> Option<Self> {
        let (line, end) = indent::code_end(text, record.lines())?;
        let code = &text.bytes(line)[..end];
        let last = code.iter().rposition(|byte| !b", \t".contains(byte))?;
        (!b"\\([{:".contains(&code[last])).then_some(Self { line, bytes: last + 1..end })
    }

    /// The separator after `record`, if its `siblings` have separators. It is no part of a key.
    pub(crate) fn after(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        let separator = siblings.body.separator?;
        if matches!(siblings.rule, Rule::Indent) && record.code_end.is_none() {
            return Self::comma(text, record);
        }
        let (line, end) = record.code_end()?;
        let bytes = text.bytes(line);
        let (code, rest) = bytes.split_at_checked(end)?;
        if separator == b'\\' {
            // `a && \` and `a; \` join commands, in whatever order.
            let start = code.iter().rposition(|byte| !b"&|;, \t".contains(byte))? + 1;
            let has_comment = rest.iter().any(|byte| !b";,\\ \t".contains(byte));
            return (!has_comment).then_some(Self { line, bytes: start..bytes.len() });
        }
        let after_blanks = rest.trim_ascii_start();
        let has_one = matches!(after_blanks, [b',' | b';', ..]);
        let len = if has_one { rest.len() - after_blanks.len() + 1 } else { 0 };
        Some(Self { line, bytes: end..end + len })
    }

    /// The separator after `record`, but only if it stays in place when the record moves.
    pub(crate) fn between(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        siblings.body.separators_stay.then(|| Self::after(text, siblings, record))?
    }

    /// The separator before the code of `record`, with the indent.
    pub(crate) fn before(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        let line = record.key_line();
        let run =
            |bytes: &[u8], set: &[u8]| bytes.iter().take_while(|byte| set.contains(byte)).count();
        let bytes = match siblings.body.prefix? {
            Prefix::Dash => 0..(siblings.body.depth as usize - 1) / 2,
            Prefix::Comma => 0..run(&text.bytes(line), b", \t"),
            Prefix::Number => {
                let bytes = text.bytes(line);
                let start = run(&bytes, b"> \t");
                let digits = start + run(&bytes[start..], b"0123456789");
                start..digits + usize::from(matches!(bytes.get(digits), Some(b'.' | b')')))
            }
        };
        (bytes.end <= text.bytes(line).len()).then_some(Self { line, bytes })
    }

    pub(crate) fn text(&self, text: &LineBuffer) -> Vec<u8> {
        text.bytes(self.line)[self.bytes.clone()].to_vec()
    }

    pub(crate) fn replaced_by(self, new: Vec<u8>) -> Patch {
        Patch { line: self.line, bytes: self.bytes, new }
    }
}

/// Under `indent`, commas are separators if just one item lacks one. They stay in their places if that
/// is the last.
pub(crate) fn find_commas(text: &LineBuffer, body: &mut Body) {
    let has_comma =
        |item: Record| Separator::comma(text, item).map(|comma| !comma.bytes.is_empty());
    let mut items = body.items();
    let lacking: Vec<_> =
        items.clone().filter(|&item| has_comma(item) != Some(true)).take(2).collect();
    let [bare] = lacking[..] else { return };
    let is_last = items.next_back() == Some(bare);
    // One item alone shows nothing. But in JSON, a second will need a comma.
    let is_json = matches!(*text.line(0).unwrap_or_default().slice(0..2), [b'{' | b'[']);
    let has_others = items.next().is_some();
    drop(items);
    if has_comma(bare).is_some() && (has_others || is_json && bare.start > 0) {
        body.separator = Some(b',');
        body.separators_stay = is_last;
    }
}
