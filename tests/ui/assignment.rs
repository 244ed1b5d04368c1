use moo_runtime::moo;

fn main() {
    let hp = 3;
    moo!(hp = hp - 1);
    moo!(while (hp) hp = hp - 1; endwhile);
    moo!(x = 1; x += 1);
    moo!(let x = 1; x);
    moo!(1 + hp = 2);
    moo!({a, @b, @c} = {1});
}
