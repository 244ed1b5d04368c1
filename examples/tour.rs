//! MOO logic on Rust data: `cargo run --example tour`.

use moo_runtime::{fu, moo, try_moo};

struct Line {
    item: &'static str,
    qty: u32,
    cents: u32,
}

impl Line {
    fn price(&self, tax_percent: u32) -> u32 {
        self.cents * (100 + tax_percent) / 100
    }
}

struct Order {
    customer: Option<String>,
    lines: Vec<Line>,
    tax_percent: u32,
    discount: u8,
}

fn is_gift(line: &Line) -> bool {
    line.item.starts_with("gift")
}

fn main() {
    let lines = [("lamp", 2, 50), ("gift card", 1, 500), ("rope", 0, 20)];
    let lines = lines.map(|(item, qty, cents)| Line { item, qty, cents }).into();
    let orders = [
        Order { customer: Some("Ada".into()), lines, tax_percent: 10, discount: 0 },
        Order { customer: None, lines: Vec::new(), tax_percent: 10, discount: 0 },
    ];
    for mut order in orders {
        let total = moo! { -> u32;
            sum = 0;
            for line in (order.lines)
                if (line.qty && !is_gift(line))
                    sum = sum + line.qty * line.price(order.tax_percent);
                endif
            endfor
            order.discount = sum > 100 ? 10 | 0;
            sum
        };
        let name = fu!(-> &str; order.customer || "a stranger");
        let last = moo!(-> String; (order.lines[$].item ! E_RANGE => "nothing"));
        println!("{name} owes {total} with {}% off, and last chose {last}", order.discount);

        match try_moo!(-> u32; total / length(order.lines)) {
            Ok(mean) => println!("  that is {mean} a line"),
            Err(exception) => println!("  {}: {}", exception.code(), exception.message()),
        }
    }
}
