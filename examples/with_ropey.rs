//! Takes text from a `ropey::Rope`, rearranges it, and hands it back.

use ropey::Rope;
use rotedit::LineBuffer;

fn main() -> Result<(), rotedit::Error> {
    let rope = Rope::from("third\nfirst\nsecond\n");

    let mut buffer = LineBuffer::from(&rope);
    let block = buffer.cut(0..1)?;
    buffer.paste(buffer.len(), &block)?;

    // A buffer can hold any bytes and a rope only UTF-8, so this way can fail.
    print!("{}", Rope::try_from(&buffer)?);
    Ok(())
}
