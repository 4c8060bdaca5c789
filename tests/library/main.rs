//! The library from outside. These are one program, as each further one takes seconds to link.

mod buffer;
mod buffer_model;
mod bytes;
#[cfg(feature = "records")]
mod client_needs;
#[cfg(feature = "records")]
mod fast_paths;
#[cfg(feature = "file")]
mod file;
#[cfg(feature = "records")]
mod formats;
mod language_server;
#[cfg(feature = "records")]
mod offsets;
#[cfg(feature = "regex")]
mod patterns;
#[cfg(feature = "records")]
mod records;
#[cfg(feature = "records")]
mod refresh;
#[cfg(feature = "records")]
mod released;
mod rotate;
#[cfg(feature = "records")]
mod validation;
#[cfg(feature = "records")]
mod verbs;
#[cfg(feature = "file")]
mod windows;
