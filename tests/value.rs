//! `Value` from plain Rust.

use moo_runtime::ErrorCode::{E_ARGS, E_PERM, E_RANGE, E_TYPE};
use moo_runtime::{Exception, Kind, MemoryWorld, Obj, Task, Value, Verb, builtins, ops};
use std::collections::HashSet;

fn value(literal: &str) -> Value {
    literal.parse().unwrap()
}

#[test]
fn size_and_thread_safety() {
    fn is_shareable<T: Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!(
        [is_shareable::<Value>(), is_shareable::<Option<Value>>(), is_shareable::<Verb>()],
        [16, 16, 8]
    );
    assert!(
        is_shareable::<Exception>() <= 24 && is_shareable::<MemoryWorld>() > 0 && is_shareable::<Task>() > 0
    );

    let shared = value(r#"{"a string that is not inline", [1 -> {2}]}"#);
    std::thread::scope(|scope| {
        for number in 0..4 {
            let shared = &shared;
            scope.spawn(move || {
                for _ in 0..1000 {
                    let mut own = shared.clone();
                    ops::set_index(ops::index_mut(&mut own, &2.into()).unwrap(), &1.into(), number.into())
                        .unwrap();
                    assert_eq!(own.as_list().unwrap()[1].as_map().unwrap().get(1).unwrap(), number);
                }
            });
        }
    });
    assert_eq!(shared.to_string(), r#"{"a string that is not inline", [1 -> {2}]}"#);
}

#[test]
fn each_type_has_one_accessor() {
    let all = value(r#"{1, 2.5, "a", {1}, [1 -> 2], #3, E_PERM, true}"#);
    let kinds =
        [Kind::Int, Kind::Float, Kind::Str, Kind::List, Kind::Map, Kind::Obj, Kind::Error, Kind::Bool];
    for (index, v) in all.iter().enumerate() {
        let tests = [
            v.is_int(),
            v.is_float(),
            v.is_str(),
            v.is_list(),
            v.is_map(),
            v.is_obj(),
            v.is_error(),
            v.is_bool(),
        ];
        assert_eq!((v.kind(), tests), (kinds[index], std::array::from_fn(|other| other == index)));
    }
    let [int, float, text, _, _, object, error, flag] = all.as_list().unwrap() else { panic!() };
    assert_eq!((int.as_int(), float.as_float(), text.as_str()), (Some(1), Some(2.5), Some("a")));
    assert_eq!(
        (object.as_obj(), error.as_error(), flag.as_bool(), int.as_float()),
        (Some(Obj(3)), Some(E_PERM), Some(true), None)
    );
}

#[test]
fn conversions() {
    assert_eq!(
        Value::from([Value::default(), None::<u8>.into(), 'x'.into(), 1.5_f32.into()]).to_string(),
        r#"{0, 0, "x", 1.5}"#
    );
    assert_eq!(
        (1..=3).collect::<Value>().into_iter().map(|item| i64::try_from(item).unwrap()).sum::<i64>(),
        6
    );
    assert_eq!(Value::try_from(u64::MAX).unwrap_err().code(), E_RANGE);
    assert_eq!(Value::try_from(7_usize).unwrap(), 7);
    assert_eq!(u8::try_from(Value::from(-1)).unwrap_err().code(), E_TYPE);
    assert!(
        f64::try_from(Value::from(1)).is_err()
            && f32::try_from(Value::from(1e300)).is_err()
            && bool::try_from(Value::from(2)).is_err()
    );
    assert_eq!(Vec::<String>::try_from(value(r#"{"a"}"#)).unwrap(), ["a"]);
    assert_eq!(value("[2 -> 4, 1 -> 3]").into_iter().collect::<Value>(), value("{3, 4}"));
    assert_eq!(Value::from("no elements").iter().len(), 0);
}

#[test]
fn equality_is_exact_and_agrees_with_hashing() {
    assert_ne!(value(r#"{"a"}"#), value(r#"{"A"}"#));
    assert!(value(r#"["k" -> {"a"}]"#).moo_eq(&value(r#"["K" -> {"A"}]"#)));
    assert!(
        Value::from(1) != 1.0
            && Value::from(-1) != u64::MAX
            && Value::from("#1") != Obj(1)
            && 2_usize == Value::from(2)
    );
    let distinct: HashSet<Value> =
        value("{0.0, -0.0, NaN, NaN, 1, true, 1.0, {0}, {false}, #1, E_TYPE}").into_iter().collect();
    assert_eq!(distinct.len(), 7);
}

#[test]
fn literals() {
    assert_eq!(
        value(" [ 1->-2,#-3->e_perm , .5 -> 1E3,\n\"\\a\\\"\" -> { TRUE } ] ").to_string(),
        r#"[1 -> -2, #-3 -> E_PERM, 0.5 -> 1000.0, "a\"" -> {true}]"#
    );
    assert_eq!(Value::from(0.1 + 0.2).to_string(), "0.3");
    assert_eq!(value(&Value::from(f64::MAX).to_string()), f64::MAX);
    assert_eq!(
        format!("{:>5}|{:<4}|{:.1}", Value::from(12), Value::from("a"), Value::from("long")),
        r#"   12|"a" |"long""#
    );
    let errors = [
        ("", "expected a value at line 1, column 1"),
        ("{1,\n \"é\" 2}", "expected `,` or `}` at line 2, column 6"),
        ("{1,}", "expected a value at line 1, column 4"),
        ("[1, 2]", "expected `->` at line 1, column 3"),
        ("[{} -> 1]", "a list or map cannot be a key at line 1, column 2"),
        ("1 + 1", "expected the end of the literal at line 1, column 3"),
        ("{\"open}", "a string without its closing `\"` at line 1, column 2"),
        ("9223372036854775808", "an integer out of range at line 1, column 1"),
        ("1e999", "a float out of range at line 1, column 1"),
        ("#x", "expected an object number at line 1, column 1"),
        ("1.2.3", "a malformed number at line 1, column 1"),
    ];
    for (text, message) in errors {
        assert_eq!(text.parse::<Value>().unwrap_err().to_string(), message, "{text}");
    }
}

#[test]
fn operators_and_functions() {
    let (seven, minus_two) = (Value::from(7), Value::from(-2));
    let arithmetic = [
        ops::add,
        ops::subtract,
        ops::multiply,
        ops::divide,
        ops::remainder,
        ops::toaststunt::remainder,
        ops::power,
        ops::bit_and,
        ops::bit_or,
        ops::bit_xor,
    ];
    assert_eq!(
        arithmetic.map(|operator| operator(&seven, &minus_two).unwrap()),
        [5, 9, -14, -3, 1, -1, 0, 6, -1, -7]
    );
    let orders = [ops::less, ops::less_or_equal, ops::greater, ops::greater_or_equal];
    assert_eq!(
        orders.map(|operator| operator(&"a".into(), &"A".into()).unwrap()),
        [false, true, false, true]
    );
    assert_eq!(ops::divide(&i64::MIN.into(), &(-1).into()).unwrap(), i64::MIN);
    assert_eq!(
        (ops::not(""), ops::and(0, || unreachable!()), ops::or("", || "b"), ops::choose(&[0], || 1, || 2)),
        (1.into(), 0, "b", 1)
    );

    let mut list = value("{1, 2}");
    let original = list.clone();
    ops::splice(&mut list, &original).unwrap();
    let (error, line) = (ops::set_index(&mut list, &9.into(), seven).unwrap_err(), line!());
    assert_eq!((error.code(), error.file(), error.line()), (&E_RANGE.into(), file!(), line));
    assert_eq!((list.to_string(), original.to_string()), ("{1, 2, 1, 2}".into(), "{1, 2}".into()));
    assert_eq!(ops::range(&list, &3.into(), &ops::last_index(&list).unwrap()).unwrap(), original);

    let skipping = ["abab".into(), "a".into(), 0.into(), 1.into()];
    assert_eq!(builtins::index(&skipping).unwrap_err().code(), E_ARGS);
    assert_eq!(builtins::toaststunt::index(&skipping).unwrap(), 2);
}

#[test]
fn stored_literals_still_open() {
    let stored = include_str!("samples/values.moo").trim_end();
    assert_eq!(value(stored).to_string(), stored);
    assert_eq!(value(stored).as_list().unwrap().len(), 20);
}
