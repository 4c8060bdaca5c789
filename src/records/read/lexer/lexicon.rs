//! An index of one row of the table: for each token, everything that it means.

use std::sync::{Mutex, PoisonError};

use crate::records::formats::{Quote, Scanner, Syntax};

/// What a token means within a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Token {
    pub(super) is_comment: bool,
    pub(super) quote: Option<&'static Quote>,
    pub(super) scanner: Option<Scanner>,
    /// The index of the pair that it opens.
    pub(super) opens: Option<u8>,
    /// A bit for each pair that it closes.
    pub(super) closes: u8,
    /// A bit for each pair that it divides.
    pub(super) divides: u8,
    pub(super) is_modifier: bool,
    pub(super) is_trailing: bool,
    pub(super) is_value: bool,
    pub(super) is_head: bool,
    pub(super) is_ordered_key: bool,
    pub(super) awaits: Option<&'static str>,
    pub(super) block_kind: Option<BlockKind>,
    /// Whether it means nothing unless its scanner finds something.
    pub(super) is_guess: bool,
}

/// What the next block of an item holds, as a keyword such as `enum` or `switch` has shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum BlockKind {
    Enum,
    Members,
    Arms,
    Cases,
}

/// What a token means at the start of a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub(super) is_leading: bool,
    pub(super) is_clause: bool,
    pub(super) is_aside: bool,
    pub(super) is_attribute: bool,
    pub(super) is_one_liner: bool,
    pub(super) is_barrier: bool,
    pub(super) is_import: bool,
    pub(super) is_case: bool,
    pub(super) is_section: bool,
}

pub(super) struct Lexicon {
    is_word_byte: [bool; 256],
    ignores_case: bool,
    tokens: TokenIndex<Token>,
    starts: TokenIndex<Start>,
    /// What any other token means.
    pub(super) unlisted: Token,
}

/// For each first byte, the tokens and their meanings. The longest comes first.
struct TokenIndex<T>([Vec<(&'static str, T)>; 128]);

impl<T: Default> TokenIndex<T> {
    fn new() -> Self {
        Self(std::array::from_fn(|_| Vec::new()))
    }

    fn add(&mut self, tokens: &'static str, describe: impl Fn(&mut T)) {
        for token in tokens.split_ascii_whitespace() {
            let entries = &mut self.0[usize::from(token.as_bytes()[0])];
            let index = entries.iter().position(|entry| entry.0 == token).unwrap_or_else(|| {
                let index = entries.partition_point(|entry| entry.0.len() >= token.len());
                entries.insert(index, (token, T::default()));
                index
            });
            describe(&mut entries[index].1);
        }
    }
}

impl Lexicon {
    /// Each is made once, as a small text is read in less time than that takes.
    pub(super) fn of(syntax: &'static Syntax) -> &'static Self {
        static MADE: Mutex<Vec<(&Syntax, &Lexicon)>> = Mutex::new(Vec::new());
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        let found = made.iter().find(|(other, _)| std::ptr::eq(*other, syntax)).map(|it| it.1);
        found.unwrap_or_else(|| {
            let lexicon = Box::leak(Box::new(Self::new(syntax)));
            made.push((syntax, lexicon));
            lexicon
        })
    }

    fn new(syntax: &'static Syntax) -> Self {
        let is_word_byte = std::array::from_fn(|byte| {
            let byte = byte as u8;
            byte.is_ascii_alphanumeric()
                || byte == b'_'
                || !byte.is_ascii()
                || syntax.word_bytes.as_bytes().contains(&byte)
        });
        let (tokens, starts) = (tokens_of(syntax), starts_of(syntax));
        Self {
            is_word_byte,
            ignores_case: syntax.ignores_case,
            tokens,
            starts,
            unlisted: Token::default(),
        }
    }

    #[inline]
    pub(super) fn word_len(&self, text: &[u8]) -> usize {
        text.iter().take_while(|&&byte| self.is_word_byte[usize::from(byte)]).count()
    }

    /// Whether any token starts with `byte`.
    #[inline]
    pub(super) fn may_list(&self, byte: u8) -> bool {
        !self.entries(&self.tokens, &[byte]).is_empty()
    }

    /// The tokens that `text` starts with, the longest first, each with its length.
    #[inline]
    pub(super) fn tokens<'a>(
        &'static self,
        text: &'a [u8],
    ) -> impl Iterator<Item = (usize, &'static Token)> + 'a {
        let entries = self.entries(&self.tokens, text).iter();
        // A comment's opener may run into a word: `#note`.
        entries.filter_map(move |(token, it)| Some((self.matched(token, text, it.is_comment)?, it)))
    }

    #[inline]
    pub(super) fn start(&self, text: &[u8]) -> Start {
        let mut entries = self.entries(&self.starts, text).iter();
        let found = entries.find_map(|(token, it)| Some((self.matched(token, text, false)?, *it)));
        let Some((len, mut start)) = found else { return Start::default() };
        let next = text.get(len);
        // `- 1` goes on with a sum, and `-1` is a value of its own.
        if len == 1 && b"+-*&|<:/".contains(&text[0]) && next.is_some_and(u8::is_ascii_graphic) {
            start.is_leading &= text[0] == b':' && next != Some(&b':');
        }
        start
    }

    #[inline]
    fn entries<'a, T>(&self, index: &'a TokenIndex<T>, text: &[u8]) -> &'a [(&'static str, T)] {
        let first = if self.ignores_case { text[0].to_ascii_lowercase() } else { text[0] };
        index.0.get(usize::from(first)).map_or(&[], Vec::as_slice)
    }

    /// The length of `token` at the start of `text`, if it is there and no part of a longer word.
    #[inline(always)]
    fn matched(&self, token: &str, text: &[u8], may_touch_word: bool) -> Option<usize> {
        let mut len = 1;
        for &wanted in &token.as_bytes()[1..] {
            match wanted {
                // The two bytes of `·`.
                0xC2 => len += usize::from(text.get(len)?.is_ascii_whitespace().then_some(true)?),
                0xB7 => len = text.len() - text[len..].trim_ascii_start().len(),
                _ if *text.get(len)? == wanted => len += 1,
                _ if self.ignores_case && text[len].eq_ignore_ascii_case(&wanted) => len += 1,
                _ => return None,
            }
        }
        let is_word =
            |at: usize| text.get(at).is_some_and(|&it| self.is_word_byte[usize::from(it)]);
        (may_touch_word || !(is_word(0) && is_word(len - 1) && is_word(len))).then_some(len)
    }
}

fn tokens_of(syntax: &'static Syntax) -> TokenIndex<Token> {
    let mut index = TokenIndex::<Token>::new();
    index.add(syntax.comments, |token| token.is_comment = true);
    for quote in syntax.quotes {
        index.add(quote.open, |token| token.quote = Some(quote));
    }
    for (number, pair) in syntax.pairs.iter().enumerate() {
        index.add(pair.open, |token| token.opens = Some(number as u8));
        index.add(pair.dividers, |token| token.divides |= 1 << number);
        index.add(pair.close, |token| token.closes |= 1 << number);
    }
    index.add(syntax.modifiers, |token| token.is_modifier = true);
    index.add(syntax.trailing, |token| token.is_trailing = true);
    index.add(syntax.values, |token| token.is_value = true);
    index.add(syntax.ordered_keys, |token| (token.is_value, token.is_ordered_key) = (true, true));
    index.add(syntax.heads, |token| token.is_head = true);
    for &(words, awaited) in syntax.awaits {
        index.add(words, |token| token.awaits = Some(awaited));
        index.add(awaited, |_| {});
    }
    for (words, block_kind) in [
        (syntax.enums, BlockKind::Enum),
        (syntax.literal_braces, BlockKind::Members),
        (syntax.matches, BlockKind::Arms),
        (syntax.switches, BlockKind::Cases),
    ] {
        index.add(words, |token| token.block_kind = Some(block_kind));
    }
    for &(openers, scanner) in syntax.literals {
        for opener in openers.split_ascii_whitespace() {
            let is_guess = !index.0.iter().flatten().any(|entry| entry.0 == opener);
            index.add(opener, |token| {
                token.scanner = Some(scanner);
                token.is_guess = is_guess;
            });
        }
    }
    index
}

fn starts_of(syntax: &'static Syntax) -> TokenIndex<Start> {
    let mut index = TokenIndex::<Start>::new();
    index.add(syntax.leading, |start| start.is_leading = true);
    index.add(syntax.clauses, |start| start.is_clause = true);
    index.add(syntax.asides, |start| start.is_aside = true);
    index.add(syntax.attributes, |start| start.is_attribute = true);
    index.add(syntax.one_liners, |start| start.is_one_liner = true);
    index.add(syntax.barriers, |start| start.is_barrier = true);
    index.add(syntax.imports, |start| start.is_import = true);
    index.add(syntax.cases, |start| start.is_case = true);
    index.add(syntax.sections, |start| start.is_section = true);
    index.add(syntax.lookalikes, |_| {});
    index
}
