//! `hybrid` and `reversal` against `slice::rotate_left`, on 8-byte elements at random amounts.

mod support;

use std::hint::black_box;

use rotedit::{Strategy, rotate::rotate_left};
use support::{race, show, table, time};

/// Not inlined, so that each rival gets a loop of its own.
#[inline(never)]
fn per_rotation(items: &mut [u64], amounts: &[usize], rotate: impl Fn(&mut [u64], usize)) -> f64 {
    time(|| amounts.iter().for_each(|&amount| rotate(black_box(items), amount)))
        / amounts.len() as f64
}

/// The time of std, then the ratios to it of hybrid, reversal and one `memmove`.
fn measure(len: usize) -> [f64; 4] {
    let mut random = fastrand::Rng::with_seed(len as u64);
    let count = (100_000_000 / len).clamp(40, 20_000);
    let amounts: Vec<usize> = (0..count).map(|_| random.usize(1..len)).collect();
    let items = &mut (0..len as u64).collect::<Vec<_>>();
    // The worst of 99 short lengths is reported, so one noisy median would decide it.
    let [std, hybrid, reversal, memmove] =
        race(if len <= 100 { 61 } else { 15 }, |rival| match rival {
            0 => per_rotation(items, &amounts, |items, r| items.rotate_left(r)),
            1 => per_rotation(items, &amounts, |items, r| rotate_left(items, r, Strategy::Hybrid)),
            2 => {
                per_rotation(items, &amounts, |items, r| rotate_left(items, r, Strategy::Reversal))
            }
            _ => per_rotation(items, &amounts, |items, _| items.copy_within(1.., 0)),
        });
    [std, hybrid / std, reversal / std, memmove / std]
}

fn print_row(label: &str, std: &str, ratio: impl Fn(usize) -> f64) {
    println!("| {label} | {std} | {:.2} | {:.2} | {:.2} |", ratio(1), ratio(2), ratio(3));
}

fn main() {
    table("Time as a share of std's", &["N", "std", "hybrid", "reversal", "one memmove"]);
    let short: Vec<_> = (2..=100).map(measure).collect();
    let mean = |rows: &[[f64; 4]], rival: usize| {
        (rows.iter().map(|row| row[rival].ln()).sum::<f64>() / rows.len() as f64).exp()
    };
    print_row("2 to 100, geometric mean", &show(mean(&short, 0)), |rival| mean(&short, rival));
    print_row("2 to 100, worst", "", |rival| {
        short.iter().map(|row| row[rival]).fold(0.0, f64::max)
    });
    let long = [300, 1_000, 3_000, 10_000, 100_000, 1_000_000, 10_000_000].map(|len| {
        let row = measure(len);
        print_row(&len.to_string(), &show(row[0]), |rival| row[rival]);
        row
    });
    print_row("3000 to 1000000, geometric mean", "", |rival| mean(&long[2..6], rival));
}
