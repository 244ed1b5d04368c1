//! The rules for `data[index]`, `$` and `length(data)`, and for assigning to an element.
//!
//! A collection of Rust's lends its own elements. Anything else is read through `ToValue`.

use super::collection::{Converted, Counted, Direct, Growing, Indexed, IndexedMut, Text};
use super::holder::{Holder, HolderMut};
use super::pick::{Slot, Tier, slot};
use crate::__private::control::Raised;
use crate::__private::{clue, foreign};
use crate::ErrorCode::E_TYPE;
use crate::rules::Outcome;
use crate::rules::indexing::{self, Index};
use crate::{FromValue, ToValue, Value, builtins};
use std::collections::{BTreeMap, HashMap};

type Element<A, How> = <<A as Holder>::Core as Indexed<How>>::Element;

impl<A: Holder<Core: Counted> + ?Sized> Tier<0, A> {
    #[inline]
    pub fn length<'a>(&self, data: &'a A, text: impl Into<Text<'a>>) -> Outcome<i64> {
        data.core().ok_or(E_TYPE)?.length(text.into())
    }
}

impl<A: ?Sized> Tier<1, A> {
    #[inline]
    pub fn length<'a>(&self, data: &'a A, text: impl Into<Text<'a>>) -> Outcome<i64>
    where
        A: ToValue,
    {
        foreign::length(data, text)
    }
}

pub trait IsMap {}

impl<K, V> IsMap for BTreeMap<K, V> {}
impl<K, V, S> IsMap for HashMap<K, V, S> {}

macro_rules! indexed {
    ($($tier:literal $how:ident, $set_tier:literal;)*) => {$(
        impl<A: Holder<Core: Indexed<$how>> + ?Sized> Tier<$tier, A> {
            #[inline]
            pub fn element<'a>(&self, data: &'a A, text: impl Into<Text<'a>>, index: impl Index, spare: &'a mut Value) -> Result<&'a Element<A, $how>, Raised> {
                data.core().ok_or(E_TYPE)?.element(text.into(), index, spare)
            }

            #[inline]
            pub fn end<'a>(&self, data: &'a A, text: impl Into<Text<'a>>, is_last: bool) -> Outcome {
                data.core().ok_or(E_TYPE)?.end(text.into(), is_last)
            }
        }

        impl<A: Holder<Core: Indexed<$how> + IsMap> + ?Sized> Tier<$tier, A> {
            pub fn has_key(&self, data: &A, key: &Value) -> Result<bool, Raised> {
                match data.core().ok_or(E_TYPE)?.element(None, key, &mut Value::default()) {
                    Err(error) if error.is_missing_key() => Ok(false),
                    found => found.map(|_| true),
                }
            }
        }

        impl<A: HolderMut<Core: IndexedMut<$how>> + ?Sized> Tier<$tier, A> {
            #[inline]
            pub fn element_mut<'a>(&self, data: &'a mut A, index: impl Index) -> Result<&'a mut Element<A, $how>, Raised> {
                data.core_mut().ok_or(E_TYPE)?.element_mut(index)
            }
        }

        impl<A: Holder<Core: IndexedMut<$how>> + ?Sized> Tier<$set_tier, A> {
            #[inline]
            pub fn element_slot(&self, _: &A) -> Slot<Element<A, $how>> {
                slot()
            }

            #[inline]
            pub fn set_element(&self, data: &mut A, index: impl Index, element: Element<A, $how>) -> Result<(), Raised>
            where
                A: HolderMut,
            {
                *data.core_mut().ok_or(E_TYPE)?.element_mut(index)? = element;
                Ok(())
            }
        }
    )*};
}

indexed! {
    0 Direct, 1;
    1 Converted, 2;
}

impl<A: ?Sized> Tier<2, A> {
    #[inline]
    pub fn element<'a>(
        &self,
        data: &'a A,
        text: impl Into<Text<'a>>,
        index: impl Index,
        spare: &'a mut Value,
    ) -> Result<&'a dyn ToValue, Raised>
    where
        A: ToValue,
    {
        foreign::get(data, text, index, spare).map_err(|code| clue::indexing(code, 0, data, index))
    }

    #[inline]
    pub fn end<'a>(&self, data: &'a A, text: impl Into<Text<'a>>, is_last: bool) -> Outcome
    where
        A: ToValue,
    {
        foreign::end(data, text, is_last)
    }

    pub fn has_key(&self, data: &A, key: &Value) -> Result<bool, Raised>
    where
        A: ToValue,
    {
        Ok(builtins::__internal::rules::maphaskey(&[&data.to_value()?, key])? == 1)
    }

    pub fn element_mut<'a>(&self, data: &'a mut A, index: impl Index) -> Result<&'a mut Value, Raised>
    where
        A: Writable,
    {
        data.as_value().element_mut(index)
    }
}

#[diagnostic::on_unimplemented(
    message = "MOO cannot change what is inside an element of `{Self}`",
    note = "it can in a `Vec`, slice, array, `VecDeque`, map or `Value`; a struct's field is `a.b`"
)]
pub trait Writable {
    fn as_value(&mut self) -> &mut Value;
}

impl<A: Holder<Core: Growing> + ?Sized> Tier<0, A> {
    pub fn element_slot(&self, _: &A) -> Slot<<A::Core as Growing>::Element> {
        slot()
    }

    pub fn set_element(
        &self,
        data: &mut A,
        index: impl Index,
        element: <A::Core as Growing>::Element,
    ) -> Result<(), Raised>
    where
        A: HolderMut,
    {
        data.core_mut().ok_or(E_TYPE)?.put(index, element)
    }
}

/// A string or a derived struct is converted, changed and converted back.
impl<A: ?Sized> Tier<3, A> {
    pub fn element_slot(&self, _: &A) -> Slot<Value> {
        slot()
    }

    pub fn set_element(&self, data: &mut A, index: impl Index, element: Value) -> Result<(), Raised>
    where
        A: ToValue + FromValue,
    {
        let mut whole = data.to_value()?;
        indexing::set(&mut whole, index, element).map_err(|code| clue::indexing(code, 0, &whole, index))?;
        *data = A::from_value(&whole)?;
        Ok(())
    }
}
