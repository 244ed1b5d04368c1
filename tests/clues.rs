//! An uncaught error names what was wrong, and MOO code sees only the server's message.

use moo_runtime::{Exception, Value, moo, moo_verb, try_moo};

/// What `Display` adds to the server's message.
#[track_caller]
fn clue(result: Result<Value, Exception>) -> String {
    let error = result.unwrap_err();
    assert_eq!(error.message(), error.code().as_error().unwrap().message());
    let shown = error.to_string();
    let (_, after) = shown.split_once(error.message()).unwrap();
    after.to_owned()
}

macro_rules! clues {
    ($($result:expr => $expected:literal,)*) => {$(
        let found = clue($result);
        assert!(found.contains($expected), "{} gave {found}", stringify!($result));
    )*};
}

#[test]
fn an_index_and_the_length() {
    let (items, zero, text) = (vec![1, 2, 3], 0, "añb");
    clues! {
        try_moo!(items[zero]) => "the index is 0 and the length is 3; MOO counts from 1",
        try_moo!(text[4]) => "the index is 4 and the length is 3",
        try_moo!(l = {1, 2}; l[zero + 3]) => "the index is 3 and the length is 2",
        try_moo!(l = {{1}}; l[1][2] = 5; l) => "the index is 2 and the length is 1",
        try_moo!(text[2..9]) => "the range is 2..9 and the length is 3",
        moo_verb!("return args[1];").call(&[]) => "the index is 1 and the length is 0",
        moo_verb!("return {@args[1], 1};").call(&[]) => "the index is 1 and the length is 0",
    }
}

#[test]
fn a_key() {
    let prices = std::collections::HashMap::from([("lamp", 3)]);
    clues! {
        try_moo!(prices["rope"]) => r#"there is no key "rope""#,
        try_moo!(m = [1 -> 2]; m[#7]) => "there is no key #7",
    }
}

#[test]
fn the_types() {
    let (count, name) = (1, "Ada");
    clues! {
        try_moo!(name + count) => "`+` cannot take STR and INT",
        try_moo!(count * 0.5) => "INT and FLOAT",
        try_moo!(count < name) => "INT cannot be compared with STR",
        try_moo!(name[name]) => "STR cannot be indexed by STR",
        moo_verb!("return args - 1;").call(&[]) => "LIST and INT",
    }
}

#[test]
fn a_variable() {
    clues!(moo_verb!("return typo;").call(&[]) => "`typo` has not been assigned",);
}

#[test]
fn moo_sees_the_servers_message() {
    let items = [1];
    assert_eq!(moo!(try return items[2]; except e (ANY) return e[2]; endtry), "Range error");
}

#[test]
#[should_panic(expected = "the index is 0 and the length is 1; MOO counts from 1")]
fn the_panic_has_it() {
    let (items, first) = ([1], 0);
    moo!(items[first]);
}

#[test]
fn a_property_or_a_verb() {
    let mut world = moo_runtime::MemoryWorld::new();
    world.add_property(1, "rows", [1]).add_verb(1, "look", moo_verb!("return this.colour;"));
    clues! {
        try_moo!(&mut world => #1.size) => r#"#1 has no property "size""#,
        try_moo!(&mut world => #1.("si" + "ze") = 2) => r#"#1 has no property "size""#,
        try_moo!(&mut world => #1:sing()) => r#"#1 has no verb "sing""#,
        try_moo!(&mut world => #1:look()) => r#"#1 has no property "colour""#,
        try_moo!(&mut world => #9.name) => "#9 is not a valid object",
        try_moo!(&mut world => #1.rows.name) => "LIST is not an object",
        try_moo!(&mut world => #1.rows[9] = 1) => "the index is 9 and the length is 1",
    }
}
