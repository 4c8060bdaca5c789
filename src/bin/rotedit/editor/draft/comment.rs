//! Commenting lines out, and back in.

use std::path::Path;

use regex_syntax::escape;
use rotedit::{LineBuffer, Position, Rule};

use super::{Attempt, Draft, Refusal, Transaction, typing::indent_of};

/// A file of no known format shows its comment token within this many lines, and bytes of each.
const SAMPLE: usize = 1000;
/// How its comments may start. A blank must follow the tokens that also start code, such as `--flag`.
/// Of two that are as common the later wins, so that a file without comments gets `#`.
const GUESSES: [&str; 7] = ["! ", "\" ", "% ", "-- ", ";", "//", "# "];

/// The comments of the common languages that are no format: their extensions, and the tokens around one.
const BY_EXTENSION: [(&str, &str, &str); 9] = [
    (
        "swift dart zig scala sc sbt groovy gradle proto fs fsx d v sv sol glsl hlsl wgsl mm odin gleam typ jsonnet pas",
        "//",
        "",
    ),
    ("hs elm purs idr agda adb ads vhd vhdl", "--", ""),
    ("lisp cl el scm ss rkt clj cljs cljc edn fnl", ";;", ""),
    ("ex exs pl pm r jl nim nix cr tcl ps1 fish cmake graphql gd awk", "#", ""),
    ("erl hrl sty cls", "%", ""),
    ("ml mli mll sml", "(*", "*)"),
    ("f90 f95 f03", "!", ""),
    ("asm nasm", ";", ""),
    ("vb vbs", "'", ""),
];

/// The tokens around a comment in the file at `path`, if its language is a known one without a format.
pub(super) fn by_extension(path: Option<&Path>) -> Option<(&'static str, &'static str)> {
    let extension = path?.extension()?;
    let row =
        BY_EXTENSION.iter().find(|it| it.0.split(' ').any(|it| extension.eq_ignore_ascii_case(it)));
    row.map(|it| (it.1, it.2))
}

/// How a line is commented out.
pub struct CommentSyntax {
    open: String,
    /// Empty for a comment that ends with its line.
    close: &'static str,
    /// What such a comment cannot hold.
    forbidden: &'static str,
    /// Whether an indented comment is none, as in a message for git.
    is_at_margin: bool,
}

impl CommentSyntax {
    /// That of the first selected line.
    pub fn of(draft: &Draft) -> Attempt<Self> {
        if let Some(open) = draft.git.as_ref().map(|it| it.comment.clone()) {
            return Ok(Self { open, close: "", forbidden: "", is_at_margin: true });
        }
        let (rule, line) = (&draft.format, draft.selection.range().start.line);
        let by_place = draft.surroundings(Position::new(line, 0)).comment;
        let tokens = match rule {
            _ if by_place.is_some() => by_place,
            Rule::Format(format) => {
                format.line_comment().map(|open| (open, "")).or(format.block_comment())
            }
            Rule::Csv => None,
            _ => by_extension(draft.document.path())
                .or_else(|| Some((guess_token(draft.buffer()), ""))),
        };
        let (open, close) = tokens.ok_or(Refusal("this kind of file has no comments".into()))?;
        let forbidden = if rule.to_string() == "xml" { "--" } else { close.trim_end_matches('}') };
        Ok(Self { open: open.into(), close, forbidden, is_at_margin: false })
    }

    /// Whether `line`, without the blanks at its ends, is one such comment.
    fn is_all_of(&self, line: &[u8]) -> bool {
        let Some(rest) = line.strip_prefix(self.open.as_bytes()) else { return false };
        if !self.close.is_empty() {
            let first_close = memchr::memmem::find(rest, self.close.as_bytes());
            return first_close.is_some_and(|at| at + self.close.len() == rest.len());
        }
        // `///`, `---`, `#!` and `#[` mean more than a comment, and would not come back.
        rest.first()
            .is_none_or(|next| !b"![".contains(next) && !self.open.as_bytes().ends_with(&[*next]))
    }
}

/// The token that starts the most lines of `text`.
fn guess_token(text: &LineBuffer) -> &'static str {
    let count = |token: &&str| {
        let starts = text.lines().take(SAMPLE).map(|line| line.slice(0..SAMPLE));
        starts.filter(|it| it.trim_ascii_start().starts_with(token.as_bytes())).count()
    };
    GUESSES.into_iter().max_by_key(count).unwrap_or_default().trim_end()
}

impl Transaction<'_> {
    /// Uncomments the selected lines if all are comments, and else comments them out at their smallest indent.
    pub fn toggle_comment(&mut self, comment: &CommentSyntax) -> Attempt {
        let (mut indent, mut are_comments, mut clash) = (None, true, None);
        for index in self.selection.lines(self.buffer) {
            let (bytes, own) = (self.line(index).bytes(), indent_of(self.line(index)).len());
            if own < bytes.len() {
                let own = if comment.is_at_margin { 0 } else { own };
                indent = Some(own.min(indent.unwrap_or(own)));
                are_comments &= comment.is_all_of(bytes[own..].trim_ascii_end());
                let has_forbidden = !comment.forbidden.is_empty()
                    && memchr::memmem::find(&bytes, comment.forbidden.as_bytes()).is_some();
                clash = clash.or(has_forbidden.then_some(index + 1));
            }
        }
        let (Some(indent), CommentSyntax { open, close, forbidden, .. }) = (indent, comment) else {
            return Ok(());
        };
        if let Some(number) = clash.filter(|_| !are_comments) {
            return Err(Refusal(format!(
                "line {number} has {forbidden}, which a comment cannot hold"
            )));
        }
        if are_comments {
            self.replace_line_starts(&format!("^([ \t]*){} ?", escape(open)), "$1")?;
        } else {
            let start = format!("^([ \t]{{{indent}}})([ \t]*[^ \t])");
            self.replace_line_starts(&start, &format!("${{1}}{} $2", open.replace('$', "$$")))?;
        }
        match (*close, are_comments) {
            ("", _) => Ok(()),
            (_, true) => self.replace_in_lines(&format!(" ?{}([ \t]*)$", escape(close)), "$1"),
            (_, false) => self.replace_in_lines("[^ \t][ \t]*$", &format!("$0 {close}")),
        }
    }
}
