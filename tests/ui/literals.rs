use moo_runtime::moo;

fn main() {
    moo!(9223372036854775808);
    moo!(1e999);
    moo!(1u8);
    moo!(b"bytes");
    moo!(#x);
    moo!([1, 2]);
}
