//! What a rule makes of a text, as plain data.

mod body;
mod siblings;

pub(crate) use body::*;
pub(crate) use siblings::Siblings;
