//! Compiled patterns, kept for each thread with the most recently used first.

use super::translate::{Options, translate};
use crate::ErrorCode::E_QUOTA;
use crate::rules::Outcome;
use fancy_regex::{Regex, RegexBuilder};
use std::cell::RefCell;
use std::rc::Rc;

const CAPACITY: usize = 64;
const MAX_BACKTRACKS: usize = 1_000_000;

struct Entry {
    pattern: Box<str>,
    options: Options,
    regex: Rc<Regex>,
}

thread_local! {
    static RECENT: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn compiled(pattern: &str, options: Options) -> Outcome<Rc<Regex>> {
    // The cache is gone if a destructor matches a pattern while its thread ends.
    RECENT
        .try_with(|recent| find_or_add(&mut recent.borrow_mut(), pattern, options))
        .unwrap_or_else(|_| compile(pattern, options))
}

fn find_or_add(recent: &mut Vec<Entry>, pattern: &str, options: Options) -> Outcome<Rc<Regex>> {
    match recent.iter().position(|entry| entry.options == options && *entry.pattern == *pattern) {
        Some(index) => recent[..=index].rotate_right(1),
        None => {
            let regex = compile(pattern, options)?;
            recent.truncate(CAPACITY - 1);
            recent.insert(0, Entry { pattern: pattern.into(), options, regex });
        }
    }
    Ok(Rc::clone(&recent[0].regex))
}

/// A translation is always well formed, so only its size can stop it from compiling.
fn compile(pattern: &str, options: Options) -> Outcome<Rc<Regex>> {
    RegexBuilder::new(&translate(pattern, options)?)
        .backtrack_limit(MAX_BACKTRACKS)
        .build()
        .map(Rc::new)
        .map_err(|_| E_QUOTA)
}
