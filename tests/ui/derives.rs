use moo_runtime::{FromValue, ToValue, Truthy};

struct Plain;

#[derive(Truthy)]
struct FalsyField(#[falsy] u8);

#[derive(Truthy)]
enum TruthyVariant {
    #[truthy]
    Yes,
}

#[derive(Truthy)]
struct WithArguments(#[truthy(always)] u8);

#[derive(Truthy)]
union Either {
    number: u8,
}

#[derive(Truthy)]
struct Unmarked {
    count: u8,
    plain: Plain,
}

#[derive(ToValue)]
enum WithFields {
    Some(u8),
}

#[derive(FromValue)]
struct Clashing {
    name: u8,
    #[moo(rename = "NAME")]
    other: u8,
}

fn main() {
    FalsyField(0).is_truthy();
}
