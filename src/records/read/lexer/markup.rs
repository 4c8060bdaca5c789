//! Tags, in XML, HTML and JSX. An element is an item, and so is an attribute on a line of its own.
//! Text is a barrier, as it may be half of a sentence or of a template's `{% if %}`.

use super::{
    Lexer,
    frame::{Closer, Last},
};
use crate::{
    Error,
    records::{
        formats::{Holds, Hooks, Quote},
        tree::Role,
    },
};

/// HTML's elements without an end tag.
const VOID: &str = "area base br col embed frame hr img input link meta param source track wbr";
/// Those whose content is no markup.
const RAW: &str = "script style textarea pre";
/// Those whose end tag may be left out, each with the start tags that then end it.
const OPTIONAL: [(&str, &str); 9] = [
    ("li", "li"),
    ("dt dd", "dt dd"),
    ("td th", "td th tr tbody tfoot"),
    ("tr", "tr tbody tfoot"),
    ("thead tbody tfoot caption colgroup", "thead tbody tfoot"),
    ("option", "option optgroup"),
    (
        "p",
        "p div ul ol dl table pre form h1 h2 h3 h4 h5 h6 hr section blockquote li dt dd td th tr",
    ),
    ("head", "body"),
    ("html body optgroup rt rp", ""),
];

fn has(names: &str, name: &[u8]) -> bool {
    names.split(' ').any(|other| other.as_bytes() == name)
}

/// Whether the comment that `text` starts with has more after it in its braces: `{/* a */ b}`.
fn has_code_in_braces(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"*/").is_some_and(|end| text.get(end + 2) != Some(&b'}'))
}

fn is_text(code: &[u8]) -> bool {
    code.first().is_some_and(|&first| first != b'<') || code.starts_with(b"<![CDATA[")
}

impl Lexer {
    fn is_html(&self) -> bool {
        self.syntax.hooks == Hooks::Html
    }

    fn is_jsx(&self) -> bool {
        self.syntax.hooks == Hooks::Jsx
    }

    fn name_at(&self, text: &[u8]) -> Box<[u8]> {
        let name = text.split(|byte| b" \t/><{".contains(byte)).next().unwrap_or_default();
        if self.is_html() { name.to_ascii_lowercase().into() } else { name.into() }
    }

    /// The start tags that end the innermost element, if its end tag may be left out.
    fn implied_by(&self) -> Option<&'static str> {
        let Closer::EndTag(name) = &self.top.closer else { return None };
        let row = OPTIONAL.iter().find(|(names, _)| has(names, name));
        row.filter(|_| self.is_html()).map(|(_, enders)| *enders)
    }

    pub(super) fn may_lack_end_tag(&self) -> bool {
        self.implied_by().is_some()
    }

    /// Whether the indent of `line` is a part of the text of an XML element.
    pub(super) fn is_in_xml_text(&self, line: &[u8]) -> bool {
        let code = line.trim_ascii_start();
        self.syntax.hooks == Hooks::Xml
            && self.top.holds == Holds::Content
            && self.text.is_none()
            && (self.top.is_ordered
                || is_text(code)
                || self.follows_text && matches!(code, [] | [b'<', b'/' | b'!', ..]))
    }

    /// Reads one tag, comment or run of text between tags.
    pub(super) fn content(&mut self, line: &[u8], at: usize) -> Result<usize, Error> {
        let text = &line[at..];
        if text.starts_with(b"<!--") {
            return self.open_text(&Quote::comment("<!--", "-->"), line, at + 4);
        }
        if self.is_jsx() && text.starts_with(b"{/*") && !has_code_in_braces(text) {
            return self.open_text(&Quote::comment("{/*", "*/}"), line, at + 3);
        }
        let is_first = !std::mem::replace(&mut self.has_code, true);
        self.follows_text = is_text(text);
        if text.starts_with(b"</") {
            return self.end_tag(line, at, is_first);
        }
        let is_tag = matches!(text, [b'<', next, ..] if next.is_ascii_alphabetic() || b"_>".contains(next) || !next.is_ascii());
        let is_code = self.is_jsx() && text[0] == b'{';
        if is_tag && self.is_html() {
            let name = self.name_at(&text[1..]);
            while self.implied_by().is_some_and(|enders| has(enders, &name)) {
                self.close(is_first)?;
            }
        }
        if is_first {
            if self.is_recovering {
                self.close_by_indent(self.indent + 1)?;
            }
            let is_text = !is_tag && !is_code;
            let is_more_text = is_text && self.top.item.last == Last::Sign && self.end == self.line;
            if !is_more_text {
                self.begin_item(if is_text { Role::Barrier } else { Role::Item })?;
            }
        }
        let until = |close| Quote::new("<", close).raw().long();
        match text {
            _ if is_tag => self.start_tag(line, at),
            _ if is_code => self.open_expression(at),
            _ if text.starts_with(b"<![CDATA[") => self.open_text(&until("]]>"), line, at + 9),
            [b'<', b'?', ..] => self.open_text(&until("?>"), line, at + 2),
            [b'<', b'%', ..] => self.open_text(&until("%>"), line, at + 2),
            [b'<', b'!', ..] => self.open_text(&until(">").nesting(), line, at + 2),
            _ => {
                let code = if self.is_jsx() { b'{' } else { b'<' };
                let len = memchr::memchr2(b'<', code, &text[1..]).map_or(text.len(), |len| len + 1);
                Ok(self.note(Last::Sign, line, at + len))
            }
        }
    }

    fn open_expression(&mut self, at: usize) -> Result<usize, Error> {
        let braces = self.syntax.pairs.iter().position(|pair| pair.open == "{").unwrap_or(0);
        self.open(Closer::Pair(braces as u8), Holds::List).map(|()| at + 1)
    }

    pub(super) fn start_tag(&mut self, line: &[u8], at: usize) -> Result<usize, Error> {
        let name = self.name_at(&line[at + 1..]);
        let mut end = at + 1 + name.len();
        // The types in `<List<Row> rows={a}>`.
        if self.is_jsx() && line.get(end) == Some(&b'<') {
            end = self.open_text(&Quote::new("<", ">").long().nesting(), line, end + 1)?;
        }
        self.open(Closer::Angle(name), Holds::Attributes).map(|()| end)
    }

    fn end_tag(&mut self, line: &[u8], at: usize, is_first: bool) -> Result<usize, Error> {
        let name = self.name_at(&line[at + 2..]);
        // Browsers pass over `</br>`, and over the `</p>` of a paragraph that a block has ended.
        let is_idle = self.is_html()
            && (has(VOID, &name)
                || *name == *b"p" && self.top.closer != Closer::EndTag(name.clone()));
        let end = at + 2 + name.len();
        if !is_idle {
            let partner = Closer::EndTag(name);
            self.close_up_to(|closer| *closer == partner, is_first)?;
        } else if is_first {
            self.begin_item(Role::Barrier)?;
        }
        self.open_text(&Quote::new("<", ">").raw().long(), line, end)
    }

    /// Reads one token of a start tag.
    pub(super) fn attribute(&mut self, line: &[u8], at: usize) -> Result<usize, Error> {
        let text = &line[at..];
        match text {
            [b'/', b'/', ..] if self.is_jsx() => return Ok(line.len()),
            [b'/', b'*', ..] if self.is_jsx() => {
                return self.open_text(&Quote::comment("/*", "*/"), line, at + 2);
            }
            _ => {}
        }
        let is_first = !std::mem::replace(&mut self.has_code, true);
        let is_value = self.top.item.last == Last::Operator;
        if let [b'>', ..] | [b'/', b'>', ..] = text {
            return self.end_start_tag(line, at, is_first);
        }
        if is_first && !is_value && text[0] != b'=' {
            let is_barrier = matches!(text, [b'{' | b'<', ..]);
            self.begin_item(if is_barrier { Role::Barrier } else { Role::Item })?;
        }
        // The element passes this on to the frames inside it, where every blank is then text.
        if let Some(element) = self.outer.last_mut().filter(|_| text.starts_with(b"xml:space")) {
            element.item.is_ordered |=
                memchr::memmem::find(&text[..text.len().min(24)], b"preserve").is_some();
        }
        let until = |close| Quote::new("<", close).raw().long();
        match text {
            [b'=', ..] => Ok(self.note(Last::Operator, line, at + 1)),
            [b'"', ..] if is_value => self.open_text(&until("\""), line, at + 1),
            [b'\'', ..] if is_value => self.open_text(&until("'"), line, at + 1),
            [b'{', ..] if self.is_jsx() => self.open_expression(at),
            [b'<', b'?', ..] => self.open_text(&until("?>"), line, at + 2),
            [b'<', b'%', ..] => self.open_text(&until("%>"), line, at + 2),
            _ => {
                let ends = |byte: &u8| b" \t>".contains(byte) || !is_value && b"=/".contains(byte);
                let len = text[1..].iter().position(ends).map_or(text.len(), |len| len + 1);
                Ok(self.note(Last::Value, line, at + len))
            }
        }
    }

    fn end_start_tag(&mut self, line: &[u8], at: usize, is_first: bool) -> Result<usize, Error> {
        let Some(Closer::Angle(name)) = self.close(is_first)?.map(|frame| frame.closer) else {
            return Ok(at + 1);
        };
        if line[at] == b'/' {
            return Ok(self.note(Last::Value, line, at + 2));
        }
        self.note(Last::Value, line, at + 1);
        if self.is_html() && has(RAW, &name) {
            let (name_len, name) = (name.len(), name);
            let as_written = line[..at]
                .windows(name_len + 1)
                .rfind(|it| it[0] == b'<' && it[1..].eq_ignore_ascii_case(&name));
            let name = as_written.map_or(&name[..], |it| &it[1..]);
            return self.open_text(&Quote::until(&[b"</", name]), line, at + 1);
        }
        if !(self.is_html() && has(VOID, &name)) {
            self.open(Closer::EndTag(name), Holds::Content)?;
        }
        Ok(at + 1)
    }
}
