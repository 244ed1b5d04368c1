//! `match`, `rmatch` and `substitute`.
//!
//! A pattern goes through `parse`, `program` and `plan` once, and is then run by `backtrack`, or by
//! `lockstep` if that gives up. The regex crates do not serve: their word edges count `_` as a
//! letter, and those with the look-around to spell MOO's are not linear.

mod backtrack;
mod bytes;
mod cache;
mod class;
mod effort;
mod lockstep;
mod parse;
mod plan;
mod program;
mod result;
mod substitute;

pub(super) use substitute::substitute;

use super::arguments::Arguments;
use crate::ErrorCode::E_QUOTA;
use crate::Value;
use crate::rules::Outcome;
use effort::Exhausted;
use program::NO_BOUNDS;

const GROUPS: usize = 9;

pub(super) fn first_match(args: Arguments<'_>) -> Outcome {
    find(args, false)
}

pub(super) fn last_match(args: Arguments<'_>) -> Outcome {
    find(args, true)
}

fn find(args: Arguments<'_>, from_end: bool) -> Outcome {
    let (subject, pattern, case_matters) = (args.chars(0)?, args.chars(1)?, args.flag(2));
    let mut bounds = NO_BOUNDS;
    let is_found =
        cache::with_compiled(pattern.bytes, case_matters, |plan, stack| {
            match backtrack::search(plan, subject, from_end, stack, &mut bounds) {
                Ok(is_found) => Ok(is_found),
                Err(Exhausted) if plan.program.has_back_reference => Err(E_QUOTA),
                Err(Exhausted) => Ok(lockstep::search(&plan.program, subject.bytes, from_end)
                    .map(|found| bounds = found)
                    .is_some()),
            }
        })?;
    Ok(if is_found { result::describe(&bounds, subject, args.any(0)?) } else { Value::EMPTY_LIST })
}
