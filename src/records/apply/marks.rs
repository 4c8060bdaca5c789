//! *Marks* are the bytes that belong to a place and not to the record in it, such as the comma
//! between two items. They stay when records move, and are all that a new order changes in a line.
//!
//! ```text
//! "b": 2,        "a": 1,
//! "a": 1    ->   "b": 2
//! ```

use std::ops::Range;

use crate::{
    Block, Error, LineBuffer,
    buffer::Patch,
    records::{Plan, Record, Siblings, read::indent, tree::Role},
};

/// Where a record's mark is, or would go.
pub(crate) struct Mark {
    pub(crate) line: usize,
    /// Empty if the record has none.
    pub(crate) bytes: Range<usize>,
}

impl Mark {
    /// The separator after the code of `record`, with the blanks before it. `None` if no separator
    /// could be added there, or none taken away.
    pub(in crate::records) fn after(text: &LineBuffer, record: Record) -> Option<Self> {
        let (line, end) = indent::code_end(text, record.lines())?;
        let code = &text.bytes(line)[..end];
        let last = code.iter().rposition(|byte| !b", \t".contains(byte))?;
        (!b"\\([{:".contains(&code[last])).then_some(Self { line, bytes: last + 1..end })
    }

    /// The same, if separators lie between `siblings` and so are no part of `record`.
    pub(crate) fn between(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        siblings.body.separators_stay.then(|| Self::after(text, record))?
    }

    /// The same, if `siblings` have separators, which are no part of a key.
    pub(crate) fn separator(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        siblings.body.separator.and_then(|_| Self::after(text, record))
    }

    fn text(&self, text: &LineBuffer) -> Vec<u8> {
        text.bytes(self.line)[self.bytes.clone()].to_vec()
    }

    fn replaced_by(self, new: Vec<u8>) -> Patch {
        Patch { line: self.line, bytes: self.bytes, new }
    }
}

/// The changes to make before any line moves.
#[derive(Default)]
pub(super) struct Mending {
    pub(super) patches: Vec<Patch>,
    /// The block to insert, if it needs other marks than it has.
    pub(super) block: Option<Block>,
}

/// What keeps the marks in their places under `plan`. Only the last item lacks a separator, so only
/// it and the item that takes over from it change.
pub(super) fn mending(
    text: &LineBuffer,
    siblings: Siblings,
    plan: &Plan,
) -> Result<Mending, Error> {
    let Some(separator) = siblings.body.separator.filter(|_| siblings.body.separators_stay) else {
        return Ok(Mending::default());
    };
    let mark_of = |index: usize| Mark::after(text, siblings.at(index));
    let Some(old_last) = siblings.items(0..siblings.len()).next_back() else {
        return Ok(Mending::default());
    };
    let Some(old_mark) = mark_of(old_last) else { return Ok(Mending::default()) };
    let last_text = old_mark.text(text);
    let mut mending = Mending::default();

    if let &Plan::Insert { gap, block } = plan {
        let mut lines = LineBuffer::of_block(block)?;
        let Some(mark) = Mark::after(&lines, Record::new(0..block.len(), Role::Item)) else {
            return Ok(mending);
        };
        let mut wanted =
            Some(mark.text(&lines)).filter(|own| !own.is_empty()).unwrap_or(vec![separator]);
        if gap > old_last {
            mending.patches.push(old_mark.replaced_by(std::mem::replace(&mut wanted, last_text)));
        }
        lines.patch(vec![mark.replaced_by(wanted)])?;
        mending.block = Some(lines.copy(0..lines.len())?);
        return Ok(mending);
    }
    let new_last = new_order(plan, siblings.len()).rfind(|&index| !siblings.at(index).is_comment());
    if let Some(new_mark) = new_last.filter(|&last| last != old_last).and_then(mark_of) {
        mending.patches.push(old_mark.replaced_by(new_mark.text(text)));
        mending.patches.push(new_mark.replaced_by(last_text));
    }
    Ok(mending)
}

/// The indices of the `len` siblings that `plan` keeps, in the order that it gives them.
fn new_order<'a>(plan: &'a Plan, len: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + 'a> {
    match plan {
        Plan::Order { places, order } => {
            let arrivals = order.iter().map(|&offset| places.start + offset as usize);
            Box::new((0..places.start).chain(arrivals).chain(places.end..len))
        }
        Plan::Exchange { upper, lower } => {
            let runs = [
                0..upper.start,
                lower.clone(),
                upper.end..lower.start,
                upper.clone(),
                lower.end..len,
            ];
            Box::new(runs.into_iter().flatten())
        }
        Plan::Delete(places) => Box::new((0..places.start).chain(places.end..len)),
        Plan::ReverseLines(_) | Plan::Insert { .. } => Box::new(0..len),
    }
}
