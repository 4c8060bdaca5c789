//! JSON, by the scanner of `jsonc-parser`, which also takes comments and JSON5. Its parser builds a tree and
//! stops at a depth of 512, so the short grammar is here, with no limit.

use jsonc_parser::{Scanner, errors::ParseErrorKind, tokens::Token};

use super::{
    digest::{Digest, Extension, hash},
    input::ParserInput,
};
use crate::Error;

/// The last token, not counting comments.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Opener,
    Comma,
    Key,
    Colon,
    Value,
}

pub(super) fn parse(input: &ParserInput, digest: &mut Digest) -> Result<(), Error> {
    let (mut window, mut used, mut last) = (input.window(), 0, Last::Opener);
    while window.advance(used)? {
        let mut scanner = Scanner::new(window.text(), &Default::default());
        used = loop {
            let token = scanner.scan();
            let at = window.offset + scanner.token_start();
            match token {
                Ok(Some(token)) => last = follow(token, last, at, digest)?,
                Ok(None) => break scanner.token_start(),
                Err(error)
                    if matches!(error.kind(), ParseErrorKind::UnterminatedCommentBlock)
                        && !window.is_last() =>
                {
                    break scanner.token_start();
                }
                Err(error) => return Err(Error::unreadable(at, error.kind().to_string())),
            }
        };
    }
    if digest.depth() > 0 {
        Err(Error::unreadable(window.offset, "a bracket never closes"))
    } else {
        Ok(())
    }
}

#[inline]
fn follow(token: Token, last: Last, at: usize, digest: &mut Digest) -> Result<Last, Error> {
    let (is_inside, wants_key) = (digest.depth() > 0, digest.wants_key());
    let takes_value = last != Last::Key && (last != Last::Value || !is_inside);
    let is_scalar = !matches!(token, Token::OpenBrace | Token::OpenBracket);
    match token {
        Token::CommentLine(_) | Token::CommentBlock(_) => {
            digest.note(Extension::Comment, at);
            Ok(last)
        }
        Token::Colon if last == Last::Key => Ok(Last::Colon),
        Token::Comma if last == Last::Value && is_inside => Ok(Last::Comma),
        Token::CloseBrace | Token::CloseBracket
            if is_inside
                && !matches!(last, Last::Key | Last::Colon)
                && digest.is_in_map() == (token == Token::CloseBrace) =>
        {
            if last == Last::Comma {
                digest.note(Extension::TrailingComma, at);
            }
            let closed = digest.close()?;
            digest.add(closed, at).map(|()| Last::Value)
        }
        Token::Colon | Token::Comma | Token::CloseBrace | Token::CloseBracket => {
            Err(Error::unreadable(at, format!("unexpected `{}`", token.as_str())))
        }
        _ if last == Last::Key => Err(Error::unreadable(at, "a key needs a `:`")),
        _ if !takes_value => Err(Error::unreadable(at, "a comma is missing")),
        _ if wants_key && !is_scalar => Err(Error::unreadable(at, "a value needs a key")),
        Token::Word(_) if !wants_key => Err(Error::unreadable(at, "a string needs quotes")),
        _ => {
            if last == Last::Value {
                digest.note(Extension::SecondRoot, at);
            }
            if !is_scalar {
                return digest.open(token == Token::OpenBrace).map(|()| Last::Opener);
            }
            let is_string = wants_key || matches!(token, Token::String(_));
            digest.scalar(hash((is_string, token.as_str())), at)?;
            Ok(if wants_key { Last::Key } else { Last::Value })
        }
    }
}
