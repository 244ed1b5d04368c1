//! Where a map's entries lie. A few are kept in order and scanned; more are found by their hashes.

use super::key::{self, SortKey};
use crate::Value;
use hashbrown::HashTable;
use std::collections::{BTreeMap, btree_map};
use std::slice;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

const MAX_SCANNED: usize = 8;

pub(super) type Entry = (Value, Value);

#[derive(Clone)]
pub(super) struct Table {
    /// In the order of their keys if there is no index, and otherwise in none.
    entries: Vec<Entry>,
    index: Option<Box<Index>>,
}

struct Index {
    slots: HashTable<Slot>,
    /// Made when the order is first asked for, and kept up from then on, so that it is never sorted twice.
    order: OnceLock<BTreeMap<SortKey, u32>>,
    /// Where the last key was found. `m[k] = m[k] + 1` looks for one key several times.
    recent: AtomicU32,
}

impl Clone for Index {
    fn clone(&self) -> Self {
        Self { slots: self.slots.clone(), order: self.order.clone(), recent: AtomicU32::new(0) }
    }
}

/// With the hash at hand, growing the table reads no keys.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    position: u32,
}

/// The table uses both the lowest and the highest bits.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Index {
    fn add(&mut self, key: &Value, position: usize) {
        let slot = Slot { hash: key::hash(key), position: position as u32 };
        self.slots.insert_unique(widened(slot.hash), slot, |slot| widened(slot.hash));
        if let Some(order) = self.order.get_mut() {
            order.insert(SortKey::new(key), slot.position);
        }
    }

    fn remove(&mut self, key: &Value, position: usize) {
        let is_wanted = |slot: &Slot| slot.position as usize == position;
        if let Ok(slot) = self.slots.find_entry(widened(key::hash(key)), is_wanted) {
            slot.remove();
        }
        if let Some(order) = self.order.get_mut() {
            order.remove(&SortKey::new(key));
        }
    }

    fn follow(&mut self, key: &Value, from: usize, to: usize) {
        let slot = self.slots.find_mut(widened(key::hash(key)), |slot| slot.position as usize == from);
        let in_order = self.order.get_mut().and_then(|order| order.get_mut(&SortKey::new(key)));
        for position in slot.map(|slot| &mut slot.position).into_iter().chain(in_order) {
            *position = to as u32;
        }
    }

    fn order(&self, entries: &[Entry]) -> &BTreeMap<SortKey, u32> {
        self.order.get_or_init(|| entries.iter().map(|(key, _)| SortKey::new(key)).zip(0..).collect())
    }
}

impl Table {
    pub(super) const fn new() -> Self {
        Self { entries: Vec::new(), index: None }
    }

    /// The entries in no particular order. `position` indexes these.
    #[inline]
    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// A key may only be changed for another spelling of itself.
    #[inline]
    pub(super) fn entry_mut(&mut self, position: usize) -> &mut Entry {
        &mut self.entries[position]
    }

    pub(super) fn into_entries(self) -> Vec<Entry> {
        self.entries
    }

    /// A key is nearly always spelt as it was stored, and then its words are enough.
    #[inline]
    pub(super) fn position(&self, key: &Value) -> Option<usize> {
        let is_identical = |(stored, _): &Entry| stored.is_identical(key);
        let found = match &self.index {
            None => self.entries.iter().position(is_identical),
            Some(index) => Some(index.recent.load(Ordering::Relaxed) as usize)
                .filter(|&recent| self.entries.get(recent).is_some_and(is_identical)),
        };
        found.or_else(|| self.search(key))
    }

    #[inline(never)]
    fn search(&self, key: &Value) -> Option<usize> {
        let Some(index) = &self.index else {
            return self.entries.iter().position(|(stored, _)| key::same(stored, key));
        };
        let hash = key::hash(key);
        let is_wanted =
            |slot: &Slot| slot.hash == hash && key::same(&self.entries[slot.position as usize].0, key);
        let position = index.slots.find(widened(hash), is_wanted)?.position;
        index.recent.store(position, Ordering::Relaxed);
        Some(position as usize)
    }

    /// Adds a key that is not there.
    pub(super) fn add(&mut self, key: &Value, value: Value) {
        if self.index.is_none() && self.entries.len() < MAX_SCANNED {
            let position = self.entries.partition_point(|(stored, _)| key::order(stored, key).is_lt());
            return self.entries.insert(position, (key.clone(), value));
        }
        let index = self.index.get_or_insert_with(|| {
            let mut index = Index {
                slots: HashTable::with_capacity(MAX_SCANNED + 1),
                order: OnceLock::new(),
                recent: AtomicU32::new(0),
            };
            self.entries.iter().enumerate().for_each(|(position, (key, _))| index.add(key, position));
            Box::new(index)
        });
        index.add(key, self.entries.len());
        self.entries.push((key.clone(), value));
    }

    pub(super) fn remove(&mut self, position: usize) {
        let Some(index) = &mut self.index else { return drop(self.entries.remove(position)) };
        index.remove(&self.entries.swap_remove(position).0, position);
        if let Some((moved, _)) = self.entries.get(position) {
            index.follow(moved, self.entries.len(), position);
        }
        // Each shrinking is paid for by the three quarters that were removed before it.
        if self.entries.len() < self.entries.capacity() / 4 {
            self.entries.shrink_to(2 * self.entries.len());
            index.slots.shrink_to(2 * self.entries.len(), |slot| widened(slot.hash));
        }
    }

    pub(super) fn in_order(&self) -> Entries<'_> {
        Entries(match &self.index {
            None => Source::Sorted(self.entries.iter()),
            Some(index) => Source::Indexed(index.order(&self.entries).values(), &self.entries),
        })
    }

    /// The entries from one key to another, which must be in order.
    pub(super) fn between(&self, from: &Value, to: &Value) -> Vec<&Entry> {
        let is_between = |(key, _): &&Entry| key::order(from, key).is_le() && key::order(key, to).is_le();
        let Some(index) = &self.index else { return self.entries.iter().filter(is_between).collect() };
        let positions = index.order(&self.entries).range(SortKey::new(from)..=SortKey::new(to));
        positions.map(|(_, position)| &self.entries[*position as usize]).collect()
    }
}

/// A map's keys and values, in order.
#[derive(Clone)]
pub(crate) struct Entries<'a>(Source<'a>);

#[derive(Clone)]
enum Source<'a> {
    Sorted(slice::Iter<'a, Entry>),
    Indexed(btree_map::Values<'a, SortKey, u32>, &'a [Entry]),
}

impl<'a> Iterator for Entries<'a> {
    type Item = (&'a Value, &'a Value);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = match &mut self.0 {
            Source::Sorted(entries) => entries.next()?,
            Source::Indexed(positions, entries) => &entries[*positions.next()? as usize],
        };
        Some((key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.0 {
            Source::Sorted(entries) => entries.size_hint(),
            Source::Indexed(positions, _) => positions.size_hint(),
        }
    }
}

impl DoubleEndedIterator for Entries<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (key, value) = match &mut self.0 {
            Source::Sorted(entries) => entries.next_back()?,
            Source::Indexed(positions, entries) => &entries[*positions.next_back()? as usize],
        };
        Some((key, value))
    }
}

impl ExactSizeIterator for Entries<'_> {}
