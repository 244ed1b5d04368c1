//! Guesses that go from one round of a loop to the next, and hand a round over when they miss.

use crate::{ROWS, compare, intermediate_form};
use moo_runtime::moo_verb;

#[test]
fn a_miss_in_any_round_changes_nothing() {
    let programs = both_ways! {
        "n = m = 0; for r in (args[1])\n n = n + 1;\n m = m * 2 + r[1];\n n = n + r[2]; endfor return {n, m};",
        "n = 0; try for r in (args[1]) n = n + 1; n = n * 10 + r[1] / r[2]; endfor except (ANY) return -n; endtry return n;",
        "n = 0.5; for r, k in (args[1])\n n = n * r[1] + tofloat(k);\n last = r[2] - r[1]; endfor return {n, `last ! ANY', `k ! ANY'};",
        "{t} = args; n = 0; i = 0; while (i < length(t) && t[i + 1][2] > 1)\n i = i + 1;\n n = n + t[i][1]; endwhile return {i, n};",
        "{t} = args; n = 0; for i in [1..3]\n if (t[i][1] > 4) break; elseif (t[i][2] == 2) continue; endif\n n = n + i; endfor return {i, n};",
        "{t} = args; for i in [1..3] for j in [1..2]\n if (t[i][j] > 2) continue i; endif\n if (t[i][j] < 1) return {i, j}; endif endfor endfor",
        "{t} = args; n = 0; for i in [1..3]\n n = n + 1; if (t[i][1] > t[1][2]) t = {@t[2..$], t[1]}; n = n * 3; endif\n n = n + t[1][1]; endfor return n;",
        "{t} = args; s = \"\"; for i in [1..length(t)] for j in [1..2]\n if (t[i][j] != \"a\") s = s + t[i][j]; endif endfor endfor return s;",
        "{t} = args; l = {}; for i in [1..3]\n if (t[i][1] < t[i][2]) l = {@l, t[i][1], t[i]}; else l = {@l, 0}; endif endfor return l;",
        "n = 0; for r in (args[1])\n {a, b} = r;\n n = n + a * b + args[1][1][1]; endfor return {n, `a ! ANY'};",
        "{t} = args; r = t[1]; was = r; for i in [1..2]\n r[i] = r[$] * t[2][i]; endfor return {r, was};",
        "{t} = args; n = 0; for i in [1..3]\n i = i * 2; n = n + `t[i][1] ! E_RANGE => 100'; endfor return n;",
        "{t} = args; n = 0; for i in [1..3] if (i > 5) i = 0; endif\n n = n + t[i][2] * 2; endfor return n;",
        "{t} = args; l = {}; for i in [1..3] if (i > 5) i = 5; endif\n if (t[i][1] > 1) l = {@l, tostr(i)}; endif endfor return l;",
        "{t} = args; n = 0; for i in [1..4]\n n = n + `t[i][1] ! ANY => 100'; if (n > 1000) i = 0; endif endfor return {n, i};",
        "for r in (args[1])\n if (r[1] > 0) s = tostr(r); else return 0; endif endfor return 1;",
    };
    compare(&programs, "'rounds", ROWS);
}

#[test]
fn what_is_hoisted_raises_only_where_it_is_reached() {
    let programs = both_ways! {
        "{t} = args; n = 0; for i in [1..2]\n n = n + (length(t) > 3 ? t[4][i] | i) + t[1][i]; endfor return n;",
        "{t} = args; n = 0; for i in [1..length(t) - 3]\n n = n + t[4][i] / t[3][1]; endfor return n;",
        "{t} = args; n = 0; for i in [1..2]\n if (i > 2) n = never[i]; endif\n n = n + t[i][1]; endfor return n;",
    };
    compare(&programs, "'rounds", ROWS);
}

#[test]
fn any_sequence_is_read_by_position() {
    let programs = both_ways! {
        "l = {}; for s in (args[1]) for i in [1..length(s)]\n l = {@l, s[i]}; endfor endfor return l;",
        "n = 0; for s in (args[1]) i = 0; while (i < 3 && s[i + 1] != \"A\")\n i = i + 1; endwhile n = n * 4 + i; endfor return n;",
    };
    compare(&programs, "sequence::get", ROWS);
}

#[test]
fn a_search_is_not_hoisted() {
    for (search, rule) in [("(x in l)", "comparison::position"), ("m[x]", "indexing::descend")] {
        let text = format!(
            "{{l, m, x}} = args; n = 0; for i in [1..9] if (l[i] > 0) n = n + {search}; endif endfor"
        );
        let form = intermediate_form(&text);
        assert!(form.find("'rounds").unwrap() < form.find(rule).unwrap(), "{form}");
    }
}
