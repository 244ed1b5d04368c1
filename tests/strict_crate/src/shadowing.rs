#![no_implicit_prelude]
#![allow(dead_code, non_camel_case_types, non_upper_case_globals, non_snake_case)]

mod core {}
mod std {}
mod moo_runtime {}
struct Result;
struct Option;
struct Vec;
struct Value;
struct Truthy;
struct Default;
struct Clone;
struct Ok;
struct Err;
struct Some;
struct None;
struct i64;
struct f64;
struct bool;
const value: () = ();
const error: () = ();
const result: () = ();
const world: () = ();

#[derive(::renamed::Truthy, ::renamed::ToValue, ::renamed::FromValue)]
#[moo(crate = "::renamed")]
struct Pair(u8, u8);

fn twice(number: u8) -> u8 {
    number * 2
}

#[test]
fn nothing_comes_from_the_users_scope() {
    let (pair, CONSTANT, text) = (Pair(0, 2), 1, "é");
    let inline = ::renamed::moo! {
        l = {};
        f = {0.5};
        for i in [1..2] l = {@l, i}; f[1] = 1.5; _t = text[1]; endfor
        for v in (pair) {a, ?b = 1, @c} = l; endfor
        try (1 / 0 ! E_TYPE); except e (ANY) m = [1 -> 2]; endtry
        try pair && twice(l[$]) + m[1] + CONSTANT; finally endtry
        twice(l[$]) + m[1] + CONSTANT
    };
    ::std::assert_eq!(inline, 7);
    let verb = ::renamed::moo_verb!("fork t (0) endfork return max(@args);");
    ::std::assert!(verb.call(&[]).is_err());
    let mut dump = ::renamed::include_world!("../worlds/bell.moo");
    ::std::assert_eq!(::renamed::moo!(&mut dump => #40.rings), 0);
    let mut script = ::renamed::include_world!("../worlds/scales.moo");
    ::std::assert_eq!(::renamed::moo!(&mut script => #0:total({#2}, 3)[1]), 4);
    ::std::assert_eq!(::renamed::fu!(0 && 1 || !pair && 2 || pair && 3), 3);
    ::std::assert!(::renamed::truthy!(pair));
    ::std::assert!(::renamed::hypermath!("a" == text or nil) == ::renamed::hypermath!(nil));
}
