//! The items that a language wants in certain places of a list. [`crate::records::read::ranks`] applies the rules.

/// The first rule that fits an item gives its place. An item that none fits has rank 0.
pub(crate) struct RankRule {
    /// A regex for the start of the item.
    pub item: &'static str,
    /// A regex for the lines around the list, in which `…` stands for the items: `def f(…):`.
    pub around: &'static str,
    pub place: RankedPlace,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RankedPlace {
    /// It must stay after the items of a lower rank.
    Rank(u8),
    /// It must stay where it is, and no item may pass it.
    Fixed,
    /// The same, and no item may be added after it.
    Last,
    /// It is fixed, and after it the items of rank 1 are free: Python's `*`.
    Divider,
    /// It is fixed if an item of rank 0 is in its list, as that continues from it: C's `[5] = 1, 2`.
    Designator,
    /// It is fixed if it is the first item.
    Head,
}

use RankedPlace::*;

const fn rule(item: &'static str, around: &'static str, place: RankedPlace) -> RankRule {
    RankRule { item, around, place }
}

const PARENTHESES: &str = r"\(…";
const ASSIGNMENT: &str = r"\$?\w+\s*=[^=>]";
/// `int a = 1`
const TYPED_DEFAULT: &str = r#"[^="'(]*[\w>\]*&?][\s*&]+\w+\s*=[^=>]"#;
const LABEL: &str = r"\$?\w+\s*:[^:]";
const ENDS_IN_DOTS: RankRule = rule(r".*\.\.\.$", PARENTHESES, Last);

/// The first item of Make's `$(subst a,b,c)` holds the name of the function.
pub(super) const ANY: &[RankRule] = &[rule("", r"\$[({]…", Head), rule(r"\.\.\.$", "", Last)];

pub(super) const C: &[RankRule] = &[
    rule(r#"[^"'(]*\.\.\."#, r"[(<]…", Last),
    rule(r"\[[^\]]*\]\s*[=.\[]|\.[A-Za-z_]", r"\{…", Designator),
    rule(TYPED_DEFAULT, r"[(<]…", Rank(1)),
    rule(r"[\w:]+\s*=[^=]", r"\btemplate\s*<…", Rank(1)),
    // A lambda's capture default, and an explicit object parameter.
    rule("[=&]$", r"\[…", Fixed),
    rule(r"this\s+\w", PARENTHESES, Fixed),
    rule("", r"\b_Generic\s*\(…", Head),
];

pub(super) const C_SHARP: &[RankRule] = &[
    rule(r"params\s+\w", PARENTHESES, Last),
    rule(r"this\s+\w", PARENTHESES, Fixed),
    rule(LABEL, PARENTHESES, Rank(1)),
    rule(TYPED_DEFAULT, PARENTHESES, Rank(1)),
    rule(ASSIGNMENT, r"\[\w+\(…", Rank(2)),
];

pub(super) const JAVA: &[RankRule] = &[
    rule(r#"[^"']*\.\.\.\s*\w+$"#, PARENTHESES, Last),
    // The receiver parameter.
    rule(r"[\w@.<> ]*[\w>] (\w+\.)?this$", PARENTHESES, Head),
];

pub(super) const KOTLIN: &[RankRule] = &[rule(ASSIGNMENT, PARENTHESES, Rank(1))];

pub(super) const RUST: &[RankRule] = &[
    // A condition, or the value that a pattern is matched against.
    rule("", r"\b(cfg_attr|matches!|assert!)\(…", Head),
    rule(r"(&('\w+ )?)?(mut )?self($|:[^:])", r"fn .*\(…", Fixed),
    rule(r"\.\.", r"\{…", Last),
    rule(r"\.\.\.|\$\(", "", Fixed),
    // The format string of a macro, and its named arguments.
    rule(r#"r?#*""#, r"!\(…", Fixed),
    rule(ASSIGNMENT, r"!\(…", Rank(1)),
    // Lifetimes come before types, and those before `Item = T`.
    rule(r"[^=<]*=[^=]", "<…", Rank(2)),
    rule(r"[^']", "<…", Rank(1)),
];

pub(super) const PHP: &[RankRule] = &[
    rule(r#"[^"'(]*\.\.\.\s*\$"#, PARENTHESES, Fixed),
    rule(LABEL, PARENTHESES, Rank(1)),
    rule(r#"[^="'(]*\$\w+\s*=[^=>]"#, r"(function|fn)\b.*\(…", Rank(1)),
];

pub(super) const GO: &[RankRule] = &[
    ENDS_IN_DOTS,
    rule(r"(\w+\s+)?\.\.\.", PARENTHESES, Last),
    rule("", r"\bmake\(…", Head),
    // A constant without a value repeats the expression above it.
    rule(r".*\biota\b", r"\bconst \(…", Fixed),
    rule(".*=", r"\bconst \(…", Designator),
];

pub(super) const JAVASCRIPT: &[RankRule] = &[
    // A rest parameter, or the rest of a pattern. In a call or a literal, a spread can be anywhere.
    rule(
        r"\.\.\.",
        r"…[)\]}]\s*(\{|=|:|of\b)|…\}\s*\)\s*(\{|=>)|\b(function|const|let|var)\b[^=]*…",
        Last,
    ),
    rule(r"this\s*:", PARENTHESES, Fixed),
    // The optional parameters, and the optional members and the rest of a tuple.
    rule(r#"([^:{"'`]*|\{[^:]*\})\?\s*:|.*\?$"#, r"[(\[]…", Rank(1)),
    rule(r"\.\.\.(.*\[\]$|\w+\s*:|\w+<)", r"\[…", Fixed),
    rule(r"\.\.\.", r"\btype .*\[…", Fixed),
    rule(r"[^=<]*=[^=>]", "<…", Rank(1)),
];

const PYTHON_PARAMETERS: &str = r"\bdef \w+(\[.*\])?\(…|\blambda…";

pub(super) const PYTHON: &[RankRule] = &[
    rule(r"\*\*", PYTHON_PARAMETERS, Last),
    rule(r"\*", PYTHON_PARAMETERS, Divider),
    rule("/$", PYTHON_PARAMETERS, Fixed),
    rule(r"(self|cls|mcs|mcls|metacls)\s*($|:)", PYTHON_PARAMETERS, Head),
    rule(r"\**\w+\s*(:.*)?=[^=]", r"\b(def|class|type) \w+\[…", Rank(1)),
    rule(r"\w+\s*(:.*[^=<>!])?=[^=]", PYTHON_PARAMETERS, Rank(1)),
    rule(r"\*\*|\w+\s*=[^=]", PARENTHESES, Rank(1)),
    rule(r"\*\*", r"\bcase .*\{…", Fixed),
];

pub(super) const RUBY: &[RankRule] = &[
    rule(r"&|\.\.\.$", r"[(|]…", Last),
    rule(r"\*", r"\bdef .*\(…|\|…", Fixed),
    rule(
        r#"\*\*|(\w+[?!]?|"[^"]*"|'[^']*'):($|[^:])|([^{(\["']|"[^"]*"|'[^']*'|\[[^\]]*\])*=>"#,
        r"[(\[|]…",
        Rank(2),
    ),
    rule(ASSIGNMENT, r"\bdef .*\(…|\|…", Rank(1)),
    // Braces hold the pairs of a hash, or else a block. Its commas are those of a call: `{ halt 500, body }`.
    rule(r#"\*\*|(\w+[?!]?|"[^"]*"|'[^']*'):($|[^:])"#, r"\{…", Rank(0)),
    rule(r#"\||[\w.]+[?!]? +[\w:"'@]"#, r"[({]…", Head),
    rule(".*=>", r"\{…", Rank(0)),
    rule("", r"\{…", Fixed),
];

pub(super) const LUA: &[RankRule] = &[ENDS_IN_DOTS];

pub(super) const HCL: &[RankRule] = &[ENDS_IN_DOTS];

pub(super) const SCSS: &[RankRule] = &[ENDS_IN_DOTS, rule(r"\$[\w-]+\s*:", PARENTHESES, Rank(1))];

pub(super) const SQL: &[RankRule] = &[
    // The keyword of a clause is in the text of its first item, but belongs to the place.
    rule(
        r"(?i)[^(']*\b((order|partition|group)\s+by|distinct|rows|separator)\b",
        PARENTHESES,
        Fixed,
    ),
    rule(r"(?i)(primary\s+key|foreign\s+key|unique|check|constraint)\b", PARENTHESES, Rank(1)),
];
