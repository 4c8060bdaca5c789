//! TOML, by the events of `toml_parser`. The `toml` crate's tree takes twenty times the text, so the rules
//! on defining a key twice are here. A table or a key is known by the hash of its path.

use std::borrow::Cow;

use toml_parser::{
    ParseError, Source,
    lexer::{Token, TokenKind},
    parser::{Event, EventKind, RecursionGuard, parse_document},
};

use super::{
    digest::{Digest, hash},
    input::ParserInput,
};
use crate::{Error, memory};

/// The parser recurses into arrays and inline tables. This is the `toml` crate's own limit.
const DEEPEST: u32 = 80;
const TWICE: &str = "a key or a table is defined twice";

/// How a table came to be.
#[derive(Clone, Copy, PartialEq)]
enum TableOrigin {
    /// As `a` in `[a.b]`.
    Implied,
    Header,
    /// As `a` in `a.b = 1`.
    Dotted,
    /// An array of tables, with the index of its last element.
    Array(u32),
}

/// A table, within the innermost `[[element]]` around it.
#[derive(Clone, Copy, Default)]
struct Path {
    /// Tells the table from every other.
    id: u64,
    /// The same for the tables of all elements, unless their order counts.
    name: u64,
    element: usize,
}

struct TomlDocument<'a> {
    digest: &'a mut Digest,
    tables: foldhash::HashMap<u64, TableOrigin>,
    /// The path and the place of each key that has a value.
    keys: Vec<(u64, usize)>,
    /// The root and then each `[[element]]`: the sum of its entries, and where its array is.
    elements: Vec<(u64, Path)>,
    current: Path,
    /// The parts of the key that is being read.
    parts: Vec<u64>,
    /// The name of the key whose value is being read.
    entry: u64,
}

pub(super) fn parse(input: &ParserInput, digest: &mut Digest) -> Result<(), Error> {
    let (tables, keys, current, parts) = Default::default();
    let mut document = TomlDocument {
        digest,
        tables,
        keys,
        elements: vec![Default::default()],
        current,
        parts,
        entry: 0,
    };
    let (mut window, mut used) = (input.window(), 0);
    while window.advance(used)? {
        let source = Source::new(window.text());
        let tokens = whole_statements(source, window.is_last())?;
        used = tokens.last().map_or(0, |last| last.span().end());
        let (mut outcome, mut error) = (Ok(()), None::<ParseError>);
        let mut follow = |event: Event| {
            if outcome.is_ok() {
                outcome = document.follow(event, source, window.offset);
            }
        };
        parse_document(&tokens, &mut RecursionGuard::new(&mut follow, DEEPEST), &mut error);
        error.map_or(outcome, |error| Err(rejection(&error, window.offset)))?;
    }
    document.finish()
}

/// The tokens up to the last line break that is outside all brackets.
fn whole_statements(source: Source, is_last: bool) -> Result<Vec<Token>, Error> {
    let (mut tokens, mut depth, mut len) = (memory::collect(source.lex())?, 0, 0);
    for (index, token) in tokens.iter().enumerate() {
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => depth -= 1,
            TokenKind::Newline if depth <= 0 => len = index + 1,
            _ => {}
        }
    }
    tokens.truncate(if is_last { tokens.len() } else { len });
    Ok(tokens)
}

fn rejection(error: &ParseError, offset: usize) -> Error {
    Error::unreadable(
        offset + error.unexpected().or(error.context()).map_or(0, |it| it.start()),
        error.description(),
    )
}

impl TomlDocument<'_> {
    fn follow(&mut self, event: Event, source: Source, offset: usize) -> Result<(), Error> {
        let (at, mut error) = (offset + event.span().start(), None);
        let Some(raw) = source.get(event) else { return Ok(()) };
        match event.kind() {
            EventKind::SimpleKey => {
                let mut name = Cow::Borrowed("");
                raw.decode_key(&mut name, &mut error);
                memory::push(&mut self.parts, hash(&*name))?;
            }
            EventKind::StdTableClose => self.header(false, at)?,
            EventKind::ArrayTableClose => self.header(true, at)?,
            EventKind::KeyValSep => self.key(at)?,
            EventKind::ArrayOpen => self.digest.open(false)?,
            EventKind::InlineTableOpen => self.digest.open(true)?,
            EventKind::ArrayClose | EventKind::InlineTableClose => {
                let closed = self.digest.close()?;
                self.digest.add(closed, at).and_then(|()| self.end_value())?
            }
            EventKind::Scalar => {
                let _ = raw.decode_scalar(&mut (), &mut error);
                self.digest.scalar(hash(raw.as_str()), at).and_then(|()| self.end_value())?
            }
            _ => {}
        }
        error.map_or(Ok(()), |error| Err(rejection(&error, offset)))
    }

    /// Goes from `path` to its child `part`, which is `table` unless it exists. Also gives what it was.
    fn enter(
        &mut self,
        path: Path,
        part: u64,
        table: TableOrigin,
    ) -> Result<(Path, Option<TableOrigin>), Error> {
        let child = Path { id: hash((path.id, part)), name: hash((path.name, part)), ..path };
        self.tables.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        let was = self.tables.get(&child.id).copied();
        if was.is_none()
            || was == Some(TableOrigin::Implied)
            || matches!((was, table), (Some(TableOrigin::Array(_)), TableOrigin::Array(_)))
        {
            self.tables.insert(child.id, table);
        }
        Ok((child, was))
    }

    fn header(&mut self, is_element: bool, at: usize) -> Result<(), Error> {
        let (parts, mut path) = (std::mem::take(&mut self.parts), Path::default());
        let inside =
            |array: Path, element: usize| Path { id: hash((array.id, element)), element, ..array };
        for (index, &part) in parts.iter().enumerate() {
            let table = match (index + 1 == parts.len(), is_element) {
                (false, _) => TableOrigin::Implied,
                (true, false) => TableOrigin::Header,
                (true, true) => TableOrigin::Array(self.elements.len() as u32),
            };
            path = match (table, self.enter(path, part, table)?) {
                (TableOrigin::Implied, (array, Some(TableOrigin::Array(last)))) => {
                    inside(array, last as usize)
                }
                (TableOrigin::Array(new), (array, was @ (None | Some(TableOrigin::Array(_))))) => {
                    // Chaining each element to the one before makes their order count.
                    let before = was.filter(|_| self.digest.keeps_list_order());
                    let name = if let Some(TableOrigin::Array(it)) = before {
                        hash(self.elements[it as usize].1.name)
                    } else {
                        array.name
                    };
                    memory::push(&mut self.elements, (0, Path { name, ..array }))?;
                    inside(array, new as usize)
                }
                (TableOrigin::Implied, (child, _))
                | (TableOrigin::Header, (child, None | Some(TableOrigin::Implied))) => child,
                _ => return Err(Error::unreadable(at, TWICE)),
            };
        }
        self.current = path;
        self.add_to_element(path.element, path.name);
        Ok(())
    }

    fn key(&mut self, at: usize) -> Result<(), Error> {
        let mut parts = std::mem::take(&mut self.parts);
        if let (0, Some((&last, tables))) = (self.digest.depth(), parts.split_last()) {
            let mut path = self.current;
            for &part in tables {
                path = match self.enter(path, part, TableOrigin::Dotted)? {
                    (child, None | Some(TableOrigin::Dotted | TableOrigin::Implied)) => child,
                    _ => return Err(Error::unreadable(at, TWICE)),
                };
            }
            memory::push(&mut self.keys, (hash((path.id, last)), at))?;
            self.entry = path.name;
            // The statement is read as a map with one entry.
            self.digest.open(true)?;
        }
        self.digest.scalar(hash(&parts), at)?;
        parts.clear();
        self.parts = parts;
        Ok(())
    }

    fn end_value(&mut self) -> Result<(), Error> {
        if self.digest.depth() == 1 {
            let value = self.digest.close()?;
            self.add_to_element(self.current.element, hash((self.entry, value)));
        }
        Ok(())
    }

    fn add_to_element(&mut self, element: usize, value: u64) {
        self.elements[element].0 = self.elements[element].0.wrapping_add(value);
    }

    fn finish(mut self) -> Result<(), Error> {
        self.keys.sort_unstable();
        let repeated =
            self.keys.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| &pair[1]);
        let clashing = self.keys.iter().filter(|key| self.tables.contains_key(&key.0));
        if let Some(at) = repeated.chain(clashing).map(|key| key.1).min() {
            return Err(Error::unreadable(at, TWICE));
        }
        while let [_, .., (sum, array)] = self.elements[..] {
            self.elements.pop();
            self.add_to_element(array.element, hash((array.name, sum)));
        }
        self.digest.add(self.elements[0].0, 0)
    }
}
