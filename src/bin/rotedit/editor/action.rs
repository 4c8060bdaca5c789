//! What a user can ask for. Each mode gives the actions its own meaning.

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(windows, allow(dead_code, reason = "only a terminal of Unix brackets its pastes"))]
pub enum Action {
    Go(Motion),
    Select(Motion),
    SelectAll,
    SelectLine,
    /// Goes to the partner of the bracket at the cursor, and with `true` selects.
    Partner(bool),
    MoveUp,
    MoveDown,
    MoveRecordUp,
    MoveRecordDown,
    /// Moves the item at the cursor this many places to the right.
    Slide(isize),
    /// In the outline, changes the parent of the chosen records. Elsewhere it is this motion.
    Reparent(Motion),
    Outline,
    Carry,
    Cut,
    Copy,
    CutLines,
    Paste,
    Duplicate,
    Enter,
    /// Deletes the selection, or else as far as the motion goes.
    Erase(Motion),
    Indent,
    Outdent,
    ToggleComment,
    Undo,
    Redo,
    Find,
    FindNext,
    FindPrevious,
    Toggle(SearchOption),
    Replace,
    GoToLine,
    Command,
    Save,
    Quit,
    Help,
    NextStrategy,
    Explain,
    ToggleWrap,
    Escape,
    Type(char),
    /// Text that the terminal pasted.
    Insert(Vec<u8>),
    /// The rest of a paste that stalled.
    InsertMore(Vec<u8>),
    /// Text that came too fast to be typed, from a terminal that does not bracket its pastes. A prompt
    /// takes it as keys, and every other mode as a paste.
    UnbracketedPaste(Vec<u8>),
    /// Text that came all at once just after a key, so it may have been typed while the editor was busy.
    /// The text takes it as a paste, and every other mode as keys.
    TypeAhead(Vec<u8>),
    /// A few characters from one read. They count as keys, but may have been pasted, so they answer no
    /// question by accident.
    KeysAtOnce(String),
    /// A paste that did not fit in memory.
    LostPaste,
    Click(Point),
    Drag(Point),
    /// The wheel, in rows downwards.
    Scroll(isize),
}

impl Action {
    /// The key that types `character`.
    pub fn typing(character: char) -> Self {
        match character {
            '\r' | '\n' => Self::Enter,
            '\t' => Self::Indent,
            '\x0C' => Self::SelectLine,
            _ => Self::Type(character),
        }
    }

    /// Where it leads from `at` in a list, one `page` of which is in sight.
    pub(super) fn step_from(&self, at: usize, page: isize) -> Option<usize> {
        let (Self::Go(motion) | Self::Select(motion)) = self else { return None };
        Some(at.saturating_add_signed(match motion {
            Motion::Up => -1,
            Motion::Down => 1,
            Motion::PageUp => -page,
            Motion::PageDown => page,
            Motion::Home | Motion::Top => return Some(0),
            Motion::End | Motion::Bottom => return Some(usize::MAX),
            _ => return None,
        }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SearchOption {
    Regex,
    Case,
    WholeWords,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    WordLeft,
    WordRight,
    Home,
    End,
    PageUp,
    PageDown,
    /// To the previous blank line, and to the next.
    ParagraphUp,
    ParagraphDown,
    Top,
    Bottom,
}

/// A cell of the screen, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: usize,
    pub y: usize,
}
