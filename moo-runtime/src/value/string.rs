//! How strings are stored: inline if short, in the binary if constant, and otherwise shared.

use super::Value;
use super::raw::SHORT_BYTES;
use crate::ErrorCode;
use crate::limits::{MAX_STRING_BYTES, check_string, grown_capacity};
use crate::text::{Chars, Marks, char_width, count_chars, utf8};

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
        let bytes = &self.text.as_bytes()[self.start..];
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

    #[inline]
    fn keep(&mut self, start: usize, end: usize) {
        let (from, to) = (self.chars().offset(start), self.chars().offset(end));
        self.text.truncate(self.start + to);
        self.start += from;
        self.count = end - start;
        self.marks.clear();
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
    /// A literal of a compiled program. A short one is inline, as it would be if built at run time.
    #[inline]
    pub(crate) const fn constant_str(text: &'static str, count: usize) -> Self {
        if text.len() > SHORT_BYTES {
            return Self::static_str(text, count);
        }
        let mut padded = [0; 16];
        padded.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        Self::short_str(u128::from_le_bytes(padded), text.len(), count)
    }

    #[inline]
    pub(crate) fn as_chars(&self) -> Option<Chars<'_>> {
        if let Some((bytes, count)) = self.as_short_str() {
            return Some(Chars { bytes, count, marks: None });
        }
        if let Some(buffer) = self.as_shared::<StrBuffer>() {
            return Some(buffer.chars());
        }
        self.as_static_str().map(|(text, count)| Chars { bytes: text.as_bytes(), count, marks: None })
    }

    /// The character at `index`, which must be in range.
    #[inline]
    pub(crate) fn from_char_of(text: Chars<'_>, index: usize) -> Self {
        if text.is_ascii() {
            Self::short_str(text.bytes[index].into(), 1, 1)
        } else {
            Self::from_wide_char_of(text, index)
        }
    }

    #[inline(never)]
    fn from_wide_char_of(text: Chars<'_>, index: usize) -> Self {
        let rest = &text.bytes[text.offset(index)..];
        let length = char_width(rest[0]);
        Self::short_str(pack(&rest[..length]), length, 1)
    }

    #[inline]
    pub(crate) fn from_chars(text: Chars<'_>) -> Self {
        if text.bytes.len() <= SHORT_BYTES {
            Self::short_str(pack(text.bytes), text.bytes.len(), text.count)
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
        Self::share(StrBuffer { text, start: 0, count, marks: Marks::default() })
    }

    /// The pieces as one string, in one allocation at most.
    pub(crate) fn join(pieces: &[Chars<'_>]) -> Result<Self, ErrorCode> {
        let length = pieces.iter().map(|piece| piece.bytes.len()).sum();
        let count = pieces.iter().map(|piece| piece.count).sum();
        if length <= SHORT_BYTES {
            let packed =
                pieces.iter().rfold(0, |rest, piece| rest << (8 * piece.bytes.len()) | pack(piece.bytes));
            return Ok(Self::short_str(packed, length, count));
        }
        check_string(length)?;
        // A string that has just outgrown the inline form is likely to grow again.
        let mut text = String::with_capacity(length.max(56));
        pieces.iter().for_each(|&piece| push_text(&mut text, piece));
        Ok(Self::from_buffer(text, count))
    }

    #[inline]
    pub(crate) fn is_unshared_long_string(&self) -> bool {
        self.is_sole_owner::<StrBuffer>()
    }

    /// Like `push_chars`, or `E_TYPE` unless both are strings.
    pub(crate) fn push_str(&mut self, tail: &Self) -> Result<(), ErrorCode> {
        if let (Some((head, length, count)), Some((tail, tail_length, tail_count))) =
            (self.as_packed_str(), tail.as_packed_str())
            && length + tail_length <= SHORT_BYTES
        {
            *self = Self::short_str(head | tail << (8 * length), length + tail_length, count + tail_count);
            return Ok(());
        }
        self.push_chars(tail.as_chars().ok_or(ErrorCode::E_TYPE)?)
    }

    /// Appends to a string, in place if it is unshared. On an error it is unchanged.
    #[inline]
    pub(crate) fn push_chars(&mut self, tail: Chars<'_>) -> Result<(), ErrorCode> {
        if let Some(buffer) = self.as_unshared::<StrBuffer>() {
            check_string(buffer.text.len() - buffer.start + tail.bytes.len())?;
            buffer.push(tail);
        } else {
            *self = Self::join(&[self.as_chars().ok_or(ErrorCode::E_TYPE)?, tail])?;
        }
        Ok(())
    }

    /// Overwrites one character of an unshared ASCII string with another, if that is what this is.
    pub(crate) fn overwrite_ascii(&mut self, index: usize, with: Chars<'_>) -> bool {
        if let Some(buffer) = self.as_unshared::<StrBuffer>()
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
    #[inline]
    pub(crate) fn keep_chars(&mut self, start: usize, end: usize) {
        if end - start > SHORT_BYTES
            && let Some(buffer) = self.as_unshared::<StrBuffer>()
        {
            buffer.keep(start, end);
        } else {
            *self = self.substring(start, end);
        }
    }

    /// The characters in `start..end`, which must be in order and in range.
    #[inline]
    pub(crate) fn substring(&self, start: usize, end: usize) -> Self {
        let text = self.as_chars().unwrap_or(Chars::new(&[]));
        match self.as_static_str() {
            Some((whole, _)) if end - start > SHORT_BYTES => {
                Self::static_str(&whole[text.offset(start)..text.offset(end)], end - start)
            }
            _ => Self::from_chars(text.slice(start, end)),
        }
    }
}
