//! The columns of the table: all that the lexer knows of a language.

use std::borrow::Cow;

use super::ranks::RankRule;

/// Tokens with blanks between them. Within a token, `·` stands for one or more blanks.
type Tokens = &'static str;

pub(crate) struct Syntax {
    pub hooks: Hooks,
    pub item_end: ItemEnd,
    /// Whether deeper lines are the children of the item above, as in Python.
    pub nests_by_indent: bool,
    /// Whether deeper lines must follow a line that ends in `:`, and may follow no other.
    pub blocks_need_colon: bool,
    /// The line that starts the code, if a file is plain text up to there: PHP's `<?php`.
    pub code_opener: Option<&'static str>,
    pub ignores_case: bool,
    /// Whether its outermost items, its sections and its braces hold `name = value` pairs.
    pub is_keyed: bool,
    /// Whether `a.b` is the key `b` inside `a`.
    pub has_dotted_keys: bool,
    /// Whether a declaration has its name before its type, with no `:` between them, as in Go.
    pub names_precede_types: bool,
    /// The bytes, besides letters, digits and `_`, that words are made of.
    pub word_bytes: &'static str,

    pub comments: Tokens,
    /// The token of a line comment whose end one of `literals` must find.
    pub scanned_comment: Option<&'static str>,
    pub comments_after: CommentsAfter,
    /// Strings, and comments that have a closer.
    pub quotes: &'static [Quote],
    /// Literals that need code to find their end, such as heredocs: the tokens that may start one, and
    /// its scanner.
    pub literals: &'static [(Tokens, Scanner)],
    pub pairs: &'static [Pair],
    /// Words of pairs that are mere words after a value, as `if` is in `return if done`.
    pub modifiers: Tokens,
    /// Whether `<` and `>` can be brackets, and whether `|` can, around the parameters of a closure.
    pub has_generics: bool,
    pub has_pipes: bool,
    /// Whether a `{` holds a block unless it touches a type or stands for a value, as in Go.
    pub spaced_braces_are_blocks: bool,
    /// Whether the commas after a `for` within brackets are part of one item: `[k for k, v in z]`.
    pub has_comprehensions: bool,
    /// Whether a `'` may group the digits of a number: `1'000`.
    pub has_digit_quotes: bool,

    /// Tokens at the end of a line that make its item continue in the next line.
    pub trailing: Tokens,
    /// Tokens that are values, though they start or end like an operator: `++`.
    pub values: Tokens,
    /// Tokens at the start of a line that make it continue the item above.
    pub leading: Tokens,
    /// Tokens that continue the item above even after its `;`, as `else` does.
    pub clauses: Tokens,
    /// Starts of items that a later clause passes over, to continue the item above them: a rebase's `break`.
    pub asides: Tokens,
    /// Starts of lines that only look like one of the other columns: Kotlin's `else ->`.
    pub lookalikes: Tokens,
    /// Words after which an item lasts at least until a token: `do` until `while`.
    pub awaits: &'static [(Tokens, &'static str)],
    /// Words whose parentheses a statement must follow, as in `if (done)`.
    pub heads: Tokens,
    pub backslash: Backslash,
    /// Whether a `\` skips comment lines, and joins the next line of code.
    pub joins_across_comments: bool,
    /// Whether the `;` of the last item may be left out, so that it stays in place as a comma does.
    pub semicolons_separate: bool,

    /// Starts of lines that belong to the item below them.
    pub attributes: Tokens,
    /// Starts of items that end with their line, though they lack a `;`.
    pub one_liners: Tokens,
    /// Starts of items that a new order neither moves nor crosses.
    pub barriers: Tokens,
    /// Tells by its first line whether an item is a barrier, where its start does not show that.
    pub is_barrier: Option<fn(&[u8]) -> bool>,
    /// Keys below which every map is a list, whose order a deep sort leaves alone.
    pub ordered_keys: Tokens,
    /// Whether the outermost items are such a list, though `is_keyed`.
    pub outermost_is_ordered: bool,
    pub names: Names,
    /// Starts of items that must come before all other items.
    pub imports: Tokens,
    /// The items that must stay last in a list, or after others.
    pub ranks: &'static [RankRule],
    /// Whether `lambda` and its `:` are brackets around parameters.
    pub has_lambda: bool,
    /// Whether `(a, b)` is a tuple, which `(a)` is not.
    pub has_tuples: bool,
    /// Whether `name:` on a line of its own is a label, and so a barrier.
    pub has_labels: bool,
    /// Whether a name in capitals can be a whole item without a `;`, as a C macro can.
    pub has_bare_macros: bool,
    /// Whether parameters can be declared between a function's head and its body, as in old C.
    pub has_late_parameters: bool,
    /// Whether a block can start with its parameters: `{ a ->`.
    pub blocks_have_parameters: bool,
    /// Whether parentheses can follow an enum's name. In C they show a function that returns an enum.
    pub enums_have_parameters: bool,

    /// Words whose braces hold a list up to the first `;`.
    pub enums: Tokens,
    /// Words whose braces hold members, and no statements.
    pub literal_braces: Tokens,
    /// Words whose braces hold arms, which need a comma only after an expression.
    pub matches: Tokens,
    /// Words whose body is cut into sections by `cases`.
    pub switches: Tokens,
    pub cases: Tokens,
    /// Starts of lines that cut the whole file into sections.
    pub sections: Tokens,
}

/// The languages that need logic of their own, which the lexer calls at a few fixed points.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hooks {
    None,
    Yaml,
    Xml,
    Html,
    /// Tags within code.
    Jsx,
    /// Git's help, whose comment sign the user can choose.
    Rebase,
    /// Recipes, and the conditionals among them.
    Make,
    /// Lines that start with `#`, of which `#if` pairs with `#endif`.
    Preprocessor,
}

/// Which two entries of a map must keep their order, besides those with the very same name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Names {
    Exact,
    /// Those whose names differ only in case.
    Caseless,
    /// `export A` and `A`, and an entry that defines `A` and one that uses `$A`.
    Variables,
    /// Two patterns that match one file: a folder and a path within it, or a bare name and a path that ends in it.
    Paths,
}

/// What ends an item, besides the comma of a list.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ItemEnd {
    /// A `;` or a block.
    Semicolon,
    /// The end of its line, unless an operator continues it.
    Line,
    /// The same, and unless the next line is deeper.
    LineAndIndent,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CommentsAfter {
    Anything,
    Blank,
    Margin,
}

/// What a `\` at the end of a line does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Backslash {
    Nothing,
    Joins,
    /// It joins the lines, and those after the first are a list.
    Lists,
}

#[derive(Clone)]
pub(crate) struct Quote {
    pub open: Tokens,
    pub close: Cow<'static, str>,
    pub has_escapes: bool,
    pub spans_lines: bool,
    /// Whether two closers in a row stand for one in the text: `'it''s'`.
    pub doubles: bool,
    /// Whether the last quotes of a longer run close the string: `"""a""""`.
    pub closes_late: bool,
    /// The opener, if each further one needs a closer of its own.
    pub nests: &'static str,
    /// The token that opens code inside the string, up to the matching bracket: `${`.
    pub interpolation: &'static str,
    pub is_comment: bool,
    pub may_stay_open: bool,
}

pub(crate) struct Pair {
    pub open: Tokens,
    /// What ends one body and starts the next: `else`.
    pub dividers: Tokens,
    pub close: Tokens,
    pub holds: Holds,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    /// Items that only a comma ends.
    List,
    /// Items that no comma ends.
    Code,
    /// One or the other, as C's braces do.
    Either,
    /// A word on each line, and no keywords.
    Words,
    /// `pattern) commands ;;`
    Patterns,
    /// Elements and text.
    Content,
    /// The attributes of a tag.
    Attributes,
    /// No records.
    Nothing,
}

/// Gets a line, an offset in it, and whether a value came before. `None` means an ordinary token.
pub(crate) type Scanner = fn(&[u8], usize, bool) -> Option<Literal>;

/// What a [`Scanner`] has found, with its length.
pub(crate) enum Literal {
    Value(usize),
    /// A `;` by another name.
    Terminator(usize),
    /// A keyword that here opens and closes nothing.
    Keyword,
    /// The opener of a string.
    Quote(usize, Box<Quote>),
    Heredoc(usize, Box<Heredoc>),
    /// The `<` of a tag.
    Tag,
    /// A comment up to the end of the line.
    Comment,
}

/// Text that starts on the next line, and lasts until one that is `terminator`.
pub(crate) struct Heredoc {
    pub terminator: Vec<u8>,
    pub may_be_indented: bool,
    /// Whether code may follow the terminator on its line.
    pub code_follows: bool,
}

impl Literal {
    pub(super) fn quote(len: usize, quote: Quote) -> Self {
        Self::Quote(len, Box::new(quote))
    }

    pub(super) fn heredoc(len: usize, heredoc: Heredoc) -> Self {
        Self::Heredoc(len, Box::new(heredoc))
    }
}

impl Syntax {
    pub(super) const PLAIN: Self = Self {
        hooks: Hooks::None,
        nests_by_indent: false,
        code_opener: None,
        item_end: ItemEnd::Line,
        blocks_need_colon: false,
        ignores_case: false,
        is_keyed: false,
        has_dotted_keys: false,
        names_precede_types: false,
        word_bytes: "",
        comments: "",
        scanned_comment: None,
        comments_after: CommentsAfter::Anything,
        quotes: &[],
        literals: &[],
        pairs: &[],
        modifiers: "",
        has_generics: false,
        has_pipes: false,
        spaced_braces_are_blocks: false,
        has_comprehensions: false,
        has_digit_quotes: false,
        trailing: "",
        values: "",
        leading: "",
        clauses: "",
        asides: "",
        lookalikes: "",
        awaits: &[],
        heads: "",
        backslash: Backslash::Nothing,
        joins_across_comments: false,
        semicolons_separate: false,
        attributes: "",
        one_liners: "",
        barriers: "",
        is_barrier: None,
        ordered_keys: "",
        outermost_is_ordered: false,
        names: Names::Exact,
        imports: "",
        ranks: &[],
        has_lambda: false,
        has_tuples: false,
        has_labels: false,
        has_bare_macros: false,
        has_late_parameters: false,
        blocks_have_parameters: false,
        enums_have_parameters: false,
        enums: "",
        literal_braces: "",
        matches: "",
        switches: "",
        cases: "",
        sections: "",
    };

    /// Whether `text` starts with a token that opens a comment.
    pub(crate) fn starts_comment(&self, text: &[u8]) -> bool {
        let blocks = self.quotes.iter().filter(|quote| quote.is_comment).map(|quote| quote.open);
        let mut openers = self.line_comments().chain(blocks).chain(["<!--"]);
        openers.any(|opener| text.starts_with(opener.as_bytes()))
    }

    /// Whether it is XML or HTML.
    pub(crate) fn is_markup(&self) -> bool {
        matches!(self.hooks, Hooks::Xml | Hooks::Html)
    }

    pub(super) fn line_comments(&self) -> impl Iterator<Item = &'static str> {
        self.comments.split_ascii_whitespace().chain(self.scanned_comment)
    }
}

impl Quote {
    /// A string on one line, with `\` escapes.
    pub(in crate::records) const fn new(open: Tokens, close: &'static str) -> Self {
        Self {
            open,
            close: Cow::Borrowed(close),
            has_escapes: true,
            spans_lines: false,
            doubles: false,
            closes_late: false,
            nests: "",
            interpolation: "",
            is_comment: false,
            may_stay_open: false,
        }
    }

    /// Any text up to `close`.
    pub(in crate::records) fn until(close: &[&[u8]]) -> Self {
        let close = String::from_utf8_lossy(&close.concat()).into_owned().into();
        Self { close, ..Self::new("", "").raw().long() }
    }

    pub(in crate::records) const fn comment(open: Tokens, close: &'static str) -> Self {
        let mut comment = Self::new(open, close).raw().long();
        comment.is_comment = true;
        comment
    }

    pub(in crate::records) const fn raw(mut self) -> Self {
        self.has_escapes = false;
        self
    }

    pub(in crate::records) const fn long(mut self) -> Self {
        self.spans_lines = true;
        self
    }

    pub(super) const fn closing_late(mut self) -> Self {
        self.closes_late = true;
        self
    }

    pub(super) const fn doubling(mut self) -> Self {
        self.doubles = true;
        self
    }

    pub(in crate::records) const fn nesting(mut self) -> Self {
        self.nests = self.open;
        self
    }

    pub(super) const fn interpolating(mut self, interpolation: &'static str) -> Self {
        self.interpolation = interpolation;
        self
    }

    pub(super) const fn or_to_the_end(mut self) -> Self {
        self.may_stay_open = true;
        self
    }
}

impl Pair {
    pub(super) const fn new(open: Tokens, close: Tokens, holds: Holds) -> Self {
        Self { open, dividers: "", close, holds }
    }

    /// A pair of keywords around statements.
    pub(super) const fn block(open: Tokens, dividers: Tokens, close: Tokens) -> Self {
        Self { open, dividers, close, holds: Holds::Code }
    }
}

pub(super) const PARENTHESES: Pair = Pair::new("(", ")", Holds::List);
pub(super) const SQUARE: Pair = Pair::new("[", "]", Holds::List);
pub(super) const BRACES: Pair = Pair::new("{", "}", Holds::Either);
pub(super) const DOUBLE: Quote = Quote::new("\"", "\"");
pub(super) const SINGLE: Quote = Quote::new("'", "'");
pub(super) const TRIPLE: Quote = Quote::new("\"\"\"", "\"\"\"").long();
pub(super) const SLASH_STAR: Quote = Quote::comment("/*", "*/");
