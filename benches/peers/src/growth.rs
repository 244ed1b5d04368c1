//! What ten times the size costs, for the loops that a naive runtime makes quadratic.

use crate::{Outcome, rounded, timed};
use moo_runtime::{Call, MemoryWorld, Obj, Verb, World, moo_verb};
use std::time::{Duration, Instant};

const SIZE: i64 = 20_000;
const SLOW: Duration = Duration::from_millis(3);
const TIME_FOR_EACH_LOOP: Duration = Duration::from_secs(3);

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
    (
        "`m[k] = v` and `m[$]` in turn",
        moo_verb!("m = []; for i in [1..args[1]] m[i] = i; last = m[$]; endfor return last;"),
    ),
    (
        "`o.m[i][2] = {@o.m[i][2], i}`",
        moo_verb!(
            "this.m = []; for i in [1..args[1]] this.m[i] = {0, {}}; endfor
            for i in [1..args[1]] this.m[i][1] = this.m[i][1] + 1; this.m[i][2] = {@this.m[i][2], i}; endfor
            return length(this.m);"
        ),
    ),
    (
        "`create`, then `descendants`",
        moo_verb!(
            "for i in [1..args[1]] create(this); endfor return length(descendants(this));",
            dialect = toaststunt
        ),
    ),
    (
        "`create`, then `recycle` each",
        moo_verb!(
            "for i in [1..args[1]] create(this); endfor
            n = 0; for child in (children(this)) recycle(child); n = n + 1; endfor return n;"
        ),
    ),
    (
        "`move` into one room",
        moo_verb!("for i in [1..args[1]] move(create(#-1), this); endfor return length(this.contents);"),
    ),
    (
        "`l = this:add(l, x)`",
        moo_verb!("l = {}; for i in [1..args[1]] l = this:add(l, i); endfor return length(l);"),
    ),
];

pub fn report() -> Outcome<()> {
    println!("\n| loop | time at ten times the size |\n| --- | --- |");
    for (name, verb) in LOOPS {
        // A loop that is quadratic would take minutes at the full size.
        let is_slow = (0..5).all(|_| time(name, *verb, SIZE / 10).is_ok_and(|time| time > SLOW));
        let small = if is_slow { SIZE / 10 } else { SIZE };
        let (mut best, start) = ([Duration::MAX; 2], Instant::now());
        for _ in (0..20).take_while(|_| start.elapsed() < TIME_FOR_EACH_LOOP) {
            for (best, size) in best.iter_mut().zip([small, 10 * small]) {
                *best = time(name, *verb, size)?.min(*best);
            }
        }
        let note = if is_slow { format!(", from {small} rounds") } else { String::new() };
        println!("| {name}{note} | {} |", rounded(best[1].div_duration_f64(best[0])));
    }
    Ok(())
}

fn time(name: &str, verb: Verb, size: i64) -> Outcome<Duration> {
    let mut world = MemoryWorld::new();
    world
        .add_property(Obj(0), "m", 0)
        .add_verb(Obj(0), "accept", moo_verb!("return 1;"))
        .add_verb(Obj(0), "add", moo_verb!("{l, x} = args; return {@l, x};"))
        .add_verb(Obj(0), "run", verb);
    let (result, time) = timed(|| world.call_verb(&Call::new(Obj(0), "run", &[size.into()])));
    if result? == size { Ok(time) } else { Err(format!("{name} gives a wrong result").into()) }
}
