//! The world programs that are about objects.

use super::next_seed;
use std::collections::VecDeque;

pub fn combat(n: i64) -> i64 {
    #[derive(Clone, Copy, PartialEq)]
    enum Kind {
        Plain,
        Berserker,
        Troll,
    }
    struct Fighter {
        kind: Kind,
        hp: i64,
        max_hp: i64,
        deaths: i64,
        strength: i64,
        armor: i64,
    }
    impl Fighter {
        fn damage(&self, round: i64) -> i64 {
            (self.strength + round % 3) * if self.kind == Kind::Berserker && self.hp < 20 { 2 } else { 1 }
        }

        fn hurt(&mut self, amount: i64) -> i64 {
            let amount = if self.kind == Kind::Troll { amount / 2 } else { amount };
            let amount = (amount - self.armor).max(1);
            self.hp -= amount;
            if self.hp <= 0 {
                self.deaths += 1;
                self.hp = self.max_hp;
            }
            amount
        }
    }
    let fighter =
        |kind, max_hp, strength, armor| Fighter { kind, hp: max_hp, max_hp, deaths: 0, strength, armor };
    let mut fighters = [
        fighter(Kind::Plain, 50, 5, 2),
        fighter(Kind::Berserker, 50, 5, 2),
        fighter(Kind::Berserker, 50, 9, 2),
        fighter(Kind::Troll, 80, 5, 1),
    ];
    let mut total = 0;
    for round in 1..=n {
        let (attacker, victim) = ((round % 4) as usize, (round * 7 / 3 % 4) as usize);
        if attacker != victim {
            let damage = fighters[attacker].damage(round);
            total += fighters[victim].hurt(damage);
        }
    }
    total + fighters.iter().map(|who| who.deaths).sum::<i64>()
}

pub fn naming(n: i64) -> i64 {
    struct Thing {
        name: String,
        aliases: Vec<String>,
        weight: i64,
    }
    impl Thing {
        fn names(&self) -> impl Iterator<Item = &String> {
            std::iter::once(&self.name).chain(&self.aliases)
        }
    }
    enum Miss {
        Ambiguous,
        Failed,
    }
    fn find<'a>(phrase: &str, candidates: &'a [Thing]) -> Result<&'a Thing, Miss> {
        let begins =
            |name: &String| name.get(..phrase.len()).is_some_and(|start| start.eq_ignore_ascii_case(phrase));
        let mut partial = Vec::new();
        for thing in candidates {
            if thing.names().any(|name| name.eq_ignore_ascii_case(phrase)) {
                return Ok(thing);
            }
            if thing.names().any(begins) {
                partial.push(thing);
            }
        }
        match partial[..] {
            [] => Err(Miss::Failed),
            [thing] => Ok(thing),
            _ => Err(Miss::Ambiguous),
        }
    }
    let thing = |name: &str, aliases: &[&str], weight| Thing {
        name: name.to_owned(),
        aliases: aliases.iter().map(|&alias| alias.to_owned()).collect(),
        weight,
    };
    let things = [
        thing("brass lantern", &["lantern", "lamp"], 1),
        thing("Elvish sword", &["sword", "blade"], 7),
        thing("brass key", &["key"], 1),
        thing("leather-bound book of spells", &["book", "spells", "tome"], 3),
        thing("bottle", &[], 1),
        thing("coil of rope", &["rope", "coil"], 4),
    ];
    let phrases = ["lamp", "SWORD", "brass", "bo", "rope", "troll", "leather", "Brass Key", "sp"];
    let score = |i: usize| match find(phrases[i % phrases.len()], &things) {
        Ok(thing) => thing.weight,
        Err(Miss::Ambiguous) => 100,
        Err(Miss::Failed) => 1000,
    };
    (1..=n as usize).map(score).sum()
}

pub fn bounce(n: i64) -> i64 {
    struct Ball {
        x: i64,
        y: i64,
        dx: i64,
        dy: i64,
    }
    impl Ball {
        fn advance(&mut self) -> bool {
            self.x += self.dx;
            self.y += self.dy;
            let mut bounced = false;
            if !(0..=500).contains(&self.x) {
                (self.dx, bounced) = (-self.dx, true);
            }
            if !(0..=500).contains(&self.y) {
                (self.dy, bounced) = (-self.dy, true);
            }
            bounced
        }
    }
    let mut seed = 1;
    let mut roll = |sides| {
        seed = next_seed(seed);
        seed % sides
    };
    let mut balls: Vec<Ball> =
        (0..100).map(|_| Ball { x: roll(500), y: roll(500), dx: roll(60) - 30, dy: roll(60) - 30 }).collect();
    (0..n).map(|_| balls.iter_mut().map(|ball| i64::from(ball.advance())).sum::<i64>()).sum()
}

pub fn workshop(n: i64) -> i64 {
    struct Job {
        size: i64,
        passes: i64,
    }
    #[derive(Clone, Copy)]
    enum Station {
        Stretcher,
        Halver,
        Packer,
    }
    #[derive(Default)]
    struct Workshop {
        queues: [VecDeque<Job>; 3],
        total: i64,
    }
    impl Workshop {
        fn accept(&mut self, station: Station, size: i64, passes: i64) {
            self.queues[station as usize].push_back(Job { size, passes });
        }

        fn step(&mut self, station: Station) -> bool {
            let Some(Job { size, passes }) = self.queues[station as usize].pop_front() else { return false };
            match station {
                Station::Stretcher => self.accept(Station::Halver, size * 3 + 1, passes + 1),
                Station::Halver => {
                    self.accept(if size > 10 { station } else { Station::Packer }, size / 2, passes + 1)
                }
                Station::Packer => self.total += size * passes,
            }
            true
        }
    }
    let mut workshop = Workshop::default();
    for i in 1..=n {
        workshop.accept(Station::Stretcher, i % 17, 0);
        let mut busy = i % 8 == 0 || i == n;
        while busy {
            busy = false;
            for station in [Station::Stretcher, Station::Halver, Station::Packer] {
                busy |= workshop.step(station);
            }
        }
    }
    workshop.total
}
