//! How lists are stored, and changed in place when unshared.

use super::Value;
use crate::ErrorCode;
use crate::limits::{MAX_ELEMENTS, check_elements, grown_capacity};
use std::iter;

pub(crate) struct ListBuffer {
    slots: Vec<Value>,
    /// Slots before this one are spare and hold `0`, which makes both ends O(1) to change.
    start: usize,
}

impl ListBuffer {
    #[inline]
    pub(crate) fn items(&self) -> &[Value] {
        &self.slots[self.start..]
    }

    #[inline]
    pub(crate) fn items_mut(&mut self) -> &mut [Value] {
        &mut self.slots[self.start..]
    }

    #[inline]
    fn reserve(&mut self, extra: usize) {
        if self.slots.capacity() - self.slots.len() < extra {
            self.grow(extra);
        }
    }

    #[cold]
    fn grow(&mut self, extra: usize) {
        let capacity =
            grown_capacity(self.slots.capacity(), self.slots.len() + extra, self.start + MAX_ELEMENTS);
        self.slots.reserve_exact(capacity - self.slots.len());
    }

    fn keep(&mut self, start: usize, end: usize) {
        self.slots.truncate(self.start + end);
        self.items_mut()[..start].fill_with(Value::default);
        self.start += start;
        // Each compaction is paid for by the three quarters that were cut off before it.
        if self.slots.capacity() > 64 && end - start < self.slots.capacity() / 4 {
            self.slots.drain(..self.start);
            self.slots.shrink_to(2 * (end - start));
            self.start = 0;
        }
    }

    fn push_front(&mut self, item: Value) {
        if self.start == 0 {
            self.start = (self.slots.len() / 2 + 1).min(MAX_ELEMENTS - self.slots.len());
            self.reserve(self.start);
            self.slots.splice(..0, iter::repeat_with(Value::default).take(self.start));
        }
        self.start -= 1;
        self.slots[self.start] = item;
    }
}

impl Value {
    pub(crate) const EMPTY_LIST: Self = Self::static_list(&[]);

    #[inline]
    pub(crate) fn from_items(slots: Vec<Self>) -> Self {
        if slots.is_empty() { Self::EMPTY_LIST } else { Self::from_slots(slots) }
    }

    #[inline]
    fn from_slots(slots: Vec<Self>) -> Self {
        Self::share(ListBuffer { slots, start: 0 })
    }

    /// The elements of a list, moved out if it is unshared. Anything else has none.
    pub(crate) fn into_items(mut self) -> Vec<Self> {
        match self.unshared_list() {
            Some(buffer) => {
                buffer.slots.drain(..std::mem::take(&mut buffer.start));
                std::mem::take(&mut buffer.slots)
            }
            None => self.as_list().unwrap_or_default().to_vec(),
        }
    }

    #[inline]
    pub(crate) fn unshared_list(&mut self) -> Option<&mut ListBuffer> {
        self.as_unshared()
    }

    /// The list's own buffer, with room for `extra` more elements.
    pub(crate) fn list_mut(&mut self, extra: usize) -> Result<&mut ListBuffer, ErrorCode> {
        let length = self.as_list().ok_or(ErrorCode::E_TYPE)?.len();
        check_elements(length.saturating_add(extra))?;
        if self.unshared_list().is_none() {
            let mut slots = Vec::with_capacity((length + extra).max(8));
            slots.extend_from_slice(self.as_list().unwrap_or_default());
            *self = Self::from_slots(slots);
        }
        let buffer = self.unshared_list().ok_or(ErrorCode::E_TYPE)?;
        buffer.reserve(extra);
        Ok(buffer)
    }

    #[inline]
    pub(crate) fn push_item(&mut self, item: Self) -> Result<(), ErrorCode> {
        if let Some(ListBuffer { slots, .. }) = self.unshared_list()
            && slots.len() < slots.capacity()
            && slots.len() < MAX_ELEMENTS
        {
            slots.push(item);
        } else {
            self.list_mut(1)?.slots.push(item);
        }
        Ok(())
    }

    pub(crate) fn extend_items(
        &mut self,
        items: impl ExactSizeIterator<Item = Self>,
    ) -> Result<(), ErrorCode> {
        if items.len() > 0 || !self.is_list() {
            self.list_mut(items.len())?.slots.extend(items);
        }
        Ok(())
    }

    /// Inserts before `index`, which must be at most the length.
    pub(crate) fn insert_item(&mut self, index: usize, item: Self) -> Result<(), ErrorCode> {
        let buffer = self.list_mut(1)?;
        if index == 0 && buffer.items().len() >= 8 {
            buffer.push_front(item);
        } else {
            buffer.slots.insert(buffer.start + index, item);
        }
        Ok(())
    }

    /// Replaces the elements in `start..end`, which must be in order and in range.
    pub(crate) fn splice_items(&mut self, start: usize, end: usize, items: &[Self]) -> Result<(), ErrorCode> {
        let length = self.as_list().ok_or(ErrorCode::E_TYPE)?.len();
        if items.is_empty() && start == 0 {
            self.keep_items(end, length);
        } else {
            let buffer = self.list_mut(items.len().saturating_sub(end - start))?;
            buffer.slots.splice(buffer.start + start..buffer.start + end, items.iter().cloned());
        }
        Ok(())
    }

    /// The elements in `start..end`, which must be in order and in range.
    #[inline]
    pub(crate) fn sublist(&self, start: usize, end: usize) -> Self {
        match self.as_static_list() {
            Some(items) => Self::static_list(&items[start..end]),
            None if start == end => Self::EMPTY_LIST,
            None => self.copy_of_part(start, end),
        }
    }

    fn copy_of_part(&self, start: usize, end: usize) -> Self {
        let items = self.as_list().unwrap_or_default();
        if end - start == items.len() { self.clone() } else { Self::from_items(items[start..end].to_vec()) }
    }

    /// Cuts a list down to the elements in `start..end`, which must be in order and in range.
    pub(crate) fn keep_items(&mut self, start: usize, end: usize) {
        match self.unshared_list() {
            Some(buffer) => buffer.keep(start, end),
            None => *self = self.sublist(start, end),
        }
    }
}
