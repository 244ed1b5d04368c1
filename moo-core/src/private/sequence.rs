//! A list or an ASCII string that a guess reads by position. Anything else has no elements here.

use super::draft::{Missed, or_missed};
use crate::Value;
use crate::rules::indexing::zero_based;

/// At most one part is not empty.
#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    items: &'a [Value],
    text: &'a [u8],
}

#[inline]
pub fn of(value: &Value) -> Sequence<'_> {
    let text = value.as_chars().filter(|text| text.is_ascii()).map(|text| text.bytes);
    Sequence { items: value.as_list().unwrap_or_default(), text: text.unwrap_or_default() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn get(sequence: Sequence<'_>, position: i64) -> Result<&Value, Missed> {
    let index = zero_based(position);
    let character = sequence.text.get(index).map(|byte| Value::of_ascii(*byte));
    or_missed(character.or_else(|| sequence.items.get(index)))
}
