//! Items within a line, and columns: by command, by key, and beside Python's `csv` and `jq`.

use crate::{
    formats::check_table,
    sandbox::{Sandbox, check, has_tool, start},
};

#[test]
fn the_cases_hold() {
    check_table(include_str!("inline.txt"));
}

#[test]
fn the_cursor_goes_along_and_a_run_is_one_undo_step() {
    for (keys, expected) in [
        ("<Right><Right><Right><A-.><A-.>!", "f(b, c, a!a)\n"),
        ("<Right><Right><A-.><A-.><A-.><C-z>", "f(aa, b, c)\n"),
        ("<End><Left><CAS-Left><A-,>!", "f(c!, aa, b)\n"),
    ] {
        check("f(aa, b, c)\n", keys, expected);
    }
}

#[test]
fn keys_move_a_column_in_every_row() {
    for (name, text, keys, expected) in [
        ("a.csv", "a,b,c\n\"1,\",2,3\n", "<Down><A-.><A-.>!", "b,c,a\n2,3,!\"1,\"\n"),
        ("a.csv", "a,b,c\n1,2,3\n", "<C-o><Right><Right><A-,><A-,><A-,>", "c,a,b\n3,1,2\n"),
        (
            "a.md",
            "| a | b |\n|---|:-:|\n| 1 | 2 |\n",
            "<Right><A-.>",
            "| b | a |\n|:-:|---|\n| 2 | 1 |\n",
        ),
    ] {
        let sandbox = Sandbox::with("");
        sandbox.write(name, text);
        assert!(start(sandbox.rotedit(&[name])).keys(keys).keys("<C-s><C-q>").finish().success());
        sandbox.expect(name, expected);
    }
}

#[test]
fn columns_agree_with_the_csv_module_of_python() {
    const SCRIPT: &str = r#"
import csv, io, os, random, subprocess
def written(rows, style):
    out = io.StringIO(newline="")
    csv.writer(out, **style).writerows(rows)
    return out.getvalue().encode()
for seed in range(200):
    r = random.Random(seed)
    style = dict(delimiter=r.choice(",;\t"), lineterminator=r.choice(["\n", "\r\n"]), quoting=r.choice([0, 1]))
    width = r.randint(2, 6)
    field = lambda: "".join(r.choices(["a", "é", "7", " ", '"', "\n", "\r\n", style["delimiter"]], k=r.randint(0, 4)))
    rows = [[f"c{i}" for i in range(width)]] + [["x" + field()] + [field() for _ in range(width - 1)] for _ in range(8)]
    first = r.sample(range(width), r.randint(1, width))
    order = first + [i for i in range(width) if i not in first]
    command = "columns " + ",".join(r.choice([f"c{i}", str(i + 1)]) for i in first)
    run = subprocess.run([os.environ["ROTEDIT"], "--records", "csv", "-e", command], input=written(rows, style), capture_output=True)
    if style["delimiter"] == "\t" and b"look like a whole row" in run.stderr:
        continue  # TSV is often written without quotes, so this table has two readings.
    assert run.stdout == written([[row[i] for i in order] for row in rows], style), (seed, run)
"#;
    if has_tool("python3") {
        let output = Sandbox::with("").command("python3").args(["-c", SCRIPT]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn minified_json_is_sorted_as_jq_sorts_it() {
    fn value(random: &mut fastrand::Rng, depth: u32) -> String {
        let text = |random: &mut fastrand::Rng| {
            let parts = (0..random.usize(..3)).map(|_| {
                ["a", "B", " ", ",", "é", "😀", "\u{FF21}", r#"\""#, r"\n", "}", ":"]
                    [random.usize(..11)]
            });
            format!("\"{}\"", String::from_iter(parts))
        };
        let count = 0..random.usize(..6);
        match random.u32(..depth.min(3) + 1) {
            0 => text(random),
            1 => format!("[{}]", Vec::from_iter(count.map(|_| value(random, depth - 1))).join(",")),
            _ => format!(
                "{{{}}}",
                Vec::from_iter(count.map(|_| text(random) + ":" + &value(random, depth - 1)))
                    .join(",")
            ),
        }
    }
    if has_tool("jq") {
        let random = &mut fastrand::Rng::with_seed(1);
        let sandbox = Sandbox::with(format!(
            "[{}]",
            Vec::from_iter((0..2000).map(|_| value(random, 4))).join(",")
        ));
        sandbox.shell("jq -c . f.txt > a.json; jq -Sc . a.json > b.json; ! cmp -s a.json b.json && $ROTEDIT -ae 'sort --deep' a.json | cmp - b.json");
    }
}
