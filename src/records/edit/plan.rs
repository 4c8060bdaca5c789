//! What a verb wants done to one run of siblings. Nothing here changes text.

use std::ops::Range;

use super::{Intent, refit::refit_block};
use crate::{
    Block, Error, LineBuffer, memory,
    records::{
        Record, Records, Rule, Siblings, key, named, read,
        tree::{CONFLICT, Reach, Role, SyntaxError, require_readable},
        validate::Promise,
    },
};

/// Records are named by their indices among the siblings.
pub(crate) enum Plan {
    /// The siblings at `places` take `order`, which counts from the first of them. A sibling that is left
    /// out is deleted, with one gap.
    Order {
        places: Range<usize>,
        order: Vec<u32>,
        /// For each place, the sibling whose gap above goes above that place. With `None`, gaps stay.
        gaps: Option<Vec<u32>>,
        /// Whether the user has chosen the siblings that go. If they are only repeats, the result must parse.
        is_deletion: bool,
    },
    /// Single lines are reversed. That is a third quicker without a list of their order.
    ReverseLines(Range<usize>),
    /// `X M Y` becomes `Y M X`, where `M` is all that lies between the two, by at most two rotations.
    Exchange {
        upper: Range<usize>,
        lower: Range<usize>,
    },
    /// These siblings are deleted, with one of the gaps beside them.
    Delete(Range<usize>),
    Insert(Box<Insertion>),
}

/// Lines that become siblings before the sibling at `gap`.
#[derive(Default)]
pub(crate) struct Insertion {
    pub(super) gap: usize,
    pub(super) block: Block,
    /// The blank lines that set the block apart, like those between its neighbours.
    pub(crate) spacing: Block,
    /// The records that the block is expected to be, counted from its first line.
    pub(super) records: Vec<Record>,
    /// Whether the block starts with a copy of one of the siblings.
    pub(crate) is_copy: bool,
}

impl Plan {
    pub(crate) fn order(places: Range<usize>, order: Vec<u32>) -> Self {
        Self::Order { places, order, gaps: None, is_deletion: false }
    }

    /// Inserts `block`, which is not empty, with the indent or level of its new place.
    pub(crate) fn insert(
        text: &LineBuffer,
        siblings: Siblings,
        gap: usize,
        block: &Block,
    ) -> Result<Self, Error> {
        let (len, line) = (siblings.len(), siblings.span(gap..gap).start);
        let is_copy = is_copy(text, siblings, gap, block);
        // Siblings may differ in their indents, and a copy of one fits as it is.
        let block =
            if is_copy { block.try_clone()? } else { refit_block(text, siblings, gap, block)? };
        key::require_fitting(siblings, &block, line)?;
        if let Some(even) = siblings.even.filter(|even| block.len() % even.size != 0) {
            let cause = format!("would start less than a record of {} lines", even.size);
            return Err(Error::refused(line, cause));
        }
        let is_set_apart =
            || *siblings.rule == Rule::Paragraph || siblings.at(0).role == Role::Section;
        let spacing = match len {
            2.. => text.copy(siblings.gap_before(gap.clamp(1, len - 1)))?,
            1 if is_set_apart() => LineBuffer::from(text.line_ending().as_str()).copy(0..1)?,
            _ => Block::default(),
        };
        let records = records_of(&block, siblings.rule, line)?;
        Ok(Self::Insert(Box::new(Insertion { gap, block, spacing, records, is_copy })))
    }

    /// Fails if a line that the plan moves, passes or deletes has one of `errors`.
    pub(super) fn require_readable(
        &self,
        siblings: Siblings,
        errors: &[SyntaxError],
    ) -> Result<(), Error> {
        let require_with_gaps = |deleted: Range<usize>| {
            let (above, lines) = (siblings.span(0..deleted.start), siblings.span(deleted.clone()));
            let start = if above.is_empty() { lines.start } else { above.end };
            require_readable(errors, start..siblings.span(deleted.end..deleted.end).start)
        };
        let places = match self {
            _ if errors.is_empty() => return Ok(()),
            Self::Order { places, order, .. } if order.is_sorted() => {
                let is_deleted =
                    |index: &usize| order.binary_search(&((index - places.start) as u32)).is_err();
                return places
                    .clone()
                    .filter(is_deleted)
                    .try_for_each(|it| require_with_gaps(it..it + 1));
            }
            Self::Delete(places) => return require_with_gaps(places.clone()),
            // The markers show just where a conflict ends, so a record that holds all of it can be passed.
            Self::Exchange { .. } => {
                let is_enclosed = |it: &SyntaxError| {
                    let record = siblings.get(siblings.index_at(it.lines.start));
                    it.cause == CONFLICT
                        && record.is_some_and(|record| {
                            record.key_line() < it.lines.start && it.lines.end <= record.lines().end
                        })
                };
                let others = memory::collect(errors.iter().filter(|it| !is_enclosed(it)).cloned())?;
                return require_readable(&others, siblings.span(self.places()));
            }
            _ => self.places(),
        };
        require_readable(errors, siblings.span(places))
    }

    /// Fails if the plan would put an item before one of a lower [rank](read::ranks).
    pub(super) fn require_ranks(&self, text: &LineBuffer, siblings: Siblings) -> Result<(), Error> {
        let places = self.places();
        let refusal = |index: usize| {
            let line = siblings.get(index).map_or(0, Record::key_line);
            Error::refused(line, format!("is in a list that {}", read::ranks::FIXED_PLACE))
        };
        let order: Box<dyn Iterator<Item = usize>> = match self {
            Self::Order { order, .. } => {
                Box::new(order.iter().map(|&it| places.start + it as usize))
            }
            Self::Exchange { upper, lower } => {
                Box::new(lower.clone().chain(upper.end..lower.start).chain(upper.clone()))
            }
            Self::Insert(it)
                if !it.is_copy && !read::ranks::can_insert(text, siblings, it.gap, &it.block)? =>
            {
                return Err(refusal(it.gap.min(siblings.len().saturating_sub(1))));
            }
            _ => return Ok(()),
        };
        let ranks = read::ranks::of_records(text, siblings, places.clone())?;
        let mut highest = 0;
        for index in
            order.take_while(|_| !ranks.is_empty()).filter(|&it| !siblings.at(it).is_comment())
        {
            if std::mem::replace(&mut highest, ranks[index - places.start]) > highest {
                return Err(refusal(index));
            }
        }
        Ok(())
    }

    pub(super) fn intent(&self) -> Result<Intent, Error> {
        Ok(match self {
            Self::Insert(it) if it.is_copy => Intent::Copy(it.block.try_clone()?),
            Self::Insert(it) => Intent::Insertion(it.block.try_clone()?),
            Self::Delete(_) | Self::Order { is_deletion: true, .. } => Intent::Deletion,
            Self::Order { places, order, .. } if order.len() < places.len() => {
                Intent::Order(Promise::Parses)
            }
            _ => Intent::Order(Promise::SameItems),
        })
    }

    /// Gives the words for it in a refusal, such as "move lines 3,5".
    pub(crate) fn attempt(&self, records: &Records) -> impl FnOnce() -> String + use<> {
        let lines = records.siblings().span(self.places());
        let (verb, lines) = match self {
            Self::Exchange { .. } => ("move", records.chosen_lines()),
            Self::Order { order, .. } if order.is_sorted() => ("delete among", lines),
            Self::Order { .. } | Self::ReverseLines(_) => ("reorder", lines),
            Self::Delete(_) => ("delete", lines),
            Self::Insert(_) => ("insert at", lines),
        };
        move || format!("{verb} {}", named(&lines))
    }

    /// The indices of the siblings that move or go.
    pub(crate) fn places(&self) -> Range<usize> {
        match self {
            Self::Order { places, .. } | Self::ReverseLines(places) | Self::Delete(places) => {
                places.clone()
            }
            Self::Exchange { upper, lower } => upper.start..lower.end,
            Self::Insert(insertion) => insertion.gap..insertion.gap,
        }
    }
}

/// Whether `block` starts with the lines of one of `siblings`. The search starts near `gap`.
fn is_copy(text: &LineBuffer, siblings: Siblings, gap: usize, block: &Block) -> bool {
    let first_len = block.lines().next().map(|line| line.len());
    let is_original = |index: usize| {
        let own = siblings.at(index).lines();
        // Most siblings differ in the length of their first line, which is quick to see.
        text.line(own.start).map(|line| line.len()) == first_len
            && own.len() <= block.len()
            && own.zip(block).all(|(line, copy)| text.bytes(line) == copy.bytes())
    };
    siblings.rule.nests() && (0..gap).rev().chain(gap..siblings.len()).any(is_original)
}

/// What `block` is expected to read as once it is inserted at `line`.
pub(crate) fn records_of(block: &Block, rule: &Rule, line: usize) -> Result<Vec<Record>, Error> {
    let alone = read::block(block, rule)?;
    if *rule == Rule::Indent && alone.reach == Reach::LeftOpen {
        return Err(Error::refused(line, "would leave a bracket or a quote open"));
    }
    // Only under `indent` does a block read the same by itself as among its siblings.
    if *rule == Rule::Indent && !alone.bodies.is_empty() {
        let bodies = alone.outermost().map(|index| &alone.bodies[index]);
        return memory::collect(bodies.flat_map(|body| body.records.iter().copied()));
    }
    let is_comment =
        !alone.bodies.is_empty() && alone.bodies.iter().all(|it| it.items().next().is_none());
    let record = Record::new(0..block.len(), if is_comment { Role::Comment } else { Role::Pasted });
    let filled = block.lines().position(|line| !line.bytes().trim_ascii().is_empty());
    let first = alone.outermost().find_map(|index| alone.bodies[index].items().next());
    Ok(vec![Record { key: first.map_or(filled.unwrap_or(0) as u32, |it| it.key), ..record }])
}

/// A rotation that a move of records was made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rotation {
    /// The lines that were rotated.
    pub lines: Range<usize>,
    /// By how many they were rotated left.
    pub amount: usize,
}

impl Rotation {
    /// Where it takes `line`.
    pub(super) fn line_after(&self, line: usize) -> usize {
        let (start, len) = (self.lines.start, self.lines.len());
        if self.lines.contains(&line) {
            start + (line - start + len - self.amount) % len
        } else {
            line
        }
    }
}
