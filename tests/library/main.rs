//! The library from outside. These are one program, as each further one takes seconds to link.

mod buffer;
mod buffer_model;
mod client_needs;
mod fast_paths;
mod file;
mod formats;
mod offsets;
mod patterns;
mod records;
mod refresh;
mod released;
mod rotate;
mod validation;
mod verbs;
mod windows;
