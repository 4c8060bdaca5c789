//! Moves through uninitialised space, which safe code cannot do for a `T` that is not `Clone`.
//!
//! Scratch space only ever holds bitwise copies and drops nothing. Callers' code runs only while
//! the slice holds each element exactly once, so a panic in it cannot cause a double drop.
#![allow(unsafe_code)]

use std::{mem::MaybeUninit, ptr, slice};

use super::Step;

/// `BYTES` of stack, aligned for `T`, and so that its first KiB lies in one page: short rotations
/// took a third longer where it straddled two.
#[repr(C, align(1024))]
pub(super) struct Stack<T, const BYTES: usize> {
    alignment: [T; 0],
    bytes: MaybeUninit<[u8; BYTES]>,
}

impl<T, const BYTES: usize> Stack<T, BYTES> {
    /// Smaller elements count as 8 bytes, so that a dry run on `()` steps as line handles do.
    pub(super) const CAPACITY: usize = BYTES / if size_of::<T>() < 8 { 8 } else { size_of::<T>() };

    #[inline]
    pub(super) fn new() -> Self {
        Self { alignment: [], bytes: MaybeUninit::uninit() }
    }

    #[inline]
    pub(super) fn slots(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: `bytes` lies at offset 0 of a struct aligned for `T`, `CAPACITY` elements fit
        // in it, and `MaybeUninit` accepts any content.
        unsafe { slice::from_raw_parts_mut(self.bytes.as_mut_ptr().cast(), Self::CAPACITY) }
    }
}

/// Rotates by writing each element to its place in a new array, and copying that back.
pub(super) fn scatter_and_copy_back<T>(
    items: &mut [T],
    split: usize,
    mut written: impl FnMut(usize, usize),
) {
    let stride = items.len().checked_sub(split).expect("the split lies in the slice");
    let mut room = Box::<[T]>::new_uninit_slice(items.len());
    for (from, item) in items.iter().enumerate() {
        let to = if from < split { from + stride } else { from - split };
        // SAFETY: `item` is a valid reference, and its copy is not used while the original is.
        room[to].write(unsafe { ptr::read(item) });
        written(from, to);
    }
    // SAFETY: `from -> to` is a bijection, so `room` holds each element once. The arrays are
    // distinct and of one length, and the originals are overwritten without being dropped.
    unsafe { ptr::copy_nonoverlapping(room.as_ptr().cast(), items.as_mut_ptr(), items.len()) }
}

/// Rotates by parking the shorter side in `room`. Reported indices have `offset` added.
#[inline]
pub(super) fn shift_past_shorter<T>(
    items: &mut [T],
    split: usize,
    room: &mut [MaybeUninit<T>],
    offset: usize,
    observer: &mut impl FnMut(Step),
) {
    let (left, right) = (split, items[split..].len());
    // Each side as (old start, new start, length).
    let sides = ((0, right, left), (split, 0, right));
    let (short, long) = if left <= right { sides } else { (sides.1, sides.0) };
    let (base, room) = (items.as_mut_ptr(), room[..short.2].as_mut_ptr().cast::<T>());
    // SAFETY: both sides lie within `items` before and after, where they tile it exactly. `room`
    // is a separate borrow that was just checked to hold the shorter. Nothing here can panic.
    unsafe {
        ptr::copy_nonoverlapping(base.add(short.0), room, short.2);
        ptr::copy(base.add(long.0), base.add(long.1), long.2);
        ptr::copy_nonoverlapping(room, base.add(short.1), short.2);
    }
    observer(Step::SetAside { from: offset + short.0, to: 0, len: short.2 });
    observer(Step::Shift { from: offset + long.0, to: offset + long.1, len: long.2 });
    observer(Step::PutBack { to: offset + short.1, len: short.2 });
}
