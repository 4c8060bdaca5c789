//! Cut, copy, paste and duplicate in the outline. They take the marked records, or else the chosen ones.

use super::Outline;
use crate::{
    editor::{
        Action, Draft, Notices,
        draft::{Clipboard, Run},
        notices::{Outcome, Refusal},
    },
    memory,
    text::{count, record_noun},
};

impl Outline {
    pub(super) fn use_clipboard(
        &mut self,
        action: &Action,
        draft: &mut Draft,
        clipboard: &mut Clipboard,
        notices: &mut Notices,
    ) -> Outcome {
        let (records, chosen, picked) = (&self.records, self.records.chosen(), self.picked());
        let size = count(picked.len(), record_noun(records.rule()));
        let copy =
            |draft: &Draft| draft.buffer().copy_records(records, &memory::collect(picked.iter())?);
        match action {
            Action::Paste => {
                let none = || Refusal("the clipboard has no whole lines to paste".into());
                let lines = clipboard.whole_lines().ok_or_else(none)?;
                draft.change(Run::None, |change| {
                    change.paste_records(records, chosen.start, lines)
                })?;
                let pasted =
                    draft.buffer().lines().skip(draft.selection().lines(draft.buffer()).start);
                let margin = |line: rotedit::Line| line.slice(0..1).first().copied();
                let is_refitted = lines.lines().zip(pasted).any(|(old, new)| {
                    old.len().abs_diff(new.len()) > 1 || margin(old) != margin(new)
                });
                let note =
                    if is_refitted { ", with the indent or level of this place" } else { "" };
                notices.say(format!("pasted {}{note}", count(lines.len(), "line")));
            }
            _ if chosen.is_empty() => notices.say("no record here"),
            Action::Copy => {
                let lines = copy(draft)?;
                notices.say(format!("copied {size}"));
                clipboard.keep_lines(lines, notices);
            }
            Action::Cut | Action::CutLines => {
                let lines = copy(draft)?;
                draft.change(Run::None, |change| {
                    let mut gathered = records.clone();
                    change.gather_records(&mut gathered, &picked)?;
                    change.cut_records(&gathered)
                })?;
                notices.say(format!("cut {size}"));
                clipboard.keep_lines(lines, notices);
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
}
