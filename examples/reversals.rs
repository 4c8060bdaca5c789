//! Watches a rotation by three reversals, step by step.

use rotedit::{
    Strategy,
    rotate::{Step, rotate_left_observed},
};

fn main() {
    let mut letters = ['A', 'B', 'C', 'D', 'E', 'F'];
    // The observer is told indices only, so it repeats each step on a copy to have a picture.
    let mut picture = letters;
    println!("start         {}", String::from_iter(picture));
    rotate_left_observed(&mut letters, 2, Strategy::Reversal, |step| {
        if let Step::Reverse { start, len } = step {
            picture[start..start + len].reverse();
            println!("reverse {start}..{}  {}", start + len, String::from_iter(picture));
        }
    });
    assert_eq!(picture, letters);
}
