//! `sort` against GNU's, and on CSV as spreadsheets save it.

use crate::{
    records_in_batch::run,
    sandbox::{FILE, Sandbox, has_tool, stride},
};

fn random_flags(random: &mut fastrand::Rng) -> Vec<String> {
    let letters = |random: &mut fastrand::Rng| {
        let kind = random.choice(["", "", "", "n", "h", "V"]).unwrap();
        "fbr".chars().filter(|_| random.u8(..5) == 0).chain(kind.chars()).collect::<String>()
    };
    let place = |random: &mut fastrand::Rng| match random.u8(..4) {
        0 => format!("{}.{}", random.u8(1..4), random.u8(1..4)),
        _ => random.u8(1..4).to_string(),
    };
    let mut flags: Vec<_> = letters(random).chars().map(|letter| format!("-{letter}")).collect();
    flags.extend(["-u", "-t:"].map(String::from).into_iter().filter(|_| random.u8(..4) == 0));
    for _ in 0..random.choice([0, 0, 1, 1, 2, 3]).unwrap() {
        let last = if random.bool() { format!(",{}", place(random)) } else { String::new() };
        let own = if random.bool() { letters(random) } else { String::new() };
        flags.push(format!("-k{}{last}{own}", place(random)));
    }
    flags
}

#[test]
fn only_where_asked() {
    crate::table::check_table(include_str!("sort_only_where_asked.txt"));
}

#[test]
fn random_flags_and_lines_agree_with_gnu_sort() {
    if !has_tool("sort") {
        return;
    }
    let pieces = [
        " ",
        " ",
        "\t",
        ":",
        ":",
        "-",
        ".",
        ".",
        "0",
        "00",
        "1",
        "2",
        "9",
        "10",
        "a",
        "B",
        "b",
        "K",
        "k",
        "M",
        "~",
        "_",
        "+",
        ".tar",
        "\u{1}",
        "a long common beginning ",
    ];
    let (random, sandbox) = (&mut fastrand::Rng::with_seed(1), Sandbox::with(""));
    for round in 0..1500 / stride() {
        // Some are long enough to be shared among the cores.
        let len = if round % 500 == 0 { 200_000 } else { random.usize(..60) };
        let mut text = String::new();
        for _ in 0..len {
            (0..random.usize(..8)).for_each(|_| text += random.choice(pieces).unwrap());
            text.push('\n');
        }
        let flags = random_flags(random);
        std::fs::remove_file(sandbox.path(FILE)).unwrap();
        sandbox.write(FILE, &text);
        let mut gnu = sandbox.command("sort");
        let gnu = gnu.env("LC_ALL", "C").arg("-s").args(&flags).arg(FILE).output().unwrap();
        let ours = sandbox.run(&["-e", &format!("sort {}", flags.join(" ")), FILE]);
        assert!(gnu.status.success() && ours.status.success(), "{flags:?}: {ours:?}");
        assert!(ours.stdout == gnu.stdout, "{flags:?} on {:?}", &text[..text.len().min(2000)]);
    }
}

#[test]
fn csv_in_any_dress_sorts_as_the_clean_file() {
    let table = |rows: [&str; 3]| format!("Name,Price\n{}\n", rows.join("\n"));
    let rows = ["\"é\nx\",1234.5", "b,-3", "c,99.25"];
    let (before, after) = (table(rows), table([rows[1], rows[2], rows[0]]));
    let dresses: [fn(&str) -> String; 13] = [
        |text| text.into(),
        |text| text.replace(',', "\t"),
        |text| text.replace(',', "|"),
        |text| text.replace(',', ";").replace('.', ","),
        |text| text.replace(',', ";").replace("1234.5", "1.234,50").replace("9.25", "9,25"),
        |text| text.replace("1234.5", "\"$1,234.50\"").replace("-3", "($3.00)"),
        |text| text.replace("1234.5", "1.2345E+03"),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")),
        |text| format!("Stock list,\n,\n{text},\n,\n"),
        |text| format!("Stock list\n\n{text}\n"),
        |text| {
            format!(
                "Item,,Money,,\n{}",
                text.replace("Price", "Price,c,d,e")
                    .replace("5\n", "5,,,\n")
                    .replace("3\n", "3,,,\n")
            )
        },
        |text| format!("sep=;\n{}", text.replace(',', ";")),
        |text| text.replace("Name,Price", "\"Name\", \" PRICE \"").trim_end().into(),
    ];
    for dress in dresses {
        assert_eq!(run("csv", "sort -n -k price", dress(&before)), Ok(dress(&after)));
    }
    let encodings: [fn(&str) -> Vec<u8>; 2] = [
        |text| text.chars().map(|character| character as u8).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let sandbox = Sandbox::with(encode(&before));
        sandbox.shell("$ROTEDIT -i --records csv -e 'sort -k 2n' f.txt");
        sandbox.expect(FILE, encode(&after));
    }
}

#[test]
fn a_column_in_doubt_is_refused() {
    let cases = [
        ("a,n\nx,1\ny,none\n", "line 3 has 'none', which is no number"),
        ("a;n\nx;1,234\ny;5\n", "line 2 has '1,234', and no field shows"),
        ("a;n\nx;1,5\ny;2.5\n", "line 3 has '2.5', whose decimal mark"),
        ("a,n\r\"x\ny\",2\rz,1\r", "line 1 has rows that end in CR"),
        ("a,n\nx,$1\ny,€2\n", "line 3 has an amount in €"),
    ];
    for (text, cause) in cases {
        let message = run("csv", "sort -n -k n", text).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}
