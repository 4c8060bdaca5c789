//! How time and memory grow.

use crate::{
    Desk, latency, mebibytes,
    support::{log_text, quantile, show, table, time},
};

/// Name, keys, and what the screen says when it is done.
const TASKS: [(&str, &str, &str); 4] = [
    ("save", "<A-Down><C-s>", "saved 1"),
    ("search", "<C-f>absent<Enter>", "no match for 'absent'"),
    ("gather every other line", "<C-e>%gather /[02468] / 0<Enter>", "gathered"),
    ("replace on every line", "<C-r>fox<Enter>wolf<Enter>a", "replaced"),
];

/// The median seconds and the peak memory of loading, and of each task in a fresh editor.
fn measure(lines: usize) -> Vec<(f64, usize)> {
    let desk = Desk::with(log_text(lines));
    let once = |task: Option<(&str, &str, &str)>| {
        let mut editor = None;
        let load = time(|| editor = Some(desk.rotedit()));
        let mut pty = editor.unwrap();
        let seconds = task.map_or(load, |(_, keys, done)| {
            latency(&mut pty, keys, |pty| pty.screen().contains(done))
        });
        let peak = pty.peak_memory();
        pty.keys("<C-e>abort<Enter>").finish();
        (seconds, peak)
    };
    let median = |task| {
        let (times, peaks): (Vec<f64>, Vec<usize>) = (0..3).map(|_| once(task)).unzip();
        (quantile(&times, 0.5), peaks[0])
    };
    [None].into_iter().chain(TASKS.map(Some)).map(median).collect()
}

pub fn ten_times_the_lines() {
    table("Ten times the lines", &["task", "1000000 lines", "10000000 lines", "time", "memory"]);
    let names = ["load"].into_iter().chain(TASKS.map(|task| task.0));
    for ((name, small), large) in names.zip(measure(1_000_000)).zip(measure(10_000_000)) {
        let cell = |(seconds, peak)| format!("{}, {}", show(seconds), mebibytes(peak));
        let (time, memory) = (large.0 / small.0, large.1 as f64 / small.1 as f64);
        println!("| {name} | {} | {} | × {time:.1} | × {memory:.1} |", cell(small), cell(large));
    }

    table(
        "Typing lines of 49 characters into an empty file",
        &["keystrokes", "memory gained", "bytes a key"],
    );
    for keys in [100_000, 1_000_000] {
        let desk = Desk::with("");
        let mut pty = desk.rotedit();
        let before = pty.peak_memory();
        // Enter as a sequence, which no paste holds, so that this counts as typing.
        pty.send(("x".repeat(49) + "\x1B[13u").repeat(keys / 50))
            .see(&format!(" {}:1 ", keys / 50 + 1));
        let gained = pty.peak_memory() - before;
        println!("| {keys} | {:.1} MB | {:.0} |", gained as f64 / 1e6, gained as f64 / keys as f64);
    }
}
