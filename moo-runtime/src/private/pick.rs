//! Choosing a rule by the types of its operands, which a macro cannot see.
//!
//! `pick::one(a).name(a)` looks for a method `name` on `Tier<0, A>`, then through `Deref` on
//! `Tier<1, A>`, and so on. Rust takes the first whose `impl` applies. A type that it has yet to
//! infer fits any `impl`, and is settled by it. The last tier of each rule applies to everything,
//! and has its bounds on the method, so that rustc names the trait that is missing.

use std::marker::PhantomData;
use std::ops::Deref;

pub struct Tier<const N: usize, A: ?Sized, B: ?Sized = ()>(PhantomData<fn(&A, &B)>);

#[inline(always)]
pub fn one<A: ?Sized>(_: &A) -> Tier<0, A> {
    Tier(PhantomData)
}

macro_rules! tiers {
    ($($tier:literal)*) => {$(
        impl<A: ?Sized, B: ?Sized> Deref for Tier<$tier, A, B> {
            type Target = Tier<{ $tier + 1 }, A, B>;

            #[inline(always)]
            fn deref(&self) -> &Self::Target {
                &Tier(PhantomData)
            }
        }
    )*};
}

tiers!(0 1 2);
