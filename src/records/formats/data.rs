//! The syntax of data, styles and settings.

use super::{literals::*, syntax::*};

const LISTS: &[Pair] = &[SQUARE, Pair::new("{", "}", Holds::List)];

pub(super) static JSON: Syntax = Syntax {
    is_keyed: true,
    comments: "//",
    quotes: &[SLASH_STAR, DOUBLE, SINGLE],
    pairs: LISTS,
    ..Syntax::PLAIN
};

/// The tokens are those of its flow style, `[a, {b: c}]`.
pub(super) static YAML: Syntax = Syntax {
    layout: Layout::Yaml,
    is_keyed: true,
    word_bytes: "-./;+@%#*&?~^!$=<>()|\\`",
    comments: "#",
    comments_after: CommentsAfter::Blank,
    quotes: &[DOUBLE.long(), SINGLE.long().raw().doubling()],
    literals: &[("\" '", yaml_plain_quote)],
    pairs: LISTS,
    ..Syntax::PLAIN
};

pub(super) static TOML: Syntax = Syntax {
    is_keyed: true,
    comments: "#",
    quotes: &[TRIPLE, Quote::new("'''", "'''").long().raw(), DOUBLE, SINGLE.raw()],
    pairs: LISTS,
    sections: "[",
    ..Syntax::PLAIN
};

/// Lines of text, in which no sign means anything.
const SETTINGS: Syntax = Syntax {
    word_bytes: ",;",
    comments: "#",
    comments_after: CommentsAfter::Margin,
    ..Syntax::PLAIN
};

/// As Python's `configparser` has it: deeper lines go on with a value.
pub(super) static INI: Syntax =
    Syntax { layout: Layout::Offside, is_keyed: true, comments: "# ;", sections: "[", ..SETTINGS };

/// As git, systemd and Java have it: a `\` goes on with a value.
pub(super) static CONF: Syntax = Syntax {
    is_keyed: true,
    comments: "# ; !",
    backslash: Backslash::Lists,
    sections: "[",
    ..SETTINGS
};

pub(super) static ENV: Syntax = Syntax {
    is_keyed: true,
    quotes: &[Quote::new("=\"", "\"").long(), Quote::new("='", "'").long().raw()],
    ..SETTINGS
};

/// A pattern with `!` takes back those above it.
pub(super) static IGNORE: Syntax = Syntax { fixed: "!", ..SETTINGS };

pub(super) static SSH_CONFIG: Syntax = Syntax {
    ignores_case: true,
    sections: "host host·* match",
    fixed: "host·* include",
    ..SETTINGS
};

pub(super) static HCL: Syntax = Syntax {
    word_bytes: "-",
    comments: "# //",
    quotes: &[SLASH_STAR, DOUBLE.with_hole("${")],
    literals: &[("<<", ruby_heredoc)],
    pairs: &[PARENTHESES, SQUARE, BRACES],
    trailing: "? : = => && || + * /",
    leading: "? : => && || if",
    ..Syntax::PLAIN
};

pub(super) static MAKEFILE: Syntax = Syntax {
    layout: Layout::Offside,
    word_bytes: "!\"#$%&'()*+,-./;<>?@[]^`{|}~",
    pairs: &[
        Pair::block(
            "ifeq ifneq ifdef ifndef ifeq( ifneq(",
            "else else·ifeq else·ifneq else·ifdef else·ifndef",
            "endif",
        ),
        Pair::new("define export·define override·define", "endef", Holds::Nothing),
    ],
    modifiers: "ifeq ifneq ifdef ifndef else endif define endef",
    values: ": =",
    backslash: Backslash::Lists,
    ..SETTINGS
};

pub(super) static DOCKERFILE: Syntax = Syntax {
    ignores_case: true,
    literals: &[("<<", docker_heredoc)],
    backslash: Backslash::Lists,
    fixed: "from",
    ..SETTINGS
};

pub(super) static CSS: Syntax = CSS_BASE;
pub(super) static SCSS: Syntax = Syntax { comments: "//", clauses: "@else", ..CSS_BASE };

const CSS_BASE: Syntax = Syntax {
    ending: Ending::Semicolon,
    word_bytes: "-",
    quotes: &[SLASH_STAR, DOUBLE, SINGLE],
    literals: &[("url( \\", css_word)],
    pairs: &[PARENTHESES, SQUARE, Pair::new("{", "}", Holds::Code)],
    semicolons_separate: true,
    fixed: "@charset @import @use @forward",
    ..Syntax::PLAIN
};

pub(super) static XML: Syntax = Syntax { layout: Layout::Xml, ..Syntax::PLAIN };
pub(super) static HTML: Syntax = Syntax { layout: Layout::Html, ..Syntax::PLAIN };
