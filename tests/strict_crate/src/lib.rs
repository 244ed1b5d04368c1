//! Expansions are hygienic and lint-free. Clippy, which CI runs, is part of this test.
#![cfg(test)]
#![deny(warnings, clippy::pedantic, clippy::nursery, unused_qualifications, unused_results, trivial_casts)]
#![deny(rust_2018_idioms, let_underscore_drop)]
#![forbid(unsafe_code, unreachable_code, unused_labels, unused_mut, clippy::all, clippy::needless_continue)]

mod lints;
mod shadowing;
