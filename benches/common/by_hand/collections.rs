//! The world programs that are about lists and maps.

use super::next_seed;
use std::collections::{HashMap, VecDeque};

pub fn ledger(n: i64) -> i64 {
    struct Account {
        balance: i64,
        payments: i64,
    }
    fn pay(accounts: &mut HashMap<String, Account>, from: &str, to: &str, amount: i64) -> Option<()> {
        let payer = accounts.get_mut(from).filter(|payer| payer.balance >= amount)?;
        payer.balance -= amount;
        payer.payments += 1;
        accounts.get_mut(to)?.balance += amount;
        Some(())
    }
    let names: Vec<String> = (1..=200).map(|i| format!("customer-{i}")).collect();
    let mut accounts =
        names.iter().map(|name| (name.clone(), Account { balance: 100, payments: 0 })).collect();
    let name = |number: i64| &names[(number % 200) as usize];
    let refused = (1..=n).filter(|i| pay(&mut accounts, name(i * 7), name(i * i), i % 60).is_none()).count();
    refused as i64 + accounts[&names[4]].payments
}

pub fn orbits(n: i64) -> i64 {
    struct Body {
        x: f64,
        y: f64,
        vx: f64,
        vy: f64,
        mass: f64,
    }
    let body = |x, y, vx, vy, mass| Body { x, y, vx, vy, mass };
    let mut bodies = [
        body(0.0, 0.0, 0.0, 0.0, 39.0),
        body(4.8, -1.1, 0.6, 2.8, 0.03),
        body(8.3, 4.1, -1.0, 1.8, 0.01),
        body(12.8, -15.1, 1.0, 0.8, 0.001),
        body(15.3, -25.9, 0.9, 0.5, 0.002),
    ];
    for _ in 0..n {
        let mut rest = &mut bodies[..];
        while let [a, others @ ..] = rest {
            for b in &mut *others {
                let (dx, dy) = (a.x - b.x, a.y - b.y);
                let squared = dx * dx + dy * dy;
                let pull = 0.01 / (squared * squared.sqrt());
                a.vx -= dx * b.mass * pull;
                a.vy -= dy * b.mass * pull;
                b.vx += dx * a.mass * pull;
                b.vy += dy * a.mass * pull;
            }
            rest = others;
        }
        for body in &mut bodies {
            body.x += 0.01 * body.vx;
            body.y += 0.01 * body.vy;
        }
    }
    (bodies[1].x.abs() * 100.0) as i64
}

pub fn trees(n: i64) -> i64 {
    struct Tree(Option<Box<(Tree, Tree)>>);
    fn grow(depth: i64) -> Tree {
        Tree((depth > 0).then(|| Box::new((grow(depth - 1), grow(depth - 1)))))
    }
    fn size(tree: &Tree) -> i64 {
        1 + tree.0.as_deref().map_or(0, |(left, right)| size(left) + size(right))
    }
    (1..=n).map(|i| size(&grow(10 + i % 3))).sum()
}

pub fn helpers(n: i64) -> i64 {
    fn shift(items: &[i64], newest: i64) -> Vec<i64> {
        [&items[1..], &[newest]].concat()
    }
    fn mean(items: &[i64]) -> i64 {
        items.iter().sum::<i64>() / items.len() as i64
    }
    fn spread(items: &[i64]) -> i64 {
        items.iter().max().unwrap_or(&0) - items.iter().min().unwrap_or(&0)
    }
    fn filter(items: &[i64], floor: i64) -> Vec<i64> {
        items.iter().copied().filter(|&item| item > floor).collect()
    }
    let (mut readings, mut total) = (vec![3, 1, 4, 1, 5, 9, 2, 6], 0);
    for i in 1..=n {
        readings = shift(&readings, i * i % 101);
        total += spread(&readings) + filter(&readings, mean(&readings)).len() as i64;
    }
    total
}

pub fn life(n: i64) -> i64 {
    fn step(grid: &[Vec<u8>]) -> Vec<Vec<u8>> {
        let size = grid.len();
        let around =
            |at: usize| (if at == 0 { size - 1 } else { at - 1 }, if at + 1 == size { 0 } else { at + 1 });
        let mut next = grid.to_vec();
        for (y, row) in next.iter_mut().enumerate() {
            let (up, here, down) = (&grid[around(y).0], &grid[y], &grid[around(y).1]);
            for (x, cell) in row.iter_mut().enumerate() {
                let (left, right) = around(x);
                let near = up[left]
                    + up[x]
                    + up[right]
                    + here[left]
                    + here[right]
                    + down[left]
                    + down[x]
                    + down[right];
                *cell = u8::from(near == 3 || near == 2 && here[x] == 1);
            }
        }
        next
    }
    let mut seed = 1;
    let mut cell = || {
        seed = next_seed(seed);
        u8::from(seed % 3 == 0)
    };
    let mut grid: Vec<Vec<u8>> = (0..32).map(|_| (0..32).map(|_| cell()).collect()).collect();
    let mut total = 0;
    for _ in 0..n {
        grid = step(&grid);
        total += grid.iter().flatten().map(|&cell| i64::from(cell)).sum::<i64>();
    }
    total
}

pub fn ranking(n: i64) -> i64 {
    fn sort(items: &[i64]) -> Vec<i64> {
        if items.len() <= 12 {
            return insertion_sort(items.to_vec());
        }
        let (left, right) = items.split_at(items.len() / 2);
        merge(&sort(left), &sort(right))
    }
    fn insertion_sort(mut items: Vec<i64>) -> Vec<i64> {
        for i in 1..items.len() {
            let (item, mut j) = (items[i], i);
            while j > 0 && items[j - 1] > item {
                items[j] = items[j - 1];
                j -= 1;
            }
            items[j] = item;
        }
        items
    }
    fn merge(left: &[i64], right: &[i64]) -> Vec<i64> {
        let (mut merged, mut i, mut j) = (Vec::with_capacity(left.len() + right.len()), 0, 0);
        while i < left.len() && j < right.len() {
            if left[i] <= right[j] {
                merged.push(left[i]);
                i += 1;
            } else {
                merged.push(right[j]);
                j += 1;
            }
        }
        merged.extend_from_slice(&left[i..]);
        merged.extend_from_slice(&right[j..]);
        merged
    }
    let mut seeds = std::iter::successors(Some(1), |&seed| Some(next_seed(seed))).skip(1);
    let round = |_| {
        let sorted = sort(&seeds.by_ref().take(500).collect::<Vec<_>>());
        sorted[0] + sorted[249] + sorted[499]
    };
    (0..n).map(round).sum()
}

pub fn routes(n: i64) -> i64 {
    let (mut distance, mut queue) = (HashMap::from([(1, 0)]), VecDeque::from([1]));
    while let Some(place) = queue.pop_front() {
        let steps = distance[&place] + 1;
        for next in [place * 2 % n, (place * 3 + 1) % n, (place + 7) % n] {
            distance.entry(next).or_insert_with(|| {
                queue.push_back(next);
                steps
            });
        }
    }
    distance.values().sum()
}
