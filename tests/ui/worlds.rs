use moo_runtime::{MemoryWorld, moo};

fn main() {
    let (mut world, n) = (MemoryWorld::new(), 1);
    moo!(#1.name);
    moo!($room:look());
    moo!(fork (0) endfork);
    moo!(1 / n ! E_DIV => 0);
    moo!(&mut world => fork (0) #(n); endfork);
    moo!(#![dialect = stunt] 1);
}
