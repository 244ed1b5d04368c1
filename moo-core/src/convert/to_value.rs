use crate::__private::foreign::matching_entry;
use crate::limits::{check_elements, check_string};
use crate::value::Map;
use crate::{ErrorCode, Exception, Kind, Obj, Value};
use std::borrow::Cow;
use std::cell::{LazyCell, OnceCell, Ref, RefMut};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::num::{NonZero, Saturating, Wrapping};
use std::rc::Rc;
use std::sync::{Arc, LazyLock, MutexGuard, OnceLock, RwLockReadGuard, RwLockWriteGuard};

/// Rust data that MOO code can use as a value, without moving it.
///
/// Numbers, strings, sequences, sets, tuples and maps become their MOO counterparts. `None`,
/// `Err(_)` and `()` become `0`, and `Some(())` and `Ok(())` become `1`. For a struct, derive it; for anything else:
///
/// ```
/// use moo_runtime::{Exception, ToValue, Value};
///
/// struct Gold(u32);
///
/// impl ToValue for Gold {
///     fn to_value(&self) -> Result<Value, Exception> {
///         Ok(self.0.into())
///     }
/// }
///
/// assert_eq!(vec![Gold(3)].to_value()?.to_string(), "{3}");
/// # Ok::<(), Exception>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become a MOO value: it does not implement `ToValue`",
    label = "its value is needed here",
    note = "a type of your own can derive or implement `ToValue`; for one from another crate, use a field or method of it, as in `x.to_string()`",
    note = "a condition needs only `Truthy`",
    note = "with a world, `a.b` is a property: a Rust field goes in `#(…)`"
)]
pub trait ToValue {
    /// Makes the MOO value.
    ///
    /// # Errors
    ///
    /// Among Rust's own types: `E_RANGE` for an integer outside 64 signed bits, `E_QUOTA` past
    /// the size limits, and the errors of [`Value::map`].
    fn to_value(&self) -> Result<Value, Exception>;

    /// What can be known of the value without making it.
    #[doc(hidden)]
    #[inline]
    fn __peek(&self) -> Peek<'_> {
        Peek::Opaque
    }

    /// An element, if `__peek` gave a list.
    #[doc(hidden)]
    #[inline]
    fn __item(&self, _index: usize) -> Option<&dyn ToValue> {
        None
    }

    /// An entry of a map or a struct, or `None` if finding it takes converting the whole.
    #[doc(hidden)]
    #[inline]
    fn __entry(&self, _key: &Value) -> Option<Result<&dyn ToValue, ErrorCode>> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn __fact(&self) -> Fact {
        Fact::None
    }
}

/// What else is known of Rust data without converting it.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Fact {
    None,
    /// A list or a map of this length, whose parts `__entry` lends.
    Collection(Kind, usize),
    /// A variant's position in its enum, which is known by the address of a static.
    Rank(&'static u8, usize),
    /// It can change behind a shared reference.
    Volatile,
    /// It is `()`, which is 1 inside `Some` or `Ok`.
    Unit,
    /// It is `None` or `Err`.
    Absent,
}

/// A look at Rust data that neither copies nor converts it.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Peek<'a> {
    Int(i64),
    Float(f64),
    Text(&'a [u8]),
    List(usize),
    Value(&'a Value),
    Opaque,
}

macro_rules! to_value {
    ($methods:tt for $([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ToValue for $type $methods
    )*};
}

#[cold]
fn too_wide(number: &dyn std::fmt::Display) -> Exception {
    Exception::new(ErrorCode::E_RANGE).with_message(format!("{number} does not fit a MOO integer"))
}

macro_rules! integers {
    ($($type:ty)*) => {
        to_value!({
            #[inline]
            fn to_value(&self) -> Result<Value, Exception> {
                fitting(*self).map(Value::int).ok_or_else(|| too_wide(&{ *self }))
            }

            #[inline]
            fn __peek(&self) -> Peek<'_> {
                fitting(*self).map_or(Peek::Opaque, Peek::Int)
            }
        } for $([] $type),*);

        to_value!({
            fn to_value(&self) -> Result<Value, Exception> {
                self.get().to_value()
            }
        } for $([] NonZero<$type>),*);
    };
}

#[inline]
fn fitting(number: impl TryInto<i64>) -> Option<i64> {
    number.try_into().ok()
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

to_value!({
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        Ok((*self).into())
    }

    #[inline]
    fn __peek(&self) -> Peek<'_> {
        Peek::Float(widen(*self))
    }
} for [] f32, [] f64);

#[inline]
fn widen(number: impl Into<f64>) -> f64 {
    number.into()
}

to_value!({
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        Ok((*self).into())
    }
} for [] bool, [] char, [] Obj, [] ErrorCode);

impl ToValue for () {
    fn to_value(&self) -> Result<Value, Exception> {
        Ok(Value::default())
    }

    #[inline]
    fn __fact(&self) -> Fact {
        Fact::Unit
    }
}

to_value!({
    fn to_value(&self) -> Result<Value, Exception> {
        self.0.to_value()
    }
} for [T: ToValue] Wrapping<T>, [T: ToValue] Saturating<T>);

to_value!({
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        check_string(self.len())?;
        Ok(self[..].into())
    }

    #[inline]
    fn __peek(&self) -> Peek<'_> {
        Peek::Text(self.as_bytes())
    }
} for [] str, [] String);

impl ToValue for Value {
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        Ok(self.clone())
    }

    #[inline]
    fn __peek(&self) -> Peek<'_> {
        Peek::Value(self)
    }

    #[inline]
    fn __item(&self, index: usize) -> Option<&dyn ToValue> {
        Some(self.as_list()?.get(index)?)
    }
}

fn list_of<'a, T: ToValue + 'a>(items: impl ExactSizeIterator<Item = &'a T>) -> Result<Value, Exception> {
    check_elements(items.len())?;
    let mut values = Vec::with_capacity(items.len());
    for item in items {
        values.push(item.to_value()?);
    }
    Ok(Value::from_items(values))
}

to_value!({
    fn to_value(&self) -> Result<Value, Exception> {
        list_of(self.iter())
    }

    #[inline]
    fn __peek(&self) -> Peek<'_> {
        Peek::List(self.len())
    }

    #[inline]
    fn __item(&self, index: usize) -> Option<&dyn ToValue> {
        Some(self.get(index)?)
    }
} for [T: ToValue] [T], [T: ToValue, const N: usize] [T; N], [T: ToValue] Vec<T>, [T: ToValue] VecDeque<T>);

to_value!({
    fn to_value(&self) -> Result<Value, Exception> {
        list_of(self.iter())
    }
} for [T: ToValue] LinkedList<T>, [T: ToValue] BinaryHeap<T>, [T: ToValue] BTreeSet<T>, [T: ToValue, S] HashSet<T, S>);

to_value!({
    fn to_value(&self) -> Result<Value, Exception> {
        check_elements(self.len())?;
        let mut map = Map::new();
        for (key, value) in self {
            map.insert_new(&key.to_value()?, value.to_value()?)?;
        }
        Ok(Value::from_map(map))
    }

    fn __entry(&self, key: &Value) -> Option<Result<&dyn ToValue, ErrorCode>> {
        Some(matching_entry(self.iter(), key).map(|value| value as &dyn ToValue))
    }

    fn __fact(&self) -> Fact {
        Fact::Collection(Kind::Map, self.len())
    }
} for [K: ToValue, V: ToValue] BTreeMap<K, V>, [K: ToValue, V: ToValue, S] HashMap<K, V, S>);

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        to_value!({
            fn to_value(&self) -> Result<Value, Exception> {
                Ok(Value::from_items(vec![$(self.$index.to_value()?),*]))
            }
        } for [$($name: ToValue),*] ($($name,)*));
    };
}

tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);
tuple!(A 0 B 1 C 2 D 3);

/// Forwards every method to `$content`, an `Option<&T>`. What is absent is 0.
macro_rules! forward {
    (|$wrapper:ident| $content:expr, unit is $unit:literal; $($types:tt)*) => {
        to_value!({
            #[inline]
            fn to_value(&self) -> Result<Value, Exception> {
                let $wrapper = self;
                match $content {
                    Some(content) if matches!(T::__fact(content), Fact::Unit) => Ok(Value::int($unit)),
                    content => content.map_or(Ok(Value::default()), T::to_value),
                }
            }

            #[inline]
            fn __peek(&self) -> Peek<'_> {
                let $wrapper = self;
                $content.map_or(Peek::Int(0), T::__peek)
            }

            #[inline]
            fn __item(&self, index: usize) -> Option<&dyn ToValue> {
                let $wrapper = self;
                T::__item($content?, index)
            }

            #[inline]
            fn __entry(&self, key: &Value) -> Option<Result<&dyn ToValue, ErrorCode>> {
                let $wrapper = self;
                T::__entry($content?, key)
            }

            #[inline]
            fn __fact(&self) -> Fact {
                let $wrapper = self;
                match $content.map_or(Fact::Absent, T::__fact) {
                    Fact::Unit if $unit == 1 => Fact::None,
                    fact => fact,
                }
            }
        } for $($types)*);
    };
}

forward!(|optional| optional.iter().next(), unit is 1; [T: ToValue] Option<T>, [T: ToValue, E] Result<T, E>);
forward!(|cell| cell.get(), unit is 1; [T: ToValue] OnceLock<T>, [T: ToValue] OnceCell<T>);
forward! {
    |pointer| Some::<&T>(pointer), unit is 0;
    [T: ToValue + ?Sized] &T, [T: ToValue + ?Sized] &mut T, [T: ToValue + ?Sized] Box<T>,
    [T: ToValue + ?Sized] Rc<T>, [T: ToValue + ?Sized] Arc<T>, [T: ToValue + ToOwned + ?Sized] Cow<'_, T>,
    [T: ToValue + ?Sized] Ref<'_, T>, [T: ToValue + ?Sized] RefMut<'_, T>, [T: ToValue + ?Sized] MutexGuard<'_, T>,
    [T: ToValue + ?Sized] RwLockReadGuard<'_, T>, [T: ToValue + ?Sized] RwLockWriteGuard<'_, T>,
    [T: ToValue, F: FnOnce() -> T] LazyLock<T, F>, [T: ToValue, F: FnOnce() -> T] LazyCell<T, F>,
}
