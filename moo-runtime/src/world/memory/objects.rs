//! Objects, their ancestry, their places and their properties.

use super::dispatch::Definition;
use crate::ErrorCode::{E_INVARG, E_INVIND, E_PERM, E_PROPNF, E_QUOTA, E_TYPE};
use crate::rules::Outcome;
use crate::text::fold::folded;
use crate::{Obj, Truthy, Value};
use std::collections::BTreeMap;

const FLAGS: [&str; 5] = ["programmer", "wizard", "r", "w", "f"];

pub(super) struct Object {
    pub(super) parent: Obj,
    /// When it got that parent, which orders `children()`.
    adopted: u64,
    pub(super) is_player: bool,
    pub(super) verbs: Vec<Definition>,
    /// The properties added here, as they were spelt and in order. An ancestor may have them too.
    defined: Vec<String>,
    /// By folded name. A descendant has an entry only once it has a value of its own.
    values: BTreeMap<String, Value>,
}

impl Object {
    fn new(id: Obj) -> Self {
        let built_in = [
            ("name", "".into()),
            ("owner", id.into()),
            ("location", Obj::NOTHING.into()),
            ("contents", Value::EMPTY_LIST),
        ];
        let values = built_in.into_iter().chain(FLAGS.map(|flag| (flag, Value::default())));
        let values = values.map(|(name, value)| (name.to_owned(), value)).collect();
        Self {
            parent: Obj::NOTHING,
            adopted: 0,
            is_player: false,
            verbs: Vec::new(),
            defined: Vec::new(),
            values,
        }
    }
}

pub(super) fn is_built_in(key: &str) -> bool {
    ["name", "owner", "location", "contents"].contains(&key) || FLAGS.contains(&key)
}

#[derive(Default)]
pub(super) struct Objects {
    by_id: BTreeMap<Obj, Object>,
    /// Numbers are not reused after `recycle()`.
    highest: i64,
    adoptions: u64,
}

impl Objects {
    pub(super) fn ids(&self) -> impl Iterator<Item = Obj> {
        self.by_id.keys().copied()
    }

    pub(super) fn highest(&self) -> Obj {
        Obj(self.highest)
    }

    pub(super) fn get(&self, id: Obj) -> Outcome<&Object> {
        self.by_id.get(&id).ok_or(E_INVARG)
    }

    pub(super) fn get_mut(&mut self, id: Obj) -> Outcome<&mut Object> {
        self.by_id.get_mut(&id).ok_or(E_INVARG)
    }

    pub(super) fn ensure(&mut self, id: Obj) -> &mut Object {
        self.highest = self.highest.max(id.0);
        self.by_id.entry(id).or_insert_with(|| Object::new(id))
    }

    pub(super) fn set_parent(&mut self, id: Obj, parent: Obj) {
        self.adoptions += 1;
        let adopted = self.adoptions;
        let object = self.ensure(id);
        (object.parent, object.adopted) = (parent, adopted);
    }

    pub(super) fn create(&mut self, parent: Obj) -> Outcome<Obj> {
        let id = Obj(self.highest.checked_add(1).ok_or(E_QUOTA)?);
        self.set_parent(id, parent);
        Ok(id)
    }

    /// Removes an object. Its children go to its parent, and its contents to nowhere.
    pub(super) fn remove(&mut self, id: Obj) -> Outcome<()> {
        let parent = self.get(id)?.parent;
        let contents = self.property(id, "contents")?.clone();
        contents.iter().filter_map(Value::as_obj).chain([id]).for_each(|item| self.place(item, Obj::NOTHING));
        self.children(id).into_iter().for_each(|child| self.set_parent(child, parent));
        self.by_id.remove(&id);
        Ok(())
    }

    /// The object, then its ancestors. It ends even if `add_object` has closed a loop.
    pub(super) fn lineage(&self, id: Obj) -> impl Iterator<Item = (Obj, &Object)> {
        let find = |id: Obj| self.by_id.get(&id).map(|object| (id, object));
        let mut next = id;
        std::iter::from_fn(move || find(next).inspect(|(_, object)| next = object.parent))
            .take(self.by_id.len())
    }

    pub(super) fn children(&self, id: Obj) -> Vec<Obj> {
        let mut children: Vec<Obj> = self.ids().filter(|child| self.by_id[child].parent == id).collect();
        children.sort_by_key(|child| self.by_id[child].adopted);
        children
    }

    /// Each child, and then that child's descendants.
    pub(super) fn descendants(&self, id: Obj) -> Vec<Obj> {
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(next) = pending.pop() {
            found.extend((next != id).then_some(next));
            pending.extend(self.children(next).into_iter().rev().filter(|&child| child != id));
        }
        found
    }

    /// The object, and then each one that it is inside.
    pub(super) fn surroundings(&self, id: Obj) -> impl Iterator<Item = Obj> {
        let places = std::iter::successors(Some(id), |&place| Some(self.location(place)));
        places.take_while(|place| self.by_id.contains_key(place)).take(self.by_id.len())
    }

    pub(super) fn location(&self, id: Obj) -> Obj {
        self.property(id, "location").ok().and_then(Value::as_obj).unwrap_or(Obj::NOTHING)
    }

    /// Sets `location`, and the `contents` of the old and the new one.
    pub(super) fn place(&mut self, id: Obj, destination: Obj) {
        if let Some(contents) = self.own_value(self.location(id), "contents") {
            *contents = contents.iter().filter(|item| **item != id).collect();
        }
        if let Some(contents) = self.own_value(destination, "contents") {
            *contents = contents.iter().cloned().chain([id.into()]).collect();
        }
        if let Some(location) = self.own_value(id, "location") {
            *location = destination.into();
        }
    }

    fn own_value(&mut self, id: Obj, key: &str) -> Option<&mut Value> {
        self.by_id.get_mut(&id)?.values.get_mut(key)
    }

    pub(super) fn define(&mut self, id: Obj, name: &str, value: Value) {
        let key = folded(name);
        self.ensure(id);
        if let ("location", Some(destination)) = (&*key, value.as_obj()) {
            if destination != Obj::NOTHING {
                self.ensure(destination);
            }
            return self.place(id, destination);
        }
        if self.property(id, name).is_err() {
            self.ensure(id).defined.push(name.to_owned());
        }
        self.ensure(id).values.insert(key.into_owned(), value);
    }

    pub(super) fn defined_on(&self, id: Obj) -> Outcome<impl Iterator<Item = &String>> {
        let object = self.get(id)?;
        Ok(object.defined.iter().filter(|name| self.property(object.parent, name).is_err()))
    }

    pub(super) fn property(&self, id: Obj, name: &str) -> Outcome<&Value> {
        let key = folded(name);
        let found = self.lineage(id).find_map(|(_, object)| object.values.get(&*key));
        found.ok_or_else(|| if self.by_id.contains_key(&id) { E_PROPNF } else { E_INVIND })
    }

    pub(super) fn property_mut(&mut self, id: Obj, name: &str) -> Option<&mut Value> {
        let key = folded(name);
        if is_built_in(&key) { None } else { self.own_value(id, &key) }
    }

    pub(super) fn set_property(&mut self, id: Obj, name: &str, value: Value) -> Outcome<()> {
        let key = folded(name);
        self.property(id, &key)?;
        let value = match &*key {
            "location" | "contents" => return Err(E_PERM),
            "name" if !value.is_str() => return Err(E_TYPE),
            "owner" if !value.is_obj() => return Err(E_TYPE),
            flag if FLAGS.contains(&flag) => i64::from(value.is_truthy()).into(),
            _ => value,
        };
        match self.own_value(id, &key) {
            Some(stored) => *stored = value,
            None => drop(self.get_mut(id)?.values.insert(key.into_owned(), value)),
        }
        Ok(())
    }
}
