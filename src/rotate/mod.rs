//! Rotation of slices, by an algorithm chosen at run time.
//!
//! Rotating left by `r` puts the element from index `(k + r) % len` at index `k`.
//!
//! ```
//! use rotedit::{Strategy, rotate};
//!
//! let mut letters = *b"ABCDEF";
//! rotate::rotate_left(&mut letters, 2, Strategy::Swap);
//! assert_eq!(&letters, b"CDEFAB");
//! ```

// A comment that starts with `//@` is a contract or a step of a proof. `proofs/check` makes Dafny of these
// functions, and verifies that.

pub(crate) mod blocks;
mod copy;
mod copy_native;
mod hybrid;
mod modulo;
pub(crate) mod permute;
mod reversal;
mod scratch;
mod step;
mod strategy;
mod swap;
mod swap_recursive;
mod vector;

pub use step::Step;
pub use strategy::{ParseStrategyError, Strategy};

/// Rotates `items` left by `amount`, which wraps modulo the length.
///
/// Takes O(len) time, and the extra space that each [`Strategy`] states.
///
/// ```
/// # use rotedit::{Strategy, rotate};
/// let mut words = ["one", "two", "three"].map(String::from);
/// rotate::rotate_left(&mut words, 4, Strategy::Modulo);
/// assert_eq!(words, ["two", "three", "one"]);
/// ```
#[inline]
pub fn rotate_left<T>(items: &mut [T], amount: usize, strategy: Strategy) {
    rotate_left_observed(items, amount, strategy, |_| {});
}

/// Rotates `items` right by `amount`, which wraps modulo the length.
///
/// This is [`rotate_left`] by `len - amount`, at the same cost.
///
/// ```
/// # use rotedit::{Strategy, rotate};
/// let mut numbers = [1, 2, 3];
/// rotate::rotate_right(&mut numbers, 1, Strategy::Reversal);
/// assert_eq!(numbers, [3, 1, 2]);
/// ```
#[inline]
pub fn rotate_right<T>(items: &mut [T], amount: usize, strategy: Strategy) {
    let left = items.len() - wrap(amount, items.len());
    rotate_left(items, left, strategy);
}

/// Does [`rotate_left`], and tells `observer` of each [`Step`] in the order taken.
///
/// A rotation that changes nothing takes no steps. If `observer` panics, `items` still holds
/// every element once, in an unspecified order.
///
/// ```
/// # use rotedit::{Strategy, rotate};
/// let mut swaps = 0;
/// rotate::rotate_left_observed(&mut [0; 15], 3, Strategy::Reversal, |step| swaps += step.swaps());
/// assert_eq!(swaps, 1 + 6 + 7);
/// ```
#[inline]
pub fn rotate_left_observed<T>(
    items: &mut [T],
    amount: usize,
    strategy: Strategy,
    mut observer: impl FnMut(Step),
) {
    //@ ensures items == Rot(old(items), Wrapped(amount, |items|))
    let split = wrap(amount, items.len());
    if split == 0 {
        return;
    }
    match strategy {
        Strategy::Reversal => reversal::rotate(items, split, &mut observer),
        Strategy::Copy => copy::rotate(items, split, &mut observer),
        Strategy::CopyNative => copy_native::rotate(items, split, &mut observer),
        Strategy::Swap => swap::rotate(items, split, &mut observer),
        Strategy::SwapRecursive => swap_recursive::rotate(items, split, &mut observer),
        Strategy::Modulo => modulo::rotate(items, split, &mut observer),
        Strategy::Hybrid => hybrid::rotate(items, split, &mut observer),
    }
}

/// `amount` modulo `len`. The usual case skips the division, which short slices would feel.
#[inline]
fn wrap(amount: usize, len: usize) -> usize {
    //@ ensures result == Wrapped(amount, len)
    //@ WrappedIsRemainder(amount, len);
    if amount < len {
        amount
    } else if len == 0 {
        0
    } else {
        amount % len
    }
}
