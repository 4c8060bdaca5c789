//! The plain sort of a format's small body. A deep sort has a million of those, and takes a fifth
//! longer if each sets up the general one.

use super::{Sort, flags::Style, items::Items};
use crate::{Error, LineBuffer, Rule, memory, records::key};

const FEW: usize = 32;

/// The numbers of `items` in the order of their names, unless they or `sort` need more than that.
pub(super) fn sorted(
    text: &LineBuffer,
    items: &Items,
    sort: &Sort,
) -> Result<Option<Vec<u32>>, Error> {
    let is_plain = sort.style == Style::default()
        && sort.keys.is_empty()
        && sort.pattern.is_none()
        && !sort.is_unique;
    let has_names =
        matches!(items.siblings.rule, Rule::Format(_)) && items.siblings.dialect().is_none();
    if items.len() > FEW || !is_plain || !has_names || items.stretch(0).is_some() {
        return Ok(None);
    }
    let (mut names, mut starts) = (memory::with_capacity(16 * FEW)?, [0; FEW + 1]);
    for number in 0..items.len() {
        key::write(text, items.siblings, items.record(number), &mut names)?;
        starts[number + 1] = names.len();
    }
    let name = |number: u32| &names[starts[number as usize]..starts[number as usize + 1]];
    let mut order: Vec<u32> = (0..items.len() as u32).collect();
    order.sort_by(|&one, &other| name(one).iter().cmp(name(other)));
    Ok(Some(order))
}
