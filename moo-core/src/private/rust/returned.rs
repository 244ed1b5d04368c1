//! What Rust code gives back, and the warnings for an `Err` that would vanish.

use super::pick::{Slot, Tier};
use crate::{ErrorCode, Exception, FromValue, Value};

/// The errors that a function raises by returning them.
pub trait Raisable {}

impl Raisable for Exception {}
impl Raisable for ErrorCode {}

/// This tier also settles the type of a call that never returns.
impl Tier<0, ()> {
    #[inline(always)]
    pub fn result(&self, (): ()) -> Result<(), ErrorCode> {
        Ok(())
    }

    #[inline(always)]
    pub fn dropped(&self) {}
}

impl<T, E: Raisable> Tier<1, Result<T, E>> {
    #[inline(always)]
    pub fn result(&self, returned: Result<T, E>) -> Result<T, E> {
        returned
    }
}

impl<T> Tier<2, T> {
    #[inline(always)]
    pub fn result(&self, returned: T) -> Result<T, ErrorCode> {
        Ok(returned)
    }
}

/// The result of a macro that starts with `-> T;`.
#[inline]
pub fn typed<T: FromValue>(_: Slot<T>, result: &Value) -> Result<T, Exception> {
    T::from_value(result)
}

pub trait IsResult {}

impl<T, E> IsResult for Result<T, E> {}
impl<T: IsResult> IsResult for &T {}

/// The usual operands. A type that is not yet inferred must not be taken for a `Result`.
pub trait Plain {}

impl<T> Plain for Option<T> {}
impl<T> Plain for Vec<T> {}
impl<T: Plain + ?Sized> Plain for &T {}
impl<T: Plain + ?Sized> Plain for &mut T {}

macro_rules! plain {
    ($($type:ty)*) => {$(impl Plain for $type {})*};
}

plain!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char str String Value crate::Obj ErrorCode);

impl<A: Plain + ?Sized> Tier<0, A> {
    #[inline(always)]
    pub fn used_as_a_number(&self) {}
}

impl<T, E> Tier<1, Result<T, E>> {
    #[deprecated(
        note = "this `Result` is dropped, so its `Err` vanishes: test it, as in `f() || raise(E_INVARG);`, or write `#(f()?);`"
    )]
    pub fn dropped(&self) {}
}

impl<A: IsResult> Tier<1, A> {
    #[deprecated(
        note = "this is a `Result`, so its `Err` counts as 0: say so with `(x || 0)`, or pass the error on with `#(x?)`"
    )]
    pub fn used_as_a_number(&self) {}
}

impl<A: ?Sized> Tier<2, A> {
    #[inline(always)]
    pub fn dropped(&self) {}

    #[inline(always)]
    pub fn used_as_a_number(&self) {}
}

impl<A: super::argument::Float> Tier<0, A> {
    #[deprecated(
        note = "this is a float, and in MOO no integer equals a float or can be used with one: write the number with a point, as in `0.0`"
    )]
    pub fn used_with_an_integer(&self) {}
}

impl<A: ?Sized> Tier<1, A> {
    #[inline(always)]
    pub fn used_with_an_integer(&self) {}
}
