//! Sliding an item in a long text, at the cost of the records around it.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Position, Records,
    buffer::Rewrite,
    memory,
    records::{
        Transaction,
        edit::{Edit, EditStep},
        select::excerpt::Excerpt,
        tree::Reach,
    },
};

impl LineBuffer {
    /// Does [`slide_selection`](Self::slide_selection) under the rule of `records`, which are those at
    /// `selection`, and updates them. Where it can, it reads only the siblings near that.
    #[doc(hidden)]
    pub fn slide_item_among(
        &mut self,
        records: &mut Records,
        selection: Range<Position>,
        distance: isize,
        observer: impl FnMut(Position, usize, usize),
    ) -> Result<Range<Position>, Error> {
        let slid =
            self.transact(|text| text.slide_nearby(records, selection, distance, observer))?;
        records.try_to_follow(self, slid.start.line..slid.end.line + 1);
        Ok(slid)
    }
}

impl Transaction<'_> {
    fn slide_nearby(
        &mut self,
        records: &Records,
        selection: Range<Position>,
        distance: isize,
        mut observer: impl FnMut(Position, usize, usize),
    ) -> Result<Range<Position>, Error> {
        records.check(self)?;
        // An item's list can be around its record's: a column has the header, and `{` shares its line.
        for level in (0..=records.outer.len()).rev().take(2).filter(|_| distance.abs() == 1) {
            let scope = &records.ancestor(level);
            let siblings = scope.siblings();
            let places = siblings.with_neighbours(
                siblings.touched_by(&(selection.start.line..selection.end.line + 1)),
            );
            if scope.body.dialect.is_none()
                && let Some(window) = Excerpt::window_among(self, scope, siblings.span(places))?
                && let Some(slid) =
                    self.slide_in(window, scope, selection.clone(), distance, &mut observer)?
            {
                return Ok(slid);
            }
        }
        self.slide_selection(&records.rule, selection, distance, observer)
    }

    /// Slides the item in `window`, and copies the result. `None` if a longer text may give another result.
    fn slide_in(
        &mut self,
        window: Excerpt,
        scope: &Records,
        selection: Range<Position>,
        distance: isize,
        observer: &mut impl FnMut(Position, usize, usize),
    ) -> Result<Option<Range<Position>>, Error> {
        if selection.start.line < window.source.start || window.source.end <= selection.end.line {
            return Ok(None);
        }
        let (shift, mut rotations) = (window.shift(), Vec::new());
        let Excerpt { mut text, open, before: (before, _), .. } = window;
        let outside = |it: Position| Position::new(it.line + shift, it.byte);
        let [start, end] =
            [selection.start, selection.end].map(|it| Position::new(it.line - shift, it.byte));
        let slid = text.slide_selection(&scope.rule, start..end, distance, |start, len, amount| {
            rotations.push((outside(start), len, amount))
        });
        let slid = match slid {
            // The window has the neighbours of the item, so it cannot be wrong about those.
            Err(Error::Unclear { kind, line, cause, attempt }) if open.contains(&line) => {
                return Err(Error::Unclear { kind, line: line + shift, cause, attempt });
            }
            Err(Error::Unclear { .. }) => return Ok(None),
            slid => slid?,
        };
        let Some([_, changed]) = text.changed_lines(before) else { return Ok(None) };
        // An alias far away may mean an anchor that has moved.
        let has_anchor = || changed.clone().any(|line| text.bytes(line).contains(&b'&'));
        let is_open = open.start <= changed.start && changed.end <= open.end;
        if !is_open
            || scope.reach == Reach::Aliases && has_anchor()
            || !text.take_warnings().is_empty()
        {
            return Ok(None);
        }
        let mut new = Vec::new();
        for line in text.lines().skip(changed.start).take(changed.len()) {
            memory::extend(&mut new, &line.bytes())?;
            memory::extend(&mut new, line.ending().as_str().as_bytes())?;
        }
        let mut rewrite = Rewrite::of(changed.start + shift..changed.end + shift, new.len())?;
        rewrite.put(self, changed.start + shift, &new)?;
        self.commit(Edit::of_lines(self, vec![EditStep::Rewrite(rewrite)]))?;
        rotations.into_iter().for_each(|(start, len, amount)| observer(start, len, amount));
        Ok(Some(outside(slid.start)..outside(slid.end)))
    }
}
