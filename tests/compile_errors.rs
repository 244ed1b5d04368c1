//! Each mistake gives one error, at the offending token, with the fix.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
