//! Opens a file, orders its lines by length, and saves it in the encoding that it came in.
//!
//! `cargo run --example sort_file -- FILE`

use rotedit::file::Document;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the file to reorder")?;
    let mut document = Document::open(path)?;

    let buffer = document.buffer_mut();
    let mut order: Vec<usize> = (0..buffer.len()).collect();
    order.sort_by_key(|&index| buffer.line(index).map(|line| line.len()));
    buffer.reorder(0, order)?;

    document.save()?;
    println!("saved {} lines as {}", document.buffer().len(), document.encoding());
    Ok(())
}
