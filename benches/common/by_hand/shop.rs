//! Goods whose price and wear build on those of simpler goods.

trait Goods {
    fn price(&self, discount: i64) -> i64;
    fn use_up(&mut self, amount: i64);
}

struct Item {
    cost: i64,
    weight: i64,
    wear: i64,
    durability: i64,
}

struct Weapon {
    item: Item,
    edge: i64,
}

struct Enchanted {
    weapon: Weapon,
    charges: i64,
}

struct Cursed {
    enchanted: Enchanted,
    curse: i64,
}

struct Food {
    item: Item,
}

impl Goods for Item {
    fn price(&self, discount: i64) -> i64 {
        let worth = self.cost * (self.durability - self.wear) / self.durability;
        worth * (100 - discount) / 100 + self.weight
    }

    fn use_up(&mut self, amount: i64) {
        self.wear += amount;
        if self.wear >= self.durability {
            self.wear = 0;
        }
    }
}

impl Goods for Weapon {
    fn price(&self, discount: i64) -> i64 {
        self.item.price(discount) + self.edge * 5
    }

    fn use_up(&mut self, amount: i64) {
        self.item.use_up(amount);
        self.edge = if self.edge > 1 { self.edge - 1 } else { 8 };
    }
}

impl Goods for Enchanted {
    fn price(&self, discount: i64) -> i64 {
        let base = self.weapon.price(discount);
        if self.charges != 0 { base * 2 + self.charges } else { base }
    }

    fn use_up(&mut self, amount: i64) {
        if self.charges != 0 {
            self.charges -= 1;
        } else {
            self.charges = 7;
            self.weapon.use_up(amount);
        }
    }
}

impl Goods for Cursed {
    fn price(&self, discount: i64) -> i64 {
        (self.enchanted.price(discount) - self.curse * 11).max(1)
    }

    fn use_up(&mut self, amount: i64) {
        self.curse = (self.curse + amount) % 13;
        self.enchanted.use_up(amount * 2);
    }
}

impl Goods for Food {
    fn price(&self, discount: i64) -> i64 {
        if self.item.wear > 3 { 1 } else { self.item.price(discount) }
    }

    fn use_up(&mut self, amount: i64) {
        self.item.use_up(amount)
    }
}

fn make(kind: i64, extra: i64) -> Box<dyn Goods> {
    let item =
        |cost: i64, weight: i64, durability: i64| Item { cost: cost + extra, weight, wear: 0, durability };
    let weapon = |durability: i64| Weapon { item: item(120, 9, durability), edge: 4 };
    let enchanted = || Enchanted { weapon: weapon(90), charges: 7 };
    match kind {
        0 => Box::new(item(10, 2, 40)),
        1 => Box::new(weapon(40)),
        2 => Box::new(enchanted()),
        3 => Box::new(Cursed { enchanted: enchanted(), curse: 1 }),
        _ => Box::new(Food { item: item(10, 2, 6) }),
    }
}

pub fn shop(n: i64) -> i64 {
    let mut stock: Vec<Box<dyn Goods>> =
        (1..=23).map(|i| make(i % 5, if i % 3 == 0 { i } else { 0 })).collect();
    let mut takings = 0;
    for day in 1..=n {
        for item in &mut stock {
            item.use_up(day % 3 + 1);
            takings += item.price(if day % 4 != 0 { 0 } else { day % 30 });
        }
    }
    takings
}
