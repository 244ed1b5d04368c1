use super::World;
use super::command::{Command, CommandVariable};
use super::depth::Level;
use crate::{ErrorCode, Obj, Value};

/// One call of a verb: on which object, by what name, with what arguments, and from where.
///
/// ```
/// use moo_runtime::{Call, MemoryWorld, Obj, World};
///
/// let mut world = MemoryWorld::new();
/// world.add_rust_verb(Obj(0), "echo", |_world, call| Ok(call.args().into()));
/// let echoed = world.call_verb(&Call::new(Obj(0), "echo", &[1.into()]))?;
/// assert_eq!(echoed.to_string(), "{1}");
/// # Ok::<(), moo_runtime::Exception>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    this: Obj,
    /// What the verb was called on, if `this` is only its prototype.
    receiver: Option<&'a Value>,
    verb: &'a str,
    args: &'a [Value],
    definer: Obj,
    command: &'a Command,
    parent: Option<&'a Call<'a>>,
    /// Whether the caller has already counted this call towards the limit on depth.
    is_counted: bool,
    /// Inline code is not a verb, so what it calls has no parent, as if the player had typed it.
    is_inline: bool,
}

impl<'a> Call<'a> {
    /// A call from outside any verb, with no command behind it.
    #[inline]
    #[must_use]
    pub const fn new(this: Obj, verb: &'a str, args: &'a [Value]) -> Self {
        Self {
            this,
            receiver: None,
            verb,
            args,
            definer: this,
            command: Command::NONE,
            parent: None,
            is_counted: false,
            is_inline: false,
        }
    }

    /// Sets `player`, `dobj` and the other variables of a command.
    #[inline]
    #[must_use]
    pub const fn with_command(self, command: &'a Command) -> Self {
        Self { command, ..self }
    }

    /// Says which object the verb was found on, which `pass()` needs. It starts as `this`.
    #[inline]
    #[must_use]
    pub const fn with_definer(self, definer: Obj) -> Self {
        Self { definer, ..self }
    }

    /// Makes this a call from another verb, whose command it takes over.
    #[inline]
    #[must_use]
    pub const fn with_parent(self, parent: &'a Self) -> Self {
        Self { parent: if parent.is_inline { None } else { Some(parent) }, command: parent.command, ..self }
    }

    /// The verb's variable `this`, which in ToastStunt need not be an object.
    #[inline]
    #[must_use]
    pub fn receiver(&self) -> Value {
        self.receiver.map_or(Value::object(self.this), Value::clone)
    }

    /// The object that the verb was called on. For ToastStunt's `"text":verb()`, it is `$str_proto`.
    #[inline]
    #[must_use]
    pub const fn this(&self) -> Obj {
        self.this
    }

    /// The name that the verb was called by.
    #[inline]
    #[must_use]
    pub const fn verb(&self) -> &'a str {
        self.verb
    }

    /// The arguments.
    #[inline]
    #[must_use]
    pub const fn args(&self) -> &'a [Value] {
        self.args
    }

    /// The object that the verb was found on.
    #[inline]
    #[must_use]
    pub const fn definer(&self) -> Obj {
        self.definer
    }

    /// The command behind the call.
    #[inline]
    #[must_use]
    pub const fn command(&self) -> &'a Command {
        self.command
    }

    /// The call of the verb that made this one, if a verb did.
    #[inline]
    #[must_use]
    pub const fn parent(&self) -> Option<&'a Self> {
        self.parent
    }

    /// The player who typed the command.
    #[inline]
    #[must_use]
    pub fn player(&self) -> Obj {
        self.command.variable(CommandVariable::Player).as_obj().unwrap_or(Obj::NOTHING)
    }

    /// The calling verb's `this`, or the player if no verb made the call.
    #[inline]
    #[must_use]
    pub fn caller(&self) -> Obj {
        self.parent.map_or_else(|| self.player(), |parent| parent.this)
    }

    #[inline]
    pub(crate) const fn inline(command: &'a Command) -> Self {
        Self { command, is_inline: true, ..Self::new(Obj::NOTHING, "", &[]) }
    }

    #[inline]
    pub(crate) const fn with_receiver(self, receiver: &'a Value) -> Self {
        Self { receiver: Some(receiver), ..self }
    }

    /// The call that `pass(args)` makes from this one.
    pub(crate) const fn passing(&'a self, args: &'a [Value]) -> Self {
        Self { args, is_inline: false, ..*self }.with_parent(self)
    }

    #[inline]
    pub(crate) const fn counted(self) -> Self {
        Self { is_counted: true, ..self }
    }

    /// Counts the call towards the limit on depth, unless that has been done.
    #[inline]
    pub(crate) fn enter(&self, world: &(impl World + ?Sized)) -> Result<Option<Level>, ErrorCode> {
        if self.is_counted { Ok(None) } else { Level::enter(world).map(Some) }
    }
}
