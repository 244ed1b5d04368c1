use moo_runtime::moo;

fn main() {
    moo!(break;);
    moo!(for i in [1..2] continue j; endfor);
    moo!(for i in {1} endfor);
}
