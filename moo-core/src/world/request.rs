//! A call before it has a frame. A *leaf*, a verb that calls nothing, needs one only to report an error.

use super::{Call, Command, Host, Site};
use crate::{Obj, Value};

#[doc(hidden)]
pub struct Request<'a> {
    /// The caller's frame, or if there is no `name`, the callee's own.
    pub(crate) frame: &'a Call<'a>,
    pub(crate) target: &'a Value,
    pub(crate) name: Option<&'static &'static str>,
    pub(crate) line: u32,
}

impl<'a> Request<'a> {
    /// For a leaf that has been given a frame anyway.
    #[inline]
    pub(crate) fn framed(call: &'a Call<'a>) -> Self {
        Self { frame: call, target: call.lent_receiver(), name: None, line: 0 }
    }

    #[inline(always)]
    pub(crate) fn site(&self) -> Site {
        self.name.map_or(Site::NONE, Site::of)
    }

    #[inline(always)]
    pub(crate) fn name(&self) -> &'static str {
        self.name.copied().unwrap_or_default()
    }

    /// The frame that it asks for, with no arguments yet.
    #[inline(always)]
    pub(crate) fn call(&self) -> Call<'a> {
        let this = self.target.as_obj().unwrap_or(Obj::NOTHING);
        Call::from_verb(self.frame, self.target, this, self.name(), self.site(), self.line)
    }
}

/// What a compiled verb is given to know its call by.
#[doc(hidden)]
pub trait Called<'a> {
    fn receiver(&self) -> &'a Value;
    fn command(&self) -> &'a Command;
    fn name(&self) -> &'a str;
    fn caller(&self) -> Value;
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
        self.name.map_or(self.frame.verb(), |name| name)
    }

    #[inline]
    fn caller(&self) -> Value {
        if self.name.is_some() { self.frame.receiver() } else { Called::caller(self.frame) }
    }

    fn frame(&self, host: &mut Host<'_>) -> (Call<'a>, Option<Obj>) {
        match (self.name, host) {
            (Some(_), Host::Memory(world)) => world.frame_of_leaf(self.call()),
            (_, host) => Called::frame(self.frame, host),
        }
    }
}
