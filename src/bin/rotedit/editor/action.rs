//! What a user can ask for. Each mode gives the actions its own meaning.

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Go(Motion),
    Select(Motion),
    SelectAll,
    SelectLine,
    MoveUp,
    MoveDown,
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
    Undo,
    Redo,
    Find,
    FindNext,
    FindPrevious,
    ToggleRegex,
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
    Click(Point),
    Drag(Point),
    /// The wheel, in rows downwards.
    Scroll(isize),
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
    Top,
    Bottom,
}

/// A cell of the screen, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: usize,
    pub y: usize,
}
