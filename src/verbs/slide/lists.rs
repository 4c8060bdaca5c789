//! Moving items within the lists of a passage.

use std::ops::Range;

use crate::{
    Error, Position, Strategy, memory,
    records::{
        edit::items::ItemEdit,
        read::{lexer::lists::Item, ranks::FIXED_PLACE},
        select::passage::{Claims, FoundList, Passage},
    },
    rotate::{blocks, rotate_left},
};

/// The index of the item at `offset`. A cursor just after an item is at it too.
pub(super) fn index_at(items: &[Item], offset: usize) -> usize {
    items.partition_point(|item| item.bytes.end < offset).min(items.len().saturating_sub(1))
}

impl Passage {
    /// Moves the item at each of `targets`, in the first of `lists` that holds it. The targets go along.
    pub(super) fn slide(
        &mut self,
        lists: Vec<FoundList>,
        targets: &mut [usize],
        distance: isize,
        strategy: Strategy,
        observer: &mut impl FnMut(Position, usize, usize),
    ) -> Result<ItemEdit, Error> {
        let (origins, mut claims) = (memory::collect(targets.iter().copied())?, Claims::default());
        // A rotation in each of many nested lists would move the innermost bytes every time.
        let is_nested = lists.windows(2).any(|it| it[1].0.inside.start <= it[0].0.inside.start);
        let (strategy, mut shifts) = (Some(strategy).filter(|_| !is_nested), Shifts::default());
        let (mut edit, mut pieces) = (ItemEdit::default(), Vec::new());
        for (list, mut items) in lists {
            self.require_clear(&list, &mut items)?;
            self.pieces(&list, &items, &mut pieces)?;
            let (each, ranks) = (pieces.len() / items.len().max(1), self.ranks(&list, &items)?);
            let mut own = memory::collect(
                claims.claim(&origins, &list)?.map(|it| (it, index_at(&items, origins[it]))),
            )?;
            // Nested lists keep their bytes until the end, so they need the items and the pieces as they were.
            let mut unmoved = None;
            if is_nested {
                let old_items = memory::collect(items.iter().cloned())?;
                unmoved = Some((old_items, memory::collect(pieces.iter().cloned())?));
            }
            // Which piece is now in each place.
            let mut arrivals = memory::collect(0..pieces.len())?;
            let mut passed = items.len()..0;
            let all = memory::collect(own.iter().copied())?;
            own.dedup_by_key(|(_, index)| *index);
            // The foremost goes first, or two neighbours would undo each other's moves.
            if distance > 0 {
                own.reverse();
            }
            for &(target, from) in &own {
                let refusal =
                    |cause: &str| Error::refused(self.position(origins[target]).line, cause);
                let to = from.checked_add_signed(distance).filter(|&to| to < items.len());
                let side = if distance < 0 { "left" } else { "right" };
                let to = to.ok_or_else(|| {
                    refusal(&format!("has no place that far {side} for the item"))
                })?;
                if ranks.get(from) != ranks.get(to) {
                    return Err(refusal(FIXED_PLACE));
                }
                let item = items[from].bytes.clone();
                for step in 0..distance.unsigned_abs() {
                    let left = if to > from { from + step } else { from - step - 1 };
                    for piece in left * each..(left + 1) * each {
                        self.exchange(&mut pieces[piece..=piece + each], strategy, observer);
                        arrivals.swap(piece, piece + each);
                    }
                    items.swap(left, left + 1);
                    (left..left + 2)
                        .for_each(|it| items[it].bytes = pieces[it * each + each / 2].clone());
                }
                for &(target, _) in all[all.partition_point(|it| it.1 < from)..]
                    .iter()
                    .take_while(|it| it.1 == from)
                {
                    targets[target] = items[to].bytes.start
                        + origins[target].clamp(item.start, item.end)
                        - item.start;
                }
                passed = passed.start.min(from.min(to))..passed.end.max(from.max(to) + 1);
            }
            if passed.is_empty() {
                continue;
            }
            let changed = pieces[passed.start * each].start..pieces[passed.end * each - 1].end;
            let Some((old_items, places)) = unmoved else {
                edit.touch(self, &list, changed, &items, each > 1)?;
                continue;
            };
            edit.touch(self, &list, changed, &old_items, each > 1)?;
            for place in passed.start * each..passed.end * each {
                shifts.add(places[arrivals[place]].clone(), pieces[place].start)?;
                if let Some(next) = places.get(place + 1) {
                    shifts.add(places[place].end..next.start, pieces[place].end)?;
                }
            }
        }
        if is_nested && !shifts.apply(&mut self.bytes)? {
            return Err(Error::refused(
                self.position(origins[0]).line,
                "starts lists that overlap",
            ));
        }
        Ok(edit)
    }

    /// Exchanges the first of `pieces` and the last: `X s Y` becomes `Y s X`, by the two rotations of records.
    /// Without a `strategy`, the bytes stay and only `pieces` change.
    fn exchange(
        &mut self,
        pieces: &mut [Range<usize>],
        strategy: Option<Strategy>,
        observer: &mut impl FnMut(Position, usize, usize),
    ) {
        let [first, between @ .., last] = pieces else { return };
        let (x, y) = (first.clone(), last.clone());
        if x.is_empty() && y.is_empty() {
            return;
        }
        for (end, amount) in <[_; 2]>::from(blocks::exchange(x.start, x.end, y.start, y.end)) {
            let Some(strategy) = strategy else { break };
            rotate_left(&mut self.bytes[x.start..end], amount, strategy);
            observer(self.position(x.start), end - x.start, amount);
        }
        (*first, *last) = (x.start..x.start + y.len(), y.end - x.len()..y.end);
        between
            .iter_mut()
            .for_each(|it| *it = it.start + y.len() - x.len()..it.end + y.len() - x.len());
    }
}

/// Moves of bytes that may lie inside each other. A byte goes as far as all the moves around it add up to.
/// Each entry is an offset, and by how much the bytes from there on go further than those before.
#[derive(Default)]
struct Shifts(Vec<(usize, isize)>);

impl Shifts {
    fn add(&mut self, bytes: Range<usize>, to: usize) -> Result<(), Error> {
        let distance = to as isize - bytes.start as isize;
        memory::extend(&mut self.0, &[(bytes.start, distance), (bytes.end, -distance)])
    }

    /// Makes all the moves in one copy. Returns false, and makes none, if two would put bytes in one place.
    fn apply(mut self, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        memory::push(&mut self.0, (bytes.len(), 0))?;
        self.0.sort_unstable();
        let (mut runs, mut start, mut distance) = (Vec::new(), 0usize, 0);
        for (end, change) in self.0 {
            if start < end {
                memory::push(&mut runs, (start.wrapping_add_signed(distance), start..end))?;
            }
            (start, distance) = (end, distance + change);
        }
        runs.sort_unstable_by_key(|run| run.0);
        let mut moved = memory::with_capacity(bytes.len())?;
        for (to, run) in runs {
            if to != moved.len() {
                return Ok(false);
            }
            moved.extend_from_slice(&bytes[run]);
        }
        *bytes = moved;
        Ok(true)
    }
}
