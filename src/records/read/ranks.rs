//! The one rule for items that must stay last, or after others: each item has a *rank*, and no order may put
//! it before an item of a lower rank. It serves inline items and records alike.
//!
//! ```text
//! def f(a, b, c=1, *, d, e=2, **f):
//!       0  0  1    2  3  3    4
//! ```

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use regex_automata::{meta::Regex, util::syntax::Config};

use super::{indentation::margin, is_blank};
use crate::{
    Block, Error, LineBuffer, memory,
    records::{
        Siblings,
        formats::{RankedPlace, Syntax},
        tree::BodyKind,
    },
};

pub(crate) const FIXED_PLACE: &str =
    "has an item whose place the language fixes, as it does for keyword arguments and `...`";
/// The rules see this many bytes at either end of an item, and on either side of its list.
const SEEN: usize = 200;
/// The rank of a record depends on this many siblings on either side, so that a move still costs its distance.
const NEIGHBOURS: usize = 64;

/// The rules of one language: the regexes for an item and for its list, and the place.
#[derive(Clone, Copy)]
pub(crate) struct Ranker(&'static [(Regex, Regex, RankedPlace)]);

impl Ranker {
    /// Each language's regexes are compiled once.
    pub(crate) fn of(syntax: &'static Syntax) -> Self {
        static MADE: Mutex<Vec<(&Syntax, Ranker)>> = Mutex::new(Vec::new());
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        let compile = |source: &str| {
            let config = Config::new().unicode(false).utf8(false).dot_matches_new_line(true);
            // Any byte beyond ASCII may be part of a name.
            let source = source.replace('…', r"\x00").replace(r"\w", r"[\w\x80-\xFF]");
            Regex::builder().syntax(config).build(&source).ok()
        };
        made.iter().find(|it| std::ptr::eq(it.0, syntax)).map(|it| it.1).unwrap_or_else(|| {
            let rules = syntax.ranks.iter().filter_map(|rule| {
                let item = compile(&format!(r"^(?:/\*.*?\*/\s*|,\s*)?(?:{})", rule.item))?;
                Some((item, compile(rule.around)?, rule.place))
            });
            made.push((syntax, Self(Vec::from_iter(rules).leak())));
            made[made.len() - 1].1
        })
    }

    /// The ranks of `items`, which never fall. It is empty if all are alike. `head` is the text up to the
    /// list's opening bracket, and `tail` the text from its closing bracket on.
    pub(crate) fn ranks(
        self,
        head: &[u8],
        items: impl Iterator<Item = impl AsRef<[u8]>>,
        tail: &[u8],
    ) -> Result<Vec<u32>, Error> {
        ranks_of(&self.places(head, items, tail)?)
    }

    fn places(
        self,
        head: &[u8],
        items: impl Iterator<Item = impl AsRef<[u8]>>,
        tail: &[u8],
    ) -> Result<Vec<RankedPlace>, Error> {
        let around = std::cell::LazyCell::new(|| {
            let is_ending = |byte: &u8| b"\r\n".contains(byte);
            let head = head[head.len().saturating_sub(SEEN)..].rsplit(is_ending).next();
            let tail = tail[..tail.len().min(SEEN)].split(is_ending).next();
            [head.unwrap_or_default(), b"\0", tail.unwrap_or_default()].concat()
        });
        let place_of = |item: &[u8]| {
            let shortened = (item.len() > 2 * SEEN)
                .then(|| [&item[..SEEN], &item[item.len() - SEEN..]].concat());
            let item = shortened.as_deref().unwrap_or(item);
            self.0
                .iter()
                .find(|rule| rule.0.is_match(item) && rule.1.is_match(&**around))
                .map_or(RankedPlace::Rank(0), |it| it.2)
        };
        memory::collect(
            items.take_while(|_| !self.0.is_empty()).map(|it| place_of(it.as_ref().trim_ascii())),
        )
    }
}

fn ranks_of(places: &[RankedPlace]) -> Result<Vec<u32>, Error> {
    if places.iter().all(|&it| it == RankedPlace::Rank(0)) {
        return Ok(Vec::new());
    }
    let (has_plain, mut is_divided) = (places.contains(&RankedPlace::Rank(0)), false);
    let (mut rank, mut previous) = (0, Some(0));
    memory::collect(places.iter().enumerate().map(|(index, place)| {
        is_divided |= *place == RankedPlace::Divider;
        // `None` is a fixed place.
        let own = match *place {
            RankedPlace::Rank(1) if is_divided => Some(0),
            RankedPlace::Rank(own) => Some(own),
            RankedPlace::Designator if !has_plain => Some(0),
            RankedPlace::Head if index > 0 => Some(0),
            _ => None,
        };
        // Where the text already has a lower item after a higher one, the two may change places.
        rank += u32::from(
            std::mem::replace(&mut previous, own)
                .zip(own)
                .is_none_or(|(previous, own)| previous < own),
        );
        rank
    }))
}

/// The rank of each of `siblings` at `places`, or none if all are alike. A comment has that of the item above it.
pub(crate) fn of_records(
    text: &LineBuffer,
    siblings: Siblings,
    places: Range<usize>,
) -> Result<Vec<u32>, Error> {
    let near = near(siblings, &places);
    let ranks = ranks_of(&places_of(text, siblings, near.clone(), &[])?)?;
    let mut items_so_far =
        siblings.items(near.start..places.start).take_while(|_| !ranks.is_empty()).count();
    memory::collect(places.take_while(|_| !ranks.is_empty()).map(|index| {
        items_so_far += usize::from(!siblings.at(index).is_comment());
        ranks[items_so_far.saturating_sub(1)]
    }))
}

/// Whether the items of `block` may stand before the sibling at `gap`.
pub(crate) fn can_insert(
    text: &LineBuffer,
    siblings: Siblings,
    gap: usize,
    block: &Block,
) -> Result<bool, Error> {
    if siblings.syntax().is_none_or(|it| it.ranks.is_empty()) {
        return Ok(true);
    }
    // Each item starts in a line that is no deeper than the first.
    let lines =
        block.lines().map(|line| line.slice(0..SEEN)).filter(|it| !siblings.is_comment_line(it));
    let mut new = memory::collect(
        lines
            .filter(|it| !matches!(it.trim_ascii(), [] | [b')' | b']' | b'}', ..]))
            .take(NEIGHBOURS),
    )?;
    let depth = new.first().map(|first| margin(first).len());
    new.retain(|line| Some(margin(line).len()) <= depth);
    let new = Vec::from_iter(
        new.iter().map(|it| it.trim_ascii()).map(|it| it.strip_suffix(b",").unwrap_or(it)),
    );
    let near = near(siblings, &(gap..gap));
    let mut places = places_of(text, siblings, near.clone(), &new)?;
    let Some(count) = places.len().checked_sub(new.len()).filter(|_| !places.is_empty()) else {
        return Ok(true);
    };
    let faults = |places: &[RankedPlace]| {
        let is_fault = |pair: &&[RankedPlace]| matches!(pair, [RankedPlace::Rank(one), RankedPlace::Rank(next)] if one > next);
        places
            .split(|it| *it == RankedPlace::Divider)
            .take(1)
            .flat_map(|it| it.windows(2))
            .filter(is_fault)
            .count()
            + usize::from(places.iter().rev().skip(1).any(|it| *it == RankedPlace::Last))
    };
    let before = faults(&places[..count]);
    places[siblings.items(near.start..gap).count()..].rotate_right(new.len());
    Ok(faults(&places) <= before)
}

fn near(siblings: Siblings, places: &Range<usize>) -> Range<usize> {
    places.start.saturating_sub(NEIGHBOURS)..siblings.len().min(places.end + NEIGHBOURS)
}

/// The places of the items among `siblings` at `near`, and then of `more` items. None unless those are a list with rules.
fn places_of(
    text: &LineBuffer,
    siblings: Siblings,
    near: Range<usize>,
    more: &[&[u8]],
) -> Result<Vec<RankedPlace>, Error> {
    let is_list = matches!(siblings.body.kind, BodyKind::List | BodyKind::Members);
    // Go's `const (…)` is a list without commas.
    let has_rules = |it: &&Syntax| (is_list || it.names_precede_types) && !it.ranks.is_empty();
    let Some(syntax) = siblings.syntax().filter(has_rules) else {
        return Ok(Vec::new());
    };
    let (lines, is_filled) = (siblings.body.lines(), |line: &usize| !is_blank(text, *line));
    let [head, tail] = [(0..lines.start).rfind(is_filled), (lines.end..text.len()).find(is_filled)]
        .map(|line| line.map(|it| text.bytes(it)).unwrap_or_default());
    let mut depth = 0;
    let opener = head.iter().rposition(|byte| {
        depth += i32::from(b")]}".contains(byte)) - i32::from(b"([{".contains(byte));
        depth < 0
    });
    let items = siblings.items(near.clone()).map(|index| {
        let record = siblings.at(index);
        let (last, end) = record.code_end().unwrap_or((record.key_line(), usize::MAX));
        let (first, last_line) = (text.bytes(record.key_line()), text.bytes(last));
        let start = if last == record.key_line() { &[] } else { &first[..first.len().min(SEEN)] };
        [start, &last_line[..last_line.len().min(end)]].concat()
    });
    let head = &head[..opener.map_or(head.len(), |it| it + 1)];
    Ranker::of(syntax).places(
        head,
        items.chain(more.iter().map(|it| it.to_vec())),
        tail.trim_ascii_start(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_compiles() {
        for syntax in crate::Rule::named().filter_map(|rule| rule.format()?.syntax()) {
            assert_eq!(Ranker::of(syntax).0.len(), syntax.ranks.len());
        }
    }
}
