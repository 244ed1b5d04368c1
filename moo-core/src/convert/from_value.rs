use super::at_caller;
use crate::{ErrorCode, Exception, Obj, Value};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};

/// Rust data that can be read from a MOO value.
///
/// Types must match, as in MOO: an integer is not an `f64`. A `bool` also takes the `0` and `1`
/// that comparisons give. An `Option` takes `0` as `None`, so `Some(0)` comes back as `None`.
/// For a struct, derive it.
///
/// ```
/// use moo_runtime::{FromValue, Value};
///
/// let value: Value = r#"{1, "two"}"#.parse().unwrap();
/// assert_eq!(<(u8, String)>::from_value(&value), Ok((1, "two".into())));
/// let error = Vec::<u8>::from_value(&value).unwrap_err();
/// assert_eq!(error.message(), r#"element 2: expected an integer that fits u8, found "two""#);
/// ```
#[diagnostic::on_unimplemented(
    message = "a MOO value cannot become `{Self}`: it does not implement `FromValue`",
    note = "a type of your own can derive or implement `FromValue`; for one from another crate, take a string or a number and make it from that"
)]
pub trait FromValue: Sized {
    /// Reads the value.
    ///
    /// # Errors
    ///
    /// `E_TYPE`, with a message that says which part did not fit.
    fn from_value(value: &Value) -> Result<Self, Exception>;

    /// The same, but an `Option` is `None` only for a 0 that does not fit it otherwise.
    #[doc(hidden)]
    #[inline]
    fn __from_present(value: &Value) -> Result<Self, Exception> {
        Self::from_value(value)
    }
}

#[cold]
#[track_caller]
pub(crate) fn mismatch(expected: &str, found: &Value) -> Exception {
    Exception::new(ErrorCode::E_TYPE)
        .with_message(format!("expected {expected}, found {}", found.abridged()))
        .with_value(found)
}

/// Adds to a conversion's error which part of the whole it concerns.
#[cold]
pub(crate) fn within(part: impl Display, exception: Exception) -> Exception {
    let message = format!("{part}: {}", exception.message());
    exception.with_message(message)
}

macro_rules! scalars {
    (|$value:ident| $($type:ty, $expected:expr, $read:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromValue for $type {
            #[inline]
            #[track_caller]
            fn from_value($value: &Value) -> Result<Self, Exception> {
                at_caller($read.ok_or_else(|| mismatch($expected, $value)))
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty)*) => {
        scalars!(|value| $(
            $type, concat!("an integer that fits ", stringify!($type)), value.as_int().and_then(|number| number.try_into().ok());
        )*);
    };
}

integers!(i8 i16 i32 isize u8 u16 u32 u64 u128 usize);

scalars! {
    |value|
    i64, "an integer", value.as_int();
    i128, "an integer", value.as_int().map(i128::from);
    f64, "a float, such as 1.0", value.as_float();
    f32, "a float that fits f32, such as 1.0", value.as_float().and_then(narrow);
    bool, "a boolean, 0 or 1", [false, true].into_iter().find(|flag| value == flag);
    char, "a string of one character", value.as_str().and_then(|text| text.parse().ok());
    String, "a string", value.as_str().map(str::to_owned);
    Obj, "an object", value.as_obj();
    ErrorCode, "an error", value.as_error();
}

fn narrow(number: f64) -> Option<f32> {
    let narrowed = number as f32;
    (narrowed.is_finite() == number.is_finite()).then_some(narrowed)
}

impl FromValue for Value {
    #[inline]
    fn from_value(value: &Value) -> Result<Self, Exception> {
        Ok(value.clone())
    }
}

impl<T: FromValue> FromValue for Option<T> {
    #[track_caller]
    fn from_value(value: &Value) -> Result<Self, Exception> {
        if value.as_int() == Some(0) { Ok(None) } else { T::from_value(value).map(Some) }
    }

    fn __from_present(value: &Value) -> Result<Self, Exception> {
        T::from_value(value).map(Some).or_else(|_| Self::from_value(value))
    }
}

impl<T: FromValue> FromValue for Box<T> {
    #[track_caller]
    fn from_value(value: &Value) -> Result<Self, Exception> {
        T::from_value(value).map(Self::new)
    }
}

fn element<T: FromValue>(index: usize, item: &Value) -> Result<T, Exception> {
    T::from_value(item).map_err(|exception| within(format_args!("element {}", index + 1), exception))
}

fn elements<T: FromValue, C: FromIterator<T> + IntoIterator<Item = T>>(
    value: &Value,
) -> Result<C, Exception> {
    let items = value.as_list().ok_or_else(|| mismatch("a list", value))?;
    items.iter().enumerate().map(|(index, item)| element(index, item)).collect()
}

fn entries<K: FromValue, V: FromValue, C: FromIterator<(K, V)>>(value: &Value) -> Result<C, Exception> {
    let entry = |key: &Value, value: &Value| Ok((K::from_value(key)?, V::from_value(value)?));
    let map = value.as_map().ok_or_else(|| mismatch("a map", value))?;
    map.iter()
        .map(|(key, value)| {
            entry(key, value).map_err(|exception| within(format_args!("key {}", key.abridged()), exception))
        })
        .collect()
}

macro_rules! collections {
    ($read:ident: $([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> FromValue for $type {
            #[track_caller]
            fn from_value(value: &Value) -> Result<Self, Exception> {
                at_caller($read(value))
            }
        }
    )*};
}

collections! {
    elements: [T: FromValue] Vec<T>, [T: FromValue] VecDeque<T>, [T: FromValue + Ord] BTreeSet<T>,
    [T: FromValue + Eq + Hash, S: BuildHasher + Default] HashSet<T, S>,
}
collections! {
    entries: [K: FromValue + Ord, V: FromValue] BTreeMap<K, V>,
    [K: FromValue + Eq + Hash, V: FromValue, S: BuildHasher + Default] HashMap<K, V, S>,
}

pub(crate) fn wrong_length(length: usize, found: &Value) -> Exception {
    mismatch(&format!("a list of length {length}"), found)
}

impl<T: FromValue, const N: usize> FromValue for [T; N] {
    #[track_caller]
    fn from_value(value: &Value) -> Result<Self, Exception> {
        at_caller(Vec::from_value(value)?.try_into().map_err(|_| wrong_length(N, value)))
    }
}

macro_rules! tuple {
    ($length:literal: $($name:ident $index:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($name: FromValue),*> FromValue for ($($name,)*) {
            #[track_caller]
            fn from_value(value: &Value) -> Result<Self, Exception> {
                let items = value.as_list().filter(|items| items.len() == $length);
                let items = at_caller(items.ok_or_else(|| wrong_length($length, value)))?;
                Ok(($(at_caller(element::<$name>($index, &items[$index]))?,)*))
            }
        }
    };
}

tuple!(2: A 0 B 1);
tuple!(3: A 0 B 1 C 2);
tuple!(4: A 0 B 1 C 2 D 3);
