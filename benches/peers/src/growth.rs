//! What ten times the size costs, for the loops that a naive runtime makes quadratic.

use crate::{Outcome, rounded, timed};
use moo_runtime::{Verb, moo_verb};
use std::time::Duration;

const SIZE: i64 = 20_000;

/// Each verb takes a size and gives it back.
const LOOPS: &[(&str, Verb)] = &[
    (
        "`l = {@l, x}`",
        moo_verb!(r#"l = {}; for i in [1..args[1]] l = {@l, i % 2 ? i | "x"}; endfor return length(l);"#),
    ),
    ("`s = s + t`", moo_verb!(r#"s = ""; for i in [1..args[1]] s = s + "x"; endfor return length(s);"#)),
    (
        "`s[i]` through non-ASCII text",
        moo_verb!(
            r#"s = ""; for i in [1..args[1]] s = s + "é"; endfor n = 0; for i in [1..length(s)] n = n + (s[i] == "É"); endfor return n;"#
        ),
    ),
    (
        "`l = l[2..$]`",
        moo_verb!(
            "l = {}; for i in [1..args[1]] l = {@l, 1}; endfor n = 0; while (l) n = n + l[1]; l = l[2..$]; endwhile return n;"
        ),
    ),
    ("`m[k] = v`", moo_verb!("m = []; for i in [1..args[1]] m[i] = i; endfor return length(m);")),
];

pub fn report() -> Outcome<()> {
    println!("\n| loop | time at ten times the size |\n| --- | --- |");
    for (name, verb) in LOOPS {
        let mut best = [Duration::MAX; 2];
        for _ in 0..20 {
            for (best, size) in best.iter_mut().zip([SIZE, 10 * SIZE]) {
                let (result, time) = timed(|| verb.call(&[size.into()]));
                if result? != size {
                    return Err(format!("{name} gives a wrong result").into());
                }
                *best = time.min(*best);
            }
        }
        println!("| {name} | {} |", rounded(best[1].div_duration_f64(best[0])));
    }
    Ok(())
}
