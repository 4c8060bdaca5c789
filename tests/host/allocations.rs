//! What the buffer asks of the allocator.
#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use rotedit::{LineBuffer, Position};

thread_local!(static ASKED: Cell<(usize, usize)> = const { Cell::new((0, 0)) });

struct Counting;

// SAFETY: every call goes on to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ASKED.set((ASKED.get().0 + 1, ASKED.get().1 + layout.size()));
        // SAFETY: the caller's promises carry over.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises carry over.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `work`, and the number and total size of its allocations.
fn counted<R>(work: impl FnOnce() -> R) -> (R, usize, usize) {
    ASKED.set((0, 0));
    (work(), ASKED.get().0, ASKED.get().1)
}

#[test]
fn opening_allocates_nothing_per_line() {
    let text = "a line\n".repeat(1_000_000);
    let (buffer, count, bytes) = counted(|| LineBuffer::from(text));
    assert_eq!(buffer.len(), 1_000_000);
    assert!(count < 12 && bytes < 12_000_000, "{count} allocations, {bytes} bytes");
}

#[test]
fn rearranging_and_typing_in_long_lines_copy_no_text() {
    let mut buffer = LineBuffer::from(("x".repeat(5_000_000) + "\n").repeat(4));
    let middle = Position::new(1, 2_500_000);
    let ((), _, bytes) = counted(|| {
        buffer.replace(middle..middle, "typed\nin").unwrap();
        buffer.move_lines(0..2, 4).unwrap();
        let block = buffer.cut(0..4).unwrap();
        buffer.paste(1, &block).unwrap();
        LineBuffer::new().paste(0, &block).unwrap();
        while buffer.undo() {}
    });
    assert!(bytes < 50_000, "{bytes} bytes");
}

#[test]
fn a_run_of_typing_costs_about_what_was_typed() {
    let mut buffer = LineBuffer::from("\n");
    let start = buffer.revision();
    let ((), _, bytes) = counted(|| {
        for byte in 0..50_000 {
            buffer.replace(Position::new(0, byte)..Position::new(0, byte), "k").unwrap();
            buffer.group_since(start);
        }
    });
    assert!(bytes < 4 * 50_000, "{bytes} bytes");
}

/// `tests/library/fast_paths.rs` compares each fast path with the general way. This shows that the two differ.
#[test]
#[cfg(feature = "validate")]
fn the_fast_paths_are_taken() {
    use rotedit::{Records, Rule, Sort};

    let json: Rule = "json".parse().unwrap();
    let members = String::from_iter(
        (0..2000).map(|it| format!("\"k{it}\": {{\n\"b\": [1, 2],\n\"a\": 3\n}},\n")),
    );
    let text = |comment: &str| LineBuffer::from(format!("{{\n{members}\"z\": 0\n}}{comment}\n"));

    // Strict JSON is sorted without a tree.
    let [strict, commented] = [text(""), text("/*c*/")]
        .map(|mut text| counted(|| text.sort_all(&json, &Sort::default().deep()).unwrap()).1);
    assert!(2 * strict < commented, "{strict} and {commented} allocations");

    // A slide among known records reads only those near it.
    let (mut text, position) = (text(""), Position::new(4002, 6));
    let mut records = Records::at(&text, &json, 4002..4003).unwrap();
    let near = counted(|| {
        text.slide_item_among(&mut records, position..position, 1, |_, _, _| {})
            .map(|it| it.start)
            .unwrap()
    })
    .2;
    let whole = counted(|| text.slide_item(&json, position, 1).unwrap()).2;
    assert!(2 * near < whole, "{near} and {whole} bytes");

    // Nearly all visits of `g` get a short text.
    let (lines, mut in_windows) = (Vec::from_iter((1..8000).step_by(4)), 0);
    let visit = |_: &mut LineBuffer, _, vicinity: Option<_>| {
        in_windows += usize::from(vicinity.is_some());
        Ok::<_, rotedit::Error>(0..0)
    };
    text.visit_records(&json, &lines, visit).unwrap();
    assert!(in_windows > 1900, "{in_windows}");
}
