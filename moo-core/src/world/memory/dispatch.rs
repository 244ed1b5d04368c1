//! Running a verb, with its owner's permissions.

use super::MemoryWorld;
use super::permissions::Authority;
use super::store::{Code, Found};
use super::tasks::Running;
use crate::ErrorCode::E_INVIND;
use crate::rules::Outcome;
use crate::world::{CommandVariable, Host, depth};
use crate::{Call, ErrorCode, Exception, Obj, Value, Verb};

impl MemoryWorld {
    #[inline]
    pub(super) fn callable(&mut self, id: Obj, name: &str) -> Outcome<Found> {
        self.store.callable(id, name, self.checks_permissions)
    }

    /// Where `pass()` starts its search.
    #[inline]
    pub(crate) fn above_definer(&self, call: &Call<'_>) -> Outcome<Obj> {
        Ok(self.store.find(call.definer()).ok_or(E_INVIND)?.parent())
    }

    pub(crate) fn why_missing(&mut self, call: &Call<'_>, is_pass: bool) -> Option<ErrorCode> {
        let start = if is_pass { self.above_definer(call) } else { Ok(call.this()) };
        start.and_then(|start| self.callable(start, call.verb())).err()
    }

    /// Calls the verb that `start` has or inherits.
    #[inline]
    pub(super) fn dispatch(&mut self, start: Obj, call: &Call<'_>) -> Result<Value, Exception> {
        let found = self.callable(start, call.verb())?;
        self.run_found(found, call)
    }

    #[inline]
    pub(super) fn run_found(&mut self, found: Found, call: &Call<'_>) -> Result<Value, Exception> {
        let programmer = found.owner.unwrap_or_else(|| self.stand_in_owner(found.definer, call));
        self.activate(&found.code, &call.with_definer(found.definer), self.authority_of(programmer))
    }

    /// Whose permissions a verb has if it was given no owner.
    #[inline]
    fn stand_in_owner(&self, definer: Obj, call: &Call<'_>) -> Obj {
        let definer = if self.checks_permissions { self.store.find(definer) } else { None };
        definer.map_or_else(|| call.player(), |definer| definer.owner())
    }

    /// Runs a verb that is on no object. It has the permissions of what runs it, or else of its player.
    pub(crate) fn run_verb(&mut self, verb: Verb, call: &Call<'_>) -> Result<Value, Exception> {
        let authority = match call.player() {
            _ if depth::is_in_a_verb() => self.authority,
            Obj::NOTHING => self.host_authority(self.player),
            player => self.host_authority(player),
        };
        self.activate(&Code::Compiled(verb), call, authority)
    }

    #[inline]
    fn activate(&mut self, code: &Code, call: &Call<'_>, authority: Authority) -> Result<Value, Exception> {
        if !call.is_counted() {
            return self.activate_from_rust(code, call, authority);
        }
        if self.authority.is_checked
            && let Some(parent) = call.parent()
            && parent.player() != call.player()
            && !self.is_wizard()
        {
            return self.activate_for(parent.player(), code, call, authority);
        }
        let call = call.with_caller_perms(self.programmer());
        self.with_authority(authority, |world| match code {
            Code::Empty => Ok(Value::default()),
            Code::Compiled(verb) => verb.0.run(&mut Host::Memory(world), &call),
            Code::Closure(closure) => closure(world, &call),
        })
    }

    #[inline]
    fn with_authority(
        &mut self,
        authority: Authority,
        verb: impl FnOnce(&mut Self) -> Result<Value, Exception>,
    ) -> Result<Value, Exception> {
        let outer = std::mem::replace(&mut self.authority, authority);
        let mut outcome = verb(self);
        if let Err(exception) = &mut outcome {
            exception.cause.note_programmer(self.programmer());
        }
        self.resume(outer);
        outcome
    }

    /// Outside any verb, such a call is a task of its own.
    #[inline(never)]
    fn activate_from_rust(
        &mut self,
        code: &Code,
        call: &Call<'_>,
        authority: Authority,
    ) -> Result<Value, Exception> {
        let is_task = !depth::is_in_a_verb();
        let _level = call.enter(self)?;
        if is_task {
            self.as_task(Running::default(), self.authority, |world| {
                world.activate(code, &call.counted(), authority)
            })
        } else {
            self.activate(code, &call.counted(), authority)
        }
    }

    /// Only a wizard's verb hands on a changed `player`.
    #[cold]
    fn activate_for(
        &mut self,
        player: Obj,
        code: &Code,
        call: &Call<'_>,
        authority: Authority,
    ) -> Result<Value, Exception> {
        let command = call.command().clone().with(CommandVariable::Player, player.into());
        self.activate(code, &call.with_command(&command), authority)
    }

    /// Starts a block of inline MOO, which outside any verb is a task of its own.
    #[inline]
    pub(crate) fn start_inline(&mut self) {
        if !depth::is_in_a_verb() && !self.running.is_in_rust_function {
            (self.running, self.authority) = (Running::default(), self.host_authority(self.player));
        }
    }
}
