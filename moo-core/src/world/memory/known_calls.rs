//! Calling a verb that the call's site has found before. It is the path of nearly every call.

use super::MemoryWorld;
use super::store::{Callee, Code, Found, Site};
use crate::value::given::Given;
use crate::world::depth::Level;
use crate::world::{Body, Host};
use crate::{Call, Exception, Obj, Value};

/// Gives a caller its permissions back. As a guard, it lets the result go straight to that caller.
struct Activation<'a> {
    world: Host<'a>,
    caller_perms: Obj,
}

impl Drop for Activation<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Host::Memory(world) = &mut self.world {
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

    #[inline(always)]
    pub(crate) fn known_callee(&self, start: Obj, site: Site) -> Option<Callee> {
        self.store.known_callee(start, site).copied()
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
        let callee = (owner.is_some() || !self.checks_permissions).then_some(Callee {
            definer,
            owner,
            body: *verb.0,
        })?;
        self.store.remember_callee(start, site, callee);
        Some(callee)
    }

    /// `call` is from a plain caller, and has no arguments yet.
    #[inline(always)]
    pub(crate) fn call_known(
        &mut self,
        callee: Callee,
        call: Call<'_>,
        args: Given<'_>,
        _level: Level,
    ) -> Result<Value, Exception> {
        let programmer = callee.owner.unwrap_or_else(|| call.player());
        let (caller_perms, is_watched) =
            (std::mem::replace(&mut self.authority.programmer, programmer), self.has_rust_code);
        let mut call = call.with_definer(callee.definer).with_caller_perms(caller_perms).counted();
        let mut activation = Activation { world: Host::Memory(self), caller_perms };
        match callee.body {
            Body::Taking { body, is_leaf } if is_leaf || !is_watched => {
                body(&mut activation.world, &call, args)
            }
            body => {
                call.set_args(args.items());
                body.run(&mut activation.world, &call)
            }
        }
    }
}
