//! Rotation.
pub mod rotate;
pub use rotate::Strategy;
