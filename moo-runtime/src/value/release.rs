//! Dropping values of any depth on a bounded stack.

use super::Value;
use super::raw::Owned;
use triomphe::Arc;

const MAX_RECURSION: usize = 32;

#[inline]
pub(super) fn release(owned: Owned) {
    if let Owned::Str(_) = owned {
        return;
    }
    let mut postponed = Vec::new();
    dismantle(owned, 0, &mut postponed);
    while let Some(owned) = postponed.pop() {
        dismantle(owned, 0, &mut postponed);
    }
}

/// Takes what is nested out of an unshared collection, so that dropping it does not recurse.
fn dismantle(mut owned: Owned, depth: usize, postponed: &mut Vec<Owned>) {
    let detach =
        |child: &mut Value| match child.owns_memory().then(|| std::mem::take(child).into_owned()).flatten() {
            Some(inner) if depth < MAX_RECURSION => dismantle(inner, depth + 1, postponed),
            inner => postponed.extend(inner),
        };
    match &mut owned {
        Owned::List(buffer) => {
            Arc::get_mut(buffer).into_iter().flat_map(|buffer| buffer.items_mut()).for_each(detach)
        }
        Owned::Map(map) => Arc::get_mut(map).into_iter().flat_map(|map| map.values_mut()).for_each(detach),
        Owned::Str(_) => {}
    }
}
