//! What is too deep, too large or too slow is refused, and nothing panics.

use crate::call;
use crate::table::value_functions;
use moo_runtime::ErrorCode::{E_FLOAT, E_INVARG, E_MAXREC, E_QUOTA, E_TYPE};
use moo_runtime::{ErrorCode, Value, moo};
use proptest::prelude::*;

#[track_caller]
fn assert_raises(code: ErrorCode, name: &str, args: &[Value]) {
    assert_eq!(call(name, args).map(drop).unwrap_err().code(), code);
}

#[test]
fn deep_json() {
    let nested = |depth| Value::from("[".repeat(depth) + &"]".repeat(depth));
    let deepest = call("parse_json", &[nested(1000)]).unwrap();
    assert_eq!(call("generate_json", &[deepest]).unwrap(), nested(1000));
    assert_raises(E_INVARG, "parse_json", &[nested(1001)]);
    assert_raises(E_INVARG, "parse_json", &[r#"{"a":"#.repeat(1_000_000).into()]);
    assert_raises(E_QUOTA, "generate_json", &[moo!(l = {}; for i in [1..100000] l = {l}; endfor l)]);
}

#[test]
fn a_value_that_sharing_makes_vast() {
    let vast = moo!(l = {}; for i in [1..60] l = {l, l}; endfor l);
    assert_raises(E_QUOTA, "value_hmac", &[vast.clone(), "key".into()]);
    for name in ["generate_json", "value_hash", "value_bytes"] {
        assert_raises(E_QUOTA, name, std::slice::from_ref(&vast));
    }
}

#[test]
fn patterns_that_run_away() {
    let letters = |count| Value::from("a".repeat(count) + "b");
    for pattern in ["^(a+)+$", "(*NO_JIT)^(a+)+$", "((?1))"] {
        assert_raises(E_INVARG, "pcre_match", &[letters(5000), pattern.into()]);
        assert_raises(E_INVARG, "pcre_replace", &[letters(5000), format!("s/{pattern}//g").into()]);
    }
    assert_raises(E_INVARG, "pcre_match", &[letters(1), ("(".repeat(100_000) + &")".repeat(100_000)).into()]);
    assert_eq!(call("pcre_match", &[letters(999), "a".into()]).unwrap().as_list().unwrap().len(), 999);
    assert_raises(E_MAXREC, "pcre_match", &[letters(1000), "a".into()]);
}

#[test]
fn patterns_whose_results_are_vast() {
    let long = Value::from("a".repeat(1 << 20));
    assert_raises(E_QUOTA, "pcre_replace", &[long.clone(), "s/a/$'/g".into()]);
    assert_raises(E_QUOTA, "pcre_match", &[long, "(?s)(?=(.*))a".into(), 1.into()]);
}

#[test]
fn coordinates_that_are_missing_or_not_finite() {
    for name in ["distance", "relative_heading"] {
        assert_raises(E_TYPE, name, &[[0.0; 3].into(), [0.0; 2].into()]);
        for bad in [f64::NAN, f64::INFINITY] {
            assert_raises(E_FLOAT, name, &[[0.0; 3].into(), [0.0, 0.0, bad].into()]);
            assert_raises(E_FLOAT, "simplex_noise", &[[bad].into()]);
            assert_raises(E_INVARG, "generate_json", &[bad.into()]);
        }
    }
}

fn argument() -> impl Strategy<Value = Value> {
    prop_oneof![
        4 => r#"(s/)?([]\[{}()",:/*+?$~%=|.\\aeuCK018 é😀-]|\\u[dD][8c]00|\|int|true){0,12}(/.?/g)?"#.prop_map(Value::from),
        1 => Just("embedded-types".into()),
        1 => any::<i64>().prop_map(Value::from),
        1 => prop::collection::vec(prop::num::f64::ANY, 0..5).prop_map(Value::from),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_arguments_give_a_value_or_an_error_code(args in prop::collection::vec(argument(), 1..3)) {
        for name in value_functions().filter(|&name| name != "argon2") {
            let outcome = call(name, &args);
            prop_assert!(outcome.as_ref().err().is_none_or(|error| error.code().is_error()), "{name}: {outcome:?}");
        }
    }

    #[test]
    fn generated_json_is_json(text in "[^~]*") {
        let json = call("generate_json", &[text.as_str().into()]).unwrap();
        prop_assert_eq!(serde_json::from_str::<String>(json.as_str().unwrap()).unwrap(), text);
    }
}
