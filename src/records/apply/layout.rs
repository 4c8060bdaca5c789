//! From a plan about records to steps on lines, and to the records that those should leave.

use std::ops::Range;

use crate::{
    Block, Error, LineBuffer, memory,
    records::{
        Plan, Record, Rotation, Rule, Siblings, read,
        tree::{Body, Reach, Role, Tree},
    },
    rotate::blocks,
};

pub(super) enum Step {
    Rotate(Rotation),
    /// Line `start + order[k]` comes to stand at `start + k`.
    Permute {
        start: usize,
        order: Vec<u32>,
    },
    Reverse(Range<usize>),
    Remove(Range<usize>),
    Paste {
        gap: usize,
        block: Block,
    },
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) steps: Vec<Step>,
    /// The indices of the siblings that move or go.
    pub(super) places: Range<usize>,
    /// The records that will stand there instead. None under a rule that only counts lines.
    pub(super) foretold: Vec<Record>,
    /// The lines that a paste will fill. They may prove to be several records.
    pub(super) inserted: Range<usize>,
    /// The most items that those lines may be, if their own layout shows that.
    pub(super) most_inserted: Option<usize>,
    /// How many lines the text gains.
    pub(super) growth: isize,
}

impl Layout {
    /// `mended` stands in for the block of an insertion, if that needed other marks.
    pub(super) fn of(
        text: &LineBuffer,
        siblings: Siblings,
        plan: Plan,
        mended: Option<Block>,
    ) -> Result<Self, Error> {
        match plan {
            Plan::Order { places, order } => Self::order(siblings, places, order),
            Plan::ReverseLines(lines) => {
                Ok(Self { steps: vec![Step::Reverse(lines)], ..Self::default() })
            }
            Plan::Exchange { upper, lower } => Self::exchange(siblings, upper, lower),
            Plan::Delete(places) => Ok(Self::delete(siblings, places)),
            Plan::Insert { gap, block } => {
                let alone = read::block(block, siblings.rule)?;
                let block = mended.map_or_else(|| block.try_clone(), Ok)?;
                Self::insert(text, siblings, gap, block, &alone)
            }
        }
    }

    fn order(siblings: Siblings, places: Range<usize>, order: Vec<u32>) -> Result<Self, Error> {
        let span = siblings.span(places.clone());
        let mut layout = Self { places: places.clone(), ..Self::default() };
        let mut lines = match siblings.rule {
            Rule::Line => order,
            _ => lines_in_order(siblings, places, &order, &mut layout.foretold)?,
        };
        let kept = lines.len();
        if kept < span.len() {
            // What is deleted goes to the end first.
            let is_kept = membership(&lines, span.len())?;
            memory::reserve(&mut lines, span.len() - kept)?;
            lines.extend((0..span.len() as u32).filter(|&line| !is_kept[line as usize]));
        }
        layout.growth = kept as isize - span.len() as isize;
        layout.steps.push(Step::Permute { start: span.start, order: lines });
        layout.steps.push(Step::Remove(span.start + kept..span.end));
        Ok(layout)
    }

    fn exchange(
        siblings: Siblings,
        upper: Range<usize>,
        lower: Range<usize>,
    ) -> Result<Self, Error> {
        let (x, y) = (siblings.span(upper.clone()), siblings.span(lower.clone()));
        let rotations = <[_; 2]>::from(blocks::exchange(x.start, x.end, y.start, y.end));
        let rotations = rotations.map(|(end, amount)| Rotation { lines: x.start..end, amount });
        let steps = rotations.into_iter().filter(|rotation| rotation.amount > 0);

        let mut foretold = Vec::new();
        if siblings.even.is_none() {
            memory::reserve(&mut foretold, lower.end - upper.start)?;
            let mut shift = |indices: Range<usize>, distance: isize| {
                foretold.extend(indices.map(|index| siblings.at(index).shifted(distance)));
            };
            shift(lower.clone(), x.start as isize - y.start as isize);
            shift(upper.end..lower.start, y.len() as isize - x.len() as isize);
            shift(upper.clone(), (y.end - x.end) as isize);
        }
        let (steps, places) = (steps.map(Step::Rotate).collect(), upper.start..lower.end);
        Ok(Self { steps, places, foretold, ..Self::default() })
    }

    fn delete(siblings: Siblings, places: Range<usize>) -> Self {
        let lines = siblings.span(places.clone());
        let above = (places.start > 0).then(|| siblings.gap_before(places.start));
        let below = (places.end < siblings.len()).then(|| siblings.gap_before(places.end));
        let removed = match (above, below) {
            // Of two unlike gaps the wider stays, as it sets groups of records apart.
            (Some(above), Some(below)) if above.len() < below.len() => above.start..lines.end,
            (_, Some(below)) => lines.start..below.end,
            (Some(above), None) => above.start..lines.end,
            (None, None) => lines,
        };
        let growth = -(removed.len() as isize);
        Self { steps: vec![Step::Remove(removed)], places, growth, ..Self::default() }
    }

    fn insert(
        text: &LineBuffer,
        siblings: Siblings,
        gap: usize,
        block: Block,
        alone: &Tree,
    ) -> Result<Self, Error> {
        let len = siblings.len();
        let spacing = match (len, siblings.rule) {
            (2.., _) => text.copy(siblings.gap_before(gap.clamp(1, len - 1)))?,
            (1, rule)
                if matches!(rule, Rule::Paragraph) || siblings.at(0).role == Role::Section =>
            {
                LineBuffer::from(text.line_ending().as_str()).copy(0..1)?
            }
            _ => Block::default(),
        };
        let at = if len == 0 { text.len() } else { siblings.span(gap..gap).start };
        let start = if gap == len { at + spacing.len() } else { at };
        let inserted = start..start + block.len();
        let is_by_layout = matches!(siblings.rule, Rule::Indent);
        if is_by_layout && alone.reach == Reach::LeftOpen {
            return Err(Error::unclear(
                start,
                "of the result would leave a bracket or a quote open",
            ));
        }
        let items = |body: &Body| body.records.iter().filter(|record| !record.is_comment()).count();
        let is_comment =
            !alone.bodies.is_empty() && alone.bodies.iter().all(|body| items(body) == 0);
        let first = alone.outermost().next().map(|index| alone.bodies[index].records[0].role);
        let role = match first {
            _ if is_comment => Role::Comment,
            Some(Role::Section) => Role::Section,
            _ => Role::Item,
        };
        let outermost = alone.outermost().map(|index| items(&alone.bodies[index]));
        Ok(Self {
            places: gap..gap,
            foretold: vec![Record::new(inserted.clone(), role)],
            inserted,
            most_inserted: is_by_layout.then(|| outermost.sum()),
            growth: (spacing.len() + block.len()) as isize,
            steps: vec![Step::Paste { gap: at, block: spacing }, Step::Paste { gap: start, block }],
        })
    }
}

/// The lines that stay when the siblings at `places` take `order`, counted from the first of them.
/// Adds to `foretold` where each record will be.
fn lines_in_order(
    siblings: Siblings,
    places: Range<usize>,
    order: &[u32],
    foretold: &mut Vec<Record>,
) -> Result<Vec<u32>, Error> {
    let span = siblings.span(places.clone());
    let offsets =
        |lines: Range<usize>| (lines.start - span.start) as u32..(lines.end - span.start) as u32;
    let is_kept =
        (order.len() < places.len()).then(|| membership(order, places.len())).transpose()?;
    // A loop that only fetches lets the cache misses of shuffled records overlap.
    *foretold =
        memory::collect(order.iter().map(|&offset| siblings.at(places.start + offset as usize)))?;

    let mut lines = memory::with_capacity(span.len())?;
    let mut arrivals = foretold.iter_mut();
    // The widest gap since the last place that stays.
    let mut gap = 0..0;
    for place in places.clone() {
        if !lines.is_empty() && siblings.gap_before(place).len() > gap.len() {
            gap = siblings.gap_before(place);
        }
        if is_kept.as_ref().is_none_or(|is_kept| is_kept[place - places.start])
            && let Some(record) = arrivals.next()
        {
            if !gap.is_empty() {
                lines.extend(offsets(std::mem::take(&mut gap)));
            }
            let start = span.start + lines.len();
            lines.extend(offsets(record.lines()));
            *record = record.moved_to(start);
        }
    }
    if siblings.even.is_some() {
        foretold.clear();
    }
    Ok(lines)
}

/// For each number below `len`, whether it is one of `members`, which are all different.
fn membership(members: &[u32], len: usize) -> Result<Vec<bool>, Error> {
    let mut is_member = memory::zeroed(len)?;
    members.iter().for_each(|&member| is_member[member as usize] = true);
    Ok(is_member)
}
