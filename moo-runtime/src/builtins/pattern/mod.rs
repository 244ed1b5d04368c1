//! `match`, `rmatch` and `substitute`.

mod cache;
mod translate;

use super::arguments::Arguments;
use crate::ErrorCode::{E_INVARG, E_QUOTA};
use crate::Value;
use crate::limits::{check_string, count};
use crate::rules::indexing::zero_based;
use crate::rules::{Outcome, list};
use crate::text::{Chars, search};
use crate::value::string::Joiner;
use translate::Options;

const GROUPS: usize = 9;
const UNMATCHED: Value = Value::static_list(const { &[Value::int(0), Value::int(-1)] });

pub(super) fn first_match(args: Arguments<'_>) -> Outcome {
    find(args, false)
}

pub(super) fn last_match(args: Arguments<'_>) -> Outcome {
    find(args, true)
}

/// Like the servers, this ignores case by folding both sides, so that ranges such as `[A-z]` agree.
fn find(args: Arguments<'_>, from_end: bool) -> Outcome {
    let (original, pattern, case_matters) = (args.chars(0)?, args.str(1)?, args.flag(2));
    let subject = search::comparable(original, case_matters);
    let regex =
        cache::compiled(pattern, Options { case_matters, from_end, is_ascii_subject: original.is_ascii() })?;
    let Some(captures) = regex.captures(&*subject).map_err(|_| E_QUOTA)? else {
        return Ok(Value::EMPTY_LIST);
    };
    let subject = Chars { bytes: subject.as_bytes(), count: original.count, marks: None };
    // The translation wraps the whole pattern in a group, so MOO's group 0 is number 1.
    let bounds = |group: usize| {
        let found = captures.get(group + 1)?;
        Some(
            [count(subject.index_at(found.start()) + 1), count(subject.index_at(found.end()))]
                .map(Value::int),
        )
    };
    let Some([start, end]) = bounds(0) else { return Ok(Value::EMPTY_LIST) };
    let groups = (1..=GROUPS).map(|group| bounds(group).map_or(UNMATCHED, list::of)).collect();
    Ok(list::of([start, end, groups, args.any(0)?.clone()]))
}

pub(super) fn substitute(args: Arguments<'_>) -> Outcome {
    let (template, found) = (args.chars(0)?, args.list(1)?);
    let groups = groups(found).ok_or(E_INVARG)?;
    let mut length = 0;
    fill(template.bytes, &groups, |piece| {
        length += piece.len();
        check_string(length)
    })?;
    let mut joiner = Joiner::with_capacity(length);
    fill(template.bytes, &groups, |piece| {
        joiner.push(piece);
        Ok(())
    })?;
    joiner.finish()
}

fn fill(mut template: &[u8], groups: &[&[u8]], mut write: impl FnMut(&[u8]) -> Outcome<()>) -> Outcome<()> {
    while let Some(at) = template.iter().position(|&byte| byte == b'%') {
        write(&template[..at])?;
        write(match template.get(at + 1) {
            Some(b'%') => b"%",
            Some(digit @ b'0'..=b'9') => groups[usize::from(digit - b'0')],
            _ => return Err(E_INVARG),
        })?;
        template = &template[at + 2..];
    }
    write(template)
}

/// The text of `%0` to `%9`, if `found` has the form that `match` gives.
fn groups(found: &[Value]) -> Option<Vec<&[u8]>> {
    let [_, _, groups, subject] = found else { return None };
    let (groups, subject) = (groups.as_list().filter(|groups| groups.len() == GROUPS)?, subject.as_chars()?);
    let text = |bounds: Option<&[Value]>| {
        let [start, end] = bounds? else { return None };
        match (start.as_int()?, end.as_int()?) {
            (0, -1) => Some(&[][..]),
            (start, end) if start > 0 && (start - 1..=count(subject.count)).contains(&end) => {
                Some(subject.slice(zero_based(start), zero_based(end + 1)).bytes)
            }
            _ => None,
        }
    };
    std::iter::once(Some(&found[..2])).chain(groups.iter().map(Value::as_list)).map(text).collect()
}
