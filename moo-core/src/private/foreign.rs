//! Operators that read Rust data where it lies, without converting all of it.

use crate::ErrorCode::{E_INVARG, E_RANGE, E_TYPE};
use crate::convert::{Fact, Peek};
use crate::limits::count;
use crate::rules::comparison::{self, Order, one_based};
use crate::rules::indexing::{self, Index, checked_index, checked_range};
use crate::rules::{Outcome, arithmetic, float};
use crate::text::{Chars, Marks, count_chars, fold};
use crate::{ErrorCode, Exception, Kind, ToValue, Truthy, Value};
use std::marker::PhantomData;
use std::sync::OnceLock;

/// What a loop learns about a string of Rust's, so that walking it by index takes linear time.
///
/// It borrows the string, or what holds that, and so cannot go stale.
pub struct TextIndex<'a> {
    count: OnceLock<usize>,
    marks: Marks,
    text: PhantomData<&'a ()>,
}

pub const NO_INDEX: Option<&TextIndex<'_>> = None;

#[inline]
pub fn text_index<T: ?Sized>(_: &T) -> TextIndex<'_> {
    TextIndex { count: OnceLock::new(), marks: Marks::default(), text: PhantomData }
}

#[inline]
fn chars<'a>(bytes: &'a [u8], index: Option<&'a TextIndex<'a>>) -> Chars<'a> {
    match index {
        Some(index) => {
            Chars { bytes, count: *index.count.get_or_init(|| count_chars(bytes)), marks: Some(&index.marks) }
        }
        None => Chars::new(bytes),
    }
}

#[inline]
pub fn value<T: ToValue + ?Sized>(data: &T) -> Result<Value, Exception> {
    data.to_value()
}

/// The operators here fail with a bare code, so a failed conversion gives up its message.
#[inline]
pub(super) fn converted<T: ToValue + ?Sized>(data: &T) -> Outcome {
    data.to_value().map_err(code_of)
}

#[cold]
fn code_of(exception: Exception) -> ErrorCode {
    exception.code().as_error().unwrap_or(E_TYPE)
}

#[inline]
fn with_value<T: ToValue + ?Sized, R>(data: &T, receive: impl FnOnce(&Value) -> Outcome<R>) -> Outcome<R> {
    match data.__peek() {
        Peek::Value(value) => receive(value),
        _ => receive(&converted(data)?),
    }
}

/// Like `__peek`, but it looks inside a `Value` too.
#[inline]
fn shape<T: ToValue + ?Sized>(data: &T) -> Peek<'_> {
    let Peek::Value(value) = data.__peek() else { return data.__peek() };
    let scalar = || value.as_int().map(Peek::Int).or_else(|| value.as_float().map(Peek::Float));
    let text = || value.as_chars().map(|text| Peek::Text(text.bytes));
    scalar()
        .or_else(text)
        .or_else(|| value.as_list().map(|items| Peek::List(items.len())))
        .unwrap_or(Peek::Value(value))
}

#[inline]
pub fn as_int<T: ToValue + ?Sized>(data: &T) -> Outcome<i64> {
    match data.__peek() {
        Peek::Int(number) => Ok(number),
        Peek::Float(_) | Peek::Text(_) | Peek::List(_) => Err(E_TYPE),
        Peek::Value(_) | Peek::Opaque => with_value(data, arithmetic::as_int),
    }
}

#[inline]
pub fn as_float<T: ToValue + ?Sized>(data: &T) -> Outcome<f64> {
    match data.__peek() {
        Peek::Float(number) => Ok(number),
        Peek::Int(_) | Peek::Text(_) | Peek::List(_) => Err(E_TYPE),
        Peek::Value(_) | Peek::Opaque => with_value(data, arithmetic::as_float),
    }
}

/// The truth of an element, whose type is not known to have `Truthy`.
#[inline]
pub fn is_true<T: ToValue + ?Sized>(data: &T) -> Outcome<bool> {
    match data.__peek() {
        Peek::Int(number) => Ok(number.is_truthy()),
        Peek::Text(bytes) => Ok(bytes.is_truthy()),
        Peek::List(length) => Ok(length.is_truthy()),
        _ => with_value(data, |value| Ok(value.is_truthy())),
    }
}

#[inline]
pub(super) fn kind<T: ToValue + ?Sized>(data: &T) -> Outcome<Kind> {
    match (data.__peek(), data.__fact()) {
        (Peek::Text(_), _) => Ok(Kind::Str),
        (Peek::List(_), _) => Ok(Kind::List),
        (_, Fact::Collection(kind, _)) => Ok(kind),
        _ => with_value(data, |value| Ok(value.kind())),
    }
}

#[inline]
pub fn type_of<T: ToValue + ?Sized>(data: &T) -> Outcome<i64> {
    match kind(data)? {
        Kind::Obj => with_value(data, |value| Ok(value.type_number())),
        kind => Ok(kind.code()),
    }
}

#[inline]
pub fn length<'a, T: ToValue + ?Sized>(
    data: &'a T,
    index: impl Into<Option<&'a TextIndex<'a>>>,
) -> Outcome<i64> {
    match data.__peek() {
        Peek::Text(bytes) => Ok(count(chars(bytes, index.into()).count)),
        Peek::List(length) => Ok(count(length)),
        _ => match data.__fact() {
            Fact::Collection(_, length) => Ok(count(length)),
            _ => with_value(data, indexing::length),
        },
    }
}

/// `$`, or else `^`.
#[inline]
pub fn end<'a, T: ToValue + ?Sized>(
    data: &'a T,
    index: impl Into<Option<&'a TextIndex<'a>>>,
    is_last: bool,
) -> Outcome {
    match data.__peek() {
        Peek::Text(_) | Peek::List(_) => length(data, index)
            .map(|length| Value::int(if is_last { length } else { indexing::first_position(length) })),
        _ => with_value(data, if is_last { indexing::last } else { indexing::first }),
    }
}

#[inline]
pub fn get<'a, T: ToValue + ?Sized>(
    data: &'a T,
    text_index: impl Into<Option<&'a TextIndex<'a>>>,
    index: impl Index,
    spare: &'a mut Value,
) -> Outcome<&'a dyn ToValue> {
    let text_index = text_index.into();
    match data.__peek() {
        Peek::List(length) => data.__item(checked_index(index, length)?).ok_or(E_RANGE),
        Peek::Text(bytes) => Ok(character(bytes, text_index, index, spare)?),
        Peek::Value(value) => Ok(indexing::get(value, index, spare)?),
        _ => index.with_value(|key| data.__entry(key)).unwrap_or_else(|| {
            *spare = indexing::get(&converted(data)?, index, spare)?.clone();
            Ok(spare)
        }),
    }
}

#[inline]
pub(super) fn character<'a>(
    bytes: &[u8],
    text_index: Option<&TextIndex<'_>>,
    index: impl Index,
    spare: &'a mut Value,
) -> Outcome<&'a Value> {
    indexing::character(chars(prefix(bytes, index, text_index), text_index), index, spare)
}

/// Searches a Rust map's entries as MOO would. Two keys that are only spelt otherwise are `E_INVARG`.
pub(crate) fn matching_entry<'a, K: ToValue + 'a, V>(
    entries: impl Iterator<Item = (&'a K, V)>,
    key: &Value,
) -> Outcome<V> {
    if key.is_collection() {
        return Err(E_TYPE);
    }
    let mut found = Err(E_RANGE);
    for (stored, value) in entries {
        match (stored.__peek(), key.as_chars()) {
            (Peek::Text(stored), Some(key)) if stored == key.bytes => return Ok(value),
            _ if equal(stored, key)? && kind(stored)? == key.kind() => {
                found = if matches!(found, Err(E_RANGE)) { Ok(value) } else { Err(E_INVARG) };
            }
            _ => {}
        }
    }
    found
}

/// Enough of a string to hold character `last`, so that the rest need not be counted.
#[inline]
fn prefix<'a>(bytes: &'a [u8], last: impl Index, text_index: Option<&TextIndex<'_>>) -> &'a [u8] {
    let most = last.as_int().and_then(|last| usize::try_from(last).ok()?.checked_mul(4));
    most.filter(|_| text_index.is_none()).and_then(|most| bytes.get(..most)).unwrap_or(bytes)
}

#[inline]
pub fn range<'a, T: ToValue + ?Sized>(
    data: &'a T,
    text_index: impl Into<Option<&'a TextIndex<'a>>>,
    from: impl Index,
    to: impl Index,
) -> Outcome {
    let text_index = text_index.into();
    match data.__peek() {
        Peek::List(length) => {
            let (start, end) = checked_range(from, to, length)?;
            crate::limits::check_elements(end - start)?;
            (start..end).map(|index| converted(data.__item(index).ok_or(E_RANGE)?)).collect()
        }
        Peek::Text(bytes) => indexing::substring(chars(prefix(bytes, to, text_index), text_index), from, to),
        _ => with_value(data, |value| indexing::range(value, from, to)),
    }
}

#[inline]
pub fn equal<L: ToValue + ?Sized, R: ToValue + ?Sized>(left: &L, right: &R) -> Outcome<bool> {
    if let (Peek::Value(left), Peek::Value(right)) = (left.__peek(), right.__peek()) {
        return Ok(comparison::equal(left, right));
    }
    match (shape(left), shape(right)) {
        (Peek::Int(left), Peek::Int(right)) => Ok(left == right),
        (Peek::Float(left), Peek::Float(right)) => Ok(float::equal(left, right)),
        (Peek::Text(left), Peek::Text(right)) => Ok(fold::equal(left, right)),
        (Peek::List(length), Peek::List(other)) if length == other => elements_equal(&left, &right, length),
        (Peek::Opaque, _)
        | (_, Peek::Opaque)
        | (Peek::Value(_), Peek::Int(_))
        | (Peek::Int(_), Peek::Value(_)) => equal_once_converted(left, right),
        _ => Ok(false),
    }
}

/// A string or list is never converted just to be compared with something of another type.
#[inline]
fn equal_once_converted<L: ToValue + ?Sized, R: ToValue + ?Sized>(left: &L, right: &R) -> Outcome<bool> {
    match (left.__peek(), right.__peek()) {
        (Peek::Text(_) | Peek::List(_), _) => equal_dynamically(&left, &converted(right)?),
        (_, Peek::Text(_) | Peek::List(_)) => equal_dynamically(&converted(left)?, &right),
        _ => with_value(left, |left| with_value(right, |right| Ok(comparison::equal(left, right)))),
    }
}

#[inline(never)]
fn equal_dynamically(left: &dyn ToValue, right: &dyn ToValue) -> Outcome<bool> {
    equal(left, right)
}

fn elements_equal(left: &dyn ToValue, right: &dyn ToValue, length: usize) -> Outcome<bool> {
    for index in 0..length {
        if !equal(left.__item(index).ok_or(E_RANGE)?, right.__item(index).ok_or(E_RANGE)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}

macro_rules! order_tests {
    ($($name:ident)*) => {$(
        #[inline]
        pub fn $name<L: ToValue + ?Sized, R: ToValue + ?Sized>(left: &L, right: &R) -> Outcome<bool> {
            order(left, right).map(Order::$name)
        }
    )*};
}

order_tests!(less less_or_equal greater greater_or_equal);

#[inline]
fn order<L: ToValue + ?Sized, R: ToValue + ?Sized>(left: &L, right: &R) -> Outcome<Order> {
    if let (Fact::Rank(left_enum, left), Fact::Rank(right_enum, right)) = (left.__fact(), right.__fact())
        && std::ptr::eq(left_enum, right_enum)
    {
        return Ok(Order(Some(left.cmp(&right))));
    }
    match (shape(left), shape(right)) {
        (Peek::Int(left), Peek::Int(right)) => Ok(Order(Some(left.cmp(&right)))),
        (Peek::Float(left), Peek::Float(right)) => Ok(Order(left.partial_cmp(&right))),
        (Peek::Text(left), Peek::Text(right)) => Ok(Order(Some(fold::compare(left, right)))),
        (Peek::List(_), _) | (_, Peek::List(_)) => Err(E_TYPE),
        _ => with_value(left, |left| with_value(right, |right| comparison::order(left, right))),
    }
}

#[inline]
pub fn position<N: ToValue + ?Sized, H: ToValue + ?Sized>(
    needle: &N,
    haystack: &H,
    in_strings: bool,
) -> Outcome<i64> {
    match (shape(needle), shape(haystack)) {
        (Peek::Opaque, Peek::List(length)) => position_in_list(&converted(needle)?, haystack, length),
        (_, Peek::List(length)) => position_in_list(needle, haystack, length),
        (Peek::Text(needle), Peek::Text(haystack)) if in_strings => {
            Ok(comparison::position_in_text(Chars::new(needle), Chars::new(haystack)))
        }
        _ => with_value(needle, |needle| {
            with_value(haystack, |haystack| comparison::position(needle, haystack, in_strings))
        }),
    }
}

#[inline]
fn position_in_list<N: ToValue + ?Sized, H: ToValue + ?Sized>(
    needle: &N,
    haystack: &H,
    length: usize,
) -> Outcome<i64> {
    for index in 0..length {
        if equal(needle, haystack.__item(index).ok_or(E_RANGE)?)? {
            return Ok(one_based(Some(index)));
        }
    }
    Ok(0)
}
