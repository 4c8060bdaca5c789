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
