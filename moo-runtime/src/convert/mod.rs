//! Rust data crossing into MOO and back.

mod from_value;
mod to_value;

pub use from_value::FromValue;
pub(crate) use from_value::{mismatch, within, wrong_length};
pub use to_value::{Peek, ToValue};
