//! What has the keys. Modes stack: each handles an input, or passes it to the one beneath.

mod carry;
mod carry_keys;
mod commands;
mod edit;
mod explain;
mod field;
mod find;
mod help;
mod outline;
mod prompt;
mod question;
mod replace;
mod review;

pub use carry::Carry;
pub use edit::Editing;
pub use explain::Explain;
pub(super) use field::Entries;
pub use field::{Field, Purpose};
pub use find::Find;
pub use help::Help;
pub use outline::{CarryRecords, DropTarget, Outline};
pub use prompt::Prompt;
pub use question::Question;
pub use replace::Replace;
pub use review::Review;

use super::{Action, Draft, Parts, Rows, Shown, notices::Attempt, scope::Scope, shown::Shift};
use crate::text;
use carry_keys::Carrier;

pub enum Mode {
    Edit(Editing),
    Outline(Box<Outline>),
    Carry(Carry),
    CarryRecords(Box<CarryRecords>),
    Prompt(Prompt),
    Find(Find),
    Replace(Replace),
    Question(Question),
    Review(Review),
    Help(Help),
    Explain(Explain),
}

/// What a mode is given: a key, or word from the mode that was above it.
pub(super) enum ModeInput {
    Key(Action),
    /// No key waits.
    Idle,
    /// A prompt was answered.
    Entered(Purpose, Vec<u8>),
    /// The user wants this command to run, though it splits a record.
    Confirmed(Vec<u8>),
    GoTo(text::Place),
    /// A search has selected a match, or has gone back to where it began.
    Found,
    NotFound,
    /// The lines that were carried are to go this many places down.
    Dropped(isize),
    DroppedRecords(DropTarget),
}

/// What a mode wants next.
pub(super) enum Next {
    Stay,
    /// Puts a mode on top of all.
    Open(Box<Mode>),
    /// Puts a mode in this one's place.
    Become(Box<Mode>),
    /// Gives an input to the mode beneath.
    Pass(ModeInput),
    /// Does that, and then takes this key again.
    PassThen(ModeInput, Action),
    /// Ends this mode, and gives these to what is then on top.
    Close(Vec<ModeInput>),
}

impl Next {
    const CLOSE: Self = Self::Close(Vec::new());

    fn open(mode: Mode) -> Self {
        Self::Open(Box::new(mode))
    }
}

impl Mode {
    /// Hands the mode the parts that it needs, and what it must know of the modes `beneath`.
    pub(super) fn handle(
        &mut self,
        input: ModeInput,
        beneath: &[Mode],
        parts: &mut Parts,
    ) -> Attempt<Next> {
        let Parts { draft, viewport, search, files, notices, clipboard, entries, progress, .. } =
            parts;
        match (self, input) {
            (Self::Edit(edit), input) => edit.handle(input, parts),
            (Self::Outline(outline), input) => outline.handle(input, parts),
            (Self::Carry(carry), input) => {
                carry_keys::handle(carry, input, draft, viewport, search, notices)
            }
            (Self::CarryRecords(carry), input) => {
                carry_keys::handle(&mut **carry, input, draft, viewport, search, notices)
            }
            (Self::Find(find), input) => match &input {
                ModeInput::Key(key) if find.field.edit(key, entries, clipboard) => Ok(Next::Stay),
                _ => {
                    let scope = &match carried_records(beneath) {
                        Some(carry) => carry.scope(),
                        None => {
                            let carried =
                                carried(beneath).map_or(0..0, |shift| shift.block.clone());
                            Scope::of(outline(beneath).map(|outline| &outline.records), carried)
                        }
                    };
                    find.handle(input, scope, draft, viewport, search, notices)
                }
            },
            (Self::Prompt(prompt), ModeInput::Key(key)) => {
                Ok(prompt.handle(key, entries, clipboard, notices))
            }
            (Self::Replace(replace), ModeInput::Key(key)) => {
                let _task = progress.begin("Replacing");
                Ok(replace.handle(&key, draft, viewport, search, notices))
            }
            (Self::Question(question), ModeInput::Key(key)) => {
                question.handle(&key, files, draft, notices)
            }
            (Self::Review(review), ModeInput::Key(key)) => Ok(review.handle(key, viewport)),
            (Self::Help(help), ModeInput::Key(key)) => Ok(help.handle(&key, viewport)),
            (Self::Explain(explain), ModeInput::Key(key)) => Ok(explain.handle(key)),
            _ => Ok(Next::Stay),
        }
    }

    /// The line being typed, if the mode has one.
    pub fn field(&self) -> Option<&Field> {
        match self {
            Self::Prompt(prompt) => Some(&prompt.field),
            Self::Find(find) => Some(&find.field),
            _ => None,
        }
    }
}

pub(super) fn outline(modes: &[Mode]) -> Option<&Outline> {
    modes
        .iter()
        .find_map(|mode| if let Mode::Outline(outline) = mode { Some(&**outline) } else { None })
}

pub(super) fn carried(modes: &[Mode]) -> Option<&Shift> {
    modes
        .iter()
        .find_map(|mode| if let Mode::Carry(carry) = mode { Some(&carry.shift) } else { None })
}

pub(super) fn carried_records(modes: &[Mode]) -> Option<&CarryRecords> {
    modes
        .iter()
        .find_map(|mode| if let Mode::CarryRecords(carry) = mode { Some(&**carry) } else { None })
}

/// The outline's tree as the stack of `modes` shows it.
pub(super) fn rows(modes: &[Mode]) -> Option<Rows<'_>> {
    carried_records(modes).map(CarryRecords::rows).or_else(|| Some(outline(modes)?.rows()))
}

/// The text as the stack of `modes` shows it.
pub(super) fn shown<'a>(modes: &'a [Mode], draft: &'a Draft) -> Shown<'a> {
    match modes {
        [_, Mode::Carry(carry), ..] => carry.shown(draft),
        _ => Shown::of(draft),
    }
}
