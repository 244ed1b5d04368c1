//! Reading and changing properties. A `MemoryWorld` is asked first for what this name found before.
//!
//! Each lookup is compiled once for all of a crate's verbs: at each use it would double their size.

use super::member::Name;
use super::world::object;
use crate::world::{Answer, Parked, READ, Site, WRITE};
use crate::{Exception, Obj, Value, World};

/// A property's value while it is outside the world. With none, the world's own is used where it lies.
pub type Held = Option<Value>;

#[inline]
pub fn nothing_held() -> Held {
    None
}

#[inline]
pub fn hold(value: Value) -> Held {
    Some(value)
}

#[inline]
pub fn get<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
) -> Result<Value, Exception> {
    let parked = Parked::new();
    parked.outcome(answer(world, target, name, &parked))
}

#[inline(never)]
fn answer<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
    parked: &Parked,
) -> Answer {
    if let Some(world) = world.as_memory_world()
        && let Some(id) = target.as_obj()
        && let Some(name) = name.written()
        && let Some(value) = world.known_value(id, Site::of(name))
    {
        return Some(value);
    }
    search(world, target, name, parked)
}

#[inline(never)]
fn search<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
    parked: &Parked,
) -> Answer {
    parked.answer(find_and_get(world, target, name))
}

/// The same for an object that is written out, as in `$name`. That nearly always has its own value.
#[inline]
pub fn get_own<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
) -> Result<Value, Exception> {
    #[inline(never)]
    fn own<'n, W: World + ?Sized>(world: &mut W, id: Obj, name: impl Name<'n>) -> Answer {
        world.as_memory_world()?.known_own_value(id, Site::of(name.written()?)).cloned()
    }
    match target.as_obj().and_then(|id| own(world, id, name)) {
        Some(value) => Ok(value),
        None => get_rarely(world, target, name),
    }
}

#[cold]
#[inline(never)]
fn get_rarely<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
) -> Result<Value, Exception> {
    get(world, target, name)
}

/// Like `get`, without counting an owner. What the world cannot lend goes in `held`.
#[inline]
pub fn borrow<'a, 'n, W: World + ?Sized>(
    world: &'a mut W,
    target: &Value,
    name: impl Name<'n>,
    held: &'a mut Held,
) -> Result<&'a Value, Exception> {
    let parked = Parked::new();
    parked.outcome(reference(world, target, name, held, &parked))
}

#[inline(never)]
fn reference<'a, 'n, W: World + ?Sized>(
    world: &'a mut W,
    target: &Value,
    name: impl Name<'n>,
    held: &'a mut Held,
    parked: &Parked,
) -> Option<&'a Value> {
    // Rust lets no borrow be returned from a search that may go on, so the search gives only its place.
    if let Some(memory) = world.as_memory_world()
        && let Some(id) = target.as_obj()
        && let Some(name) = name.written()
        && let Some(place) = memory.known_holder(id, Site::of(name))
    {
        return world.as_memory_world()?.held_value(place)?.as_ref();
    }
    find_and_hold(world, target, name, held, parked)
}

/// Where a value lies that may be read and changed there.
#[inline(always)]
pub(super) fn known_place<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
) -> Option<(Obj, usize)> {
    let id = target.as_obj()?;
    let (index, is_own) = world.as_memory_world()?.known_slot(id, Site::of(name.written()?), READ | WRITE)?;
    is_own.then_some((id, index))
}

#[inline(always)]
pub(super) fn value_at<W: World + ?Sized>(world: &mut W, place: (Obj, usize)) -> &mut Value {
    let value = world.as_memory_world().and_then(|world| world.held_value(place)?.as_mut());
    value.expect("it has just been found")
}

#[inline(never)]
pub fn set<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
    value: Value,
) -> Result<(), Exception> {
    if let Some(world) = world.as_memory_world()
        && let Some(id) = target.as_obj()
        && let Some(name) = name.written()
        && let Some((index, _)) = world.known_slot(id, Site::of(name), WRITE)
        && let Some(slot) = world.held_value((id, index))
    {
        *slot = Some(value);
        return Ok(());
    }
    find_and_set(world, target, name, value)
}

/// The value to change: the world's own if `held` is that very one or none, and otherwise `held`'s.
#[inline(never)]
pub fn edit<'a, 'n, W: World + ?Sized>(
    world: &'a mut W,
    target: &Value,
    name: impl Name<'n>,
    held: &'a mut Held,
) -> Result<&'a mut Value, Exception> {
    if held.is_none()
        && let Some(place) = known_place(world, target, name)
    {
        return Ok(value_at(world, place));
    }
    find_and_edit(world, target, name, held)
}

#[inline]
fn find_and_get<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
) -> Result<Value, Exception> {
    let (id, text) = (object(target)?, name.text()?);
    match world.as_memory_world() {
        Some(world) => Ok(world.read_property(id, text, name.site())?),
        None => world.property(id, text),
    }
}

#[inline(never)]
fn find_and_hold<'a, 'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
    held: &'a mut Held,
    parked: &Parked,
) -> Option<&'a Value> {
    Some(held.insert(answer(world, target, name, parked)?))
}

#[inline(never)]
fn find_and_set<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
    value: Value,
) -> Result<(), Exception> {
    let (id, text) = (object(target)?, name.text()?);
    match world.as_memory_world() {
        Some(world) => Ok(world.write_property(id, text, name.site(), value)?),
        None => world.set_property(id, text, value),
    }
}

#[inline(never)]
fn find_and_edit<'a, 'n, W: World + ?Sized>(
    world: &'a mut W,
    target: &Value,
    name: impl Name<'n>,
    held: &'a mut Held,
) -> Result<&'a mut Value, Exception> {
    let value = held.take().map_or_else(|| find_and_get(world, target, name), Ok)?;
    if let Some(address) = value.shared_address()
        && let Some(stored) = lend(world, object(target)?, name.text()?, name.site())
        && stored.shared_address() == Some(address)
    {
        return Ok(stored);
    }
    Ok(held.insert(value))
}

#[inline]
fn lend<'a, W: World + ?Sized>(world: &'a mut W, id: Obj, name: &str, site: Site) -> Option<&'a mut Value> {
    if world.as_memory_world().is_none() {
        return world.property_mut(id, name);
    }
    world.as_memory_world()?.lend_property(id, name, site)
}

/// Ends an `edit`, by storing the value if it was changed outside the world.
#[inline]
pub fn store<'n, W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: impl Name<'n>,
    held: Held,
) -> Result<(), Exception> {
    match held {
        Some(value) => find_and_set(world, target, name, value),
        None => Ok(()),
    }
}
