//! HyperMath's logic, in which only `nil` and `false` are false. `hypermath!` gives its [`Value`].

use crate::Truthy;
use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

/// A HyperMath value. Values of different types are unequal.
///
/// ```
/// use moo_runtime::{Truthy, hypermath::Value};
///
/// assert!(Value::from(0).is_truthy());
/// assert_eq!(Value::from(None::<i32>), Value::Nil);
/// assert_eq!(Value::from(2.0).to_string(), "2");
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Value {
    /// `nil`: nothing.
    #[default]
    Nil,
    /// `true` or `false`.
    Bool(bool),
    /// A number from an integer, kept exact. It equals the float of the same value.
    Integer(i128),
    /// A number from a float.
    Float(f64),
    /// A string.
    Str(Cow<'static, str>),
}

impl Truthy for Value {
    #[inline]
    fn is_truthy(&self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) => true,
            (Self::Bool(left), Self::Bool(right)) => left == right,
            (Self::Integer(left), Self::Integer(right)) => left == right,
            (Self::Float(left), Self::Float(right)) => left == right,
            (Self::Integer(integer), Self::Float(float)) | (Self::Float(float), Self::Integer(integer)) => {
                // Each cast alone rounds or saturates, and only `i128::MAX` survives both wrongly.
                *integer as f64 == *float && *float as i128 == *integer && *integer != i128::MAX
            }
            (Self::Str(left), Self::Str(right)) => left == right,
            _ => false,
        }
    }
}

/// As HyperMath prints: `nil`, `true`, `1`, `hello`.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => formatter.pad("nil"),
            Self::Bool(flag) => flag.fmt(formatter),
            Self::Integer(number) => number.fmt(formatter),
            Self::Float(number) => number.fmt(formatter),
            Self::Str(text) => text.fmt(formatter),
        }
    }
}

/// Rust data that `hypermath!` can read without moving it. `None` is `nil`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a HyperMath value",
    label = "used in `hypermath!` here",
    note = "booleans, numbers, strings and `Option`s of them are; implement `hypermath::ToValue` for other types"
)]
pub trait ToValue {
    /// Makes the HyperMath value.
    fn to_hypermath(&self) -> Value;
}

macro_rules! convert {
    (|$data:ident| $value:expr; $($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ToValue for $type {
            #[inline]
            fn to_hypermath(&self) -> Value {
                let $data = *self;
                $value
            }
        }

        impl From<$type> for Value {
            #[inline]
            fn from(data: $type) -> Self {
                data.to_hypermath()
            }
        }
    )*};
}

convert!(|number| Value::Integer(number.into()); i8, i16, i32, i64, u8, u16, u32, u64);
convert!(|number| Value::Integer(number as i128); isize, usize);
convert!(|number| Value::Integer(number); i128);
convert!(|number| Value::Float(number); f64);
convert!(|number| Value::Float(number.into()); f32);
convert!(|flag| Value::Bool(flag); bool);
convert!(|character| Value::Str(character.to_string().into()); char);
convert!(|_unit| Value::Nil; ());

macro_rules! delegate {
    (|$data:ident| $value:expr; $([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ToValue for $type {
            #[inline]
            fn to_hypermath(&self) -> Value {
                let $data = self;
                $value
            }
        }
    )*};
}

delegate!(|value| value.clone(); [] Value);
delegate!(|text| Value::Str(text[..].to_owned().into()); [] str, [] String);
delegate!(|option| option.as_ref().map_or(Value::Nil, T::to_hypermath); [T: ToValue] Option<T>);
delegate! {
    |pointer| T::to_hypermath(pointer);
    [T: ToValue + ?Sized] &T, [T: ToValue + ?Sized] &mut T, [T: ToValue + ?Sized] Box<T>,
    [T: ToValue + ?Sized] Rc<T>, [T: ToValue + ?Sized] Arc<T>, [T: ToValue + ToOwned + ?Sized] Cow<'_, T>
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_hypermath()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Str(text.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Nil, T::into)
    }
}
