//! Calling a Rust function from inline MOO.

use super::pick::Tier;
use crate::convert::{mismatch, within};
use crate::{ErrorCode, Exception, FromValue, Value};

/// A parameter's type: anything owned that is `FromValue`, or one of a few borrowed forms.
#[diagnostic::on_unimplemented(
    message = "a MOO value cannot be passed as `{Self}`",
    label = "this argument",
    note = "a parameter can be `&str`, `&[T]`, `&Value` or an owned type that implements `FromValue`",
    note = "to pass Rust data as it is, write the whole call in `#(…)`"
)]
pub trait Parameter<'a>: Sized {
    /// Owns what a borrowed parameter points to.
    type Storage: Default;

    fn read(value: &'a Value, storage: &'a mut Self::Storage) -> Result<Self, Exception>;
}

#[diagnostic::do_not_recommend]
impl<T: FromValue> Parameter<'_> for T {
    type Storage = ();

    #[inline]
    fn read(value: &Value, (): &mut ()) -> Result<T, Exception> {
        T::from_value(value)
    }
}

#[diagnostic::do_not_recommend]
impl<'a> Parameter<'a> for &'a Value {
    type Storage = ();

    #[inline]
    fn read(value: &'a Value, (): &mut ()) -> Result<Self, Exception> {
        Ok(value)
    }
}

#[diagnostic::do_not_recommend]
impl<'a> Parameter<'a> for &'a str {
    type Storage = ();

    #[inline]
    fn read(value: &'a Value, (): &mut ()) -> Result<Self, Exception> {
        value.as_str().ok_or_else(|| mismatch("a string", value))
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T: FromValue> Parameter<'a> for &'a [T] {
    type Storage = Vec<T>;

    fn read(value: &Value, storage: &'a mut Vec<T>) -> Result<Self, Exception> {
        *storage = Vec::from_value(value)?;
        Ok(storage)
    }
}

#[inline]
pub fn argument<'a, T: Parameter<'a>>(
    value: &'a Value,
    storage: &'a mut T::Storage,
    which: &str,
) -> Result<T, Exception> {
    T::read(value, storage).map_err(|exception| within(which, exception))
}

/// The errors that a function raises by returning them.
pub trait Raisable: Clone {}

impl Raisable for Exception {}
impl Raisable for ErrorCode {}

/// This tier also settles the type of a call that never returns.
impl Tier<0, ()> {
    #[inline]
    pub fn result<'a>(&self, nothing: &'a ()) -> Result<&'a (), ErrorCode> {
        Ok(nothing)
    }
}

impl<T, E: Raisable> Tier<1, Result<T, E>> {
    #[inline]
    pub fn result<'a>(&self, returned: &'a Result<T, E>) -> Result<&'a T, E> {
        returned.as_ref().map_err(E::clone)
    }
}

impl<T> Tier<2, T> {
    #[inline]
    pub fn result<'a>(&self, returned: &'a T) -> Result<&'a T, ErrorCode> {
        Ok(returned)
    }
}
