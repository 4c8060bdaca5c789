//! Draws the README's picture from the real screen: the outline of docs/commands.md, with a section
//! being carried into another.
//!
//! `cargo build && cargo run --example screenshot > docs/outline.svg`

#[path = "../tests/support/pty.rs"]
mod pty;

use std::process::Command;

use vt100::Color;

const COLUMNS: u16 = 80;
const ROWS: u16 = 13;
const CELL: (u16, u16) = (9, 20);
const MARGIN: u16 = 10;
const INK: &str = "#d8dee4";
const PAPER: &str = "#1c2128";

/// An entry of xterm's colour cube, which has all the colours that rotedit uses.
fn paint(colour: Color, default: &str) -> String {
    let Color::Idx(index @ 16..=231) = colour else { return default.into() };
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = [36, 6, 1].map(|place| level((index - 16) / place % 6));
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The ink, the paper and any further attribute of a cell.
fn look(cell: &vt100::Cell) -> (String, String, &'static str) {
    let (ink, paper) = (paint(cell.fgcolor(), INK), paint(cell.bgcolor(), PAPER));
    let extra = if cell.bold() {
        r#" font-weight="bold""#
    } else if cell.dim() {
        r#" opacity=".6""#
    } else {
        ""
    };
    if cell.inverse() { (paper, ink, extra) } else { (ink, paper, extra) }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("commands.md"), include_str!("commands.md"))?;
    let mut command = Command::new(std::env::current_exe()?.with_file_name("../rotedit"));
    command.arg("commands.md").current_dir(&folder).env_clear().env("HOME", folder.path());
    let mut pty = pty::Pty::spawn_sized(command, COLUMNS, ROWS);
    pty.see("F1 Help").keys("<C-o><Right><Down><Down><C-t><Right>").see("carrying").see("To line");

    let (width, height) = (COLUMNS * CELL.0 + 2 * MARGIN, ROWS * CELL.1 + 2 * MARGIN);
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15" xml:space="preserve">"#
    );
    println!(r#"<rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>"#);
    for row in 0..ROWS {
        let cells: Vec<_> =
            (0..COLUMNS).filter_map(|column| pty.terminal.screen().cell(row, column)).collect();
        let (mut x, y) = (MARGIN, MARGIN + row * CELL.1);
        for run in cells.chunk_by(|a, b| look(a) == look(b)) {
            let ((ink, paper, extra), width) = (look(run[0]), run.len() as u16 * CELL.0);
            if paper != PAPER {
                println!(
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{}" fill="{paper}"/>"#,
                    CELL.1
                );
            }
            let text: String = run
                .iter()
                .map(|cell| if cell.has_contents() { cell.contents() } else { " " })
                .collect();
            let (text, baseline) = (text.trim_end(), y + 15);
            if !text.is_empty() {
                let length = text.chars().count() as u16 * CELL.0;
                let text = text.replace('&', "&amp;").replace('<', "&lt;");
                println!(
                    r#"<text x="{x}" y="{baseline}" textLength="{length}" fill="{ink}"{extra}>{text}</text>"#
                );
            }
            x += width;
        }
    }
    println!("</svg>");
    Ok(())
}
