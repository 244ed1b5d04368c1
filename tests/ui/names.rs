use moo_runtime::moo;

fn main() {
    let list = [1];
    moo!($ + 1);
    moo!(list == E_PERMS);
    moo!(lisst || 1);
    moo!(lenght(list));
}
