//! What a record is sorted by: its key, or the name that it declares.

pub(crate) mod name;
mod text;

pub(crate) use text::{SEGMENT_END, heading_title, is_element, require_fitting, write};
