//! Maps: sorted, with case-blind keys.

use super::raw::Scalar;
use super::{Value, View, compare};
use crate::limits::{MAX_ELEMENTS, check_elements};
use crate::text::fold;
use crate::{ErrorCode, Exception};
use std::cmp::Ordering;
use std::collections::{BTreeMap, btree_map};
use std::fmt;

/// The entries of a MOO map, as [`Value::as_map`] lends them.
///
/// Keys are any values but lists and maps, and strings are case-blind. They are kept in
/// ToastStunt's order: integers, objects, errors, floats, booleans, strings.
///
/// ```
/// use moo_runtime::Value;
///
/// let stock = Value::map([("Lamp", 2), ("key", 1)])?;
/// assert_eq!(stock.to_string(), r#"["key" -> 1, "Lamp" -> 2]"#);
/// assert_eq!(stock.as_map().unwrap().get("LAMP").unwrap(), 2);
/// # Ok::<(), moo_runtime::Exception>(())
/// ```
#[derive(Clone)]
pub struct Map(BTreeMap<Key, Value>);

/// A key with enough of its order worked out that most comparisons need only two numbers.
#[derive(Clone)]
struct Key {
    rank: u8,
    prefix: u64,
    /// Whether `prefix` tells this key from every other.
    is_whole: bool,
    value: Value,
}

impl Key {
    fn new(value: Value) -> Result<Self, ErrorCode> {
        let signed = |number: i64| number.cast_unsigned() ^ 1 << 63;
        let (rank, prefix, is_whole) = match value.view() {
            View::Int(number) => (0, signed(number), true),
            View::Obj(object) => (1, signed(object.0), true),
            View::Error(code) => (2, code as u64, true),
            View::Float(_) => (3, 0, false),
            View::Bool(flag) => (4, u64::from(flag), true),
            View::Str(text) => (5, text_prefix(text.bytes), text.is_ascii() && text.count < 8),
            View::List(_) | View::Map(_) => return Err(ErrorCode::E_TYPE),
        };
        Ok(Self { rank, prefix, is_whole, value })
    }
}

/// The first seven bytes of the folded text, then its length in bytes up to eight.
fn text_prefix(text: &[u8]) -> u64 {
    let head = &text[..text.len().min(8)];
    let mut bytes = [0; 12];
    let mut length = 0;
    if head.is_ascii() {
        let packed = super::string::pack(head) as u64;
        let every_byte = u64::MAX / 0xFF;
        let capitals = (packed + every_byte * (0x80 - 0x41))
            & !(packed + every_byte * (0x7F - 0x5A))
            & (every_byte * 0x80);
        return (packed | capitals >> 2).swap_bytes() & !0xFF | head.len() as u64;
    }
    for character in fold::folded_chars(text) {
        if length < 8 {
            length += character.encode_utf8(&mut bytes[length..]).len();
        } else {
            break;
        }
    }
    let [a, b, c, d, e, f, g, ..] = bytes;
    u64::from_be_bytes([a, b, c, d, e, f, g, length.min(8) as u8])
}

impl Ord for Key {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.rank, self.prefix).cmp(&(other.rank, other.prefix)) {
            Ordering::Equal if !self.is_whole => compare::sort_order(&self.value, &other.value),
            order => order,
        }
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key {}

#[derive(Clone)]
pub(crate) struct Entries<'a>(btree_map::Iter<'a, Key, Value>);

impl<'a> Iterator for Entries<'a> {
    type Item = (&'a Value, &'a Value);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (&key.value, value))
    }
}

impl Map {
    pub(crate) const fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub(super) fn empty() -> &'static Self {
        const { &Self::new() }
    }

    /// The number of entries.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value stored under `key`.
    #[must_use]
    pub fn get(&self, key: impl Into<Value>) -> Option<&Value> {
        self.0.get(&Key::new(key.into()).ok()?)
    }

    /// The keys and their values, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> + ExactSizeIterator + Clone {
        self.0.iter().map(|(key, value)| (&key.value, value))
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator + Clone {
        self.0.keys().map(|key| &key.value)
    }

    /// The values, in the order of their keys.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator + Clone {
        self.0.values()
    }

    pub(crate) fn entries(&self) -> Entries<'_> {
        Entries(self.0.iter())
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.0.values_mut()
    }

    /// The stored key and its value. A list or map as the key is `E_TYPE`.
    pub(crate) fn find(&self, key: &Value) -> Result<Option<(&Value, &Value)>, ErrorCode> {
        Ok(self.0.get_key_value(&Key::new(key.clone())?).map(|(key, value)| (&key.value, value)))
    }

    pub(crate) fn find_mut(&mut self, key: &Value) -> Result<Option<&mut Value>, ErrorCode> {
        Ok(self.0.get_mut(&Key::new(key.clone())?))
    }

    /// Gives an entry's key this spelling.
    pub(crate) fn respell(&mut self, key: &Value) -> Result<(), ErrorCode> {
        let key = Key::new(key.clone())?;
        let stored = self.0.get_key_value(&key).map(|(stored, _)| &stored.value);
        if stored.is_some_and(|stored| !compare::same_spelling(stored, &key.value))
            && let Some(value) = self.0.remove(&key)
        {
            self.0.insert(key, value);
        }
        Ok(())
    }

    /// Stores a value. As on a server, the key takes the spelling given here.
    pub(crate) fn insert(&mut self, key: &Value, value: Value) -> Result<(), ErrorCode> {
        let is_full = self.len() >= MAX_ELEMENTS;
        match self.0.entry(Key::new(key.clone())?) {
            btree_map::Entry::Vacant(_) if is_full => return Err(ErrorCode::E_QUOTA),
            btree_map::Entry::Vacant(entry) => drop(entry.insert(value)),
            btree_map::Entry::Occupied(mut entry) if compare::same_spelling(&entry.key().value, key) => {
                entry.insert(value);
            }
            btree_map::Entry::Occupied(entry) => {
                let (stored, _) = entry.remove_entry();
                self.0.insert(Key { value: key.clone(), ..stored }, value);
            }
        }
        Ok(())
    }

    /// Stores a value from outside MOO, where replacing an entry would lose data unnoticed.
    pub(crate) fn insert_new(&mut self, key: &Value, value: Value) -> Result<(), Exception> {
        match self.find(key) {
            Ok(None) => Ok(self.insert(key, value)?),
            Ok(Some((stored, _))) => Err(Exception::new(ErrorCode::E_INVARG).with_message(format!(
                "{} and {} are the same key in a MOO map",
                stored.abridged(),
                key.abridged()
            ))),
            Err(code) => {
                Err(Exception::new(code).with_message(format!("a {} cannot be a map's key", key.kind())))
            }
        }
    }

    pub(crate) fn remove(&mut self, key: &Value) -> Result<(), ErrorCode> {
        self.0.remove(&Key::new(key.clone())?);
        Ok(())
    }

    /// `map[from..to]`: unless the keys are in reverse order, both must be present.
    pub(crate) fn range(&self, from: &Value, to: &Value) -> Result<Self, ErrorCode> {
        let (from, to) = (Key::new(from.clone())?, Key::new(to.clone())?);
        if from > to {
            return Ok(Self::new());
        }
        self.require(&from, &to)?;
        Ok(Self(self.0.range(from..=to).map(|(key, value)| (key.clone(), value.clone())).collect()))
    }

    /// `map[from..to] = middle`: what precedes `from`, then `middle`, then what follows `to`.
    pub(crate) fn with_range(&self, from: &Value, to: &Value, middle: &Self) -> Result<Self, ErrorCode> {
        let (from, to) = (Key::new(from.clone())?, Key::new(to.clone())?);
        self.require(&from, &to)?;
        let kept = |key: &Key| self.0.contains_key(key) && (*key < from || *key > to);
        let added = middle.0.keys().filter(|key| !kept(key)).count();
        check_elements(self.0.keys().filter(|key| **key < from || **key > to).count() + added)?;
        let mut result = Self::new();
        for (key, value) in self.0.range(..&from).chain(&middle.0).chain(self.0.range(&to..).skip(1)) {
            result.insert(&key.value, value.clone())?;
        }
        Ok(result)
    }

    fn require(&self, from: &Key, to: &Key) -> Result<(), ErrorCode> {
        if self.0.contains_key(from) && self.0.contains_key(to) { Ok(()) } else { Err(ErrorCode::E_RANGE) }
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

impl Value {
    pub(crate) const EMPTY_MAP: Self = Self::scalar(Scalar::EmptyMap, 0);

    /// A map of these keys and values.
    ///
    /// # Errors
    ///
    /// `E_TYPE` if a key is a list or a map, and `E_INVARG` if two keys are the same to MOO, as
    /// `"a"` and `"A"` are.
    pub fn map<K: Into<Self>, V: Into<Self>>(
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, Exception> {
        let mut map = Map::new();
        for (key, value) in entries {
            map.insert_new(&key.into(), value.into())?;
        }
        Ok(Self::from_map(map))
    }

    pub(crate) fn from_map(map: Map) -> Self {
        if map.is_empty() { Self::EMPTY_MAP } else { Self::share(map) }
    }

    pub(crate) fn map_mut(&mut self) -> Result<&mut Map, ErrorCode> {
        if !self.is_sole_owner::<Map>() {
            *self = Self::share(self.as_map().ok_or(ErrorCode::E_TYPE)?.clone());
        }
        self.as_unshared().ok_or(ErrorCode::E_TYPE)
    }
}
