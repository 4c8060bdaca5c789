//! What a record is called under a format: the key of a plain sort.
//!
//! ```text
//! "a-b": 1,  // note     a-b      in a map
//! [server."a b"]         server.a b
//! 2. Install             Install
//! {                      { "id": 7,
//!   "id": 7,
//! ```

use crate::{
    Block, Error, LineBuffer, memory,
    records::{
        Record, Separator, Siblings,
        formats::{Hooks, Names, Syntax, is_yaml_constant},
        tree::{BodyKind, KeyStyle, Role},
    },
};

/// A first line without a word is continued by at most this many.
const MOST_LINES: usize = 8;

/// Stands for a dot in TOML's `a.b`. It sorts before every character, so keys compare segment by segment.
pub(crate) const SEGMENT_END: u8 = 1;

/// Adds the key of `record`, which is one of `siblings`, to `key`.
pub(crate) fn write(
    text: &LineBuffer,
    siblings: Siblings,
    record: Record,
    key: &mut Vec<u8>,
) -> Result<(), Error> {
    // Nearly every JSON key is a string without escapes, which this reads in half the time.
    if let (BodyKind::Map, Role::Item, [b'"', rest @ ..]) =
        (siblings.body.kind, record.role, text.bytes(record.key_line()).trim_ascii_start())
        && let Some(len) = rest.iter().position(|byte| matches!(byte, b'"' | b'\\'))
        && rest[len..].starts_with(b"\":")
    {
        return memory::extend(key, &rest[..len]);
    }
    if siblings.body.key_style == KeyStyle::MessageId {
        return message_id(text, record, key);
    }
    if siblings.syntax().is_some_and(|it| it.is_markup())
        && is_bare_start_tag(&text.bytes(record.key_line()))
    {
        return element_content(text, record, key);
    }
    let prefix = Separator::before(text, siblings, record).map_or(0, |prefix| prefix.bytes.end);
    let (own, is_map) = (key.len().., siblings.body.kind == BodyKind::Map);
    let dot = if is_map && siblings.has_dotted_keys() { SEGMENT_END } else { b'.' };
    for line in (record.key_line()..record.lines().end).take(MOST_LINES) {
        let bytes = text.bytes(line);
        let end = record.code_end().filter(|end| end.0 == line).map_or(bytes.len(), |end| end.1);
        let start = if line == record.key_line() { prefix } else { 0 };
        let code = without_bullets(bytes.get(start..end).unwrap_or(&bytes).trim_ascii());
        memory::reserve(key, code.len() + 1)?;
        match (record.role, siblings.body.key_style) {
            (Role::Section, KeyStyle::Name) if code.starts_with(b"[") => table_name(code, dot, key),
            (Role::Section, _) => title(code, key),
            (_, KeyStyle::Name) => {
                name_and_value(without_modifiers(code, siblings), is_map, dot, key)
            }
            _ => key.extend_from_slice(code),
        }
        // An empty name is a name.
        if key[own.clone()].iter().any(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
            || is_map
        {
            break;
        }
    }
    // YAML's `true` and `True` are one key.
    let is_constant = |syntax: &Syntax| {
        let is_plain = || {
            text.bytes(record.key_line())
                .iter()
                .take_while(|&&it| it != b':')
                .all(|it| !b"\"'".contains(it))
        };
        syntax.hooks == Hooks::Yaml && is_yaml_constant(&key[own.clone()]) && is_plain()
    };
    if is_map && siblings.syntax().is_some_and(|syntax| syntax.ignores_case || is_constant(syntax))
    {
        key[own].make_ascii_lowercase();
    }
    Ok(())
}

fn without_markup_comment(line: &[u8]) -> &[u8] {
    line[..memchr::memmem::find(line, b"<!--").unwrap_or(line.len())].trim_ascii()
}

/// Whether `line` is only a start tag without attributes, as `<dependency>` is.
fn is_bare_start_tag(line: &[u8]) -> bool {
    matches!(without_markup_comment(line), [b'<', name @ .., b'>'] if !name.iter().any(|it| b" \t/<>".contains(it)))
}

/// The first lines of an element, without their comments. A text sorts before a longer one that it starts.
fn element_content(text: &LineBuffer, record: Record, key: &mut Vec<u8>) -> Result<(), Error> {
    for line in (record.key_line()..record.lines().end).take(4 * MOST_LINES) {
        let bytes = text.bytes(line);
        let code = without_markup_comment(&bytes);
        memory::reserve(key, code.len())?;
        key.extend(
            (0..code.len()).map(|at| if code[at..].starts_with(b"</") { 0 } else { code[at] }),
        );
    }
    Ok(())
}

/// `a: 1` of YAML's `&anchor !tag a: 1`, `a` of its `? a`, and `A=1` of `export A=1`.
fn without_modifiers<'a>(mut code: &'a [u8], siblings: Siblings) -> &'a [u8] {
    let Some(syntax) = siblings.syntax() else { return code };
    while let Some((word, rest)) =
        code.iter().position(u8::is_ascii_whitespace).map(|it| code.split_at(it))
        && (syntax.hooks == Hooks::Yaml && matches!(word, [b'&' | b'!', ..] | b"?")
            || syntax.names == Names::Variables && word == b"export")
    {
        code = rest.trim_ascii_start();
    }
    code
}

/// `a.b` of `[a.b] # note` or `[[ a . "b" ]]`.
fn table_name(header: &[u8], dot: u8, key: &mut Vec<u8>) {
    let inside = &header[header.iter().take_while(|&&byte| byte == b'[').count()..];
    let mut end = 0;
    while let Some(&byte) = inside.get(end).filter(|&&byte| byte != b']') {
        end += if b"\"'".contains(&byte) { quoted_len(&inside[end..]) } else { 1 };
    }
    unquote(inside[..end].trim_ascii(), dot, key);
}

/// Whether `record` is an element of a list, though it has a name: a `[[table]]`, or a YAML document.
pub(crate) fn is_element(text: &LineBuffer, siblings: Siblings, record: Record) -> bool {
    siblings.body.kind == BodyKind::Documents
        || siblings.body.kind == BodyKind::Map
            && text.bytes(record.key_line()).trim_ascii_start().starts_with(b"[[")
}

/// The strings after gettext's `msgid`, which may go on in further lines.
fn message_id(text: &LineBuffer, record: Record, key: &mut Vec<u8>) -> Result<(), Error> {
    for line in record.key_line()..record.lines().end {
        let bytes = text.bytes(line);
        let code = bytes.strip_prefix(b"#~").unwrap_or(&bytes).trim_ascii();
        let [b'"', string @ .., b'"'] = code.strip_prefix(b"msgid ").unwrap_or(code) else { break };
        memory::reserve(key, string.len())?;
        unescape(string, key);
    }
    Ok(())
}

/// `a` of `## a`, `- a` or `- - a`.
fn without_bullets(mut text: &[u8]) -> &[u8] {
    while let [sign @ (b'#' | b'*' | b'=' | b'+' | b'-'), ..] = *text {
        let rest = &text[text.iter().take_while(|&&byte| byte == sign).count()..];
        if rest.first().is_some_and(|next| !next.is_ascii_whitespace()) {
            break;
        }
        text = rest.trim_ascii_start();
    }
    text
}

/// `a` of the Markdown heading `## a`.
pub(crate) fn heading_title(heading: &[u8]) -> Vec<u8> {
    let mut key = Vec::new();
    title(without_bullets(heading.trim_ascii()), &mut key);
    key
}

/// `a` of `[a]` or `\section{a}`.
fn title(heading: &[u8], key: &mut Vec<u8>) {
    let between = |open: u8, close: u8| {
        let start = heading.iter().position(|&byte| byte == open)?;
        let start = start + heading[start..].iter().take_while(|&&byte| byte == open).count();
        heading[start..].split(|&byte| byte == close).next()
    };
    match heading {
        [b'[', .., b']'] => unquote(between(b'[', b']').unwrap_or(heading).trim_ascii(), b'.', key),
        // A changelog has `[1.0.0] - 2024-01-01` beside `[Unreleased]`.
        [b'[', rest @ ..] if rest.contains(&b']') => {
            key.extend(rest.splitn(2, |&byte| byte == b']').flatten())
        }
        [b'\\', ..] => key.extend_from_slice(between(b'{', b'}').unwrap_or(heading)),
        _ => key.extend_from_slice(heading),
    }
}

/// Fails if `block`, which is to go to `line`, has a key and `siblings` are a list of data, or the reverse.
pub(crate) fn require_fitting(siblings: Siblings, block: &Block, line: usize) -> Result<(), Error> {
    let is_data = siblings.syntax().is_some_and(|syntax| {
        syntax.is_keyed && !syntax.nests_by_indent && syntax.hooks != Hooks::Yaml
    });
    let lines = block.lines().map(|line| line.slice(0..4096));
    let code = lines
        .take_while(|_| is_data)
        .find(|it| !it.trim_ascii().is_empty() && !siblings.is_comment_line(it));
    let Some(code) = code.filter(|_| siblings.len() > 0 && !siblings.body.is_outermost) else {
        return Ok(());
    };
    let has_key = !matches!(code.trim_ascii(), [b'{' | b'[', ..])
        && sign_of(code.trim_ascii(), false).is_some();
    match (has_key, siblings.body.kind) {
        (true, BodyKind::List) => {
            Err(Error::refused(line, "is in a list, and the new lines have a key"))
        }
        (false, BodyKind::Map) if !code.trim_ascii().starts_with(b"[[") => {
            Err(Error::refused(line, "is in a map, and the new lines have no key"))
        }
        _ => Ok(()),
    }
}

/// Where the `:` or `=` after a name is. In `a:b: 1` and `a:b = 1`, the first colon is a part of the name.
fn sign_of(code: &[u8], is_keyed: bool) -> Option<usize> {
    let quoted = if matches!(code, [b'"' | b'\'', ..]) { quoted_len(code) } else { 0 };
    let is_sign = |&at: &usize| {
        code[at] == b'=' || code[at] == b':' && code.get(at + 1).is_none_or(u8::is_ascii_whitespace)
    };
    let bare_colon = || (quoted..code.len()).find(|&at| is_keyed && code[at] == b':');
    match code.get(quoted) {
        Some(b':') if quoted > 0 => Some(quoted),
        _ => (quoted..code.len()).find(is_sign).or_else(bare_colon),
    }
}

/// The name before `:` or `=`. Outside a map the value follows it, after a byte that sorts first.
fn name_and_value(code: &[u8], is_keyed: bool, dot: u8, key: &mut Vec<u8>) {
    let sign = sign_of(code, is_keyed);
    // In a `.properties` file, a blank can end the name too.
    let blank = || code.iter().position(u8::is_ascii_whitespace).filter(|_| is_keyed);
    let (name, value) = code.split_at(sign.or_else(blank).unwrap_or(code.len()));
    unquote(name.trim_ascii_end(), dot, key);
    if !is_keyed && !value.is_empty() {
        key.push(0);
        key.extend_from_slice(value);
    }
}

/// The length of the string that `text` starts with, with its quotes.
fn quoted_len(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != text[0] {
        at += 1 + usize::from(text[at] == b'\\' && text[0] == b'"');
    }
    text.len().min(at + 1)
}

/// Adds `name` without the quotes of its parts, as in `"a".'b'`, with `dot` between them, and with
/// JSON's escapes resolved.
fn unquote(mut name: &[u8], dot: u8, key: &mut Vec<u8>) {
    while let [first, ..] = *name {
        let len = match first {
            b'"' | b'\'' => quoted_len(name),
            _ => name.iter().position(|&byte| byte == b'.').map_or(name.len(), |dot| dot + 1),
        };
        let (part, rest) = name.split_at(len);
        match part {
            [b'"', inside @ .., b'"'] => unescape(inside, key),
            [b'\'', inside @ .., b'\''] => key.extend_from_slice(inside),
            [word @ .., b'.'] => key.extend(word.trim_ascii_end().iter().chain(&[dot])),
            _ => key.extend_from_slice(part),
        }
        name = if part.ends_with(b".") { rest.trim_ascii_start() } else { rest };
    }
}

fn unescape(mut text: &[u8], key: &mut Vec<u8>) {
    let unit = |text: &[u8]| {
        u16::from_str_radix(str::from_utf8(text.strip_prefix(b"\\u")?.get(..4)?).ok()?, 16).ok()
    };
    while let Some(at) = memchr::memchr(b'\\', text).filter(|at| at + 1 < text.len()) {
        key.extend_from_slice(&text[..at]);
        text = &text[at..];
        let units = text.chunks(6).take(2).map_while(unit);
        if let Some(Ok(character)) = char::decode_utf16(units).next() {
            key.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            text = &text[6 * character.len_utf16()..];
        } else {
            let control = b"btnvfr".iter().position(|&letter| letter == text[1]);
            key.push(control.map_or(text[1], |index| 8 + index as u8));
            text = &text[2..];
        }
    }
    key.extend_from_slice(text);
}
