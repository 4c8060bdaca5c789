//! The fix-ups that keep [separators](crate::records::read::separator) in their places while records move.

use super::Plan;
use crate::{
    Block, Error, LineBuffer,
    buffer::Patch,
    memory,
    records::{
        Record, Rule, Separator, Siblings, read,
        tree::{Prefix, Role},
    },
};

const NO_BACKSLASH: &str = "ends in a comment, which no `\\` can follow";

/// Items that will stand among the siblings: an old one by its index, or the inserted block.
type Order = Vec<Option<usize>>;

struct Fixer<'a> {
    text: &'a LineBuffer,
    siblings: Siblings<'a>,
    /// The items that the plan moves and one more on either side, as they are and as they will be.
    old: Vec<usize>,
    new: Order,
    patches: Vec<Patch>,
    /// The lines to insert, their first and last items, and the patches for them.
    block: Option<LineBuffer>,
    block_items: Vec<Record>,
    block_patches: Vec<Patch>,
}

/// The patches to make in `text` before `plan` moves any line. A block that the plan inserts is fixed
/// up in place.
pub(super) fn fix_ups(
    text: &LineBuffer,
    siblings: Siblings,
    plan: &mut Plan,
) -> Result<Vec<Patch>, Error> {
    let body = siblings.body;
    if !body.separators_stay && body.prefix.is_none() {
        return Ok(Vec::new());
    }
    let (old, new) = orders(siblings, plan)?;
    let (block, block_items) = match plan {
        Plan::Insert(it) => {
            (Some(LineBuffer::of_block(&it.block)?), items_of(&it.block, siblings)?)
        }
        _ => Default::default(),
    };
    let (patches, block_patches) = Default::default();
    let mut fixer = Fixer { text, siblings, old, new, patches, block, block_items, block_patches };
    if body.separators_stay {
        fixer.fix_last_separator()?;
    }
    match body.prefix {
        Some(Prefix::Number) => fixer.renumber()?,
        Some(_) => fixer.fix_first_prefix()?,
        None => {}
    }
    if let (Plan::Insert(insertion), Some(mut block)) = (plan, fixer.block) {
        block.patch(fixer.block_patches)?;
        insertion.block = block.copy(0..block.len())?;
    }
    Ok(fixer.patches)
}

fn orders(siblings: Siblings, plan: &Plan) -> Result<(Vec<usize>, Order), Error> {
    let (places, arrivals): (_, Box<dyn Iterator<Item = Option<usize>>>) = match plan {
        Plan::Order { places, order, .. } => (
            places.clone(),
            Box::new(order.iter().map(|&offset| Some(places.start + offset as usize))),
        ),
        Plan::Exchange { upper, lower } => {
            let runs = [lower.clone(), upper.end..lower.start, upper.clone()];
            (upper.start..lower.end, Box::new(runs.into_iter().flatten().map(Some)))
        }
        Plan::ReverseLines(places) => (places.clone(), Box::new(places.clone().rev().map(Some))),
        Plan::Delete(places) => (places.clone(), Box::new(std::iter::empty())),
        Plan::Insert(it) => (it.gap..it.gap, Box::new(std::iter::once(None))),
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
    let items = memory::collect(tree.outermost().flat_map(|index| tree.bodies[index].items()))?;
    // By itself, a deep item of Markdown reads as code.
    let is_unread = tree.bodies.is_empty() && siblings.body.has_bullets;
    Ok(if is_unread { vec![Record::new(0..block.len(), Role::Item)] } else { items })
}

impl Fixer<'_> {
    fn separator_of(&self, item: Option<usize>) -> Option<Vec<u8>> {
        let (text, record) = self.locate(item, self.block_items.last())?;
        Some(Separator::after(text, self.siblings, record)?.text(text))
    }

    fn prefix_of(&self, index: usize) -> Option<Vec<u8>> {
        Some(Separator::before(self.text, self.siblings, self.siblings.at(index))?.text(self.text))
    }

    fn locate(
        &self,
        item: Option<usize>,
        in_block: Option<&Record>,
    ) -> Option<(&LineBuffer, Record)> {
        item.map(|index| (self.text, self.siblings.at(index)))
            .or(self.block.as_ref().zip(in_block.copied()))
    }

    fn add(&mut self, item: Option<usize>, patch: Patch) -> Result<(), Error> {
        memory::push(
            if item.is_some() { &mut self.patches } else { &mut self.block_patches },
            patch,
        )
    }

    fn set_separator(&mut self, item: Option<usize>, new: Option<Vec<u8>>) -> Result<(), Error> {
        let found = self.locate(item, self.block_items.last());
        match (found.and_then(|(text, record)| Separator::after(text, self.siblings, record)), new)
        {
            (Some(found), Some(new)) => self.add(item, found.replaced_by(new)),
            _ => Ok(()),
        }
    }

    /// Only the last item's separator differs, so only it and the item that takes over from it change.
    fn fix_last_separator(&mut self) -> Result<(), Error> {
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
        let separator = self.siblings.body.separator;
        let inner = |own: Option<Vec<u8>>| {
            // The `;` after an enum's last constant would end the list in any other place.
            let separates = |own: &Vec<u8>| own.iter().any(|&it| Some(it) == separator);
            Some(own.filter(separates).unwrap_or_else(|| usual.clone()))
        };
        if self.new.contains(&None) && new_last.is_some() {
            return self.set_separator(None, inner(self.separator_of(None)));
        }
        let (last, taken) = (self.separator_of(Some(old_last)), self.separator_of(new_last));
        if new_last != Some(old_last) && last.is_some() && taken.is_some() {
            self.set_separator(Some(old_last), inner(taken))?;
            self.set_separator(new_last, last)?;
        } else if new_last != Some(old_last) && self.siblings.body.separator == Some(b'\\') {
            return Err(Error::refused(self.siblings.at(old_last).key_line(), NO_BACKSLASH));
        }
        Ok(())
    }

    /// The lines that `\` joins may each have another operator before it.
    fn keep_every_separator(&mut self) -> Result<(), Error> {
        let signs =
            |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(u8::is_ascii_graphic));
        for place in 0..self.old.len() {
            let (old, new) = (self.old[place], self.new[place]);
            match (self.separator_of(Some(old)), self.separator_of(new)) {
                (Some(wanted), Some(own)) if signs(&wanted) != signs(&own) => {
                    self.set_separator(new, Some(wanted))?
                }
                (None, _) if new != Some(old) => {
                    let line = self.siblings.at(old).key_line();
                    return Err(Error::refused(line, NO_BACKSLASH));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Only the first item's prefix differs: it has the `- `, or lacks the comma.
    fn fix_first_prefix(&mut self) -> Result<(), Error> {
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
        match found.and_then(|(text, record)| Separator::before(text, self.siblings, record)) {
            Some(found) => self.add(item, found.replaced_by(new)),
            None => Ok(()),
        }
    }

    /// Keeps each number in its place. New places count on, unless all items have the same number.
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
            let text = self.block.as_ref().filter(|_| item.is_none()).unwrap_or(self.text);
            let Some(found) = Separator::before(text, self.siblings, record)
                .filter(|found| !found.bytes.is_empty())
            else {
                continue;
            };
            // What is below a list's number lines up with the text after it.
            let (column, width) = (found.bytes.start, found.bytes.len());
            let mut patches = vec![found.replaced_by(number.clone())];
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

/// Gives the first of `lines`, which come from the numbered list `siblings`, the number 1.
pub(super) fn number_from_one(lines: &mut LineBuffer, siblings: Siblings) -> Result<(), Error> {
    let found = Separator::before(lines, siblings, Record::new(0..1, Role::Item));
    let one = |found: Separator| {
        let sign = found.text(lines).pop().filter(|sign| !sign.is_ascii_digit());
        found.replaced_by([b'1'].into_iter().chain(sign).collect())
    };
    let patches = Vec::from_iter(found.map(one));
    lines.patch(patches)
}

/// `10.` for `9.`
fn successor(number: &[u8]) -> Vec<u8> {
    let (digits, sign) =
        number.split_at(number.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let value = String::from_utf8_lossy(digits).parse::<u64>().unwrap_or(0).saturating_add(1);
    [value.to_string().as_bytes(), sign].concat()
}
