use moo_runtime::hypermath;
use moo_runtime::hypermath::{ToValue, Value};

macro_rules! prints {
    ($(($($expression:tt)*) => $text:literal,)*) => {
        $(assert_eq!(hypermath!($($expression)*).to_string(), $text, "{}", stringify!($($expression)*));)*
    };
}

#[test]
fn only_nil_and_false_are_false() {
    prints! {
        (1 && 1) => "1",
        (nil and false) => "nil",
        (false and "hello") => "false",
        ("hello" and "there") => "there",
        (true && nil) => "nil",
        (1 || 0) => "1",
        (0 or 1) => "0",
        ("" or 1) => "",
        (nil or "hello") => "hello",
        (! nil) => "true",
        (not not true) => "true",
        (not "foo") => "false",
        (not 0) => "false",
        (-2.5 or 1) => "-2.5",
    }
}

#[test]
fn equality() {
    prints! {
        (true ~= false) => "true",
        (1 == 0) => "false",
        (false == nil) => "false",
        (nil == nil) => "true",
        (1 == 1.0) => "true",
        (1 == "1") => "false",
        (1 == true) => "false",
        ("a" == "A") => "false",
        (9007199254740993 == 9007199254740992.0) => "false",
    }
}

#[test]
fn precedence_is_not_equality_and_or() {
    prints! {
        (not 1 == 2) => "false",
        (nil and 1 == 1) => "nil",
        (1 or nil and nil) => "1",
        ((1 or nil) and nil) => "nil",
    }
}

#[test]
fn a_default_argument() {
    fn with_default(x: impl ToValue) -> String {
        hypermath!(x or "default").to_string()
    }
    assert_eq!(
        [with_default(None::<i32>), with_default(1), with_default(true), with_default("hello")],
        ["default", "1", "true", "hello"]
    );
}

#[test]
fn rust_operands_are_borrowed_and_lazy() {
    let (name, pair, n) = (Some(String::from("Ada")), (0, false), 0);
    assert_eq!(hypermath!(pair.1 or n and name), Value::from("Ada"));
    assert_eq!(hypermath!(#(name.as_deref().map(str::len)) or #(unreachable!())), Value::from(3));
    macro_rules! negated {
        ($operand:expr) => {
            hypermath!(not $operand)
        };
    }
    assert_eq!([negated!(1 == 2), negated!(name.is_some())], [true, false]);
    assert_eq!(
        (hypermath!(2).as_number(), hypermath!(name).as_str(), hypermath!(nil).is_nil()),
        (Some(2.0), Some("Ada"), true)
    );
}
