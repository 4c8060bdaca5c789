//! The order of Google's keep-sorted, whose key is all the text of an item without its indents.

use super::{Order, Sort, items::Items};
use crate::{
    Error, LineBuffer, Pattern, memory,
    records::{Record, Separator, Siblings},
};

/// Its options `case`, `numeric` and `by_regex`.
#[derive(Default)]
pub(crate) struct TextOrder {
    pub(crate) folds: bool,
    pub(crate) is_numeric: bool,
    pub(crate) pattern: Option<Pattern>,
}

impl Sort {
    /// Whether no flag chooses a key or a way to compare keys.
    pub(crate) fn compares_plainly(&self) -> bool {
        !self.has_key() && self.style.order == Order::Bytes && !self.style.folds
    }

    /// Adds `-r`, or takes it away.
    pub(crate) fn flip(&mut self) {
        self.style.is_reversed ^= true;
    }
}

impl TextOrder {
    /// These `numbers` of `items` in order, or in reverse if `sort` has `-r`.
    pub(crate) fn sorted(
        &self,
        text: &LineBuffer,
        items: Items,
        mut numbers: Vec<u32>,
        sort: &Sort,
    ) -> Result<Vec<u32>, Error> {
        let (mut keys, mut starts) = (Vec::new(), memory::zeroed(items.len() + 1)?);
        for number in 0..items.len() {
            let item = items.record(number);
            self.write_key(&code_of(text, items.siblings, item)?, &mut keys)?;
            for line in item.lines().start..item.key_line() {
                memory::extend(&mut keys, &text.bytes(line))?;
                memory::push(&mut keys, b'\n')?;
            }
            starts[number + 1] = keys.len();
        }
        let key = |&number: &u32| &keys[starts[number as usize]..starts[number as usize + 1]];
        numbers.sort_unstable_by(|one, other| {
            let order = key(one).cmp(key(other));
            if sort.style.is_reversed { order.reverse() } else { order }.then(one.cmp(other))
        });
        Ok(numbers)
    }

    /// Writes what the regex takes of `code`, and then all of it to break ties. The keys compare as bytes.
    fn write_key(&self, code: &[u8], key: &mut Vec<u8>) -> Result<(), Error> {
        let parts = match &self.pattern {
            Some(pattern) => pattern.groups(code)?,
            None => Some(Vec::from([code])),
        };
        // An item without a match comes last.
        memory::push(key, parts.is_none().into())?;
        for mut part in parts.into_iter().flatten().map(joined) {
            if self.folds {
                part = String::from_utf8_lossy(&part).to_lowercase().into();
            }
            // Text and numbers take turns, and text comes first.
            let is_number =
                |it: &[u8]| self.is_numeric && it.first().is_some_and(u8::is_ascii_digit);
            let runs =
                part.chunk_by(|a, b| !self.is_numeric || a.is_ascii_digit() == b.is_ascii_digit());
            for mut run in is_number(&part).then_some(&[][..]).into_iter().chain(runs) {
                memory::push(key, 1)?;
                if is_number(run) {
                    run = &run[run.iter().take_while(|&&it| it == b'0').count()..];
                    memory::extend(key, &run.len().to_be_bytes())?;
                }
                memory::extend(key, run)?;
                memory::push(key, 0)?;
            }
            memory::push(key, 0)?;
        }
        memory::extend(key, &joined(code))?;
        memory::push(key, 0)
    }
}

/// The lines of `item` from its key line on, without indents. Separators belong to places, so the item has no
/// prefix here, and the last item has the same comma as the first.
fn code_of(text: &LineBuffer, siblings: Siblings, item: Record) -> Result<Vec<u8>, Error> {
    let (mut code, mut ends) = (Vec::new(), siblings.body.items());
    let own = Separator::between(text, siblings, item).filter(|_| ends.next_back() == Some(item));
    let usual =
        ends.next().filter(|_| own.is_some()).and_then(|it| Separator::between(text, siblings, it));
    for line in item.key_line()..item.lines().end {
        let mut bytes = text.bytes(line);
        if let Some((own, usual)) = own.as_ref().zip(usual.as_ref()).filter(|it| it.0.line == line)
        {
            bytes.to_mut().splice(own.bytes.clone(), usual.text(text));
        }
        let prefix = Separator::before(text, siblings, item).filter(|it| it.line == line);
        memory::extend(&mut code, bytes[prefix.map_or(0, |it| it.bytes.end)..].trim_ascii_start())?;
        memory::push(&mut code, b'\n')?;
    }
    code.pop();
    Ok(code)
}

/// `lines` as one, with a blank only where two words would touch.
fn joined(lines: &[u8]) -> Vec<u8> {
    let is_word =
        |byte: Option<&u8>| byte.is_some_and(|it| it.is_ascii_alphanumeric() || *it == b'_');
    let (mut one, mut above) = (Vec::new(), &[][..]);
    for line in lines.split(|&byte| byte == b'\n') {
        one.extend((is_word(above.last()) && is_word(line.first())).then_some(b' '));
        one.extend(line);
        above = line;
    }
    one
}
