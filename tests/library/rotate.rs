//! Every strategy against the definition of rotation, and against its stated cost.

use std::{
    cell::Cell,
    panic::{AssertUnwindSafe, catch_unwind},
};

use rotedit::{
    Strategy,
    rotate::{Step, rotate_left, rotate_left_observed, rotate_right},
};

/// Every strategy with every length up to 64 and every amount below it.
fn small_cases() -> impl Iterator<Item = (Strategy, usize, usize)> {
    let sizes = || (1..=64).flat_map(|len| (0..len).map(move |amount| (len, amount)));
    Strategy::ALL.iter().flat_map(move |&strategy| sizes().map(move |(n, r)| (strategy, n, r)))
}

fn check<T: PartialEq>(strategy: Strategy, len: usize, amount: usize, make: impl Fn(usize) -> T) {
    let mut items: Vec<T> = (0..len).map(&make).collect();
    let is_turned_by = |items: &[T], by| (0..len).all(|k| items[k] == make((k + by) % len));
    rotate_left(&mut items, amount, strategy);
    assert!(is_turned_by(&items, amount), "{strategy} left, N = {len}, r = {amount}");
    rotate_right(&mut items, amount, strategy);
    assert!(is_turned_by(&items, 0), "{strategy} right, N = {len}, r = {amount}");
}

fn steps<T: Default + Clone>(strategy: Strategy, len: usize, amount: usize) -> Vec<Step> {
    let mut steps = Vec::new();
    rotate_left_observed(&mut vec![T::default(); len], amount, strategy, |step| steps.push(step));
    steps
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[test]
fn small_slices_of_many_element_types() {
    #[derive(PartialEq)]
    #[repr(align(256))]
    struct Aligned(usize);

    for (strategy, len, amount) in small_cases() {
        check(strategy, len, amount, |k| k);
        check(strategy, len, amount, |k| k.to_string());
        check(strategy, len, amount, |k| [k as u8; 3]);
        check(strategy, len, amount, Aligned);
        check(strategy, len, amount, |_| ());
    }
}

#[test]
fn large_slices() {
    let mut random = fastrand::Rng::with_seed(1);
    for &strategy in Strategy::ALL {
        check(strategy, 10_000_000, 1, |k| k as u32);
        check(strategy, 9, 4, |k| [k; 3000]);
        for amount in [128, 129, 2048, 2049, 5000, 7951, 7952] {
            check(strategy, 10_000, amount, |k| k);
        }
        for _ in 0..20 {
            let len = random.usize(1..200_000);
            check(strategy, len, random.usize(..len), |k| k);
        }
    }
}

#[test]
fn amounts_wrap() {
    for &strategy in Strategy::ALL {
        rotate_left::<u8>(&mut [], 3, strategy);
        rotate_right::<u8>(&mut [], 3, strategy);
        for amount in [7, 9, usize::MAX - 7] {
            check(strategy, 7, amount, |k| k);
        }
    }
}

#[test]
fn each_element_drops_once_even_if_the_observer_panics() {
    struct Counted<'a>(&'a Cell<u32>);
    impl Drop for Counted<'_> {
        fn drop(&mut self) {
            self.0.set(self.0.get() + 1);
        }
    }

    for (strategy, len, amount) in small_cases().filter(|case| case.1 <= 12) {
        for fatal_step in [0, 1, 2, usize::MAX] {
            let drops = vec![Cell::new(0); len];
            let mut items: Vec<_> = drops.iter().map(Counted).collect();
            let mut taken = 0;
            let _ = catch_unwind(AssertUnwindSafe(|| {
                rotate_left_observed(&mut items, amount, strategy, |_| {
                    if taken == fatal_step {
                        std::panic::resume_unwind(Box::new(()));
                    }
                    taken += 1;
                });
            }));
            assert!(drops.iter().all(|count| count.get() == 0), "{strategy} dropped early");
            drop(items);
            assert!(drops.iter().all(|count| count.get() == 1), "{strategy} {len} {amount}");
        }
    }
}

#[test]
fn work_is_as_documented() {
    for (strategy, n, r) in small_cases().filter(|case| case.2 > 0) {
        let steps = steps::<u64>(strategy, n, r);
        let swaps: usize = steps.iter().map(|step| step.swaps()).sum();
        let moves: usize = steps.iter().map(|step| step.moves()).sum();
        let g = gcd(n, r);
        let is_cycle = |step: &&Step| matches!(step, Step::Cycle { len, .. } if *len == n / g);
        let expected = match strategy {
            Strategy::Reversal => (r / 2 + (n - r) / 2 + n / 2, 0, 0),
            Strategy::Copy => (0, 2 * n, 0),
            Strategy::CopyNative | Strategy::Hybrid => (0, n + r.min(n - r), 0),
            Strategy::Swap | Strategy::SwapRecursive => (n - g, 0, 0),
            Strategy::Modulo => (0, n, g),
            other => panic!("state the cost of {other}"),
        };
        let cycles = steps.iter().filter(is_cycle).count();
        assert_eq!((swaps, moves, cycles), expected, "{strategy}, N = {n}, r = {r}");
    }
}

#[test]
fn a_dry_run_takes_the_steps_of_eight_byte_elements() {
    for &strategy in Strategy::ALL {
        assert_eq!(steps::<()>(strategy, 30_000, 11_000), steps::<u64>(strategy, 30_000, 11_000));
    }
}

#[test]
fn names_round_trip() {
    for &strategy in Strategy::ALL {
        assert_eq!(strategy.to_string().parse(), Ok(strategy));
    }
    let message = "juggle".parse::<Strategy>().unwrap_err().to_string();
    assert!(message.starts_with("unknown strategy \"juggle\": choose from reversal, copy,"));
}
