//! Finding one text in another. Results are character positions from 0.

use super::{Chars, count_chars, fold, utf8};
use std::borrow::Cow;

/// Up to this length, trying each position beats setting up a linear-time search.
const SHORT_NEEDLE: usize = 16;

#[inline]
pub(crate) fn find(subject: Chars<'_>, needle: Chars<'_>, case_matters: bool) -> Option<usize> {
    match needle.bytes {
        [byte] if case_matters || !byte.is_ascii_alphabetic() => {
            subject.bytes.iter().position(|other| other == byte).map(|offset| subject.index_at(offset))
        }
        [letter] if subject.is_ascii() => {
            subject.bytes.iter().position(|other| other | 0x20 == letter | 0x20)
        }
        _ => search(subject, needle, case_matters, false),
    }
}

pub(crate) fn find_last(subject: Chars<'_>, needle: Chars<'_>, case_matters: bool) -> Option<usize> {
    search(subject, needle, case_matters, true)
}

fn search(subject: Chars<'_>, needle: Chars<'_>, case_matters: bool, last: bool) -> Option<usize> {
    let Some(first) = needle.bytes.first() else {
        return Some(if last { subject.count } else { 0 });
    };
    if needle.bytes.len() <= SHORT_NEEDLE && (case_matters || subject.is_ascii() && needle.is_ascii()) {
        let is_needle = |window: &[u8]| {
            window[0] | 0x20 == first | 0x20
                && if case_matters {
                    window == needle.bytes
                } else {
                    window.eq_ignore_ascii_case(needle.bytes)
                }
        };
        let mut windows = subject.bytes.windows(needle.bytes.len());
        let offset = if last { windows.rposition(is_needle) } else { windows.position(is_needle) }?;
        return Some(subject.index_at(offset));
    }
    let (subject, needle) = (comparable(subject, case_matters), comparable(needle, case_matters));
    let offset = if last { subject.rfind(&*needle) } else { subject.find(&*needle) }?;
    Some(count_chars(&subject.as_bytes()[..offset]))
}

/// The text with the same characters at the same positions, folded unless case matters.
pub(crate) fn comparable(text: Chars<'_>, case_matters: bool) -> Cow<'_, str> {
    let text = utf8(text.bytes);
    if case_matters { Cow::Borrowed(text) } else { fold::folded(text) }
}
