//! Cut, copy and paste. A clip shares its lines with the buffer, so it keeps their endings and
//! copies no text.

use rotedit::{Block, Error, LineBuffer, LineEnding, Position};

use super::{Attempt, Draft, Run, Selection, Transaction, with_line_feeds};
use crate::{
    editor::{Notices, Request},
    text::count,
};

/// Terminals refuse or choke on longer OSC 52 messages.
const LONGEST_EXPORT: usize = 512 << 10;

#[derive(Default)]
pub struct Clipboard {
    clip: Clip,
    /// Whether the user has asked that no text be left anywhere, so that each counts as a secret.
    are_all_secret: bool,
    /// What the terminal last pasted into the outline, of which more may come.
    pub from_terminal: Vec<u8>,
}

#[derive(Default)]
struct Clip {
    lines: Block,
    /// Where it starts in its first line.
    start: usize,
    /// Where it ends in its last line, unless that is after the ending.
    end: Option<usize>,
}

impl Clip {
    /// The selection, or else the cursor's line.
    fn of(draft: &Draft) -> Attempt<Self> {
        let lines = draft.buffer().copy(draft.selection.lines(draft.buffer()))?;
        let range = draft.selection.range();
        Ok(match takes_whole_lines(draft.selection) {
            true => Self { lines, start: 0, end: None },
            false => Self {
                lines,
                start: range.start.byte,
                end: Some(range.end.byte).filter(|&end| end > 0),
            },
        })
    }

    /// The text, if it has at most `limit` bytes.
    fn text(&self, limit: usize) -> Option<Vec<u8>> {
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

impl Clipboard {
    pub fn new(are_all_secret: bool) -> Self {
        Self { are_all_secret, ..Self::default() }
    }

    /// Its text, if that has at most `limit` bytes.
    pub fn text(&self, limit: usize) -> Option<Vec<u8>> {
        self.clip.text(limit)
    }

    /// Whether `pasted` is its text, back from the system's clipboard. A terminal may have changed the line
    /// endings, and Windows Terminal drops the line break and the blanks at the end of a single line.
    pub fn is_same_as(&self, pasted: &[u8]) -> bool {
        let Some(own) = self.clip.text(LONGEST_EXPORT).filter(|it| pasted.len() <= 2 * it.len())
        else {
            return false;
        };
        let mut pasted = with_line_feeds(pasted.into());
        pasted.retain(|&byte| byte != b'\r');
        let unended = own.strip_suffix(b"\n");
        !pasted.is_empty()
            && (pasted == own
                || unended.is_some_and(|it| pasted == it || pasted == it.trim_ascii_end()))
    }

    /// Its lines, unless it has none or only part of one.
    pub fn whole_lines(&self) -> Option<&Block> {
        let Clip { lines, start, end } = &self.clip;
        (!lines.is_empty() && *start == 0 && end.is_none()).then_some(lines)
    }

    /// Gives its lines the ending of another file, so that a paste there mixes no endings.
    pub fn use_ending(&mut self, ending: LineEnding) {
        let converted = |lines: &Block| -> Result<Block, Error> {
            let mut text = LineBuffer::from(ending.as_str());
            for line in lines {
                text.replace(text.end()..text.end(), "\n")?;
                let start = Position::new(text.len() - 1, 0);
                text.replace(start..start, line.bytes())?;
            }
            text.copy(1..text.len())
        };
        if self.clip.lines.lines().any(|line| line.ending() != ending)
            && let Ok(lines) = converted(&self.clip.lines)
        {
            self.clip.lines = lines;
        }
    }

    pub fn copy(&mut self, draft: &Draft, notices: &mut Notices) -> Attempt {
        let clip = Clip::of(draft)?;
        if takes_whole_lines(draft.selection) {
            notices.say(format!("copied {}", count(clip.lines.len(), "line")));
        }
        self.keep(clip, None, notices);
        Ok(())
    }

    pub fn cut(&mut self, draft: &mut Draft, notices: &mut Notices) -> Attempt {
        if takes_whole_lines(draft.selection) {
            return self.cut_lines(draft, Run::None, notices);
        }
        let clip = Clip::of(draft)?;
        draft.change(Run::None, |change| change.insert(b""))?;
        self.keep(clip, Some(draft), notices);
        Ok(())
    }

    /// Cuts whole lines, and adds them to the last cut if that was of the same `run`.
    pub fn cut_lines(&mut self, draft: &mut Draft, run: Run, notices: &mut Notices) -> Attempt {
        let adds_up = run == Run::Cutting && draft.continues(run);
        let lines = draft.change(run, |change| {
            let range = change.selection.lines(change.buffer);
            let cut = change.buffer.cut(range.clone())?;
            change.selection = Position::new(range.start, 0).into();
            if !adds_up {
                return Ok(cut);
            }
            self.clip.lines.try_append(&cut)?;
            Ok(std::mem::take(&mut self.clip.lines))
        })?;
        notices.say(format!("cut {}", count(lines.len(), "line")));
        self.keep_lines(lines, Some(draft), notices);
        Ok(())
    }

    /// `cut_from` is the draft that they were cut from, or `None` for a copy.
    pub fn keep_lines(&mut self, lines: Block, cut_from: Option<&Draft>, notices: &mut Notices) {
        self.keep(Clip { lines, start: 0, end: None }, cut_from, notices);
    }

    fn keep(&mut self, clip: Clip, cut_from: Option<&Draft>, notices: &mut Notices) {
        if clip.lines.is_empty() {
            return notices.say("no line here");
        }
        // People cut a line to move or delete it, and copy one to use it elsewhere.
        let is_secret = cut_from.is_some_and(|it| self.are_all_secret || it.document().is_secret());
        match clip.text(LONGEST_EXPORT).filter(|_| !is_secret) {
            Some(text) => notices.requests.push(Request::SetClipboard(text)),
            None => {
                let done = if cut_from.is_some() { "cut" } else { "copied" };
                let done = notices.message.take().map_or(done.into(), |message| message.text);
                let why = if is_secret { "kept from" } else { "too large for" };
                notices.say(format!("{done} · {why} the system clipboard: Alt+V pastes it"));
            }
        }
        self.clip = clip;
    }

    pub fn paste(&self, change: &mut Transaction, notices: &mut Notices) -> Attempt {
        let clip = &self.clip;
        if clip.lines.is_empty() {
            notices.say("nothing to paste: the terminal's own paste key brings text from outside");
        } else if clip.start == 0 && clip.end.is_none() {
            change.paste_lines(&clip.lines)?;
            notices.say(format!("pasted {}", count(clip.lines.len(), "line")));
        } else if let (Some(_), 1, Some(text)) =
            (clip.end, clip.lines.len(), clip.text(LONGEST_EXPORT))
        {
            change.insert(text)?;
        } else {
            change.paste_fragment(clip)?;
        }
        Ok(())
    }
}

fn takes_whole_lines(selection: Selection) -> bool {
    selection.is_empty() || selection.is_whole_lines()
}

impl Transaction<'_> {
    /// The lines go in first, so that a selected last line takes no missing ending with it.
    fn paste_lines(&mut self, lines: &Block) -> Attempt {
        let (replaced, gap) =
            (self.selection.lines(self.buffer), self.selection.range().start.line);
        let replaces_lines = self.selection.is_whole_lines();
        self.buffer.paste(gap, lines)?;
        self.selection = self.selection.shifted(lines.len() as isize).clamped(self.buffer);
        if !replaces_lines {
            return self.insert(b"");
        }
        let after = gap + lines.len();
        self.buffer.cut(after..after + replaced.len())?;
        self.selection = Position::new(after, 0).into();
        Ok(())
    }

    /// Breaks the line, pastes whole lines into the break, and trims them to join up again.
    fn paste_fragment(&mut self, clip: &Clip) -> Attempt {
        let at = self.selection.range().start;
        self.insert(b"\n")?;
        self.buffer.paste(at.line + 1, &clip.lines)?;
        let after = Position::new(at.line + 1 + clip.lines.len(), 0);
        let end = clip.end.map_or(after, |end| Position::new(after.line - 1, end));
        self.buffer.replace(end..after, "")?;
        self.buffer.replace(at..Position::new(at.line + 1, clip.start), "")?;
        let byte = if end.line == at.line + 1 { at.byte + end.byte - clip.start } else { end.byte };
        self.selection = Position::new(end.line - 1, byte).into();
        Ok(())
    }
}
