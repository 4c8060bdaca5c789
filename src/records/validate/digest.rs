//! A parser's events, boiled down to one number that is equal for equal data.
//!
//! The hashes of a map's entries are added up, so their order in the text does not count,
//! except among equal keys. A list's items are chained, or merely added up if their order may change.

use std::hash::{BuildHasher, Hash};

use super::Promise;
use crate::{Error, memory};

const CHANGED: &str = "has a value that would change";
const REPEATED: &str = "defines a name that is defined twice, and the other definition would win";

pub(crate) fn hash(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// What only some dialects of a format allow. An edit must not bring one into a text that has none.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extension {
    RepeatedKey,
    TrailingComma,
    SecondRoot,
    Comment,
    NoValue,
}

impl Extension {
    const ALL: [Self; 5] =
        [Self::RepeatedKey, Self::TrailingComma, Self::SecondRoot, Self::Comment, Self::NoValue];

    pub(super) fn name(self) -> &'static str {
        [
            "a repeated key",
            "a comma before a closing bracket",
            "a second outermost value",
            "a comment",
            "no value is left",
        ][self as usize]
    }
}

/// A map or a list that has not ended yet.
#[derive(Clone, Default)]
struct Collection {
    /// Where its entries start, if it is a map.
    first_entry: Option<usize>,
    /// The key whose value comes next, and where it is.
    key: Option<(u64, usize)>,
    hash: u64,
}

/// Places are given as `at`, in the parser's own unit.
#[derive(Clone, Default)]
pub(super) struct Digest {
    promise: Promise,
    innermost: Collection,
    outer: Vec<Collection>,
    /// The key, the value and the place of each entry of the open maps.
    entries: Vec<(u64, u64, usize)>,
    /// The sum over all scalars with their keys, wherever they are.
    values: u64,
    /// For each extension, how often it occurs and where it does last.
    extensions: [(usize, usize); Extension::ALL.len()],
    /// If wanted, each scalar and each repeated key: its hash, its place, and what its loss would mean.
    trace: Option<Vec<(u64, usize, &'static str)>>,
}

impl Digest {
    pub(super) fn new(promise: Promise, traces: bool) -> Self {
        Self { promise, trace: traces.then(Vec::new), ..Self::default() }
    }

    pub(super) fn keeps_list_order(&self) -> bool {
        self.promise == Promise::SameData
    }

    pub(super) fn depth(&self) -> usize {
        self.outer.len()
    }

    pub(super) fn is_in_map(&self) -> bool {
        self.innermost.first_entry.is_some()
    }

    pub(super) fn wants_key(&self) -> bool {
        self.is_in_map() && self.innermost.key.is_none()
    }

    pub(super) fn open(&mut self, is_map: bool) -> Result<(), Error> {
        let first_entry = is_map.then_some(self.entries.len());
        let inner = Collection { first_entry, key: None, hash: is_map.into() };
        memory::push(&mut self.outer, std::mem::replace(&mut self.innermost, inner))
    }

    /// Ends the innermost collection, and gives its hash for [`add`](Self::add).
    pub(super) fn close(&mut self) -> Result<u64, Error> {
        let closed = std::mem::replace(&mut self.innermost, self.outer.pop().unwrap_or_default());
        let (first, mut total) = (closed.first_entry.unwrap_or(self.entries.len()), closed.hash);
        let entries = &mut self.entries[first..];
        // Only equal keys need an order. In a small map, comparing every pair is quicker than a sort.
        let is_repeat = |index: usize| entries[..index].iter().any(|it| it.0 == entries[index].0);
        if entries.len() > 16 || (1..entries.len()).any(is_repeat) {
            entries.sort_unstable_by_key(|&(key, _, at)| (key, at));
        }
        let mut repeats = 0u64;
        for index in first..self.entries.len() {
            let (key, value, at) = self.entries[index];
            match self.entries[first..index] {
                [.., (earlier_key, earlier, _)] if earlier_key == key => {
                    repeats += 1;
                    self.note(Extension::RepeatedKey, at);
                    self.remember(hash((key, earlier, value)), at, REPEATED)?;
                }
                _ => repeats = 0,
            }
            total = total.wrapping_add(hash((key.wrapping_add(repeats), value)));
        }
        self.entries.truncate(first);
        Ok(hash(total))
    }

    /// Adds a scalar: a key if a map wants one, and else a value.
    #[inline(always)]
    pub(super) fn scalar(&mut self, value: u64, at: usize) -> Result<(), Error> {
        if !self.wants_key() {
            self.count(value, at)?;
        }
        self.attach(value, at)
    }

    /// Adds a collection, or an empty value that may become one.
    pub(super) fn add(&mut self, value: u64, at: usize) -> Result<(), Error> {
        if self.innermost.key.is_some() {
            self.count(0, at)?;
        }
        self.attach(value, at)
    }

    #[inline]
    fn count(&mut self, value: u64, at: usize) -> Result<(), Error> {
        if self.promise != Promise::SameValues && self.trace.is_none() {
            return Ok(());
        }
        let pair = hash((self.innermost.key.map_or(0, |key| key.0), value));
        self.values = self.values.wrapping_add(pair);
        self.remember(pair, at, CHANGED)
    }

    #[inline(always)]
    fn attach(&mut self, value: u64, at: usize) -> Result<(), Error> {
        let (is_map, is_chained) = (self.is_in_map(), self.keeps_list_order());
        let Collection { key, hash: total, .. } = &mut self.innermost;
        match key.take() {
            Some((key, at)) => memory::push(&mut self.entries, (key, value, at))?,
            None if is_map => *key = Some((value, at)),
            None if is_chained => *total = hash((*total, value)),
            None => *total = total.wrapping_add(hash(value)),
        }
        Ok(())
    }

    fn remember(&mut self, value: u64, at: usize, loss: &'static str) -> Result<(), Error> {
        self.trace.as_mut().map_or(Ok(()), |trace| memory::push(trace, (value, at, loss)))
    }

    /// Adds the definition of `name` that counts, in a format that has no other data.
    pub(super) fn definition(&mut self, name_and_value: u64, at: usize) -> Result<(), Error> {
        self.values = self.values.wrapping_add(name_and_value);
        self.innermost.hash = self.values;
        self.remember(name_and_value, at, REPEATED)
    }

    pub(super) fn note(&mut self, extension: Extension, at: usize) {
        let (count, last) = &mut self.extensions[extension as usize];
        (*count, *last) = (*count + 1, at);
    }

    /// The extensions that occur, each with its last place.
    pub(super) fn extensions(&self) -> impl Iterator<Item = (Extension, usize)> {
        let all = Extension::ALL.into_iter().zip(self.extensions);
        all.filter_map(|(extension, (count, at))| (count > 0).then_some((extension, at)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.innermost.hash == 0
    }

    pub(super) fn values(&self) -> u64 {
        self.values
    }

    /// An extension that occurs more often than in `old`, where `counts` its old number, and its place.
    pub(super) fn gained(
        &self,
        old: &Self,
        counts: impl Fn(usize) -> bool,
    ) -> Option<(Extension, usize)> {
        let all = Extension::ALL.into_iter().zip(self.extensions).zip(old.extensions);
        let mut gained = all.filter(|((_, new), old)| new.0 > old.0 && counts(old.0));
        gained.next().map(|((extension, (_, at)), _)| (extension, at))
    }

    /// Whether it keeps its promise, beside `old` with some values `added`.
    pub(super) fn equals(&self, old: &Self, added: u64) -> bool {
        match self.promise {
            Promise::Nothing | Promise::Parses => true,
            Promise::SameValues => self.values == old.values.wrapping_add(added),
            Promise::SameItems | Promise::SameData => self.innermost.hash == old.innermost.hash,
        }
    }

    /// The place of the first thing in its trace that `new` lacks, and what that means.
    pub(super) fn first_lost_in(self, new: Self) -> Option<(usize, &'static str)> {
        let mut kept = new.trace?;
        kept.sort_unstable();
        let is_lost = |it: &(u64, _, _)| kept.binary_search_by_key(&it.0, |kept| kept.0).is_err();
        self.trace?.into_iter().find(is_lost).map(|(_, at, loss)| (at, loss))
    }
}
