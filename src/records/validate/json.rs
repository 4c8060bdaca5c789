//! JSON, by the scanner of `jsonc-parser`, which also takes comments and JSON5. Its parser builds a tree and
//! stops at a depth of 512, so the short grammar is here, with no limit.

use jsonc_parser::{Scanner, errors::ParseErrorKind, tokens::Token};

use super::{
    digest::{Digest, Extension, hash},
    input::ParserInput,
};
use crate::{Error, memory};

/// The last token, not counting comments.
#[derive(Clone, Copy, PartialEq)]
enum LastToken {
    Opener,
    Comma,
    Key,
    Colon,
    Value,
}

pub(super) fn parse(input: &ParserInput, digest: &mut Digest) -> Result<(), Error> {
    let (mut last, mut end) = (LastToken::Opener, 0);
    // A window would be a copy of all of minified JSON.
    if let Some(Ok(text)) = input.only_line().as_deref().map(str::from_utf8) {
        end = scan(text, 0, true, &mut last, digest)?;
    } else {
        let (mut window, mut used) = (input.window(), 0);
        while window.advance(used)? {
            used = scan(window.text(), window.offset, window.is_last(), &mut last, digest)?;
            end = end.max(window.offset + used);
        }
    }
    if digest.depth() > 0 { Err(Error::unreadable(end, "a bracket never closes")) } else { Ok(()) }
}

/// Follows the tokens of `text`, which starts at `offset`, and returns how many of its bytes those took.
fn scan(
    text: &str,
    offset: usize,
    is_last: bool,
    last: &mut LastToken,
    digest: &mut Digest,
) -> Result<usize, Error> {
    let mut next = 0;
    loop {
        next = text.len() - text.as_bytes()[next..].trim_ascii_start().len();
        // Most tokens are these signs, and the scanner takes several times as long for one.
        let sign = match text.as_bytes().get(next) {
            Some(b':') => Some(Token::Colon),
            Some(b',') => Some(Token::Comma),
            Some(b'{') => Some(Token::OpenBrace),
            Some(b'}') => Some(Token::CloseBrace),
            Some(b'[') => Some(Token::OpenBracket),
            Some(b']') => Some(Token::CloseBracket),
            _ => None,
        };
        if let Some(sign) = sign {
            *last = follow(&sign, *last, offset + next, digest)?;
            next += 1;
            continue;
        }
        // Nor does a string without escapes need the scanner. This saves a fifth of a deep sort.
        if text.as_bytes().get(next) == Some(&b'"') {
            let rest = &text.as_bytes()[next + 1..];
            let len = rest.iter().position(|&it| it == b'"' || it == b'\\' || it < 32).unwrap_or(0);
            if rest.get(len) == Some(&b'"') {
                *last = follow(
                    &Token::String(text[next + 1..next + 1 + len].into()),
                    *last,
                    offset + next,
                    digest,
                )?;
                next += len + 2;
                continue;
            }
            // The scanner copies a string with escapes, into a buffer that doubles.
            let mut quotes = memchr::memchr_iter(b'"', rest);
            let end = quotes.find(|&at| !rest[..at].ends_with(b"\\"));
            memory::ensure(2 * end.unwrap_or(rest.len()))?;
        }
        let mut scanner = Scanner::new(&text[next..], &Default::default());
        let token = scanner.scan();
        let at = next + scanner.token_start();
        match &token {
            Ok(Some(token)) => *last = follow(token, *last, offset + at, digest)?,
            Ok(None) => return Ok(at),
            Err(error)
                if matches!(error.kind(), ParseErrorKind::UnterminatedCommentBlock) && !is_last =>
            {
                return Ok(at);
            }
            Err(error) => return Err(Error::unreadable(offset + at, error.kind().to_string())),
        }
        next += scanner.token_end();
    }
}

#[inline(always)]
fn follow(
    token: &Token,
    last: LastToken,
    at: usize,
    digest: &mut Digest,
) -> Result<LastToken, Error> {
    let (is_inside, wants_key) = (digest.depth() > 0, digest.wants_key());
    let takes_value = last != LastToken::Key && (last != LastToken::Value || !is_inside);
    let is_scalar = !matches!(token, Token::OpenBrace | Token::OpenBracket);
    match token {
        Token::CommentLine(_) | Token::CommentBlock(_) => {
            digest.note(Extension::Comment, at);
            Ok(last)
        }
        Token::Colon if last == LastToken::Key => Ok(LastToken::Colon),
        Token::Comma if last == LastToken::Value && is_inside => Ok(LastToken::Comma),
        Token::CloseBrace | Token::CloseBracket
            if is_inside
                && !matches!(last, LastToken::Key | LastToken::Colon)
                && digest.is_in_map() == matches!(token, Token::CloseBrace) =>
        {
            if last == LastToken::Comma {
                digest.note(Extension::TrailingComma, at);
            }
            let closed = digest.close()?;
            digest.add(closed, at).map(|()| LastToken::Value)
        }
        Token::Colon | Token::Comma | Token::CloseBrace | Token::CloseBracket => {
            Err(Error::unreadable(at, format!("unexpected `{}`", token.as_str())))
        }
        _ if last == LastToken::Key => Err(Error::unreadable(at, "a key needs a `:`")),
        _ if !takes_value => Err(Error::unreadable(at, "a comma is missing")),
        _ if wants_key && !is_scalar => Err(Error::unreadable(at, "a value needs a key")),
        Token::Word(_) if !wants_key => Err(Error::unreadable(at, "a string needs quotes")),
        _ => {
            if last == LastToken::Value {
                digest.note(Extension::SecondRoot, at);
            }
            if !is_scalar {
                return digest.open(matches!(token, Token::OpenBrace)).map(|()| LastToken::Opener);
            }
            let is_string = wants_key || matches!(token, Token::String(_));
            digest.scalar(hash(token.as_str()) ^ u64::from(is_string), at)?;
            Ok(if wants_key { LastToken::Key } else { LastToken::Value })
        }
    }
}
