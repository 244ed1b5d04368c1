//! Bounding recursion. The count is the thread's, so it survives a detour through Rust code.
//!
//! From one compiled verb straight to the next, only the [`Depth`] in the call counts. Whatever leaves
//! that path first brings the thread's count up to date.

use super::World;
use crate::ErrorCode;
use crate::value::spares;
use std::cell::Cell;

pub(super) const DEFAULT_MAX_DEPTH: usize = 50;
pub(super) const DEFAULT_MAX_STACK: usize = 3 << 19;
/// A verb that starts with less stack than this may use it up itself, so each of its calls is checked.
const LEAST_ROOM: usize = 1024;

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

/// How deep a compiled verb's call is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    /// Two words of one width would be copied together, which stalls just after they were written apart.
    verbs: i32,
    stack_base: usize,
}

impl Depth {
    /// As a `usize` it leaves no room, so that the thread's count is asked.
    pub(crate) const UNKNOWN: Self = Self { verbs: -1, stack_base: usize::MAX };

    /// Of the verb that the thread has just counted. It may have counted none, if the call came from another.
    #[inline]
    pub(crate) fn now(world: &(impl World + ?Sized)) -> Self {
        let (verbs, stack_base) = nesting(|nesting| (nesting.depth.get(), nesting.stack_base.get()));
        let has_room =
            world.max_stack().checked_sub(LEAST_ROOM).is_some_and(|most| has_stack(stack_base, most));
        match i32::try_from(verbs) {
            Ok(verbs @ 1..) if has_room => Self { verbs, stack_base },
            _ => Self::UNKNOWN,
        }
    }

    #[inline]
    pub(crate) const fn is_unknown(self) -> bool {
        self.verbs < 0
    }

    /// Whether this verb can plainly call another.
    #[inline(always)]
    pub(crate) fn has_room(self, max_depth: usize) -> bool {
        (self.verbs as usize) < max_depth
    }

    /// Of a verb that this one calls, unless the stack is used up. A leaf ends the growth, and need not ask.
    #[inline(always)]
    pub(crate) fn deeper(self, max_stack: usize) -> Option<Self> {
        has_stack(self.stack_base, max_stack).then_some(Self { verbs: self.verbs.wrapping_add(1), ..self })
    }

    /// How many more verbs may be active, and the lowest address that the stack may reach.
    pub(crate) fn room(self, max_depth: usize, max_stack: usize) -> (usize, usize) {
        (max_depth.saturating_sub(self.verbs as usize), self.stack_base.saturating_sub(max_stack))
    }

    /// Brings the thread's count up to this, until the result is dropped.
    #[inline]
    pub(crate) fn publish(self) -> Level {
        let verbs = usize::try_from(self.verbs).unwrap_or(0);
        nesting(|nesting| Level(nesting.depth.replace(nesting.depth.get().max(verbs))))
    }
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

#[inline(always)]
fn has_stack(base: usize, max_stack: usize) -> bool {
    base.saturating_sub(stack_top()) <= max_stack
}

/// Puts the thread's count back when it is dropped.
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
            if depth == 0 {
                spares::start_keeping();
            }
            nesting.depth.set(depth + 1);
            Ok(Self(depth))
        })
    }
}

impl Drop for Level {
    #[inline(always)]
    fn drop(&mut self) {
        nesting(|nesting| nesting.depth.set(self.0));
        if self.0 == 0 {
            spares::stop_keeping();
        }
    }
}
