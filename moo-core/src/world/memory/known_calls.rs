//! Calling a verb that the call's site has found before. It is the path of nearly every call.

use super::MemoryWorld;
use super::callee::{Activation, Callee, Entry};
use super::store::{Position, Site};
use crate::Obj;
use crate::value::given::Given;
use crate::world::{Answer, CallRequest, Host, Leaf};

/// Calls the verb that the request's site knows, or else leaves the call to `otherwise`.
#[inline(always)]
pub(crate) fn call_known(
    host: &mut Host<'_>,
    request: &CallRequest<'_>,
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
    request: &CallRequest<'_>,
    args: Given<'_>,
    otherwise: Leaf,
) -> Answer {
    match above(host, request) {
        Some(start) => run_known::<true>(host, request, args, start, otherwise),
        None => otherwise(host, request, args),
    }
}

/// Where `pass()` starts its search, if its site can know the answer.
#[inline(always)]
fn above(host: &Host<'_>, request: &CallRequest<'_>) -> Option<Obj> {
    let (Host::Memory(world), Some(_)) = (host, request.frame.written()) else { return None };
    Some(world.store.find_dense(request.frame.definer())?.parent())
}

/// Whether the request's site knows that it need only run this function.
#[inline(always)]
pub(crate) fn finds_leaf(host: &Host<'_>, request: &CallRequest<'_>, leaf: Leaf) -> bool {
    let start = if request.is_pass() { above(host, request) } else { request.target.as_obj() };
    let entry = start.and_then(|start| known(host, request, start)).map(|(_, _, callee)| callee.entry);
    matches!(entry, Some(Entry::UncheckedLeaf(body)) if std::ptr::fn_addr_eq(body, leaf))
}

#[inline(always)]
fn known<'a>(
    host: &'a Host<'_>,
    request: &CallRequest<'_>,
    start: Obj,
) -> Option<(&'a MemoryWorld, Position, &'a Callee)> {
    let Host::Memory(world) = host else { return None };
    request.frame.depth().has_room(world.max_depth).then_some(())?;
    let (position, callee) = world.store.known_callee(start, Site::of(request.name))?;
    Some((world, position, callee))
}

#[inline(always)]
fn run_known<const IS_PASS: bool>(
    host: &mut Host<'_>,
    request: &CallRequest<'_>,
    args: Given<'_>,
    start: Obj,
    otherwise: Leaf,
) -> Answer {
    if let Some((world, position, callee)) = known(host, request, start) {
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
fn run_leaf(host: &mut Host<'_>, request: &CallRequest<'_>, args: Given<'_>, position: Position) -> Answer {
    let callee = *callee_at(host, position);
    let Entry::Leaf(body) = callee.entry else { unreachable!("`call_known` has looked") };
    body(Activation::new(host, callee.programmer(request.frame)).host, request, args)
}

#[inline(never)]
fn run_framed<const IS_PASS: bool>(
    host: &mut Host<'_>,
    request: &CallRequest<'_>,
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
