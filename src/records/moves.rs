//! Moving, swapping, inserting and deleting records, with one separator between any two.

use std::ops::Range;

use super::{List, Node, Paged, Records, Rule};
use crate::{Block, Error, LineBuffer, memory};

/// A rotation that a move of records was made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rotation {
    /// The lines that were rotated.
    pub lines: Range<usize>,
    /// By how many they were rotated left.
    pub amount: usize,
}

impl LineBuffer {
    /// Moves the chosen records to `gap`, which counts siblings before the move, and keeps them
    /// chosen. They change places with those that they pass, around the separator between them:
    /// `X s Y` becomes `Y s X`. One undo step of at most two rotations, which it returns.
    /// O(lines from the records to the gap).
    ///
    /// # Errors
    ///
    /// If the gap is out of bounds or among the chosen records, [`Error::StaleRecords`], or
    /// [`Error::Unclear`] if two records would then read as one.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Rule};
    /// let mut buffer = LineBuffer::from("a\n\nb\nc\n");
    /// let mut records = Records::at(&buffer, &Rule::Indent, 0..1)?;
    /// buffer.move_records(&mut records, 3)?;
    /// assert_eq!((buffer.to_string(), records.chosen()), ("b\nc\n\na\n".into(), 2..3));
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn move_records(
        &mut self,
        records: &mut Records,
        gap: usize,
    ) -> Result<Vec<Rotation>, Error> {
        let chosen = records.chosen();
        let passed = match gap {
            _ if gap > records.len() => return Err(Error::InvalidGap { gap, len: records.len() }),
            _ if gap <= chosen.start => gap..chosen.start,
            _ if gap >= chosen.end => chosen.end..gap,
            _ => return Err(Error::GapInsideRange { gap, range: chosen }),
        };
        self.swap_records(records, passed)
    }

    /// Exchanges the chosen records with the siblings at `other`, of any number, and keeps them
    /// chosen: `X M Y` becomes `Y M X`. One undo step of at most two rotations, which it returns.
    /// O(lines from the first to the last).
    ///
    /// # Errors
    ///
    /// If `other` is out of bounds or overlaps the chosen records, and those of
    /// [`move_records`](Self::move_records).
    pub fn swap_records(
        &mut self,
        records: &mut Records,
        other: Range<usize>,
    ) -> Result<Vec<Rotation>, Error> {
        let chosen = records.chosen();
        if records.revision != self.revision() {
            return Err(Error::StaleRecords);
        }
        let (upper, lower) = match () {
            () if other.start > other.end || other.end > records.len() => {
                return Err(Error::InvalidRange { range: other, len: records.len() });
            }
            () if chosen.is_empty() || other.is_empty() => return Ok(Vec::new()),
            () if chosen.end <= other.start => (chosen.clone(), other),
            () if other.end <= chosen.start => (other, chosen.clone()),
            () => {
                return Err(Error::GapInsideRange {
                    gap: other.start.max(chosen.start),
                    range: chosen,
                });
            }
        };
        let (x, y, bare) =
            (records.span(upper.clone()), records.span(lower.clone()), records.last_with_code());
        let (now_upper, now_lower) =
            (upper.start..upper.start + lower.len(), lower.end - upper.len()..lower.end);
        let bare = bare.map(|bare| match bare {
            _ if lower.contains(&bare) => now_upper.start + (bare - lower.start),
            _ if upper.contains(&bare) => now_lower.start + (bare - upper.start),
            _ if (upper.end..lower.start).contains(&bare) => now_upper.end + (bare - upper.end),
            _ => bare,
        });
        let replaced = records.exchange(upper.clone(), lower.clone())?;
        let outcome = self.atomically(|text| {
            records.end_like_rows(text, text.len() - 1)?;
            // X M Y becomes M Y X, and then Y M X.
            let first = Rotation { lines: x.start..y.end, amount: x.len() };
            let second = Rotation { lines: x.start..y.end - x.len(), amount: y.start - x.end };
            let rotations: Vec<_> =
                [first, second].into_iter().filter(|one| one.amount > 0).collect();
            for Rotation { lines, amount } in &rotations {
                text.move_lines(lines.start..lines.start + amount, lines.end)?;
            }
            records.mend_commas(text, bare)?;
            let joints = [now_upper.start, now_upper.end, now_lower.start, now_lower.end];
            joints
                .into_iter()
                .try_for_each(|joint| records.verify(text, joint..joint))
                .map(|()| rotations)
        });
        match (&outcome, &mut records.list) {
            (Ok(_), _) => records.chosen = if chosen == upper { now_lower } else { now_upper },
            (Err(_), List::Listed(nodes)) => nodes.overwrite(upper.start, replaced.iter()),
            (Err(_), List::Even { .. }) => {}
        }
        records.revision = self.revision();
        outcome
    }

    /// Removes the chosen records and a separator beside them, and returns their lines. One undo
    /// step. O(lines from them on).
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`].
    pub fn cut_records(&mut self, records: &Records) -> Result<Block, Error> {
        records.check(self)?;
        let (chosen, lines) = (records.chosen(), records.chosen_lines());
        let block = self.copy(lines.clone())?;
        let removed = match (records.lines(chosen.end), chosen.start.checked_sub(1)) {
            _ if chosen.is_empty() => return Ok(block),
            // Of two unlike separators the wider stays, as it sets groups of records apart.
            (Some(next), Some(previous))
                if lines.start - records.node(previous).lines().end < next.start - lines.end =>
            {
                records.node(previous).lines().end..lines.end
            }
            (Some(next), _) => lines.start..next.start,
            (None, Some(previous)) => records.node(previous).lines().end..lines.end,
            (None, None) => lines,
        };
        self.atomically(|text| {
            text.remove(removed)?;
            if records.last_with_code().is_some_and(|last| chosen.contains(&last)) {
                records
                    .with_nodes(Paged::collect((0..chosen.start).map(|index| records.node(index)))?)
                    .mend_commas(text, None)?;
            }
            Ok(block)
        })
    }

    /// Inserts `block` among the siblings at `gap`, with a separator like its neighbour's, and
    /// returns the lines that it then has. One undo step. O(lines of the block and from the gap on).
    ///
    /// # Errors
    ///
    /// If the gap is out of bounds, or [`Error::StaleRecords`].
    pub fn paste_records(
        &mut self,
        records: &Records,
        gap: usize,
        block: &Block,
    ) -> Result<Range<usize>, Error> {
        records.check(self)?;
        let len = records.len();
        if gap > len {
            return Err(Error::InvalidGap { gap, len });
        }
        let separator = match len {
            _ if block.is_empty() => Block::default(),
            2.. => {
                let next = gap.clamp(1, len - 1);
                self.copy(records.node(next - 1).lines().end..records.node(next).lines().start)?
            }
            1 if matches!(records.rule, Rule::Paragraph | Rule::Heading) => {
                LineBuffer::from(self.line_ending().as_str()).copy(0..1)?
            }
            _ => Block::default(),
        };
        let at = if len == 0 { self.len() } else { records.span(gap..gap).start };
        let start = if gap == len { at + separator.len() } else { at };
        self.atomically(|text| {
            records.end_like_rows(text, text.len().saturating_sub(1))?;
            text.paste(at, &separator)?;
            text.paste(start, block)?;
            records.end_like_rows(text, (start + block.len()).saturating_sub(1))?;
            let pasted = start..start + block.len();
            if records.has_commas && !block.is_empty() {
                // Only the last two with code can be amiss, or the new ones.
                let node = |lines: Range<usize>| Node {
                    start: lines.start as u32,
                    end: lines.end as u32,
                    key: lines.start as u32,
                    body: 0,
                };
                let last = records.last_with_code().map(|last| (last, records.node(last).lines()));
                let added = block.len() + separator.len();
                let pair = match last {
                    Some((last, lines)) if last >= gap => {
                        vec![node(pasted.clone()), node(lines.start + added..lines.end + added)]
                    }
                    _ if super::commas::Tail::of(text, pasted.clone()).is_none() => Vec::new(),
                    _ => last
                        .map(|(_, lines)| node(lines))
                        .into_iter()
                        .chain([node(pasted.clone())])
                        .collect(),
                };
                records.with_nodes(Paged::collect(pair.into_iter())?).mend_commas(text, [0])?;
            }
            Ok(pasted)
        })
    }
}

impl Records {
    pub(super) fn with_nodes(&self, nodes: Paged<Node>) -> Self {
        let (rule, dialect) = (self.rule.clone(), self.dialect.clone());
        Self {
            list: List::Listed(nodes),
            chosen: 0..0,
            parents: Vec::new(),
            rule,
            dialect,
            ..*self
        }
    }

    /// Does to the list what exchanging these siblings does to the text, and returns what it had
    /// from the first of them to the last.
    fn exchange(&mut self, upper: Range<usize>, lower: Range<usize>) -> Result<Paged<Node>, Error> {
        let (x, y) = (self.span(upper.clone()), self.span(lower.clone()));
        let List::Listed(nodes) = &mut self.list else { return Ok(Paged::default()) };
        let old = Paged::collect((upper.start..lower.end).map(|index| nodes.at(index)))?;
        memory::ensure(old.len() * size_of::<Node>())?;
        let parts = [
            (lower.clone(), x.start.wrapping_sub(y.start)),
            (upper.end..lower.start, y.len().wrapping_sub(x.len())),
            (upper.clone(), y.end - x.end),
        ];
        let mut place = upper.start;
        for (indices, distance) in parts {
            let moved = |index| old.at(index - upper.start).shifted(distance as u32);
            nodes.overwrite(place, indices.clone().map(moved));
            place += indices.len();
        }
        Ok(old)
    }
}
