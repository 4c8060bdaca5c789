//! Cut, copy and paste. A clip shares its lines with the buffer, so it keeps their endings and
//! copies no text.

use rotedit::{Block, Position};

use super::{Editor, Outcome, Request, Run};
use crate::text::count;

/// Terminals refuse or choke on longer OSC 52 messages.
const LONGEST_EXPORT: usize = 512 << 10;

#[derive(Clone)]
pub(super) struct Clip {
    lines: Block,
    /// Where it starts in its first line.
    start: usize,
    /// Where it ends in its last line, unless that is after the ending.
    end: Option<usize>,
}

impl Clip {
    /// The text, if it has at most `limit` bytes.
    pub(super) fn text(&self, limit: usize) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        for (index, line) in self.lines.lines().enumerate() {
            let start = if index == 0 { self.start } else { 0 };
            let end = self.end.filter(|_| index + 1 == self.lines.len());
            let part = start..end.unwrap_or(line.len());
            if text.len() + part.len() > limit {
                return None;
            }
            text.extend_from_slice(&line.slice(part));
            text.extend(end.is_none().then_some(b'\n'));
        }
        Some(text)
    }
}

impl Editor {
    fn takes_whole_lines(&self) -> bool {
        self.selection.is_empty() || self.selection.is_whole_lines()
    }

    pub(super) fn copy(&mut self) -> Outcome {
        let lines = self.buffer().copy(self.selected_lines())?;
        let range = self.selection.range();
        if self.takes_whole_lines() {
            self.say(format!("copied {}", count(lines.len(), "line")));
            self.keep(Clip { lines, start: 0, end: None });
        } else {
            self.keep(Clip {
                lines,
                start: range.start.byte,
                end: Some(range.end.byte).filter(|&end| end > 0),
            });
        }
        Ok(())
    }

    pub(super) fn cut(&mut self) -> Outcome {
        if self.takes_whole_lines() {
            return self.cut_lines_onto(Block::default());
        }
        self.copy()?;
        self.insert(b"")
    }

    pub(super) fn cut_lines(&mut self) -> Outcome {
        let earlier = self.clipboard.take_if(|_| self.steps.continues(Run::Cutting));
        self.cut_lines_onto(earlier.map(|clip| clip.lines).unwrap_or_default())
    }

    fn cut_lines_onto(&mut self, mut lines: Block) -> Outcome {
        let range = self.selected_lines();
        let cut = self.buffer_mut().cut(range.clone())?;
        if lines.is_empty() {
            lines = cut;
        } else {
            lines.append(&cut);
        }
        self.place_cursor(Position::new(range.start, 0));
        self.say(format!("cut {}", count(lines.len(), "line")));
        self.keep(Clip { lines, start: 0, end: None });
        Ok(())
    }

    fn keep(&mut self, clip: Clip) {
        if clip.lines.is_empty() {
            return self.say("no line here");
        }
        match clip.text(LONGEST_EXPORT) {
            Some(text) => self.requests.push(Request::SetClipboard(text)),
            None => {
                let done = self.message.take().map_or("copied".into(), |message| message.text);
                self.say(format!("{done} · too large for the system clipboard"));
            }
        }
        self.clipboard = Some(clip);
    }

    pub(super) fn paste(&mut self) -> Outcome {
        let Some(clip) = self.clipboard.take() else {
            self.say("nothing to paste: the terminal's own paste key brings text from outside");
            return Ok(());
        };
        let outcome = self.paste_clip(&clip);
        self.clipboard = Some(clip);
        outcome
    }

    fn paste_clip(&mut self, clip: &Clip) -> Outcome {
        if clip.end.is_some() && clip.lines.len() == 1 {
            return self.insert(&clip.text(usize::MAX).unwrap_or_default());
        }
        if clip.start > 0 || clip.end.is_some() {
            return self.paste_fragment(clip);
        }
        // The lines go in first, so that a selected last line takes no missing ending with it.
        let (replaced, gap) = (self.selected_lines(), self.selection.range().start.line);
        let replaces_lines = self.selection.is_whole_lines();
        self.buffer_mut().paste(gap, &clip.lines)?;
        self.selection = self.selection.shifted(clip.lines.len() as isize);
        self.clamp_selection();
        self.say(format!("pasted {}", count(clip.lines.len(), "line")));
        if !replaces_lines {
            return self.insert(b"");
        }
        let after = gap + clip.lines.len();
        self.buffer_mut().cut(after..after + replaced.len())?;
        self.place_cursor(Position::new(after, 0));
        Ok(())
    }

    /// Breaks the line, pastes whole lines into the break, and trims them to join up again.
    fn paste_fragment(&mut self, clip: &Clip) -> Outcome {
        let at = self.selection.range().start;
        self.insert(b"\n")?;
        let buffer = self.buffer_mut();
        buffer.paste(at.line + 1, &clip.lines)?;
        let after = Position::new(at.line + 1 + clip.lines.len(), 0);
        let end = clip.end.map_or(after, |end| Position::new(after.line - 1, end));
        buffer.replace(end..after, "")?;
        buffer.replace(at..Position::new(at.line + 1, clip.start), "")?;
        self.place_cursor(Position::new(end.line - 1, end.byte));
        Ok(())
    }
}
