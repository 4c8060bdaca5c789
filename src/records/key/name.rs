//! The name that a record declares: the key of `sort --by-name`.
//!
//! In nearly every language that is the last word before the parameters, the type, the value or the body.
//! After a keyword such as `fn` it is the first word.
//!
//! ```text
//! public static <T> List<T> sorted(T[] all) {     sorted
//! func (s *Server) Close() error {                Close
//! import { a, b } from "./util";                  ./util
//! @article{knuth84,                               knuth84
//! ```

use crate::{
    Error, LineBuffer, memory,
    records::{Record, Siblings, formats::ItemEnd, tree::BodyKind},
};

/// The name is looked for in this many bytes at the start of a record, or at its end.
const LONGEST_HEAD: usize = 2048;
const IMPORTS: &str = "import from use using include require require_relative require_once";
/// The word after one of these is the name.
const DECLARERS: &str = "fn def defp defmacro func fun function sub proc let val var";
/// So it is after these, except in C's family, where a macro may come first: `class EXPORT Name`.
const TYPE_DECLARERS: &str = "class object trait interface";
/// These are never a name, and brackets after one are not its parameters.
const MODIFIERS: &str = "pub public private protected internal static async unsafe override virtual extern \
    export default global mut rec const type class readonly __attribute__ __declspec alignas";
/// The name comes before these.
const ENDERS: &str = "extends implements permits where throws do by";

fn has(words: &str, word: &[u8]) -> bool {
    words.split_ascii_whitespace().any(|it| it.as_bytes() == word)
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$".contains(byte) || !byte.is_ascii()
}

fn word_len(code: &[u8]) -> usize {
    code.iter().take_while(|byte| is_word(byte)).count()
}

/// Whether the records of `siblings` are named by their ordinary keys, as entries and headings are.
pub(crate) fn is_key(siblings: Siblings) -> bool {
    matches!(siblings.body.kind, BodyKind::Map | BodyKind::Headings)
}

/// Adds the name of `record`, which is one of `siblings`, to `name`.
pub(crate) fn write(
    text: &LineBuffer,
    siblings: Siblings,
    record: Record,
    name: &mut Vec<u8>,
) -> Result<(), Error> {
    let (mut code, syntax) = (Vec::new(), siblings.syntax());
    let first_line = text.bytes(record.lines().start);
    let start =
        if citation_key(&first_line).is_some() { record.lines().start } else { record.key_line() };
    for line in (start..record.lines().end).map_while(|line| text.line(line)) {
        memory::extend(&mut code, line.slice(0..LONGEST_HEAD).trim_ascii())?;
        code.push(b'\n');
        if code.len() > LONGEST_HEAD {
            break;
        }
    }
    let last_line = text.bytes(record.code_end().map_or(record.lines().end - 1, |end| end.0));
    let style = NameStyle {
        spans_lines: syntax.is_some_and(|it| it.item_end == ItemEnd::Semicolon),
        name_is_first: syntax.is_some_and(|it| it.names_precede_types),
    };
    let found =
        citation_key(&code).or_else(|| import_path(&code, &last_line, style)).or_else(|| {
            // `typedef struct { … } name;`
            let is_type = has("typedef struct union enum", &code[..word_len(&code)]);
            let brace = last_line.iter().rposition(|&byte| byte == b'}').filter(|_| is_type);
            brace
                .and_then(|brace| declared(&last_line[brace + 1..], style))
                .or_else(|| declared(&code, style))
        });
    memory::extend(name, found.unwrap_or(code.trim_ascii()))
}

#[derive(Clone, Copy)]
struct NameStyle {
    /// Whether the name can be in a later line than the start of the declaration.
    spans_lines: bool,
    name_is_first: bool,
}

/// `key` of BibTeX's `@book{key,`.
fn citation_key(code: &[u8]) -> Option<&[u8]> {
    let kind = code.trim_ascii_start().strip_prefix(b"@")?;
    let entry = kind[word_len(kind)..].trim_ascii_start().strip_prefix(b"{")?;
    entry.split(|byte| b",=}".contains(byte)).next().map(<[u8]>::trim_ascii)
}

/// What stands between the first two quotes of `code`.
fn quoted(code: &[u8]) -> Option<&[u8]> {
    let start = code.iter().position(|byte| b"\"'".contains(byte))?;
    code[start + 1..].split(|&byte| byte == code[start]).next()
}

fn import_path<'a>(code: &'a [u8], last_line: &'a [u8], style: NameStyle) -> Option<&'a [u8]> {
    let mut rest =
        code.strip_prefix(b"#").or(code.strip_prefix(b"@")).unwrap_or(code).trim_ascii_start();
    // In Go's `import (…)`, a path has at most an alias before it.
    let after_alias =
        rest[word_len(rest).max(usize::from(rest.starts_with(b".")))..].trim_ascii_start();
    if style.name_is_first && after_alias.starts_with(b"\"") {
        return quoted(after_alias);
    }
    let (mut is_import, is_export) = (false, rest.starts_with(b"export"));
    while let (word, [b' ', after @ ..] | after @ [b'(' | b'<' | b'"', ..]) =
        rest.split_at(word_len(rest))
        && (has(IMPORTS, word) && !is_import
            || has(MODIFIERS, word)
            || is_import && has("function qualified", word))
    {
        is_import |= has(IMPORTS, word);
        rest = if word == b"pub" { &after[group_len(after).unwrap_or(0)..] } else { after }
            .trim_ascii_start();
    }
    let from = memchr::memmem::rfind(last_line, b"from ")
        .filter(|_| is_import || is_export && matches!(rest, [b'{' | b'*', ..]));
    if let Some(path) = from.and_then(|at| quoted(&last_line[at..])) {
        return Some(path);
    }
    let line = rest
        .split(|&byte| byte == b'\n' || byte == b';')
        .next()
        .filter(|it| is_import && !matches!(it, [b'=' | b':' | b'(', ..]))?;
    // `using Alias = System.Text;`
    let target = line.rsplit(|&byte| byte == b'=').next()?.trim_ascii();
    let mut words = target.split(|byte| b" <>,".contains(byte)).filter(|word| !word.is_empty());
    // The path of `import alias "path"` is its second word.
    words.clone().take(2).find_map(quoted).or(words.next())
}

/// The length of the brackets that `code` starts with, and of all that is in them.
fn group_len(code: &[u8]) -> Option<usize> {
    let (open, mut depth) = (*code.first()?, 0);
    let close = b")]>"[b"([<".iter().position(|&it| it == open)?];
    let closes = |&at: &usize| {
        let is_arrow = code[at] == b'>' && matches!(code[..at], [.., b'-' | b'=']);
        depth += i32::from(code[at] == open) - i32::from(code[at] == close && !is_arrow);
        depth == 0
    };
    (0..code.len()).find(closes).map(|at| at + 1)
}

/// The length of the name that `code` starts with, with the `A::` before it or the sign after it.
fn name_len(code: &[u8], joiners: &[&[u8]]) -> usize {
    let sign = usize::from(matches!(code, [b'~' | b'#', ..]));
    let mut len = sign + word_len(&code[sign..]);
    while let Some(joiner) = joiners.iter().find(|it| code[len..].starts_with(it))
        && let part @ 1.. = word_len(&code[len + joiner.len()..])
    {
        len += joiner.len() + part;
    }
    if code[..len].ends_with(b"operator") && !code[len..].starts_with(b" fun") {
        len += code[len..].iter().skip(1).position(|&byte| byte == b'(').map_or(0, |at| at + 1);
    }
    len
}

fn declared(code: &[u8], style: NameStyle) -> Option<&[u8]> {
    // The last word so far, and the keyword whose name comes next.
    let (mut last, mut declarer) = (None::<&[u8]>, None::<&[u8]>);
    let mut rest = code;
    while let [byte, after @ ..] = rest {
        let is_named = last.is_some_and(|word| !has(MODIFIERS, word)) && declarer.is_none();
        let len = match (byte, after) {
            (b'/', [b'*', ..]) => memchr::memmem::find(rest, b"*/")? + 2,
            (b'/', [b'/', ..]) | (b'#', [b' ', ..]) | (b'-', [b'-', ..]) => {
                memchr::memchr(b'\n', rest).unwrap_or(rest.len())
            }
            (b'\n', _) if is_named && !style.spans_lines => break,
            // An annotation, unless it is Ruby's `@name =`.
            (b'@', _) if !after[word_len(after)..].trim_ascii_start().starts_with(b"=") => {
                let len = 1 + name_len(after, &[b".", b":"]);
                len + group_len(&rest[len..]).unwrap_or(0)
            }
            // A pointer to a function: `int (*name)(void)`.
            (b'(', [b'*', pointer @ ..])
                if style.spans_lines
                    && word_len(pointer) > 0
                    && group_len(rest)
                        .is_some_and(|len| rest[len..].trim_ascii_start().starts_with(b"(")) =>
            {
                return Some(&pointer[..word_len(pointer)]);
            }
            // An operator that is being defined: `def <<(item)`.
            _ if declarer == Some(b"def")
                && last == declarer
                && byte.is_ascii_punctuation()
                && !is_word(byte)
                && *byte != b'`' =>
            {
                return rest.split(|byte| b" (\n".contains(byte)).next();
            }
            // A macro that defines a function: `TEST(parses_dates) {`.
            (b'(', _)
                if last.is_some_and(|it| {
                    it.len() > 2 && code.starts_with(it) && !it.iter().any(u8::is_ascii_lowercase)
                }) && style.spans_lines =>
            {
                return Some(&rest[1..group_len(rest)? - 1]).filter(|it| !it.is_empty()).or(last);
            }
            (b'(', _)
                if is_named || last.is_some() && after.starts_with(b")") && declarer.is_none() =>
            {
                break;
            }
            (b'<', [b' ', ..]) | (b'{' | b'=' | b';' | b',', _) => break,
            (b':', [next, ..]) if *next != b':' || after.starts_with(b": ") => break,
            (b'(' | b'[' | b'<', _) => group_len(rest).unwrap_or(1),
            (b'"' | b'\'' | b'`', _) => {
                let len = memchr::memchr(*byte, after)?;
                (last, declarer) = (Some(&after[..len]).filter(|_| last != Some(b"extern")), None);
                len + 2
            }
            _ if word_len(rest) > 0 || b"~#".contains(byte) && word_len(after) > 0 => {
                let joiners: &[&[u8]] = if declarer == Some(b"function") {
                    &[b".", b":"]
                } else {
                    &[b"::", b"::~", b"-"]
                };
                let (word, next) = rest.split_at(name_len(rest, joiners));
                // Ruby's `self.`, and Kotlin's `List<T>?.`
                let generics = group_len(next).filter(|_| next[0] == b'<').unwrap_or(0);
                let is_qualifier = matches!(next[generics..], [b'.', ..] | [b'?', b'.', ..]);
                let is_keyword = has(DECLARERS, word) || has(MODIFIERS, word);
                if is_named && has(ENDERS, word) && next.first().is_none_or(u8::is_ascii_whitespace)
                {
                    break;
                } else if (declarer.is_some() || style.name_is_first)
                    && !is_qualifier
                    && !(is_keyword && next.starts_with(b" "))
                {
                    // Ruby's `empty?`, `save!` and `name=`.
                    let has_sign =
                        declarer == Some(b"def") && matches!(next, [b'?' | b'!' | b'=', ..]);
                    last = Some(&rest[..word.len() + usize::from(has_sign)]);
                    break;
                }
                let declares = has(DECLARERS, word)
                    || word == b"#define"
                    || has(TYPE_DECLARERS, word) && !style.spans_lines;
                declarer = declarer.or(Some(word).filter(|_| declares && next.starts_with(b" ")));
                last = Some(word);
                word.len()
            }
            _ => 1,
        };
        rest = &rest[len..];
    }
    last.map(|name| name.strip_prefix(b"$").unwrap_or(name))
}
