//! The syntax of data, styles and settings.

use super::{literals::*, ranks, syntax::*};

const LISTS: &[Pair] = &[SQUARE, Pair::new("{", "}", Holds::List)];

pub(super) static JSON: Syntax = JSON_BASE;

/// Node and TypeScript take the first condition or pattern that fits, and `run-s a:*` runs scripts in their order.
pub(super) static NPM: Syntax = Syntax {
    ordered_keys: r#""exports" "imports" "typesVersions" "moduleNameMapper" "scripts""#,
    ..JSON_BASE
};

const JSON_BASE: Syntax = Syntax {
    is_keyed: true,
    // Jest takes the first pattern that fits, in whichever file its settings are.
    ordered_keys: r#""moduleNameMapper""#,
    // The outermost values have no keys. JSON Lines has many.
    outermost_is_ordered: true,
    comments: "//",
    quotes: &[SLASH_STAR, DOUBLE, SINGLE],
    pairs: LISTS,
    ..Syntax::PLAIN
};

/// The tokens are those of its flow style, `[a, {b: c}]`.
pub(super) static YAML: Syntax = Syntax {
    hooks: Hooks::Yaml,
    is_keyed: true,
    word_bytes: "-./;+@%#*&?~^!$=<>()|\\`",
    comments: "#",
    comments_after: CommentsAfter::Blank,
    quotes: &[DOUBLE.long(), SINGLE.long().raw().doubling()],
    literals: &[("\" '", yaml_plain_quote)],
    // In Ruby, a merge overrides the keys above it.
    barriers: "<<",
    pairs: LISTS,
    ..Syntax::PLAIN
};

pub(super) static TOML: Syntax = Syntax {
    is_keyed: true,
    comments: "#",
    quotes: &[
        TRIPLE.closing_late(),
        Quote::new("'''", "'''").long().raw().closing_late(),
        DOUBLE,
        SINGLE.raw(),
    ],
    has_dotted_keys: true,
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

/// As Python's `configparser` has it: deeper lines continue a value.
pub(super) static INI: Syntax = Syntax {
    nests_by_indent: true,
    is_keyed: true,
    names: Names::Caseless,
    comments: "# ;",
    sections: "[",
    ..SETTINGS
};

pub(super) static CONF: Syntax = CONF_BASE;

/// `name=` resets the settings above it.
pub(super) static SYSTEMD: Syntax = Syntax {
    is_barrier: Some(|line| {
        memchr::memchr(b'=', line).is_some_and(|sign| line[sign + 1..].trim_ascii().is_empty())
    }),
    ..CONF_BASE
};

/// An included file overrides the settings above it, and is overridden by those below.
pub(super) static GITCONFIG: Syntax =
    Syntax { ignores_case: true, sections: "[ [include", barriers: "[include", ..CONF_BASE };

/// A later section overrides an earlier one.
pub(super) static EDITORCONFIG: Syntax =
    Syntax { ignores_case: true, outermost_is_ordered: true, barriers: "[", ..CONF_BASE };

pub(super) static REQUIREMENTS: Syntax = Syntax {
    comments_after: CommentsAfter::Blank,
    backslash: Backslash::Joins,
    barriers: "-",
    ..SETTINGS
};

/// The clauses act on the commit that is picked above them. The barriers act on all the commits above them.
pub(super) static REBASE: Syntax = Syntax {
    clauses: "fixup squash exec f s x",
    asides: "break drop b d",
    barriers: "label reset merge update-ref l t m u",
    hooks: Hooks::Rebase,
    ..SETTINGS
};

/// As git, systemd and Java have it: a `\` continues a value.
const CONF_BASE: Syntax = Syntax {
    is_keyed: true,
    comments: "# ; !",
    backslash: Backslash::Lists,
    joins_across_comments: true,
    sections: "[",
    ..SETTINGS
};

pub(super) static ENV: Syntax = Syntax {
    is_keyed: true,
    names: Names::Variables,
    quotes: &[
        Quote::new("=\" =·\"", "\"").long(),
        Quote::new("=' =·'", "'").long().raw(),
        Quote::new("=` =·`", "`").long().raw(),
    ],
    ..SETTINGS
};

/// A pattern with `!` overrides the patterns above it.
pub(super) static IGNORE: Syntax = Syntax { barriers: "!", ..SETTINGS };

/// The last pattern that matches a file wins, and one with a wildcard may match the files of any other.
pub(super) static GITATTRIBUTES: Syntax =
    Syntax { names: Names::Paths, is_barrier: Some(has_wildcard), ..SETTINGS };

/// The same, except that a bare name such as `docs/` also matches all below a folder of that name, at any depth.
pub(super) static CODEOWNERS: Syntax = Syntax {
    names: Names::Paths,
    is_barrier: Some(|line| has_wildcard(line) || !path_pattern(line).contains(&b'/')),
    ..SETTINGS
};

/// The pattern that `line` starts with, without its quotes and any final `/`.
pub(crate) fn path_pattern(line: &[u8]) -> &[u8] {
    let pattern = match line.trim_ascii_start() {
        [b'"', rest @ ..] => rest.split(|&byte| byte == b'"').next(),
        line => line.split(u8::is_ascii_whitespace).next(),
    };
    pattern.map_or(line, |it| it.strip_suffix(b"/").unwrap_or(it))
}

/// An escape counts too, as it can hide the end of the pattern.
fn has_wildcard(line: &[u8]) -> bool {
    path_pattern(line).iter().any(|byte| b"*?[\\!".contains(byte))
}

pub(super) static SSH_CONFIG: Syntax = Syntax {
    ignores_case: true,
    sections: "host host·* match",
    barriers: "host·* include",
    ..SETTINGS
};

pub(super) static HCL: Syntax = Syntax {
    ranks: ranks::HCL,
    word_bytes: "-",
    comments: "# //",
    has_comprehensions: true,
    quotes: &[SLASH_STAR, DOUBLE.interpolating("${")],
    literals: &[("<<", ruby_heredoc)],
    pairs: &[PARENTHESES, SQUARE, BRACES],
    trailing: "? : = => && || + * /",
    leading: "? : => && || if",
    ..Syntax::PLAIN
};

pub(super) static MAKEFILE: Syntax = Syntax {
    hooks: Hooks::Make,
    nests_by_indent: true,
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
    joins_across_comments: true,
    barriers: "from",
    ..SETTINGS
};

pub(super) static CSS: Syntax = CSS_BASE;
pub(super) static SCSS: Syntax = Syntax {
    ranks: ranks::SCSS,
    comments: "//",
    clauses: "@else",
    barriers: "@charset @import @use @forward @include @extend",
    ..CSS_BASE
};

const CSS_BASE: Syntax = Syntax {
    item_end: ItemEnd::Semicolon,
    word_bytes: "-",
    quotes: &[SLASH_STAR, DOUBLE, SINGLE],
    literals: &[("url( \\", css_word)],
    pairs: &[PARENTHESES, SQUARE, Pair::new("{", "}", Holds::Code)],
    semicolons_separate: true,
    barriers: "@charset @import @use @forward",
    ..Syntax::PLAIN
};

pub(super) static XML: Syntax = Syntax { hooks: Hooks::Xml, ..Syntax::PLAIN };
pub(super) static HTML: Syntax = Syntax { hooks: Hooks::Html, ..Syntax::PLAIN };

/// Whether `word` is one of the spellings in capitals of YAML's `true`, `false` or `null`.
pub(crate) fn is_yaml_constant(word: &[u8]) -> bool {
    matches!(word, b"True" | b"TRUE" | b"False" | b"FALSE" | b"Null" | b"NULL")
}
