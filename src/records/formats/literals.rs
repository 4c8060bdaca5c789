//! The [scanners](super::syntax::Scanner) of tokens that no fixed quotes describe.

use memchr::{memchr, memmem};

use super::{Heredoc, Literal, Quote};

/// A scanner looks no further than this for a closer, so that a line of openers takes linear time.
const LOOK_AHEAD: usize = 2048;

fn ahead(line: &[u8], at: usize) -> &[u8] {
    &line[at..line.len().min(at + LOOK_AHEAD)]
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

fn word(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| is_word(byte)).count()]
}

fn word_before(line: &[u8], at: usize) -> &[u8] {
    &line[at - line[..at].iter().rev().take_while(|byte| is_word(byte)).count()..at]
}

fn run_of(text: &[u8], byte: u8) -> &[u8] {
    &text[..text.iter().take_while(|&&other| other == byte).count()]
}

/// The length of `text` up to and with the partner of its first `open`.
fn balanced(text: &[u8], open: u8, close: u8) -> Option<usize> {
    let mut depth = 0;
    let is_partner = |&byte: &u8| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        byte == close && depth == 0
    };
    Some(text.iter().position(is_partner)? + 1)
}

/// Whether an operand starts at `at`: after an operator, or as in `puts /a/`, where `a / b` divides.
fn starts_operand(line: &[u8], at: usize, after_value: bool) -> bool {
    let follows_word = matches!(line[..at], [.., last, b' '] if is_word(&last));
    !after_value || follows_word && line.get(at + 1).is_some_and(|next| !b" =".contains(next))
}

/// `R"x( … )x"`
pub(super) fn cpp_raw_string(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    if !matches!(word_before(line, at), b"R" | b"LR" | b"uR" | b"UR" | b"u8R") {
        return None;
    }
    let bracket = at + memchr(b'(', ahead(line, at))?;
    Some(Literal::quote(bracket + 1 - at, Quote::until(&[b")", &line[at + 1..bracket], b"\""])))
}

/// `@"a ""b"""`, or three or more quotes.
pub(super) fn c_sharp_string(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let prefix = &line[at..at + memchr(b'"', &line[at..])?];
    let quotes =
        if prefix.contains(&b'@') { b"\"" } else { run_of(&line[at + prefix.len()..], b'"') };
    let quote = Quote { doubles: quotes.len() == 1, ..Quote::until(&[quotes]) };
    Some(Literal::quote(prefix.len() + quotes.len(), quote))
}

/// `'a'` or `'\''`, but not the lifetime `'a`.
pub(super) fn rust_character(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let inside = match line[at + 1..] {
        [b'\\', _, ref rest @ ..] => 2 + rest.iter().take(10).position(|&byte| byte == b'\'')?,
        [first, ..] => (first.leading_ones() as usize).max(1),
        [] => return None,
    };
    (line.get(at + 1 + inside) == Some(&b'\'')).then_some(Literal::Value(inside + 2))
}

/// `r#" … "#`
pub(super) fn rust_raw_string(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    if !matches!(word_before(line, at), b"r" | b"br" | b"cr") {
        return None;
    }
    let hashes = run_of(&line[at..], b'#');
    let is_string = line.get(at + hashes.len()) == Some(&b'"');
    is_string.then(|| Literal::quote(hashes.len() + 1, Quote::until(&[b"\"", hashes])))
}

/// `[==[ … ]==]`, which after `--` is a comment.
pub(super) fn lua_long_bracket(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let is_comment = line[at] == b'-';
    let signs_at = at + if is_comment { 3 } else { 1 };
    let signs = run_of(&line[signs_at..], b'=');
    let end = signs_at + signs.len();
    let quote = || Quote { is_comment, ..Quote::until(&[b"]", signs, b"]"]) };
    (line.get(end) == Some(&b'[')).then(|| Literal::quote(end + 1 - at, quote()))
}

/// `/[/]\//`
pub(super) fn regex(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    if !starts_operand(line, at, after_value) {
        return None;
    }
    let (mut bytes, mut is_in_class) =
        (line[at..].iter().take(8 * LOOK_AHEAD).enumerate().skip(1), false);
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' | b']' => is_in_class = *byte == b'[',
            b'/' if !is_in_class => return Some(Literal::Value(offset + 1)),
            _ => {}
        }
    }
    None
}

/// `<div` or `<>` where an operand starts, but not the types of `<T,>(a: T) => a`.
pub(super) fn jsx_tag(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let name = word(&line[at + 1..]);
    let rest = &line[at + 1 + name.len()..];
    let starts_name = name.first().map_or(rest.starts_with(b">"), u8::is_ascii_alphabetic);
    let is_type = [&b","[..], b" extends ", b" = ", b">("].iter().any(|it| rest.starts_with(it))
        && name.first().is_some_and(u8::is_ascii_uppercase);
    let follows_return = line[..at].trim_ascii_end().ends_with(b"return");
    let is_operand = !after_value && !line[..at].ends_with(b"<") || follows_return;
    (starts_name && !is_type && is_operand).then_some(Literal::Tag)
}

/// A comment ends at `?>` too, and `#[` starts an attribute.
pub(super) fn php_comment(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let end = || memmem::find(&line[at..], b"?>").map_or(Literal::Comment, Literal::Value);
    (!line[at..].starts_with(b"#[")).then(end)
}

/// A keyword is a mere word, unless a colon follows its condition, as in `if ($a): … endif`.
pub(super) fn php_braced(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let keyword = word(&line[at..]);
    let rest = ahead(line, at + keyword.len()).trim_ascii_start();
    let after = balanced(rest, b'(', b')').map(|len| rest[len..].trim_ascii_start());
    let has_colon = rest.starts_with(b"(") && after.is_some_and(|after| after.starts_with(b":"));
    (!has_colon).then_some(Literal::Keyword)
}

/// The terminator that starts at `from`, quoted or not, for an opener that starts at `at`.
fn heredoc(line: &[u8], at: usize, from: usize, may_be_indented: bool) -> Option<(usize, Heredoc)> {
    let (terminator, len) = match *ahead(line, from) {
        [quote @ (b'"' | b'\'' | b'`'), ref rest @ ..] => (&rest[..memchr(quote, rest)?], 2),
        [b'\\', ref rest @ ..] => (word(rest), 1),
        ref rest => (word(rest), 0),
    };
    let heredoc = Heredoc { terminator: terminator.into(), may_be_indented, code_follows: false };
    (!terminator.is_empty()).then_some((from + terminator.len() + len - at, heredoc))
}

/// `<<<END`
pub(super) fn php_heredoc(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let (len, heredoc) = heredoc(line, at, at + 3 + run_of(&line[at + 3..], b' ').len(), true)?;
    Some(Literal::heredoc(len, Heredoc { code_follows: true, ..heredoc }))
}

/// `<<~END`, `<<-END` or `<<END`, but not the shift in `a<<B` or `class <<self`.
pub(super) fn ruby_heredoc(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let has_sign = matches!(line.get(at + 2), Some(b'-' | b'~'));
    let is_shift = after_value && !line[..at].ends_with(b" ") || line[at..].starts_with(b"<<self");
    let (len, heredoc) = heredoc(line, at, at + 2 + usize::from(has_sign), true)?;
    let is_named = has_sign || !after_value || heredoc.terminator[0].is_ascii_uppercase();
    (is_named && !is_shift).then_some(Literal::heredoc(len, heredoc))
}

/// `<<END` or `<<- END-1`
pub(super) fn shell_heredoc(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let has_dash = line.get(at + 2) == Some(&b'-');
    let from = line.len() - line[at + 2 + usize::from(has_dash)..].trim_ascii_start().len();
    let bare = line[from..].split(|byte| b" \t;&|<>()\"'\\`".contains(byte)).next()?;
    let (len, heredoc) = if bare.is_empty() {
        heredoc(line, at, from, has_dash)?
    } else {
        let terminator = bare.into();
        (
            from + bare.len() - at,
            Heredoc { terminator, may_be_indented: has_dash, code_follows: false },
        )
    };
    Some(Literal::heredoc(len, heredoc))
}

/// `<<END`, but not `1<<2` or `<<<text`.
pub(super) fn docker_heredoc(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let is_word = line[..at].ends_with(b" ") && !line[at..].starts_with(b"<< ");
    is_word.then(|| shell_heredoc(line, at, after_value))?
}

/// `\x`, `${…}`, `((…))`, `[[ … ]]` and `<<<`, in which brackets and `<<` mean other things.
pub(super) fn shell_word(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let rest = ahead(line, at);
    let len = match rest {
        [b'\\', _, ..] => 2,
        [b'$', ..] => balanced(rest, b'{', b'}')?,
        [b'(', ..] => balanced(rest, b'(', b')')?,
        [b'[', ..] => memmem::find(rest, b" ]]")? + 3,
        [b'<', ..] => 3,
        _ => return None,
    };
    Some(Literal::Value(len))
}

/// A regex, which may go on over several lines.
pub(super) fn ruby_regex(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let quote = Quote::new("", "/").long().interpolating("#{");
    let is_name = line[..at].trim_ascii_end().ends_with(b"def") || line[..at].ends_with(b".");
    let is_regex = !after_value || regex(line, at, after_value).is_some();
    (is_regex && !is_name).then_some(Literal::quote(1, quote))
}

/// `%w[a b]`, `%r{a}` or `%(a)`
pub(super) fn ruby_percent(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let letters = usize::from(line.get(at + 1).is_some_and(|next| b"qQwWiIrsx".contains(next)));
    let open = *line.get(at + 1 + letters).filter(|open| open.is_ascii_punctuation())?;
    let (nests, close) = match open {
        b'(' => ("(", b')'),
        b'[' => ("[", b']'),
        b'{' => ("{", b'}'),
        b'<' => ("<", b'>'),
        other => ("", other),
    };
    let quote = Quote { nests, has_escapes: true, ..Quote::until(&[&[close]]) };
    starts_operand(line, at, after_value).then_some(Literal::quote(letters + 2, quote))
}

/// `empty?`, the character `?(`, the variable `$'`, and the symbols `:end` and `:/`.
pub(super) fn ruby_sigil(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let next = line.get(at + 1).copied().unwrap_or(b' ');
    let len = match line[at] {
        b'?' if line[..at].last().is_some_and(is_word) => 1,
        b'?' if after_value && !line[..at].ends_with(b" ") || !next.is_ascii_graphic() => {
            return None;
        }
        b'?' if next == b'\\' => 3,
        b':' if is_word(&next) => 1 + word(&line[at + 1..]).len(),
        b':' if line[..at].last().is_some_and(is_word) => return None,
        b':' => 1 + line[at + 1..].iter().take_while(|it| b"+-*/%<=>&|^`".contains(it)).count(),
        _ => 1 + word(&line[at + 1..]).len().max(1),
    };
    (len > 1 || line[at] == b'?').then_some(Literal::Value(len.min(line.len() - at)))
}

/// `def area = width * height` has no `end`.
pub(super) fn ruby_endless_def(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let rest = ahead(line, at + 3).trim_ascii_start();
    let rest = &rest[rest.iter().position(|byte| b" (".contains(byte))?..];
    let parameters = if rest[0] == b'(' { balanced(rest, b'(', b')')? } else { 0 };
    rest[parameters..].trim_ascii_start().starts_with(b"=").then_some(Literal::Keyword)
}

/// A `\` escapes in MySQL and not in standard SQL. So the first quote after one closes the string only if
/// a separator follows, as in `ESCAPE '\')`, or a blank and no odd number of quotes.
pub(super) fn sql_string(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let rest = &line[at + 1..];
    let first_quote = memchr(b'\'', rest).filter(|&quote| rest[..quote].ends_with(b"\\"));
    let closes_after_backslash = first_quote.is_some_and(|quote| match ahead(rest, quote + 1) {
        [] | [b',' | b')' | b';', ..] => true,
        [b' ', after @ ..] => memchr::memchr_iter(b'\'', after).count().is_multiple_of(2),
        _ => false,
    });
    let quote = Quote { has_escapes: !closes_after_backslash, ..Quote::new("", "'").long() };
    Some(Literal::quote(1, quote))
}

/// `$body$ … $body$`, unless it is the `DELIMITER $$` of MySQL, which ends a statement.
pub(super) fn sql_dollars(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let len = word(&line[at + 1..]).len() + 2;
    let tag = line.get(at..at + len).filter(|tag| tag.ends_with(b"$"))?;
    let before = word_before(line, line[..at].trim_ascii_end().len());
    if [&b"delimiter"[..], b"end"].iter().any(|word| before.eq_ignore_ascii_case(word)) {
        return Some(Literal::Terminator(len));
    }
    word_before(line, at).is_empty().then(|| Literal::quote(len, Quote::until(&[tag])))
}

/// MySQL's comment, but not the operator `#>` or the table `#temp`.
pub(super) fn sql_hash(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let stands_apart =
        line[..at].ends_with(b" ") && line.get(at + 1).is_none_or(|&next| next == b' ');
    (at == 0 || stands_apart).then_some(Literal::Comment)
}

/// The `BEGIN` of a transaction and the `END` of `END IF` have no partner.
pub(super) fn sql_no_block(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let keyword = word(&line[at..]);
    let rest = line[at + keyword.len()..].trim_ascii_start();
    let others =
        "if loop while repeat transaction tran work deferred immediate exclusive isolation";
    let is_other = others.split(' ').any(|other| word(rest).eq_ignore_ascii_case(other.as_bytes()));
    let is_bare = keyword.eq_ignore_ascii_case(b"begin") && rest.starts_with(b";");
    (is_other || is_bare).then_some(Literal::Keyword)
}

/// `\{` or `url(a//b)`
pub(super) fn css_word(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    match line[at..] {
        [b'\\', _, ..] => Some(Literal::Value(2)),
        [b'u', _, _, _, first, ..] if !b"\"' ".contains(&first) => {
            Some(Literal::quote(4, Quote::new("(", ")").nesting()))
        }
        _ => None,
    }
}

/// A quote in the middle of a plain scalar, as in `it's`.
pub(super) fn yaml_plain_quote(line: &[u8], at: usize, after_value: bool) -> Option<Literal> {
    let before = &line[at.saturating_sub(LOOK_AHEAD)..at];
    let property = before.trim_ascii_end().rsplit(|byte| b" [{,".contains(byte)).next()?;
    let follows_property = matches!(property, [b'!' | b'&', ..]) && line[..at].ends_with(b" ");
    (after_value && !follows_property).then_some(Literal::Value(1))
}

/// A string that closes in its line. The `'` of "it's" opens none.
pub(super) fn short_quote(line: &[u8], at: usize, _: bool) -> Option<Literal> {
    let (text, mut is_escaped) = (ahead(line, at), false);
    let closes = |&byte: &u8| {
        let was_escaped = std::mem::replace(&mut is_escaped, byte == b'\\');
        is_escaped &= !was_escaped;
        byte == text[0] && !was_escaped
    };
    let len = text[1..]
        .iter()
        .position(closes)
        .filter(|_| text[0] == b'"' || word_before(line, at).is_empty())?;
    Some(Literal::Value(len + 2))
}
