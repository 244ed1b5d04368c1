//! The server's functions that a `MemoryWorld` answers.

use super::MemoryWorld;
use super::dispatch::verb_named;
use super::objects::is_built_in;
use crate::ErrorCode::{E_ARGS, E_INVARG, E_INVIND, E_PROPNF, E_RECMOVE, E_TYPE, E_VERBNF};
use crate::rules::Outcome;
use crate::rules::indexing::zero_based;
use crate::text::fold::folded;
use crate::world::unknown_function;
use crate::{Call, Exception, Obj, Truthy, Value, World, builtins};

/// What a server gives a new foreground task. Nothing here uses them up.
const TICKS: i64 = 60_000;
const SECONDS: i64 = 5;

fn argument_counts(name: &str) -> Option<(usize, usize)> {
    Some(match name {
        "caller_perms" | "max_object" | "players" | "seconds_left" | "task_id" | "ticks_left" => (0, 0),
        "callers" | "server_version" | "set_thread_mode" | "suspend" => (0, 1),
        "yin" => (0, 3),
        "children" | "is_player" | "kill_task" | "parent" | "parents" | "properties" | "recycle"
        | "set_task_perms" | "valid" | "verbs" => (1, 1),
        "ancestors" | "create" | "descendants" => (1, 2),
        "call_function" => (1, usize::MAX),
        "chparent" | "move" | "property_info" | "respond_to" | "verb_info" | "set_player_flag" => (2, 2),
        "locations" => (1, 3),
        "isa" => (2, 3),
        "notify" => (2, 4),
        "add_property" => (4, 4),
        _ => return None,
    })
}

fn flag(is_true: bool) -> Value {
    i64::from(is_true).into()
}

impl MemoryWorld {
    pub(super) fn function(
        &mut self,
        name: &str,
        args: &[Value],
        caller: &Call<'_>,
    ) -> Result<Value, Exception> {
        if let Some(function) = self.functions.get(name).cloned() {
            return function(self, args, caller);
        }
        let (min, max) = argument_counts(name).ok_or_else(|| unknown_function(name))?;
        if !(min..=max).contains(&args.len()) {
            return Err(E_ARGS.into());
        }
        let object = |index: usize| args[index].as_obj().ok_or(E_TYPE);
        let text = |index: usize| args[index].as_str().ok_or(E_TYPE);
        let option = |index: usize| {
            args.get(index).map_or(Some(0), Value::as_int).map(|number| number != 0).ok_or(E_TYPE)
        };
        let nothing = |(): ()| Value::default();
        Ok(match name {
            "valid" => flag(self.is_valid(object(0)?)),
            "parent" => self.objects.get(object(0)?)?.parent.into(),
            "children" => self.objects.children(self.existing(object(0)?)?).into(),
            "parents" => Some(self.objects.get(object(0)?)?.parent)
                .into_iter()
                .filter(|&parent| parent != Obj::NOTHING)
                .collect(),
            "ancestors" => self
                .objects
                .lineage(self.existing(object(0)?)?)
                .map(|(id, _)| id)
                .skip(usize::from(!args.get(1).is_truthy()))
                .collect(),
            "descendants" => {
                let id = self.existing(object(0)?)?;
                args.get(1)
                    .is_truthy()
                    .then_some(id)
                    .into_iter()
                    .chain(self.objects.descendants(id))
                    .collect()
            }
            "locations" => {
                self.locations(object(0)?, if args.len() > 1 { object(1)? } else { Obj::SYSTEM }, option(2)?)?
            }
            "verb_info" => self.verb_info(object(0)?, &args[1])?,
            "property_info" => self.property_info(object(0)?, text(1)?)?,
            "server_version" => concat!("moo-runtime ", env!("CARGO_PKG_VERSION")).into(),
            "set_thread_mode" => Value::default(),
            "isa" => self.isa(object(0)?, &args[1], option(2)?)?,
            "max_object" => self.objects.highest().into(),
            "properties" => self.objects.defined_on(object(0)?)?.collect(),
            "verbs" => self.objects.get(object(0)?)?.verbs.iter().map(|verb| &verb.names).collect(),
            "respond_to" => self.respond_to(object(0)?, text(1)?)?,
            "is_player" => flag(self.objects.get(object(0)?)?.is_player),
            "players" => self
                .objects
                .ids()
                .filter(|&id| self.objects.get(id).is_ok_and(|object| object.is_player))
                .collect(),
            "set_player_flag" => self
                .objects
                .get_mut(object(0)?)
                .map(|object| object.is_player = args[1].is_truthy())
                .map(nothing)?,
            "add_property" => self.add_new_property(object(0)?, text(1)?, &args[2]).map(nothing)?,
            "create" => {
                self.create(object(0)?, (args.len() > 1).then(|| object(1)).transpose()?, caller)?.into()
            }
            "recycle" => self.recycle(object(0)?, caller).map(nothing)?,
            "chparent" => self.chparent(object(0)?, object(1)?).map(nothing)?,
            "move" => self.move_object(object(0)?, object(1)?, caller).map(nothing)?,
            "notify" => {
                self.notifications.push((object(0)?, text(1)?.to_owned()));
                flag(true)
            }
            "caller_perms" => caller.parent().map_or(Obj::NOTHING, Call::player).into(),
            "callers" => callers(caller, args.first().is_truthy()),
            "set_task_perms" => object(0).map(drop).map(nothing)?,
            "task_id" => self.tasks.running.into(),
            "kill_task" => {
                self.tasks.kill(args[0].as_int().ok_or(E_TYPE)?).then_some(()).map(nothing).ok_or(E_INVARG)?
            }
            "ticks_left" => TICKS.into(),
            "seconds_left" => SECONDS.into(),
            "suspend" | "yin" => args.first().map_or(Ok(()), check_seconds).map(nothing)?,
            "call_function" => self.call_by_name(args, caller)?,
            _ => return Err(unknown_function(name)),
        })
    }

    fn existing(&self, id: Obj) -> Outcome<Obj> {
        self.objects.get(id).map(|_| id)
    }

    fn existing_or_nothing(&self, id: Obj) -> Outcome<Obj> {
        if id == Obj::NOTHING { Ok(id) } else { self.existing(id) }
    }

    fn call_by_name(&mut self, args: &[Value], caller: &Call<'_>) -> Result<Value, Exception> {
        // Skipping repeats of its own name keeps a long list of them from recursing.
        let start = args.iter().position(|name| !name.moo_eq(&"call_function".into())).ok_or(E_ARGS)?;
        let name = args[start].as_str().ok_or(E_TYPE)?.to_ascii_lowercase();
        match builtins::toaststunt::find(&name) {
            Some(function) => function.call(&args[start + 1..]),
            None => self.function(&name, &args[start + 1..], caller),
        }
    }

    /// `ancestors` is one object or a list of them. The first that fits can be asked for.
    fn isa(&self, id: Obj, ancestors: &Value, gives_ancestor: bool) -> Outcome {
        let ancestors = ancestors.as_list().unwrap_or(std::slice::from_ref(ancestors));
        let ancestors = ancestors
            .iter()
            .map(|ancestor| ancestor.as_obj().ok_or(E_TYPE))
            .collect::<Outcome<Vec<Obj>>>()?;
        let found =
            ancestors.into_iter().find(|&ancestor| self.objects.lineage(id).any(|(id, _)| id == ancestor));
        Ok(if gives_ancestor { found.unwrap_or(Obj::NOTHING).into() } else { flag(found.is_some()) })
    }

    /// What `id` is inside, short of `stop` or, if asked, of its descendants. As on a server, `#0` is no stop.
    fn locations(&self, id: Obj, stop: Obj, stops_at_descendants: bool) -> Outcome {
        self.existing(id).map_err(|_| E_INVIND)?;
        let is_stop = |place: Obj| {
            place == stop || stops_at_descendants && self.objects.lineage(place).any(|(id, _)| id == stop)
        };
        Ok(self
            .objects
            .surroundings(id)
            .skip(1)
            .take_while(|&place| stop == Obj::SYSTEM || !is_stop(place))
            .collect())
    }

    fn respond_to(&self, id: Obj, name: &str) -> Outcome {
        let found = self.definition(self.existing(id)?, name);
        Ok(found
            .map_or(flag(false), |(definer, verb)| [Value::from(definer), Value::from(&verb.names)].into()))
    }

    /// With no permissions kept, every verb is its object's owner's, readable and callable.
    fn verb_info(&self, id: Obj, which: &Value) -> Outcome {
        let verbs = &self.objects.get(id)?.verbs;
        let verb = match (which.as_int(), which.as_str()) {
            (Some(..=0), _) => return Err(E_INVARG),
            (Some(position), _) => verbs.get(zero_based(position)),
            (_, name) => verb_named(verbs, &folded(name.ok_or(E_TYPE)?)),
        };
        Ok([
            self.objects.property(id, "owner")?.clone(),
            "rxd".into(),
            Value::from(&verb.ok_or(E_VERBNF)?.names),
        ]
        .into())
    }

    fn property_info(&self, id: Obj, name: &str) -> Outcome {
        self.objects.property(self.existing(id)?, name)?;
        if is_built_in(&folded(name)) {
            return Err(E_PROPNF);
        }
        Ok([self.objects.property(id, "owner")?.clone(), "rc".into()].into())
    }

    fn add_new_property(&mut self, id: Obj, name: &str, value: &Value) -> Outcome<()> {
        if self.objects.property(self.existing(id)?, name).is_ok() {
            return Err(E_INVARG);
        }
        self.objects.define(id, name, value.clone());
        Ok(())
    }

    fn create(&mut self, parent: Obj, owner: Option<Obj>, caller: &Call<'_>) -> Result<Obj, Exception> {
        let id = self.objects.create(self.existing_or_nothing(parent)?)?;
        let owner = owner.unwrap_or_else(|| caller.player());
        if owner != Obj::NOTHING {
            self.objects.define(id, "owner", owner.into());
        }
        self.call_hook(id, "initialize", &[], caller).map(|()| id)
    }

    fn recycle(&mut self, id: Obj, caller: &Call<'_>) -> Result<(), Exception> {
        self.call_hook(self.existing(id)?, "recycle", &[], caller)?;
        self.verb_cache.clear();
        Ok(self.objects.remove(id)?)
    }

    fn chparent(&mut self, id: Obj, parent: Obj) -> Outcome<()> {
        self.existing(id)?;
        if self.objects.lineage(self.existing_or_nothing(parent)?).any(|(ancestor, _)| ancestor == id) {
            return Err(E_RECMOVE);
        }
        self.add_object(id, parent);
        Ok(())
    }

    /// As for a wizard, `accept` is called but cannot refuse.
    fn move_object(&mut self, id: Obj, destination: Obj, caller: &Call<'_>) -> Result<(), Exception> {
        let args = [self.existing(id)?.into()];
        self.call_hook(self.existing_or_nothing(destination)?, "accept", &args, caller)?;
        let origin = self.objects.location(id);
        if origin == destination {
            return Ok(());
        }
        if self.objects.surroundings(destination).any(|place| place == id) {
            return Err(E_RECMOVE.into());
        }
        self.objects.place(id, destination);
        self.call_hook(origin, "exitfunc", &args, caller)?;
        if self.objects.location(id) == destination {
            self.call_hook(destination, "enterfunc", &args, caller)?;
        }
        Ok(())
    }

    /// Calls a verb if the object has it.
    fn call_hook(&mut self, id: Obj, name: &str, args: &[Value], caller: &Call<'_>) -> Result<(), Exception> {
        if self.definition(id, name).is_some() {
            self.call_verb(&Call::new(id, name, args).with_parent(caller))?;
        }
        Ok(())
    }
}

/// Lines are only tracked for errors, so each is given as 0.
fn callers(caller: &Call<'_>, with_lines: bool) -> Value {
    let entry = |call: &Call<'_>| {
        let fields = [
            call.this().into(),
            call.verb().into(),
            call.player().into(),
            call.definer().into(),
            call.player().into(),
        ];
        fields.into_iter().chain(with_lines.then(Value::default)).collect::<Value>()
    };
    std::iter::successors(caller.parent(), |call| call.parent()).map(entry).collect()
}

fn check_seconds(seconds: &Value) -> Outcome<()> {
    crate::__private::world::delay(seconds, true).map(drop)
}
