//! Every public item of the first release, commit 06b37ba, with its signature and its traits. If
//! this stops compiling, programs written against that release have broken. Only add to it.
#![cfg(unix)]
#![allow(clippy::type_complexity, clippy::extra_unused_lifetimes)]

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
fn the_first_release_is_whole() {
    let _: [fn(); 4] = [traits, buffer, rotation::<String>, files];
    assert_eq!(inference(&mut LineBuffer::new()), Ok(()));
    use Strategy::*;
    let strategies = [Reversal, Copy, CopyNative, Swap, SwapRecursive, Modulo, Hybrid];
    let names = ["reversal", "copy", "copy-native", "swap", "swap-recursive", "modulo", "hybrid"];
    assert_eq!(names.map(str::parse), strategies.map(Ok));
    assert!(Strategy::ALL.starts_with(&strategies));
}
