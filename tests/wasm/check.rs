//! The library in WebAssembly, without `file`. `.ci/other-systems` builds this and calls `check` from node.

use rotedit::{LineBuffer, Records, Rule, Sort};

const LINES: usize = 1_000_000;

/// Returns the size of the text. A failed assertion traps.
#[unsafe(no_mangle)]
pub extern "C" fn check() -> usize {
    let line = |number: usize| format!("key{number:07}: [2, 10]\n");
    let original = String::from_iter((0..LINES).rev().map(line));
    let mut text = LineBuffer::from(original.as_str());
    text.move_lines(0..2, LINES).unwrap();
    assert_eq!(text.line(LINES - 1).unwrap().to_string() + "\n", line(LINES - 2));
    for rule in [Rule::Line, "yaml".parse().unwrap()] {
        text.sort_records(&mut Records::all(&text, &rule).unwrap(), &Sort::default()).unwrap();
        assert!(text.to_string() == String::from_iter((0..LINES).map(line)));
        assert!(text.undo());
    }
    let remove = |text: &mut LineBuffer, line: usize| text.cut(line..line + 1).map(|_| 0..0);
    text.visit_lines(&Vec::from_iter(0..100), remove).unwrap();
    assert!(text.undo() && text.undo() && text.to_string() == original);
    original.len()
}
