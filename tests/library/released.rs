//! Every public item, flag, command and key of the releases 06b37ba, 6cd8212, d61a027, 7022155 and 0.1.5, with
//! signatures and traits. If this stops compiling, programs written against them have broken. Only add to it.
#![allow(deprecated, clippy::type_complexity, clippy::extra_unused_lifetimes)]

use std::{
    borrow::Cow,
    fmt::{Debug, Display},
    hash::Hash,
    io,
    iter::FusedIterator,
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
    path::{Path, PathBuf},
    str::FromStr,
    time::Duration,
};

use ropey::Rope;
use rotedit::{
    Block, Error, Line, LineBuffer, LineEnding, Lines, Position, Revision, Strategy,
    file::{
        self, Abandoned, Document, Encoding, OpenOptions, ParseEncodingError, Recovery, SaveOptions,
    },
    rotate::{self, ParseStrategyError, Step},
};

fn shared<T: Send + Sync + Unpin + Debug>() {}
fn sturdy<T: Send + Sync + Unpin + Debug + Clone + UnwindSafe + RefUnwindSafe>() {}
fn value<T: Default + Eq>() {}
fn key<T: Copy + Eq + Hash>() {}
fn shown<T: Display + Default>() {}
fn error<T: Send + Sync + std::error::Error + 'static>() {}
fn plain_error<T: std::error::Error + Eq>() {}
fn options<T: Copy + Default>() {}

fn traits<'a>()
where
    LineBuffer: From<Vec<u8>> + From<String> + From<&'a [u8]> + From<&'a str> + From<&'a Rope>,
    LineBuffer: FromIterator<String> + FromIterator<&'a [u8]>,
    Rope: TryFrom<&'a LineBuffer, Error = Error>,
    &'a LineBuffer: IntoIterator<Item = Line<'a>, IntoIter = Lines<'a>>,
    &'a Block: IntoIterator<Item = Line<'a>, IntoIter = Lines<'a>>,
    Lines<'a>: DoubleEndedIterator<Item = Line<'a>> + ExactSizeIterator + FusedIterator,
    Line<'a>: Copy + PartialEq<&'a str>,
    Position: Ord,
    Strategy: FromStr<Err = ParseStrategyError>,
    Encoding: FromStr<Err = ParseEncodingError>,
    Document: From<LineBuffer> + Default,
    Recovery: Default,
    file::Error: From<io::Error>,
{
    let _: &[fn()] = &[
        sturdy::<(LineBuffer, Block, Line, Lines, Position, Revision, LineEnding, Error)>,
        sturdy::<(Strategy, Step, ParseStrategyError, Encoding, ParseEncodingError, Document)>,
        shared::<(OpenOptions, SaveOptions, Recovery, Abandoned)>,
        value::<(LineBuffer, Block, Line)>,
        key::<(Position, Revision, LineEnding, Strategy, Step, Encoding)>,
        options::<(OpenOptions, SaveOptions)>,
        shown::<LineBuffer>,
        shown::<Line>,
        shown::<Position>,
        shown::<LineEnding>,
        shown::<Strategy>,
        shown::<Encoding>,
        error::<file::Error>,
        plain_error::<Error>,
        plain_error::<ParseStrategyError>,
        plain_error::<ParseEncodingError>,
    ];
}

fn buffer<'a>() {
    type Edited = Result<(), Error>;
    let _: fn() -> LineBuffer = LineBuffer::new;
    let _: fn(&LineBuffer) -> usize = LineBuffer::len;
    let _: fn(&LineBuffer) -> bool = LineBuffer::is_empty;
    let _: fn(&LineBuffer, usize) -> Option<Line> = LineBuffer::line;
    let _: fn(&LineBuffer) -> Lines = LineBuffer::lines;
    let _: fn(&LineBuffer) -> Position = LineBuffer::end;
    let _: fn(&LineBuffer) -> LineEnding = LineBuffer::line_ending;
    let _: fn(&LineBuffer) -> Strategy = LineBuffer::strategy;
    let _: fn(&mut LineBuffer, Strategy) = LineBuffer::set_strategy;
    let _: fn(&mut LineBuffer, Range<usize>, usize) -> Edited = LineBuffer::move_lines;
    let _: fn(&mut LineBuffer, Range<usize>, usize, Box<dyn FnMut(Step)>) -> Edited =
        LineBuffer::move_lines_observed;
    let _: fn(&LineBuffer, Range<usize>) -> Result<Block, Error> = LineBuffer::copy;
    let _: fn(&mut LineBuffer, Range<usize>) -> Result<Block, Error> = LineBuffer::cut;
    let _: fn(&mut LineBuffer, usize, &Block) -> Edited = LineBuffer::paste;
    let _: fn(&mut LineBuffer, usize, Box<dyn Iterator<Item = usize>>) -> Edited =
        LineBuffer::reorder;
    let _: fn(&mut LineBuffer, Range<Position>, &'a dyn AsRef<[u8]>) -> Result<Position, Error> =
        LineBuffer::replace;
    let _: [fn(&mut LineBuffer) -> bool; 2] = [LineBuffer::undo, LineBuffer::redo];
    let _: fn(&LineBuffer) -> Revision = LineBuffer::revision;
    let _: fn(&mut LineBuffer, Revision) = LineBuffer::group_since;
    let _: fn(&LineBuffer) -> Vec<u8> = LineBuffer::to_bytes;
    let _: fn(&LineBuffer, Box<dyn io::Write>) -> io::Result<()> = LineBuffer::write_to;

    let _: fn(&Block) -> usize = Block::len;
    let _: fn(&Block) -> bool = Block::is_empty;
    let _: fn(&Block) -> Lines = Block::lines;
    let _: fn(&mut Block, &Block) = Block::append;

    let _: fn(&Line<'a>) -> usize = Line::len;
    let _: fn(&Line<'a>) -> bool = Line::is_empty;
    let _: fn(&Line<'a>) -> Cow<'a, [u8]> = Line::bytes;
    let _: fn(&Line<'a>, Range<usize>) -> Cow<'a, [u8]> = Line::slice;
    let _: fn(&Line<'a>) -> LineEnding = Line::ending;
    let _: fn(&Line<'a>, usize) -> bool = Line::is_char_boundary;

    const START: Position = Position::new(0usize, 0usize);
    let Position { line: 0usize, byte: 0usize } = START else { unreachable!() };
    const _: [&str; 1] = [LineEnding::Lf.as_str()];
    let (LineEnding::Lf | LineEnding::CrLf | LineEnding::Cr) = LineEnding::default();
    let (n, position) = (0usize, START);
    let _ = [
        Error::InvalidRange { range: n..n, len: n },
        Error::InvalidGap { gap: n, len: n },
        Error::GapInsideRange { gap: n, range: n..n },
        Error::InvalidPosition { position, end: position },
        Error::InsideCharacter { position },
        Error::BackwardRange { range: position..position },
        Error::InvalidOrder { line: n, range: n..n },
        Error::NotUtf8 { position },
    ];
}

/// With no `From` for the error but its own, the type of such a closure needs no annotation.
fn inference(buffer: &mut LineBuffer) -> Result<(), Error> {
    (0..1).try_for_each(|line| {
        buffer.cut(line..line)?;
        Ok(())
    })?;
    Ok(())
}

fn rotation<T>() {
    let _: [fn(&mut [T], usize, Strategy); 2] =
        [rotate::rotate_left::<T>, rotate::rotate_right::<T>];
    let _: fn(&mut [T], usize, Strategy, Box<dyn FnMut(Step)>) = rotate::rotate_left_observed::<T>;
    const _: (&[rotate::Strategy], &str) = (Strategy::ALL, Strategy::Copy.name());
    const STEP: Step = Step::Reverse { start: 0, len: 0 };
    const _: [usize; 2] = [STEP.swaps(), STEP.moves()];
    let n = 0usize;
    let _ = [
        Step::Reverse { start: n, len: n },
        Step::Exchange { first: n, second: n, len: n },
        Step::SetAside { from: n, to: n, len: n },
        Step::Shift { from: n, to: n, len: n },
        Step::PutBack { to: n, len: n },
        Step::Place { from: n, to: n },
        Step::Cycle { start: n, stride: n, len: n },
    ];
}

fn files<'a>() {
    type Done<T = ()> = Result<T, file::Error>;
    type Listener<'a> = &'a (dyn Fn(f64) + Sync);
    let _: fn(&'a dyn AsRef<Path>) -> Done<Document> = Document::open;
    let _: fn(&mut Document) -> Done = Document::save;
    let _: fn(&Document, Box<dyn io::Write>) -> Done = Document::write_to;
    let _: fn(&Document) -> &LineBuffer = Document::buffer;
    let _: fn(&mut Document) -> &mut LineBuffer = Document::buffer_mut;
    let _: fn(&Document) -> Option<&Path> = Document::path;
    let _: fn(&Document) -> Encoding = Document::encoding;
    let _: fn(&mut Document, Encoding) = Document::set_encoding;
    let _: fn(&Document) -> bool = Document::is_modified;
    let _: fn(&Document) -> Option<PathBuf> = Document::leftover_backup;

    let _: fn() -> OpenOptions<'a> = OpenOptions::new;
    let _: fn(OpenOptions<'a>, Option<Encoding>) -> OpenOptions<'a> = OpenOptions::encoding;
    let _: fn(OpenOptions<'a>, bool) -> OpenOptions<'a> = OpenOptions::allow_missing;
    let _: fn(OpenOptions<'a>, Listener<'a>) -> OpenOptions<'a> = OpenOptions::progress;
    let _: fn(OpenOptions<'a>, &'a dyn AsRef<Path>) -> Done<Document> = OpenOptions::open;
    let _: fn(OpenOptions<'a>, Box<dyn io::Read>) -> Done<Document> = OpenOptions::read;

    let _: fn() -> SaveOptions<'a> = SaveOptions::new;
    let _: fn(SaveOptions<'a>, &'a str) -> SaveOptions<'a> = SaveOptions::path;
    let _: fn(SaveOptions<'a>, bool) -> SaveOptions<'a> = SaveOptions::overwrite;
    let _: fn(SaveOptions<'a>, Listener<'a>) -> SaveOptions<'a> = SaveOptions::progress;
    let _: fn(SaveOptions<'a>, &mut Document) -> Done = SaveOptions::save;

    let _: fn() -> Recovery = Recovery::new;
    let _: fn(&mut Recovery, &Document) -> Done<Option<Duration>> = Recovery::tick;
    let _: fn(&mut Recovery, &Document) -> Done<PathBuf> = Recovery::flush;
    let _: fn(&mut Recovery) = Recovery::discard;
    let _: fn(&Document) -> Option<Abandoned> = Abandoned::find;
    let _: fn(&Abandoned, &Document) -> bool = Abandoned::file_changed;
    let _: fn(Abandoned, &mut Document) -> Done<Recovery> = Abandoned::restore;
    let _: fn(Abandoned) = Abandoned::discard;

    const ENCODING: Encoding = Encoding::UTF_8;
    let cause = || io::Error::other("");
    let _ = [
        file::Error::Io(cause()),
        file::Error::NotAFile { kind: "" },
        file::Error::OutOfMemory,
        file::Error::WrongEncoding { encoding: ENCODING },
        file::Error::Unencodable { line: 0usize, character: 'a', encoding: ENCODING },
        file::Error::NoPath,
        file::Error::ChangedOnDisk,
        file::Error::ReadOnly,
        file::Error::AlreadyExists,
        file::Error::SafetyCopy { directory: PathBuf::new(), cause: cause() },
        file::Error::Damaged { backup: PathBuf::new(), cause: cause() },
    ];
}

#[test]
fn the_released_library_is_whole() {
    let _: [fn(); 8] =
        [traits, buffer, rotation::<String>, files, records, formats, changes, verbs_and_warnings];
    assert_eq!(inference(&mut LineBuffer::new()), Ok(()));
    use Strategy::*;
    let strategies = [Reversal, Copy, CopyNative, Swap, SwapRecursive, Modulo, Hybrid];
    let names = ["reversal", "copy", "copy-native", "swap", "swap-recursive", "modulo", "hybrid"];
    assert_eq!(names.map(str::parse), strategies.map(Ok));
    assert!(Strategy::ALL.starts_with(&strategies));
}

fn records<'a>() {
    use std::{num::NonZeroUsize, ops::ControlFlow};

    use rotedit::{
        ParsePatternError, ParseRuleError, ParseSortError, Pattern, Records, Rotation, Rule, Sort,
    };
    type Done<T = ()> = Result<T, Error>;
    type Lines = Range<usize>;
    fn parsed<T: FromStr<Err = E>, E: std::error::Error + Eq + Clone + Send + Sync>() {}
    fn cloned<T: Clone + Debug + Send + Sync + Unpin>() {}
    fn hashed<T: Eq + Hash>() {}
    let _: &[fn()] = &[
        cloned::<(Records, Rotation, Rule, Sort, Pattern)>,
        hashed::<Rotation>,
        shown::<Rule>,
        parsed::<Rule, ParseRuleError>,
        parsed::<Sort, ParseSortError>,
        parsed::<Pattern, ParsePatternError>,
    ];
    let _: fn() -> Sort = Sort::default;
    let _: fn(&Pattern) -> String = Pattern::to_string;
    let _: (fn(Pattern) -> Rule, fn(NonZeroUsize) -> Rule) = (Rule::Start, Rule::Count);
    let _ = [Rule::Line, Rule::Paragraph, Rule::Indent, Rule::Heading, Rule::Csv];
    let _: fn(Rotation) -> (Lines, usize) = |Rotation { lines, amount, .. }| (lines, amount);

    let _: fn(&LineBuffer, &Rule) -> Done<Records> = Records::all;
    let _: fn(&LineBuffer, &Rule, Lines) -> Done<Records> = Records::at;
    let _: fn(&Records, &LineBuffer, usize) -> Done<Records> = Records::children;
    let _: fn(Records, &LineBuffer) -> Done<Records> = Records::or_children;
    let _: fn(&Records) -> usize = Records::len;
    let _: fn(&Records) -> bool = Records::is_empty;
    let _: fn(&Records) -> &Rule = Records::rule;
    let _: fn(&Records) -> Revision = Records::revision;
    let _: fn(&Records, usize) -> Option<Lines> = Records::lines;
    let _: fn(&Records, usize) -> Option<usize> = Records::key_line;
    let _: fn(&Records, usize) -> bool = Records::has_children;
    let _: fn(&Records, usize) -> usize = Records::index_at;
    let _: fn(&Records) -> &[usize] = Records::parents;
    let _: [fn(&Records) -> Lines; 2] = [Records::chosen, Records::chosen_lines];
    let _: [fn(&mut Records, Lines); 2] = [Records::choose, Records::choose_lines];

    let _: fn(&mut LineBuffer, &mut Records, usize) -> Done<Vec<Rotation>> =
        LineBuffer::move_records;
    let _: fn(&mut LineBuffer, &mut Records, Lines) -> Done<Vec<Rotation>> =
        LineBuffer::swap_records;
    let _: fn(&mut LineBuffer, &Records) -> Done<Block> = LineBuffer::cut_records;
    let _: fn(&mut LineBuffer, &Records, usize, &Block) -> Done<Lines> = LineBuffer::paste_records;
    let _: fn(&mut LineBuffer, &Records, &Sort) -> Done = LineBuffer::sort;
    let _: fn(&mut LineBuffer, &Records) -> Done = LineBuffer::reverse;
    let _: fn(&mut LineBuffer, &Records, isize) -> Done<Option<Rotation>> = LineBuffer::rotate;
    let _: fn(&mut LineBuffer, &Records, &Pattern, usize) -> Done<Lines> = LineBuffer::gather;
    let _: fn(&mut LineBuffer, &Records) -> Done<usize> = LineBuffer::unique;

    let _: [fn(&LineBuffer, Lines, &Pattern) -> Done<Option<usize>>; 2] =
        [LineBuffer::find, LineBuffer::rfind];
    let _: fn(&mut LineBuffer, Range<Position>, &Pattern, &'a str) -> Done<usize> =
        LineBuffer::replace_all;
    let _: fn(&mut LineBuffer, fn(f64) -> ControlFlow<()>) = LineBuffer::set_progress;
    let _: [fn(&mut LineBuffer) -> Done<bool>; 2] = [LineBuffer::try_undo, LineBuffer::try_redo];
    let _: fn(&LineBuffer) -> bool = LineBuffer::has_mixed_endings;
    let _: fn(&LineBuffer, Range<Position>) -> Done<Vec<u8>> = LineBuffer::text;
    let _: fn(&mut Block, &Block) -> Done = Block::try_append;
    let _: fn(&str, bool) -> Result<Pattern, ParsePatternError> = Pattern::query;
    let _: fn(&Pattern, &[u8], usize) -> Vec<Lines> =
        |pattern, text, from| pattern.matches(text, from).collect();
    let _: [fn(&Document) -> bool; 2] = [Document::has_changed_on_disk, Document::is_read_only];
    let _: fn(&Document) -> Option<&'static str> = Document::binary_format;
    let _: fn(SaveOptions<'a>, bool) -> SaveOptions<'a> = SaveOptions::backup_in_memory;

    let _ = [Error::OutOfMemory, Error::Cancelled, Error::StaleRecords];
    let _: fn(Error) -> Option<(usize, String)> = |error| match error {
        Error::Unclear { line, cause, .. } => Some((line, cause)),
        Error::UnknownGroup { name: cause, .. } | Error::InvalidKey { cause, .. } => {
            Some((0, cause))
        }
        _ => None,
    };
    let _: fn(file::Error) -> Option<(usize, Encoding)> = |error| match error {
        file::Error::Irreversible { line, encoding, .. } => Some((line, encoding)),
        _ => None,
    };
}

fn formats<'a>() {
    use rotedit::{Format, Order, Pattern, Records, Rotation, Rule, Sort, Transfer, Verb};
    type Done<T = ()> = Result<T, Error>;
    type Lines = Range<usize>;
    fn compared<T: Eq + Display>() {}
    fn copied<T: Copy + Debug + Send + Sync>() {}
    let _: &[fn()] = &[
        key::<(Format, Order)>,
        value::<(Transfer, Order, Rule, Sort)>,
        sturdy::<(Transfer, Format, Order)>,
        compared::<Format>,
        compared::<Sort>,
        compared::<Pattern>,
        copied::<Verb>,
    ];
    let _: (Rule, fn(Format) -> Rule) = (Rule::Auto, Rule::Format);
    let _: Vec<Rule> = Rule::named().collect();
    let _: fn(&Rule, Option<&Path>, &LineBuffer) -> Rule = Rule::for_file;
    let _: fn(Transfer) -> (Vec<Rotation>, isize, isize) =
        |Transfer { rotations, indent, levels, .. }| (rotations, indent, levels);
    let _: fn(&'a Sort) -> Verb<'a> = Verb::Sort;
    let _ = [Verb::Delete, Verb::MoveToStart, Verb::MoveToEnd, Verb::CopyToEnd];

    let _: fn(&LineBuffer, Vec<Lines>) -> Done<Records> = Records::from_ranges;
    let _: fn(&Records) -> (usize, usize) = Records::outer_gaps;
    let _: fn(&Records) -> Option<Records> = Records::parent;
    let _: fn(&Records, &LineBuffer, Option<usize>) -> Option<Vec<Vec<u8>>> = Records::fields;

    let _: fn(&mut LineBuffer, &mut Records, &[usize], usize) -> Done = LineBuffer::gather_records;
    let _: fn(&LineBuffer, &Records, &[usize]) -> Done<Block> = LineBuffer::copy_records;
    let _: fn(&mut LineBuffer, &mut Records, Option<Records>) -> Done<Transfer> =
        LineBuffer::move_into;
    let _: fn(&mut LineBuffer, &mut Records, Records, usize) -> Done<Transfer> =
        LineBuffer::move_among;
    let _: fn(&mut LineBuffer, &Rule, &[usize], Verb) -> Done = LineBuffer::apply_at_each;
    let _: fn(&mut LineBuffer, &Rule, &Sort) -> Done = LineBuffer::sort_all;
    let _: fn(&mut LineBuffer, &mut Records, &Sort) -> Done = LineBuffer::sort_records;
    let _: fn(&mut LineBuffer, &mut Records, fn(&LineBuffer, Lines) -> String) -> Done =
        LineBuffer::sort_records_by_key;
    let _: fn(&mut LineBuffer, &mut Records, Vec<usize>) -> Done = LineBuffer::reorder_records;

    let _: [fn(Sort) -> Sort; 5] =
        [Sort::reversed, Sort::ignoring_case, Sort::unique, Sort::deep, Sort::in_groups];
    let _: fn(Sort, Order) -> Sort = Sort::by;
    let _: fn(Sort, char) -> Sort = Sort::separator;
    let _: fn(Sort, usize) -> Sort = Sort::field;
    let _: fn(Sort, &str) -> Sort = Sort::column;
    let _: fn(Sort, Pattern) -> Sort = Sort::matching;
    let _: fn(&Sort) -> bool = Sort::is_deep;
    let _: fn(&Sort, &LineBuffer, &Records) -> Option<&'static str> = Sort::likely_flag;
    use Order::*;
    let _ = [Bytes, Number, General, Size, Month, Version, Semver, Date, Collated];
}

fn changes<'a>() {
    use rotedit::{Change, Pattern, Unit};
    type Done<T = ()> = Result<T, Error>;
    type Lines = Range<usize>;
    let _: &[fn()] = &[sturdy::<(Change, Unit)>, key::<Unit>];
    let (n, position) = (0usize, Position::default());
    let _ = Change::FinalEnding(true) == Change::Moved { lines: n..n, gap: n };
    let _ = Change::Replaced { range: position..position, text: vec![0u8], end: position };
    let _ = (Change::Reordered { start: n, places: vec![n] }, Error::UnknownRevision);
    let _: fn(&Change, Position) -> Result<Position, Position> = Change::carry;
    let _: fn(&mut LineBuffer, Revision) -> Done<Vec<Change>> = LineBuffer::changes_since;

    let _ = [Unit::Char, Unit::Utf16];
    let _: fn(&Line<'a>, usize, Unit) -> Option<usize> = Line::column;
    let _: fn(&Line<'a>, usize, Unit) -> usize = Line::byte_at;
    let _: fn(&LineBuffer) -> usize = LineBuffer::byte_len;
    let _: fn(&LineBuffer, Position) -> Done<usize> = LineBuffer::offset_of;
    let _: fn(&LineBuffer, usize) -> Option<Position> = LineBuffer::position_at;

    let _: fn(&LineBuffer, Lines, &Pattern) -> Done<Vec<usize>> = LineBuffer::matching_lines;
    let _: fn(&mut LineBuffer, Lines, Vec<u8>) -> Done = LineBuffer::set_lines;
    let _: fn(&mut LineBuffer, &[usize], fn(&mut LineBuffer, usize) -> Done<Lines>) -> Done =
        LineBuffer::visit_lines;
    let _: fn(&mut LineBuffer, fn(&mut LineBuffer) -> Result<u8, ()>) -> Result<u8, ()> =
        LineBuffer::atomically;
    let _: fn(SaveOptions<'a>, bool) -> SaveOptions<'a> = SaveOptions::ignore_appenders;
    let _: fn(file::Error) -> Option<&'static str> = |error| match error {
        file::Error::BeingAppendedTo { risk, .. } => Some(risk),
        _ => None,
    };
}

fn verbs_and_warnings() {
    use rotedit::{
        Format, Order, Pattern, Query, Records, Rule, Sort, UnclearKind, Vicinity, Warning,
        WarningKind,
    };
    type Done<T = ()> = Result<T, Error>;
    type Lines = Range<usize>;
    let _: &[fn()] = &[key::<(UnclearKind, WarningKind)>, sturdy::<(Query, Vicinity, Warning)>];
    let _ = [Query::Range(0..0), Query::Reorder(Some(0..0)), Query::Cursor(0..0)];
    let _ = ([UnclearKind::Unreadable, UnclearKind::Refused], Order::Length);
    use WarningKind::*;
    let _ = [NotValidated, NoLongerParses, LeftUnsorted];
    let _: fn(Warning) -> (String, WarningKind, usize, String) =
        |it| (it.to_string(), it.kind, it.line, it.reason);
    let _: fn(Vicinity) -> (Lines, usize) = |Vicinity { lines, offset, .. }| (lines, offset);
    let _: fn(Error) -> Option<(UnclearKind, Option<String>, String)> = |error| match error {
        Error::Unclear { kind, attempt, cause, .. } => Some((kind, attempt, cause)),
        Error::InvalidSelection { cause, .. } => Some((UnclearKind::Refused, None, cause)),
        _ => None,
    };

    let _: fn(&LineBuffer, &Rule, Query) -> Done<Records> = Records::select;
    let _: fn(&mut Records, &LineBuffer, Lines) -> Done = Records::refresh;
    let _: fn(&Records, &LineBuffer, usize) -> Done<Vec<u8>> = Records::key;
    let _: fn(&Records) -> bool = Records::has_inline_sibling;
    let _: fn(&Records) -> (usize, Option<Lines>) = |it| (it.iter().len(), it.iter().next_back());
    let _: fn(Format) -> Option<&'static str> = Format::line_comment;
    let _: [fn(Sort) -> Sort; 2] = [Sort::inline, Sort::by_name];
    let _: fn(&Sort) -> bool = Sort::is_inline;
    let _: fn(&Sort, &LineBuffer, &Records) -> bool = Sort::finds_equal_keys;

    type Text = LineBuffer;
    let _: fn(&mut Text, fn(&mut Text) -> u8) -> u8 = Text::dry_run;
    let _: fn(&mut Text) -> Vec<Warning> = Text::take_warnings;
    let _: fn(&mut Text, Revision, &[usize]) -> Done<Block> = Text::lines_at;
    let _: fn(&Text, Option<&Path>) -> &'static str = Text::indent_step;
    let _: fn(&mut Text, &mut Records) -> Done<Block> = Text::remove_records;
    let _: fn(&mut Text, &mut Records) -> Done = Text::reverse_records;
    let _: fn(&mut Text, &mut Records, isize) -> Done = Text::rotate_records;
    let _: fn(&mut Text, &mut Records) -> Done<usize> = Text::unique_records;
    let _: fn(&mut Text, &Records, &mut Text, &Rule, Option<usize>) -> Done<Lines> =
        Text::send_records;
    let _: fn(&mut Text, &Rule, Position, isize) -> Done<Position> = Text::slide_item;
    let _: fn(&mut Text, &Rule, &[usize], &Pattern, isize) -> Done<usize> = Text::slide_matches;
    let _: fn(&mut Text, &Rule, Lines, &Sort) -> Done = Text::sort_inline;
    let _: fn(&mut Text, &Rule, Option<usize>, &[&str]) -> Done = Text::put_columns_first;
    type Visit = fn(&mut Text, usize, Option<Vicinity>) -> Done<Lines>;
    let _: fn(&mut Text, &Rule, &[usize], Visit) -> Done = Text::visit_records;
}

#[test]
fn the_items_of_0_1_5_keep_their_signatures() {
    use rotedit::{Format, Pattern, Records, Rule, Sort, Unit, Verb, WarningKind};
    type Text = LineBuffer;
    type Done<T = ()> = Result<T, Error>;
    let _: fn(&Text, usize) -> Cow<'_, [u8]> = Text::chunk_at;
    let _: fn(&Text) -> Option<Cow<'_, [u8]>> = |it| it.chunks().clone().next();
    let _: fn(&mut Text) = Text::clear_history;
    let _: fn(&Text) -> Text = Text::clone_without_history;
    let _: fn(&Text, Unit) -> usize = Text::len_in;
    let _: fn(&Text, Position, Unit) -> Done<usize> = Text::offset_in;
    let _: fn(&Text, usize, Unit) -> Option<Position> = Text::position_in;
    let _: fn(&mut Text, Range<Position>, &'static str) -> Done<Position> = Text::replace_exact;
    let _: fn(&mut Text, LineEnding) = Text::set_line_ending;
    let _: fn(&mut Text) -> bool = |it| {
        it.extend(["a"]);
        *it == "a" || "a".parse::<Text>().is_ok() || Block::from("a").to_string().is_empty()
    };
    let _: fn(&Records) -> Vec<Range<usize>> = |it| Vec::from_iter(it);
    let _: [fn(Sort, Pattern) -> Sort; 2] = [Sort::only, Sort::within];
    let _: (fn(Sort) -> Sort, fn(&Sort) -> bool) = (Sort::marked, Sort::is_marked);
    let _ = (Verb::Columns(&["a"]), [Unit::Char, Unit::Utf16]);
    let _ = [
        WarningKind::NothingToOrder,
        WarningKind::MatchesLeft,
        WarningKind::LeftAlone,
        WarningKind::DefinitionStayed,
    ];

    let _: fn(Format) -> Option<(&'static str, &'static str)> = Format::block_comment;
    let _: (fn(Format) -> bool, fn(Format, &str) -> bool) =
        (Format::is_prose, Format::allows_indent);
    let _: fn(&Rule) -> bool = Rule::has_maps;
    type Observer = fn(Position, usize, usize);
    let _: fn(&mut Text, &Rule, Position, isize, Observer) -> Done<Position> =
        Text::slide_item_observed;
    let _: fn(&mut Text, &mut Records, Position, isize, Observer) -> Done<Position> =
        Text::slide_item_among;
}

#[test]
fn the_released_rules_keep_their_names() {
    let names = "auto line paragraph indent heading csv c c++ c# java kotlin go rust javascript \
        typescript tsx python ruby php lua shell sql css scss html xml json yaml toml ini conf env \
        ignore hcl makefile dockerfile ssh_config markdown org rst asciidoc latex diff po srt log \
        npm gitconfig systemd editorconfig requirements rebase";
    for name in names.split(' ') {
        assert_eq!(name.parse::<rotedit::Rule>().unwrap().to_string(), name);
    }
}

/// The editor's own tests hold these pages to its tables of keys and commands.
#[test]
fn the_released_keys_and_prompt_commands_are_still_documented() {
    let docs = concat!(include_str!("../../docs/keys.md"), include_str!("../../docs/commands.md"));
    let keys = "Alt+Up Alt+Down Ctrl+Shift+Up Ctrl+Shift+Down Ctrl+O Ctrl+T Ctrl+L Ctrl+K Ctrl+D \
        Ctrl+E F2 F4 Ctrl+S Ctrl+Q Ctrl+X Ctrl+C Ctrl+V Shift+Delete Ctrl+Insert Shift+Insert Ctrl+Z \
        Ctrl+Y Ctrl+Shift+Z Enter Backspace Delete Alt+Backspace Ctrl+Delete Ctrl+Backspace Ctrl+W \
        Tab Shift+Tab Alt+I Ctrl+F F3 Ctrl+N Shift+F3 Ctrl+P Ctrl+R Alt+R Ctrl+G Left Right Up Down \
        Ctrl+Left Ctrl+Right Alt+Left Alt+Right Alt+B Alt+F Home End PgUp PgDn Ctrl+Home Ctrl+End \
        Ctrl+A Esc Alt+Z F1 > < Space Alt+, Alt+. Ctrl+Alt+Shift+Left Ctrl+Alt+Shift+Right Ctrl+/ Ctrl+_ \
        Alt+K Alt+J Alt+V Alt+C Alt+W Alt+{ Alt+} Ctrl+Up Ctrl+Down";
    let commands = "strategy write quit wq q! reload encoding suspend abort diff open";
    let rows = docs.lines().filter(|row| row.starts_with("| `"));
    let names: Vec<_> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split(['`', ' '])).collect();
    for name in keys.split(' ').chain(commands.split(' ')) {
        assert!(names.contains(&name), "{name}");
    }
}

#[test]
#[cfg(feature = "cli")]
fn the_released_flags_and_commands_do_what_they_did() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| {
        std::fs::write(folder.path().join("f"), "b 10\na 9\nC 2K\na 9\n").unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rotedit"));
        let output = command.current_dir(&folder).args(words.split('|')).arg("f").output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        (
            output.status.code().unwrap(),
            printed.lines().filter_map(|line| line.get(..1)).collect::<String>(),
        )
    };
    let cases = [
        ("-e|1m$|--execute|1t0", 0, "aaCab"),
        ("-e|/C/|-e|d", 0, "baa"),
        ("-e|rotate 1|-s|swap|--explain", 0, "aCab"),
        ("-e|1swap 3|--strategy|modulo|--encoding|utf-8", 0, "Caba"),
        ("-e|gather /a/ 0|--readonly|--no-mouse|--no-recovery|--tab-width|2", 0, "aabC"),
        ("-e|reverse|-e|unique", 0, "aCb"),
        ("-e|sort -fru", 0, "Cba"),
        ("-e|sort -s -b -k2n", 0, "Caab"),
        ("-e|sort -t ' ' -k2h", 0, "aabC"),
        (r"-e|sort -V /\d+/", 0, "Caab"),
        ("--records|2|-e|reverse", 0, "Caba"),
        ("-e|records /[bC]/|-e|reverse", 0, "Caba"),
        ("--records|csv|-e|sort", 0, "bCaa"),
        (
            "--records|indent|-e|sort|-e|records paragraph|-e|records heading|-e|records line",
            0,
            "Caab",
        ),
        ("-i|-e|sort", 0, ""),
        ("--in-place|-e|9d", 1, ""),
        ("--check|-e|sort", 1, "f"),
        ("--check|-e|1m1", 0, ""),
        ("--records|none", 2, ""),
        ("-a|-e|1into 0", 0, "aCab"),
        ("--auto|-e|sort --groups", 0, "Caab"),
        ("--records|heading|-e|sort --deep", 0, "baCa"),
        ("-e|g/9/d", 0, "bC"),
        ("-e|v/9/m$", 0, "aabC"),
        ("-e|2,3!tr a-z A-Z", 0, "bACa"),
        ("-e|sort -k2g", 0, "Caab"),
        ("-e|sort -L", 0, "aabC"),
        ("-e|sort --collate=sv --reverse", 0, "Cbaa"),
        ("-e|sort --semver", 0, "Caab"),
        ("-e|sort -M|-e|sort -D|-e|sort --date=dmy", 0, "baCa"),
        ("--diff|-e|2,$d", 1, "-+@ ---"),
        ("-i|--force|-e|sort", 0, ""),
        ("-e|slide /b/ 1", 0, "1aCa"),
        ("-e|sort --inline|-e|sort --by-name", 0, "bCaa"),
        ("-e|sort --length", 0, "aabC"),
        ("--records|csv|-e|columns 1", 0, "baCa"),
        ("--check|-e|1send g", 1, "fg"),
        ("--stdin-filename|a.py|-e|1d", 0, "aCa"),
        ("-e|sort --only /^[ab]/|-e|sort --marked", 0, "abCa"),
        ("-e|1sort --within /.*/", 0, "1aCa"),
    ];
    // Windows has no `tr`.
    for (words, status, initials) in
        cases.into_iter().filter(|it| cfg!(unix) || !it.0.contains("!tr"))
    {
        assert_eq!(run(words), (status, initials.into()), "{words}");
    }
    for words in ["--man", "--completions|bash", "--version"] {
        assert_eq!(run(words).0, 0, "{words}");
    }
}
