//! Who answers a function: the runtime, a world, or Rust.

use crate::call;
use moo_runtime::ErrorCode::{E_INVARG, E_PERM};
use moo_runtime::{
    Call, Exception, MemoryWorld, Obj, Value, Verb, World, call_value_function, moo, moo_verb, try_moo,
};

const SEVERAL: Verb = moo_verb!(
    r#"return {url_encode("a b"), parse_json("[1]"), string_hash("")[1..4], pcre_replace("ab", "s/b/c/")};"#
);

fn several(world: &mut dyn World) -> String {
    SEVERAL.run(world, &Call::new(Obj::NOTHING, "", &[])).unwrap().to_string()
}

#[test]
fn with_no_world_or_one_that_leaves_functions_alone() {
    struct Plain;
    impl World for Plain {}

    let expected = r#"{"a%20b", {1}, "D41D", "ac"}"#;
    assert_eq!(SEVERAL.call(&[]).unwrap().to_string(), expected);
    assert_eq!(several(&mut Plain), expected);
    assert_eq!(several(&mut MemoryWorld::new()), expected);
    assert_eq!(
        moo_verb!(r#"return string_hash("")[1..4];"#, dialect = toaststunt).call(&[]).unwrap(),
        "E3B0"
    );
}

#[test]
fn a_worlds_own_answer_wins() {
    struct Own;
    impl World for Own {
        fn call_function(
            &mut self,
            name: &str,
            args: &[Value],
            caller: &Call<'_>,
        ) -> Result<Value, Exception> {
            if name == "parse_json" { Ok("mine".into()) } else { call_value_function(name, args, caller) }
        }
    }

    let expected = r#"{"a%20b", "mine", "D41D", "ac"}"#;
    assert_eq!(several(&mut Own), expected);
    assert_eq!(several(MemoryWorld::new().add_function("parse_json", |_, _, _| Ok("mine".into()))), expected);
}

#[test]
fn inline_with_no_world_a_name_is_rusts() {
    fn distance(from: i64, to: i64) -> i64 {
        to - from
    }
    assert_eq!(moo!(distance(3, 10)), 7);
    assert_eq!(moo!(&mut MemoryWorld::new() => distance({3}, {10})), 7.0);
}

#[test]
fn any_other_name_is_unknown() {
    for name in ["notify", "crypt", "nonesuch", ""] {
        let exception = call(name, &[]).unwrap_err();
        assert_eq!(exception.code(), E_INVARG);
        assert_eq!(exception.message(), format!("Unknown built-in function: {name}"));
    }
}

#[test]
fn reseeding_is_for_wizards_and_changes_what_follows() {
    let after = |verb: Verb| {
        fastrand::seed(1);
        verb.call(&[]).unwrap()
    };
    let (plain, reseeded) = (moo_verb!("return random();"), moo_verb!("reseed_random(); return random();"));
    assert_eq!(after(plain), after(plain));
    assert_ne!(after(reseeded), after(reseeded));

    let mut world = MemoryWorld::new();
    world.add_property(1, "wizard", 0).set_player(Obj(1)).check_permissions(true);
    assert_eq!(try_moo!(&mut world => reseed_random()).unwrap_err().code(), E_PERM);
}
