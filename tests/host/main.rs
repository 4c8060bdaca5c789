//! Tests that replace the allocator or fork, and so need a program of their own.

mod allocations;
#[cfg(feature = "records")]
mod threads;
