//! How strings are stored: inline if short, in the binary if constant, and otherwise shared.

use super::{Plain, Repr, Value};
use crate::ErrorCode;
use crate::limits::{MAX_STRING_BYTES, check_string, grown_capacity};
use crate::text::{Chars, Marks, count_chars, utf8};
use triomphe::Arc;

const SHORT_BYTES: usize = 14;

/// Unused bytes are zero, which lets strings be joined by shifting.
#[derive(Clone, Copy)]
pub(crate) struct ShortStr {
    /// The count of characters in the high four bits, and of bytes in the low four.
    sizes: u8,
    bytes: [u8; SHORT_BYTES],
}

impl ShortStr {
    #[inline]
    fn new(packed: u128, length: usize, count: usize) -> Self {
        let [bytes @ .., _, _] = packed.to_le_bytes();
        Self { sizes: (count << 4 | length) as u8, bytes }
    }

    #[inline]
    pub(super) fn chars(&self) -> Chars<'_> {
        let length = usize::from(self.sizes & 0xF).min(SHORT_BYTES);
        Chars { bytes: &self.bytes[..length], count: usize::from(self.sizes >> 4), marks: None }
    }
}

/// Up to 16 bytes as a number. Two overlapping loads are much faster than a call to `memcpy`.
#[inline]
pub(super) fn pack(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from_le_bytes(*low)) | u128::from(u64::from_le_bytes(*high)) << (8 * (length - 8))
    } else if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(
            u64::from(u32::from_le_bytes(*low)) | u64::from(u32::from_le_bytes(*high)) << (8 * (length - 4)),
        )
    } else if length == 0 {
        0
    } else {
        let byte = |at: usize| u32::from(bytes[at]) << (8 * at);
        u128::from(byte(0) | byte(length / 2) | byte(length - 1))
    }
}

/// A string literal of a compiled program.
pub struct StaticStr {
    /// The text.
    pub text: &'static str,
    /// Its length in characters.
    pub count: usize,
}

impl StaticStr {
    #[inline]
    pub(super) fn as_str(&self) -> &'static str {
        self.text
    }

    #[inline]
    pub(super) fn chars(&self) -> Chars<'static> {
        Chars { bytes: self.text.as_bytes(), count: self.count, marks: None }
    }
}

pub(crate) struct StrBuffer {
    text: String,
    /// Bytes before this one were cut off, which makes `s = s[2..$]` O(1).
    start: usize,
    count: usize,
    marks: Marks,
}

impl StrBuffer {
    #[inline]
    pub(super) fn as_str(&self) -> &str {
        &self.text[self.start..]
    }

    #[inline]
    pub(super) fn chars(&self) -> Chars<'_> {
        let bytes = self.text.as_bytes().get(self.start..).unwrap_or_default();
        Chars { bytes, count: self.count, marks: Some(&self.marks) }
    }

    #[inline]
    fn push(&mut self, tail: Chars<'_>) {
        let needed = self.text.len() + tail.bytes.len();
        if needed > self.text.capacity() {
            let capacity = grown_capacity(self.text.capacity(), needed, self.start + MAX_STRING_BYTES);
            self.text.reserve_exact(capacity - self.text.len());
        }
        push_text(&mut self.text, tail);
        self.count += tail.count;
        self.marks.extend(&self.text.as_bytes()[self.start..]);
    }

    fn keep(&mut self, start: usize, end: usize) {
        let (from, to) = (self.chars().offset(start), self.chars().offset(end));
        self.text.truncate(self.start + to);
        self.start += from;
        self.count = end - start;
        self.marks = Marks::default();
        // Each compaction is paid for by the three quarters that were cut off before it.
        if self.text.capacity() > 256 && to - from < self.text.capacity() / 4 {
            self.text = self.as_str().to_owned();
            self.start = 0;
        }
    }
}

#[inline]
fn push_text(text: &mut String, tail: Chars<'_>) {
    if tail.is_ascii() && tail.count <= 4 {
        // The mask tells the compiler what is already true, and saves validating a few bytes.
        tail.bytes.iter().for_each(|byte| text.push(char::from(byte & 0x7F)));
    } else {
        text.push_str(utf8(tail.bytes));
    }
}

/// Builds a string piece by piece, on the stack for as long as it fits there.
pub(crate) struct Joiner {
    small: [u8; 64],
    length: usize,
    large: Vec<u8>,
    expected: usize,
}

impl Joiner {
    /// `expected` is a guess at the final length in bytes.
    #[inline]
    pub(crate) fn with_capacity(expected: usize) -> Self {
        Self { small: [0; 64], length: 0, large: Vec::new(), expected }
    }

    /// Adds whole characters. Past the limit it only counts, and `finish` fails.
    #[inline]
    pub(crate) fn push(&mut self, piece: &[u8]) {
        let start = self.length;
        self.length = start.saturating_add(piece.len());
        match self.small.get_mut(start..self.length) {
            Some(room) => room.copy_from_slice(piece),
            None => self.push_large(start, piece),
        }
    }

    fn push_large(&mut self, start: usize, piece: &[u8]) {
        if check_string(self.length.max(self.expected)).is_err() {
            self.length = usize::MAX;
            return;
        }
        if self.length > self.large.capacity() {
            let capacity =
                grown_capacity(self.large.capacity(), self.length.max(self.expected), MAX_STRING_BYTES);
            self.large.reserve_exact(capacity - self.large.len());
        }
        if self.large.is_empty() {
            self.large.extend_from_slice(&self.small[..start]);
        }
        self.large.extend_from_slice(piece);
    }

    #[inline]
    pub(crate) fn finish(self) -> Result<Value, ErrorCode> {
        check_string(self.length)?;
        Ok(match self.small.get(..self.length) {
            Some(bytes) => Value::from_chars(Chars::new(bytes)),
            None => {
                Value::from_string(String::from_utf8(self.large).expect("every piece is whole characters"))
            }
        })
    }
}

impl Value {
    /// A constant string, which never allocates.
    pub(crate) const fn static_str(text: &'static StaticStr) -> Self {
        Self::plain(Plain::StaticStr(text))
    }

    #[inline]
    pub(crate) fn as_chars(&self) -> Option<Chars<'_>> {
        match self.repr() {
            Repr::Plain(Plain::ShortStr(text)) => Some(text.chars()),
            Repr::Plain(Plain::StaticStr(text)) => Some(text.chars()),
            Repr::Str(buffer) => Some(buffer.chars()),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn from_chars(text: Chars<'_>) -> Self {
        if text.bytes.len() <= SHORT_BYTES {
            Self::plain(Plain::ShortStr(ShortStr::new(pack(text.bytes), text.bytes.len(), text.count)))
        } else {
            Self::from_long_chars(text)
        }
    }

    #[inline(never)]
    fn from_long_chars(text: Chars<'_>) -> Self {
        Self::from_buffer(utf8(text.bytes).to_owned(), text.count)
    }

    pub(crate) fn from_string(text: String) -> Self {
        if text.len() <= SHORT_BYTES {
            return Self::from_chars(Chars::new(text.as_bytes()));
        }
        let count = count_chars(text.as_bytes());
        Self::from_buffer(text, count)
    }

    fn from_buffer(text: String, count: usize) -> Self {
        Self::new(Repr::Str(Arc::new(StrBuffer { text, start: 0, count, marks: Marks::default() })))
    }

    /// The pieces as one string, in one allocation at most.
    pub(crate) fn join(pieces: &[Chars<'_>]) -> Result<Self, ErrorCode> {
        let length = pieces.iter().map(|piece| piece.bytes.len()).sum();
        let count = pieces.iter().map(|piece| piece.count).sum();
        if length <= SHORT_BYTES {
            let packed =
                pieces.iter().rfold(0, |rest, piece| rest << (8 * piece.bytes.len()) | pack(piece.bytes));
            return Ok(Self::plain(Plain::ShortStr(ShortStr::new(packed, length, count))));
        }
        check_string(length)?;
        // A string that has just outgrown the inline form is likely to grow again.
        let mut text = String::with_capacity(length.max(56));
        pieces.iter().for_each(|&piece| push_text(&mut text, piece));
        Ok(Self::from_buffer(text, count))
    }

    #[inline]
    pub(crate) fn is_unshared_long_string(&self) -> bool {
        matches!(self.repr(), Repr::Str(buffer) if buffer.is_unique())
    }

    /// Appends to a string, in place if it is unshared. On an error it is unchanged.
    pub(crate) fn push_chars(&mut self, tail: Chars<'_>) -> Result<(), ErrorCode> {
        if let Repr::Str(buffer) = self.repr_mut()
            && let Some(buffer) = Arc::get_mut(buffer)
        {
            check_string(buffer.text.len() - buffer.start + tail.bytes.len())?;
            buffer.push(tail);
        } else {
            *self = Self::join(&[self.as_chars().ok_or(ErrorCode::E_TYPE)?, tail])?;
        }
        Ok(())
    }

    /// Overwrites one character of an unshared ASCII string with another, if that is what this is.
    pub(crate) fn overwrite_ascii(&mut self, index: usize, with: Chars<'_>) -> bool {
        if let Repr::Str(buffer) = self.repr_mut()
            && let Some(buffer) = Arc::get_mut(buffer)
            && buffer.chars().is_ascii()
            && with.bytes.len() == 1
        {
            let at = buffer.start + index;
            buffer.text.replace_range(at..=at, utf8(with.bytes));
            return true;
        }
        false
    }

    /// Cuts a string down to the characters in `start..end`, which must be in order and in range.
    pub(crate) fn keep_chars(&mut self, start: usize, end: usize) {
        if end - start > SHORT_BYTES
            && let Repr::Str(buffer) = self.repr_mut()
            && let Some(buffer) = Arc::get_mut(buffer)
        {
            buffer.keep(start, end);
        } else if let Some(text) = self.as_chars() {
            *self = Self::from_chars(text.slice(start, end));
        }
    }
}
