//! One reader for every language of the [table](crate::records::formats).
//!
//! It is no parser. It follows strings, comments and pairs, and at the start of each line it decides
//! one thing: whether that line continues the item above, or starts the next.

mod blocks;
mod comments;
mod conflicts;
mod frame;
mod hooks;
mod joined;
mod lexicon;
mod lines;
pub(crate) mod lists;
mod make;
mod markup;
mod preprocessor;
mod recovery;
mod strings;
pub(crate) mod surroundings;
mod tokens;
mod yaml;

use std::{collections::VecDeque, ops::Range};

use super::{Reading, each_line};
use crate::{
    Error, LineBuffer,
    records::{
        formats::{Heredoc, Holds, Syntax},
        tree::Tree,
    },
};
use comments::Comment;
pub(crate) use comments::{each_comment, is_marker, is_notice};
use frame::{Closer, LexerFrame};
use lexicon::Lexicon;
use preprocessor::Conditional;
use strings::OpenString;

struct Lexer {
    syntax: &'static Syntax,
    lexicon: &'static Lexicon,
    tree: Tree,
    /// How many bodies with items have ended.
    bodies: u32,
    /// The innermost frame, and those around it.
    top: LexerFrame,
    outer: Vec<LexerFrame>,
    /// For an [`Observer`]: the fewest frames that have been around the innermost since the last token, and
    /// whether this token is the rest of a string.
    least_depth: usize,
    is_resumed: bool,

    line: u32,
    indent: u32,
    /// Whether the line has had code, or goes on with a string.
    has_code: bool,
    /// The end of the last line that belongs to a record.
    end: u32,
    /// The line and offset after the last token, not counting a separator.
    code_end: Option<(u32, usize)>,
    /// The comments since the last line of code.
    comments: Vec<Comment>,
    text: Option<Box<OpenString>>,
    /// The heredocs whose text is still to come, each with the line of its opener.
    heredocs: VecDeque<(u32, Heredoc)>,
    /// Whether the last line of code ended in `\`.
    is_joined: bool,
    /// The lines that `\` has joined so far, as a list, and how many frames they are in.
    joined: Option<joined::Joined>,

    /// Whether a line that starts with a tab would be a command of a rule, in a Makefile.
    is_in_recipe: bool,
    is_in_directive: bool,
    /// Whether XML has had text since its last tag. An indent there is a part of that text.
    follows_text: bool,
    conditionals: Vec<Conditional>,
    conflict: Option<conflicts::Conflict>,
    /// The names of TOML's `[[arrays]]`, each with a dot, and the line of the last element.
    arrays: foldhash::HashMap<Vec<u8>, u32>,
    yaml: yaml::YamlState,

    /// Whether a pair or a string has failed to close. Then the text is read once more.
    is_lost: bool,
    is_excerpt: bool,
    /// Whether this is that second reading, and whether the first found a string that never closes.
    is_recovering: bool,
    lacks_quote: bool,
    first_long_string: Option<u32>,
}

/// What hears of each token and comment, once the lexer has read it.
trait Observer {
    fn token(&mut self, lexer: &Lexer, line: &[u8], span: Range<usize>) -> Result<(), Error>;
}

impl Observer for () {
    #[inline(always)]
    fn token(&mut self, _: &Lexer, _: &[u8], _: Range<usize>) -> Result<(), Error> {
        Ok(())
    }
}

pub(super) fn read(
    text: &LineBuffer,
    syntax: &'static Syntax,
    reading: Reading,
) -> Result<Tree, Error> {
    let mut first = Lexer::new(text, syntax, reading);
    first.read(text, reading, &mut ())?;
    if !first.is_lost || reading.is_excerpt || reading.sink.is_some() {
        return Ok(first.tree);
    }
    let mut second = first.for_recovery(text, reading);
    second.read(text, reading, &mut ())?;
    Ok(second.tree)
}

impl Lexer {
    fn new(text: &LineBuffer, syntax: &'static Syntax, reading: Reading) -> Self {
        let is_markup = syntax.is_markup();
        let holds = if is_markup { Holds::Content } else { Holds::Code };
        Self {
            syntax,
            lexicon: Lexicon::of(syntax),
            tree: reading.empty_tree(),
            bodies: 0,
            top: LexerFrame::new(Closer::End, holds, 0, 0),
            outer: Vec::new(),
            least_depth: 0,
            is_resumed: false,
            line: 0,
            indent: 0,
            has_code: false,
            end: 0,
            code_end: None,
            comments: Vec::new(),
            text: OpenString::at_start(syntax, reading).map(Box::new),
            heredocs: VecDeque::new(),
            is_joined: false,
            joined: None,
            is_in_recipe: false,
            is_in_directive: false,
            follows_text: false,
            conditionals: Vec::new(),
            conflict: None,
            arrays: foldhash::HashMap::default(),
            yaml: yaml::YamlState::new(text, syntax),
            is_lost: false,
            is_excerpt: reading.is_excerpt,
            is_recovering: false,
            lacks_quote: false,
            first_long_string: None,
        }
    }

    /// The lexer for a second reading, after this one has found a closer missing.
    fn for_recovery(self, text: &LineBuffer, reading: Reading) -> Self {
        Self {
            is_recovering: true,
            lacks_quote: self.text.is_some(),
            ..Self::new(text, self.syntax, reading)
        }
    }

    fn read(
        &mut self,
        text: &LineBuffer,
        reading: Reading,
        observer: &mut impl Observer,
    ) -> Result<(), Error> {
        let start = text.line(0).unwrap_or_default().slice(0..3);
        let is_program = start.starts_with(b"#!") && *start != *b"#![" && !reading.starts_midway;
        each_line(text, is_program.into()..text.len(), |line, bytes| {
            self.line = line as u32;
            if reading.wants_verbatim && (self.is_in_string() || self.is_in_xml_text(bytes)) {
                self.tree.add_verbatim(line)?;
            }
            self.read_line(bytes, observer)
        })?;
        self.finish(text, reading)
    }

    fn read_line(&mut self, line: &[u8], observer: &mut impl Observer) -> Result<(), Error> {
        if self.skips_conflict(line)? {
            return Ok(());
        }
        let spaces = line.iter().take_while(|&&byte| byte == b' ').count();
        let margin = line.len() - line[spaces..].trim_ascii_start().len();
        let widen = |column: u32, &byte: &u8| if byte == b'\t' { column | 7 } else { column };
        let rest = line[spaces..margin].iter();
        self.indent = rest.fold(spaces as u32, |column, byte| widen(column, byte).wrapping_add(1));
        let is_in_comment = self.text.as_ref().is_some_and(|text| text.quote.is_comment);
        // A comment that started after code is part of that code's record.
        self.has_code = self.text.is_some() && (!is_in_comment || self.end == self.line);

        let mut at = margin;
        if self.text.is_none() && !self.heredocs.is_empty() {
            self.end = self.line + 1;
            let Some(code) = self.heredoc_line(line) else { return Ok(()) };
            (at, self.has_code) = (code, true);
        } else if self.text.is_some() {
            self.recover_text(line)?;
        } else if self.hook_whole_line(line, margin)? {
            return Ok(());
        } else if margin == line.len() {
            self.is_in_directive = false;
            return self.end_joined();
        }
        let was_joined = self.is_joined;
        self.scan(line, at, observer)?;
        if !self.has_code && self.is_last_joined(line) {
            (self.end, self.is_joined) = (self.line + 1, false);
            return self.end_joined();
        } else if !self.has_code {
            return self.note_comment(&line[margin..], is_in_comment);
        }
        self.end = self.line + 1;
        self.end_directive_line();
        if was_joined || self.is_joined {
            self.list_joined(line, was_joined)?;
        }
        self.comments.clear();
        Ok(())
    }
}
