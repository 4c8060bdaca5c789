//! The line buffer: a gap-less vector of handles over one block of bytes. No I/O.

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod editing;

pub(crate) mod history;

mod block;
mod chunks;
mod convert;
#[cfg(feature = "regex")]
mod find;
mod line;
pub(crate) mod load;
mod offsets;
mod store;
mod warning;
mod write;

use std::{
    ops::{ControlFlow, Range},
    sync::Arc,
};

pub use block::Block;
pub(crate) use editing::patch::{Patch, Rewrite};
pub use history::{ByteChange, Change, Point, Revision};
pub(crate) use line::is_char_boundary;
pub use line::{Line, Lines};
pub(crate) use load::Indexer;
pub use offsets::Unit;
pub use store::LineEnding;
pub use warning::{Warning, WarningKind};

use crate::{
    Error, Position, Strategy,
    work::{Listener, Meter},
};
use history::History;
use offsets::Indexes;
use store::{Handle, Store};

/// The byte-order mark, in UTF-8.
pub(crate) const BOM: &[u8] = "\u{FEFF}".as_bytes();

/// Lines of any bytes, which change places by rotation, with unlimited undo.
///
/// ```
/// use rotedit::LineBuffer;
///
/// let mut buffer = LineBuffer::from("a\r\nb\nc");
/// buffer.move_lines(0..1, 2)?;
/// assert_eq!(buffer.to_bytes(), b"b\na\r\nc");
/// buffer.undo();
/// assert_eq!(buffer.to_bytes(), b"a\r\nb\nc");
/// # Ok::<(), rotedit::Error>(())
/// ```
///
/// # Which method
///
/// | To | Use |
/// | --- | --- |
/// | move, cut and paste lines | [`move_lines`](Self::move_lines), [`cut`](Self::cut), [`copy`](Self::copy), [`paste`](Self::paste), [`reorder`](Self::reorder), [`set_lines`](Self::set_lines), [`set_strategy`](Self::set_strategy) |
/// | read lines | [`len`](Self::len), [`line`](Self::line), [`lines`](Self::lines), [`text`](Self::text), [`to_bytes`](Self::to_bytes), [`write_to`](Self::write_to) |
/// | feed a parser, or speak in offsets | [`chunks`](Self::chunks), [`chunk_at`](Self::chunk_at), [`chunks_in`](Self::chunks_in), [`replace_bytes`](Self::replace_bytes), [`byte_changes_since`](Self::byte_changes_since), [`position_at`](Self::position_at), [`offset_of`](Self::offset_of), [`position_in`](Self::position_in), [`offset_in`](Self::offset_in) |
/// | undo | [`undo`](Self::undo), [`redo`](Self::redo), [`clear_history`](Self::clear_history), [`atomically`](Self::atomically), [`dry_run`](Self::dry_run), [`changes_since`](Self::changes_since) |
/// | edit and search text | [`replace`](Self::replace), [`replace_exact`](Self::replace_exact), [`replace_all`](Self::replace_all), [`find`](Self::find), [`matching_lines`](Self::matching_lines) |
/// | move [records](crate::Records) | [`move_records`](Self::move_records), [`swap_records`](Self::swap_records), [`gather_records`](Self::gather_records), [`move_into`](Self::move_into) |
/// | cut and paste records | [`remove_records`](Self::remove_records), [`copy_records`](Self::copy_records), [`paste_records`](Self::paste_records), [`send_records`](Self::send_records) |
/// | reorder records | [`sort_records`](Self::sort_records), [`reverse_records`](Self::reverse_records), [`rotate_records`](Self::rotate_records), [`unique_records`](Self::unique_records) |
/// | move items within a line | [`slide_item`](Self::slide_item), [`sort_inline`](Self::sort_inline), [`put_columns_first`](Self::put_columns_first) |
///
/// # What a line is
///
/// - LF or CRLF ends a line. A lone CR is text, except in a text that has CRs and no LF, where
///   it is the ending.
/// - A final ending closes the last line and opens no other: `""` has no lines, `"a"` and
///   `"a\n"` have one.
/// - A line keeps its own ending when it moves. New lines take [`line_ending`](Self::line_ending).
/// - A byte-order mark and a missing final ending belong to the text, not to a line, and stay
///   where they are. But an empty last line is written with its ending, or it would vanish.
///
/// A buffer has the lines that loading its bytes again would give. The few exceptions keep moves from altering
/// bytes, and the crate's `docs/library.md` lists them.
///
/// Indices count from 0 and ranges are half-open. A *gap* is a place between lines, from 0 to
/// [`len`](Self::len). A call that returns an [`Error`] has changed nothing.
///
/// # Cloning
///
/// A clone shares the text, but copies the handles and the whole history: O(lines + edits ever made), and about
/// 40 bytes an edit. [`clone_without_history`](Self::clone_without_history) is O(lines).
#[derive(Clone, Default)]
pub struct LineBuffer {
    lines: Vec<Handle>,
    store: Store,
    history: History,
    indexes: Indexes,
    strategy: Strategy,
    line_ending: LineEnding,
    pub(crate) has_bom: bool,
    /// Whether the last line, whichever it is, is written without its ending.
    open_ended: bool,
    /// Whether any line ever had another ending than `line_ending`.
    had_other_endings: bool,
    pub(crate) listener: Listener,
    pub(crate) warnings: Vec<crate::Warning>,
}

/// # Reading lines, and settings
impl LineBuffer {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of lines. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there are no lines. O(1).
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The line at `index`, or `None` past the end. O(1).
    ///
    /// ```
    /// let buffer = rotedit::LineBuffer::from("one\ntwo\n");
    /// assert_eq!(buffer.line(1).unwrap(), "two");
    /// assert!(buffer.line(2).is_none());
    /// ```
    #[inline]
    pub fn line(&self, index: usize) -> Option<Line<'_>> {
        self.lines.get(index).map(|&handle| Line::of(&self.store, handle))
    }

    /// The text of a line that exists.
    #[inline(always)]
    pub(crate) fn bytes(&self, index: usize) -> std::borrow::Cow<'_, [u8]> {
        self.store.view(self.lines[index]).whole()
    }

    /// Does [`bytes`](Self::bytes) for each of `lines`, and is quicker after a bulk edit.
    #[inline]
    pub(crate) fn texts(
        &self,
        lines: Range<usize>,
    ) -> impl Iterator<Item = std::borrow::Cow<'_, [u8]>> {
        self.store.texts(&self.lines[lines])
    }

    /// The length of a line that exists, with its ending.
    pub(crate) fn len_with_ending(&self, index: usize) -> usize {
        self.store.len(self.lines[index]) + self.lines[index].ending_len()
    }

    /// Gives `visit` the index and the text of each of `lines`, which exist.
    #[inline]
    pub(crate) fn for_each_line(
        &self,
        lines: Range<usize>,
        mut visit: impl FnMut(usize, &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        lines.into_iter().try_for_each(|index| {
            self.look_ahead(&self.lines[index..]);
            visit(index, &self.bytes(index))
        })
    }

    /// Starts to fetch the text of a line some way into `coming`. A sort leaves the lines scattered, and
    /// this saves a third of the time that it then takes to check or to print them.
    #[inline]
    fn look_ahead(&self, coming: &[Handle]) {
        if let Some(store::Storage::Loaded(ahead)) = coming.get(24).map(|line| line.storage()) {
            crate::memory::prefetch(self.store.blocks.bytes(ahead));
        }
    }

    /// Starts to fetch the handle of a line that exists.
    #[inline]
    pub(crate) fn prefetch_handle(&self, index: usize) {
        crate::memory::prefetch(&self.lines[index..][..1]);
    }

    /// The lines in order. Each step is O(1), and so is [`nth`](Iterator::nth).
    pub fn lines(&self) -> Lines<'_> {
        Lines::new(&self.lines, &self.store)
    }

    /// The position after the last byte. O(1).
    ///
    /// It is `Position::new(len, 0)` if the text is empty or ends with a line ending.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position};
    /// assert_eq!(LineBuffer::from("ab").end(), Position::new(0, 2));
    /// assert_eq!(LineBuffer::from("ab\n").end(), Position::new(1, 0));
    /// ```
    #[inline]
    pub fn end(&self) -> Position {
        match self.lines().next_back() {
            Some(last) if self.open_ended && !last.is_empty() => {
                Position::new(self.len() - 1, last.len())
            }
            _ => Position::new(self.len(), 0),
        }
    }

    /// The ending of new lines. Until it is [set](Self::set_line_ending), that is the commonest in the text as
    /// loaded, or LF if none leads.
    pub fn line_ending(&self) -> LineEnding {
        self.line_ending
    }

    /// Chooses the ending of new lines. No line changes, and this is not an undo step. O(1).
    ///
    /// A text that mixes [`LineEnding::Cr`] with the others is written as it is, but has other lines when it is
    /// loaded again.
    pub fn set_line_ending(&mut self, ending: LineEnding) {
        self.had_other_endings |= ending != self.line_ending;
        self.line_ending = ending;
    }

    /// Whether the lines have more than one kind of ending. O(1) if they never had, else O(lines).
    pub fn has_mixed_endings(&self) -> bool {
        let ended = &self.lines[..self.end().line];
        let differs = |line: &Handle| line.ending() != ended[0].ending();
        // No early exit within a chunk, so that the loop can use vectors.
        let any_differs = |lines: &[Handle]| lines.iter().fold(false, |any, l| any | differs(l));
        self.had_other_endings && ended.chunks(256).any(any_differs)
    }

    /// Has `listener` told the share that is done, from 0 to 1 and from any thread, of each call
    /// that searches, replaces or reorders a large text. If it breaks, the call changes nothing
    /// and returns [`Error::Cancelled`].
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let mut buffer = rotedit::LineBuffer::from("a\n".repeat(100_000));
    /// buffer.set_progress(|_| ControlFlow::Break(()));
    /// assert_eq!(buffer.replace_all(.., &"a".parse()?, "b"), Err(rotedit::Error::Cancelled));
    /// # Ok::<(), rotedit::ParsePatternError>(())
    /// ```
    pub fn set_progress(
        &mut self,
        listener: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) {
        self.listener.0.0 = Some(Arc::new(listener));
    }

    pub(crate) fn take_listener_of(&mut self, other: &Self) {
        self.listener = other.listener.clone();
    }

    /// Counts `total` pieces of work, which take a call from one share of its work to another.
    pub(crate) fn meter(&self, stage: std::ops::Range<f64>, total: usize) -> Meter<'_> {
        self.listener.meter(stage, total)
    }

    /// The algorithm behind moves, cuts and pastes.
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// Chooses the algorithm for later moves, cuts and pastes. This is not an undo step.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.strategy = strategy;
    }

    /// Whether the last line is written with its ending.
    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.end().line == self.len()
    }

    /// Fails unless each line can be read whole, which copies one that is in pieces.
    pub(crate) fn make_room_to_read(&self) -> Result<(), Error> {
        crate::memory::ensure(self.store.size_in_pieces())
    }

    /// The length of the last line's ending, if that is not written.
    #[inline]
    fn unwritten_len(&self) -> usize {
        self.lines.last().filter(|_| !self.is_closed()).map_or(0, |it| it.ending_len())
    }

    /// The size of the text as loaded: a cheap estimate of its size now.
    pub(crate) fn loaded_size(&self) -> usize {
        self.store.blocks.loaded_size()
    }
}
