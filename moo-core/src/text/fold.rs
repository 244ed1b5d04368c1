//! Case-blind comparison. Folding maps one character to one, so positions survive it.

use super::{char_width, utf8};
use std::borrow::Cow;
use std::cmp::Ordering;

pub(crate) fn fold(character: char) -> char {
    // The dotless i has no case partner outside Turkish, although its upper case is `I`.
    if character.is_ascii() || character == 'ı' {
        return character.to_ascii_lowercase();
    }
    to_lower(to_upper(character))
}

pub(crate) fn to_upper(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

pub(crate) fn to_lower(character: char) -> char {
    only(character.to_lowercase()).unwrap_or(character)
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}

pub(crate) fn folded(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(fold).collect())
    }
}

/// Folds lazily, so that a comparison reads no further than the first difference.
pub(crate) fn folded_chars(mut bytes: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let (character, rest) = bytes.split_at(char_width(*bytes.first()?));
        bytes = rest;
        utf8(character).chars().next().map(fold)
    })
}

#[inline]
pub(crate) fn compare(left: &[u8], right: &[u8]) -> Ordering {
    for (at, (a, b)) in left.iter().zip(right).enumerate() {
        if !(a | b).is_ascii() {
            return compare_unicode(&left[at..], &right[at..]);
        }
        if a != b && !a.eq_ignore_ascii_case(b) {
            return a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase());
        }
    }
    left.len().cmp(&right.len())
}

#[inline]
pub(crate) fn equal(left: &[u8], right: &[u8]) -> bool {
    compare(left, right).is_eq()
}

#[cold]
fn compare_unicode(left: &[u8], right: &[u8]) -> Ordering {
    folded_chars(left).cmp(folded_chars(right))
}
