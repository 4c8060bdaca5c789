//! Timing for ratios. Rivals take turns, so that a change in the machine's speed hits all alike.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::time::Instant;

/// Seconds that `work` takes.
pub fn time<R>(work: impl FnOnce() -> R) -> f64 {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    drop(result);
    seconds
}

/// The value that `share` of the samples do not exceed.
pub fn quantile(samples: &[f64], share: f64) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}

/// Each rival's median of `measure(rival)` over `rounds` rounds.
pub fn race<const RIVALS: usize>(
    rounds: usize,
    mut measure: impl FnMut(usize) -> f64,
) -> [f64; RIVALS] {
    let rounds: Vec<[f64; RIVALS]> =
        (0..rounds).map(|_| std::array::from_fn(&mut measure)).collect();
    std::array::from_fn(|rival| {
        quantile(&rounds.iter().map(|round| round[rival]).collect::<Vec<_>>(), 0.5)
    })
}

/// A duration in the unit that suits it.
pub fn show(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.1} ns", seconds * 1e9),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

/// Starts a Markdown table.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// A log-like text of numbered lines, 63.5 bytes long on average and of unpredictable lengths.
pub fn log_text(lines: usize) -> String {
    use std::fmt::Write;
    const WORDS: &str =
        "the quick brown fox jumps over the lazy dog and runs far off into the woods";
    let mut random = fastrand::Rng::with_seed(7);
    let mut text = String::with_capacity(lines * 64);
    for number in 1..=lines {
        writeln!(text, "{number:08} {}", &WORDS[..random.usize(34..=73)]).unwrap();
    }
    text
}

/// The benchmark's own arguments, without cargo's.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| argument != "--bench").collect()
}
