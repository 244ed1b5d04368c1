//! The workloads, compiled and by hand.

use super::{Loaded, by_hand};
use moo_runtime::{MemoryWorld, Obj, Verb, include_moo};

pub struct Workload {
    pub name: &'static str,
    pub size: i64,
    pub by_hand: fn(i64) -> i64,
    pub verb: Verb,
}

macro_rules! workloads {
    ($($name:ident($size:literal) $path:literal,)*) => {
        &[$(Workload { name: stringify!($name), size: $size, by_hand: by_hand::$name, verb: include_moo!($path) }),*]
    };
}

pub const WORKLOADS: &[Workload] = workloads! {
    logic(1_000_000) "../workloads/logic.moo",
    collatz(20_000) "../workloads/collatz.moo",
    mandelbrot(300) "../workloads/mandelbrot.moo",
    sieve(20_000) "../workloads/sieve.moo",
    sort(3_000) "../workloads/sort.moo",
    words(50_000) "../workloads/words.moo",
    records(1_000_000) "../workloads/records.moo",
    fib(27) "../workloads/fib.moo",
    tally(200_000) "../workloads/tally.moo",
};

impl Workload {
    /// A `MemoryWorld` that has the verb as `#0:name`.
    pub fn load(&self) -> Loaded {
        let mut world = MemoryWorld::new();
        world.add_verb(Obj(0), self.name, self.verb);
        Loaded { world, this: Obj(0), verb: self.name }
    }

    pub fn compiled(&self, size: i64) -> i64 {
        self.load().run(size)
    }
}

impl std::fmt::Display for Workload {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name)
    }
}
