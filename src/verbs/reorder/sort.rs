//! Sorting records by their keys.

use super::{barriers::Movable, deep::is_json_on_one_line, unique};
use crate::{
    Error, LineBuffer, Query, Records, Rule, WarningKind,
    records::{Plan, Transaction, key, tree::BodyKind},
    sort::{Sort, few, keys, parts, radix},
};

/// # Records: sorting
impl LineBuffer {
    /// Sorts the records, stably, as `sort` says. This is the sort to use, unless you compute the
    /// [keys](Self::sort_records_by_key) or the [order](Self::reorder_records) yourself. O(bytes + n log n), on
    /// all cores. It updates `records`, and is one undo step, or none if nothing changes.
    ///
    /// Comments that stand alone keep their places. So do *barriers*, such as `package` or `FROM`, and no record
    /// crosses one: each stretch of records between barriers is sorted by itself. If there is nothing to sort,
    /// a [warning](Self::take_warnings) says so.
    ///
    /// # Errors
    ///
    /// - [`Error::StaleRecords`] if the text has changed since `records` were found.
    /// - [`Error::Unclear`] if the result would not read as planned, or a number or a date is ambiguous.
    /// - [`Error::InvalidKey`] for a key that the records lack.
    /// - [`Error::Cancelled`] if the [listener](Self::set_progress) stops it.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Sort};
    /// let mut text = LineBuffer::from("c: 1\nb:\n  z: 1\n  y: 2\na: 3\n");
    /// let mut keys = Records::all(&text, &"yaml".parse()?)?;
    /// text.sort_records(&mut keys, &Sort::default())?;
    /// keys.choose(1..2);
    /// text.move_records(&mut keys, 0)?;
    /// text.sort_records(&mut keys.children(&text, 0)?, &Sort::default())?;
    /// assert_eq!(text.to_string(), "b:\n  y: 2\n  z: 1\na: 3\nc: 1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_records(&mut self, records: &mut Records, sort: &Sort) -> Result<(), Error> {
        self.transact(|text| text.sort_records(records, sort))
    }

    /// Sorts the whole text: its outermost records under `rule`, or the [children](Records::or_children)
    /// of one that wraps it. With `--deep`, that takes half the time of finding the records first. To go
    /// on working with the records, use [`sort_records`](Self::sort_records).
    ///
    /// # Errors
    ///
    /// Those of [`Records::all`] and [`sort_records`](Self::sort_records).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("z:\n- q: 1\n  p: 2\n- a\nm: 1\n");
    /// buffer.sort_all(&"yaml".parse()?, &"--deep".parse()?)?;
    /// assert_eq!(buffer.to_string(), "m: 1\nz:\n- p: 2\n  q: 1\n- a\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_all(&mut self, rule: &Rule, sort: &Sort) -> Result<(), Error> {
        self.transact(|text| {
            let (rule, lines) = (&rule.resolved(text)?, 0..text.len());
            if sort.is_deep && !sort.is_marked {
                text.sort_deep(rule, &[lines], sort, true)
            } else if sort.is_inline || sort.is_marked {
                text.sort_inline(rule, lines, sort)
            } else {
                text.sort_records(&mut Records::select(text, rule, Query::Reorder(None))?, sort)
            }
        })
    }
}

impl Transaction<'_> {
    pub(crate) fn sort_records(&mut self, records: &mut Records, sort: &Sort) -> Result<(), Error> {
        records.check(self)?;
        if sort.is_deep
            || sort.is_inline
            || sort.is_marked
            || is_json_on_one_line(self, records.rule())
        {
            return self.sort_inside(records, sort);
        }
        self.reorder_chosen(records, Some(sort), |text, it| plan_by_keys(text, it, sort)).map(drop)
    }

    /// Sorts the maps, the inline lists or the marked blocks that lie inside the chosen `records`.
    fn sort_inside(&mut self, records: &mut Records, sort: &Sort) -> Result<(), Error> {
        records.leave_titles(self, sort.is_grouped)?;
        let (lines, len) = (records.chosen_lines(), self.len());
        if !sort.is_marked {
            records.require_readable(lines.clone())?;
        }
        if !sort.is_deep || sort.is_marked {
            self.sort_inline(records.rule(), lines.clone(), sort)?;
        } else if lines.len() == 1 && !sort.is_inline && !is_json_on_one_line(self, records.rule())
        {
            self.warn(WarningKind::NothingToOrder, lines.start, "it is one record");
        } else {
            self.sort_deep(
                records.rule(),
                std::slice::from_ref(&lines),
                sort,
                records.is_readable(),
            )?;
        }
        records.find_again(self, lines.start..lines.end + self.len() - len)
    }
}

/// The plan that sorts `movable` by their keys alone, whatever their order means.
pub(crate) fn plan_by_keys(
    text: &LineBuffer,
    movable: &Movable,
    sort: &Sort,
) -> Result<Option<Plan>, Error> {
    let (all, siblings) = (movable.items(), movable.siblings);
    if all.len() == 0 || all.len() == 1 && sort.keys.is_empty() {
        return Ok(None);
    }
    if few::suits(all, sort) {
        return movable.plan(|items| few::sorted(text, items));
    }
    let (parts, meter) =
        (parts::KeyParts::new(text, all, sort)?, text.meter(0.3..0.9, 2 * all.len()));
    movable.plan(|items| {
        let keys = &keys::Keys::new(parts.of_only(items))?;
        let order = radix::sorted(keys, items.len(), sort.is_unique, &meter)?;
        if order.len() == items.len() {
            return Ok(order);
        }
        // Records that share a key may differ elsewhere. So unless the user has chosen that key, a record is a
        // repeat only if all its lines are. That always holds for `[[elements]]`, which all have one name.
        let are_keys_whole = siblings.body.kind != BodyKind::Map
            && siblings.dialect().is_none()
            && (0..items.len()).all(|number| items.record(number).lines().len() == 1);
        let needs_whole = |number: u32| {
            !(sort.has_key() || are_keys_whole)
                || key::is_element(text, siblings, items.record(number as usize))
        };
        if !(0..items.len() as u32).any(needs_whole) {
            return Ok(order);
        }
        let (mut by_key, by_text) = (order, unique::firsts(text, items)?);
        by_key.sort_unstable();
        let mut order = radix::sorted(keys, items.len(), false, &meter)?;
        order.retain(|&it| {
            if needs_whole(it) { &by_text } else { &by_key }.binary_search(&it).is_ok()
        });
        Ok(order)
    })
}

impl Sort {
    /// Whether the user has said which part of a record to compare.
    pub(crate) fn has_key(&self) -> bool {
        !self.keys.is_empty() || self.pattern.is_some() || self.is_by_name
    }

    /// The flag that was probably meant, if this sorts a column of the chosen rows by its bytes, though
    /// the first 200 have only numbers (`-n`), dates (`-D`) or sizes (`-h`) there.
    #[doc(hidden)]
    pub fn likely_flag(&self, text: &LineBuffer, rows: &Records) -> Option<&'static str> {
        rows.siblings().dialect()?;
        let movable = Movable::chosen(text, rows).ok()?;
        parts::KeyParts::unsettled(text, movable.items(), self).ok()?.likely_flag()
    }
}
