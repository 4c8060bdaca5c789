//! Parsing a regex, and the two rewritings of it that a [`Pattern`](super::Pattern) runs.

use regex_syntax::{
    ast::{self, Ast, ClassAsciiKind, ClassSetItem, ClassUnicodeKind},
    hir::{
        self, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind,
        Look,
    },
};

use super::ParsePatternError;

/// A byte that UTF-8 never uses.
pub(super) const STRAY: u8 = 0xFF;

pub(super) fn parse(source: &str, smart_case: bool) -> Result<Hir, ParsePatternError> {
    let bad = |cause: &dyn std::fmt::Display| ParsePatternError(format!("bad regex: {cause}"));
    let tree = ast::parse::Parser::new().parse(source).map_err(|error| bad(error.kind()))?;
    let ignores_case = smart_case && ast::visit(&tree, Caseless).is_ok();
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator.utf8(false).case_insensitive(ignores_case);
    translator.build().translate(source, &tree).map_err(|error| bad(error.kind()))
}

/// Fails at the first capital, or class that names a case.
struct Caseless;

impl ast::Visitor for Caseless {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), ()> {
        match tree {
            Ast::Literal(literal) if literal.c.is_uppercase() => Err(()),
            Ast::ClassUnicode(class) if names_case(&class.kind) => Err(()),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        let has_case = match item {
            ClassSetItem::Literal(literal) => literal.c.is_uppercase(),
            ClassSetItem::Range(range) => {
                range.start.c.is_uppercase() || range.end.c.is_uppercase()
            }
            ClassSetItem::Ascii(class) => {
                matches!(class.kind, ClassAsciiKind::Upper | ClassAsciiKind::Lower)
            }
            ClassSetItem::Unicode(class) => names_case(&class.kind),
            _ => false,
        };
        if has_case { Err(()) } else { Ok(()) }
    }
}

fn names_case(class: &ClassUnicodeKind) -> bool {
    let (ClassUnicodeKind::Named(name) | ClassUnicodeKind::NamedValue { value: name, .. }) = class
    else {
        return false;
    };
    let name = name.to_ascii_lowercase();
    let name = name.trim().trim_start_matches("is");
    ["lu", "ll", "lt"].contains(&name)
        || ["upper", "lower", "title"].iter().any(|case| name.contains(case))
}

/// `hir` with `leaf` applied to its literals, classes and assertions. The parser bounds the depth.
fn map_leaves(hir: &Hir, leaf: &impl Fn(&Hir) -> Hir) -> Hir {
    let each = |parts: &[Hir]| parts.iter().map(|part| map_leaves(part, leaf)).collect();
    match hir.kind() {
        HirKind::Repetition(repeat) => Hir::repetition(repeat.with(map_leaves(&repeat.sub, leaf))),
        HirKind::Capture(group) => Hir::capture(hir::Capture {
            index: group.index,
            name: group.name.clone(),
            sub: Box::new(map_leaves(&group.sub, leaf)),
        }),
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(parts) => Hir::alternation(each(parts)),
        _ => leaf(hir),
    }
}

/// A negated class is told by a character that nobody would list: Unicode never assigns U+FFFF.
fn is_negated(class: &ClassUnicode) -> bool {
    class.iter().any(|range| (range.start()..=range.end()).contains(&'\u{FFFF}'))
}

fn bytes(first: u8, last: u8) -> ClassBytes {
    ClassBytes::new([ClassBytesRange::new(first, last)])
}

/// `hir` with `.` and negated classes matching [`STRAY`] too.
pub(super) fn matching_strays(hir: &Hir) -> Hir {
    map_leaves(hir, &|leaf| match leaf.kind() {
        HirKind::Class(Class::Unicode(class)) if is_negated(class) => {
            Hir::alternation(vec![leaf.clone(), Hir::literal([STRAY])])
        }
        _ => leaf.clone(),
    })
}

/// A looser `hir`, for unmarked lines that lie in a row with their LF or CRLF endings. No match
/// holds an LF.
pub(super) fn sieve(hir: &Hir) -> Hir {
    map_leaves(hir, &|leaf| match leaf.kind() {
        HirKind::Literal(literal) if literal.0.contains(&b'\n') => Hir::fail(),
        HirKind::Class(Class::Unicode(class)) => {
            let mut within_line = class.clone();
            within_line.difference(&ClassUnicode::new([ClassUnicodeRange::new('\n', '\n')]));
            let strays = is_negated(class).then(|| Class::Bytes(bytes(0x80, 0xFF)));
            let classes = [Class::Unicode(within_line)].into_iter().chain(strays);
            Hir::alternation(classes.map(Hir::class).collect())
        }
        HirKind::Class(Class::Bytes(class)) => {
            let mut within_line = class.clone();
            within_line.difference(&bytes(b'\n', b'\n'));
            Hir::class(Class::Bytes(within_line))
        }
        HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) => Hir::look(Look::StartCRLF),
        HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) => Hir::look(Look::EndCRLF),
        // A word boundary would put the fast engines off all text that is not ASCII.
        HirKind::Look(_) => Hir::empty(),
        _ => leaf.clone(),
    })
}
