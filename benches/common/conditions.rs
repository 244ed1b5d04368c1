//! One condition over Rust variables, written four ways. Each counts the players that it holds for.

use moo_runtime::{Truthy, fu, moo, truthy};

pub struct Player {
    name: String,
    hp: i32,
    curses: Vec<u8>,
    shield: Option<u32>,
}

pub type Counter = fn(&[Player]) -> usize;

pub const BY_HAND: Counter = |players| {
    let is_ready = |Player { name, hp, curses, shield }: &&Player| {
        (!name.is_empty() && *hp > 10 && curses.is_empty()) || shield.is_some_and(|strength| strength != 0)
    };
    players.iter().filter(is_ready).count()
};

pub const MACROS: &[(&str, Counter)] = &[
    ("moo!", |players| {
        let is_ready = |Player { name, hp, curses, shield }: &&Player| {
            moo!(name && hp > 10 && !curses || shield ? 1 | 0).is_truthy()
        };
        players.iter().filter(is_ready).count()
    }),
    ("truthy!", |players| {
        let is_ready =
            |Player { name, hp, curses, shield }: &&Player| truthy!(name && *hp > 10 && !curses || shield);
        players.iter().filter(is_ready).count()
    }),
    ("fu!", |players| {
        let is_ready =
            |Player { name, hp, curses, shield }: &&Player| fu!(name && *hp > 10 && !curses || !!shield);
        players.iter().filter(is_ready).count()
    }),
];

/// Players that between them take every way through the condition.
pub fn players() -> Vec<Player> {
    let player = |index: u32| Player {
        name: "x".repeat(index as usize % 3),
        hp: (index % 4 * 7) as i32,
        curses: vec![1; usize::from(index.is_multiple_of(5))],
        shield: index.is_multiple_of(2).then_some(index % 3),
    };
    (0..2_000).map(player).collect()
}
