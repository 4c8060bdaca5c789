//! The plain sort of a format's small body. A deep sort has a million of those, and takes a fifth
//! longer if each sets up the general one.

use super::{Sort, flags::KeyFlags, items::Items};
use crate::{Error, LineBuffer, Rule, memory, records::key};

const FEW: usize = 32;

/// Whether `sort` compares only the names of `items`, and they are few.
pub(crate) fn suits(items: Items, sort: &Sort) -> bool {
    let has_names =
        matches!(items.siblings.rule, Rule::Format(_)) && items.siblings.dialect().is_none();
    items.len() <= FEW && is_plain(sort) && has_names
}

/// Whether `sort` only compares bytes.
pub(crate) fn is_plain(sort: &Sort) -> bool {
    sort.style == KeyFlags::default()
        && sort.keys.is_empty()
        && sort.pattern.is_none()
        && !sort.is_unique
        && !sort.is_by_name
}

/// The numbers of `items` in the order of their names.
pub(crate) fn sorted(text: &LineBuffer, items: Items) -> Result<Vec<u32>, Error> {
    let (mut names, mut starts) = (memory::with_capacity(16 * FEW)?, [0; FEW + 1]);
    for number in 0..items.len() {
        key::write(text, items.siblings, items.record(number), &mut names)?;
        starts[number + 1] = names.len();
    }
    let name = |number: u32| &names[starts[number as usize]..starts[number as usize + 1]];
    let mut order: Vec<u32> = (0..items.len() as u32).collect();
    order.sort_by(|&one, &other| name(one).iter().cmp(name(other)));
    Ok(order)
}
