//! A world held in memory.

mod dispatch;
mod functions;
mod objects;
mod tasks;

use super::{Call, Task, Verb, World, depth};
use crate::{ErrorCode, Exception, Obj, Value};
use dispatch::{Code, Definition, VerbCache};
use objects::Objects;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;
use tasks::Queue;

type Function = dyn Fn(&mut MemoryWorld, &[Value], &Call<'_>) -> Result<Value, Exception> + Send + Sync;

/// A [`World`] that needs no set-up: objects with inherited properties and verbs, held in memory.
///
/// Names are case-blind. There are no permissions. Every object has the properties `name`,
/// `owner`, `location`, `contents`, `programmer`, `wizard`, `r`, `w` and `f`. The `add_*` methods
/// create any object that they name, so their order does not matter.
///
/// ```
/// # #[cfg(feature = "macros")] {
/// use moo_runtime::{MemoryWorld, Obj, moo, moo_verb};
///
/// let mut world = MemoryWorld::new();
/// world.add_object(Obj(2), Obj(1));
/// world.add_property(Obj(1), "description", "A bare room.");
/// world.add_verb(Obj(1), "l*ook", moo_verb!("notify(args[1], this.description);"));
///
/// moo!(&mut world => #2:l(#7));
/// assert_eq!(world.take_notifications(), [(Obj(7), "A bare room.".to_string())]);
/// # }
/// ```
pub struct MemoryWorld {
    objects: Objects,
    verb_cache: VerbCache,
    /// The user's own, by their names in lower case.
    functions: HashMap<String, Arc<Function>>,
    tasks: Queue,
    notifications: Vec<(Obj, String)>,
    player: Obj,
    max_depth: usize,
    max_stack: usize,
}

impl MemoryWorld {
    /// A world that holds only `#0`.
    #[must_use]
    pub fn new() -> Self {
        let mut objects = Objects::default();
        objects.ensure(Obj::SYSTEM);
        Self {
            objects,
            verb_cache: VerbCache::default(),
            functions: HashMap::new(),
            tasks: Queue::default(),
            notifications: Vec::new(),
            player: Obj::NOTHING,
            max_depth: depth::DEFAULT_MAX_DEPTH,
            max_stack: depth::DEFAULT_MAX_STACK,
        }
    }

    /// Adds an object, or gives an existing one a new parent. A parent of `#-1` means none.
    pub fn add_object(&mut self, id: impl Into<Obj>, parent: impl Into<Obj>) -> &mut Self {
        let parent = parent.into();
        if parent != Obj::NOTHING {
            self.objects.ensure(parent);
        }
        self.objects.set_parent(id.into(), parent);
        self.verb_cache.clear();
        self
    }

    /// Gives an object a property, which its descendants inherit, or sets one that it has.
    ///
    /// Setting `location` to an object also adds this one to that object's `contents`.
    pub fn add_property(&mut self, object: impl Into<Obj>, name: &str, value: impl Into<Value>) -> &mut Self {
        self.objects.define(object.into(), name, value.into());
        self
    }

    /// Gives an object a verb, with its names separated by spaces.
    ///
    /// `l*ook` answers to `l`, `lo`, `loo` and `look`, and `get*` to whatever starts with `get`.
    /// Of two verbs that answer to a name, the first added is called, unless their names are
    /// exactly the same: then the second replaces it.
    pub fn add_verb(&mut self, object: impl Into<Obj>, names: &str, verb: Verb) -> &mut Self {
        self.define_verb(object.into(), names, Code::Compiled(verb))
    }

    /// Like [`add_verb`](Self::add_verb), for a verb written as a Rust closure.
    pub fn add_rust_verb(
        &mut self,
        object: impl Into<Obj>,
        names: &str,
        verb: impl Fn(&mut Self, &Call<'_>) -> Result<Value, Exception> + Send + Sync + 'static,
    ) -> &mut Self {
        self.define_verb(object.into(), names, Code::Closure(Arc::new(verb)))
    }

    /// Answers a server function, or replaces this world's answer. It gets the arguments and the calling verb.
    ///
    /// Those in [`builtins`](crate::builtins) never reach a world, and so cannot be replaced.
    pub fn add_function(
        &mut self,
        name: &str,
        function: impl Fn(&mut Self, &[Value], &Call<'_>) -> Result<Value, Exception> + Send + Sync + 'static,
    ) -> &mut Self {
        self.functions.insert(name.to_ascii_lowercase(), Arc::new(function));
        self
    }

    fn define_verb(&mut self, object: Obj, names: &str, code: Code) -> &mut Self {
        let verbs = &mut self.objects.ensure(object).verbs;
        match verbs.iter_mut().find(|verb| verb.names == names) {
            Some(verb) => verb.code = code,
            None => verbs.push(Definition { names: names.to_owned(), code }),
        }
        self.verb_cache.clear();
        self
    }

    /// Sets the `player` of verbs that inline MOO calls. Unless it is `#-1`, it becomes an object and a player.
    pub fn set_player(&mut self, player: impl Into<Obj>) -> &mut Self {
        self.player = player.into();
        if self.player != Obj::NOTHING {
            self.objects.ensure(self.player).is_player = true;
        }
        self
    }

    /// Sets [`World::max_depth`].
    pub fn set_max_depth(&mut self, verbs: usize) -> &mut Self {
        self.max_depth = verbs;
        self
    }

    /// Sets [`World::max_stack`]. Keep it well under the stack of the thread that runs the verbs.
    pub fn set_max_stack(&mut self, bytes: usize) -> &mut Self {
        self.max_stack = bytes;
        self
    }

    /// What `notify()` has sent, and to whom, since this was last called.
    pub fn take_notifications(&mut self) -> Vec<(Obj, String)> {
        std::mem::take(&mut self.notifications)
    }
}

impl Default for MemoryWorld {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for MemoryWorld {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let objects: Vec<Obj> = self.objects.ids().collect();
        formatter
            .debug_struct("MemoryWorld")
            .field("objects", &objects)
            .field("tasks", &self.pending_tasks())
            .finish_non_exhaustive()
    }
}

impl World for MemoryWorld {
    fn is_valid(&self, object: Obj) -> bool {
        self.objects.get(object).is_ok()
    }

    fn property(&mut self, object: Obj, name: &str) -> Result<Value, Exception> {
        Ok(self.objects.property(object, name)?.clone())
    }

    fn set_property(&mut self, object: Obj, name: &str, value: Value) -> Result<(), Exception> {
        Ok(self.objects.set_property(object, name, value)?)
    }

    fn property_mut(&mut self, object: Obj, name: &str) -> Option<&mut Value> {
        self.objects.property_mut(object, name)
    }

    fn call_verb(&mut self, call: &Call<'_>) -> Result<Value, Exception> {
        self.dispatch(call.this(), call)
    }

    fn pass(&mut self, call: &Call<'_>) -> Result<Value, Exception> {
        let parent = self.objects.get(call.definer()).map_err(|_| ErrorCode::E_INVIND)?.parent;
        self.dispatch(parent, call)
    }

    fn fork(&mut self, delay: Duration, task: Task) -> Result<(), Exception> {
        self.tasks.push(delay, task);
        Ok(())
    }

    fn call_function(&mut self, name: &str, args: &[Value], caller: &Call<'_>) -> Result<Value, Exception> {
        self.function(name, args, caller)
    }

    fn player(&self) -> Obj {
        self.player
    }

    fn max_depth(&self) -> usize {
        self.max_depth
    }

    fn max_stack(&self) -> usize {
        self.max_stack
    }
}
