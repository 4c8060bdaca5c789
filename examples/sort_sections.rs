//! Prints a Markdown file with its sections in order: `cargo run --example sort_sections FILE`.

use rotedit::{Rule, Sort, file::Document};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: sort_sections FILE")?;
    let mut document = Document::open(path)?;
    let text = document.buffer_mut();
    // If the file is one section, this sorts those under its title.
    text.sort_all(&Rule::Heading, &Sort::default().ignoring_case())?;
    Ok(document.write_to(std::io::stdout())?)
}
