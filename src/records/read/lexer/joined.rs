//! Lines that a `\` joins. They are one item, and in some languages a list inside it.
//!
//! ```text
//! RUN apk add \     ┐ one item
//!   zip \           │ ] and its children
//!   git             ┘ ]
//! ```

use super::Lexer;
use crate::{
    Error, memory,
    records::{
        formats::Backslash,
        tree::{Body, BodyKind, KeyStyle, Record, Role},
    },
};

impl Lexer {
    /// Whether a `\` joins this line to the one above. After a blank line, it must be deeper for that.
    pub(super) fn takes_backslash(&mut self) -> bool {
        std::mem::take(&mut self.is_joined)
            && (!self.follows_blank_line() || self.indent > self.top.item.indent)
    }

    /// Whether `comment`, a whole line, is the last of the lines that `\` joins.
    pub(super) fn is_last_joined(&self, comment: &[u8]) -> bool {
        self.is_joined
            && self.text.is_none()
            && !self.syntax.joins_across_comments
            && !comment.ends_with(b"\\")
    }

    /// Lists `line`, which a `\` joins to the one above, or starts such a list after it.
    pub(super) fn list_joined(&mut self, line: &[u8], was_joined: bool) -> Result<(), Error> {
        if self.syntax.backslash != Backslash::Lists {
            return Ok(());
        }
        let (depth, start) = (self.outer.len(), self.first_line_after_markers());
        let code = line.trim_ascii().strip_suffix(b"\\").unwrap_or(line).trim_ascii();
        match &mut self.joined {
            Some(joined) if was_joined && joined.depth == depth && self.text.is_none() => {
                let mut record = Record::new(self.line as usize..self.end as usize, Role::Item);
                record.start = start;
                record.set_code_end(self.code_end.filter(|&(line, _)| line == self.line));
                let starts_command = joined.follow(code);
                memory::push(&mut joined.lines, (record, starts_command))?;
            }
            _ => {
                let mut joined = Joined { depth, ..Joined::default() };
                joined.follow(code.strip_prefix(b"RUN ").unwrap_or(code));
                // `RUN \` and `name = \` start no command.
                joined.is_complete |= code.ends_with(b"=") || code == b"RUN";
                self.joined = Some(joined);
            }
        }
        // The last line has a heredoc, which could not follow it to another place.
        if let Some(joined) = self.joined.as_mut().filter(|_| !self.heredocs.is_empty()) {
            joined.lines.clear();
        }
        if self.is_joined { Ok(()) } else { self.end_joined() }
    }

    /// Adds the joined lines to the tree. If operators cut them into commands, each command is a record, and
    /// its later lines are its children. Otherwise each line is a record.
    pub(super) fn end_joined(&mut self) -> Result<(), Error> {
        let Some(Joined { lines, depth, has_operator, .. }) = self.joined.take() else {
            return Ok(());
        };
        let mut commands = Vec::new();
        for command in lines.chunk_by(|_, next| !(has_operator && next.1)) {
            let (first, starts_command) = command[0];
            // The lines before the first command are the arguments of the one in the parent's line.
            let arguments = &command[usize::from(has_operator && starts_command)..];
            self.add_joined(
                memory::collect(arguments.iter().map(|it| it.0))?,
                2 * depth + 3 + usize::from(has_operator),
            )?;
            if arguments.len() < command.len() {
                let Record { start, key, .. } = first;
                memory::push(
                    &mut commands,
                    Record {
                        start,
                        key,
                        has_children: command.len() > 1,
                        ..command[command.len() - 1].0
                    },
                )?;
            }
        }
        self.add_joined(commands, 2 * depth + 3)
    }

    fn add_joined(&mut self, records: Vec<Record>, depth: usize) -> Result<(), Error> {
        self.bodies += u32::from(!records.is_empty());
        self.tree.add(Body {
            records,
            kind: BodyKind::List,
            key_style: KeyStyle::Name,
            separator: Some(b'\\'),
            separators_stay: true,
            ..Body::new(0, depth as u32, false)
        })
    }
}

/// The lines that `\` has joined so far.
#[derive(Default)]
pub(super) struct Joined {
    /// Each but the first, and whether it starts a command.
    lines: Vec<(Record, bool)>,
    /// The number of the lexer's frames around them.
    depth: usize,
    /// Whether any line starts or ends with an operator, and whether the last one has ended its command.
    has_operator: bool,
    is_complete: bool,
    /// How many compound commands, such as `if` or `for`, are open.
    open: usize,
}

impl Joined {
    /// Takes the `code` of the next line, and returns whether that starts a command.
    fn follow(&mut self, code: &[u8]) -> bool {
        let operators = [&b"&&"[..], b"||", b";"];
        let after_operator = operators.iter().find_map(|it| code.strip_prefix(*it));
        let starts_command = self.open == 0 && (self.is_complete || after_operator.is_some());
        self.is_complete = operators.iter().any(|it| code.ends_with(it));
        self.has_operator |= self.is_complete || after_operator.is_some();
        for command in code.split(|byte| b";&|".contains(byte)) {
            let mut words = command
                .split(u8::is_ascii_whitespace)
                .filter(|it| !matches!(*it, b"" | b"then" | b"else" | b"do"));
            match words.next().unwrap_or_default() {
                b"if" | b"for" | b"while" | b"until" | b"case" | b"{" | b"(" => self.open += 1,
                b"fi" | b"done" | b"esac" | b"}" | b")" => self.open = self.open.saturating_sub(1),
                _ => {}
            }
        }
        starts_command
    }
}
