//! Algorithms on UTF-8 text. They take bytes, which is how short strings are stored.

mod chars;
pub(crate) mod fold;
pub(crate) mod search;

pub use chars::Chars;
pub(crate) use chars::{Marks, char_width, count_chars};

/// Bytes that were cut from a string at character boundaries, as a string again.
#[inline]
pub(crate) fn utf8(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).expect("text is only cut at character boundaries")
}
