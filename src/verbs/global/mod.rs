//! `g`: one verb at many lines, in much less time than a call for each would take.

mod each;
mod marks;
mod plans;
mod visit;
mod window;

pub use each::Verb;
pub use visit::Vicinity;
