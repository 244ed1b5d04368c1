//! `Truthy` and `ToValue` for the standard library's types that are not plainly numbers, text or collections.

use super::Fact;
use crate::limits::check_elements;
use crate::{ErrorCode, Exception, ToValue, Truthy, Value};
use std::cell::Cell;
use std::ffi::{OsStr, OsString};
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::atomic::{self, Ordering};
use std::time::Duration;

#[diagnostic::do_not_recommend]
impl Truthy for Duration {
    #[inline]
    fn is_truthy(&self) -> bool {
        !self.is_zero()
    }
}

/// Seconds, as a float.
#[diagnostic::do_not_recommend]
impl ToValue for Duration {
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        Ok(self.as_secs_f64().into())
    }
}

macro_rules! volatile {
    (|$cell:ident| $read:expr; $(#[$condition:meta] [$($truthy:tt)*] [$($to_value:tt)*] $type:ty,)*) => {$(
        #[$condition]
        #[diagnostic::do_not_recommend]
        impl<$($truthy)*> Truthy for $type {
            #[inline]
            fn is_truthy(&self) -> bool {
                let $cell = self;
                $read.is_truthy()
            }
        }

        #[$condition]
        #[diagnostic::do_not_recommend]
        impl<$($to_value)*> ToValue for $type {
            #[inline]
            fn to_value(&self) -> Result<Value, Exception> {
                let $cell = self;
                $read.to_value()
            }

            #[inline]
            fn __fact(&self) -> Fact {
                Fact::Volatile
            }
        }
    )*};
}

volatile!(|cell| cell.get(); #[cfg(true)] [T: Truthy + Copy] [T: ToValue + Copy] Cell<T>,);

macro_rules! atomics {
    ($($bits:literal: $($name:ident)*,)*) => {
        volatile!(|atomic| atomic.load(Ordering::SeqCst); $($(#[cfg(target_has_atomic = $bits)] [] [] atomic::$name,)*)*);
    };
}

atomics! {
    "8": AtomicBool AtomicI8 AtomicU8, "16": AtomicI16 AtomicU16, "32": AtomicI32 AtomicU32,
    "64": AtomicI64 AtomicU64, "ptr": AtomicIsize AtomicUsize,
}

macro_rules! ranges {
    ($($range:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: PartialOrd> Truthy for $range<T> {
            #[inline]
            fn is_truthy(&self) -> bool {
                !self.is_empty()
            }
        }

        /// The list of what it goes through.
        #[diagnostic::do_not_recommend]
        impl<T: ToValue> ToValue for $range<T>
        where
            Self: Iterator<Item = T> + Clone,
        {
            fn to_value(&self) -> Result<Value, Exception> {
                check_elements(self.size_hint().0)?;
                self.clone().map(|item| item.to_value()).collect()
            }
        }
    )*};
}

ranges!(Range RangeInclusive);

macro_rules! system_text {
    ($($type:ty)*) => {$(
        /// A string, or `E_INVARG` if it is not Unicode.
        #[diagnostic::do_not_recommend]
        impl ToValue for $type {
            fn to_value(&self) -> Result<Value, Exception> {
                let not_unicode = || Exception::new(ErrorCode::E_INVARG).with_message(format!("{} is not Unicode", self.display()));
                self.to_str().ok_or_else(not_unicode)?.to_value()
            }
        }
    )*};
}

system_text!(Path PathBuf OsStr OsString);

/// As true as the MOO value that it reads as: `null`, `false`, zero and what is empty are false.
#[cfg(feature = "serde")]
#[diagnostic::do_not_recommend]
impl Truthy for serde_json::Value {
    fn is_truthy(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(flag) => *flag,
            Self::Number(number) => number.as_f64() != Some(0.0),
            Self::String(text) => text.is_truthy(),
            Self::Array(items) => items.is_truthy(),
            Self::Object(entries) => !entries.is_empty(),
        }
    }
}

/// What deserialising it gives. Its elements and entries are read in place.
#[cfg(feature = "serde")]
#[diagnostic::do_not_recommend]
impl ToValue for serde_json::Value {
    fn to_value(&self) -> Result<Value, Exception> {
        serde::Deserialize::deserialize(self)
            .map_err(|error| Exception::new(ErrorCode::E_INVARG).with_message(error.to_string()))
    }

    fn __entry(&self, key: &Value) -> Option<Result<&dyn ToValue, ErrorCode>> {
        let found = match self {
            Self::Array(items) => {
                crate::rules::indexing::checked_index(key, items.len()).map(|index| &items[index])
            }
            // An object with one entry may be a tag for something else.
            Self::Object(entries) if entries.len() > 1 || !entries.keys().any(|key| key.starts_with('$')) => {
                let exact = key.as_str().and_then(|key| entries.get(key));
                exact.map_or_else(|| crate::__private::foreign::matching_entry(entries.iter(), key), Ok)
            }
            _ => return None,
        };
        Some(found.map(|found| found as &dyn ToValue))
    }
}
