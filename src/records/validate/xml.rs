//! XML, by the events of `quick-xml`. That is lenient, so the rules on what may stand outside the root, on
//! attributes and on the [prolog](super::prolog) are ours. It takes 65,535 levels.
//!
//! An element is a list of its name, its attributes and its content. The text of an element without child
//! elements counts to its last blank. Between elements, the blanks around each line are only layout.

use quick_xml::{
    NsReader,
    events::{BytesStart, Event},
    name::{NamespaceResolver, ResolveResult},
};

use super::{
    digest::{Digest, Extension, hash},
    input::ParserInput,
    prolog::{Entities, is_declaration},
};
use crate::{Error, memory};

pub(super) fn parse(input: &ParserInput, digest: &mut Digest) -> Result<(), Error> {
    let mut window = input.window();
    while window.advance(0)? {}
    let source = window.text();
    let mut reader = NsReader::from_str(source);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_comments = true;
    // The text since the last tag, where it starts, and whether that tag was a start tag.
    let (mut text, mut text_at, mut is_leaf, mut has_root) = (Vec::new(), 0, false, false);
    let mut entities = Entities::default();
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader
            .read_event()
            .map_err(|it| Error::unreadable(reader.error_position() as usize, it.to_string()))?;
        let (raw, is_outside) =
            (&source[at..reader.buffer_position() as usize], digest.depth() == 0);
        let wrong = match &event {
            Event::Decl(_) if at > 0 => "the XML declaration must come first",
            Event::Decl(_) if !is_declaration(raw) => "the XML declaration is malformed",
            Event::DocType(_) if has_root => "the DOCTYPE must come before the root",
            Event::DocType(_) => {
                entities.read_doctype(raw, at)?;
                continue;
            }
            Event::Start(tag) if tag.contains('<') => "a `<` is inside a tag",
            Event::Start(_) if is_outside && has_root => "a second root",
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_)
                if is_outside && !raw.trim_ascii().is_empty() =>
            {
                "text outside the root"
            }
            Event::Text(_) if raw.contains("]]>") => "a `]]>` ends no CDATA section",
            Event::Eof if !is_outside => "an element never closes",
            Event::Eof => return Ok(()),
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                if let Event::GeneralRef(_) = event {
                    entities.require_known(raw, at)?;
                }
                memory::extend(&mut text, raw.as_bytes())?;
                continue;
            }
            Event::Start(tag) => {
                entities.require_known(raw, at)?;
                add_text(&text, false, text_at, digest)?;
                start_element(tag, reader.resolver(), entities.are_open, at, digest)?;
                (text_at, is_leaf, has_root) = (at, true, true);
                text.clear();
                continue;
            }
            Event::End(_) => {
                add_text(&text, is_leaf, text_at, digest)?;
                let element = digest.close()?;
                digest.add(element, at)?;
                (text_at, is_leaf) = (at, false);
                text.clear();
                continue;
            }
            _ => continue,
        };
        return Err(Error::unreadable(at + raw.len() - raw.trim_ascii_start().len(), wrong));
    }
}

fn start_element(
    tag: &BytesStart,
    names: &NamespaceResolver,
    takes_any_prefix: bool,
    at: usize,
    digest: &mut Digest,
) -> Result<(), Error> {
    let resolved = |(namespace, name): (ResolveResult, quick_xml::name::LocalName)| match namespace
    {
        ResolveResult::Unknown(prefix) if takes_any_prefix => Ok(hash((prefix, name.as_ref()))),
        ResolveResult::Unknown(_) => Err(Error::unreadable(at, "a prefix has no namespace")),
        ResolveResult::Bound(namespace) => Ok(hash((namespace.0, name.as_ref()))),
        ResolveResult::Unbound => Ok(hash(name.as_ref())),
    };
    digest.open(false)?;
    digest.scalar(resolved(names.resolve_element(tag.name()))?, at)?;
    digest.open(true)?;
    // The parser's own search for a repeated name takes memory that it cannot be refused.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| Error::unreadable(at, error.to_string()))?;
        digest.scalar(resolved(names.resolve_attribute(attribute.key))?, at)?;
        digest.scalar(hash(&*attribute.value), at)?;
    }
    let attributes = digest.close()?;
    if digest.extensions().any(|it| it.0 == Extension::RepeatedKey) {
        return Err(Error::unreadable(at, "a duplicated attribute"));
    }
    digest.add(attributes, at)
}

fn add_text(text: &[u8], is_leaf: bool, at: usize, digest: &mut Digest) -> Result<(), Error> {
    if is_leaf && !text.trim_ascii().is_empty() {
        return digest.scalar(hash(text), at);
    }
    let mut lines =
        text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    lines.try_for_each(|line| digest.scalar(hash(line), at))
}
