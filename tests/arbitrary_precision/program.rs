//! What must hold whether or not `serde_json` has `arbitrary_precision`.

use moo_runtime::Value;
use serde::Deserialize;

const KEY: &str = "$serde_json::private::Number";

/// Makes serde buffer the input before `Value` sees it.
#[derive(Deserialize)]
#[serde(untagged)]
enum Buffered {
    Only(Value),
}

fn read_as_text(json: &str) -> Vec<Option<Value>> {
    vec![
        serde_json::from_str(json).ok(),
        serde_json::from_reader(json.as_bytes()).ok(),
        serde_json::from_str(json).ok().map(|Buffered::Only(value)| value),
    ]
}

fn read_as_tree(tree: Option<serde_json::Value>) -> [Option<Value>; 2] {
    [
        tree.as_ref().and_then(|tree| Value::deserialize(tree).ok()),
        tree.and_then(|tree| serde_json::from_value(tree).ok()),
    ]
}

#[track_caller]
fn check(json: &str, expected: Option<&str>) {
    let expected = expected.map(|literal| literal.parse::<Value>().unwrap());
    for value in read_as_text(json).into_iter().chain(read_as_tree(serde_json::from_str(json).ok())) {
        assert_eq!(format!("{value:?}"), format!("{expected:?}"), "{json}");
        assert_eq!(value, expected, "{json}");
    }
}

fn main() {
    check(include_str!("values.json"), Some(include_str!("values.moo").trim_end()));
    check("[1.5, 1.50, -2.5e-7, 1E3, -0.0, 1e-999]", Some("{1.5, 1.5, -2.5e-7, 1000.0, -0.0, 0.0}"));
    check("0.30000000000000004", Some("0.30000000000000004"));
    check("[-7, -9223372036854775808]", Some("{-7, -9223372036854775808}"));
    check("[100000000000000000000, -100000000000000000000]", Some("{1e20, -1e20}"));
    check(&format!("1{}", "0".repeat(50)), Some("1e50"));
    check(
        r#"{"a": {"$map": [[0.50, {"$obj": -3}]]}, "b": {"$float": "-inf"}}"#,
        Some(r#"["a" -> [0.5 -> #-3], "b" -> -inf]"#),
    );
    for refused in ["9223372036854775808", "1e999", r#"{"$obj": 1.0}"#, r#"{"$float": 1.5}"#] {
        check(refused, None);
    }
    assert_eq!(serde_json::from_str::<Value>("-0").unwrap().to_string(), "-0.0");

    let nested = |depth: usize, core: &str| format!("{}{core}{}", "[".repeat(depth), "]".repeat(depth));
    check(&nested(100, "1.50"), Some(&nested(100, "1.5").replace('[', "{").replace(']', "}")));
    for too_deep in [nested(101, "1.50"), nested(100, "{}"), nested(100, r#"{"a": 1}"#)] {
        check(&too_deep, None);
    }

    let literal = format!("[{KEY:?} -> \"1.5\"]");
    let lookalike: Value = literal.parse().unwrap();
    check(&serde_json::to_string(&lookalike).unwrap(), Some(&literal));
    let stored = read_as_text(&format!("{{{KEY:?}: \"1.5\"}}"));
    for value in stored.into_iter().chain(read_as_tree(Some(serde_json::json!({KEY: "1.5"})))) {
        assert_eq!(value.as_ref(), Some(&lookalike));
    }

    print!("{}", serde_json::from_str::<serde_json::Value>("1.50").unwrap());
}
