//! Bounding recursion. The count is the thread's, so it survives a detour through Rust code.

use super::World;
use crate::ErrorCode;
use std::cell::Cell;

pub(super) const DEFAULT_MAX_DEPTH: usize = 50;
pub(super) const DEFAULT_MAX_STACK: usize = 3 << 19;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static STACK_BASE: Cell<usize> = const { Cell::new(0) };
}

/// Whether any verb is active on this thread.
#[inline]
pub(crate) fn is_in_a_verb() -> bool {
    DEPTH.get() > 0
}

/// One active verb, which stops counting when this is dropped.
pub(crate) struct Level(usize);

impl Level {
    #[inline]
    pub(crate) fn enter(world: &(impl World + ?Sized)) -> Result<Self, ErrorCode> {
        let depth = DEPTH.get();
        let stack_top = std::ptr::from_ref(&depth).addr();
        if depth == 0 {
            STACK_BASE.set(stack_top);
        }
        if depth >= world.max_depth() || STACK_BASE.get().abs_diff(stack_top) > world.max_stack() {
            return Err(ErrorCode::E_MAXREC);
        }
        DEPTH.set(depth + 1);
        Ok(Self(depth))
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}
