//! What becomes of a typed line.

use crate::{minimal, told};
use moo_runtime::ErrorCode::{E_DIV, E_INVARG};
use moo_runtime::{MemoryWorld, Obj, Value, Verb, moo, moo_verb};

const WIZARD: Obj = Obj(3);
const REPORT: Verb = moo_verb!(
    "notify(player, toliteral({this, verb, args, argstr, dobj, dobjstr, prepstr, iobj, iobjstr}));"
);

pub fn add_command(world: &mut MemoryWorld, object: i64, names: &str, specifiers: [&str; 3], verb: Verb) {
    let object = Obj(object);
    moo!(world.add_verb(object, names, verb) => set_verb_args(object, length(verbs(object)), specifiers));
}

/// The wizard holds a brass lamp, `#4`, in a room with a brass key and a box.
fn furnished() -> MemoryWorld {
    let mut world = minimal();
    for (id, name, alias, place) in
        [(4, "brass lamp", "lamp", 3), (5, "Brass key", "key", 2), (6, "box", "lampshade box", 2)]
    {
        world.add_property(id, "name", name).add_property(id, "aliases", [Value::from(1), alias.into()]);
        world.add_property(id, "location", Obj(place)).add_property(id, "owner", WIZARD);
    }
    world
}

fn answer(world: &mut MemoryWorld, line: &str) -> String {
    world.command(WIZARD, line).unwrap();
    world.take_notifications().into_iter().map(|(_, line)| line).collect::<Vec<_>>().join("\n")
}

/// `commands.tsv` has each line, and what this verb reported on both servers.
#[test]
fn lines_are_parsed_as_the_servers_parse_them() {
    let mut world = furnished();
    add_command(&mut world, 2, "*", ["any", "any", "any"], REPORT);
    for case in include_str!("commands.tsv").lines() {
        let (line, expected) = case.split_once('\t').unwrap();
        assert_eq!(answer(&mut world, line), expected, "{line}");
    }
    assert_eq!(answer(&mut world, "  \n\r\n"), "");
}

#[test]
fn the_player_then_the_room_then_the_objects_are_searched() {
    const WHERE: Verb =
        moo_verb!(r#"notify(player, tostr(this, " ", caller, " ", caller_perms(), " ", verb));"#);
    let mut world = furnished();
    assert_eq!(answer(&mut world, "put lamp in box"), "I couldn't understand that.");
    world.add_verb(2, "huh", WHERE);
    assert_eq!(answer(&mut world, "put lamp in box"), "#2 #3 #-1 put");
    for (object, specifiers) in [
        (6, ["any", "into", "this"]),
        (4, ["this", "any", "any"]),
        (2, ["any", "in", "any"]),
        (3, ["any", "any", "any"]),
    ] {
        add_command(&mut world, object, "p*ut", specifiers, WHERE);
        assert_eq!(answer(&mut world, "PU lamp in box"), format!("#{object} #3 #-1 PU"));
    }
}

#[test]
fn specifiers_choose_among_verbs_and_no_x_flag_is_needed() {
    let mut world = furnished();
    world.add_object(4, 1);
    add_command(&mut world, 4, "rub", ["this", "with", "any"], moo_verb!(r#"notify(player, "with");"#));
    add_command(
        &mut world,
        1,
        "rub polish",
        ["this", "none", "none"],
        moo_verb!(r#"notify(player, "plain");"#),
    );
    add_command(&mut world, 2, "rub", ["none", "none", "none"], moo_verb!(r#"notify(player, "nothing");"#));
    world.add_verb(4, "method", REPORT);
    moo!(&mut world => set_verb_info(#1, "rub", {#3, "rd", "rub"}));
    let answers =
        answer(&mut world, "rub lamp\nrub lamp using spit\nrub\nrub key\nrub lamp on key\nmethod lamp");
    assert_eq!(answers, format!("plain\nwith\nnothing{}", "\nI couldn't understand that.".repeat(3)));
}

#[test]
fn do_command_comes_first() {
    let mut world = furnished();
    world.add_property(0, "task", 0).add_verb(
        0,
        "do_command",
        moo_verb!(
            r#"$task = task_id();
            notify(player, toliteral({args, argstr, caller, callers()}));
            args[1] == "fail" && 1 / 0;
            return args[1] == "mine";"#
        ),
    );
    add_command(
        &mut world,
        2,
        "*",
        ["any", "any", "any"],
        moo_verb!("notify(player, tostr(task_id() == $task));"),
    );
    assert_eq!(answer(&mut world, r#" mine "a b""#), r#"{{"mine", "a b"}, " mine \"a b\"", #-1, {}}"#);
    assert_eq!(answer(&mut world, ":x"), "{{\":x\"}, \":x\", #-1, {}}\n1");
    assert_eq!(world.command(WIZARD, "fail").unwrap_err().code(), E_DIV);
    assert_eq!(told(&mut world).len(), 1);
}

#[test]
fn an_error_does_not_stop_later_lines() {
    let mut world = furnished();
    add_command(
        &mut world,
        2,
        "divide",
        ["any", "none", "none"],
        moo_verb!("notify(player, tostr(6 / toint(argstr)));"),
    );
    let exception = world.command(WIZARD, "divide 0\r\ndivide 2\ndivide x\n").unwrap_err();
    assert_eq!((exception.code(), exception.traceback()[0].verb()), (&E_DIV.into(), "divide"));
    assert_eq!(told(&mut world), ["#3 3"]);
    assert!(matches!(&world.take_log()[..], [line] if line.starts_with("E_DIV")));
    for nobody in [4, 99, -1] {
        assert_eq!(
            world.command(nobody, "divide 1").unwrap_err().message(),
            format!("#{nobody} is not a player")
        );
    }
}

#[test]
fn read_takes_the_next_line_then_asks_then_raises() {
    let mut world = furnished();
    add_command(
        &mut world,
        2,
        "ask",
        ["none"; 3],
        moo_verb!(r#"notify(player, "?"); notify(player, read() + "!");"#),
    );
    assert_eq!(answer(&mut world, "ask\nask\nask\n\nask\n#$\"#$#quoted"), "?\nask!\n?\n!\n?\n#$#quoted!");
    assert_eq!(world.command(WIZARD, "ask").unwrap_err().code(), E_INVARG);
    assert_eq!(told(&mut world), ["#3 ?"]);

    let mut replies = vec!["reply".to_owned()];
    world.on_read(move |world, player| {
        replies.pop().map(|reply| format!("{player} {reply} {:?}", told(world)))
    });
    assert_eq!(answer(&mut world, "ask"), r##"#3 reply ["#3 ?"]!"##);
    assert_eq!(world.command(WIZARD, "ask").unwrap_err().message(), "read() has no more input from #3");
}

#[test]
fn a_task_that_kills_itself_ends_quietly() {
    let mut world = furnished();
    world.add_verb(
        2,
        "end",
        moo_verb!(r#"`kill_task(task_id()) ! ANY'; notify(player, "survived");"#, debug = false),
    );
    let verb = moo_verb!(
        r#"fork (0) this:end(); endfork
        try
            try `this:end() ! E_INTRPT'; except (ANY) notify(player, "caught"); endtry
        finally
            notify(player, "finally");
        endtry"#
    );
    add_command(&mut world, 2, "stop", ["none"; 3], verb);
    assert_eq!(answer(&mut world, "stop\nother"), "I couldn't understand that.");
    assert_eq!((world.pending_tasks(), world.run_tasks(), told(&mut world)), (1, Ok(()), vec![]));
}

#[test]
fn a_verb_in_rust_can_type_a_command() {
    let mut world = furnished();
    add_command(&mut world, 2, "echo", ["any"; 3], moo_verb!("notify(player, argstr);"));
    world.add_rust_verb(2, "huh", |world, call| {
        world.command(call.player(), "echo inner")?;
        Ok(i64::try_from(told(world).len()).unwrap().into())
    });
    assert_eq!(moo!(&mut world => #2:huh()), 1);
    assert_eq!(answer(&mut world, "what\necho after"), "after");

    world.add_rust_verb(2, "huh", |world, call| world.command(call.player(), "again").map(Value::from));
    assert_eq!(world.command(WIZARD, "again").unwrap_err().code(), moo_runtime::ErrorCode::E_MAXREC);
}
