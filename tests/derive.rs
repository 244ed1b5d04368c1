//! `#[derive(ToValue, FromValue)]`.

use moo_runtime::ErrorCode::{E_QUOTA, E_RANGE, E_TYPE};
use moo_runtime::{FromValue, Obj, ToValue, Value, moo};

#[derive(Debug, PartialEq, ToValue, FromValue)]
struct Hero<T> {
    name: String,
    #[moo(rename = "hit points")]
    hp: Points,
    r#type: Class,
    home: Option<Obj>,
    pack: Vec<T>,
}

#[derive(Debug, PartialEq, ToValue, FromValue)]
struct Points(u64);

#[derive(Debug, PartialEq, ToValue, FromValue)]
struct Item(String, f64);

#[derive(Debug, PartialEq, ToValue, FromValue)]
enum Class {
    Wizard,
    #[moo(rename = "rogue")]
    Thief,
}

fn ada() -> Hero<Item> {
    Hero {
        name: "Ada".into(),
        hp: Points(9),
        r#type: Class::Thief,
        home: None,
        pack: vec![Item("lamp".into(), 1.5)],
    }
}

#[test]
fn a_struct_crosses_as_a_map_and_comes_back() {
    let hero = ada();
    assert_eq!(
        moo!(hero).to_string(),
        r#"["hit points" -> 9, "home" -> 0, "name" -> "Ada", "pack" -> {{"lamp", 1.5}}, "type" -> "rogue"]"#
    );
    let changed = moo!(h = hero; h["HOME"] = #3; h["type"] = "wizard"; h["extra"] = 1; h);
    assert_eq!(Hero::from_value(&changed), Ok(Hero { home: Some(Obj(3)), r#type: Class::Wizard, ..ada() }));
    assert_eq!(Hero::from_value(&moo!(mapdelete(hero, "home"))), Ok(hero));
}

#[test]
fn errors_name_the_field() {
    let hero = ada();
    let errors = [
        (moo!(1), E_TYPE, "expected a map, found 1"),
        (moo!(mapdelete(hero, "name")), E_RANGE, "field `name` is missing"),
        (
            moo!(h = hero; h["type"] = "bard"; h),
            E_TYPE,
            r#"field `type`: expected one of {"Wizard", "rogue"}, found "bard""#,
        ),
        (
            moo!(h = hero; h["pack"][1][2] = 2; h),
            E_TYPE,
            "field `pack`: element 1: field `1`: expected a float, such as 1.0, found 2",
        ),
    ];
    for (value, code, message) in errors {
        let error = Hero::<Item>::from_value(&value).unwrap_err();
        assert_eq!((error.code(), error.message()), (&code.into(), message));
    }
    let error = Hero { hp: Points(u64::MAX), ..ada() }.to_value().unwrap_err();
    assert!(error.message().starts_with("field `hit points`: "), "{error}");
}

#[test]
fn a_recursive_type_refuses_data_that_would_overflow_the_stack() {
    #[derive(Debug, FromValue, ToValue)]
    struct Tree<T> {
        leaf: Option<T>,
        branches: Vec<Tree<T>>,
    }
    let nested = |depth: i64| -> Value {
        moo!(t = ["branches" -> {}]; for i in [2..depth] t = ["branches" -> {t}]; endfor t)
    };
    assert!(Tree::<u8>::from_value(&nested(128)).unwrap().to_value().is_ok());
    assert_eq!(Tree::<u8>::from_value(&nested(100_000)).unwrap_err().code(), E_QUOTA);
}

#[test]
fn an_error_names_the_line_that_converted() {
    let (wrong, empty) = (Value::from(vec![300]), moo!([]));
    let errors = [
        u8::from_value(&wrong).unwrap_err(),
        u8::try_from(&wrong).unwrap_err(),
        Value::try_from(u64::MAX).unwrap_err(),
        Option::<Vec<u8>>::from_value(&wrong).unwrap_err(),
        <[i64; 2]>::from_value(&wrong).unwrap_err(),
        <(u8, u8)>::from_value(&wrong).unwrap_err(),
        Hero::<Item>::from_value(&wrong).unwrap_err(),
        Hero::<Item>::from_value(&empty).unwrap_err(),
        Item::from_value(&wrong).unwrap_err(),
        Class::from_value(&wrong).unwrap_err(),
        Points(u64::MAX).to_value().unwrap_err(),
    ];
    for (error, line) in errors.iter().zip(line!() - 12..) {
        assert_eq!((error.file(), error.line()), (file!(), line), "{error}");
    }
}

#[test]
fn skipped_missing_and_unknown_fields() {
    #[derive(Debug, Default, PartialEq)]
    struct Cache(u8);
    fn seven() -> u8 {
        7
    }
    #[derive(Debug, PartialEq, moo_runtime::Truthy, ToValue, FromValue)]
    #[moo(deny_unknown_fields)]
    struct Settings {
        #[moo(skip)]
        cache: Cache,
        #[truthy]
        #[moo(default)]
        name: String,
        #[moo(default = seven, rename = "tries")]
        attempts: u8,
        #[moo(omit_none)]
        limit: Option<u8>,
    }
    let read = |text: &str| Settings::from_value(&text.parse().unwrap());
    let plain = Settings { cache: Cache(0), name: String::new(), attempts: 7, limit: None };
    assert_eq!(plain.to_value().unwrap().to_string(), r#"["name" -> "", "tries" -> 7]"#);
    assert_eq!(
        moo_runtime::moo!({length(plain), (plain["limit"] ! ANY), (plain["cache"] ! ANY)}).to_string(),
        "{2, E_RANGE, E_RANGE}"
    );
    assert_eq!(read("[]").as_ref(), Ok(&plain));
    let zero = Settings { limit: Some(0), ..plain };
    assert_eq!(Settings::from_value(&zero.to_value().unwrap()), Ok(zero));
    assert_eq!(
        read(r#"["cache" -> 1]"#).unwrap_err().message(),
        r#"unknown field "cache"; the fields are {"name", "tries", "limit"}"#
    );
}

#[test]
fn enums_with_data() {
    #[derive(Debug, PartialEq, ToValue, FromValue)]
    #[moo(omit_none)]
    enum Action<T> {
        Wait,
        Say(T),
        #[moo(rename = "go")]
        Move(i8, i8),
        Take {
            item: String,
            count: Option<T>,
        },
        Then(Box<Self>),
    }
    let actions = vec![
        Action::Wait,
        Action::Say(1_u8),
        Action::Move(1, -1),
        Action::Take { item: "key".into(), count: Some(0) },
    ];
    let value = actions.to_value().unwrap();
    assert_eq!(
        value.to_string(),
        r#"{"Wait", ["Say" -> 1], ["go" -> {1, -1}], ["Take" -> ["count" -> 0, "item" -> "key"]]}"#
    );
    assert_eq!(Vec::from_value(&value), Ok(actions));
    let error = |text: &str| Action::<u8>::from_value(&text.parse().unwrap()).unwrap_err();
    assert_eq!(error(r#"["take" -> []]"#).message(), "variant `Take`: field `item` is missing");
    assert!(error(r#""Say""#).message().starts_with(r#"expected one of {"Wait", ["Say" -> …], "#));
    let deep = format!("{}\"Wait\"{}", r#"["Then" -> "#.repeat(5000), "]".repeat(5000));
    assert_eq!(error(&deep).code(), moo_runtime::ErrorCode::E_QUOTA);
}
