//! What each thread keeps between searches: compiled patterns, and the backtracker's stack.

use super::backtrack::Frame;
use super::parse::parse;
use super::plan::Plan;
use super::program::Program;
use crate::rules::Outcome;
use crate::text::utf8;
use std::cell::RefCell;

const CAPACITY: usize = 64;

struct Cache {
    /// The most recently used is first.
    recent: Vec<Entry>,
    stack: Vec<Frame>,
}

struct Entry {
    pattern: Box<[u8]>,
    case_matters: bool,
    plan: Box<Plan>,
}

thread_local! {
    static CACHE: RefCell<Cache> = const { RefCell::new(Cache::new()) };
}

#[inline]
pub(super) fn with_compiled<T>(
    pattern: &[u8],
    case_matters: bool,
    mut search: impl FnMut(&Plan, &mut Vec<Frame>) -> Outcome<T>,
) -> Outcome<T> {
    let mut search_in = |cache: &mut Cache| {
        cache.bring_to_front(pattern, case_matters)?;
        search(&cache.recent[0].plan, &mut cache.stack)
    };
    // The cache is gone if a destructor matches a pattern while its thread ends.
    CACHE
        .try_with(|cache| search_in(&mut cache.borrow_mut()))
        .unwrap_or_else(|_| search_in(&mut Cache::new()))
}

impl Cache {
    const fn new() -> Self {
        Self { recent: Vec::new(), stack: Vec::new() }
    }

    fn bring_to_front(&mut self, pattern: &[u8], case_matters: bool) -> Outcome<()> {
        let is_wanted = |entry: &Entry| entry.case_matters == case_matters && *entry.pattern == *pattern;
        match self.recent.iter().position(is_wanted) {
            Some(index) => (0..index).rev().for_each(|index| self.recent.swap(index, index + 1)),
            None => {
                let program = Program::new(&parse(utf8(pattern), case_matters)?, case_matters);
                let plan = Box::new(Plan::new(program));
                self.recent.truncate(CAPACITY - 1);
                self.recent.insert(0, Entry { pattern: pattern.into(), case_matters, plan });
            }
        }
        Ok(())
    }
}
