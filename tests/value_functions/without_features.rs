//! Prints what a `MemoryWorld` answers for each function that the command line names.

use moo_runtime::{Call, MemoryWorld, Obj, World};

fn main() {
    for name in std::env::args().skip(1) {
        match MemoryWorld::new().call_function(&name, &["a b".into()], &Call::new(Obj::NOTHING, "", &[])) {
            Ok(value) => println!("{value}"),
            Err(exception) => println!("{}: {}", exception.code(), exception.message()),
        }
    }
}
