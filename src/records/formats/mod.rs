//! The formats that [`Rule::Auto`](crate::Rule::Auto) knows. Each is a row of one [table](table).

mod code;
mod data;
mod literals;
mod ranks;
mod rule;
mod syntax;
mod table;

use std::{
    fmt,
    path::{MAIN_SEPARATOR, Path},
    sync::LazyLock,
};

use regex_automata::meta::Regex;

pub(crate) use code::ANY;
pub(crate) use data::{is_yaml_constant, path_pattern};
pub(crate) use ranks::RankedPlace;
pub use rule::{ParseRuleError, Rule};
pub(crate) use syntax::{
    Backslash, CommentsAfter, Heredoc, Holds, Hooks, ItemEnd, Literal, Names, Quote, Scanner,
    Syntax,
};

use crate::LineBuffer;
use table::FORMATS;

/// A language or a kind of file, such as C, TOML or a log. It displays as its name, and
/// [`Rule`](crate::Rule) parses that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Format(u8);

struct FormatRow {
    name: &'static str,
    /// File names, in which `*` stands for any text, and the programs of `#!` lines. A name in lower case
    /// matches in any case.
    files: &'static str,
    reader: Reader,
    /// Whether one record may hold all the rest, as JSON's outer brackets do.
    is_wrapped: bool,
    /// The usual indent of one level, for a text that shows none.
    indent: Option<&'static str>,
    /// Whether it is a syntax error to use tabs where `indent` has spaces, or the other way round.
    is_indent_strict: bool,
    validator: Option<Validator>,
}

/// Which parser gives a second opinion on edits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Validator {
    Json,
    Yaml,
    Toml,
    Xml,
    Rebase,
    /// Only Markdown's link definitions are compared.
    Links,
}

/// Which reader a format has.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    Lexer(&'static Syntax),
    Markdown,
    Org,
    RestructuredText,
    AsciiDoc,
    Latex,
    Diff,
    Gettext,
    SubRip,
    Log,
}

impl Format {
    /// The token that starts a comment up to the end of the line, such as `//`, if it has one.
    pub fn line_comment(self) -> Option<&'static str> {
        match self.reader() {
            Reader::Lexer(syntax) => syntax.line_comments().next(),
            Reader::Org | Reader::Gettext => Some("#"),
            Reader::RestructuredText => Some(".."),
            Reader::AsciiDoc => Some("//"),
            Reader::Latex => Some("%"),
            Reader::Markdown | Reader::Diff | Reader::SubRip | Reader::Log => None,
        }
    }

    /// The two tokens around a comment, such as `<!--` and `-->`, if it has such comments.
    #[doc(hidden)]
    pub fn block_comment(self) -> Option<(&'static str, &'static str)> {
        let syntax = match self.reader() {
            Reader::Lexer(syntax) if !syntax.is_markup() => syntax,
            Reader::Lexer(_) | Reader::Markdown => return Some(("<!--", "-->")),
            _ => return None,
        };
        syntax.quotes.iter().find(|it| it.is_comment).map(|it| (it.open, &*it.close))
    }

    /// Whether it is written in paragraphs, as Markdown is.
    #[doc(hidden)]
    pub fn is_prose(self) -> bool {
        use Reader::*;
        matches!(self.reader(), Markdown | Org | RestructuredText | AsciiDoc | Latex)
    }

    /// Whether it is code or data, whose strings, comments and brackets the lexer knows.
    #[doc(hidden)]
    pub fn has_lexer(self) -> bool {
        self.syntax().is_some()
    }

    /// Whether its syntax lets lines be indented by `step`. YAML forbids tabs, and Make needs them.
    #[doc(hidden)]
    pub fn allows_indent(self, step: &str) -> bool {
        !self.row().is_indent_strict || (step == "\t") == self.needs_tabs()
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..FORMATS.len() as u8).map(Self)
    }

    /// The format of a file by its name, or else by its `#!` line, or else by how it starts.
    pub(crate) fn of(path: Option<&Path>, text: &LineBuffer) -> Option<Self> {
        path.and_then(Self::by_path)
            .or_else(|| Self::by_program(text))
            .or_else(|| Self::by_start(text))
    }

    /// An exact name wins over an extension, and that over the start of a name: `Dockerfile.md`.
    fn by_path(path: &Path) -> Option<Self> {
        let as_written = path.file_name().unwrap_or_default();
        let path =
            format!("/{}", path.to_string_lossy().to_lowercase()).replace(MAIN_SEPARATOR, "/");
        let name = path.rsplit('/').next()?;
        let is_exact = |file: &str| {
            as_written == file || path.strip_suffix(file).is_some_and(|rest| rest.ends_with('/'))
        };
        let fits = |file: &str| {
            file.split_once('*')
                .is_some_and(|(start, end)| name.starts_with(start) && name.ends_with(end))
        };
        Self::listing(is_exact)
            .or(Self::listing(|file| !file.ends_with('*') && fits(file)))
            .or(Self::listing(fits))
    }

    fn by_program(text: &LineBuffer) -> Option<Self> {
        let start = text.line(0)?.slice(0..200);
        let command = String::from_utf8_lossy(start.strip_prefix(b"#!")?);
        let mut words = command.split_ascii_whitespace();
        let is_program = |word: &&str| !word.ends_with("/env") && !word.contains('=');
        let program = words.find(|word| is_program(word) && !word.starts_with('-'))?;
        let name = program.rsplit('/').next()?;
        let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        Self::listing(|file| file.strip_prefix("#!") == Some(name))
    }

    /// XML by its declaration, and JSON if the first 4 KiB have only its tokens, with their separators.
    fn by_start(text: &LineBuffer) -> Option<Self> {
        const SAMPLE: usize = 4096;
        const JSON: &str = r#"(?-u)^(?:[\s\[{]|[\]}](?:\s*,)?|(?:"(?:[^"\\\n]|\\.)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)\s*(?:[,:]|[\]}](?:\s*,)?))*"#;
        static TOKENS: LazyLock<Option<Regex>> = LazyLock::new(|| {
            Regex::builder()
                .syntax(regex_automata::util::syntax::Config::new().utf8(false))
                .build(JSON)
                .ok()
        });
        let mut sample = Vec::new();
        for line in text.lines() {
            sample.extend(line.slice(0..SAMPLE).iter().chain(b"\n"));
            if sample.len() > SAMPLE || !matches!(sample.trim_ascii_start(), [] | [b'[' | b'{', ..])
            {
                break;
            }
        }
        let is_json = |start: &[u8]| {
            let Some(tokens) = TOKENS.as_ref().and_then(|it| it.find(start)) else { return false };
            match &start[tokens.end()..] {
                [] if start.ends_with(b"]") || start.ends_with(b"}") => true,
                // The sample may end in the middle of a value.
                rest => {
                    sample.len() > SAMPLE
                        && !rest.contains(&b'\n')
                        && (rest.len() < 32 || rest[0] == b'"')
                }
            }
        };
        let extension = match sample.trim_ascii() {
            start if start.starts_with(b"<?xml") => "*.xml",
            start @ [b'[' | b'{', ..] if is_json(start) => "*.json",
            _ => return None,
        };
        Self::listing(|file| file == extension)
    }

    fn listing(matches: impl Fn(&str) -> bool) -> Option<Self> {
        Self::all().find(|format| format.row().files.split_ascii_whitespace().any(&matches))
    }

    fn row(self) -> &'static FormatRow {
        &FORMATS[usize::from(self.0)]
    }

    pub(super) fn reader(self) -> Reader {
        self.row().reader
    }

    pub(crate) fn syntax(self) -> Option<&'static Syntax> {
        match self.reader() {
            Reader::Lexer(syntax) => Some(syntax),
            _ => None,
        }
    }

    pub(crate) fn is_json(self) -> bool {
        self.validator() == Some(Validator::Json)
    }

    pub(crate) fn is_log(self) -> bool {
        matches!(self.reader(), Reader::Log)
    }

    fn has_maps(self) -> bool {
        self.is_prose()
            || matches!(self.reader(), Reader::Gettext)
            || self.syntax().is_some_and(|it| it.is_keyed)
    }

    pub(crate) fn has_tables(self) -> bool {
        matches!(self.reader(), Reader::Markdown)
    }

    pub(super) fn validator(self) -> Option<Validator> {
        self.row().validator
    }

    pub(crate) fn needs_tabs(self) -> bool {
        self.usual_indent() == Some("\t")
    }

    pub(crate) fn usual_indent(self) -> Option<&'static str> {
        self.row().indent
    }

    pub(crate) fn is_wrapped(self) -> bool {
        self.row().is_wrapped
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.row().name)
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
