//! Where the matches of a search count.

use std::{cell::RefCell, ops::Range};

use rotedit::{LineBuffer, Pattern, Position, Records};

/// By default that is anywhere.
#[derive(Default)]
pub(super) struct Scope {
    /// In the outline: the siblings on the screen, and those that the last match was among.
    listed: Option<(Records, RefCell<Records>)>,
    carried: Range<usize>,
}

impl Scope {
    pub(super) fn of(listed: Option<&Records>, carried: Range<usize>) -> Self {
        Self { listed: listed.map(|records| (records.clone(), records.clone().into())), carried }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.listed.is_none() && self.carried.is_empty()
    }

    pub(super) fn has_titles(&self) -> bool {
        self.listed.is_some()
    }

    /// If a match in `line` does not count, some lines around it of which that is true.
    pub(super) fn passed(
        &self,
        text: &LineBuffer,
        line: usize,
        titles_only: bool,
    ) -> Option<Range<usize>> {
        if self.carried.contains(&line) {
            return Some(self.carried.clone());
        }
        let (shown, last) = self.listed.as_ref().filter(|_| titles_only)?;
        let list = &mut *last.borrow_mut();
        while let Some(parent) = (!span(list).contains(&line)).then(|| list.parent()).flatten() {
            *list = parent;
        }
        while let Some(children) = children_at(list, text, line) {
            *list = children;
        }
        // A record of one line is only its parent's text, unless it has a row on the screen.
        let index = list.index_at(line);
        let has_row = shown.parents().starts_with(list.parents());
        let is_title =
            list.key_line(index) == Some(line) && (has_row || list.lines(index)?.len() > 1);
        (!is_title).then_some(line..line + 1)
    }
}

/// The lines from the first sibling to the last.
pub(super) fn span(records: &Records) -> Range<usize> {
    let lines = |index| records.lines(index).unwrap_or_default();
    lines(0).start..lines(records.len().saturating_sub(1)).end
}

/// The children of one of `records`, if `line` is among them.
pub(super) fn children_at(records: &Records, text: &LineBuffer, line: usize) -> Option<Records> {
    let index = records.index_at(line);
    let is_inside = records.has_children(index) && records.key_line(index)? < line;
    is_inside.then(|| records.children(text, index).ok())?.filter(|it| span(it).contains(&line))
}

/// The selection that a replacement stays within. Its end is kept as a distance from the end of its line,
/// which replacing does not change.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub(super) start: Position,
    last_line: usize,
    bytes_after: usize,
}

impl Bounds {
    pub(super) fn of(text: &LineBuffer, range: Range<Position>) -> Option<Self> {
        let Range { start, end } = range;
        let (last_line, bytes_after) = match end.byte {
            0 => (end.line.checked_sub(1)?, 0),
            byte => (end.line, text.line(end.line)?.len() - byte),
        };
        (last_line > start.line).then_some(Self { start, last_line, bytes_after })
    }

    /// The matches of `pattern` that lie within are those that start in this range.
    pub(super) fn starts(&self, text: &LineBuffer, pattern: &Pattern) -> Range<Position> {
        let bytes = text.line(self.last_line).unwrap_or_default().bytes();
        let beyond = pattern.matches(&bytes, 0).find(|it| it.end + self.bytes_after > bytes.len());
        let end = beyond.map(|it| Position::new(self.last_line, it.start));
        self.start..end.unwrap_or(Position::new(self.last_line + 1, 0))
    }
}
