use moo_runtime::{fu, truthy};

fn main() {
    struct Plain;
    fu!(0 || "Dog");
    fu!(2 || "Dog");
    truthy!(1 && Plain);
    fu!(1 && Plain);
    fu!(1 ||);
    truthy!();
}
