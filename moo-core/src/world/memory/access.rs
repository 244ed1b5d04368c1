//! Reading and assigning properties.

use super::MemoryWorld;
use super::permissions::require;
use super::store::flags::object::{PROGRAMMER, WIZARD};
use super::store::flags::{READ, WRITE};
use super::store::{BuiltIn, Key, Object, Site};
use crate::ErrorCode::{E_PERM, E_TYPE};
use crate::rules::Outcome;
use crate::{Obj, Truthy, Value};

impl MemoryWorld {
    #[inline]
    fn check_slot(&self, id: Obj, slot: usize, perm: u8) -> Outcome<()> {
        require(!self.authority.is_checked || self.slot_allows(self.store.slot(id, slot), perm))
    }

    /// A value that may plainly be read, if this site has found its place before.
    #[inline(always)]
    pub(crate) fn known_value(&self, id: Obj, site: Site) -> Option<Value> {
        let (object, key) = self.store.known_key(id, site)?;
        let Some(slot) = object.slots.get(key.slot()) else {
            return self.plain_built_in(object, key.built_in()?);
        };
        match &slot.value {
            _ if !self.slot_plainly_allows(slot, READ) => None,
            Some(value) => Some(value.clone()),
            None => Some(self.store.dense_value(object.parent(), key.slot())?.1.clone()),
        }
    }

    /// The same if it is the object's own, and anyone may read it.
    #[inline(always)]
    pub(crate) fn known_own_value(&self, id: Obj, site: Site) -> Option<&Value> {
        let (object, key) = self.store.known_key(id, site)?;
        let slot = object.slots.get(key.slot())?;
        slot.value.as_ref().filter(|_| slot.perms & READ != 0 || !self.authority.is_checked)
    }

    /// Where it lies, which may be in an ancestor.
    #[inline(always)]
    pub(crate) fn known_holder(&self, id: Obj, site: Site) -> Option<(Obj, usize)> {
        let (index, _) = self.known_slot(id, site, READ)?;
        Some((self.store.dense_value(id, index)?.0, index))
    }

    /// The index of the object's own slot, if that grants all of `perms`, and whether it holds a value.
    #[inline(always)]
    pub(crate) fn known_slot(&self, id: Obj, site: Site, perms: u8) -> Option<(usize, bool)> {
        let (object, key) = self.store.known_key(id, site)?;
        let slot = object.slots.get(key.slot()).filter(|slot| self.slot_plainly_allows(slot, perms))?;
        Some((key.slot(), slot.value.is_some()))
    }

    /// What those have found.
    #[inline(always)]
    pub(crate) fn held_value(&mut self, (holder, slot): (Obj, usize)) -> Option<&mut Option<Value>> {
        self.store.known_value_mut(holder, slot)
    }

    /// The commonest built-in properties, in a world that protects none.
    #[inline(always)]
    fn plain_built_in(&self, object: &Object, property: BuiltIn) -> Option<Value> {
        match property {
            _ if self.protections.covers_any_property() => None,
            BuiltIn::Name => Some(object.name.clone()),
            BuiltIn::Owner => Some(object.owner().into()),
            BuiltIn::Location => Some(object.location().into()),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn read_property(&mut self, id: Obj, name: &str, site: Site) -> Outcome {
        match self.store.key_at(id, name, site)? {
            Key::Slot(slot) => self.check_slot(id, slot, READ).map(|()| self.store.value(id, slot).clone()),
            Key::BuiltIn(property) => {
                require(self.is_wizard() || !self.protections.covers_property(property))?;
                Ok(self.store.built_in(id, property))
            }
        }
    }

    #[inline]
    pub(crate) fn write_property(&mut self, id: Obj, name: &str, site: Site, value: Value) -> Outcome<()> {
        match self.store.key_at(id, name, site)? {
            Key::Slot(slot) => {
                self.check_slot(id, slot, WRITE).map(|()| *self.store.value_mut(id, slot) = Some(value))
            }
            Key::BuiltIn(property) => self.write_built_in(id, property, value),
        }
    }

    #[inline]
    pub(crate) fn lend_property(&mut self, id: Obj, name: &str, site: Site) -> Option<&mut Value> {
        let Ok(Key::Slot(slot)) = self.store.key_at(id, name, site) else { return None };
        self.check_slot(id, slot, WRITE).ok()?;
        self.store.value_mut(id, slot).as_mut()
    }

    fn write_built_in(&mut self, id: Obj, property: BuiltIn, value: Value) -> Outcome<()> {
        let (is_wizard, object) = (self.is_wizard(), self.store.get(id)?);
        let is_owners = object.owner() == self.programmer() && !self.protections.covers_property(property);
        match property {
            BuiltIn::Name => {
                value.is_str().then_some(()).ok_or(E_TYPE)?;
                require(is_wizard || is_owners && !object.is_player())?;
                self.store.get_mut(id)?.name = value;
            }
            BuiltIn::Owner => {
                let owner = value.as_obj().ok_or(E_TYPE)?;
                require(is_wizard)?;
                self.store.set_owner(id, owner);
            }
            BuiltIn::Flag(flag) => {
                require(is_wizard || is_owners && flag & (PROGRAMMER | WIZARD) == 0)?;
                self.store.get_mut(id)?.set_flag(flag, value.is_truthy());
            }
            BuiltIn::Location | BuiltIn::Contents | BuiltIn::LastMove => return Err(E_PERM),
        }
        Ok(())
    }
}
