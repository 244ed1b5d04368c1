use moo_runtime::{Truthy, moo};

fn main() {
    struct Plain;
    #[derive(Truthy)]
    struct Flag(bool);
    let (plain, flag) = (Plain, Flag(true));
    let inspect = |_: &Flag| 1;
    moo!(plain ? 1 | 0);
    moo!(#(Plain) && 1 || 2);
    moo!(flag || 1);
    moo!(inspect(1));
}
