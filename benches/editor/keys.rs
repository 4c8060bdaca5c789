//! From a key to the screen.

use std::{thread, time::Duration};

use crate::{
    Desk, has_frame, is_installed, latency, mebibytes,
    pty::Pty,
    support::{log_text, quantile, show, table},
};

/// At this pace the keys outlast the wait for rotedit's first recovery copy, and so include it.
const KEYS: usize = 2400;
const PAUSE: Duration = Duration::from_millis(10);

fn row_has(pty: &Pty, row: usize, text: &str) -> bool {
    pty.terminal.screen().rows(0, 80).nth(row).is_some_and(|shown| shown.contains(text))
}

fn typing(pty: &mut Pty) -> Vec<f64> {
    let key = |index: usize| {
        let typed = "X".repeat(index % 30 + 1);
        if typed.len() == 1 && index > 0 {
            // To an editor these are two backspaces and a space. In an echo they rub out a cell.
            latency(pty, &"\x08 \x08".repeat(30), |pty| !row_has(pty, 0, "X"));
        }
        thread::sleep(PAUSE);
        latency(pty, "X", |pty| row_has(pty, 0, &typed))
    };
    (0..KEYS).map(key).collect()
}

/// Line 1 goes ten lines down and up again.
fn moving(pty: &mut Pty) -> Vec<f64> {
    let down = (1..=10).map(|row| ("<A-Down>", row));
    let key = |(key, row)| {
        thread::sleep(PAUSE);
        latency(pty, key, |pty| row_has(pty, row, "00000001 "))
    };
    down.chain((0..10).rev().map(|row| ("<A-Up>", row))).cycle().take(KEYS).map(key).collect()
}

fn print_row(label: &str, samples: &[f64]) {
    println!(
        "| {label} | {} |",
        [0.5, 0.99, 1.0].map(|share| show(quantile(samples, share))).join(" | ")
    );
}

fn frames(pty: &mut Pty, keys: &[&str], rounds: usize) -> Vec<Vec<f64>> {
    let mut samples = vec![Vec::new(); keys.len()];
    for (index, key) in keys.iter().enumerate().cycle().take(rounds * keys.len()) {
        thread::sleep(PAUSE);
        samples[index].push(latency(pty, key, has_frame));
    }
    samples
}

pub fn in_a_large_file() {
    table("Key to screen in 10000000 lines", &["key", "median", "99th percentile", "worst"]);
    let desk = Desk::with(log_text(10_000_000));
    let mut echo =
        Pty::spawn(desk.command(&["sh", "-c", "stty raw -echo; printf ready; exec cat"]));
    print_row("the terminal's floor: an echo by `cat`", &typing(echo.see("ready")));

    let mut pty = desk.rotedit();
    print_row("rotedit, Alt+Down and Alt+Up", &moving(&mut pty));
    print_row("rotedit, typing", &typing(&mut pty));
    let (labels, keys) = (["Enter", "cut", "paste"], ["<Enter>", "<C-x>", "<C-v>"]);
    for (label, samples) in labels.iter().zip(frames(&mut pty, &keys, 100)) {
        print_row(&format!("rotedit, {label} at the top"), &samples);
    }
    pty.keys("<C-g>1000<Enter>").see(" 1000:1 ");
    let burst =
        latency(&mut pty, &"<A-Down>".repeat(100_000), |pty| pty.screen().contains(" 101000:1 "));
    drop(pty);

    if is_installed("vim") {
        let maps = "map <M-Down> :m+1<CR>|map <M-Up> :m-2<CR>";
        let mut vim = Pty::spawn(desk.command(&["vim", "--clean", "-n", "-c", maps]));
        print_row("vim, the same moves", &moving(vim.see("00000009")));
        print_row("vim, typing", &typing(vim.keys("i").see("INSERT")));
    }
    println!("\n100000 Alt+Downs sent at once are on screen after {}.", show(burst));
}

/// Indents a third of the lines, in runs of five.
fn with_stack_traces(log: &str) -> String {
    let (mut random, mut left) = (fastrand::Rng::with_seed(7), 0);
    let mut margin = || {
        if left > 0 {
            left -= 1;
            return "    at ";
        }
        left = if random.u8(..10) == 0 { 5 } else { 0 };
        ""
    };
    log.split_inclusive('\n').flat_map(|line| [margin(), line]).collect()
}

/// In the plain log each line is a record, which is the most that there can be.
pub fn in_the_outline() {
    table("The outline of 10000000 lines", &["key", "median", "99th percentile", "worst"]);
    let desk = Desk::with(log_text(10_000_000));
    let until = |pty: &mut Pty, keys: &str, place: usize| {
        thread::sleep(PAUSE);
        latency(pty, keys, |pty| row_has(pty, 22, &format!(" {place} of 10000000")))
    };
    let opening = |desk: &Desk| {
        let mut pty = desk.rotedit();
        // A user looks first, and meanwhile a virtual machine hands freed memory back.
        thread::sleep(Duration::from_secs(3));
        latency(&mut pty, "<C-o>", |pty| row_has(pty, 22, " 1 of "))
    };
    print_row("Ctrl+O", &[(); 7].map(|()| opening(&desk)));
    let traces = Desk::with(with_stack_traces(&log_text(10_000_000)));
    print_row("Ctrl+O, with stack traces", &[(); 7].map(|()| opening(&traces)));
    let pty = &mut desk.rotedit();
    until(pty, "<C-o>", 1);
    print_row("choosing", &Vec::from_iter((2..=300).map(|place| until(pty, "<Down>", place))));
    print_row("moving", &Vec::from_iter((301..=600).map(|place| until(pty, "<A-Down>", place))));
    let in_and_out = |turn: usize| {
        thread::sleep(PAUSE);
        let (key, place) = [("<A-Right>", " 1 of 1 "), ("<A-Left>", " 600 of 10000000")][turn % 2];
        latency(pty, key, |pty| row_has(pty, 22, place))
    };
    print_row("moving in and out", &Vec::from_iter((0..100).map(in_and_out)));
}

pub fn in_odd_shapes() {
    let keys = ["<End>", "<Left>", "<Up>", "x", "<Home>"];
    table(
        "The worst of 20 of each key, the first included",
        &["text", "End", "Left", "Up", "typing", "Home", "memory"],
    );
    let print = |label: &str, text: &str, setup: &str, keys: &[&str]| {
        let desk = Desk::with(text);
        let mut pty = desk.rotedit();
        latency(&mut pty, setup, has_frame);
        let worst: Vec<_> =
            frames(&mut pty, keys, 20).iter().map(|samples| show(quantile(samples, 1.0))).collect();
        println!("| {label} | {} | {} |", worst.join(" | "), mebibytes(pty.peak_memory()));
    };
    for (kind, unit) in [("ASCII", "some plain words, "), ("non-ASCII", "größe 日本語 слово ")]
    {
        for (wrapping, setup) in [("", "<Home>"), (", wrapped", "<A-z>")] {
            for megabytes in [1, 100] {
                let text = unit.repeat(megabytes * 1_000_000 / unit.len());
                print(&format!("a {megabytes} MB line, {kind}{wrapping}"), &text, setup, &keys);
            }
        }
    }
    print(
        "14000000 two-byte lines",
        &"a\n".repeat(14_000_000),
        "<Home>",
        &["<C-End>", "<Left>", "<Up>", "x", "<C-Home>"],
    );
}
