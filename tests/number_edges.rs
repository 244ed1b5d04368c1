//! Numbers too large or too small to hold. `docs/dialects.md` lists where the servers differ.

use moo_runtime::ErrorCode::E_FLOAT;
use moo_runtime::{Obj, Value, builtins};

#[test]
fn text_past_64_bits_is_not_clamped() {
    assert_eq!(builtins::toint(&["9223372036854775807".into()]).unwrap(), i64::MAX);
    assert_eq!(builtins::toobj(&["#-9223372036854775808".into()]).unwrap(), Value::from(Obj(i64::MIN)));
    for text in ["9223372036854775808", "-9223372036854775809"] {
        assert_eq!(builtins::toint(&[text.into()]).unwrap_err().code(), E_FLOAT);
        assert_eq!(builtins::toobj(&[text.into()]).unwrap_err().code(), E_FLOAT);
    }
}

#[test]
fn an_angle_too_small_for_a_float_is_zero() {
    for function in [builtins::atan, builtins::atan2] {
        assert_eq!(function(&[1e-300.into(), 1e300.into()]).unwrap(), 0.0);
    }
}

#[test]
fn the_smallest_floats_pass_through_as_on_the_servers() {
    for name in ["sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh"] {
        for tiny in [1e-320, 5e-324] {
            assert_eq!(builtins::find(name).unwrap().call(&[tiny.into()]).unwrap(), tiny, "{name}");
        }
    }
    assert_eq!(builtins::exp(&[(-740.0).into()]).unwrap().to_string(), "4.1995579896506e-322");
    assert_eq!(builtins::exp(&[(-746.0).into()]).unwrap_err().code(), E_FLOAT);
}
