//! A deep sort of strict JSON by plain keys, which is the usual job on large data files.
//!
//! It has the result of the [general one](super::deep), or fails with [`Error::Unclear`] and leaves the job to that.

use crate::{
    Error, Rule, Sort,
    buffer::Rewrite,
    memory,
    records::{
        Transaction,
        edit::{Combined, Edit, expected::Check},
        formats::Syntax,
        read::{
            self,
            strict_json::{Member, StrictJson},
        },
        validate::has_parser,
    },
    sort::few,
};

/// The syntax of `rule`, if that is JSON and `sort` only compares the bytes of keys.
pub(super) fn syntax_for(rule: &Rule, sort: &Sort) -> Option<&'static Syntax> {
    let is_plain = few::is_plain(sort) && sort.only.is_none() && sort.within.is_none();
    let format = rule.format().filter(|it| it.is_json() && is_plain && has_parser(rule))?;
    format.syntax().filter(|_| !sort.is_grouped && !sort.is_inline)
}

impl Transaction<'_> {
    /// Sorts each object whose members have their lines to themselves.
    pub(super) fn sort_json_lines(&mut self, rule: &Rule, syntax: &Syntax) -> Result<(), Error> {
        let mut lines = memory::collect(0..self.len() as u32)?;
        let mut commas = Rewrite::of(0..self.len(), 0)?;
        let (mut scratch, mut new_line) = (Vec::new(), Vec::new());
        let mut visit = |members: &[Member], order: &[u32]| {
            let [old_last, new_last] = [members.len() - 1, order[order.len() - 1] as usize];
            if old_last != new_last {
                for (member, has_comma) in [(old_last, false), (new_last, true)] {
                    let number = members[member].place.end - 1;
                    let line = self.line(number).unwrap_or_default();
                    new_line.clear();
                    memory::extend(
                        &mut new_line,
                        &line.slice(0..line.len() - usize::from(has_comma)),
                    )?;
                    new_line.extend((!has_comma).then_some(b','));
                    new_line.extend(line.ending().as_str().bytes());
                    commas.put(self, number, &new_line)?;
                }
            }
            rearrange(&mut lines, members, order, &mut scratch)
        };
        let mut json = StrictJson::new(syntax, false);
        read::each_line(self, 0..self.len(), |number, line| {
            json.read_line(number, line, &mut visit)
        })?;
        json.finish()?;
        drop(scratch);
        if lines.is_sorted() {
            return Ok(());
        }
        let combined = Combined::of_same_data(commas, lines);
        self.commit_any(combined.into_edit(self, rule, Default::default(), Vec::new())?)
    }

    /// Sorts each object in the one line that is not blank.
    pub(super) fn sort_json_line(&mut self, rule: &Rule, syntax: &Syntax) -> Result<(), Error> {
        let Some(number) = (0..self.len()).find(|&it| !read::is_blank(self, it)) else {
            return Ok(());
        };
        let line = self.line(number).unwrap_or_default();
        let (old, ending) = (line.bytes(), line.ending().as_str().as_bytes());
        let mut new = memory::with_capacity(old.len() + ending.len())?;
        new.extend_from_slice(&old);
        new.extend_from_slice(ending);
        let (mut json, mut scratch, mut has_changed) =
            (StrictJson::new(syntax, true), Vec::new(), false);
        json.read_line(0, &old, &mut |members, order| {
            has_changed = true;
            rearrange(&mut new, members, order, &mut scratch)
        })?;
        json.finish()?;
        drop((scratch, old));
        let edit = has_changed.then(|| Edit::of_same_data(self, rule, number, new, Check::Parser));
        self.commit_any(edit.transpose()?)
    }
}

/// Gives the `members` among `units`, which are lines or bytes, their new `order`. What lies between them stays.
#[inline]
fn rearrange<T: Copy>(
    units: &mut [T],
    members: &[Member],
    order: &[u32],
    scratch: &mut Vec<T>,
) -> Result<(), Error> {
    let all = members[0].place.start..members[members.len() - 1].place.end;
    scratch.clear();
    memory::reserve(scratch, all.len())?;
    let mut copied = all.start;
    for (Member { place, .. }, &arrival) in members.iter().zip(order) {
        scratch.extend_from_slice(&units[std::mem::replace(&mut copied, place.end)..place.start]);
        scratch.extend_from_slice(&units[members[arrival as usize].place.clone()]);
    }
    units[all].copy_from_slice(scratch);
    Ok(())
}
