//! The draft needs no screen.

use rotedit::Position;

use super::*;
use crate::editor::{Motion, Notices};

fn draft(text: &str) -> Draft {
    Draft::new(LineBuffer::from(text).into(), Strategy::default(), false, Progress::default())
}

#[test]
fn a_run_is_one_step_and_undo_restores_the_selection() {
    let mut draft = draft("a\nb\nc\n");
    for _ in 0..2 {
        draft.next_action();
        draft.change(Run::Moving, |change| change.move_lines(1)).unwrap();
    }
    draft.next_action();
    draft.change(Run::Erasing, |change| change.erase(Motion::Left)).unwrap();
    assert_eq!(draft.buffer().to_string(), "b\nca\n");
    assert!(draft.undo().unwrap() && draft.undo().unwrap() && !draft.undo().unwrap());
    assert_eq!(
        (draft.buffer().to_string(), draft.selection()),
        ("a\nb\nc\n".into(), Selection::default())
    );
}

#[test]
fn a_change_that_fails_halfway_leaves_nothing_not_even_to_redo() {
    let mut draft = draft("a\n");
    let failed = draft.change(Run::None, |change| {
        change.insert("x\ny")?;
        Err::<(), _>(rotedit::Error::OutOfMemory.into())
    });
    assert!(failed.is_err() && !draft.document().is_modified() && !draft.redo().unwrap());
    assert_eq!(draft.selection(), Selection::default());
}

#[test]
fn a_fragment_too_long_to_copy_is_pasted_by_sharing() {
    let long = "x".repeat(600_000);
    let (mut draft, mut clipboard) = (draft(&format!("({long})\n[]")), Clipboard::default());
    let notices = &mut Notices::default();
    draft.select(Position::new(0, 1)..Position::new(0, 1 + long.len()));
    clipboard.cut(&mut draft, notices).unwrap();
    draft.select(Position::new(1, 1));
    draft
        .change(Run::None, |change| clipboard.paste(change, notices).and(change.insert("!")))
        .unwrap();
    assert!(draft.buffer().to_string() == format!("()\n[{long}!]"));
}
