//! What `for` walks through when that is Rust data.

use super::holder::{Holder, HolderMut};
use super::operand::Detached;
use super::pick::Tier;
use crate::__private::control::Raised;
use crate::__private::foreign::converted;
use crate::__private::iterate::{self, Entry, Key, Place, Walk};
use crate::ErrorCode::{E_RANGE, E_TYPE};
use crate::limits::count;
use crate::rules::Outcome;
use crate::rules::indexing::zero_based;
use crate::value::Map;
use crate::{ToValue, Truthy, Value};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ops::{Deref, DerefMut};
use std::vec;

/// A loop variable that is an element of a collection, or that was made for this round.
pub enum Lent<'a, E> {
    Borrowed(&'a E),
    Owned(E),
}

impl<E> Deref for Lent<'_, E> {
    type Target = E;

    #[inline(always)]
    fn deref(&self) -> &E {
        match self {
            Self::Borrowed(element) => element,
            Self::Owned(element) => element,
        }
    }
}

/// An item of an iterator, or a temporary. Unlike a `Lent`, it can be changed.
pub struct Own<E>(pub(super) E);

impl<E> Deref for Own<E> {
    type Target = E;

    #[inline(always)]
    fn deref(&self) -> &E {
        &self.0
    }
}

impl<E> DerefMut for Own<E> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut E {
        &mut self.0
    }
}

/// Makes an iterator's item a loop variable. It is no closure, so that a future stays `Send`.
pub trait Wrap<Item> {
    fn wrap(item: Item) -> Self;
}

impl<'a, E> Wrap<&'a E> for Lent<'a, E> {
    #[inline(always)]
    fn wrap(item: &'a E) -> Self {
        Self::Borrowed(item)
    }
}

impl<E> Wrap<E> for Lent<'_, E> {
    #[inline(always)]
    fn wrap(item: E) -> Self {
        Self::Owned(item)
    }
}

/// Like `iterate::element`, but it tells rustc this much even if the collection's type is still open.
#[inline(always)]
pub fn lent<E, K>(entry: Entry<Lent<'_, E>, K>) -> Outcome<Lent<'_, E>> {
    entry.element
}

impl<E> Wrap<E> for Own<E> {
    #[inline(always)]
    fn wrap(item: E) -> Self {
        Self(item)
    }
}

/// Gives each item of `I` as a `P`, with its position.
pub struct Numbered<I, P>(I, usize, std::marker::PhantomData<fn() -> P>);

#[inline]
fn numbered<I: IntoIterator, P>(items: I) -> Numbered<I::IntoIter, P> {
    Numbered(items.into_iter(), 0, std::marker::PhantomData)
}

impl<I: Iterator, P: Wrap<I::Item>> Iterator for Numbered<I, P> {
    type Item = Entry<P, usize>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        self.1 += 1;
        Some(Entry { element: Ok(P::wrap(item)), key: self.1 })
    }
}

type Item<I> = <I as IntoIterator>::Item;
type Owning<I> = Numbered<I, Own<<I as Iterator>::Item>>;
type Listed<P> = vec::IntoIter<Entry<P, Value>>;

pub trait Walkable<'a> {
    type Element: 'a;
    type Key: Key;
    type Walk: Iterator<Item = Entry<Lent<'a, Self::Element>, Self::Key>>;

    fn walk(&'a self, spare: &'a mut Value, over_strings: bool) -> Result<Self::Walk, Raised>;
}

pub trait WalkableMut<'a> {
    type Walk: Iterator;

    fn walk_mut(&'a mut self) -> Result<Self::Walk, Raised>;
}

macro_rules! walkable {
    (|$data:ident, $spare:tt, $over_strings:tt| $walk:expr; $element:ty, $key:ty, $type:ty; $([$($generics:tt)*] $collection:ty),*) => {$(
        impl<'a, $($generics)*> Walkable<'a> for $collection {
            type Element = $element;
            type Key = $key;
            type Walk = $type;

            #[inline]
            fn walk(&'a self, $spare: &'a mut Value, $over_strings: bool) -> Result<Self::Walk, Raised> {
                let $data = self;
                $walk
            }
        }
    )*};
}

walkable! {
    |items, _, _| Ok(numbered(items)); T, usize, Numbered<<&'a Self as IntoIterator>::IntoIter, Lent<'a, T>>;
    [T: 'a] [T], [T: 'a] VecDeque<T>, [T: 'a] LinkedList<T>, [T: 'a] BinaryHeap<T>, [T: 'a] BTreeSet<T>, [T: 'a, S: 'a] HashSet<T, S>
}
walkable! {
    |entries, _, _| in_order(entries.iter()); V, Value, Listed<Lent<'a, V>>;
    [K: ToValue, V: 'a] BTreeMap<K, V>, [K: ToValue, V: 'a, S] HashMap<K, V, S>
}
walkable! {
    |data, spare, over_strings| Ok(iterate::entries(data, spare, over_strings)?); Value, Place<'a>, Walk<'a, Self>;
    [] Value, [] str
}

macro_rules! walkable_mut {
    (|$data:ident| $walk:expr; $type:ty; $([$($generics:tt)*] $collection:ty),*) => {$(
        impl<'a, $($generics)*> WalkableMut<'a> for $collection {
            type Walk = $type;

            #[inline]
            fn walk_mut(&'a mut self) -> Result<Self::Walk, Raised> {
                let $data = self;
                $walk
            }
        }
    )*};
}

walkable_mut! {
    |items| Ok(numbered(items)); Owning<<&'a mut Self as IntoIterator>::IntoIter>; [T: 'a] [T], [T: 'a] VecDeque<T>, [T: 'a] LinkedList<T>
}
walkable_mut! {
    |entries| in_order(entries.iter_mut()); Listed<Own<&'a mut V>>; [K: ToValue, V: 'a] BTreeMap<K, V>, [K: ToValue, V: 'a, S] HashMap<K, V, S>
}

/// A map's entries in the order that they would have in MOO.
fn in_order<'a, K: ToValue + 'a, V, P: Wrap<V>>(
    entries: impl Iterator<Item = (&'a K, V)>,
) -> Result<Listed<P>, Raised> {
    let (mut positions, mut values) = (Map::new(), Vec::new());
    for (key, value) in entries {
        values.push(Some(P::wrap(value)));
        positions.insert_new(&key.to_value()?, count(values.len()).into())?;
    }
    let entry = |(key, position): (&Value, &Value)| {
        let element = position.as_int().and_then(|position| values[zero_based(position)].take());
        Entry { element: element.ok_or(E_RANGE), key: key.clone() }
    };
    Ok(positions.iter().map(entry).collect::<Vec<_>>().into_iter())
}

fn copied<P, K: Key, E>(
    walk: impl Iterator<Item = Entry<P, K>>,
    copy: impl Fn(P) -> Outcome<E>,
) -> Listed<Own<E>> {
    let entries = walk
        .map(|Entry { element, key }| Entry { element: element.and_then(&copy).map(Own), key: key.value() });
    entries.collect::<Vec<_>>().into_iter()
}

/// One tier of several rules. `entries` is for a variable, `entries_of_temporary` for a result,
/// `entries_mut` for a loop that assigns to its elements, and `copied_entries` for one that may change the collection.
macro_rules! rule {
    ([$($generics:tt)*] |$data:ident, $spare:tt, $over_strings:tt| -> $walk:ty $body:block $($tier:literal $name:ident($($mut:tt)?)),*) => {
        rule!(@each [$($generics)*] [$data, $spare, $over_strings] $walk, $body $($tier $name($($mut)?))*);
    };
    (@each $generics:tt $names:tt $walk:ty, $body:block $($tier:literal $name:ident $mut:tt)*) => {
        $(rule!(@one $generics $names $walk, $body $tier $name $mut);)*
    };
    (@one [$($bounds:tt)*] [$data:ident, $spare:tt, $over_strings:tt] $walk:ty, $body:block $tier:literal $name:ident ($($mut:tt)?)) => {
        impl<'a, A: ?Sized + 'a> Tier<$tier, A> where $($bounds)* {
            #[inline]
            pub fn $name(&self, $data: &'a $($mut)? A, $spare: &'a mut Value, $over_strings: bool) -> Result<$walk, Raised> $body
        }
    };
}

rule! {
    [A: Holder<Core: Walkable<'a>>]
    |data, spare, over_strings| -> <A::Core as Walkable<'a>>::Walk { A::core(data).ok_or(E_TYPE)?.walk(spare, over_strings) }
    0 entries(), 0 entries_of_temporary(mut), 2 copied_entries()
}
rule! {
    [A: HolderMut<Core: WalkableMut<'a>>]
    |data, _, _| -> <A::Core as WalkableMut<'a>>::Walk { data.core_mut().ok_or(E_TYPE)?.walk_mut() }
    0 entries_mut(mut)
}
rule! {
    [A: Iterator]
    |data, _, _| -> Owning<&'a mut A> { Ok(numbered(data)) }
    1 entries_of_temporary(mut), 1 entries_mut(mut)
}
rule! {
    [A: ToValue]
    |data, spare, over_strings| -> Walk<'a, A> { Ok(iterate::entries::<A>(data, spare, over_strings)?) }
    1 entries(), 2 entries_of_temporary(mut)
}
rule! {
    [A: Holder<Core: Walkable<'a, Element: ToValue + Truthy>>]
    |data, spare, over_strings| -> Listed<Own<Detached>> {
        let walk = data.core().ok_or(E_TYPE)?.walk(spare, over_strings)?;
        Ok(copied(walk, |element| Ok(Detached::new(converted(&*element)?, &*element, element.is_truthy()))))
    }
    0 copied_entries()
}
rule! {
    [A: ToValue]
    |data, spare, over_strings| -> Listed<Own<Value>> { Ok(copied(iterate::entries(data, spare, over_strings)?, |element| Ok(Value::clone(&element)))) }
    1 copied_entries()
}

/// The last tier of each takes a collection of another crate.
macro_rules! other_collections {
    ($($tier:literal $name:ident($($mut:tt)?) $reference:ty => $variable:ty,)*) => {$(
        impl<'a, A: ?Sized + 'a> Tier<$tier, A> {
            #[inline]
            pub fn $name(&self, data: &'a $($mut)? A, _: &'a mut Value, _: bool) -> Result<Numbered<<$reference as IntoIterator>::IntoIter, $variable>, Raised>
            where
                $reference: IntoIterator,
            {
                Ok(numbered::<$reference, _>(data))
            }
        }
    )*};
}

other_collections! {
    2 entries() &'a A => Lent<'a, Item<&'a A>>,
    3 entries_of_temporary(mut) &'a A => Own<Item<&'a A>>,
    3 copied_entries() &'a A => Own<Item<&'a A>>,
    2 entries_mut(mut) &'a mut A => Own<Item<&'a mut A>>,
}
