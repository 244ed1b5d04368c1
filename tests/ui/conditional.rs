use moo_runtime::moo;

fn main() {
    let (a, b, c) = (1, 2, 3);
    moo!(a ? b : c);
    moo!(a ? b : max(c, 1));
    moo!(a ? b | c ? 1 | 2);
    moo!(a ? b);
}
