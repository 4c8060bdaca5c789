//! A move's rotation as its algorithm performed it: for the status line, F4 and `--explain`.

mod picture;
mod trace;

pub use picture::{Cell, Picture};
pub use trace::Trace;
