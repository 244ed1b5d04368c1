//! The verb that a call's site has found, and how it is entered.

use super::MemoryWorld;
use super::store::{Code, Found, Site};
use crate::value::given::{Given, lent};
use crate::world::depth::{Depth, Level};
use crate::world::verb::run_framed_leaf;
use crate::world::{Body, Host, Leaf, Reading, Taking};
use crate::{Call, Exception, Obj, Value};

#[derive(Clone, Copy)]
pub(crate) struct Callee {
    pub(super) definer: Obj,
    owner: Option<Obj>,
    pub(super) entry: Entry,
}

#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// In a world that checks nothing, so that whose permissions it has does not matter.
    UncheckedLeaf(Leaf),
    Leaf(Leaf),
    Reading(Reading),
    Taking(Taking),
    /// It would take its arguments, but Rust code that it calls may look at them.
    Watched(Taking),
}

/// Gives a caller its permissions back. As a guard, it lets the result go straight to that caller.
pub(super) struct Activation<'a, 'w> {
    pub(super) host: &'a mut Host<'w>,
    caller_perms: Obj,
}

impl<'a, 'w> Activation<'a, 'w> {
    #[inline(always)]
    pub(super) fn new(host: &'a mut Host<'w>, programmer: Obj) -> Self {
        let caller_perms = match host {
            Host::Memory(world) => std::mem::replace(&mut world.authority.programmer, programmer),
            Host::Other(_) => Obj::NOTHING,
        };
        Self { host, caller_perms }
    }
}

impl Drop for Activation<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Host::Memory(world) = self.host {
            world.authority.programmer = self.caller_perms;
        }
    }
}

impl MemoryWorld {
    /// Whether the player that this caller hands on surely stands. It may have changed that if it is a stand-in.
    #[inline(always)]
    pub(crate) fn may_hand_on(&self, parent: &Call<'_>) -> bool {
        !(self.authority.is_checked && parent.is_stand_in() && parent.frame().is_some())
    }

    /// Whether a call from here changes no more of the authority than its programmer.
    #[inline(always)]
    pub(super) fn has_plain_authority(&self) -> bool {
        self.authority.is_checked == self.checks_permissions
    }

    /// From now on a verb that would take its arguments is watched.
    pub(super) fn note_rust_code(&mut self) {
        if !std::mem::replace(&mut self.has_rust_code, true) {
            self.store.forget_lookups();
        }
    }

    /// The compiled verb that `start` has or inherits, which the site then knows.
    #[inline]
    pub(crate) fn find_callee(&mut self, start: Obj, name: &str, site: Site) -> Option<Callee> {
        self.store.remembered_callee(start, site).or_else(|| self.learn_callee(start, name, site))
    }

    fn learn_callee(&mut self, start: Obj, name: &str, site: Site) -> Option<Callee> {
        let Ok(Found { definer, owner, code: Code::Compiled(verb) }) = self.callable(start, name) else {
            return None;
        };
        // Without an owner it follows its object's, who can change within an epoch.
        if owner.is_none() && self.checks_permissions {
            return None;
        }
        let entry = match *verb.0 {
            Body::Leaf(body) if self.checks_permissions => Entry::Leaf(body),
            Body::Leaf(body) => Entry::UncheckedLeaf(body),
            Body::Reading(body) => Entry::Reading(body),
            Body::Taking(body) if self.has_rust_code => Entry::Watched(body),
            Body::Taking(body) => Entry::Taking(body),
        };
        let callee = Callee { definer, owner, entry };
        self.store.remember_callee(start, site, callee);
        Some(callee)
    }

    /// Whether a call by this name would run that very verb.
    #[inline]
    pub(crate) fn finds(&mut self, start: Obj, name: &'static &'static str, verb: Reading) -> bool {
        match self.store.known_callee(start, Site::of(name)) {
            Some((_, callee)) => callee.is(verb),
            None => self.find_callee(start, name, Site::of(name)).is_some_and(|callee| callee.is(verb)),
        }
    }

    /// Completes the frame of a running leaf, and gives its programmer. A leaf cannot change what its name finds.
    pub(crate) fn frame_of_leaf<'a>(&mut self, call: Call<'a>, start: Obj) -> (Call<'a>, Option<Obj>) {
        match self.find_callee(start, call.verb(), call.site()) {
            Some(callee) => (call.with_definer(callee.definer), Some(callee.programmer(&call))),
            None => (call, None),
        }
    }
}

impl Callee {
    #[inline]
    fn is(&self, verb: Reading) -> bool {
        matches!(self.entry, Entry::Reading(body) if std::ptr::fn_addr_eq(body, verb))
    }

    #[inline(always)]
    pub(super) fn programmer(&self, call: &Call<'_>) -> Obj {
        self.owner.unwrap_or_else(|| call.player())
    }

    /// Runs a call that has no arguments yet.
    #[inline(always)]
    pub(crate) fn call(
        self,
        world: &mut MemoryWorld,
        call: Call<'_>,
        mut args: Given<'_>,
    ) -> Result<Value, Exception> {
        let (_level, this) = (Level::enter(world)?, Value::object(call.this()));
        let mut call = call;
        call.set_found(self.definer, Depth::UNKNOWN);
        call.make_ready(&this, world);
        let was_exempt = !world.has_plain_authority();
        world.authority.is_checked = world.checks_permissions;
        let outcome = self.enter(&mut Host::Memory(world), &mut call, &mut args);
        world.authority.is_checked &= !was_exempt;
        outcome
    }

    /// The frame is completed where it lies, since moving it would spill all its fields.
    #[inline(always)]
    pub(super) fn enter<'a>(
        &self,
        host: &mut Host<'_>,
        call: &mut Call<'a>,
        args: &'a mut Given<'_>,
    ) -> Result<Value, Exception> {
        let activation = Activation::new(host, self.programmer(call));
        call.set_caller_perms(activation.caller_perms);
        match self.entry {
            Entry::Reading(body) => {
                call.set_args(args.items());
                body(activation.host, call)
            }
            Entry::Taking(body) => body(activation.host, call, args.hand_over()),
            Entry::UncheckedLeaf(body) | Entry::Leaf(body) => {
                std::hint::cold_path();
                run_framed_leaf(body, activation.host, call, args.hand_over())
            }
            Entry::Watched(body) => {
                std::hint::cold_path();
                call.set_args(args.items());
                body(activation.host, call, lent(args.items()))
            }
        }
    }
}
