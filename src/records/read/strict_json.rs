//! The objects of JSON that has no comments, no trailing commas and no other extension.
//!
//! It serves only a deep sort, which it makes three times as fast as the [lexer](super::lexer) does. It gives
//! up at anything unusual, and the lexer then reads the text.

use std::ops::Range;

use crate::{
    Error, memory,
    records::{formats::Syntax, tree::MOST_DEPTH},
};

/// A key with its value.
pub(crate) struct Member {
    /// Its lines, or its bytes if the whole text is one line.
    pub(crate) place: Range<usize>,
    /// Where its key is in [`StrictJson::keys`], and the first bytes of that, which decide most comparisons.
    key: Range<usize>,
    key_start: u64,
}

/// An object or an array that has not ended yet.
struct OpenValue {
    closer: u8,
    line: usize,
    first_member: usize,
    /// Whether a member shares a line with another, or with a brace.
    is_crowded: bool,
}

/// What the grammar allows next. A closer may also follow an opener.
#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    Value,
    Key,
    Colon,
    CommaOrCloser,
}

pub(crate) struct StrictJson {
    is_one_line: bool,
    /// The strings below which the order of keys has a meaning.
    ordered_keys: Vec<&'static [u8]>,
    open: Vec<OpenValue>,
    /// The members of the open objects, and their keys side by side.
    members: Vec<Member>,
    keys: Vec<u8>,
    order: Vec<u32>,
    next: Allowed,
    follows_opener: bool,
    /// The place after the last token, in the unit of [`Member::place`].
    end: usize,
}

fn unusual() -> Error {
    Error::unreadable(0, "is not strict JSON in a usual layout")
}

/// The offset of the first `"` or `\` in `line` from `at` on. Most strings are too short for `memchr`.
#[inline(always)]
fn find_quote_or_escape(line: &[u8], at: usize) -> Option<usize> {
    let is_wanted = |byte: &u8| matches!(byte, b'"' | b'\\');
    let (near, far) = line.get(at..)?.split_at(24.min(line.len() - at));
    let in_far = || Some(near.len() + memchr::memchr2(b'"', b'\\', far)?);
    Some(at + near.iter().position(is_wanted).or_else(in_far)?)
}

impl StrictJson {
    pub(crate) fn new(syntax: &Syntax, is_one_line: bool) -> Self {
        Self {
            is_one_line,
            ordered_keys: syntax.ordered_keys.split_whitespace().map(str::as_bytes).collect(),
            open: Vec::new(),
            members: Vec::new(),
            keys: Vec::new(),
            order: Vec::new(),
            next: Allowed::Value,
            follows_opener: false,
            end: 0,
        }
    }

    /// Reads the next line. Gives `visit` the members of each unsorted object that ends in it, and their
    /// order by key. In a text of several lines, an object within one line is passed over.
    #[inline]
    pub(crate) fn read_line(
        &mut self,
        number: usize,
        line: &[u8],
        visit: &mut impl FnMut(&[Member], &[u32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let margin = line.len() - line.trim_ascii_start().len();
        // Blank lines stay in their places, and trailing blanks would hide a comma.
        let ends_in_blank = line.last().is_none_or(u8::is_ascii_whitespace);
        if ends_in_blank && !self.is_one_line && (margin < line.len() || !self.open.is_empty()) {
            return Err(unusual());
        }
        let mut at = margin;
        while let Some(&byte) = line.get(at) {
            let (start, is_first) = (at, at == margin);
            at += 1;
            self.next = match (byte, self.next) {
                (b' ' | b'\t', _) => continue,
                (b'"', Allowed::Key | Allowed::Value) => {
                    at = self.string_end(line, start)?;
                    if self.next == Allowed::Value {
                        self.after_value()
                    } else {
                        let place = if self.is_one_line { start } else { number };
                        self.start_member(&line[start + 1..at - 1], place, is_first)?
                    }
                }
                (b':', Allowed::Colon) if !is_first => Allowed::Value,
                (b',', Allowed::CommaOrCloser) => self.comma(line, start, is_first),
                (b'{' | b'[', Allowed::Value) if self.open.len() < MOST_DEPTH => {
                    let (first_member, is_crowded) = (self.members.len(), false);
                    self.open.push(OpenValue {
                        closer: byte + 2,
                        line: number,
                        first_member,
                        is_crowded,
                    });
                    if byte == b'{' { Allowed::Key } else { Allowed::Value }
                }
                (b'}' | b']', next) if next == Allowed::CommaOrCloser || self.follows_opener => {
                    self.close(byte, number, is_first, visit)?
                }
                (b'0'..=b'9' | b'-' | b't' | b'f' | b'n', Allowed::Value) => {
                    let is_part = |it: &&u8| it.is_ascii_alphanumeric() || b"+-.".contains(it);
                    at += line[at..].iter().take_while(is_part).count();
                    self.after_value()
                }
                _ => return Err(unusual()),
            };
            self.follows_opener = matches!(byte, b'{' | b'[');
            self.end = if self.is_one_line { at } else { number + 1 };
        }
        Ok(())
    }

    /// Fails unless all that was opened is closed.
    pub(crate) fn finish(self) -> Result<(), Error> {
        if self.open.is_empty() { Ok(()) } else { Err(unusual()) }
    }

    /// JSON Lines has many outermost values, with no commas between them.
    #[inline]
    fn after_value(&self) -> Allowed {
        if self.open.is_empty() { Allowed::Value } else { Allowed::CommaOrCloser }
    }

    /// The offset after the string that starts at `start`. A key must have no escapes.
    #[inline(always)]
    fn string_end(&self, line: &[u8], start: usize) -> Result<usize, Error> {
        let mut at = find_quote_or_escape(line, start + 1).ok_or_else(unusual)?;
        while line[at] == b'\\' && self.next == Allowed::Value {
            at = find_quote_or_escape(line, at + 2).ok_or_else(unusual)?;
        }
        let is_usual = line[at] == b'"' && !self.ordered_keys.contains(&&line[start..=at]);
        if is_usual { Ok(at + 1) } else { Err(unusual()) }
    }

    #[inline]
    fn start_member(&mut self, key: &[u8], place: usize, is_first: bool) -> Result<Allowed, Error> {
        self.open.last_mut().ok_or_else(unusual)?.is_crowded |= !is_first;
        let bytes = key.iter().zip([56, 48, 40, 32, 24, 16, 8, 0]);
        let key_start = bytes.fold(0, |sum, (&byte, shift)| sum | u64::from(byte) << shift);
        let start = self.keys.len();
        memory::extend(&mut self.keys, key)?;
        let member = Member { place: place..place, key: start..self.keys.len(), key_start };
        memory::push(&mut self.members, member).map(|()| Allowed::Colon)
    }

    #[inline]
    fn comma(&mut self, line: &[u8], at: usize, is_first: bool) -> Allowed {
        let object = self.open.last_mut().filter(|it| it.closer == b'}');
        let (Some(object), Some(member)) = (object, self.members.last_mut()) else {
            return Allowed::Value;
        };
        object.is_crowded |= is_first || line[at - 1].is_ascii_whitespace();
        member.place.end = self.end;
        Allowed::Key
    }

    fn close(
        &mut self,
        closer: u8,
        line: usize,
        is_first: bool,
        visit: &mut impl FnMut(&[Member], &[u32]) -> Result<(), Error>,
    ) -> Result<Allowed, Error> {
        let open = self.open.pop().filter(|it| it.closer == closer).ok_or_else(unusual)?;
        let (members, keys) = (&mut self.members[open.first_member..], &self.keys);
        let Some(last) = members.last_mut() else { return Ok(self.after_value()) };
        last.place.end = self.end;
        let is_inline = !self.is_one_line && open.line == line;
        if members.len() > 1 && !is_inline {
            if !self.is_one_line && (open.is_crowded || !is_first) {
                return Err(unusual());
            }
            self.order.clear();
            memory::reserve(&mut self.order, members.len())?;
            self.order.extend(0..u32::try_from(members.len()).map_err(|_| unusual())?);
            self.order.sort_unstable_by_key(|&index| {
                let Member { key, key_start, .. } = &members[index as usize];
                (*key_start, &keys[key.clone()], index)
            });
            if !self.order.is_sorted() {
                visit(members, &self.order)?;
            }
        }
        self.keys.truncate(members[0].key.start);
        self.members.truncate(open.first_member);
        Ok(self.after_value())
    }
}
