//! Visiting marked lines while each visit moves others, as ed's `g` does.
//!
//! A visit may read the whole text, or shift all its lines. So that many visits are not quadratic, the
//! marks are divided among [windows](super::window), and those among smaller windows.

use std::{
    ops::{ControlFlow, Range},
    panic::AssertUnwindSafe,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use super::marks::LineMarks;
use crate::{Error, LineBuffer, Records, Rule, records::select::excerpt::Excerpt, work::Listener};

/// The listener is told of the progress once in this many visits.
const PERIOD: usize = 64;
/// How many marks a window takes, from a text that has more. Its own windows are of the next size, and so on.
const WINDOW_SIZES: [usize; 8] = [1 << 20, 1 << 16, 1 << 12, 256, 64, 16, 4, 1];
/// Fewer marks than this are visited without a window, as making one would take longer.
const FEW: usize = 4;

/// The part of a text that a visit of [`LineBuffer::visit_records`] may look at and change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Vicinity {
    /// These lines stand just so in the whole text. Around them, lines have been left out.
    pub lines: Range<usize>,
    /// How much higher their indices are in the whole text.
    pub offset: usize,
}

/// # A command at many lines
impl LineBuffer {
    /// Calls `visit` for each of `lines`, which are in rising order, with the index that it has by then.
    /// A line that an earlier visit has deleted is passed over, and so is one in the range that an
    /// earlier visit has returned. One undo step, which is taken back if a visit fails. A visit must not
    /// undo what was done before it. O(len), and what the visits cost.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOrder`] unless `lines` rise and exist, [`Error::Cancelled`], and those of `visit`.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\n# b\nc\n# d\n");
    /// buffer.visit_lines(&[1, 3], |buffer, line| {
    ///     buffer.move_lines(line..line + 1, line - 1).map(|()| 0..0)
    /// })?;
    /// assert_eq!(buffer.to_string(), "# b\na\n# d\nc\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn visit_lines<E: From<Error>>(
        &mut self,
        lines: &[usize],
        mut visit: impl FnMut(&mut Self, usize) -> Result<Range<usize>, E>,
    ) -> Result<(), E> {
        self.visit_marks(None, lines, |buffer, line, _| visit(buffer, line))
    }

    /// Does [`visit_lines`](Self::visit_lines) in O(bytes × log marks), if each visit stays among the
    /// records of `rule` near its line.
    ///
    /// With a [`Vicinity`], a visit gets a shorter copy of the text, and must fail if it needs other lines
    /// than those. If it fails or changes other lines, it is taken back and repeated in a longer text, and
    /// at last in the whole. So a visit that fails must have no other effect.
    ///
    /// # Errors
    ///
    /// Those of [`visit_lines`](Self::visit_lines).
    #[doc(hidden)]
    pub fn visit_records<E: From<Error>>(
        &mut self,
        rule: &Rule,
        lines: &[usize],
        visit: impl FnMut(&mut Self, usize, Option<Vicinity>) -> Result<Range<usize>, E>,
    ) -> Result<(), E> {
        self.visit_marks(Some(&rule.resolved(self)?), lines, visit)
    }

    fn visit_marks<E: From<Error>>(
        &mut self,
        rule: Option<&Rule>,
        lines: &[usize],
        mut visit: impl FnMut(&mut Self, usize, Option<Vicinity>) -> Result<Range<usize>, E>,
    ) -> Result<(), E> {
        crate::error::check_rising(lines, self.len())?;
        let marks = LineMarks::new(lines, self.len())?;

        // What a visit reports of its own progress is replaced by that of the whole.
        let (done, total) = (Arc::new(AtomicUsize::new(0)), lines.len() as f64);
        let (outer, count) = (self.listener.clone(), done.clone());
        let report = move |_: f64| outer.tell(count.load(Relaxed) as f64 / total);
        let inner = Listener(AssertUnwindSafe(Some(Arc::new(report))));
        let outer = std::mem::replace(&mut self.listener, inner);

        let mut visitor = MarkVisitor { rule, marks, visit: &mut visit, done };
        let outcome = self.atomically(|text| visitor.visit_all(text, 0..lines.len(), &mut None));
        self.listener = outer;
        outcome.map(drop)
    }
}

type Visit<'a, E> =
    dyn FnMut(&mut LineBuffer, usize, Option<Vicinity>) -> Result<Range<usize>, E> + 'a;

/// What the visits of one call share.
struct MarkVisitor<'a, E> {
    /// With `None`, there are no windows.
    rule: Option<&'a Rule>,
    marks: LineMarks,
    visit: &'a mut Visit<'a, E>,
    done: Arc<AtomicUsize>,
}

impl<E: From<Error>> MarkVisitor<'_, E> {
    /// Visits `marks` in `text`, which is a window if there is a `vicinity`. Returns the first mark that
    /// needs a longer text, or else the end of `marks`.
    fn visit_all(
        &mut self,
        text: &mut LineBuffer,
        marks: Range<usize>,
        vicinity: &mut Option<Vicinity>,
    ) -> Result<usize, E> {
        let size = WINDOW_SIZES.into_iter().find(|&size| 2 * size <= marks.len()).unwrap_or(1);
        // Only a format's records can be found again without reading all of the text.
        let is_cheap = self.rule.is_some_and(|rule| rule.format().is_some());
        let (most, mut known) = (if is_cheap { size } else { marks.len().div_ceil(4) }, None);
        let (mut next, mut group_len, mut patience) = (marks.start, most, 1);
        while next < marks.end {
            let mut group = next..marks.end.min(next + group_len);
            let reached = self.visit_in_window(text, &mut group, vicinity, &mut known)?;
            if reached.is_none() && group.len() >= FEW {
                group_len = group.len() / 2;
                continue;
            }
            // Each time that a window is of no use, twice as many marks are visited without one.
            let reached = reached.unwrap_or(next);
            patience = if reached >= next + FEW { 1 } else { 2 * patience };
            let direct = if reached == group.end { 0 } else { patience };
            next = marks.end.min(reached + direct);
            // A try that fails may have read the whole text, so a group that had to shrink grows back by steps.
            group_len = most.min(2 * group_len.max(FEW / 2));
            for mark in reached..next {
                if !self.visit_one(text, mark, vicinity)? {
                    return Ok(mark);
                }
            }
        }
        Ok(marks.end)
    }

    /// Does [`visit_all`](Self::visit_all) in a window on `marks`, if there can be one. Shortens `marks` to those in it.
    fn visit_in_window(
        &mut self,
        text: &mut LineBuffer,
        marks: &mut Range<usize>,
        vicinity: &mut Option<Vicinity>,
        known: &mut Option<Records>,
    ) -> Result<Option<usize>, E> {
        let Some(rule) = self.rule.filter(|_| marks.len() >= FEW) else { return Ok(None) };
        let lines = || marks.clone().filter_map(|mark| self.marks.line_of(mark));
        let Some((first, last)) = lines().min().zip(lines().max()) else {
            return Ok(Some(marks.end));
        };
        let Some(mut window) = Excerpt::window_on(text, rule, first..last + 1, known)? else {
            return Ok(None);
        };
        let source = window.source.clone();
        let is_inside =
            |&mark: &usize| self.marks.line_of(mark).is_none_or(|it| source.contains(&it));
        let count = marks.clone().take_while(is_inside).count();
        let is_open = |it: &Vicinity| it.lines.start <= source.start && source.end <= it.lines.end;
        if !vicinity.as_ref().is_none_or(is_open) {
            return Ok(None);
        } else if count == 0 {
            return Ok(Some(marks.start));
        }
        marks.end = marks.start + count;
        let offset = window.shift() + vicinity.as_ref().map_or(0, |it| it.offset);
        let mut inner = Some(Vicinity { lines: window.open.clone(), offset });
        let outer_marks = self.marks.enter(&window)?;
        let reached = self.visit_all(&mut window.text, marks.clone(), &mut inner)?;
        text.transact(|text| window.copy_back(text))?;
        if let Some(vicinity) = vicinity {
            vicinity.lines.end = vicinity.lines.end + window.open.len() - source.len();
        }
        self.marks.leave(&window, outer_marks)?;
        Ok(Some(reached))
    }

    /// Returns false if the visit needs a longer text.
    fn visit_one(
        &mut self,
        text: &mut LineBuffer,
        mark: usize,
        vicinity: &mut Option<Vicinity>,
    ) -> Result<bool, E> {
        let Some(line) = self.marks.line_of(mark) else { return Ok(true) };
        self.done.store(mark, Relaxed);
        if mark % PERIOD == PERIOD - 1 && text.listener.tell(0.0) == ControlFlow::Break(()) {
            return Err(Error::Cancelled.into());
        }
        let (revision, edit_count, len) = (text.revision(), text.edit_count(), text.len());
        let passed_over = match vicinity {
            None => (self.visit)(text, line, None)?,
            Some(vicinity) => {
                let open = vicinity.lines.clone();
                let outcome = text.atomically(|text| {
                    let lines = (self.visit)(text, line, Some(vicinity.clone())).map_err(drop)?;
                    let is_open = |[old, _]: [Range<usize>; 2]| {
                        open.start <= old.start && old.end <= open.end
                    };
                    let stays = text.revision() == revision
                        || text.changed_lines(revision).is_some_and(is_open);
                    stays.then_some(lines).ok_or(())
                });
                let Ok(lines) = outcome else { return Ok(false) };
                vicinity.lines.end = open.end + text.len() - len;
                lines
            }
        };
        text.inverses_since(edit_count).try_for_each(|inverse| self.marks.follow(&inverse))?;
        text.check_range(&passed_over)?;
        if self.marks.len() != text.len() {
            return Err(Error::StaleRecords.into());
        }
        self.marks.clear(passed_over);
        Ok(true)
    }
}
