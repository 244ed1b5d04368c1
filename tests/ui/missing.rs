use moo_runtime::{Value, moo, try_moo};

fn main() {
    let a = 1;
    let _: Value = moo!(a &&);
    let _ = try_moo!(a + * 2).unwrap();
    moo!(if (a) return 1;);
    moo!(while (a) if (a) break; endwhile);
    moo!(x = 1; endif);
    moo!(x = 1 x);
    moo!();
    moo!(if (a) 1; else if (a) 2; endif);
    moo!({"a": 1});
    moo!(&a || 1);
}
