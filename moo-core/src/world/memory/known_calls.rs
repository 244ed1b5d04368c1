//! Calling a verb that the call's site has found before. It is the path of nearly every call.

use super::MemoryWorld;
use super::store::{Code, Found, Site};
use crate::value::given::{Given, lent};
use crate::world::depth::Level;
use crate::world::{Body, Host, Leaf, Reading, Request, Taking};
use crate::{Call, Exception, Obj, Value};

/// A compiled verb that a site has found.
#[derive(Clone, Copy)]
pub(crate) struct Callee {
    definer: Obj,
    owner: Option<Obj>,
    entry: Entry,
}

#[derive(Clone, Copy)]
enum Entry {
    Leaf(Leaf),
    Reading(Reading),
    Taking(Taking),
    /// It would take its arguments, but Rust code that it calls may look at them.
    Watched(Taking),
}

/// Gives a caller its permissions back. As a guard, it lets the result go straight to that caller.
struct Activation<'a, 'w> {
    host: &'a mut Host<'w>,
    caller_perms: Obj,
}

impl<'a, 'w> Activation<'a, 'w> {
    #[inline(always)]
    fn new(host: &'a mut Host<'w>, programmer: Obj) -> Self {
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
    /// Whether a call from here changes no more of the authority than its programmer, and not the player.
    #[inline(always)]
    pub(crate) fn is_plain_caller(&self, parent: &Call<'_>) -> bool {
        self.authority.is_checked == self.checks_permissions
            && !(self.checks_permissions && parent.is_stand_in())
    }

    /// Whether a verb can call another from here with no more ado.
    #[inline(always)]
    fn may_call(&self, parent: &Call<'_>) -> bool {
        self.authority.is_checked == self.checks_permissions && parent.depth().has_room(self.max_depth)
    }

    /// The compiled verb that `start` has or inherits, which the site then knows.
    pub(crate) fn find_callee(&mut self, start: Obj, name: &str, site: Site) -> Option<Callee> {
        if let Some(callee) = self.store.remembered_callee(start, site) {
            return Some(callee);
        }
        let Ok(Found { definer, owner, code: Code::Compiled(verb) }) = self.callable(start, name) else {
            return None;
        };
        // Without an owner it follows its object's, who can change within an epoch.
        if owner.is_none() && self.checks_permissions {
            return None;
        }
        let entry = match *verb.0 {
            Body::Leaf(body) => Entry::Leaf(body),
            Body::Reading(body) => Entry::Reading(body),
            Body::Taking(body) if self.has_rust_code => Entry::Watched(body),
            Body::Taking(body) => Entry::Taking(body),
        };
        let callee = Callee { definer, owner, entry };
        self.store.remember_callee(start, site, callee);
        Some(callee)
    }

    /// Completes the frame of a running leaf, and gives its programmer. A leaf cannot change what its name finds.
    pub(crate) fn frame_of_leaf<'a>(&mut self, call: Call<'a>) -> (Call<'a>, Option<Obj>) {
        match self.find_callee(call.this(), call.verb(), call.site()) {
            Some(callee) => (call.with_definer(callee.definer), Some(callee.programmer(&call))),
            None => (call, None),
        }
    }
}

/// Calls the verb that the request's site knows, or else leaves the call to `otherwise`.
#[inline(always)]
pub(crate) fn call_known(
    host: &mut Host<'_>,
    request: &Request<'_>,
    args: Given<'_>,
    otherwise: Leaf,
) -> Result<Value, Exception> {
    if let (Host::Memory(world), Some(this)) = (&*host, request.target.as_obj())
        && world.may_call(request.frame)
        && let Some(callee) = world.store.known_callee(this, request.site())
    {
        return match callee.entry {
            Entry::Leaf(body) if !world.checks_permissions => body(host, request, args),
            Entry::Leaf(body) => run_leaf(host, request, args, &(body, callee.programmer(request.frame))),
            _ => run_framed(host, request, args, &{ *callee }),
        };
    }
    otherwise(host, request, args)
}

/// Apart from the search, these keep all that they need in registers.
#[inline(never)]
fn run_leaf(
    host: &mut Host<'_>,
    request: &Request<'_>,
    args: Given<'_>,
    &(body, programmer): &(Leaf, Obj),
) -> Result<Value, Exception> {
    body(Activation::new(host, programmer).host, request, args)
}

#[inline(never)]
fn run_framed(
    host: &mut Host<'_>,
    request: &Request<'_>,
    mut args: Given<'_>,
    callee: &Callee,
) -> Result<Value, Exception> {
    let mut call = request.call();
    call.set_found(callee.definer, request.frame.depth().deeper());
    callee.enter(host, &mut call, &mut args)
}

/// The same for `pass()`.
#[inline(always)]
pub(crate) fn pass_known(
    host: &mut Host<'_>,
    parent: &Call<'_>,
    mut args: Given<'_>,
    line: usize,
    otherwise: impl FnOnce(&mut Host<'_>, Given<'_>) -> Result<Value, Exception>,
) -> Result<Value, Exception> {
    if let Host::Memory(world) = &*host
        && world.may_call(parent)
        && let Some(definer) = world.store.find_dense(parent.definer())
        && let Some(callee) = world.store.known_callee(definer.parent(), parent.site())
    {
        let mut call = Call::from_verb(
            parent,
            parent.lent_receiver(),
            parent.this(),
            parent.verb(),
            parent.site(),
            line as u32,
        );
        call.set_found(callee.definer, parent.depth().deeper());
        return { *callee }.enter(host, &mut call, &mut args);
    }
    otherwise(host, args)
}

impl Callee {
    pub(crate) fn is(&self, verb: Reading) -> bool {
        matches!(self.entry, Entry::Reading(body) if std::ptr::fn_addr_eq(body, verb))
    }

    #[inline(always)]
    fn programmer(&self, call: &Call<'_>) -> Obj {
        self.owner.unwrap_or_else(|| call.player())
    }

    /// Runs a call from a plain caller, which has no arguments yet.
    pub(crate) fn call(
        self,
        world: &mut MemoryWorld,
        call: Call<'_>,
        mut args: Given<'_>,
    ) -> Result<Value, Exception> {
        let (_level, this) = (Level::enter(world)?, Value::object(call.this()));
        let mut call = call.with_definer(self.definer).counted().for_compiled(&this, world);
        self.enter(&mut Host::Memory(world), &mut call, &mut args)
    }

    /// The frame is completed where it lies, since moving it would spill all its fields.
    #[inline(always)]
    fn enter<'a>(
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
            Entry::Leaf(body) => body(activation.host, &Request::framed(call), args.hand_over()),
            Entry::Taking(body) => body(activation.host, call, args.hand_over()),
            Entry::Watched(body) => {
                call.set_args(args.items());
                body(activation.host, call, lent(args.items()))
            }
        }
    }
}
