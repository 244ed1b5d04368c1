//! The programs of several verbs, compiled and by hand.

use super::{Loaded, by_hand};
use moo_runtime::{MemoryWorld, Obj, include_world};

/// A script whose `#1:main` takes the size.
pub struct WorldWorkload {
    pub name: &'static str,
    pub size: i64,
    pub by_hand: fn(i64) -> i64,
    world: fn() -> MemoryWorld,
}

macro_rules! worlds {
    ($($name:ident($size:literal) $path:literal,)*) => {
        &[$(WorldWorkload {
            name: stringify!($name),
            size: $size,
            by_hand: by_hand::$name,
            world: || include_world!($path),
        }),*]
    };
}

pub const WORLDS: &[WorldWorkload] = worlds! {
    combat(300_000) "../worlds/combat.moo",
    ledger(200_000) "../worlds/ledger.moo",
    orbits(40_000) "../worlds/orbits.moo",
    trees(60) "../worlds/trees.moo",
    naming(30_000) "../worlds/naming.moo",
    helpers(50_000) "../worlds/helpers.moo",
    scanner(20_000) "../worlds/scanner.moo",
    life(400) "../worlds/life.moo",
    logs(50_000) "../worlds/logs.moo",
    report(10_000) "../worlds/report.moo",
    ranking(200) "../worlds/ranking.moo",
    routes(20_000) "../worlds/routes.moo",
    bounce(3_000) "../worlds/bounce.moo",
    workshop(30_000) "../worlds/workshop.moo",
    sandpile(8_000) "../worlds/sandpile.moo",
    queens(2_400) "../worlds/queens.moo",
    shop(12_000) "../worlds/shop.moo",
};

impl WorldWorkload {
    pub fn load(&self) -> Loaded {
        Loaded { world: (self.world)(), this: Obj(1), verb: "main" }
    }
}

impl std::fmt::Display for WorldWorkload {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name)
    }
}
