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

mod copy;
mod copy_native;
mod hybrid;
mod modulo;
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
    let split = wrap(amount, items.len());
    if split == 0 {
        return;
    }
    // Each algorithm may rely on 0 < split < len.
    let observer = &mut observer;
    match strategy {
        Strategy::Reversal => reversal::rotate(items, split, observer),
        Strategy::Copy => copy::rotate(items, split, observer),
        Strategy::CopyNative => copy_native::rotate(items, split, observer),
        Strategy::Swap => swap::rotate(items, split, observer),
        Strategy::SwapRecursive => swap_recursive::rotate(items, split, observer),
        Strategy::Modulo => modulo::rotate(items, split, observer),
        Strategy::Hybrid => hybrid::rotate(items, split, observer),
    }
}

/// `amount` modulo `len`. The usual case skips the division, which short slices would feel.
#[inline]
fn wrap(amount: usize, len: usize) -> usize {
    if amount < len { amount } else { amount.checked_rem(len).unwrap_or(0) }
}
