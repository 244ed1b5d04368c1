//! The operations that go to a world, with the type checks that come first.

use super::control::{Raised, Source};
use crate::ErrorCode::{E_INVARG, E_TYPE};
use crate::rules::Outcome;
use crate::value::View;
use crate::world::depth::Level;
use crate::world::{CommandVariable, Dialect};
use crate::{Call, Command, ErrorCode, Exception, Obj, Task, Value, Verb, World};
use std::time::Duration;

pub const fn verb(body: fn(&mut dyn World, &Call<'_>) -> Result<Value, Exception>) -> Verb {
    Verb(body)
}

/// Starts inline code. It gives a clear error for anything but `&mut world`, and reborrows it.
#[inline]
pub fn borrow<W: World + ?Sized>(world: &mut W) -> &mut W {
    if let Some(world) = world.as_memory_world() {
        world.start_inline();
    }
    world
}

/// The command behind what inline code calls.
#[inline]
pub fn inline_command<W: World + ?Sized>(world: &W) -> Command {
    Command::new(world.player())
}

#[inline]
pub fn inline_call(command: &Command) -> Call<'_> {
    Call::inline(command)
}

#[inline]
pub fn command_variable(call: &Call<'_>, variable: CommandVariable) -> Value {
    call.command().variable(variable).clone()
}

#[inline]
pub fn verb_name(call: &Call<'_>) -> Value {
    call.verb().into()
}

#[inline]
pub fn caller(call: &Call<'_>) -> Value {
    call.parent().map_or_else(|| call.caller().into(), Call::receiver)
}

/// The command that a verb hands on after assigning to some of its variables.
pub fn changed_command<const N: usize>(
    call: &Call<'_>,
    variables: [CommandVariable; N],
    values: [Value; N],
) -> Command {
    let changes = variables.into_iter().zip(values);
    changes.fold(call.command().clone(), |command, (variable, value)| command.with(variable, value))
}

#[inline]
pub fn with_command<'a>(command: &'a Command, call: &'a Call<'a>) -> Call<'a> {
    call.handing_on(command)
}

#[inline]
pub fn object(value: &Value) -> Outcome<Obj> {
    value.as_obj().ok_or(E_TYPE)
}

#[inline]
pub fn name(value: &Value) -> Outcome<&str> {
    value.as_str().ok_or(E_TYPE)
}

#[inline]
pub fn property<W: World + ?Sized>(world: &mut W, target: &Value, name: &str) -> Result<Value, Exception> {
    world.property(object(target)?, name)
}

#[inline]
pub fn set_property<W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: &str,
    value: Value,
) -> Result<(), Exception> {
    world.set_property(object(target)?, name, value)
}

/// Stores `value`, as `update` changes it.
///
/// If the property holds that very string, list or map, it is changed in place.
#[inline]
pub fn update_property<W: World + ?Sized>(
    world: &mut W,
    target: &Value,
    name: &str,
    mut value: Value,
    update: impl FnOnce(&mut Value) -> Outcome<()>,
) -> Result<(), Exception> {
    if let Some(address) = value.shared_address()
        && let Some(target) = target.as_obj()
        && let Some(stored) =
            world.property_mut(target, name).filter(|stored| stored.shared_address() == Some(address))
    {
        drop(value);
        return Ok(update(stored)?);
    }
    update(&mut value)?;
    set_property(world, target, name, value)
}

#[inline]
pub fn call_verb<W: World + ?Sized>(
    world: &mut W,
    parent: &Call<'_>,
    target: &Value,
    name: &str,
    args: &[Value],
    line: usize,
) -> Result<Value, Exception> {
    dispatch(
        world,
        &Call::new(object(target)?, name, args).with_parent(parent).at_line(line as u32).counted(),
    )
}

#[inline]
fn dispatch<W: World + ?Sized>(world: &mut W, call: &Call<'_>) -> Result<Value, Exception> {
    let _level = Level::enter(world).map_err(|code| too_deep(world, call, false).unwrap_or(code))?;
    world.call_verb(call)
}

/// A server finds that a verb is missing before it finds that there is no room to call it.
#[cold]
fn too_deep<W: World + ?Sized>(world: &mut W, call: &Call<'_>, is_pass: bool) -> Option<ErrorCode> {
    world.as_memory_world()?.why_missing(call, is_pass)
}

/// ToastStunt sends a call on anything but a valid object to a prototype, such as `$str_proto`.
#[inline]
pub fn call_verb_or_prototype<W: World + ?Sized>(
    world: &mut W,
    parent: &Call<'_>,
    target: &Value,
    name: &str,
    args: &[Value],
    line: usize,
) -> Result<Value, Exception> {
    match call_verb(world, parent, target, name, args, line) {
        Err(exception) if exception.traceback().is_empty() => match prototype(world, target) {
            Some(prototype) => dispatch(
                world,
                &Call::new(prototype, name, args)
                    .with_receiver(target)
                    .with_parent(parent)
                    .at_line(line as u32)
                    .counted(),
            ),
            None => Err(exception),
        },
        outcome => outcome,
    }
}

#[cold]
fn prototype<W: World + ?Sized>(world: &mut W, target: &Value) -> Option<Obj> {
    let name = match target.view() {
        View::Obj(object) if !world.is_valid(object) => "obj_proto",
        View::Obj(_) | View::Bool(_) => return None,
        View::Int(_) => "int_proto",
        View::Float(_) => "float_proto",
        View::Str(_) => "str_proto",
        View::Error(_) => "err_proto",
        View::List(_) => "list_proto",
        View::Map(_) => "map_proto",
    };
    world.property(Obj::SYSTEM, name).ok()?.as_obj().filter(|&prototype| world.is_valid(prototype))
}

pub fn pass<W: World + ?Sized>(
    world: &mut W,
    parent: &Call<'_>,
    args: &[Value],
    line: usize,
) -> Result<Value, Exception> {
    let call = parent.passing(args).at_line(line as u32).counted();
    let _level = Level::enter(world).map_err(|code| too_deep(world, &call, true).unwrap_or(code))?;
    world.pass(&call)
}

pub fn call_function<W: World + ?Sized>(
    world: &mut W,
    caller: &Call<'_>,
    name: &str,
    args: &[Value],
    is_toaststunt: bool,
    line: usize,
) -> Result<Value, Exception> {
    let dialect = if is_toaststunt { Dialect::ToastStunt } else { Dialect::LambdaMoo };
    world.call_function(name, args, &caller.calling_function(dialect, line as u32))
}

/// What `except e (…)` binds in a verb, whose world may know its programmer.
pub fn error_list(raised: Raised, source: &Source, call: &Call<'_>, world: &mut dyn World) -> Value {
    raised.list(source, Some(call), world.as_memory_world().map(|world| world.programmer()))
}

/// A number of seconds. LambdaMOO takes no fractions.
pub fn delay(seconds: &Value, takes_fractions: bool) -> Outcome<Duration> {
    match (seconds.as_int(), seconds.as_float()) {
        (Some(seconds), _) => u64::try_from(seconds).map(Duration::from_secs).map_err(|_| E_INVARG),
        (_, Some(seconds)) if takes_fractions => Duration::try_from_secs_f64(seconds).map_err(|_| E_INVARG),
        _ => Err(E_TYPE),
    }
}

/// Hands the world a task, and gives its id. The body gets the id too.
pub fn fork<W: World + ?Sized>(
    world: &mut W,
    parent: &Call<'_>,
    delay: Duration,
    body: impl FnOnce(&mut dyn World, &Call<'_>, i64) -> Result<Value, Exception> + Send + Sync + 'static,
    line: usize,
) -> Result<i64, Exception> {
    let task = Task::new(parent, line as u32 + 1, Box::new(body));
    let id = task.id();
    world.fork(delay, task).map(|()| id)
}
