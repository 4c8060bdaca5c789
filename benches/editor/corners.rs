//! Ordinary uses that a careless design makes quadratic, or makes read the whole text again.

use std::{thread, time::Duration};

use crate::{
    Desk, ROTEDIT,
    commands::{measure, shuffled_log},
    latency,
    pty::Pty,
    support::{quantile, show, table},
};

/// A name, a rule, and the text above its records, of one record and below them.
const TEXTS: [[&str; 5]; 8] = [
    [
        "JSON",
        "json",
        "{\n",
        "  \"key@\": {\n    \"name\": \"a kite\",\n    \"tags\": {\n      \"size\": 3\n    }\n  },\n",
        "  \"end\": 0\n}\n",
    ],
    [
        "YAML",
        "yaml",
        "",
        "key@:\n  name: a kite with a long tail\n  tags:\n    size: 3\n",
        "end: 0\n",
    ],
    [
        "YAML with aliases",
        "yaml",
        "",
        "key@:\n  name: a kite with a long tail\n  tags:\n    size: 3\n",
        "a: &a\n  b: 1\nc: *a\n",
    ],
    [
        "TOML",
        "toml",
        "",
        "[key@]\nname = \"a kite with a long tail\"\ntags = [1, 2]\n\n",
        "[end]\n",
    ],
    [
        "TOML with arrays of tables",
        "toml",
        "",
        "[[key@]]\nname = \"a kite with a long tail\"\ntags = [1, 2]\n\n",
        "[end]\n",
    ],
    [
        "XML",
        "xml",
        "<kites>\n",
        "  <kite id=\"key@\" size=\"3\">\n    <name>a kite with a long tail</name>\n  </kite>\n",
        "</kites>\n",
    ],
    [
        "C",
        "c",
        "",
        "int key@(void)\n{\n    fly(\"a kite with a long tail\", 3);\n    land();\n}\n\n",
        "int end;\n",
    ],
    [
        "Markdown",
        "markdown",
        "",
        "# key@\n\nA kite flies on a line.\n\n- red\n- blue\n\n",
        "# end\n",
    ],
];

fn text_of([.., above, record, below]: [&str; 5], count: usize) -> String {
    let records = (0..count).map(|index| record.replace('@', &index.to_string()));
    [above, &records.collect::<String>(), below].concat()
}

/// The median seconds, and the peak memory.
fn run(text: &str, arguments: &str) -> (f64, usize) {
    let desk = Desk::with(text);
    // `--diff` ends with status 1, and a refusal leaves nothing on standard output.
    let script = format!("'{ROTEDIT}' {arguments} $1");
    let output = desk.command(&["sh", "-c", &script, "sh"]).output().unwrap();
    assert!(!output.stdout.is_empty(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    let rounds = [(); 3].map(|()| measure(&desk, &script));
    (quantile(&rounds.map(|it| it.0), 0.5), rounds[0].1)
}

pub fn in_batch() {
    table("Ten times the records", &["job", "10000 records", "100000", "ratio"]);
    let print = |label: &str, arguments: &str, text: &dyn Fn(usize) -> String| {
        let [short, long] = [10_000, 100_000].map(|count| run(&text(count), arguments).0);
        println!("| {label} | {} | {} | {:.1} |", show(short), show(long), long / short);
    };
    let json = |count| text_of(TEXTS[0], count);
    for command in [
        "key/reverse",
        "key/rotate 1",
        "key/unique",
        "key/m+6",
        "name/m+1",
        "key/t.",
        "name/swap +1",
        "key/+1d",
    ] {
        print(
            &format!("`g/{command}` by `json`"),
            &format!("--records json -e 'g/{command}'"),
            &json,
        );
    }
    for command in ["key/m+1", "key/t.", "key/+1d"] {
        print(&format!("`g/{command}` by lines"), &format!("-e 'g/{command}'"), &json);
    }
    let repeats = |count: usize| {
        let random = &mut fastrand::Rng::with_seed(7);
        (0..2 * count).map(|_| format!("line {}\n", random.u8(..100))).collect()
    };
    print("`--diff -e sort`, two lines a record, 100 different ones", "--diff -e sort", &repeats);

    let log = shuffled_log(5_000_000);
    let [entries, lines] =
        ["log", "line"].map(|rule| run(&log, &format!("--records {rule} -e sort")));
    let (time, memory) = (entries.0 / lines.0, entries.1 as f64 / lines.1 as f64);
    println!(
        "\nA sort by `log` takes {time:.2} times the time of one by lines, and {memory:.2} times the memory."
    );
}

/// Seconds from `keys` until the screen has changed.
fn press(pty: &mut Pty, keys: &str) -> f64 {
    thread::sleep(Duration::from_millis(20));
    while pty.pump(Duration::ZERO) {}
    let before = pty.screen();
    latency(pty, keys, |pty| pty.screen() != before)
}

pub fn in_the_editor() {
    let columns = [
        "text",
        "first move",
        "move after typing",
        "Alt+,",
        "cut",
        "paste",
        "Ctrl+D",
        "undo",
        "Alt+Right",
    ];
    table("Key to screen near the top of 30 MB, medians of 9", &columns);
    for text in TEXTS {
        let desk = Desk::with(text_of(text, 30_000_000 / (text[3].len() + 5)));
        let mut pty = Pty::spawn(desk.command(&[ROTEDIT, "--records", text[1]]));
        pty.see(" 1 of ").keys("<Esc>").see_no(" 1 of ");
        pty.keys("<C-f>key3<Enter>").see("key3").keys("<Right>");
        let first = latency(&mut pty, "<C-S-Down>", |pty| pty.screen().contains("moved"));
        let typed = [(); 9].map(|()| [press(&mut pty, "x"), press(&mut pty, "<C-S-Down>")][1]);
        pty.keys("<C-f>a kite<Enter><Left>");
        let slid = [(); 9].map(|()| [press(&mut pty, "<A-.>"), press(&mut pty, "<A-,>")][1]);
        pty.keys("<C-f>key40<Enter>").see("key40").keys("<Right><C-o>").see(" of ");
        let keys = ["<C-x>", "<C-v>", "<C-z>", "<C-z>", "<C-d>", "<C-z>"];
        let rounds = [(); 9].map(|()| keys.map(|key| press(&mut pty, key)));
        let inwards =
            [(); 9].map(|()| [press(&mut pty, "<A-Right>"), press(&mut pty, "<A-Left>")][0]);
        let [cut, paste, copy, undo] = [0, 1, 4, 2].map(|key| rounds.map(|round| round[key]));
        let medians = [typed, slid, cut, paste, copy, undo, inwards].map(|it| quantile(&it, 0.5));
        println!("| {} | {} | {} |", text[0], show(first), medians.map(show).join(" | "));
    }
}
