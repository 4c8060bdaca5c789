//! Prints a Rust file with its functions in the order of their names, by the ranges that `syn` finds:
//! `cargo run --example own_parser FILE`.

use std::collections::HashMap;

use rotedit::{Records, file::Document};
use syn::spanned::Spanned;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: own_parser FILE")?;
    let mut document = Document::open(path)?;
    let text = document.buffer_mut();

    // An item's span takes in its attributes and doc comments. Its lines count from 1.
    let mut names = HashMap::new();
    let mut ranges = Vec::new();
    for item in syn::parse_file(&text.to_string())?.items {
        if let syn::Item::Fn(function) = item {
            let lines = function.span().start().line - 1..function.span().end().line;
            names.insert(lines.start, function.sig.ident.to_string());
            ranges.push(lines);
        }
    }

    // All else lies between the records, and stays where it is.
    let mut functions = Records::from_ranges(text, ranges)?;
    text.sort_records_by_key(&mut functions, |_, lines| &names[&lines.start])?;
    Ok(document.write_to(std::io::stdout())?)
}
