//! MOO logic on Rust data: `cargo run --example tour`.

use moo_runtime::{moo, try_moo};

struct Hero {
    name: String,
    hp: i32,
    items: Vec<&'static str>,
}

fn main() {
    let heroes = [
        Hero { name: "Ada".into(), hp: 12, items: vec!["Lamp", "rope"] },
        Hero { name: String::new(), hp: 0, items: Vec::new() },
    ];
    for hero in &heroes {
        let name = moo!(hero.name || "a stranger");
        let state = moo!(hero.hp > 0 && "lamp" in hero.items ? "exploring" | "in the dark");
        let last_item = moo!((hero.items[$] ! E_RANGE => "nothing"));
        println!("{name} is {state} and last took {last_item}");

        match try_moo!(100 / hero.hp) {
            Ok(share) => println!("  each hit point is worth {share}%"),
            Err(exception) => println!("  {}: {}", exception.code(), exception.message()),
        }
    }

    let roll_call = moo! {
        line = "";
        for item in ({@#(heroes[0].items), "map"})
            line = (line && line + ", ") + item;
        endfor
        line
    };
    println!("packed: {roll_call}");
}
