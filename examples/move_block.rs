//! Moves a block of lines, and takes the move back.

use rotedit::LineBuffer;

fn main() -> Result<(), rotedit::Error> {
    let mut steps = LineBuffer::from("test\ndeploy\nfetch\nbuild\n");

    // Lines 2 and 3 go to gap 0, the place before the first line.
    steps.move_lines(2..4, 0)?;
    for (index, line) in steps.lines().enumerate() {
        println!("{}. {line}", index + 1);
    }

    steps.undo();
    print!("\nAfter undo:\n{steps}");
    Ok(())
}
