//! A value's two words. This is the crate's only `unsafe` code, and its interface is safe.
//!
//! An enum with inline strings would say the same, but the compiler moves one through memory in
//! odd pieces and stalls reading them back. Two plain words travel in registers.
//!
//! | tag | the rest of `head` | `body` |
//! | --- | --- | --- |
//! | scalars, `EmptyMap` | zero | the number |
//! | `ShortStr` | a byte of sizes, then text | more text, padded with zeros |
//! | `StaticStr` | bytes and characters, 28 bits each | a `&'static str`'s address |
//! | `StaticList` | the length | a `&'static [Value]`'s address |
//! | `Str`, `List`, `Map` | zero | one count of an `Arc`, from `into_raw` |
//!
//! Every `unsafe` block relies on this table and nothing else. The fields are private to this file.

#![allow(unsafe_code)]

use super::Map;
use super::list::ListBuffer;
use super::release::release;
use super::string::StrBuffer;
use std::mem::{self, ManuallyDrop};
use std::num::NonZeroU64;
use std::{ptr, slice, str};
use triomphe::Arc;

/// Any MOO value: an integer, float, string, list, map, object number, error code or boolean.
///
/// A value is 16 bytes, `Send + Sync`, and O(1) to clone; a shared string, list or map is copied
/// when it is first changed. `Display` writes what `toliteral()` gives, and `FromStr` reads that
/// back. `==` is exact, like `equal()`; [`moo_eq`](Self::moo_eq) is MOO's case-blind `==`.
///
/// ```
/// use moo_runtime::{Truthy, Value};
///
/// let items: Value = r#"{"lamp", 3, #17}"#.parse()?;
/// assert_eq!(items.as_list().unwrap()[0], "lamp");
/// assert!(items.is_truthy());
/// assert_eq!(Value::from("").or(|| "stranger"), "stranger");
/// assert_eq!(Value::from(vec![1, 2]).to_string(), "{1, 2}");
/// # Ok::<(), moo_runtime::ParseError>(())
/// ```
#[repr(C)]
pub struct Value {
    /// Both words are little-endian on every target, so that inline text reads in order.
    head: NonZeroU64,
    body: Body,
}

/// Eight bytes that may be an address.
#[derive(Clone, Copy)]
#[repr(C)]
struct Body {
    low: *const (),
    #[cfg(target_pointer_width = "32")]
    high: u32,
}

// SAFETY: a value is plain data, a `&'static` to `Sync` data, or an `Arc` of a `Shared` type.
unsafe impl Send for Value {}
// SAFETY: as above.
unsafe impl Sync for Value {}

/// The tags whose body is a number, and so cannot be made unsound by any number.
#[derive(Clone, Copy)]
pub(crate) enum Scalar {
    Int = 1,
    Float,
    Obj,
    Error,
    Bool,
    EmptyMap,
}

const SHORT_STR: u8 = 7;
const STATIC_STR: u8 = 8;
const STATIC_LIST: u8 = 9;
const IS_SHARED: u8 = 16;

pub(super) const SHORT_BYTES: usize = 14;
const STATIC_SIZE_BITS: u32 = 28;

mod sealed {
    pub trait Tagged {
        const TAG: u8;
    }
}

/// What a value keeps behind an `Arc`. Each has a tag of its own.
pub(crate) trait Shared: sealed::Tagged + Send + Sync {}

macro_rules! shared {
    ($($variant:ident($type:ty) = $number:literal,)*) => {
        /// A value's count of its `Arc`, with the type restored.
        #[allow(dead_code, reason = "a string is only here to be dropped")]
        pub(super) enum Owned {
            $($variant(Arc<$type>),)*
        }

        $(
            impl sealed::Tagged for $type {
                const TAG: u8 = IS_SHARED | $number;
            }

            impl Shared for $type {}
        )*

        impl Value {
            #[inline]
            fn add_count(&self) {
                $(if let Some(arc) = self.arc::<$type>() {
                    mem::forget(Arc::clone(&arc));
                })*
            }

            /// Gives up the value for its `Arc`, if it has one.
            #[inline]
            pub(super) fn into_owned(self) -> Option<Owned> {
                let value = ManuallyDrop::new(self);
                None$(.or_else(|| value.arc().map(|arc| Owned::$variant(ManuallyDrop::into_inner(arc)))))*
            }
        }
    };
}

shared! {
    Str(StrBuffer) = 0,
    List(ListBuffer) = 1,
    Map(Map) = 2,
}

impl Body {
    #[inline]
    const fn from_address(low: *const ()) -> Self {
        Self {
            low,
            #[cfg(target_pointer_width = "32")]
            high: 0,
        }
    }

    #[inline]
    const fn from_bits(bits: u64) -> Self {
        // SAFETY: the sizes are equal, and any bits make a valid raw pointer and integer.
        unsafe { mem::transmute::<u64, Self>(bits.to_le()) }
    }

    #[inline]
    fn bits(self) -> u64 {
        let mut bytes = [0; 8];
        bytes[..size_of::<usize>()].copy_from_slice(&self.low.addr().to_ne_bytes());
        #[cfg(target_pointer_width = "32")]
        bytes[4..].copy_from_slice(&self.high.to_ne_bytes());
        u64::from_le_bytes(bytes)
    }
}

impl Value {
    #[inline]
    const fn from_words(tag: u8, rest: u64, body: Body) -> Self {
        Self { head: NonZeroU64::new((rest << 8 | tag as u64).to_le()).expect("no tag is zero"), body }
    }

    #[inline]
    fn head(&self) -> u64 {
        u64::from_le(self.head.get())
    }

    #[inline]
    fn tag(&self) -> u8 {
        self.head() as u8
    }

    #[inline]
    fn words(&self) -> u128 {
        u128::from(self.head()) | u128::from(self.body.bits()) << 64
    }

    #[inline]
    pub(crate) const fn scalar(tag: Scalar, bits: u64) -> Self {
        Self::from_words(tag as u8, 0, Body::from_bits(bits))
    }

    #[inline]
    pub(crate) fn as_scalar(&self, tag: Scalar) -> Option<u64> {
        (self.head() == tag as u64).then(|| self.body.bits())
    }

    /// `packed` holds `length` bytes from the lowest up, which are `count` characters.
    #[inline]
    pub(super) const fn short_str(packed: u128, length: usize, count: usize) -> Self {
        let sizes = (count << 4 | length) as u64;
        Self::from_words(SHORT_STR, (packed as u64) << 8 | sizes, Body::from_bits((packed >> 48) as u64))
    }

    /// What `short_str` was given.
    #[inline]
    pub(crate) fn as_packed_str(&self) -> Option<(u128, usize, usize)> {
        let sizes = usize::from((self.head() >> 8) as u8);
        (self.tag() == SHORT_STR).then(|| (self.words() >> 16, sizes & 0xF, sizes >> 4))
    }

    /// The bytes of an inline string, and how many characters they are.
    #[inline]
    pub(super) fn as_short_str(&self) -> Option<(&[u8], usize)> {
        let (_, length, count) = self.as_packed_str()?;
        // SAFETY: the struct is 16 bytes with no padding, and under this tag none is part of an address.
        let bytes = unsafe { &*ptr::from_ref(self).cast::<[u8; 16]>() };
        Some((&bytes[2..2 + length.min(SHORT_BYTES)], count))
    }

    #[inline]
    pub(crate) const fn static_str(text: &'static str, count: usize) -> Self {
        assert!(text.len() < 1 << STATIC_SIZE_BITS && count <= text.len(), "a string literal is too long");
        Self::from_words(
            STATIC_STR,
            (count as u64) << STATIC_SIZE_BITS | text.len() as u64,
            Body::from_address(text.as_ptr().cast()),
        )
    }

    /// A constant string, and how many characters it has.
    #[inline]
    pub(super) fn as_static_str(&self) -> Option<(&'static str, usize)> {
        let (length, count) =
            (self.head() >> 8 & ((1 << STATIC_SIZE_BITS) - 1), self.head() >> (8 + STATIC_SIZE_BITS));
        // SAFETY: under this tag, the address and length are those of a `&'static str`.
        let text = || unsafe {
            str::from_utf8_unchecked(slice::from_raw_parts(self.body.low.cast(), length as usize))
        };
        (self.tag() == STATIC_STR).then(|| (text(), count as usize))
    }

    #[inline]
    pub(crate) const fn static_list(items: &'static [Self]) -> Self {
        Self::from_words(STATIC_LIST, items.len() as u64, Body::from_address(items.as_ptr().cast()))
    }

    #[inline]
    pub(super) fn as_static_list(&self) -> Option<&'static [Self]> {
        // SAFETY: under this tag, the address and length are those of a `&'static [Value]`.
        (self.tag() == STATIC_LIST)
            .then(|| unsafe { slice::from_raw_parts(self.body.low.cast(), (self.head() >> 8) as usize) })
    }

    #[inline]
    pub(super) fn share<T: Shared>(data: T) -> Self {
        Self::from_words(T::TAG, 0, Body::from_address(Arc::into_raw(Arc::new(data)).cast()))
    }

    #[inline]
    pub(crate) fn owns_memory(&self) -> bool {
        self.tag() & IS_SHARED != 0
    }

    #[inline]
    fn address<T: Shared>(&self) -> Option<*const T> {
        (self.head() == u64::from(T::TAG)).then_some(self.body.low.cast())
    }

    /// The value's own count, which must not be dropped unless the value is forgotten.
    #[inline]
    fn arc<T: Shared>(&self) -> Option<ManuallyDrop<Arc<T>>> {
        // SAFETY: under `T`'s tag, the address is from `Arc::<T>::into_raw` and holds a count.
        self.address().map(|address| ManuallyDrop::new(unsafe { Arc::from_raw(address) }))
    }

    #[inline]
    pub(crate) fn as_shared<T: Shared>(&self) -> Option<&T> {
        // SAFETY: this value's count keeps the data alive, and it only changes through `&mut` of the sole owner.
        self.address().map(|address| unsafe { &*address })
    }

    #[inline]
    pub(crate) fn is_sole_owner<T: Shared>(&self) -> bool {
        self.arc::<T>().is_some_and(|arc| arc.is_unique())
    }

    #[inline]
    pub(crate) fn as_unshared<T: Shared>(&mut self) -> Option<&mut T> {
        // SAFETY: this value holds the only count, and cannot be cloned while it is borrowed mutably.
        self.address::<T>()
            .filter(|_| self.is_sole_owner::<T>())
            .map(|address| unsafe { &mut *address.cast_mut() })
    }
}

impl Clone for Value {
    #[inline]
    fn clone(&self) -> Self {
        if self.owns_memory() {
            self.add_count();
        }
        Self { head: self.head, body: self.body }
    }
}

impl Drop for Value {
    // Passing the words by value keeps a local's address private, so it can stay in registers.
    #[inline]
    fn drop(&mut self) {
        if self.owns_memory() {
            drop_count(Self { head: self.head, body: self.body });
        }
    }
}

#[cold]
#[inline(never)]
fn drop_count(value: Value) {
    value.into_owned().into_iter().for_each(release);
}
