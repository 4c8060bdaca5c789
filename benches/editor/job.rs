//! Whole jobs, from start to exit.

use std::{fs, time::Instant};

use crate::{
    Desk, ROTEDIT, chart, is_installed, mebibytes,
    pty::Pty,
    support::{log_text, quantile, race, show, table, time},
};

/// Name, command, the keys that move line 1, save and quit, and the number of runs.
type Editor = (&'static str, &'static [&'static str], &'static str, usize);

const FAR: &[Editor] = &[
    ("rotedit", &[ROTEDIT], "<C-t><End><Enter><C-s><C-q>", 15),
    ("vis", &["vis"], "ddGp:wq<Enter>", 15),
];
const NEAR: &[Editor] = &[
    ("rotedit", &[ROTEDIT], "<A-Down><C-s><C-q>", 15),
    ("vis", &["vis"], "ddp:wq<Enter>", 15),
    ("vim", &["vim", "--clean", "-n"], "ddp:wq<Enter>", 3),
    ("neovim", &["nvim", "--clean", "-n"], "ddp:wq<Enter>", 3),
    ("kakoune", &["kak", "-n"], "xdp:wq<Enter>", 3),
    ("micro", &["micro"], "<A-Down><C-s><C-q>", 3),
    ("nano", &["nano", "-I"], "<C-k><Down><C-u><C-s><C-x>", 3),
];

const LINES: usize = 10_000_000;

/// Seconds to the first screen and to the exit, and the peak of resident memory.
fn run_once(original: &Desk, command: &[&str], keys: &str, passed: usize) -> [f64; 3] {
    let desk = Desk::with(original.text());
    let start = Instant::now();
    let mut pty = Pty::spawn(desk.command(command));
    pty.see("00000009 the");
    let (first_screen, mut peak) = (start.elapsed(), 0);
    pty.keys(keys).wait_until("the exit", |pty| {
        peak = peak.max(pty.peak_memory());
        pty.child.try_wait().unwrap().is_some()
    });
    let whole = start.elapsed();

    let mut expected = original.text();
    let [first, last] =
        [0, passed].map(|line| memchr::memchr_iter(b'\n', &expected).nth(line).unwrap());
    expected[..=last].rotate_left(first + 1);
    assert!(desk.text() == expected, "{command:?} saved another text");
    [first_screen.as_secs_f64(), whole.as_secs_f64(), peak as f64]
}

/// Runs the editors in turns, prints the table, and returns the median times. Line 1 must end up
/// below the next `passed`.
fn compare(title: &str, editors: &[Editor], passed: usize) -> Vec<(&'static str, f64)> {
    // On disk and not in this process, whose size would slow each start.
    let original = Desk::with(log_text(LINES));
    let editors: Vec<_> = editors.iter().filter(|editor| is_installed(editor.1[0])).collect();
    let mut samples = vec![Vec::new(); editors.len()];
    for round in 0..editors[0].3 {
        for (&&(_, command, keys, rounds), samples) in editors.iter().zip(&mut samples) {
            samples.extend((round < rounds).then(|| run_once(&original, command, keys, passed)));
        }
    }

    table(
        title,
        &["editor", "first screen", "whole job", "range", "rotedit's share", "peak memory"],
    );
    let figure = |editor: usize, column: usize, share| {
        quantile(
            &samples[editor].iter().map(|sample: &[f64; 3]| sample[column]).collect::<Vec<_>>(),
            share,
        )
    };
    let mut medians = Vec::new();
    for (index, (name, ..)) in editors.iter().enumerate() {
        let [least, whole, most] = [0.0, 0.5, 1.0].map(|share| figure(index, 1, share));
        let (first, share, peak) =
            (show(figure(index, 0, 0.5)), figure(0, 1, 0.5) / whole, figure(index, 2, 1.0));
        println!(
            "| {name} | {first} | {whole:.2} s | {least:.2} to {most:.2} | {share:.2} | {} |",
            mebibytes(peak as usize)
        );
        medians.push((*name, whole));
    }
    let needed = original.file().metadata().unwrap().len() as usize + 8 * LINES;
    println!(
        "\nrotedit's memory beyond the file and 8 bytes a line: {:.1} MB",
        (figure(0, 2, 1.0) - needed as f64) / 1e6
    );
    medians
}

pub fn whole_job(draws_chart: bool) {
    let title = format!("Open {LINES} lines, move line 1 down, save, quit");
    let medians = compare(&title, NEAR, 1);
    if draws_chart {
        fs::write(
            concat!(env!("CARGO_MANIFEST_DIR"), "/docs/job.svg"),
            chart::bars(&title, medians),
        )
        .unwrap();
    }
}

pub fn far_move() {
    compare(&format!("Open {LINES} lines, move line 1 to the end, save, quit"), FAR, LINES - 1);
}

pub fn batch() {
    const COMMAND: &str = "1,300000m700000";
    if !is_installed("ed") {
        return println!("\ned is not installed, so the batch job has no rival.");
    }
    let text = log_text(1_000_000);
    let mut results = Vec::new();
    let [ours, ed] = race(7, |rival| {
        let desk = Desk::with(&text);
        let script = desk.file().with_extension("ed");
        fs::write(&script, format!("{COMMAND}\nwq\n")).unwrap();
        let mut command =
            desk.command(if rival == 0 { &[ROTEDIT, "-i", "-e", COMMAND] } else { &["ed", "-s"] });
        command.stdin(fs::File::open(script).unwrap());
        let seconds = time(|| assert!(command.status().unwrap().success()));
        results.push(desk.text());
        results.dedup();
        seconds
    });
    assert_eq!(results.len(), 1, "the results differ");
    table(&format!("`{COMMAND}` on 1000000 lines, in place"), &["rotedit", "GNU ed", "share"]);
    println!("| {} | {} | {:.2} |", show(ours), show(ed), ours / ed);
}
