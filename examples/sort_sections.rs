//! Prints a Markdown file with its sections in order: `cargo run --example sort_sections FILE`.

use rotedit::{Records, Rule, file::Document};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: sort_sections FILE")?;
    let mut document = Document::open(path)?;
    let text = document.buffer_mut();
    // Most files are one section, under their title.
    let sections = Records::all(text, &Rule::Heading)?.or_children(text)?;
    text.sort(&sections, &"-f".parse()?)?;
    Ok(document.write_to(std::io::stdout())?)
}
