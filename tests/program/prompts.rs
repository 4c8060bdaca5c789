//! Prompts over a carry, completion, and what the screen tells of the text out of sight.

use crate::sandbox::{Sandbox, check, numbered};

#[test]
fn a_carry_goes_to_a_match_or_a_line() {
    let text = "x1\nme x\nb\nx2 x\nc\nx3\nd\n";
    let cases = [
        ("<C-f>x<Enter><Enter>", "x1\nb\nx2 x\nme x\nc\nx3\nd\n"),
        ("<C-f>x<F3><Enter><Enter>", "x1\nb\nx2 x\nc\nx3\nme x\nd\n"),
        ("<C-f>x<Enter><C-n><Down><Enter>", "x1\nb\nx2 x\nc\nx3\nd\nme x\n"),
        ("<C-f>x<C-n><C-n><Enter><Enter>", text),
        ("<C-f>x3<Enter><C-f>x<C-p><C-p><Enter><Enter>", "x1\nb\nx2 x\nme x\nc\nx3\nd\n"),
        ("<Down><C-f>d<Esc><Enter>", "x1\nb\nme x\nx2 x\nc\nx3\nd\n"),
        ("<C-f>me<Enter><Enter>", text),
        ("<C-f>d<Enter><Esc>!", "x1\n!me x\nb\nx2 x\nc\nx3\nd\n"),
        ("<C-g>5<Enter><Enter>!", "x1\nb\nx2 x\nc\n!me x\nx3\nd\n"),
        ("<C-g>99<Enter><Up><Enter>", "x1\nb\nx2 x\nc\nx3\nme x\nd\n"),
    ];
    for (keys, expected) in cases {
        check(text, &format!("<Down><C-t>{keys}"), expected);
    }
    let sandbox = Sandbox::with(numbered(1..=500));
    let mut pty = sandbox.open();
    pty.keys("<C-t><C-f>e 300").see("↕300 line 1").keys("!").see("no match").see("↕  1 line 1");
}

#[test]
fn the_command_prompt_suggests_and_completes() {
    let sandbox = Sandbox::with("a\tb\n");
    sandbox.shell("mkdir notes && touch notes/one notes/only");
    let mut pty = sandbox.open();
    pty.keys("<C-e>").see("gather /re/ ADDR").keys("1,2s").see_no("gather").see("swap RANGE");
    let cases = [
        ("1,2ga<Tab>/", "1,2gather /"),
        ("rec<Tab>h<Tab>", "records heading"),
        ("st<Tab>swap-<Tab>", "strategy swap-recursive"),
        ("w n<Tab><Tab>", "w notes/on\n one  only"),
        ("/a<Tab>", "/a^I"),
        ("gather /<Tab>", "gather /^I"),
        ("records /<Tab>", "records /^I"),
    ];
    for (keys, shown) in cases {
        pty.keys(&format!("<C-k>{keys}")).see(&format!("Command: {shown}"));
    }
}

#[test]
fn edges_and_extent_are_shown() {
    let long = "0123456789".repeat(20);
    let sandbox = Sandbox::with(format!("{long}\n{}\n{}", &long[..75], numbered(3..=200)));
    let mut pty = sandbox.open();
    pty.keys("<A-z>").see(&format!("1 {}›", &long[..74])).see(&format!("2 {}", &long[..75]));
    pty.see("0% of 200 lines").keys("<End>").see("1‹").see_no("›");
    pty.keys("<C-g>100<Enter>").see("50% of 200 lines").see_no("‹");
    pty.keys("<C-End><A-Up>").see("no line here to move");
    pty.keys("<C-Home><A-Up>").see("already at the top");
}

#[test]
fn escape_cancels_a_long_command() {
    let text = numbered(1..=300_000);
    let sandbox = Sandbox::with(&text);
    for command in ["<C-e>%sort<Enter>", "<C-e>%unique<Enter>", "<C-r>line<Enter>x<Enter>a"] {
        let mut pty = sandbox.open();
        pty.see_no("[loading]")
            .keys(&format!("{command}<Esc>"))
            .see("cancelled: nothing was changed");
        assert!(pty.keys("<C-q>").finish().success());
    }
    sandbox.expect("f.txt", text);
}
