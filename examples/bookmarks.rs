//! Bookmarks that stay on their lines through moves, sorts and undo: `cargo run --example bookmarks`.

use rotedit::{Error, LineBuffer, Position, Revision, Rule, Sort};

/// Named places in a text, as of one of its states.
struct Bookmarks {
    marks: Vec<(char, Position)>,
    revision: Revision,
}

impl Bookmarks {
    /// Follows all that has happened since the last call. A mark goes when its character does.
    fn catch_up(&mut self, text: &mut LineBuffer) -> Result<(), Error> {
        for change in text.changes_since(self.revision)? {
            self.marks
                .retain_mut(|(_, place)| change.carry(*place).map(|new| *place = new).is_ok());
        }
        self.revision = text.revision();
        Ok(())
    }
}

fn main() -> Result<(), Error> {
    let mut text = LineBuffer::from("pear\nfig\nplum\napple\n");
    let marks = vec![('f', Position::new(1, 0)), ('a', Position::new(3, 0))];
    let mut bookmarks = Bookmarks { marks, revision: text.revision() };
    let mut show = |step: &str, text: &mut LineBuffer| {
        bookmarks.catch_up(text)?;
        for &(name, place) in &bookmarks.marks {
            let line = text.line(place.line).unwrap_or_default();
            assert_eq!(line.bytes()[0], name as u8);
            println!("after {step}, {name} is in line {}: {line}", place.line + 1);
        }
        Ok(())
    };

    text.move_lines(1..2, 4)?;
    show("a move", &mut text)?;
    text.sort_all(&Rule::Line, &Sort::default())?;
    show("a sort", &mut text)?;
    text.undo();
    show("an undo", &mut text)
}
