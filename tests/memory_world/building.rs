use moo_runtime::ErrorCode::{E_DIV, E_RANGE};
use moo_runtime::{MemoryWorld, Obj, Value, moo, moo_verb, try_moo};
use std::time::Duration;

fn family() -> MemoryWorld {
    let mut world = MemoryWorld::new();
    world.add_object(Obj(1), Obj::NOTHING).add_object(Obj(2), Obj(1)).add_object(Obj(3), Obj(2));
    world
}

#[test]
fn properties_are_inherited_until_set() {
    let mut world = family();
    world.add_property(Obj(1), "Weights", [1, 2]).add_property(Obj(1), "name", "root");
    let result = moo! { &mut world =>
        before = #3.WEIGHTS;
        #2.weights[1] = 5;
        #1.weights[2] = 6;
        {before, #1.weights, #3.weights, #3.name, properties(#1), properties(#2), (#3.size = 1 ! ANY), (#9.name ! ANY), (#1.name = 1 ! ANY)}
    };
    assert_eq!(
        result.to_string(),
        r#"{{1, 2}, {1, 6}, {5, 2}, "", {"Weights"}, {}, E_PROPNF, E_INVIND, E_TYPE}"#
    );
}

#[test]
fn a_property_changes_in_place_without_disturbing_copies() {
    let mut world = MemoryWorld::new();
    world.add_property(0, "table", moo!(["a" -> {1, 2}]));
    assert_eq!(
        moo!(&mut world => copy = $table; $table["a"][2] = 3; {copy, $table}).to_string(),
        r#"{["a" -> {1, 2}], ["a" -> {1, 3}]}"#
    );
    assert_eq!(try_moo!(&mut world => $table["a"][9] = 0).unwrap_err().code(), E_RANGE);
    // As on a server, the value read before the right side is the one changed.
    assert_eq!(
        moo!(&mut world => $table["b"] = $table = 4; $table).to_string(),
        r#"["a" -> {1, 3}, "b" -> 4]"#
    );
}

#[test]
fn verbs_are_inherited_and_pass_upwards() {
    let mut world = family();
    world.add_verb(1, "describe", moo_verb!("return {this, caller, @args, `pass() ! ANY'};"));
    world.add_verb(2, "describe", moo_verb!("return {verb, @pass(\"middle\")};"));
    assert_eq!(moo!(&mut world => #3:DESCRIBE()).to_string(), r#"{"DESCRIBE", #3, #3, "middle", E_INVIND}"#);
    world.add_rust_verb(3, "describe", |_, call| Ok(call.definer().into()));
    assert_eq!(moo!(&mut world => #3:DESCRIBE()), Obj(3));
    world.add_verb(3, "describe", moo_verb!("return 1;"));
    assert_eq!(moo!(&mut world => #3:DESCRIBE()), 1);
}

#[test]
fn stars_in_verb_names() {
    let mut world = MemoryWorld::new();
    world.add_verb(0, "l*ook examine get*", moo_verb!("return 1;"));
    let answers = |world: &mut MemoryWorld, name: &str| try_moo!(world => #0:(name)()).is_ok();
    for name in ["l", "LO", "look", "examine", "get", "getting"] {
        assert!(answers(&mut world, name), "{name}");
    }
    for name in ["", "looks", "lk", "exam", "ge", "l*ook"] {
        assert!(!answers(&mut world, name), "{name}");
    }
    world.add_verb(0, "*", moo_verb!("return 2;"));
    assert_eq!(moo!(&mut world => {$look(), $anything()}), Value::from([1, 2]));
}

#[test]
fn objects_are_made_moved_and_recycled() {
    let mut world = family();
    world.add_verb(1, "initialize", moo_verb!("this.name = \"new\";"));
    world.add_verb(1, "enterfunc exitfunc", moo_verb!("notify(this, tostr(verb, args[1]));"));
    let result = moo! { &mut world =>
        o = create(#1);
        move(o, #2);
        move(o, #3);
        made = {o, o.name, parent(o), children(#1), #2.contents, #3.contents, locations(o), (move(#3, o) ! ANY)};
        recycle(#2);
        {made, valid(#2), children(#1), ancestors(#3), isa(#3, #1), (chparent(#1, #3) ! ANY), (parent(#2) ! ANY), create(#-1)}
    };
    assert_eq!(
        result.to_string(),
        r#"{{#4, "new", #1, {#2, #4}, {}, {#4}, {#3}, E_RECMOVE}, 0, {#4, #3}, {#1}, 1, E_RECMOVE, E_INVARG, #5}"#
    );
    let told: Vec<String> =
        world.take_notifications().into_iter().map(|(who, text)| format!("{who} {text}")).collect();
    assert_eq!(told, ["#2 enterfunc#4", "#2 exitfunc#4", "#3 enterfunc#4"]);
    assert_eq!(world.take_notifications(), []);
}

#[test]
fn library_verbs_find_what_they_ask_for() {
    let mut world = family();
    world.add_property(1, "size", 1).set_player(3).add_verb(
        1,
        "inner",
        moo_verb!("return {caller_perms(), callers()};"),
    );
    world.add_verb(
        1,
        "o*uter",
        moo_verb!(
            r#"set_task_perms(player);
            return {ticks_left() > 10000, seconds_left() > 2, suspend(0), yin(), this:inner(), call_function("Max", 1, 2), verb_info(#1, "ou")[3],
                property_info(#2, "size")[2], respond_to(#2, "o"), descendants(#1), `valid() ! ANY', `valid(1) ! ANY', `shutdown() ! ANY'};"#
        ),
    );
    assert_eq!(
        moo!(&mut world => #2:outer()).to_string(),
        r#"{1, 1, 0, 0, {#3, {{#2, "outer", #3, #1, #3}}}, 2, "o*uter", "rc", {#1, "o*uter"}, {#2, #3}, E_ARGS, E_TYPE, E_INVARG}"#
    );
}

#[test]
fn tasks_run_on_request_in_order_of_time() {
    let mut world = MemoryWorld::new();
    world.add_property(0, "log", Value::from([0; 0]));
    world.add_verb(0, "tick", moo_verb!("fork (10) $log = {@$log, \"tick\"}; $tick(); endfork"));
    moo! { &mut world =>
        $tick();
        fork (2) $log = {@$log, 2}; endfork
        fork own (1) $log = {@$log, task_id() == own}; endfork
        fork doomed (0) $log = "never"; endfork
        kill_task(doomed);
    };
    assert_eq!((world.pending_tasks(), moo!(&mut world => length($log))), (3, 0.into()));
    world.run_tasks().unwrap();
    world.advance(Duration::from_secs(25)).unwrap();
    assert_eq!(moo!(&mut world => $log).to_string(), r#"{1, 2, "tick", "tick", "tick"}"#);

    try_moo!(&mut world => fork (0) 1 / 0; endfork).unwrap();
    assert_eq!(world.run_tasks().unwrap_err().code(), E_DIV);
    assert_eq!(world.pending_tasks(), 1);
}

#[test]
fn toaststunt_calls_a_prototype_for_other_types() {
    let mut world = family();
    world.add_property(0, "str_proto", Obj(2)).add_property(0, "obj_proto", Obj(1));
    world.add_verb(1, "twice", moo_verb!("return {this, caller};")).add_verb(
        2,
        "twice",
        moo_verb!("return {this, @pass()};"),
    );
    let result = moo!(#![dialect = toaststunt] &mut world => {"a":twice(), #9:twice(), ({}:twice() ! ANY)});
    assert_eq!(result.to_string(), r#"{{"a", "a", "a"}, {#9, #-1}, E_TYPE}"#);
    assert!(try_moo!(&mut world => "a":twice()).is_err());
}

#[test]
fn a_loop_of_parents_does_not_hang() {
    let mut world = family();
    world.add_object(1, 3);
    assert_eq!(
        moo!(&mut world => {(#1.x ! ANY), (#1:x() ! ANY), descendants(#1)}).to_string(),
        "{E_PROPNF, E_VERBNF, {#2, #3}}"
    );
}

#[test]
fn an_update_in_place_reaches_no_other_holder() {
    let mut world = MemoryWorld::new();
    world.add_property(1, "items", Value::from(vec![1])).add_property(1, "other", 0).add_object(2, 1);
    let result = moo!(&mut world =>
        before = #1.items;
        #2.items = {@#2.items, 2};
        #1.other = {@#1.items, 3};
        #1.items = {@#1.items, #1.items};
        try #1.items = listdelete(#1.items, 9); except (E_RANGE) endtry
        rows = ["k" -> before];
        rows["K"] = {@rows["k"], 4};
        try rows["k"] = listdelete(rows["k"], 9); except (E_RANGE) endtry
        try rows["k"][9] = 0; except (E_RANGE) endtry
        {before, #1.items, #2.items, #1.other, rows}
    );
    assert_eq!(result.to_string(), r#"{{1}, {1, {1}}, {1, 2}, {1, 3}, ["K" -> {1, 4}]}"#);
}

#[test]
fn verbs_and_tasks_reach_added_functions() {
    let mut world = MemoryWorld::new();
    world.add_function("Shout", |world, args, caller| {
        let text = &args[0];
        try_moo!(world => notify(#(caller.this()), text + "!"))
    });
    world.add_function("ticks_left", |_, _, _| Ok(7.into())).set_player(5);
    let verb = moo_verb!(r#"SHOUT("a"); fork (0) call_function("shout", "b"); endfork return ticks_left();"#);
    world.add_verb(1, "go", verb);
    assert_eq!(moo!(&mut world => {#1:go(), players()}).to_string(), "{7, {#5}}");
    world.run_tasks().unwrap();
    assert_eq!(world.take_notifications(), [(Obj(1), "a!".into()), (Obj(1), "b!".into())]);
}

#[test]
fn locations_can_stop_short() {
    let found = moo!(&mut MemoryWorld::new() =>
        {kind, hall, box, coin} = {create(#-1), create(#-1), create(#1), create(#-1)};
        move(coin, box);
        move(box, hall);
        stopped = {locations(coin, hall), locations(coin, kind), locations(coin, kind, 1), locations(coin, #0, 1)};
        {@stopped, (locations(#-5) ! ANY), (locations(coin, 1) ! ANY), (locations(coin, kind, "x") ! ANY)}
    );
    assert_eq!(found.to_string(), "{{#3}, {#3, #2}, {}, {#3, #2}, E_INVIND, E_TYPE, E_TYPE}");
}

#[test]
fn the_order_of_building_does_not_matter() {
    let mut world = MemoryWorld::new();
    world.add_property(3, "size", 3).add_object(4, 3).add_property(4, "size", 4).add_property(1, "SIZE", 1);
    world
        .add_object(3, 2)
        .add_object(2, 1)
        .add_property(4, "colour", "red")
        .add_property(2, "colour", "blue");
    world.add_property(1, "owner", Obj(4));
    // For a moment each is the other's parent, and inside the other.
    world.add_object(6, 5).add_object(5, 6).add_object(6, -1);
    world.add_property(6, "location", Obj(5)).add_property(5, "location", Obj(6)).add_property(
        1,
        "contents",
        [Obj(6)],
    );
    let found = moo!(&mut world => {
        #2.size, #3.size, #4.size, #3.colour, #4.colour, properties(#3), properties(#4), property_info(#1, "size"),
        parent(#5), locations(#5)
    });
    assert_eq!(found.to_string(), r#"{1, 3, 4, "blue", "red", {}, {}, {#4, "rc"}, #6, {#6, #1}}"#);
}

#[test]
fn a_built_in_name_can_hold_other_data() {
    let mut world = MemoryWorld::new();
    world
        .add_property(1, "r", 2.5)
        .add_property(1, "location", "Paris")
        .add_property(1, "a", 1)
        .add_property(2, "r", true);
    assert_eq!(
        moo!(&mut world => {#1.r, #1.location, #1.a, #2.r, (#2.a ! ANY)}).to_string(),
        r#"{2.5, "Paris", 1, 1, E_PROPNF}"#
    );
}
