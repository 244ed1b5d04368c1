use moo_runtime::moo;

fn main() {
    let text = "a b";
    moo!(length(text, 1) + max());
    moo!(index(text, "b", 0, 1));
    moo!(i64::abs(@{1}));
}
