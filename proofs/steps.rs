//! Prints the steps and the result of every strategy, for every N <= 12 and every r, as main.dfy
//! prints those of the generated code.

use rotedit::{Strategy, rotate::rotate_left_observed};

/// `Reverse { start: 0, len: 2 }` in Dafny's spelling, `Step.Reverse(0, 2)`.
fn respell(debug: &str) -> String {
    let (name, fields) = debug.split_once(' ').unwrap_or_default();
    let numbers: Vec<_> =
        fields.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).collect();
    format!("Step.{name}({})", numbers.join(", "))
}

fn print_all<const WORDS: usize>(name: &str, strategy: Strategy) {
    for (n, r) in (0..=12).flat_map(|n| (0..=n).map(move |r| (n, r))) {
        let mut items: Vec<[u64; WORDS]> = (0..n).map(|k| [k as u64; WORDS]).collect();
        let mut steps = Vec::new();
        rotate_left_observed(&mut items, r, strategy, |step| {
            steps.push(respell(&format!("{step:?}")))
        });
        let result: Vec<u64> = items.iter().map(|item| item[0]).collect();
        println!("rotate {name} {n} {r} [{}] {result:?}", steps.join(", "));
    }
}

fn main() {
    for &strategy in Strategy::ALL {
        print_all::<1>(strategy.name(), strategy);
    }
    print_all::<1024>("hybrid-wide", Strategy::Hybrid);
}
