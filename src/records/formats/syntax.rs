//! The columns of the table: all that the lexer knows of a language.

use std::borrow::Cow;

/// Tokens with blanks between them. Within a token, `·` stands for one or more blanks.
type Tokens = &'static str;

pub(in crate::records) struct Syntax {
    pub layout: Layout,
    pub ending: Ending,
    /// Whether just the lines after a `:` are deeper, under [`Layout::Offside`].
    pub blocks_need_colon: bool,
    pub ignores_case: bool,
    /// Whether its outermost items, its sections and its braces hold `name = value` pairs.
    pub is_keyed: bool,
    /// The bytes, besides letters, digits and `_`, that words are made of.
    pub word_bytes: &'static str,

    pub comments: Tokens,
    pub comments_after: CommentsAfter,
    /// Strings, and comments that have a closer.
    pub quotes: &'static [Quote],
    /// What no fixed quotes describe, such as a heredoc: the tokens that may start one, and its scanner.
    pub literals: &'static [(Tokens, Scanner)],
    pub pairs: &'static [Pair],
    /// Words of pairs that are mere words after a value, as `if` is in `return if done`.
    pub modifiers: Tokens,
    /// Whether a line that starts with `#` is for the preprocessor, whose `#if` pairs with `#endif`.
    pub has_preprocessor: bool,

    /// What carries an item on, at the end of a line.
    pub trailing: Tokens,
    /// Tokens that are values, though they start or end like an operator: `++`.
    pub values: Tokens,
    /// What carries an item on, at the start of a line.
    pub leading: Tokens,
    /// What does that even after the item's `;`, as `else` does.
    pub clauses: Tokens,
    /// Starts of lines that only look like one of the other columns: Kotlin's `else ->`.
    pub lookalikes: Tokens,
    /// Words after which an item lasts at least until a token: `do` until `while`.
    pub awaits: &'static [(Tokens, &'static str)],
    /// Words whose parentheses a statement must follow, as in `if (done)`.
    pub heads: Tokens,
    pub backslash: Backslash,
    /// Whether the `;` of the last item may be left out, so that it stays in place as a comma does.
    pub semicolons_separate: bool,

    /// Starts of lines that belong to the item below them.
    pub attributes: Tokens,
    /// Starts of items that end with their line, though they lack a `;`.
    pub one_liners: Tokens,
    /// Starts of items that no sort moves or crosses.
    pub fixed: Tokens,
    /// Starts of items that may not follow the others, so that a sort keeps them apart.
    pub imports: Tokens,
    /// Whether that holds the other way round for `name=value` in a list.
    pub has_keyword_arguments: bool,
    /// Whether `name:` on a line of its own is a fixed item.
    pub has_labels: bool,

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

#[derive(Clone, Copy, PartialEq)]
pub(in crate::records) enum Layout {
    /// Only pairs nest.
    Free,
    /// Deeper lines are the children of the item above, too.
    Offside,
    Yaml,
    Xml,
    Html,
    /// Text up to the first `<?`, then code.
    Template,
}

/// What ends an item, besides the comma of a list.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::records) enum Ending {
    /// A `;` or a block.
    Semicolon,
    /// The end of its line, unless an operator carries it on.
    Line,
    /// The same, and unless the next line is deeper.
    LineAndIndent,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::records) enum CommentsAfter {
    Anything,
    Blank,
    Margin,
}

/// What a `\` at the end of a line does.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::records) enum Backslash {
    Nothing,
    Joins,
    /// It joins the lines, and those after the first are a list.
    Lists,
}

#[derive(Clone)]
pub(in crate::records) struct Quote {
    pub open: Tokens,
    pub close: Cow<'static, str>,
    pub has_escapes: bool,
    pub spans_lines: bool,
    /// Whether two closers in a row stand for one in the text: `'it''s'`.
    pub doubles: bool,
    /// The opener, if each further one needs a closer of its own.
    pub nests: &'static str,
    /// What opens code inside it, up to the bracket's partner: `${`.
    pub hole: &'static str,
    pub is_comment: bool,
    pub may_stay_open: bool,
}

pub(in crate::records) struct Pair {
    pub open: Tokens,
    /// What ends one body and starts the next: `else`.
    pub dividers: Tokens,
    pub close: Tokens,
    pub holds: Holds,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::records) enum Holds {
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
pub(in crate::records) type Scanner = fn(&[u8], usize, bool) -> Option<Literal>;

/// What a [`Scanner`] has found, with its length.
pub(in crate::records) enum Literal {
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
pub(in crate::records) struct Heredoc {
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
        layout: Layout::Free,
        ending: Ending::Line,
        blocks_need_colon: false,
        ignores_case: false,
        is_keyed: false,
        word_bytes: "",
        comments: "",
        comments_after: CommentsAfter::Anything,
        quotes: &[],
        literals: &[],
        pairs: &[],
        modifiers: "",
        has_preprocessor: false,
        trailing: "",
        values: "",
        leading: "",
        clauses: "",
        lookalikes: "",
        awaits: &[],
        heads: "",
        backslash: Backslash::Nothing,
        semicolons_separate: false,
        attributes: "",
        one_liners: "",
        fixed: "",
        imports: "",
        has_keyword_arguments: false,
        has_labels: false,
        enums: "",
        literal_braces: "",
        matches: "",
        switches: "",
        cases: "",
        sections: "",
    };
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
            nests: "",
            hole: "",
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

    pub(super) const fn doubling(mut self) -> Self {
        self.doubles = true;
        self
    }

    pub(in crate::records) const fn nesting(mut self) -> Self {
        self.nests = self.open;
        self
    }

    pub(super) const fn with_hole(mut self, hole: &'static str) -> Self {
        self.hole = hole;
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
