//! Calling a Rust function from inline MOO.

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

/// A function's result. Of the `check` methods, Rust picks the first that applies.
pub struct Returned<'a, T>(pub &'a T);

/// The errors that a function raises by returning them.
pub trait Raisable: Clone {}

impl Raisable for Exception {}
impl Raisable for ErrorCode {}

impl<'a, T, E: Raisable> Returned<'a, Result<T, E>> {
    #[inline]
    pub fn check(self) -> Result<&'a T, E> {
        self.0.as_ref().map_err(E::clone)
    }
}

/// Stable Rust can name the type `!` only as what a function returns.
pub trait Function {
    type Output;
}

impl<T> Function for fn() -> T {
    type Output = T;
}

pub trait Diverges {
    fn check(self) -> Result<&'static (), Exception>;
}

impl Diverges for Returned<'_, <fn() -> ! as Function>::Output> {
    fn check(self) -> Result<&'static (), Exception> {
        *self.0
    }
}

pub trait NeverRaises<T> {
    fn check(self) -> Result<T, Exception>;
}

impl<'a, T> NeverRaises<&'a T> for &Returned<'a, T> {
    #[inline]
    fn check(self) -> Result<&'a T, Exception> {
        Ok(self.0)
    }
}
