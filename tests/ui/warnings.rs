// Each is a warning even where warnings are denied, and the sound code below gets none.
#![deny(warnings)]

use moo_runtime::{moo, moo_verb};

fn save() -> Result<u8, String> {
    Ok(1)
}

fn mistaken(a: i32, b: i32, c: i32, hp: u8) {
    moo!(alive = false;);
    moo!(a || b && c);
    moo!(if (a) "big"; else "small"; endif);
    moo!(a + 1; b);
    moo!(save(); a);
    moo!(save() + 1);
    moo!(hp = 5; #(u32::from(hp)) + hp);
    let order = (0.0_f64, ["tag"]);
    moo!(order.0 == 0);
    moo!(for tag in (order.1) tag = tag + "!"; endfor);
}

fn sound(a: i32, b: i32, c: i32, hp: u8) {
    moo!((a || b) && c || (a && b || c));
    moo!("A comment."; if (a) "Another."; return 1; endif 2);
    moo!(hp = #(hp); _ignored = 1; #(#hp.as_int()) && hp);
    moo!({first, second} = {a, b}; for value, position in ({first, second}) if (!save()) return 0; endif endfor);
    moo!(try a / b; except (E_DIV) return save() ? 1 | 0; endtry);
    let order = (0.0_f64, 0);
    moo!(order.0 ^ 2 == 0.0 && order.1 == 0);
    let _ = moo_verb!("unread = 1; args || this && player; 1 + 1;");
}

fn main() {
    mistaken(0, 0, 0, 0);
    sound(0, 0, 0, 0);
    let _: () = "so that the warnings are compared";
}
