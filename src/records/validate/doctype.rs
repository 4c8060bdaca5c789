//! The DOCTYPE of an XML text, which `quick-xml` passes over, and the entities that it declares.

use std::sync::LazyLock;

use quick_xml::escape::{resolve_xml_entity, unescape_with};
use regex_automata::meta::Regex;

use crate::Error;

/// `Q` stands for a string in quotes. The first group is the address of a DTD in another file.
const GRAMMAR: &str = r#"(?sx)^<!DOCTYPE \s+ [^\s<>\[\]"']+ (\s+ (?:SYSTEM | PUBLIC \s+ Q) \s+ Q)? \s*
    (?:\[ (?:\s | %[^\s;]+; | <!--.*?--> | <\?.*?\?> | <![A-Z]+ \s (?:Q | [^<>"'])* >)* \] \s*)? >$"#;

#[derive(Default)]
pub(super) struct Entities<'a> {
    has_doctype: bool,
    /// Whether another file may declare more.
    are_open: bool,
    names: foldhash::HashSet<&'a str>,
}

impl<'a> Entities<'a> {
    /// Fails unless `doctype`, which is at offset `at`, is the first and is well-formed.
    pub(super) fn read_doctype(&mut self, doctype: &'a str, at: usize) -> Result<(), Error> {
        static DOCTYPE: LazyLock<Option<Regex>> =
            LazyLock::new(|| Regex::new(&GRAMMAR.replace('Q', r#"(?:"[^"]*"|'[^']*')"#)).ok());
        let groups = DOCTYPE.as_ref().and_then(|it| it.captures_iter(doctype).next());
        let Some(groups) = groups.filter(|_| !self.has_doctype) else {
            return Err(Error::unreadable(at, "the DOCTYPE is malformed or repeated"));
        };
        let declarations = doctype.split("<!ENTITY").skip(1);
        self.names.extend(declarations.filter_map(|rest| rest.split_whitespace().next()));
        self.are_open = groups.get_group(1).is_some() || self.names.contains("%");
        self.has_doctype = true;
        Ok(())
    }

    /// Fails if `text`, which is at offset `at`, has an `&` that starts no known entity.
    pub(super) fn require_known(&self, text: &str, at: usize) -> Result<(), Error> {
        let is_declared = |name: &str| {
            self.names.contains(name) || self.are_open && !name.contains(char::is_whitespace)
        };
        let resolve = |name: &str| resolve_xml_entity(name).or(is_declared(name).then_some(""));
        unescape_with(text, resolve)
            .map(drop)
            .map_err(|_| Error::unreadable(at, "an unknown entity"))
    }
}
