//! Variables that point into other values, and tests for a prefix.

use crate::{ROWS, compare};
use moo_runtime::moo_verb;

#[test]
fn a_borrowed_variable_keeps_its_value() {
    let programs = both_ways! {
        "t = args[1]; t = {@t, 0}; x = t[1]; y = x[$]; return {y, x};",
        "t = {@args[1], 0}; for x in (t)\n y = typeof(x); t = {y, @t}; endfor return t;",
        "t = {@args[1], 0}; for i in [1..2] x = t[i];\n y = x[1]; t[i] = 0; t = {@t, y}; endfor return t;",
        "l = {}; for x, k in (args[1]) l = {@l, k, x}; endfor return l;",
        "l = {}; for x in (args[1]) for c, i in (x) l = {@l, c}; endfor endfor return l;",
        "{x, y, @t} = args[1]; try y = t[9]; except (ANY) t = x; endtry return {x, y, t};",
    };
    compare(&programs, "let x.", ROWS);
    for (text, _) in programs {
        let form = crate::intermediate_form(text);
        assert!(form.lines().any(|line| line.contains("let x.") && line.contains("&value")), "{form}");
    }
}

#[test]
fn a_variable_that_outlives_its_source_has_its_own_value() {
    let programs = both_ways! {
        "t = {@args[1], 0}; x = t[1]; t[1] = 9; return {x, t};",
        "t = {@args[1], 0}; x = t[1]; y = x[1]; t = y; return {y, t};",
        "for x in ({@args[1], 0}) if (x) break; endif endfor return x;",
        "t = {@args[1], 0}; x = 0; for i in [1..3] y = x; x = t[1]; t = {y, @t}; endfor return t;",
        "t = {@args[1], 0}; x = t[1]; try t = t[2..$]; t[9]; finally return {x, t}; endtry",
        "t = {@args[1], 0}; x = t[1]; t = {@t, x}; return t;",
        "l = {}; for x, k in (args[1]) y = x; l = {@l, k}; endfor return {l, x};",
        "t = {@args[1], 0}; {x, @t} = t; return {x, t};",
        "t = {@args[1], 0}; x = t[1]; while (typeof(x) == LIST) x = x[1]; endwhile return x;",
    };
    compare(&programs, "let x.", ROWS);
}

#[test]
fn a_prefix_is_where_index_finds_it() {
    let programs = both_ways! {
        r#"l = {}; for s in (args[1]) for p in ({"", "a", "A", "aa", "É", "{", "`", "A STRING OF MORE T"})
             l = {@l, index(s, p) == 1, index(p, s) != 1, index(s, p)}; endfor endfor return l;"#,
    };
    compare(&programs, "starts_with", ROWS);
    let found = moo_verb!(
        r#"l = {}; for c in ({"o", "N", "@", "`", "1", "x"}) l = {@l, index(args[1], c)}; endfor return l;"#
    );
    assert_eq!(found.call(&["Once `1 upon @".into()]).unwrap().to_string(), "{1, 2, 14, 6, 7, 0}");
}
