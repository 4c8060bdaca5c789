//! How fast the formats are read, and that odd shapes of text take no longer.
//!
//! `cargo bench --bench formats`

mod support;

use rotedit::{LineBuffer, Records, Rule};
use support::{race, show, table, time};

const MEGABYTE: usize = 1_000_000;

const JSON: &str = r#"  {
    "id": 48213,
    "name": "A kite with a long tail",
    "tags": [
      "toy",
      "outdoors"
    ],
    "price": {
      "amount": 12.5,
      "currency": "EUR"
    },
    "url": "https://example.org/kites/48213?ref=list"
  },
"#;

const C: &str = r#"/* Copies the entries that are still in use, and returns how many those were. */
static size_t copy_entries(struct table *to, const struct table *from)
{
    size_t count = 0;

    for (size_t index = 0; index < from->len; index++) {
        const struct entry *entry = &from->entries[index];
#ifdef TRACE
        fprintf(stderr, "entry %zu: %s\n", index, entry->name);
#endif
        if (entry->users == 0) // left for the sweeper
            continue;
        to->entries[count++] = *entry;
    }
    return count;
}

"#;

const LOG: &str = "\
2026-03-14 09:26:53,589 INFO  [http-7] served /kites/48213 in 12 ms
2026-03-14 09:26:53,702 ERROR [http-2] the order could not be saved
java.io.IOException: the disk is full
\tat shop.Orders.save(Orders.java:88)
2026-03-14 09:26:54,010 INFO  [http-7] served /kites in 31 ms
";

fn main() {
    let repeated = |piece: &str, megabytes: usize| piece.repeat(megabytes * MEGABYTE / piece.len());
    let cases: [(&str, &str, &dyn Fn() -> String); 8] = [
        ("JSON", "json", &|| format!("[\n{}  0\n]\n", repeated(JSON, 100))),
        ("C", "c", &|| repeated(C, 100)),
        ("a log", "log", &|| repeated(LOG, 100)),
        ("Markdown", "markdown", &|| {
            repeated("## Kites\n\nA *kite* flies on a line.\n\n- red\n- blue\n\n", 100)
        }),
        ("100,000 open brackets", "json", &|| "[\n".repeat(100_000)),
        ("a heredoc that never ends", "shell", &|| "cat <<END\n".to_owned() + &repeated(LOG, 600)),
        ("one line of JSON", "json", &|| format!("[{}0]", repeated(JSON, 100).replace('\n', " "))),
        ("one line of closers", "javascript", &|| repeated("</a/)", 100)),
    ];
    table("Finding the records", &["text", "MB", "time", "MB/s"]);
    for (name, rule, text) in cases {
        let (text, rule): (_, Rule) = (text(), rule.parse().unwrap());
        let (megabytes, text) = (text.len() as f64 / MEGABYTE as f64, LineBuffer::from(text));
        let [seconds] = race(3, |_| time(|| Records::all(&text, &rule).unwrap()));
        println!("| {name} | {megabytes:.1} | {} | {:.0} |", show(seconds), megabytes / seconds);
    }
}
