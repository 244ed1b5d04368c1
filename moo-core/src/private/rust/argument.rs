//! Passing MOO values and Rust data to a parameter of a Rust function, or to a place being assigned.

use super::pick::{Slot, Tier};
use crate::convert::{Fact, mismatch, within};
use crate::{Exception, FromValue, ToValue, Value};
use std::marker::PhantomData;
use std::ops::Deref;

/// A parameter's type: anything owned that is `FromValue`, or one of a few borrowed forms.
#[diagnostic::on_unimplemented(
    message = "a MOO value cannot be passed as `{Self}`",
    label = "this argument",
    note = "a parameter can be `&str`, `&[T]`, `&Value`, or a type that implements `FromValue` or a reference to one",
    note = "to pass Rust data as it is, write the whole call in `#(…)`"
)]
pub trait Parameter<'a>: Sized {
    /// Owns what a borrowed parameter points to.
    type Storage: Default;

    fn read(value: &'a Value, storage: &'a mut Self::Storage) -> Result<Self, Exception>;

    #[inline]
    fn read_for_place(value: &'a Value, storage: &'a mut Self::Storage) -> Result<Self, Exception> {
        Self::read(value, storage)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromValue> Parameter<'_> for T {
    type Storage = ();

    #[inline]
    fn read(value: &Value, (): &mut ()) -> Result<T, Exception> {
        T::from_value(value)
    }

    #[inline]
    fn read_for_place(value: &Value, (): &mut ()) -> Result<T, Exception> {
        T::__from_present(value)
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

/// What a value is converted for. Text names an argument, for an error.
pub trait Destination: Copy {
    const IS_PLACE: bool;

    fn name(self) -> &'static str;
}

impl Destination for &'static str {
    const IS_PLACE: bool = false;

    fn name(self) -> &'static str {
        self
    }
}

/// A place being assigned. If it is an `Option`, a 0 that fits is `Some(0)`.
#[derive(Clone, Copy)]
pub struct Place(pub &'static str);

impl Destination for Place {
    const IS_PLACE: bool = true;

    fn name(self) -> &'static str {
        self.0
    }
}

#[inline]
fn read<'a, P: Parameter<'a>, D: Destination>(
    value: &'a Value,
    storage: &'a mut P::Storage,
    which: D,
) -> Result<P, Exception> {
    let outcome = if D::IS_PLACE { P::read_for_place(value, storage) } else { P::read(value, storage) };
    outcome.map_err(|exception| within(which.name(), exception))
}

#[inline]
fn read_behind_reference<'a, T: FromValue>(
    value: &Value,
    storage: &'a mut Option<T>,
    which: impl Destination,
) -> Result<&'a T, Exception> {
    Ok(storage.insert(read(value, &mut (), which)?))
}

/// The types that a generic parameter gets from a MOO value, by what the compiler knows of that.
pub mod hint {
    pub const INT: &i64 = &0;
    pub const FLOAT: &f64 = &0.0;
    pub const BOOL: &bool = &false;
    pub const STR: &&str = &"";
    pub const ANY: &crate::Value = &crate::Value::int(0);
}

/// The rule `give`, for a MOO value. It is chosen by a hint and the parameter's slot.
macro_rules! give {
    ($($tier:literal [$($generics:tt)*] $hint:ty => $parameter:ty, $storage:ty, $read:ident;)*) => {$(
        impl<'a, $($generics)*> Tier<$tier, $hint, Slot<$parameter>> {
            #[inline]
            pub fn give(&self, value: &'a Value, storage: &'a mut $storage, which: impl Destination) -> Result<$parameter, Exception> {
                $read(value, storage, which)
            }
        }
    )*};
}

give! {
    0 [P: Parameter<'a>] P => P, P::Storage, read;
    1 [H] H => &'a str, (), read;
    2 [H, P: Parameter<'a>] H => P, P::Storage, read;
    3 [H, T: FromValue] H => &'a T, Option<T>, read_behind_reference;
}

impl<H, P> Tier<4, H, Slot<P>> {
    pub fn give<'a>(
        &self,
        value: &'a Value,
        storage: &'a mut P::Storage,
        which: impl Destination,
    ) -> Result<P, Exception>
    where
        P: Parameter<'a>,
    {
        read(value, storage, which)
    }
}

pub trait Integer: Numeric {}
pub trait Float: Numeric {}
/// A number, or a container of them, whose type may be open until the end of the user's function.
pub trait Numeric: ToValue {}

macro_rules! numbers {
    ($kind:ident: $($type:ty)*) => {$(
        impl $kind for $type {}
        impl Numeric for $type {}
    )*};
}

numbers!(Integer: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
numbers!(Float: f32 f64);

impl<T: Numeric> Numeric for [T] {}
impl<T: Numeric, const N: usize> Numeric for [T; N] {}
impl<T: Numeric> Numeric for Vec<T> {}
impl<T: Numeric> Numeric for Option<T> {}
impl<T: Numeric + ?Sized> Numeric for &T {}
impl<A: Numeric, B: Numeric> Numeric for (A, B) {}

/// A result that a parameter may take by value.
pub struct Temporary<A>(Option<A>);

#[inline(always)]
pub fn temporary<A>(data: A) -> Temporary<A> {
    Temporary(Some(data))
}

impl<A> Deref for Temporary<A> {
    type Target = A;

    #[inline(always)]
    fn deref(&self) -> &A {
        self.0.as_ref().expect("an argument is passed once")
    }
}

/// A parameter's type, and whether its argument is a `Temporary`.
pub struct Passing<P, const IS_TEMPORARY: bool>(Slot<P>);

/// What chooses the rule `lend`. Its first four tiers convert numbers, which leaves their own type
/// open. The `exact` choosers skip those, and so infer as Rust would.
macro_rules! choosers {
    ($($name:ident $tier:literal $is_temporary:literal,)*) => {$(
        #[inline(always)]
        pub fn $name<A: ?Sized, P>(_: &A, _: &Slot<P>) -> Tier<$tier, A, Passing<P, $is_temporary>> {
            Tier(PhantomData)
        }
    )*};
}

choosers! {
    for_place 0 false,
    for_temporary 0 true,
    for_exact_place 4 false,
    for_exact_temporary 4 true,
}

#[inline]
fn convert<'a, P: Parameter<'a>>(
    data: &(impl ToValue + ?Sized),
    storage: &'a mut (Value, P::Storage),
    which: impl Destination,
) -> Result<P, Exception> {
    storage.0 = data.to_value()?;
    match data.__fact() {
        Fact::Absent => read(&storage.0, &mut storage.1, which.name()),
        _ => read(&storage.0, &mut storage.1, which),
    }
}

/// The rule `lend`, for Rust data.
macro_rules! lend {
    ($($tier:literal [$($generics:tt)*] => $parameter:ty, |$data:ident, $storage:tt: $room:ty, $which:tt| $body:expr;)*) => {$(
        impl<'a, const IS_TEMPORARY: bool, $($generics)*> Tier<$tier, A, Passing<$parameter, IS_TEMPORARY>> {
            #[inline]
            pub fn lend(&self, $data: &'a A, $storage: &'a mut $room, $which: impl Destination) -> Result<$parameter, Exception> {
                $body
            }
        }
    )*};
}

lend! {
    0 [A: Integer] => i64, |data, room: (Value, ()), which| convert(data, room, which);
    1 [A: Float] => f64, |data, room: (Value, ()), which| convert(data, room, which);
    2 [A: Numeric + ?Sized] => &'a A, |data, _: (), _| Ok(data);
    3 [A: Numeric + ?Sized, P: Parameter<'a>] => P, |data, room: (Value, P::Storage), which| convert(data, room, which);
    5 [A: Copy] => A, |data, _: (), _| Ok(*data);
    6 [A: ?Sized] => &'a A, |data, _: (), _| Ok(data);
    7 [A: Deref<Target = T>, T: ?Sized] => &'a T, |data, _: (), _| Ok(data);
    8 [A: Clone] => A, |data, _: (), _| Ok(data.clone());
    9 [A: Deref<Target = T>, T: Clone] => T, |data, _: (), _| Ok(T::clone(data));
    10 [A: Deref<Target: Deref<Target = T>>, T: ?Sized] => &'a T, |data, _: (), _| Ok(data);
    11 [A: ToValue + ?Sized, P: Parameter<'a>] => P, |data, room: (Value, P::Storage), which| convert(data, room, which);
    12 [A: ToValue + ?Sized, T: FromValue] => &'a T, |data, room: Option<T>, which| read_behind_reference(&data.to_value()?, room, which);
}

impl<A> Tier<4, A, Passing<A, true>> {
    #[inline]
    pub fn lend(&self, data: &mut Temporary<A>, (): &mut (), _: impl Destination) -> Result<A, Exception> {
        Ok(data.0.take().expect("an argument is passed once"))
    }
}

/// Rust coerces the reference, or says why it cannot.
impl<A: ?Sized, P> Tier<13, A, P> {
    #[inline]
    pub fn lend<'a>(&self, data: &'a A, (): &mut (), _: impl Destination) -> Result<&'a A, Exception> {
        Ok(data)
    }
}
