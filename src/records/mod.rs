//! Records: the runs of lines that people reorder.
//!
//! ```text
//! text --read--> Tree --select--> records --plan--> Edit --commit--> text, Outcome
//! ```
//!
//! The verbs are in [`crate::verbs`], and only plan. [`Transaction::commit`] alone changes text, and checks the result.

pub(crate) mod edit;
pub(crate) mod formats;
mod front_matter;
pub(crate) mod key;
pub(crate) mod read;
pub(crate) mod select;
pub(crate) mod tree;
pub(crate) mod validate;

pub(crate) use edit::{Plan, Transaction};
pub use edit::{Rotation, Transfer};
pub use formats::{Format, ParseRuleError, Rule};
pub use front_matter::FrontMatter;
pub use read::lexer::surroundings::{Bracket, Surroundings};
pub(crate) use read::separator::Separator;
pub(crate) use select::named;
pub use select::{Query, Records};
pub(crate) use tree::{Record, Siblings};
