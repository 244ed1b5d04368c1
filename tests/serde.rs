//! The serde encodings. The files in `samples` are what users have stored, and must never change.

use moo_runtime::{ErrorCode, Obj, Value};

fn value(literal: &str) -> Value {
    literal.parse().unwrap()
}

fn from_json(json: &str) -> Result<String, String> {
    serde_json::from_str::<Value>(json).map(|value| value.to_string()).map_err(|error| error.to_string())
}

#[test]
fn stored_samples_still_open() {
    let literal = include_str!("samples/values.moo").trim_end();
    let (json, bytes) =
        (include_str!("samples/values.json").trim_end(), include_bytes!("samples/values.postcard"));
    assert_eq!(from_json(json).unwrap(), literal);
    assert_eq!(postcard::from_bytes::<Value>(bytes).unwrap().to_string(), literal);
    assert_eq!(serde_json::to_string(&value(literal)).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&value(literal)).unwrap(), bytes);
}

#[test]
fn ordinary_json_is_the_natural_value() {
    assert_eq!(
        from_json(r##"{"id": "#3", "tags": [1, 2.0, null, true, "E_PERM"], "$obj": {"$other": 1}}"##)
            .unwrap(),
        r##"["$obj" -> ["$other" -> 1], "id" -> "#3", "tags" -> {1, 2.0, 0, true, "E_PERM"}]"##
    );
}

#[test]
fn objects_and_errors_encode_as_their_values_do() {
    let json = serde_json::to_string(&(Obj(3), ErrorCode::E_DIV)).unwrap();
    assert_eq!(json, r#"[{"$obj":3},{"$err":"E_DIV"}]"#);
    assert_eq!(serde_json::from_str::<(Obj, ErrorCode)>(&json).unwrap(), (Obj(3), ErrorCode::E_DIV));
}

#[test]
fn what_would_lose_data_is_an_error() {
    let refusals = [
        ("18446744073709551615", "18446744073709551615 does not fit a MOO integer"),
        (r#"{"a": 1, "A": 2}"#, r#"E_INVARG: "a" and "A" are the same key in a MOO map"#),
        (r#"{"$obj": "3"}"#, r#""$obj" must hold an integer, not "3""#),
        (r#"{"$err": "E_NOPE"}"#, r#""$err" must hold the name of an error"#),
        (r#"{"$map": [[[], 1]]}"#, "E_TYPE: a LIST cannot be a map's key"),
        (r#"{"$map": [[1]]}"#, "E_TYPE: element 1: expected a list of length 2"),
    ];
    for (json, message) in refusals {
        let error = from_json(json).unwrap_err();
        assert!(error.starts_with(message), "{json}: {error}");
    }
    for bytes in [&[9][..], &[5, 99], &[3, 0xFF, 0xFF, 0xFF, 0xFF, 0x0F], &[6, 1, 3, 0, 0, 0]] {
        assert!(postcard::from_bytes::<Value>(bytes).is_err(), "{bytes:?}");
    }
}

#[test]
fn whatever_is_written_can_be_read() {
    for (open, close, deepest) in [("{", "}", 99), ("[\"k\" -> ", "]", 99), ("[1 -> ", "]", 33)] {
        let nested = |depth: usize| value(&format!("{}#1{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(
            serde_json::from_str::<Value>(&serde_json::to_string(&nested(deepest)).unwrap()).unwrap(),
            nested(deepest)
        );
        assert!(serde_json::to_string(&nested(deepest + 1)).unwrap_err().to_string().starts_with("E_QUOTA"));
        assert_eq!(
            postcard::from_bytes::<Value>(&postcard::to_allocvec(&nested(100)).unwrap()).unwrap(),
            nested(100)
        );
        assert!(postcard::to_allocvec(&nested(101)).is_err());
    }
}
