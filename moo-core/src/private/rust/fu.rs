//! The operands of `fu!`.

use super::holder::Optional;
use super::pick::{Slot, Tier};
use std::marker::PhantomData;
use std::ops::Deref;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

/// An operand such as `argv[1]`, which cannot be moved. Text and sequences are lent by the inherent methods; the rest is copied.
pub struct Indexed<'a, T: ?Sized>(pub &'a T);

macro_rules! lend {
    ($([$($generics:tt)*] $type:ty => $lent:ty,)*) => {$(
        impl<'a, $($generics)*> Indexed<'a, $type> {
            #[inline]
            pub fn operand(self) -> &'a $lent {
                self.0
            }
        }
    )*};
}

lend! {
    [] String => str,
    [] str => str,
    [T] Vec<T> => [T],
    [T] [T] => [T],
}

pub trait Copied<T> {
    fn operand(self) -> T
    where
        T: Copy;
}

impl<T> Copied<T> for Indexed<'_, T> {
    #[inline]
    fn operand(self) -> T
    where
        T: Copy,
    {
        *self.0
    }
}

/// Chooses how an operand becomes the `T` of `fu!(-> T; …)`.
#[inline(always)]
pub fn becoming<T, A>(_: &A) -> Tier<0, A, T> {
    Tier(PhantomData)
}

#[inline(always)]
pub fn same<T>(result: T) -> T {
    result
}

/// Why an operand has no content. If the last has none, the result is the default.
pub trait Missing<T> {
    fn or_default(self) -> T;
}

pub struct Absent;
/// Uninhabited in effect, though not in a way that would make rustc warn of unreachable code.
pub struct Never(std::convert::Infallible);

impl<T: Default> Missing<T> for Absent {
    #[inline]
    fn or_default(self) -> T {
        T::default()
    }
}

impl<T> Missing<T> for Never {
    fn or_default(self) -> T {
        match self.0 {}
    }
}

macro_rules! rule {
    ($name:ident: $($tier:literal [$($generics:tt)*] $operand:ty, $wanted:ty => $result:ty, |$data:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Tier<$tier, $operand, $wanted> {
            #[inline]
            pub fn $name(&self, $data: $operand) -> $result {
                $body
            }
        }
    )*};
}

rule! {
    content:
    0 [T] T, T => Result<T, Never>, |operand| Ok(operand);
    1 ['a, T] &'a T, T => Result<&'a T, Never>, |operand| Ok(operand);
    2 [C, T] Option<C>, T => Result<C, Absent>, |operand| operand.ok_or(Absent);
    3 [C, E, T] Result<C, E>, T => Result<C, Absent>, |operand| operand.or(Err(Absent));
    4 ['a, A: Optional + ?Sized, T] &'a A, T => Result<&'a A::Content, Absent>, |operand| operand.content().ok_or(Absent);
    5 [A, T] A, T => Result<A, Never>, |operand| Ok(operand);
}

rule! {
    convert:
    0 [T] T, T => T, |operand| operand;
    1 ['a, T: Clone] &'a T, T => T, |operand| operand.clone();
    2 ['a, A: Deref<Target = T>, T: ?Sized] &'a A, &'a T => &'a T, |operand| operand;
    3 [A, T: From<A>] A, T => T, |operand| operand.into();
    4 ['a, A: Clone, T: From<A>] &'a A, T => T, |operand| operand.clone().into();
    5 [A, T] A, T => A, |operand| operand;
}

/// Chooses how an operand of `||` is compared with what follows it.
#[inline(always)]
pub fn comparing<A, B>(_: Slot<A>, _: Slot<B>) -> Tier<0, A, B> {
    Tier(PhantomData)
}

/// Two pointers that Rust may be able to coerce to one type. rustc shows the message only for a
/// bound on the receiver, so that is what implements it.
#[diagnostic::on_unimplemented(
    message = "the operands of `||` have different types: `{A}` and `{B}`",
    label = "this is `{A}`, and what follows it is `{B}`",
    note = "name the result's type, as in `fu!(-> T; a || b)`, and each operand is converted to it, from inside an `Option` or `Result` too"
)]
pub trait Coercible<A, B> {}

macro_rules! coercible {
    ($($left:ty, $right:ty;)*) => {$(impl<A: ?Sized, B: ?Sized> Coercible<$left, $right> for Tier<0, $left, $right> {})*};
}

coercible! {
    &A, &B; &A, &mut B; &mut A, &B; &mut A, &mut B; Box<A>, Box<B>; Rc<A>, Rc<B>; Arc<A>, Arc<B>;
}

impl<A, B> Coercible<Pin<A>, Pin<B>> for Tier<0, Pin<A>, Pin<B>> {}

rule! {
    agreeing:
    0 [T] T, T => T, |rest| rest;
}

impl<A, B> Tier<1, A, B>
where
    Tier<0, A, B>: Coercible<A, B>,
{
    #[inline(always)]
    pub fn agreeing(&self, rest: B) -> B {
        rest
    }
}

/// rustc drops that message where a type has a lifetime, so a reference fails this bound instead.
#[diagnostic::on_unimplemented(
    message = "the operands of `||` have different types: `{Self}` and `{B}`",
    label = "this is `{Self}`, and what follows it is `{B}`",
    note = "name the result's type, as in `fu!(-> T; a || b)`, and each operand is converted to it; or borrow a `String`, as in `&name`"
)]
pub trait OfOneType<B> {}

impl<'b, A, B: ?Sized> Tier<2, A, &'b B> {
    pub fn agreeing(&self, rest: &'b B) -> &'b B
    where
        A: OfOneType<&'b B>,
    {
        rest
    }
}

impl<'a, A: ?Sized, B> Tier<3, &'a A, B> {
    pub fn agreeing(&self, rest: B) -> B
    where
        &'a A: OfOneType<B>,
    {
        rest
    }
}
