//! The XML declaration, which both opening a file and sending records to it must respect.

use quick_xml::{Reader, events::Event};

/// How many of a text's first bytes are searched for the declaration.
pub(crate) const HEAD: usize = 200;

/// The label, in lower case, in `<?xml version="1.0" encoding="…"?>` at the start of `text`.
pub(crate) fn declared_encoding(text: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&text[..text.len().min(HEAD)]);
    let Ok(Event::Decl(declaration)) = Reader::from_str(&head).read_event() else { return None };
    Some(declaration.encoding()?.ok()?.to_ascii_lowercase())
}
