//! Looking through references, smart pointers, `Option` and `Result`.

use crate::Value;
use std::borrow::Cow;
use std::cell::{Ref, RefMut};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;
use std::sync::{Arc, LazyLock, MutexGuard, RwLockReadGuard, RwLockWriteGuard};

/// A collection, or something that may hold one.
pub trait Holder {
    type Core: ?Sized;

    fn core(&self) -> Option<&Self::Core>;
}

pub trait HolderMut: Holder {
    fn core_mut(&mut self) -> Option<&mut Self::Core>;
}

/// An `Option` or a `Result`, or a pointer to one.
pub trait Optional {
    type Content;

    fn content(&self) -> Option<&Self::Content>;
}

macro_rules! cores {
    ($([$($generics:tt)*] $type:ty => $core:ty,)*) => {$(
        impl<$($generics)*> Holder for $type {
            type Core = $core;

            #[inline(always)]
            fn core(&self) -> Option<&$core> {
                Some(self)
            }
        }

        impl<$($generics)*> HolderMut for $type {
            #[inline(always)]
            fn core_mut(&mut self) -> Option<&mut $core> {
                Some(self)
            }
        }
    )*};
}

cores! {
    [T] [T] => [T], [T, const N: usize] [T; N] => [T], [T] Vec<T> => [T], [] str => str, [] String => str, [] Value => Self,
    [T] VecDeque<T> => Self, [T] LinkedList<T> => Self, [T] BinaryHeap<T> => Self, [T] BTreeSet<T> => Self,
    [T, S] HashSet<T, S> => Self, [K, V] BTreeMap<K, V> => Self, [K, V, S] HashMap<K, V, S> => Self,
}

macro_rules! pointers {
    ($([$($bounds:tt)*] $type:ty,)*) => {$(
        impl<T: Holder + $($bounds)*> Holder for $type {
            type Core = T::Core;

            #[inline(always)]
            fn core(&self) -> Option<&T::Core> {
                T::core(self)
            }
        }

        impl<T: Optional + $($bounds)*> Optional for $type {
            type Content = T::Content;

            #[inline(always)]
            fn content(&self) -> Option<&T::Content> {
                T::content(self)
            }
        }
    )*};
}

pointers! {
    [?Sized] &T, [?Sized] &mut T, [?Sized] Box<T>, [?Sized] Rc<T>, [?Sized] Arc<T>, [ToOwned + ?Sized] Cow<'_, T>,
    [?Sized] Ref<'_, T>, [?Sized] RefMut<'_, T>, [?Sized] MutexGuard<'_, T>, [?Sized] RwLockReadGuard<'_, T>,
    [?Sized] RwLockWriteGuard<'_, T>, [] LazyLock<T>,
}

macro_rules! mutable_pointers {
    ($($type:ty),*) => {$(
        impl<T: HolderMut + ?Sized> HolderMut for $type {
            #[inline(always)]
            fn core_mut(&mut self) -> Option<&mut T::Core> {
                T::core_mut(self)
            }
        }
    )*};
}

mutable_pointers!(&mut T, Box<T>, RefMut<'_, T>, MutexGuard<'_, T>, RwLockWriteGuard<'_, T>);

macro_rules! optionals {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<T, $($generics)*> Optional for $type {
            type Content = T;

            #[inline(always)]
            fn content(&self) -> Option<&T> {
                self.iter().next()
            }
        }

        impl<T: Holder, $($generics)*> Holder for $type {
            type Core = T::Core;

            #[inline]
            fn core(&self) -> Option<&T::Core> {
                self.content()?.core()
            }
        }

        impl<T: HolderMut, $($generics)*> HolderMut for $type {
            #[inline]
            fn core_mut(&mut self) -> Option<&mut T::Core> {
                self.iter_mut().next()?.core_mut()
            }
        }
    )*};
}

optionals!([] Option<T>, [E] Result<T, E>);
