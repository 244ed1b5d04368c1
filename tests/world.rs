//! What reaches a `World`, and what its defaults raise.

use moo_runtime::ErrorCode::{E_DIV, E_MAXREC, E_PERM, E_TYPE};
use moo_runtime::{Call, Exception, MemoryWorld, Obj, Task, Value, World, moo, moo_verb, try_moo};
use std::time::Duration;

struct Bare;

impl World for Bare {}

#[test]
fn the_defaults_raise_what_moo_would() {
    let verb = moo_verb!(
        r#"try fork (0) endfork except e (ANY) forked = e[1]; endtry
        return {`#1.x ! ANY', `#-1.x ! ANY', `#1.x = 1 ! ANY', `#1:x() ! ANY', `#-1:x() ! ANY', `pass() ! ANY', forked,
            `notify(#1, "") ! ANY', valid(#1), valid(#-1), `"a".x ! ANY', `#1.(2) ! ANY', `{}:x() ! ANY', `#1:(2)() ! ANY'};"#
    );
    assert_eq!(
        verb.run(&mut Bare, &Call::new(Obj(1), "", &[])).unwrap().to_string(),
        "{E_PROPNF, E_INVIND, E_PROPNF, E_VERBNF, E_INVIND, E_VERBNF, E_QUOTA, E_INVARG, 1, 0, E_TYPE, E_TYPE, E_TYPE, E_TYPE}"
    );
}

#[derive(Default)]
struct Recorder {
    log: Vec<String>,
    tasks: Vec<(Duration, Task)>,
}

impl World for Recorder {
    fn property(&mut self, object: Obj, name: &str) -> Result<Value, Exception> {
        self.log.push(format!("{object}.{name}"));
        Ok([[1, 2]].into())
    }

    fn set_property(&mut self, object: Obj, name: &str, value: Value) -> Result<(), Exception> {
        self.log.push(format!("{object}.{name} = {value}"));
        Ok(())
    }

    fn call_verb(&mut self, call: &Call) -> Result<Value, Exception> {
        self.log.push(format!("{}:{}{}", call.this(), call.verb(), Value::from(call.args())));
        Ok(1.into())
    }

    fn fork(&mut self, delay: Duration, task: Task) -> Result<(), Exception> {
        self.tasks.push((delay, task));
        Ok(())
    }

    fn call_function(&mut self, name: &str, args: &[Value], _: &Call) -> Result<Value, Exception> {
        self.log.push(format!("{name}{}", Value::from(args)));
        Ok(0.into())
    }
}

#[test]
#[rustfmt::skip]
fn every_form_reaches_the_world_in_order() {
    let (mut world, room) = (Recorder::default(), Obj(3));
    moo! { &mut world =>
        room.Name; #1.("a" + "b"); $c; #1.:d;
        room.e = $f = 5;
        $g[$f()][$] = $h(@{1}, 2);
        room.i[1..0] = {0};
        room:(tostr("j"))(); NOTIFY(room, "k");
    };
    let expected = [
        "#3.Name", "#1.ab", "#0.c", "#1.:d", "#0.f = 5", "#3.e = 5", "#0.g", "#0:f{}", "#0:h{1, 2}", "#0.g = {{1, 1}}",
        "#3.i", "#3.i = {0, {1, 2}}", "#3:j{}", r#"notify{#3, "k"}"#,
    ];
    assert_eq!(world.log, expected);
}

#[test]
fn a_task_holds_a_copy_of_the_variables() {
    let (mut world, word) = (Recorder::default(), String::from("kept"));
    let id = moo! { &mut world =>
        l = {};
        for i in [1..2] l = {@l, i}; endfor
        fork task (5)
            l[1] = 9;
            fork (0) return l; endfork
            if (i > 2) unset = 1; endif
            return {l, task, word, (unset ! E_VARNF)};
        endfork
        l[2] = 7;
        #0.x = l;
        task
    };
    let (delay, task) = world.tasks.remove(0);
    assert_eq!((delay, id.as_int(), word.as_str()), (Duration::from_secs(5), Some(task.id()), "kept"));
    assert_eq!(task.run(&mut world).unwrap().to_string(), format!(r#"{{{{9, 2}}, {id}, "kept", E_VARNF}}"#));
    assert_eq!(world.tasks.remove(0).1.run(&mut Bare).unwrap().to_string(), "{9, 2}");
    assert_eq!(world.log, ["#0.x = {1, 7}"]);

    assert_eq!(try_moo!(&mut world => fork (0.5) endfork).unwrap_err().code(), E_TYPE);
    assert!(try_moo!(&mut world => fork (-1) endfork).is_err());
    moo!(#![dialect = toaststunt] &mut world => fork (0.5) endfork);
    assert_eq!(world.tasks[0].0, Duration::from_millis(500));
}

fn counting_world() -> MemoryWorld {
    let mut world = MemoryWorld::new();
    world.add_verb(0, "down", moo_verb!("return `this:down() + 1 ! E_MAXREC => 1';"));
    world
}

#[test]
fn calls_past_the_depth_raise_e_maxrec() {
    let mut world = counting_world();
    assert_eq!(moo!(&mut world => $down()), 50);
    assert_eq!(world.call_verb(&Call::new(Obj(0), "down", &[])).unwrap(), 50);
    assert_eq!(moo!(world.set_max_depth(200) => $down()), 200);
}

#[test]
fn recursion_never_overflows_the_stack() {
    let mut world = counting_world();
    world.add_rust_verb(0, "through_rust", |world, _| try_moo!(world => $through_rust()));
    assert_eq!(try_moo!(&mut world => $through_rust()).unwrap_err().code(), E_MAXREC);
    world.set_max_depth(usize::MAX);
    let small_stack = std::thread::Builder::new().stack_size(2 << 20);
    let reached = small_stack.spawn(move || moo!(&mut world => $down())).unwrap().join().unwrap();
    assert!(reached.as_int() > Some(200));
}

#[test]
fn an_error_carries_a_traceback() {
    let mut world = MemoryWorld::new();
    world.add_object(2, 1).set_player(9);
    world.add_verb(1, "inner", moo_verb!("x = 0;\nargs || raise(E_PERM, \"No.\", {x});\nreturn 1 / x;"));
    world.add_verb(2, "outer", moo_verb!("\n\n\nreturn this:inner(@args);"));
    world.add_verb(0, "guard", moo_verb!("try\n#2:outer();\nexcept e (ANY) return e; endtry"));

    let exception = try_moo!(&mut world => #2:outer(1)).unwrap_err();
    let frames: Vec<_> = exception
        .traceback()
        .iter()
        .map(|frame| (frame.this(), frame.definer(), frame.verb(), frame.verb_line()))
        .collect();
    assert_eq!(exception.code(), E_DIV);
    assert_eq!(frames, [(Obj(2), Obj(1), "inner", 3), (Obj(2), Obj(2), "outer", 4)]);
    assert!(
        exception.to_string().contains("\n  in #1:inner (this == #2), line 3 (tests/world.rs:"),
        "{exception}"
    );
    assert_eq!(
        moo!(&mut world => $guard()).to_string(),
        r#"{E_PERM, "No.", {0}, {{#2, "inner", #9, #1, #9, 2}, {#2, "outer", #9, #2, #9, 4}, {#0, "guard", #9, #0, #9, 2}}}"#
    );
}

#[test]
fn any_reference_to_a_world_will_do() {
    fn name_in<W: World + ?Sized>(world: &mut W) -> Result<Value, Exception> {
        try_moo!(world => #0.name)?;
        try_moo!(world => #0.location = #0)
    }
    let mut boxed: Box<dyn World> = Box::new(MemoryWorld::new());
    assert_eq!(name_in(&mut *boxed).unwrap_err().code(), E_PERM);
}
