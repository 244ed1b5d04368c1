//! A call before it has a frame. A *leaf*, a verb that calls nothing, needs one only to report an error.

use super::{Call, Command, Host, Parked};
use crate::{Obj, Value};

/// No two pointers are neighbours, or they would be read together, which stalls just after they were written apart.
#[doc(hidden)]
#[repr(C)]
pub struct Request<'a> {
    /// The caller's frame, or by the `Framed` route the callee's own.
    pub(crate) frame: &'a Call<'a>,
    pub(crate) line: u32,
    route: Route,
    pub(crate) target: &'a Value,
    silenced: u32,
    pub(crate) name: &'static &'static str,
    pub(crate) parked: Parked,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Sent,
    Passed,
    Framed,
}

impl<'a> Request<'a> {
    #[inline(always)]
    pub(crate) fn new(
        frame: &'a Call<'a>,
        target: &'a Value,
        name: &'static &'static str,
        line: u32,
        route: Route,
    ) -> Self {
        Self { frame, target, name, line, route, silenced: 0, parked: Parked::new() }
    }

    #[inline(always)]
    pub(crate) fn silencing(self, silenced: u32) -> Self {
        Self { silenced, ..self }
    }

    /// For a leaf that has been given a frame anyway.
    #[inline(always)]
    pub(crate) fn framed(call: &'a Call<'a>) -> Self {
        Self::new(call, call.lent_receiver(), &"", 0, Route::Framed)
    }

    /// The frame that it asks for, with no arguments yet.
    #[inline(always)]
    pub(crate) fn call(&self, this: Obj) -> Call<'a> {
        Call::from_verb(self.frame, self.target, this, self.name, Some(self.name), self.line)
            .silencing(self.silenced)
    }
}

/// What a compiled verb is given to know its call by.
#[doc(hidden)]
pub trait Called<'a> {
    fn receiver(&self) -> &'a Value;
    fn command(&self) -> &'a Command;
    fn name(&self) -> &'a str;
    fn caller(&self) -> Value;
    /// A bit for each error that its caller is sure to take without looking at the traceback.
    fn silenced(&self) -> u32;
    /// Its frame, and whose permissions it has, if its world keeps any.
    fn frame(&self, host: &mut Host<'_>) -> (Call<'a>, Option<Obj>);
}

impl<'a> Called<'a> for Call<'a> {
    #[inline]
    fn receiver(&self) -> &'a Value {
        self.lent_receiver()
    }

    #[inline]
    fn command(&self) -> &'a Command {
        self.command()
    }

    #[inline]
    fn name(&self) -> &'a str {
        self.verb()
    }

    #[inline]
    fn caller(&self) -> Value {
        self.parent().map_or_else(|| self.caller().into(), Call::receiver)
    }

    #[inline]
    fn silenced(&self) -> u32 {
        self.silenced()
    }

    fn frame(&self, host: &mut Host<'_>) -> (Call<'a>, Option<Obj>) {
        (*self, if let Host::Memory(world) = host { Some(world.programmer()) } else { None })
    }
}

impl<'a> Called<'a> for Request<'a> {
    #[inline]
    fn receiver(&self) -> &'a Value {
        self.target
    }

    #[inline]
    fn command(&self) -> &'a Command {
        self.frame.command()
    }

    #[inline]
    fn name(&self) -> &'a str {
        if self.route == Route::Framed { self.frame.verb() } else { self.name }
    }

    #[inline]
    fn caller(&self) -> Value {
        if self.route == Route::Framed { Called::caller(self.frame) } else { self.frame.receiver() }
    }

    #[inline]
    fn silenced(&self) -> u32 {
        self.silenced
    }

    fn frame(&self, host: &mut Host<'_>) -> (Call<'a>, Option<Obj>) {
        match (self.route, self.target.as_obj(), host) {
            (Route::Sent, Some(this), Host::Memory(world)) => world.frame_of_leaf(self.call(this), this),
            (Route::Passed, _, Host::Memory(world)) if let Ok(start) = world.above_definer(self.frame) => {
                world.frame_of_leaf(self.call(self.frame.this()), start)
            }
            (.., host) => Called::frame(self.frame, host),
        }
    }
}
