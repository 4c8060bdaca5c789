//! Reruns the timing table of Carlo A. Furia's "Rotation of Sequences: Algorithms and Proofs":
//! one rotation for every `r` in `0..N`, here on 8-byte elements.
//!
//! `cargo run --release --example paper_table`

use std::{hint::black_box, time::Instant};

use rotedit::{Strategy, rotate::rotate_left};

const SIZES: [usize; 4] = [3_000, 10_000, 100_000, 1_000_000];
/// Beyond 100,000 elements only every this-manieth `r` is run, and the time is scaled up. It is
/// prime, so that the sample does not favour amounts with a large gcd.
const SAMPLE_STEP: usize = 997;

/// The paper's seconds, from Java 1.7 on a 2.13 GHz Xeon.
const PAPER: [(&str, [f64; 4]); 5] = [
    ("copy", [0.078, 0.540, 47.0, 4324.0]),
    ("copy-native", [0.043, 0.188, 12.0, 1159.0]),
    ("reversal", [0.044, 0.323, 17.0, 2354.0]),
    ("swap", [0.042, 0.221, 12.0, 1138.0]),
    ("modulo", [0.048, 0.333, 37.0, 5307.0]),
];

fn every_rotation(len: usize, strategy: Option<Strategy>) -> f64 {
    let mut items: Vec<u64> = (0..len as u64).collect();
    let amounts = (0..len).step_by(if len > 100_000 { SAMPLE_STEP } else { 1 });
    let (start, scale) = (Instant::now(), len as f64 / amounts.len() as f64);
    for amount in amounts {
        match strategy {
            Some(strategy) => rotate_left(black_box(&mut items), amount, strategy),
            None => black_box(&mut items).rotate_left(amount),
        }
    }
    start.elapsed().as_secs_f64() * scale
}

/// The paper's algorithms among `rows`, fastest first at the size in `column`.
fn ranking(rows: &[(&str, [f64; 4])], column: usize) -> String {
    let mut rows: Vec<_> =
        rows.iter().filter(|row| PAPER.iter().any(|paper| paper.0 == row.0)).collect();
    rows.sort_by(|a, b| a.1[column].total_cmp(&b.1[column]));
    rows.iter().map(|row| row.0).collect::<Vec<_>>().join(", ")
}

fn main() {
    println!(
        "| seconds | {} |\n|{}",
        SIZES.map(|len| len.to_string()).join(" | "),
        " --- |".repeat(5)
    );
    let mut rows = Vec::new();
    for strategy in Strategy::ALL.iter().copied().map(Some).chain([None]) {
        let (name, times) = (
            strategy.map_or("std", Strategy::name),
            SIZES.map(|len| every_rotation(len, strategy)),
        );
        let digits = |time: f64| (2.0 - time.log10().floor()).max(0.0) as usize;
        println!(
            "| {name} | {} |",
            times.map(|time| format!("{time:.*}", digits(time))).join(" | ")
        );
        rows.push((name, times));
    }
    println!("\nThe last column runs every {SAMPLE_STEP}th amount, scaled up. Fastest first:");
    for (column, len) in SIZES.iter().enumerate() {
        match (ranking(&rows, column), ranking(&PAPER, column)) {
            (here, paper) if here == paper => println!("N = {len}: {here}, as in the paper"),
            (here, paper) => println!("N = {len}: {here}; the paper has {paper}"),
        }
    }
}
