use moo_runtime::{FromValue, Truthy};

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

#[derive(FromValue)]
struct Clashing {
    name: u8,
    #[moo(rename = "NAME")]
    other: u8,
}

#[derive(FromValue)]
struct Misspelt {
    #[moo(skipped)]
    name: u8,
}

fn main() {
    FalsyField(0).is_truthy();
}
