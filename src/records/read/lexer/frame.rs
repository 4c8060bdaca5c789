//! The lexer's stack: a frame for each body that is open, each with the item that is being read.
//!
//! An item becomes a record only if it has its lines to itself.
//!
//! ```text
//! call(a,      no record: it shares the line of the opener
//!      b,      a record
//!      c);     no record: it shares the line of the closer
//! ```

use super::{Lexer, lexicon::BlockKind, strings::OpenString};
use crate::{
    Error, memory,
    records::{
        formats::Holds,
        tree::{Body, BodyKind, KeyStyle, Prefix, Record, Role},
    },
};

/// Each frame takes a few hundred bytes, and one line can open any number.
const DEEPEST: usize = 1 << 18;

/// What ends a frame.
#[derive(Clone, PartialEq)]
pub(super) enum Closer {
    /// The end of the text.
    End,
    /// A closer of the pair with this index.
    Pair(u8),
    /// `#endif`
    Endif,
    /// A line that is no deeper than the item that the frame is in.
    Dedent,
    /// The next `case`, or the end of the `switch`.
    Case,
    /// The next section, unless that is a part of this one: `[a.b]` is, with the prefix `a.` of `[[a]]`.
    Section(Option<Box<[u8]>>),
    /// The `>` of the start tag with this name.
    Angle(Box<[u8]>),
    EndTag(Box<[u8]>),
}

/// The last token of an item, so far.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Last {
    #[default]
    Nothing,
    Value,
    /// An operator that continues the item in the next line.
    Operator,
    /// Any other sign.
    Sign,
    /// A keyword such as `if`, whose parentheses count as an operator.
    Head,
    /// A `}`, or a closing keyword.
    Block,
    Comma,
    Semicolon,
    /// One that ends the item in any frame, as a directive does.
    Final,
}

#[derive(Clone, Copy, Default)]
pub(super) struct OpenItem {
    /// Its record but for the end, unless it started in the line of its frame's opener.
    pub(super) record: Option<Record>,
    pub(super) indent: u32,
    pub(super) last: Last,
    /// The last byte of that token.
    pub(super) last_byte: u8,
    pub(super) tokens: u32,
    /// How many bodies had ended before it started. Any more are inside it.
    pub(super) bodies_before: u32,
    /// How many `<` are open, as in `Map<A,`.
    pub(super) angles: u32,
    pub(super) awaited: Option<&'static str>,
    pub(super) block_kind: Option<BlockKind>,
    /// Whether it has nothing but attributes yet.
    pub(super) is_attribute: bool,
    pub(super) is_one_liner: bool,
    /// How many asides in a row end with this one.
    pub(super) asides: u32,
    /// Whether it starts with a word in capitals, as a macro does.
    pub(super) is_capitals: bool,
    pub(super) has_colon: bool,
    /// Whether the order of all the maps inside it has a meaning, or in XML all the blanks.
    pub(super) is_ordered: bool,
}

pub(super) struct LexerFrame {
    pub(super) closer: Closer,
    pub(super) holds: Holds,
    pub(super) block_kind: Option<BlockKind>,
    /// The line of its opener, and that line's indent.
    pub(super) line: u32,
    pub(super) indent: u32,
    pub(super) follows_head: bool,
    pub(super) is_ordered: bool,
    /// The string that goes on after its closer.
    pub(super) resumes: Option<Box<OpenString>>,
    pub(super) body: Body,
    pub(super) item: OpenItem,
    /// The number of items in `body`, and how many of the last ones end in a comma or a semicolon.
    pub(super) items: u32,
    pub(super) commas: u32,
    semicolons: u32,
    /// The separator of the last item, if all before it have that.
    common_separator: Option<u8>,
}

impl LexerFrame {
    pub(super) fn new(closer: Closer, holds: Holds, line: u32, indent: u32) -> Self {
        Self {
            closer,
            holds,
            block_kind: None,
            line,
            indent,
            follows_head: false,
            is_ordered: false,
            resumes: None,
            body: Body::default(),
            item: OpenItem::default(),
            items: 0,
            commas: 0,
            semicolons: 0,
            common_separator: None,
        }
    }

    /// Whether a comma at the end of a line surely ends an item.
    pub(super) fn is_list(&self) -> bool {
        self.holds == Holds::List
            || self.holds == Holds::Either && self.block_kind == Some(BlockKind::Members)
    }

    /// Whether all between its opener and its closer is an item, and no head as in `{ a ->`.
    fn has_only_items(&self) -> bool {
        self.is_list() || matches!(self.holds, Holds::Words | Holds::Attributes)
    }

    /// Whether it ends without a closer of its own.
    pub(super) fn is_implicit(&self) -> bool {
        matches!(self.closer, Closer::Dedent | Closer::Case | Closer::Section(_))
    }

    /// Makes the last `count` items, with any comments among them, the start of the present one.
    pub(super) fn take_back(&mut self, count: u32) {
        let Some(record) = &mut self.item.record else { return };
        let mut left = count.min(self.items);
        self.items -= left;
        (self.commas, self.semicolons, self.common_separator) = (0, self.items, None);
        while left > 0
            && let Some(earlier) = self.body.records.pop()
        {
            left -= u32::from(!earlier.is_comment());
            *record =
                Record { has_children: record.has_children || earlier.has_children, ..earlier };
        }
    }
}

impl Lexer {
    pub(super) fn open(&mut self, closer: Closer, holds: Holds) -> Result<(), Error> {
        if self.outer.len() == DEEPEST {
            return Err(Error::unreadable(self.line as usize, "is nested too deeply"));
        }
        let holds = if self.top.holds == Holds::Nothing { Holds::Nothing } else { holds };
        let is_ordered = self.top.is_ordered || self.top.item.is_ordered;
        let frame =
            LexerFrame { is_ordered, ..LexerFrame::new(closer, holds, self.line, self.indent) };
        memory::push(&mut self.outer, std::mem::replace(&mut self.top, frame))
    }

    /// Ends the innermost frame, and gives it. Its last item is a record only if `is_whole`.
    pub(super) fn close(&mut self, is_whole: bool) -> Result<Option<LexerFrame>, Error> {
        self.end_body(is_whole)?;
        self.least_depth = self.least_depth.min(self.outer.len().saturating_sub(1));
        Ok(self.outer.pop().map(|parent| std::mem::replace(&mut self.top, parent)))
    }

    /// Ends the present item, and starts one at this line, with the comments directly above it.
    pub(super) fn begin_item(&mut self, role: Role) -> Result<(), Error> {
        self.take_trailing_comment();
        self.end_item()?;
        let record = Record { role, ..self.place_comments()? };
        let (indent, bodies_before) = (self.indent, self.bodies);
        self.top.item =
            OpenItem { record: Some(record), indent, bodies_before, ..OpenItem::default() };
        Ok(())
    }

    pub(super) fn end_item(&mut self) -> Result<(), Error> {
        let frame = &mut self.top;
        let OpenItem { record, last, bodies_before, .. } = std::mem::take(&mut frame.item);
        let Some(mut record) = record.filter(|_| frame.holds != Holds::Nothing) else {
            frame.body.is_partial |= last != Last::Nothing && frame.has_only_items();
            return Ok(());
        };
        record.end = self.end;
        record.has_children |= self.bodies > bodies_before;
        record.set_code_end(self.code_end);
        frame.common_separator = match frame.items {
            0 if last == Last::Semicolon && frame.holds != Holds::List => Some(b';'),
            0 if frame.is_list() || last == Last::Comma => Some(b','),
            0 if last != Last::Block => Some(b';'),
            items if items > 0 && items == frame.commas => Some(b','),
            items if items > 0 && items == frame.semicolons && last != Last::Block => Some(b';'),
            _ => None,
        };
        frame.items += 1;
        frame.commas = if last == Last::Comma { frame.commas + 1 } else { 0 };
        frame.semicolons = if last == Last::Semicolon { frame.semicolons + 1 } else { 0 };
        memory::push(&mut frame.body.records, record)
    }

    /// Ends the body of the innermost frame, which may go on with another.
    #[inline]
    pub(super) fn end_body(&mut self, is_whole: bool) -> Result<(), Error> {
        if is_whole {
            self.end_item()?;
            self.place_loose_comments(0)?;
        }
        self.top.body.is_partial |= self.top.item.record.is_some() && self.top.has_only_items();
        self.top.item = OpenItem::default();
        if self.top.body.records.is_empty() {
            self.top.body.is_partial = false;
            return Ok(());
        }
        self.add_body()
    }

    fn add_body(&mut self) -> Result<(), Error> {
        let frame = &mut self.top;
        let mut body = std::mem::take(&mut frame.body);
        body.separator = frame.common_separator.filter(|&separator| match separator {
            b',' => frame.holds != Holds::Code && frame.block_kind != Some(BlockKind::Arms),
            _ => self.syntax.semicolons_separate,
        });
        if body.prefix == Some(Prefix::Comma) {
            body.separator = None;
        }
        body.separators_stay = body.separator.is_some();
        body.is_outermost = self.outer.is_empty();
        body.is_ordered = frame.is_ordered || body.is_outermost && self.syntax.outermost_is_ordered;
        body.key_style = KeyStyle::Name;
        if body.depth == 0 && body.kind != BodyKind::Documents {
            let opener = match frame.closer {
                Closer::Pair(pair) => self.syntax.pairs[usize::from(pair)].open,
                _ => "",
            };
            // What stands for an item's children is its block, sooner than its parameters.
            let is_aside = opener == "(" || frame.holds == Holds::Attributes;
            body.depth = 2 * self.outer.len() as u32 + u32::from(is_aside);
            body.kind = match frame.holds {
                // Without keys or sections, the outermost values of JSON are no map.
                _ if body.is_ordered && body.is_outermost && self.syntax.sections.is_empty() => {
                    BodyKind::Code
                }
                _ if self.syntax.is_keyed && opener != "[" && frame.closer != Closer::Dedent => {
                    BodyKind::Map
                }
                Holds::Attributes => BodyKind::Members,
                Holds::List if opener == "{" => BodyKind::Members,
                Holds::List | Holds::Words => BodyKind::List,
                _ if body.separator == Some(b',') && opener == "{" => BodyKind::Members,
                _ if body.separator == Some(b',') => BodyKind::List,
                _ => BodyKind::Code,
            };
        }
        self.bodies += u32::from(frame.items > 0);
        (frame.items, frame.commas, frame.semicolons) = (0, 0, 0);
        self.tree.add(body)
    }
}
