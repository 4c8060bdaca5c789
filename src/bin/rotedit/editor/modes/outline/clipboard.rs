//! Cut, copy, paste and duplicate in the outline. They take the marked records, or else the chosen ones.

use rotedit::{Block, LineBuffer, Position};

use super::Outline;
use crate::{
    editor::{
        Action, Draft, Notices, Rules,
        draft::{Clipboard, Run, with_line_feeds},
        notices::{Attempt, Refusal},
    },
    memory,
    text::{count, record_noun},
};

impl Outline {
    pub(super) fn use_clipboard(
        &mut self,
        action: Action,
        rules: &Rules,
        draft: &mut Draft,
        clipboard: &mut Clipboard,
        notices: &mut Notices,
    ) -> Attempt {
        let (records, chosen, picked) = (&self.records, self.records.chosen(), self.picked());
        let size = count(picked.len(), record_noun(records.rule()));
        let copy =
            |draft: &Draft| draft.buffer().copy_records(records, &memory::collect(picked.iter())?);
        match action {
            Action::Paste => {
                let none = || Refusal("the clipboard has no whole lines to paste".into());
                let lines = clipboard.whole_lines().ok_or_else(none)?;
                self.paste(Run::None, lines, draft, notices)?;
            }
            Action::Insert(ref text) | Action::InsertMore(ref text) => {
                if matches!(action, Action::Insert(_)) {
                    clipboard.from_terminal.clear();
                } else if draft.continues(Run::PastingOn) && draft.undo()? {
                    // A long paste comes in parts, which need not be whole records. So all of it is pasted again.
                    self.list_again(rules, draft)?;
                }
                clipboard.from_terminal.extend(text);
                let lines = lines_of(&clipboard.from_terminal, draft)?;
                self.paste(Run::Pasting, &lines, draft, notices)?;
            }
            _ if chosen.is_empty() => notices.say("no record here"),
            Action::Copy => {
                let lines = copy(draft)?;
                notices.say(format!("copied {size}"));
                clipboard.keep_lines(lines, None, notices);
            }
            Action::Cut | Action::CutLines => {
                let lines = copy(draft)?;
                draft.change(Run::None, |change| {
                    let mut gathered = records.clone();
                    change.gather_records(&mut gathered, &picked)?;
                    change.cut_records(&gathered)
                })?;
                notices.say(format!("cut {size}"));
                clipboard.keep_lines(lines, Some(draft), notices);
            }
            Action::Duplicate => {
                let lines = &draft.buffer().copy(records.chosen_lines())?;
                draft
                    .change(Run::None, |change| change.paste_records(records, chosen.end, lines))?;
            }
            _ => notices.say("that key is for the text: Esc goes back to it"),
        }
        Ok(())
    }

    fn paste(&self, run: Run, lines: &Block, draft: &mut Draft, notices: &mut Notices) -> Attempt {
        draft.change(run, |it| {
            it.paste_records(&self.records, self.records.chosen().start, lines)
        })?;
        let pasted = draft.buffer().lines().skip(draft.selection().lines(draft.buffer()).start);
        let margin = |line: rotedit::Line| line.slice(0..1).first().copied();
        let is_refitted = lines
            .lines()
            .zip(pasted)
            .any(|(old, new)| old.len().abs_diff(new.len()) > 1 || margin(old) != margin(new));
        let note = if is_refitted { ", with the indent or level of this place" } else { "" };
        notices.say(format!("pasted {}{note}", count(lines.len(), "line")));
        Ok(())
    }
}

/// The lines of a paste from the terminal, with the draft's line ending and no blank lines around them.
fn lines_of(pasted: &[u8], draft: &Draft) -> Attempt<Block> {
    let mut lines = LineBuffer::from(draft.buffer().line_ending().as_str());
    lines.replace(Position::default()..Position::default(), with_line_feeds(pasted.into()))?;
    let is_filled = |line: rotedit::Line| !line.bytes().trim_ascii().is_empty();
    let (first, last) = (lines.lines().position(is_filled), lines.lines().rposition(is_filled));
    Ok(lines.copy(first.zip(last).map_or(0..0, |(first, last)| first..last + 1))?)
}
