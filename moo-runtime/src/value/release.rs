//! Dropping values of any depth on a bounded stack.

use super::{Repr, Value};
use triomphe::Arc;

const MAX_RECURSION: usize = 32;

#[inline(never)]
pub(super) fn release(repr: Repr) {
    if let Repr::Str(_) = repr {
        return;
    }
    let mut postponed = Vec::new();
    dismantle(repr, 0, &mut postponed);
    while let Some(repr) = postponed.pop() {
        dismantle(repr, 0, &mut postponed);
    }
}

/// Takes the nested collections out of an unshared one, so that dropping it does not recurse.
fn dismantle(mut repr: Repr, depth: usize, postponed: &mut Vec<Repr>) {
    let detach = |child: &mut Value| match child.repr() {
        Repr::Plain(_) | Repr::Str(_) => {}
        _ if depth < MAX_RECURSION => dismantle(child.take_repr(), depth + 1, postponed),
        _ => postponed.push(child.take_repr()),
    };
    match &mut repr {
        Repr::List(buffer) => {
            if let Some(buffer) = Arc::get_mut(buffer) {
                buffer.items_mut().iter_mut().for_each(detach);
            }
        }
        Repr::Map(map) => {
            if let Some(map) = Arc::get_mut(map) {
                map.values_mut().for_each(detach);
            }
        }
        Repr::Plain(_) | Repr::Str(_) => {}
    }
}
