use moo_runtime::{fu, moo};

struct Gear {
    power: u8,
}

fn main() {
    let (pack, port) = (vec![Gear { power: 1 }], Some(80));
    fu!(port || 8080);
    fu!(String::new() || "stranger");
    moo!(-> u8 pack);
    moo!(for gear in (pack) return gear.weight; endfor);
    moo!(pack[1].worth());
    moo!(text = "a"; text.len());
    moo!(#(#missing));
    moo!(pack[1] + 1);
    moo!(std::time::Instant::now() ? 1 | 0);
}
