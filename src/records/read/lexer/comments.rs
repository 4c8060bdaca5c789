//! Lines that are only comments. Where they belong is known from the code after them.
//!
//! ```text
//! // Copyright A     ] stands alone, by its words
//! // old notes       ] stands alone, as a blank line follows
//!
//! // about a         ┐
//! a = 1;  // more    │ one record
//!         // still   ┘
//! ```

use std::{ops::Range, sync::LazyLock};

use regex_automata::meta::Regex;

use super::{Lexer, Observer, Reading};
use crate::{
    Error, LineBuffer, memory,
    records::{
        formats::Syntax,
        tree::{Record, Role},
    },
};

/// Comment lines that touch, at one indent.
#[derive(Clone, Copy)]
pub(super) struct Comment {
    start: u32,
    end: u32,
    indent: u32,
    kind: CommentKind,
}

/// A comment of several kinds counts as the last of them.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum CommentKind {
    Plain,
    Doc,
    /// A block with a notice in a later line, which only a move takes along with the item below it.
    Licence,
    /// It speaks of the whole file, and so do the comment lines that follow it.
    Notice,
    /// It starts or ends a stretch of the file, or tells a program how to read the file.
    Marker,
}

fn kind_of(comment: &[u8], line: u32) -> CommentKind {
    const NOTICE: &str = r"^\W*(Copyright\b|SPDX-|\(c\) \d)|^(//|/\*)![^<]?";
    const MARKER: &str = r"keep-sorted (start|end)|^\W*(keep-sorted|fmt: *o(n|ff)|clang-format o(n|ff)|endregion\b|region [A-Z])|#(end)?region\b";
    // `BEGIN x`, `x-start` or `X:END`, but not `the front-end of x`.
    const STRETCH: &str = r"^\W*((BEGIN|START|END)\b|\w[\w.-]*([-:](start|begin|end)(-[\w-]+)?(:|\W*$)|[-:_](START|BEGIN|END)\b))";
    const DIRECTIVE: &str = r"^#(cloud-config|%[A-Z]|:schema|# template:| *(yaml-language-server:|yamllint (dis|en)able($| )|@package\b))";
    const FIRST_LINES: &str =
        r"coding[:=]|^# *(syntax|escape)=|^# *frozen_string_literal|-\*-|\bvim?:|^# *yamllint";
    static KINDS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let bytes = regex_automata::util::syntax::Config::new().unicode(false).utf8(false);
        Regex::builder()
            .syntax(bytes)
            .build_many(&[NOTICE, MARKER, STRETCH, DIRECTIVE, FIRST_LINES])
            .ok()
    });
    let found = KINDS.as_ref().and_then(|kinds| kinds.find(&comment[..comment.len().min(40)]));
    match (found.map(|found| found.pattern().as_usize()), comment) {
        // Doxygen has `//!` for the item below, and Rust for the file, at its top.
        (Some(0), [b'/', _, b'!', ..]) if line > 0 => CommentKind::Doc,
        (Some(0), _) => CommentKind::Notice,
        (Some(1..=3), _) => CommentKind::Marker,
        (Some(_), _) if line < 3 => CommentKind::Marker,
        (_, [b'/', b'/', b'/', ..] | [b'/', b'*', b'*', ..] | [b'-', b'-', b'-', ..]) => {
            CommentKind::Doc
        }
        _ => CommentKind::Plain,
    }
}

/// Whether `line` of a comment states a copyright or a licence.
pub(crate) fn is_notice(line: &[u8]) -> bool {
    kind_of(line.trim_ascii_start(), u32::MAX) == CommentKind::Notice
}

/// Whether `comment` starts or ends a stretch of the file, as `# keep-sorted start` and `#region` do.
pub(crate) fn is_marker(comment: &[u8]) -> bool {
    kind_of(comment.trim_ascii_start(), u32::MAX) == CommentKind::Marker
}

/// Does [`read::each_comment`](crate::records::read::each_comment) for a language of the lexer.
pub(crate) fn each_comment(
    text: &LineBuffer,
    syntax: &'static Syntax,
    visit: impl FnMut(usize, &[u8], &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    struct Finder<V> {
        visit: V,
        is_in_comment: bool,
    }
    impl<V: FnMut(usize, &[u8], &[u8]) -> Result<(), Error>> Observer for Finder<V> {
        fn token(&mut self, lexer: &Lexer, line: &[u8], span: Range<usize>) -> Result<(), Error> {
            let token = &line[span.clone()];
            let is_comment = if lexer.is_resumed {
                self.is_in_comment
            } else {
                lexer.syntax.starts_comment(token)
            };
            self.is_in_comment = lexer.text.as_ref().is_some_and(|it| it.quote.is_comment);
            if is_comment {
                (self.visit)(lexer.line as usize, &line[..span.start], token)
            } else {
                Ok(())
            }
        }
    }
    let reading = Reading { wanted: Some(usize::MAX), ..Reading::default() };
    Lexer::new(text, syntax, reading).read(
        text,
        reading,
        &mut Finder { visit, is_in_comment: false },
    )
}

impl Lexer {
    /// Notes a line that has only `comment`, which may go on with one that an earlier line opened.
    pub(super) fn note_comment(&mut self, comment: &[u8], goes_on: bool) -> Result<(), Error> {
        let (line, indent) = (self.line, self.indent);
        let kind = match kind_of(comment, line) {
            CommentKind::Notice if goes_on => CommentKind::Licence,
            _ if goes_on => CommentKind::Plain,
            kind => kind,
        };
        match self.comments.last_mut().filter(|above| above.end == line) {
            Some(above)
                if goes_on || above.indent == indent && above.kind != CommentKind::Marker =>
            {
                above.end += 1;
                above.kind = if kind > above.kind { kind } else { above.kind };
                Ok(())
            }
            _ => memory::push(
                &mut self.comments,
                Comment { start: line, end: line + 1, indent, kind },
            ),
        }
    }

    /// Joins to the present item a comment that touches it and is deeper than the code around.
    pub(super) fn take_trailing_comment(&mut self) {
        let item = &self.top.item;
        if let Some(&Comment { start, end, indent, .. }) = self.comments.first()
            && start == self.end
            && item.record.is_some()
            && indent > item.indent.max(self.indent)
        {
            self.end = end;
            self.comments.remove(0);
        }
    }

    /// Gives a record of this line and the comments that belong to it. The others stand alone.
    pub(super) fn place_comments(&mut self) -> Result<Record, Error> {
        let mut record = Record::new(self.line as usize..self.line as usize + 1, Role::Item);
        if self.comments.is_empty() {
            return Ok(record);
        }
        let loose = self.loose_comments();
        if let Some(first) = self.comments.get(loose) {
            record.start = first.start;
        }
        if self.comments.drain(loose..).all(|comment| comment.kind != CommentKind::Doc) {
            record.title_len = u8::try_from(record.key - record.start).unwrap_or(0);
        }
        self.place_loose_comments(0).map(|()| record)
    }

    /// How many of the waiting comments do not belong to this line.
    fn loose_comments(&self) -> usize {
        let mut below = self.line;
        let is_apart = |comment: &Comment| {
            let touches = std::mem::replace(&mut below, comment.start) == comment.end;
            !touches || comment.kind >= CommentKind::Notice
        };
        self.comments.iter().rposition(is_apart).map_or(0, |last| last + 1)
    }

    /// Makes records of the waiting comments, up to the first with less than `indent`.
    pub(super) fn place_loose_comments(&mut self, indent: u32) -> Result<(), Error> {
        let count = self.comments.iter().take_while(|comment| comment.indent >= indent).count();
        self.place_first_comments(count)
    }

    /// Makes records of the waiting comments that do not belong to this line. At the end of the text,
    /// that is only one that touches the code.
    pub(super) fn place_section_comments(&mut self, is_at_end: bool) -> Result<(), Error> {
        let touches = self.comments.first().is_some_and(|first| first.start == self.end);
        self.place_first_comments(if is_at_end { touches.into() } else { self.loose_comments() })
    }

    fn place_first_comments(&mut self, count: usize) -> Result<(), Error> {
        for Comment { start, end, kind, .. } in self.comments.drain(..count) {
            let role =
                if kind >= CommentKind::Notice { Role::BarrierComment } else { Role::Comment };
            let record = Record::new(start as usize..end as usize, role);
            if self.top.holds != crate::records::formats::Holds::Nothing {
                memory::push(&mut self.top.body.records, record)?;
            }
            self.end = end;
        }
        Ok(())
    }

    /// The first line of the waiting comments that no marker follows, or else this one.
    pub(super) fn first_line_after_markers(&self) -> u32 {
        let marker = self.comments.iter().rfind(|it| it.kind == CommentKind::Marker);
        marker.map_or(self.first_comment_line(), |it| it.end)
    }

    /// The first line of the waiting comments, or else this one.
    pub(super) fn first_comment_line(&self) -> u32 {
        self.comments.first().map_or(self.line, |first| first.start)
    }
}
