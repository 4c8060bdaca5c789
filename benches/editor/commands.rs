//! Commands on a whole file, beside the tools that people use for them.

use std::{fmt::Write, fs, process::Stdio};

use crate::{
    Desk, ROTEDIT, is_installed, latency, mebibytes,
    support::{log_text, quantile, show, table, time},
};

const LINES: usize = 5_000_000;
const ROUNDS: usize = 5;

/// The kind of text, the rule, our command, and the peer's script, in which `$1` is the file.
const JOBS: &[(&str, &str, &str, &str)] = &[
    ("shuffled", "line", "sort", "sort -s $1"),
    ("shuffled", "line", "sort -k3,3n", "sort -s -k3,3n $1"),
    ("shuffled", "line", "sort -f", "sort -s -f $1"),
    ("shuffled", "line", "sort -V", "sort -s -V $1"),
    ("shuffled", "line", r"sort -n /id=(\d+)/", "sort -s -t= -k2,2n $1"),
    ("shuffled", "indent", "sort", "sort -s $1"),
    ("shuffled", r"/^\d/", "sort", "sort -s $1"),
    ("shuffled", "line", "unique", "awk '!s[$0]++' $1"),
    ("shuffled", "line", "reverse", "tac $1"),
    ("shuffled", "line", "gather /ERROR/ 0", "rg ERROR $1; rg -v ERROR $1"),
    ("sorted", "line", "sort", "sort -s $1"),
    ("equal", "line", "sort", "sort -s $1"),
    ("prefixed", "line", "sort", "sort -s $1"),
];

const DATA_JOBS: &[(&str, &str, &str, &str)] = &[
    ("JSON in small maps", "json", "sort --deep", "jaq -S . $1"),
    ("JSON in small maps", "json", "sort --deep", "jq -S . $1"),
    ("JSON of random keys", "json", "sort --deep", "jaq -S . $1"),
    ("one line of JSON", "json", "sort --deep", "jaq -Sc . $1"),
    ("CSV", "csv", "columns city,id", "qsv select city,id,name,price,date < $1"),
    ("CSV", "csv", "sort -k price:n", "qsv sort -N -s price < $1"),
    ("YAML", "yaml", "sort --deep", "yq -p yaml -o yaml 'sort_keys(..)' $1"),
];

/// A log of about 62 bytes a line, in no order.
pub fn shuffled_log(lines: usize) -> String {
    let (mut text, random) = (String::new(), &mut fastrand::Rng::with_seed(7));
    for _ in 0..lines {
        let [month, day, hour, minute, second] =
            [12, 28, 23, 59, 59].map(|most| random.u8(1..=most));
        let level =
            random.choice(["INFO", "INFO", "INFO", "DEBUG", "DEBUG", "WARN", "ERROR"]).unwrap();
        let (milli, took, id) =
            (random.u16(..1000), random.u32(..100_000), random.u32(..10_000_000));
        let words = &"request served from the cache"[..random.usize(3..=26)];
        let date = format_args!("2026-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}");
        writeln!(text, "{date}.{milli:03}Z {level} {took} id={id} {words}").unwrap();
    }
    text
}

/// Adds an object of random keys as jq lays it out, with others inside it up to `depth`.
fn add_object(text: &mut String, random: &mut fastrand::Rng, members: usize, depth: usize) {
    let word = |random: &mut fastrand::Rng| {
        (0..random.usize(8..14)).map(|_| random.lowercase()).collect::<String>()
    };
    for member in 0..members {
        let before = if member == 0 { '{' } else { ',' };
        write!(text, "{before}\n{:1$}\"{2}\": ", "", 2 * depth + 2, word(random)).unwrap();
        let count = random.usize(3..9);
        match depth == 0 || depth < 4 && random.u8(..4) == 0 {
            true => add_object(text, random, count, depth + 1),
            false => write!(text, "\"{}\"", word(random)).unwrap(),
        }
    }
    write!(text, "\n{:1$}}}", "", 2 * depth).unwrap();
}

/// An array of like objects, as an API gives them.
fn small_maps(count: usize) -> String {
    let random = &mut fastrand::Rng::with_seed(7);
    let objects = (0..count).map(|id| {
        let [name, city, one, other] =
            [(); 4].map(|()| String::from_iter((0..random.usize(4..12)).map(|_| random.lowercase())));
        let [price, width, height] = [(); 3].map(|()| random.u16(1..1000));
        format!(
            "  {{\n    \"id\": {id},\n    \"name\": \"{name}\",\n    \"price\": {price}.5,\n    \"active\": true,\n    \
             \"tags\": [\n      \"{one}\",\n      \"{other}\"\n    ],\n    \
             \"size\": {{\n      \"width\": {width},\n      \"height\": {height}\n    }},\n    \"city\": \"{city}\"\n  }}"
        )
    });
    format!("[\n{}\n]\n", Vec::from_iter(objects).join(",\n"))
}

fn random_keys(members: usize) -> String {
    let mut text = String::new();
    add_object(&mut text, &mut fastrand::Rng::with_seed(7), members, 0);
    text + "\n"
}

fn yaml(members: usize) -> String {
    let json = random_keys(members).replace('"', "");
    let entries = json.lines().filter(|line| line.contains(':'));
    entries.flat_map(|line| [line[2..].trim_end_matches([' ', '{', ',']), "\n"]).collect()
}

fn text_of(kind: &str) -> String {
    match kind {
        "JSON in small maps" => small_maps(230_000),
        "JSON of random keys" => random_keys(38_000),
        "one line of JSON" => small_maps(230_000).replace([' ', '\n'], "") + "\n",
        "CSV" => {
            let (mut text, random) =
                ("id,name,city,price,date\n".to_owned(), &mut fastrand::Rng::with_seed(7));
            for id in 0..2_000_000 {
                let name = String::from_iter((0..random.usize(5..15)).map(|_| random.lowercase()));
                let city = random.choice(["Oslo, NO", "Paris, FR", "Montevideo, UY"]).unwrap();
                let (price, day) = (random.u32(..1000), random.u8(10..29));
                writeln!(text, "{id},{name},\"{city}\",{price}.50,2026-01-{day}").unwrap();
            }
            text
        }
        "YAML" => yaml(8_000),
        "equal" => "2026-01-01T00:00:00.000Z INFO 12345 id=1234567 request served\n".repeat(LINES),
        // The same size, with the lines alike for their first 250 bytes.
        "prefixed" => {
            let prefix = "/a/long/path".repeat(21);
            shuffled_log(LINES / 5).lines().flat_map(|line| [&prefix[..250], line, "\n"]).collect()
        }
        "sorted" => {
            let text = shuffled_log(LINES);
            let mut lines: Vec<_> = text.split_inclusive('\n').collect();
            lines.sort_unstable();
            lines.concat()
        }
        _ => shuffled_log(LINES),
    }
}

/// The seconds and the peak memory of a script whose output is discarded.
pub fn measure(desk: &Desk, script: &str) -> (f64, usize) {
    let mut command = desk.command(&["time", "-f%M", "-opeak", "sh", "-c", script, "sh"]);
    command.env("LC_ALL", "C").stdin(Stdio::null()).stdout(Stdio::null());
    let seconds = time(|| command.status().unwrap());
    let peak = fs::read_to_string(desk.file().with_file_name("peak")).unwrap();
    (seconds, peak.lines().last().unwrap().parse::<usize>().unwrap() << 10)
}

fn print_row(label: &str, peer: &str, rounds: &[[(f64, usize); 2]]) {
    let [ours, theirs] = [0, 1].map(|rival| {
        let times: Vec<_> = rounds.iter().map(|round| round[rival].0).collect();
        (quantile(&times, 0.5), rounds.iter().map(|round| round[rival].1).max().unwrap())
    });
    let cell = |(seconds, peak)| format!("{}, {}", show(seconds), mebibytes(peak));
    let peer = peer.replace("< $1", "").replace(" $1", "");
    println!(
        "| {label} | {} | `{peer}` | {} | {:.2} |",
        cell(ours),
        cell(theirs),
        ours.0 / theirs.0
    );
}

fn can_run(script: &str) -> bool {
    is_installed("time") && is_installed(script.split(' ').next().unwrap())
}

pub fn in_batch() {
    compare(&format!("{LINES} lines, output discarded"), JOBS);
}

pub fn on_data_files() {
    compare("data files, output discarded", DATA_JOBS);
    table(
        "A deletion in place, with the final parse and without it",
        &["text", "checked", "under --force"],
    );
    for (name, text) in [("a.json", small_maps(230_000)), ("a.yaml", yaml(50_000))] {
        let (size, desk) = (mebibytes(text.len()), Desk::with(text));
        let run = |flag: &str| {
            fs::copy(desk.file(), desk.file().with_file_name(name)).unwrap();
            rustix::fs::sync();
            measure(&desk, &format!("'{ROTEDIT}' {flag} -i -e 3d {name}")).0
        };
        let rounds = [(); ROUNDS].map(|()| ["", "--force"].map(run));
        let [checked, forced] =
            [0, 1].map(|it| show(quantile(&rounds.map(|round| round[it]), 0.5)));
        println!("| {name}, {size} | {checked} | {forced} |");
    }
}

fn compare(title: &str, jobs: &[(&str, &str, &str, &str)]) {
    table(title, &["job", "rotedit", "peer", "its time", "share"]);
    for jobs in jobs.chunk_by(|a, b| a.0 == b.0) {
        let desk = Desk::with(text_of(jobs[0].0));
        let size = mebibytes(desk.text().len());
        for &(kind, rule, command, peer) in jobs.iter().filter(|job| can_run(job.3)) {
            // A user would leave it to the file's name to tell the format.
            let ours = match rule {
                "line" => format!("'{ROTEDIT}' -e '{command}' $1"),
                "json" | "csv" | "yaml" => {
                    let _ = fs::hard_link(desk.file(), desk.file().with_extension(rule));
                    format!("'{ROTEDIT}' -e '{command}' text.{rule}")
                }
                _ => format!("'{ROTEDIT}' --records '{rule}' -e '{command}' $1"),
            };
            let sum = |script: &str| {
                let mut sum = desk.command(&["sh", "-c", &format!("({script}) | cksum"), "sh"]);
                sum.env("LC_ALL", "C").output().unwrap().stdout
            };
            assert!(sum(&ours) == sum(peer), "{command} and {peer} differ");
            let rounds = [(); ROUNDS].map(|()| [measure(&desk, &ours), measure(&desk, peer)]);
            let by =
                if ours.contains("--records") { format!(" by `{rule}`") } else { String::new() };
            let kind = if kind == "shuffled" { String::new() } else { format!(", {kind}, {size}") };
            print_row(&format!("`{command}`{by}{kind}"), peer, &rounds);
        }
    }
}

pub fn in_the_editor() {
    let tasks = [
        (
            "Ctrl+F for absent text",
            "<C-f>absent<Enter>",
            "no match for 'absent'",
            "rg --no-mmap absent $1",
        ),
        ("replace on every line", "<C-r>fox<Enter>wolf<Enter>a", "replaced", "sd fox wolf < $1"),
    ];
    table("10000000 lines, open in the editor", &["job", "rotedit", "peer", "its time", "share"]);
    let desk = Desk::with(log_text(10_000_000));
    for (label, keys, done, peer) in tasks.into_iter().filter(|task| can_run(task.3)) {
        let ours = || {
            let mut pty = desk.rotedit();
            let seconds = latency(&mut pty, keys, |pty| pty.screen().contains(done));
            let peak = pty.peak_memory();
            pty.keys("<C-e>abort<Enter>").finish();
            (seconds, peak)
        };
        print_row(label, peer, &[(); ROUNDS].map(|()| [ours(), measure(&desk, peer)]));
    }
}
