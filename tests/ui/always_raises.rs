use moo_runtime::moo;

fn main() {
    let n = 1;
    moo!(1 + 1.0);
    moo!(x = "a"; n && x + 1);
    moo!(n / 0);
    moo!({1, 2}[0]);
    moo!(sqrt(4));
    moo!({a, b} = {1});
    moo!((1 + 1.0 ! E_DIV => 0));
}
