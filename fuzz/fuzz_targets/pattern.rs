//! Any pattern either matches in a way that `substitute` accepts, or fails with a MOO error.
#![no_main]

use moo_runtime::{ErrorCode, Truthy, Value, builtins};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, subject) = text.split_once('\t').unwrap_or((text, "a Zoë_b"));
    let args = [subject.into(), pattern.into(), text.len().is_multiple_of(2).into()];
    for search in [builtins::r#match, builtins::rmatch] {
        match search(&args) {
            Ok(found) if found.is_truthy() => {
                assert!(builtins::substitute(&[Value::from("%0%1%9"), found]).is_ok())
            }
            Ok(_) => {}
            Err(error) => {
                assert!(error.code() == ErrorCode::E_INVARG || may_exceed_quota(pattern), "{error}")
            }
        }
    }
});

/// Only size, nesting or a back-reference can.
fn may_exceed_quota(pattern: &str) -> bool {
    pattern.len() > 32 << 10
        || pattern.matches("%(").count() > 25
        || pattern.as_bytes().windows(2).any(|pair| matches!(pair, [b'%', b'1'..=b'9']))
}
