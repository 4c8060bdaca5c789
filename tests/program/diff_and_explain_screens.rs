//! The review of unsaved changes, and what F4 teaches.

use crate::sandbox::{FILE, Sandbox, numbered};

#[test]
fn a_moved_block_is_one_row_however_it_moved() {
    for keys in ["<C-e>40,42m11<Enter>", "<C-g>40<Enter><C-k><C-k><C-k><C-g>12<Enter><C-v>"] {
        let sandbox = Sandbox::with(numbered(1..=60));
        let mut editor = sandbox.open();
        editor
            .keys(keys)
            .keys("<C-g>50<Enter>x<C-e>diff<Enter>")
            .see("lines 40-42 moved up to line 12  line 40");
        editor.see("50 - line 50").see("50 + xline 50").see("change 1 of 2");
        editor
            .keys("<Enter>")
            .see("12:1")
            .keys("<C-s>")
            .see_saved()
            .keys("<C-e>diff<Enter>")
            .see("no line differs");
        // The saved state is no longer in the history.
        editor
            .keys("<C-z><C-Home>y<C-q>")
            .see("d to review")
            .keys("d")
            .see("50 - xline 50")
            .see("1 + yline 1");
        editor.keys("<Esc>").see("d to review").keys("d").see("Discard").keys("y");
        assert!(editor.finish().success());
        assert!(sandbox.read(FILE).starts_with(b"yline 1\n"));
    }
}

#[test]
fn a_changed_line_is_shown_at_its_first_difference() {
    let sandbox = Sandbox::with("word ".repeat(40) + "old\nb\nc\nd\n");
    let mut editor = sandbox.open();
    editor
        .keys("<End><C-w>new<C-e>diff<Enter>")
        .see("1 - …d word word old")
        .see("1 + …d word word new")
        .see("change 1 of 1");
    editor
        .keys("<Esc><C-e>4m2<Enter><C-Home><Enter><C-e>diff<Enter>")
        .see("line 4 changed places with lines above");
}

#[test]
fn f4_explains_a_whole_run_with_its_hops_and_calls() {
    let sandbox = Sandbox::with(numbered(1..=7));
    let mut editor = sandbox.open();
    editor
        .keys(&format!("<C-l><C-l>{}<F4>", "<A-Down>".repeat(5)))
        .see("moved 2 lines down 5")
        .see("rotate lines 1-7 left by 2");
    editor
        .keys("<F2><F2><F2><F2><Right><Right><Right>")
        .see("call stack: rotate 1-7 › rotate 1-3")
        .see(" call 2: exchange 1, 3");
    editor
        .keys("<F2><Right>")
        .see("gcd(7, 2) = 1: 1 cycle of 7 hops")
        .see("carry 1 to 6")
        .see("carried");
    editor.keys("<Esc><C-Home><A-.><F4>").see("moved 1 item right 1").see("l i n e ␣ 3");
}

#[test]
fn f4_states_the_invariant_and_compares_the_strategies() {
    let sandbox = Sandbox::with(numbered(1..=7));
    let mut editor = sandbox.open();
    editor
        .keys("<C-e>1,2m$<Enter><F4>")
        .see("1-2 and 3-7 are to change places")
        .see("hybrid = copy-native");
    for row in [
        ">reversal           6     0 none",
        " copy               0    14 7 lines",
        " copy-native        0     9 2 lines",
    ] {
        editor.see(row);
    }
    editor
        .keys("<Right>")
        .see("only the upper block")
        .keys("<F2><F2><F2><Right>")
        .see("all outside 1-5 is final");
    editor
        .keys("<Right><Right>")
        .see("all outside 2-3 is final")
        .keys("<End>")
        .see("every line is in its final");
}
