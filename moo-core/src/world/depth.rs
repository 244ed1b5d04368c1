//! Bounding recursion. The count is the thread's, so it survives a detour through Rust code.

use super::World;
use crate::ErrorCode;
use std::cell::Cell;

pub(super) const DEFAULT_MAX_DEPTH: usize = 50;
pub(super) const DEFAULT_MAX_STACK: usize = 3 << 19;

struct Nesting {
    depth: Cell<usize>,
    stack_base: Cell<usize>,
}

thread_local! {
    static NESTING: Nesting = const { Nesting { depth: Cell::new(0), stack_base: Cell::new(0) } };
}

/// Unlike `with`, `try_with` is always inlined. It fails only for a value that has a destructor.
#[inline(always)]
fn nesting<T>(read: impl FnOnce(&Nesting) -> T) -> T {
    NESTING.try_with(read).expect("it has no destructor")
}

/// How many verbs are active, and where their stack starts. Reading it first saves keeping registers round it.
#[inline(always)]
pub(crate) fn now() -> (usize, usize) {
    nesting(|nesting| (nesting.depth.get(), nesting.stack_base.get()))
}

/// From inside a verb: how many more may be active, and the lowest address that the stack may reach.
pub(crate) fn room(world: &impl World) -> (usize, usize) {
    let (depth, base) = now();
    (world.max_depth().saturating_sub(depth), base.saturating_sub(world.max_stack()))
}

/// Whether any verb is active on this thread.
#[inline]
pub(crate) fn is_in_a_verb() -> bool {
    nesting(|nesting| nesting.depth.get() > 0)
}

#[inline(always)]
pub(crate) fn stack_top() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// One active verb, which stops counting when this is dropped.
pub(crate) struct Level(usize);

impl Level {
    #[inline]
    pub(crate) fn enter(world: &(impl World + ?Sized)) -> Result<Self, ErrorCode> {
        let (max_depth, max_stack, top) = (world.max_depth(), world.max_stack(), stack_top());
        nesting(|nesting| {
            let depth = nesting.depth.get();
            if depth == 0 {
                nesting.stack_base.set(top);
            }
            if depth >= max_depth || nesting.stack_base.get().abs_diff(top) > max_stack {
                return Err(ErrorCode::E_MAXREC);
            }
            nesting.depth.set(depth + 1);
            Ok(Self(depth))
        })
    }

    /// The same from inside a verb, if there is plainly room.
    #[inline(always)]
    pub(crate) fn deeper((depth, base): (usize, usize), world: &impl World) -> Option<Self> {
        if depth >= world.max_depth() || base.wrapping_sub(stack_top()) > world.max_stack() {
            return None;
        }
        nesting(|nesting| nesting.depth.set(depth + 1));
        Some(Self(depth))
    }
}

impl Drop for Level {
    #[inline(always)]
    fn drop(&mut self) {
        nesting(|nesting| nesting.depth.set(self.0));
    }
}
