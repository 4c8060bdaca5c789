//! The syntax of programming languages.

use super::{literals::*, ranks, syntax::*};

/// What the languages with braces and semicolons share.
const CURLY: Syntax = Syntax {
    item_end: ItemEnd::Semicolon,
    comments: "//",
    quotes: &[SLASH_STAR, DOUBLE, SINGLE],
    pairs: &[PARENTHESES, SQUARE, BRACES],
    leading: ". ? ?? : = == != => -> && || + - * / % & | ^ < > << >>",
    clauses: "else catch finally",
    awaits: &[("do", "while")],
    has_generics: true,
    enums: "enum",
    literal_braces: "return",
    switches: "switch",
    cases: "case default",
    ..Syntax::PLAIN
};

/// The brackets and quotes of text in no known language, in which inline lists are still found.
pub(crate) static ANY: Syntax = Syntax {
    ranks: ranks::ANY,
    literals: &[("\" '", short_quote)],
    pairs: &[PARENTHESES, SQUARE, BRACES],
    has_generics: true,
    ..Syntax::PLAIN
};

pub(super) static C: Syntax = Syntax {
    ranks: ranks::C,
    literals: &[("\"", cpp_raw_string)],
    hooks: Hooks::Preprocessor,
    has_digit_quotes: true,
    clauses: "else catch __except __finally",
    awaits: &[("do", "while"), ("typedef", ";")],
    backslash: Backslash::Joins,
    attributes: "template [[",
    barriers: "#pragma #undef public private protected",
    has_labels: true,
    has_bare_macros: true,
    has_late_parameters: true,
    ..CURLY
};

pub(super) static C_SHARP: Syntax = Syntax {
    ranks: ranks::C_SHARP,
    quotes: &[SLASH_STAR, DOUBLE, SINGLE, Quote::new("$\"", "\"").interpolating("{")],
    literals: &[("@\" $@\" @$\" \"\"\" $\"\"\" $$\"\"\"", c_sharp_string)],
    hooks: Hooks::Preprocessor,
    attributes: "[",
    one_liners: "[assembly: [module:",
    barriers: "#pragma #region #endregion #nullable namespace",
    imports: "using global·using",
    ..CURLY
};

pub(super) static JAVA: Syntax = Syntax {
    ranks: ranks::JAVA,
    word_bytes: "$",
    quotes: &[SLASH_STAR, TRIPLE, DOUBLE, SINGLE],
    attributes: "@",
    lookalikes: "@interface",
    barriers: "package super( this(",
    imports: "import",
    ..CURLY
};

pub(super) static RUST: Syntax = Syntax {
    ranks: ranks::RUST,
    has_tuples: true,
    quotes: &[SLASH_STAR.nesting(), DOUBLE.long()],
    literals: &[("'", rust_character), ("\" #", rust_raw_string)],
    leading: ". ? = == != => && || + - * / % & | ^ < > as",
    clauses: "else",
    has_pipes: true,
    awaits: &[("where", "{")],
    attributes: "#[",
    one_liners: "#![",
    barriers: "#![ ..",
    literal_braces: "",
    matches: "match",
    switches: "",
    ..CURLY
};

pub(super) static PHP: Syntax = Syntax {
    ranks: ranks::PHP,
    code_opener: Some("<?php\n"),
    scanned_comment: Some("//"),
    has_generics: false,
    word_bytes: "$",
    comments: "",
    quotes: &[
        SLASH_STAR,
        DOUBLE.long().interpolating("{$"),
        SINGLE.long(),
        Quote::new("?>", "<?").raw().long().or_to_the_end(),
    ],
    literals: &[
        ("// #", php_comment),
        ("<<<", php_heredoc),
        ("if for foreach while switch", php_braced),
    ],
    pairs: &[
        PARENTHESES,
        SQUARE,
        BRACES,
        Pair::new(
            "if for foreach while switch",
            "endif endfor endforeach endwhile endswitch",
            Holds::Nothing,
        ),
    ],
    clauses: "else elseif catch finally",
    attributes: "#[",
    barriers: "?> ... namespace declare",
    enums: "",
    ..CURLY
};

pub(super) static GO: Syntax = Syntax {
    ranks: ranks::GO,
    item_end: ItemEnd::Line,
    quotes: &[SLASH_STAR, DOUBLE, SINGLE, Quote::new("`", "`").raw().long()],
    pairs: &[Pair::new("(", ")", Holds::Either), SQUARE, BRACES],
    trailing: ". : = + - * / % & | ^ < >",
    values: "++ --",
    leading: "",
    clauses: "",
    awaits: &[],
    barriers: "package module",
    names_precede_types: true,
    spaced_braces_are_blocks: true,
    has_generics: false,
    imports: "import",
    enums: "",
    switches: "switch select",
    ..CURLY
};

pub(super) static KOTLIN: Syntax = Syntax {
    ranks: ranks::KOTLIN,
    item_end: ItemEnd::LineAndIndent,
    quotes: &[
        SLASH_STAR.nesting(),
        TRIPLE.raw().closing_late().interpolating("${"),
        DOUBLE.interpolating("${"),
        SINGLE,
        Quote::new("`", "`").raw(),
    ],
    pairs: &[PARENTHESES, SQUARE, Pair::new("{", "}", Holds::Code)],
    trailing: ". : = + - * / % & | < -> else",
    values: "++ -- .*",
    leading: ". ?. ?: : = && || { as by where get()·= get()·{ set(value)·{ set(v)·{",
    lookalikes: "else·->",
    blocks_have_parameters: true,
    enums_have_parameters: true,
    heads: "if for while",
    attributes: "@",
    one_liners: "@file:",
    barriers: "package @file:",
    imports: "import",
    switches: "",
    ..CURLY
};

pub(super) static TYPESCRIPT: Syntax = Syntax { literals: &[("/", regex)], ..JSX_BASE };
pub(super) static JSX: Syntax = Syntax { hooks: Hooks::Jsx, ..JSX_BASE };

const JSX_BASE: Syntax = Syntax {
    ranks: ranks::JAVASCRIPT,
    imports: "import",
    item_end: ItemEnd::LineAndIndent,
    word_bytes: "$",
    quotes: &[SLASH_STAR, DOUBLE, SINGLE, Quote::new("`", "`").long().interpolating("${")],
    literals: &[("/", regex), ("<", jsx_tag)],
    trailing: ". ? : = => + - * / % & | ^ < else in instanceof extends",
    values: "++ --",
    leading: ". ?. ? ?? : = == === != !== => && || + - * / % & | ^ < > ( [ { ` instanceof extends implements",
    heads: "if for while",
    attributes: "@",
    barriers: "... 'use \"use super(",
    literal_braces: "return interface",
    ..CURLY
};

pub(super) static PYTHON: Syntax = Syntax {
    ranks: ranks::PYTHON,
    nests_by_indent: true,
    blocks_need_colon: true,
    has_comprehensions: true,
    comments: "#",
    quotes: &[TRIPLE, Quote::new("'''", "'''").long(), DOUBLE, SINGLE],
    pairs: &[PARENTHESES, SQUARE, Pair::new("{", "}", Holds::List)],
    clauses: "else elif except finally",
    awaits: &[("lambda", ":")],
    backslash: Backslash::Joins,
    attributes: "@",
    barriers: "* / \"\"\" ''' r\"\"\" from·__future__",
    imports: "import from",
    has_lambda: true,
    has_tuples: true,
    ..Syntax::PLAIN
};

pub(super) static RUBY: Syntax = Syntax {
    ranks: ranks::RUBY,
    word_bytes: "@",
    has_pipes: true,
    comments: "#",
    quotes: &[
        DOUBLE.long().interpolating("#{"),
        SINGLE.long(),
        Quote::new("`", "`").long().interpolating("#{"),
        Quote::comment("=begin", "=end"),
        Quote::new("__END__", "\0").long().or_to_the_end(),
    ],
    literals: &[
        ("/", ruby_regex),
        ("<<", ruby_heredoc),
        ("%", ruby_percent),
        ("? $ :", ruby_sigil),
        ("def", ruby_endless_def),
    ],
    pairs: &[
        PARENTHESES,
        SQUARE,
        BRACES,
        Pair::block("def class module begin do", "rescue else ensure", "end"),
        Pair::block("if unless case", "elsif else", "end"),
        Pair::block("while until for", "do", "end"),
    ],
    modifiers: "if unless while until rescue",
    trailing: ". ? : = => + - * / % && || < > and or not",
    values: "[]=",
    leading: ". &. then",
    backslash: Backslash::Joins,
    barriers: "* private protected public module_function __END__",
    switches: "case",
    cases: "when in",
    ..Syntax::PLAIN
};

pub(super) static LUA: Syntax = Syntax {
    ranks: ranks::LUA,
    comments: "--",
    quotes: &[DOUBLE, SINGLE],
    literals: &[("[ --[", lua_long_bracket)],
    pairs: &[
        PARENTHESES,
        SQUARE,
        Pair::new("{", "}", Holds::List),
        Pair::block("function do", "", "end"),
        Pair::block("if", "then elseif else", "end"),
        Pair::block("repeat", "", "until"),
    ],
    trailing: ". : = + - * / % ^ < & | and or not return local until",
    values: "...",
    leading: ". : = == ~= < > <= >= + - * / % ^ & | ( { \" ' and or",
    lookalikes: "...",
    awaits: &[("for while", "do")],
    barriers: "return :: ...",
    ..Syntax::PLAIN
};

pub(super) static SHELL: Syntax = Syntax {
    word_bytes: "-./:+,@%#[]{}*?~^!",
    comments: "#",
    comments_after: CommentsAfter::Blank,
    quotes: &[
        DOUBLE.long().interpolating("$("),
        SINGLE.long().raw(),
        Quote::new("$'", "'").long(),
        Quote::new("`", "`").long(),
    ],
    literals: &[("<<", shell_heredoc), ("\\ ${ (( [[ <<<", shell_word)],
    pairs: &[
        Pair::block("(", "", ")"),
        Pair::new("=(", ")", Holds::Words),
        Pair::block("{", "", "}"),
        Pair::block("if", "then elif else", "fi"),
        Pair::block("do", "", "done"),
        Pair::new("case", "esac", Holds::Patterns),
    ],
    modifiers: "if then elif else fi do done case esac for while until select function }",
    trailing: "| && ()",
    values: "= $",
    clauses: "&& || in ]]",
    awaits: &[("for while until select", "do"), ("function", "{")],
    backslash: Backslash::Lists,
    ..Syntax::PLAIN
};

pub(super) static SQL: Syntax = Syntax {
    ranks: ranks::SQL,
    item_end: ItemEnd::Semicolon,
    ignores_case: true,
    word_bytes: "@",
    comments: "--",
    quotes: &[SLASH_STAR, DOUBLE.raw().long(), Quote::new("`", "`").raw()],
    literals: &[
        ("'", sql_string),
        ("$", sql_dollars),
        ("#", sql_hash),
        ("begin end", sql_no_block),
    ],
    pairs: &[PARENTHESES, Pair::new("begin case", "end end·case", Holds::Nothing)],
    semicolons_separate: true,
    one_liners: "go delimiter \\",
    barriers: "go delimiter \\ begin commit start·transaction use",
    ..Syntax::PLAIN
};
