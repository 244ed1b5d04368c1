//! Server functions that need no world, although they go through `World::call_function`.
//!
//! Each takes arguments that have been checked against its declaration.

pub(crate) mod ansi;
pub(crate) mod passwords;
pub(crate) mod random;
pub(crate) mod size;
pub(crate) mod time;
