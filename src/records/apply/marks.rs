//! *Marks* are the bytes that belong to a place and not to the record in it. They stay when records
//! move, and are all that a new order changes in a line.
//!
//! ```text
//! "b": 2,        "a": 1,         - b: 2        - a: 1          1. b        1. a
//! "a": 1    ->   "b": 2            a: 1   ->     b: 2          2. a   ->   2. b
//! ```

use std::ops::Range;

use crate::{
    Block, Error, LineBuffer,
    buffer::Patch,
    memory,
    records::{
        Plan, Record, Rule, Siblings,
        read::{self, indent},
        tree::{Prefix, Role},
    },
};

const NO_BACKSLASH: &str = "ends in a comment, which no `\\` can follow";

/// Where a record's mark is, or would go.
pub(crate) struct Mark {
    pub(crate) line: usize,
    /// Empty if the record has none.
    pub(crate) bytes: Range<usize>,
}

impl Mark {
    /// The separator after the code of `record` under `indent`, with the blanks before it. `None` if no
    /// comma could be added there, or none taken away.
    pub(in crate::records) fn comma(text: &LineBuffer, record: Record) -> Option<Self> {
        let (line, end) = indent::code_end(text, record.lines())?;
        let code = &text.bytes(line)[..end];
        let last = code.iter().rposition(|byte| !b", \t".contains(byte))?;
        (!b"\\([{:".contains(&code[last])).then_some(Self { line, bytes: last + 1..end })
    }

    /// The separator after `record`, if `siblings` have such. It is no part of a key.
    pub(crate) fn separator(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        let separator = siblings.body.separator?;
        if matches!(siblings.rule, Rule::Indent) {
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

    /// The same, if the separators lie between `siblings` and so are no part of `record`.
    pub(crate) fn between(text: &LineBuffer, siblings: Siblings, record: Record) -> Option<Self> {
        siblings.body.separators_stay.then(|| Self::separator(text, siblings, record))?
    }

    /// What stands before the code of `record` and belongs to its place, with the indent.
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

/// Items that will stand among the siblings: an old one by its index, or the inserted block.
type Order = Vec<Option<usize>>;

struct Mender<'a> {
    text: &'a LineBuffer,
    siblings: Siblings<'a>,
    /// The items that the plan moves and one more on either side, as they are and as they will be.
    old: Vec<usize>,
    new: Order,
    patches: Vec<Patch>,
    /// The lines to insert, their first and last items, and the patches for them.
    block: LineBuffer,
    block_items: Vec<Record>,
    block_patches: Vec<Patch>,
}

/// What keeps the marks in their places under `plan`.
pub(super) fn mending(
    text: &LineBuffer,
    siblings: Siblings,
    plan: &Plan,
) -> Result<Mending, Error> {
    let body = siblings.body;
    if !body.separators_stay && body.prefix.is_none() {
        return Ok(Mending::default());
    }
    let (old, new) = orders(siblings, plan)?;
    let (block, block_items) = match plan {
        Plan::Insert { block, .. } => (LineBuffer::of_block(block)?, items_of(block, siblings)?),
        _ => Default::default(),
    };
    let (patches, block_patches) = Default::default();
    let mut mender =
        Mender { text, siblings, old, new, patches, block, block_items, block_patches };
    if body.separators_stay {
        mender.mend_separators()?;
    }
    match body.prefix {
        Some(Prefix::Number) => mender.renumber()?,
        Some(_) => mender.mend_first_prefix()?,
        None => {}
    }
    let Mender { patches, mut block, block_patches, .. } = mender;
    let is_mended = !block_patches.is_empty();
    block.patch(block_patches)?;
    Ok(Mending { patches, block: is_mended.then(|| block.copy(0..block.len())).transpose()? })
}

fn orders(siblings: Siblings, plan: &Plan) -> Result<(Vec<usize>, Order), Error> {
    let (places, arrivals): (_, Box<dyn Iterator<Item = Option<usize>>>) = match plan {
        Plan::Order { places, order } => (
            places.clone(),
            Box::new(order.iter().map(|&offset| Some(places.start + offset as usize))),
        ),
        Plan::Exchange { upper, lower } => {
            let runs = [lower.clone(), upper.end..lower.start, upper.clone()];
            (upper.start..lower.end, Box::new(runs.into_iter().flatten().map(Some)))
        }
        Plan::ReverseLines(places) => (places.clone(), Box::new(places.clone().rev().map(Some))),
        Plan::Delete(places) => (places.clone(), Box::new(std::iter::empty())),
        Plan::Insert { gap, .. } => (*gap..*gap, Box::new(std::iter::once(None))),
    };
    let above = siblings.items(0..places.start).next_back();
    // One item more or less changes the numbers of all below.
    let is_renumbered =
        siblings.body.prefix == Some(Prefix::Number) && !matches!(plan, Plan::Exchange { .. });
    let below = || {
        siblings.items(places.end..siblings.len()).take(if is_renumbered { usize::MAX } else { 1 })
    };
    let old = above.into_iter().chain(siblings.items(places.clone())).chain(below());
    let arrivals =
        arrivals.filter(|arrival| arrival.is_none_or(|index| !siblings.at(index).is_comment()));
    let new = above.map(Some).into_iter().chain(arrivals).chain(below().map(Some));
    let len = places.len() + 3;
    let mut orders = (memory::with_capacity(len)?, memory::with_capacity(len)?);
    old.into_iter().try_for_each(|index| memory::push(&mut orders.0, index))?;
    new.into_iter().try_for_each(|item| memory::push(&mut orders.1, item)).map(|()| orders)
}

/// The outermost items of `block`, read by itself.
fn items_of(block: &Block, siblings: Siblings) -> Result<Vec<Record>, Error> {
    if matches!(siblings.rule, Rule::Indent) {
        return Ok(vec![Record::new(0..block.len(), Role::Item)]);
    }
    let tree = read::block(block, siblings.rule)?;
    let records = tree.outermost().flat_map(|index| &tree.bodies[index].records);
    let items = memory::collect(records.copied().filter(|record| !record.is_comment()))?;
    // By itself, a deep item of Markdown reads as code.
    let is_unread = tree.bodies.is_empty() && siblings.syntax().is_none();
    Ok(if is_unread { vec![Record::new(0..block.len(), Role::Item)] } else { items })
}

impl Mender<'_> {
    fn separator_of(&self, item: Option<usize>) -> Option<Vec<u8>> {
        let (text, record) = self.locate(item, self.block_items.last())?;
        Some(Mark::separator(text, self.siblings, record)?.text(text))
    }

    fn prefix_of(&self, index: usize) -> Option<Vec<u8>> {
        Some(Mark::before(self.text, self.siblings, self.siblings.at(index))?.text(self.text))
    }

    fn locate(
        &self,
        item: Option<usize>,
        in_block: Option<&Record>,
    ) -> Option<(&LineBuffer, Record)> {
        item.map(|index| (self.text, self.siblings.at(index)))
            .or(in_block.map(|it| (&self.block, *it)))
    }

    fn add(&mut self, item: Option<usize>, patch: Patch) -> Result<(), Error> {
        memory::push(
            if item.is_some() { &mut self.patches } else { &mut self.block_patches },
            patch,
        )
    }

    fn set_separator(&mut self, item: Option<usize>, new: Option<Vec<u8>>) -> Result<(), Error> {
        let found = self.locate(item, self.block_items.last());
        match (found.and_then(|(text, record)| Mark::separator(text, self.siblings, record)), new) {
            (Some(mark), Some(new)) => self.add(item, mark.replaced_by(new)),
            _ => Ok(()),
        }
    }

    /// Only the last item's separator differs, so only it and the item that takes over from it change.
    fn mend_separators(&mut self) -> Result<(), Error> {
        let (Some(&old_last), Some(&new_last)) = (self.old.last(), self.new.last()) else {
            return Ok(());
        };
        if self.siblings.body.separator == Some(b'\\') && self.old.len() == self.new.len() {
            return self.keep_every_separator();
        }
        let usual = self.old.iter().rev().skip(1).find_map(|&index| self.separator_of(Some(index)));
        let usual = usual.unwrap_or_else(|| match self.siblings.body.separator {
            Some(b'\\') => b" \\".into(),
            separator => Vec::from_iter(separator),
        });
        let inner = |own: Option<Vec<u8>>| {
            Some(own.filter(|own| !own.is_empty()).unwrap_or_else(|| usual.clone()))
        };
        if self.new.contains(&None) && new_last.is_some() {
            return self.set_separator(None, inner(self.separator_of(None)));
        }
        let (last, taken) = (self.separator_of(Some(old_last)), self.separator_of(new_last));
        if new_last != Some(old_last) && last.is_some() && taken.is_some() {
            self.set_separator(Some(old_last), inner(taken))?;
            self.set_separator(new_last, last)?;
        } else if new_last != Some(old_last) && self.siblings.body.separator == Some(b'\\') {
            return Err(Error::unclear(self.siblings.at(old_last).key_line(), NO_BACKSLASH));
        }
        Ok(())
    }

    /// The lines that `\` joins may each have another operator before it.
    fn keep_every_separator(&mut self) -> Result<(), Error> {
        let signs = |mark: &[u8]| Vec::from_iter(mark.iter().copied().filter(u8::is_ascii_graphic));
        for place in 0..self.old.len() {
            let (old, new) = (self.old[place], self.new[place]);
            match (self.separator_of(Some(old)), self.separator_of(new)) {
                (Some(wanted), Some(own)) if signs(&wanted) != signs(&own) => {
                    self.set_separator(new, Some(wanted))?
                }
                (None, _) if new != Some(old) => {
                    let line = self.siblings.at(old).key_line();
                    return Err(Error::unclear(line, NO_BACKSLASH));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Only the first item's prefix differs: it has the `- `, or lacks the comma.
    fn mend_first_prefix(&mut self) -> Result<(), Error> {
        let (Some(&old_first), Some(&new_first)) = (self.old.first(), self.new.first()) else {
            return Ok(());
        };
        let Some(first) = self.prefix_of(old_first) else { return Ok(()) };
        let second = self
            .siblings
            .items(0..self.siblings.len())
            .nth(1)
            .and_then(|index| self.prefix_of(index));
        let inner = second.unwrap_or_else(|| vec![b' '; first.len()]);
        if self.new.contains(&None) && new_first.is_some() {
            self.set_prefix(None, inner)
        } else if new_first != Some(old_first) {
            let taken = new_first.and_then(|index| self.prefix_of(index));
            self.set_prefix(Some(old_first), taken.unwrap_or(inner))?;
            self.set_prefix(new_first, first)
        } else {
            Ok(())
        }
    }

    fn set_prefix(&mut self, item: Option<usize>, new: Vec<u8>) -> Result<(), Error> {
        let found = self.locate(item, self.block_items.first());
        match found.and_then(|(text, record)| Mark::before(text, self.siblings, record)) {
            Some(mark) => self.add(item, mark.replaced_by(new)),
            None => Ok(()),
        }
    }

    /// Gives each place its number. Further places count on, if the numbers count at all.
    fn renumber(&mut self) -> Result<(), Error> {
        let repeats = self.siblings.len() > 1 && self.prefix_of(0) == self.prefix_of(1);
        let inserted = self.block_items.iter().map(|&record| (None, record));
        let items = self.new.iter().flat_map(|&item| match item {
            Some(index) => vec![(item, self.siblings.at(index))],
            None => inserted.clone().collect(),
        });
        let mut number = Vec::new();
        for (place, (item, record)) in memory::collect(items)?.into_iter().enumerate() {
            number = match self.old.get(place) {
                Some(&index) => self.prefix_of(index).unwrap_or_default(),
                None if repeats => number,
                None => successor(&number),
            };
            let text = if item.is_some() { self.text } else { &self.block };
            let Some(mark) =
                Mark::before(text, self.siblings, record).filter(|mark| !mark.bytes.is_empty())
            else {
                continue;
            };
            // What is below a list's number lines up with the text after it.
            let (column, width) = (mark.bytes.start, mark.bytes.len());
            let mut patches = vec![mark.replaced_by(number.clone())];
            if width != number.len() && number.last().is_some_and(|sign| !sign.is_ascii_digit()) {
                let margin = vec![b' '; width];
                let lines = record
                    .lines()
                    .skip(1)
                    .filter(|&line| text.bytes(line).get(column..column + width) == Some(&margin));
                patches.extend(lines.map(|line| Patch {
                    line,
                    bytes: column..column + width,
                    new: vec![b' '; number.len()],
                }));
            }
            patches.into_iter().try_for_each(|patch| self.add(item, patch))?;
        }
        Ok(())
    }
}

/// Makes the first of `lines`, which have been among `siblings`, the first of a numbered list.
pub(super) fn number_from_one(lines: &mut LineBuffer, siblings: Siblings) -> Result<(), Error> {
    let mark = Mark::before(lines, siblings, Record::new(0..1, Role::Item));
    let one = |mark: Mark| {
        let sign = mark.text(lines).pop().filter(|sign| !sign.is_ascii_digit());
        mark.replaced_by([b'1'].into_iter().chain(sign).collect())
    };
    let patches = Vec::from_iter(mark.map(one));
    lines.patch(patches)
}

/// `10.` for `9.`
fn successor(number: &[u8]) -> Vec<u8> {
    let (digits, sign) =
        number.split_at(number.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let value = String::from_utf8_lossy(digits).parse::<u64>().unwrap_or(0).saturating_add(1);
    [value.to_string().as_bytes(), sign].concat()
}
