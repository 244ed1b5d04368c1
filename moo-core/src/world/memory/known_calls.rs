//! Calling a verb that the call's site has found before. It is the path of nearly every call.

use super::MemoryWorld;
use super::store::{Code, Found, Position, Site};
use crate::value::given::{Given, lent};
use crate::world::depth::Level;
use crate::world::verb::run_framed_leaf;
use crate::world::{Answer, Body, Host, Leaf, Reading, Request, Taking};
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
    /// In a world that checks nothing, so that whose permissions it has does not matter.
    UncheckedLeaf(Leaf),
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

    /// The same for a caller that has room, which no stand-in has.
    #[inline(always)]
    fn has_plain_authority(&self) -> bool {
        self.authority.is_checked == self.checks_permissions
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

/// Calls the verb that the request's site knows, or else leaves the call to `otherwise`.
#[inline(always)]
pub(crate) fn call_known(
    host: &mut Host<'_>,
    request: &Request<'_>,
    args: Given<'_>,
    otherwise: Leaf,
) -> Answer {
    match request.target.as_obj() {
        Some(this) => run_known::<false>(host, request, args, this, otherwise),
        None => otherwise(host, request, args),
    }
}

/// The same for `pass()`.
#[inline(always)]
pub(crate) fn pass_known(
    host: &mut Host<'_>,
    request: &Request<'_>,
    args: Given<'_>,
    otherwise: Leaf,
) -> Answer {
    if let Host::Memory(world) = &*host
        && request.frame.written().is_some()
        && let Some(definer) = world.store.find_dense(request.frame.definer())
    {
        return run_known::<true>(host, request, args, definer.parent(), otherwise);
    }
    otherwise(host, request, args)
}

#[inline(always)]
fn run_known<const IS_PASS: bool>(
    host: &mut Host<'_>,
    request: &Request<'_>,
    args: Given<'_>,
    start: Obj,
    otherwise: Leaf,
) -> Answer {
    if let Host::Memory(world) = &*host
        && request.frame.depth().has_room(world.max_depth)
        && let Some((position, callee)) = world.store.known_callee(start, Site::of(request.name))
    {
        if let Entry::UncheckedLeaf(body) = callee.entry {
            return body(host, request, args);
        }
        if world.has_plain_authority() {
            return match callee.entry {
                Entry::Leaf(_) => run_leaf(host, request, args, position),
                _ => run_framed::<IS_PASS>(host, request, args, position),
            };
        }
    }
    otherwise(host, request, args)
}

#[inline(always)]
fn callee_at<'a>(host: &'a Host<'_>, position: Position) -> &'a Callee {
    let Host::Memory(world) = host else { unreachable!("only a `MemoryWorld` finds a callee") };
    world.store.callee_at(position)
}

/// Apart from the search, which then ends in a jump, these keep what they need in registers.
#[inline(never)]
fn run_leaf(host: &mut Host<'_>, request: &Request<'_>, args: Given<'_>, position: Position) -> Answer {
    let callee = *callee_at(host, position);
    let Entry::Leaf(body) = callee.entry else { unreachable!("`call_known` has looked") };
    body(Activation::new(host, callee.programmer(request.frame)).host, request, args)
}

#[inline(never)]
fn run_framed<const IS_PASS: bool>(
    host: &mut Host<'_>,
    request: &Request<'_>,
    mut args: Given<'_>,
    position: Position,
) -> Answer {
    let depth = match request.frame.depth().deeper() {
        Ok(depth) => depth,
        Err(code) => return request.parked.answer(Err(code.into())),
    };
    let this = if IS_PASS { Some(request.frame.this()) } else { request.target.as_obj() };
    let (this, callee) = (this.expect("`call_known` has looked"), callee_at(host, position));
    let mut call = request.call(this);
    call.set_found(callee.definer, depth);
    request.parked.answer({ *callee }.enter(host, &mut call, &mut args))
}

impl Callee {
    #[inline]
    fn is(&self, verb: Reading) -> bool {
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
        // A jump through a table would cost more than this test.
        if let Entry::Reading(body) = self.entry {
            call.set_args(args.items());
            return body(activation.host, call);
        }
        self.entry.run(activation.host, call, args)
    }
}

impl Entry {
    #[inline(never)]
    fn run<'a>(
        self,
        host: &mut Host<'_>,
        call: &mut Call<'a>,
        args: &'a mut Given<'_>,
    ) -> Result<Value, Exception> {
        match self {
            Self::UncheckedLeaf(body) | Self::Leaf(body) => {
                run_framed_leaf(body, host, call, args.hand_over())
            }
            Self::Taking(body) => body(host, call, args.hand_over()),
            Self::Reading(body) => body(host, &call.with_args(args.items())),
            Self::Watched(body) => body(host, &call.with_args(args.items()), lent(args.items())),
        }
    }
}
