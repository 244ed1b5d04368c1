//! Each workload as a Rust programmer would write it, with native types.

mod collections;
mod objects;
mod queens;
mod sandpile;
mod shop;
mod text;

pub use collections::{helpers, ledger, life, orbits, ranking, routes, trees};
pub use objects::{bounce, combat, naming, workshop};
pub use queens::queens;
pub use sandpile::sandpile;
pub use shop::shop;
pub use text::{logs, report, scanner};

use std::collections::HashMap;

fn next_seed(seed: i64) -> i64 {
    (seed * 75 + 74) % 65537
}

pub fn logic(n: i64) -> i64 {
    let (mut seed, mut total) = (1, 0);
    for _ in 0..n {
        seed = next_seed(seed);
        let (a, b, c) = (seed % 4, seed % 3, seed % 7);
        total += if a != 0 && b != 0 { b } else { c };
        total += if a == 0 || (b > 1 && c != 0) { 2 } else { 1 };
    }
    total
}

pub fn collatz(n: i64) -> i64 {
    let steps_from = |mut x: i64| {
        let mut steps = 0;
        while x != 1 {
            x = if x % 2 != 0 { 3 * x + 1 } else { x / 2 };
            steps += 1;
        }
        steps
    };
    (1..=n).map(steps_from).max().unwrap_or(0)
}

pub fn mandelbrot(n: i64) -> i64 {
    let mut inside = 0;
    for row in 1..=n {
        for column in 1..=n {
            let cx = 3.0 * column as f64 / n as f64 - 2.0;
            let cy = 2.0 * row as f64 / n as f64 - 1.0;
            let (mut x, mut y, mut k) = (0.0, 0.0, 0);
            while k < 50 && x * x + y * y <= 4.0 {
                (x, y) = (x * x - y * y + cx, 2.0 * x * y + cy);
                k += 1;
            }
            inside += i64::from(k == 50);
        }
    }
    inside
}

pub fn sieve(n: i64) -> i64 {
    let n = n as usize;
    let mut found = 0;
    for _ in 0..20 {
        let mut prime = vec![true; n + 1];
        found = 0;
        for i in 2..prime.len() {
            if prime[i] {
                found += 1;
                let mut j = i * i;
                while j <= n {
                    prime[j] = false;
                    j += i;
                }
            }
        }
    }
    found
}

pub fn sort(n: i64) -> i64 {
    let n = n as usize;
    let mut items: Vec<i64> =
        std::iter::successors(Some(1), |&seed| Some(next_seed(seed))).skip(1).take(n).collect();
    for i in 1..n {
        let item = items[i];
        let mut j = i;
        while j > 0 && items[j - 1] > item {
            items[j] = items[j - 1];
            j -= 1;
        }
        items[j] = item;
    }
    items[0] + items[n / 2 - 1] + items[n - 1]
}

pub fn words(n: i64) -> i64 {
    let mut total = 0;
    for i in 1..=n {
        let text = format!("put the {i} Brass lamps in the old wooden chest ");
        let words: Vec<&str> = text.split_terminator(' ').collect();
        let mut line = String::new();
        for word in &words {
            if !["THE", "a", "an"].iter().any(|article| article.eq_ignore_ascii_case(word)) {
                if !line.is_empty() {
                    line.push('-');
                }
                line.push_str(word);
            }
        }
        total += line.len()
            + words.iter().position(|word| word.eq_ignore_ascii_case("brass")).map_or(0, |at| at + 1);
    }
    total as i64
}

pub fn records(n: i64) -> i64 {
    struct Row {
        name: &'static str,
        /// `None` where the weight is not a number.
        weight: Option<i64>,
        count: Option<i64>,
        others: &'static [i64],
    }
    let row = |name, weight, count, others| Row { name, weight, count, others };
    let rows = [
        row("sword", Some(12), Some(3), &[]),
        row("", Some(5), None, &[]),
        row("torch", Some(9), Some(0), &[]),
        row("coin", None, Some(2), &[]),
        row("rope", Some(0), Some(4), &[7]),
    ];
    let mut total = 0;
    for i in 1..=n as usize {
        let Row { name, weight, count, others } = &rows[i % 5];
        let each = weight.and_then(|weight| weight.checked_div(count.unwrap_or(1))).unwrap_or(-1);
        let name = if name.is_empty() { "thing" } else { name };
        total += name.len() as i64 + if each != 0 { each } else { 10 } + others.len() as i64;
    }
    total
}

pub fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

pub fn tally(n: i64) -> i64 {
    let vocabulary = ["north", "south", "lamp", "Lamp", "take", "drop", "sword", "the", "THE", "wizard"];
    let mut counts: HashMap<String, i64> = HashMap::new();
    let mut seed = 1;
    for _ in 0..n {
        seed = next_seed(seed);
        let mut word = format!("{}{}", vocabulary[(seed % 10) as usize], seed % 13);
        word.make_ascii_lowercase();
        *counts.entry(word).or_default() += 1;
    }
    counts.len() as i64 * counts.values().max().unwrap_or(&0)
}
