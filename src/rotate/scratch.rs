//! Moves through uninitialised space, which safe code cannot do for a `T` that is not `Clone`.
//!
//! Scratch space only ever holds bitwise copies and drops nothing. Callers' code runs only while
//! the slice holds each element exactly once, so a panic in it cannot cause a double drop.
//!
//! The proofs take the functions without a contract on trust, and prove what the others ask of them.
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
    #[inline]
    pub(super) fn new() -> Self {
        Self { alignment: [], bytes: MaybeUninit::uninit() }
    }

    #[inline]
    pub(super) fn slots(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: `bytes` lies at offset 0 of a struct aligned for `T`, that many elements fit
        // in it, and `MaybeUninit` accepts any content.
        unsafe { slice::from_raw_parts_mut(self.bytes.as_mut_ptr().cast(), capacity::<T>(BYTES)) }
    }
}

/// How many elements fit in `bytes`. Smaller ones count as 8 bytes, so that a dry run on `()` steps as line
/// handles do.
#[inline]
pub(super) const fn capacity<T>(bytes: usize) -> usize {
    bytes / if size_of::<T>() < 8 { 8 } else { size_of::<T>() }
}

#[inline]
pub(super) fn on_heap<T>(len: usize) -> Box<[MaybeUninit<T>]> {
    Box::new_uninit_slice(len)
}

/// Rotates by writing each element to its place in `room`, and copying that back.
pub(super) fn scatter_and_copy_back<T>(
    items: &mut [T],
    split: usize,
    room: &mut [MaybeUninit<T>],
    observer: &mut impl FnMut(Step),
) {
    //@ requires 0 < split < |items| == |room|
    //@ ensures items == Rot(old(items), split)
    //@ ensures Did(old(observer), observer, Work(0, 2 * |items|, 0))
    let (stride, mut from) = (items.len() - split, 0);
    //@ NoneScattered(room, items, split);
    while from < items.len() {
        //@ invariant 0 <= from <= |items| && items == old(items) && IsScattered(room, items, split, from)
        //@ invariant Did(old(observer), observer, Work(0, from, 0))
        let to = if from < split { from + stride } else { from - split };
        //@ ghost var before := room;
        // SAFETY: both indices are in bounds, as is proved of callers that keep the contract.
        unsafe { set_aside(items, from, room, to, 1) };
        //@ OneMoreScattered(room, before, items, split, from);
        observer(Step::SetAside { from, to, len: 1 });
        from += 1;
    }
    //@ AllScattered(room, items, split);
    let len = items.len();
    // SAFETY: `from -> to` is a bijection, so `room` holds each element once.
    unsafe { put_back(room, items, 0, len) };
    //@ CopyIsRotation(items, old(items), room, split);
    observer(Step::PutBack { to: 0, len });
}

/// Rotates `low..high` so that `split` comes first, by parking the shorter side in `room`.
#[inline]
pub(super) fn shift_past_shorter<T>(
    items: &mut [T],
    low: usize,
    split: usize,
    high: usize,
    room: &mut [MaybeUninit<T>],
    observer: &mut impl FnMut(Step),
) {
    //@ requires low <= split <= high <= |items| && min(split - low, high - split) <= |room|
    //@ ensures items == Goal(old(items), low, split, high)
    //@ ensures Did(old(observer), observer, Work(0, high - low + min(split - low, high - split), 0))
    // Each side as its old start, its new start and its length.
    let (left, right) = ((low, low + (high - split), split - low), (split, low, high - split));
    let (short, long) = if split - low <= high - split { (left, right) } else { (right, left) };
    let (short_from, short_to, short_len) = short;
    let (from, to, len) = long;
    // SAFETY: both sides lie within `items` before and after, where they tile `low..high`, and `room`
    // holds the shorter. That is proved of callers that keep the contract. Nothing here can panic.
    unsafe {
        set_aside(items, short_from, room, 0, short_len);
        shift(items, from, to, len);
        //@ ghost var shifted := items;
        //@ AsideIsFilled(room, old(room), old(items), short_from, short_len);
        put_back(room, items, short_to, short_len);
    }
    //@ BothSidesArrive(old(items), old(room), room, shifted, items, short, long, low, split, high);
    observer(Step::SetAside { from: short_from, to: 0, len: short_len });
    observer(Step::Shift { from, to, len });
    observer(Step::PutBack { to: short_to, len: short_len });
}

/// Copies `len` elements from `items[from..]` to `room[to..]`, both of which must have them.
#[inline(always)]
unsafe fn set_aside<T>(
    items: &[T],
    from: usize,
    room: &mut [MaybeUninit<T>],
    to: usize,
    len: usize,
) {
    // SAFETY: the caller keeps within the two borrows, which are distinct.
    unsafe {
        ptr::copy_nonoverlapping(items.as_ptr().add(from), room.as_mut_ptr().add(to).cast(), len)
    }
}

/// Copies `len` elements within `items`. The caller must go on to restore what that overwrites.
#[inline(always)]
unsafe fn shift<T>(items: &mut [T], from: usize, to: usize, len: usize) {
    let base = items.as_mut_ptr();
    // SAFETY: the caller keeps within `items`.
    unsafe { ptr::copy(base.add(from), base.add(to), len) }
}

/// Copies the first `len` of `room`, which must be filled, over `items[to..]`, and drops nothing.
#[inline(always)]
unsafe fn put_back<T>(room: &[MaybeUninit<T>], items: &mut [T], to: usize, len: usize) {
    // SAFETY: the caller keeps within the two borrows, which are distinct.
    unsafe { ptr::copy_nonoverlapping(room.as_ptr().cast(), items.as_mut_ptr().add(to), len) }
}
