//! What may stand before the root of an XML text, and `quick-xml` does not check: the XML declaration, and the
//! DOCTYPE with the entities that it declares.

use std::sync::LazyLock;

use quick_xml::escape::{resolve_xml_entity, unescape_with};
use regex_automata::meta::Regex;

use crate::{Error, memory};

/// The grammar of XML 1.0, as far as a regex can hold it: the parentheses of an `ELEMENT` are not paired. The
/// first group is the address of a DTD in another file.
const DOCTYPE: &str = r"^<!DOCTYPE \s+ {name} (\s+ {address})? \s*
    (?:\[ (?: \s | %{name}; | <!--.*?--> | <\?.*?\?>
        | <!ELEMENT \s+ {name} \s+ (?: EMPTY | ANY | \( {child} (?:[|,] {child})* ) \s* >
        | <!ATTLIST \s+ {name} (?:\s+ {name} \s+ {type} \s+ {default})* \s* >
        | <!ENTITY \s+ (?:% \s+)? {name} \s+ (?: {string} | {address} (?:\s+ NDATA \s+ {name})? ) \s* >
        | <!NOTATION \s+ {name} \s+ (?: {address} | PUBLIC \s+ {string} ) \s* >
    )* \] \s*)? >$";
const DECLARATION: &str = r"^<\?xml \s+ version \s*=\s* {string}
    (?:\s+ encoding \s*=\s* {string})? (?:\s+ standalone \s*=\s* {string})? \s* \?>$";
/// An entity's name and its text, unless they are in a comment.
const ENTITY: &str = r"<!--.*?--> | <!ENTITY \s+ (\S+) \s+ ({string})?";
/// What the names in braces stand for. Each may use those after it.
const PARTS: [(&str, &str); 6] = [
    ("{child}", r"[\s(]* \#?{name} [\s)?*+]*"),
    ("{type}", r"[A-Z]+ | (?:NOTATION \s+)? \( \s* {name} (?:\s*\|\s* {name})* \s* \)"),
    ("{default}", r"\#REQUIRED | \#IMPLIED | (?:\#FIXED \s+)? {string}"),
    ("{address}", r"(?:SYSTEM | PUBLIC \s+ {string}) \s+ {string}"),
    ("{name}", r"[-.:0-9A-Z_a-z[^\x00-\x7F]]+"),
    ("{string}", r#""[^"]*" | '[^']*'"#),
];

fn compile(grammar: &str) -> Option<Regex> {
    let expand = |regex: String, (name, part)| regex.replace(name, &format!("(?:{part})"));
    Regex::new(&PARTS.into_iter().fold(format!("(?sx){grammar}"), expand)).ok()
}

pub(super) fn is_declaration(text: &str) -> bool {
    static GRAMMAR: LazyLock<Option<Regex>> = LazyLock::new(|| compile(DECLARATION));
    GRAMMAR.as_ref().is_some_and(|it| it.is_match(text))
}

#[derive(Default)]
pub(super) struct Entities<'a> {
    has_doctype: bool,
    /// Whether another file may declare more, and namespaces too.
    pub(super) are_open: bool,
    names: foldhash::HashSet<&'a str>,
}

impl<'a> Entities<'a> {
    /// Fails unless `doctype`, which is at offset `at`, is the first and is well-formed.
    pub(super) fn read_doctype(&mut self, doctype: &'a str, at: usize) -> Result<(), Error> {
        static GRAMMARS: LazyLock<Option<(Regex, Regex)>> =
            LazyLock::new(|| compile(DOCTYPE).zip(compile(ENTITY)));
        let malformed = || Error::unreadable(at, "the DOCTYPE is malformed or repeated");
        let (whole, entity) =
            GRAMMARS.as_ref().filter(|_| !self.has_doctype).ok_or_else(malformed)?;
        let groups = whole.captures_iter(doctype).next().ok_or_else(malformed)?;
        let parts = |group| entity.captures_iter(doctype).filter_map(move |it| it.get_group(group));
        self.names.try_reserve(parts(1).count()).map_err(|_| Error::OutOfMemory)?;
        self.names.extend(parts(1).map(|name| &doctype[name]));
        self.are_open = groups.get_group(1).is_some() || self.names.contains("%");
        self.has_doctype = true;
        parts(2).try_for_each(|text| self.require_known(&doctype[text], at + text.start))
    }

    /// Fails if `text`, which is at offset `at`, has an `&` that starts no known entity.
    pub(super) fn require_known(&self, text: &str, at: usize) -> Result<(), Error> {
        let is_declared = |name: &str| {
            self.names.contains(name) || self.are_open && !name.contains(char::is_whitespace)
        };
        let resolve = |name: &str| resolve_xml_entity(name).or(is_declared(name).then_some(""));
        memory::ensure(text.len())?;
        unescape_with(text, resolve)
            .map(drop)
            .map_err(|_| Error::unreadable(at, "an unknown entity"))
    }
}
