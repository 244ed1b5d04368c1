//! Compiling a pattern, or finding it among those used lately.

use super::refused;
use crate::Exception;
use pcre2::bytes::{Regex, RegexBuilder};
use std::sync::{Arc, Mutex, PoisonError};

const CAPACITY: usize = 64;
/// For the ways to go back. The library's own limit of ten million steps stops a runaway pattern.
const MAX_KIBIBYTES: usize = 32 << 10;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Options {
    pub(super) ignores_case: bool,
    pub(super) is_multiline: bool,
    pub(super) dot_takes_newlines: bool,
    pub(super) ignores_spaces: bool,
    pub(super) is_ungreedy: bool,
}

struct Entry {
    pattern: String,
    options: Options,
    regex: Arc<Regex>,
}

/// The most recently used is first.
static RECENT: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

fn compile(pattern: &str, options: Options) -> Result<Regex, Exception> {
    let ungreedy = if options.is_ungreedy { "(?U)" } else { "" };
    RegexBuilder::new()
        .ucp(true)
        .caseless(options.ignores_case)
        .multi_line(options.is_multiline)
        .dotall(options.dot_takes_newlines)
        .extended(options.ignores_spaces)
        .jit_if_available(true)
        .max_jit_stack_size(Some(MAX_KIBIBYTES << 10))
        .build(&format!("(*LIMIT_HEAP={MAX_KIBIBYTES}){ungreedy}{pattern}"))
        .map_err(|error| refused(&error))
}

pub(super) fn compiled(pattern: &str, options: Options) -> Result<Arc<Regex>, Exception> {
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    match recent.iter().position(|entry| entry.options == options && entry.pattern == pattern) {
        Some(index) => recent[..=index].rotate_right(1),
        None => {
            let regex = Arc::new(compile(pattern, options)?);
            recent.truncate(CAPACITY - 1);
            recent.insert(0, Entry { pattern: pattern.into(), options, regex });
        }
    }
    Ok(Arc::clone(&recent[0].regex))
}
