//! Guesses that use properties, and assign them only when they end.

use crate::intermediate_form;
use moo_runtime::{Call, MemoryWorld, Obj, Value, Verb, World, moo, moo_verb};

/// Each gets an object and a number.
const PROGRAMS: &[(&str, [Verb; 2])] = &both_ways![
    "this.a1 = this.a1 + this.b; this.b = this.a1 * this.B; return this.b;",
    "this.a1 = this.a1 + 1;\nthis.b = 10 / this.b;\nthis.c = this.a1;",
    "{o, k} = args; this.a1 = this.a1 + k; o.b = o.a1 + k; this.c = this.b + o.c; return o.c;",
    "{o, k} = args; o.a1 = o.a1 - k; k = k + o.b; o.c = o.c / k; return k;",
    "{o, k} = args; j = k; k = this.a1 + k; j = j + this.b; this.c = k + j + this.c; return {j, k};",
    "{o, k} = args; if (o.a1 > k) o.b = k; return o.c + k; elseif (o.b) o.c = o.b - k; else return; endif return o.c;",
    "{o, k} = args; this.a1 = this.a1 + k; o = #3; o.b = o.a1 + k; return o.b;",
    "{o, k} = args; this.a1 = o; this.b = this.b + k; x = this.a1; this.a1 = this.c; return x;",
    "{o, k} = args; if (k > 1) this.missing = 1; endif this.a1 = this.a1 + k; return this.a1;",
    "{o, k} = args; for o in ({#2, #3, #2}) o.a1 = o.a1 + k; if (o.a1 > o.b) continue; endif o.c = o.c * k; endfor",
    "{o, k} = args; for i in [1..3] try o.a1 = o.a1 + k; if (o.b > k) break; endif finally #2.c = #2.c + k; endtry endfor",
    "{o, k} = args; try this.a1 = this.a1 + k; k = 9; this.b = this.c / this.b; except (ANY) return k; endtry",
    "return this.a1 > 0 && this.b < args[2] ? this.c | `this.a1 + this.b ! E_TYPE';",
    "l = args[1]; this.a1 = this.a1 + args[2]; this.b = this.b / this.c; return typeof(l) == LIST && {@l, 1};",
    "if (args[2] > 1) k = 1; endif this.a1 = this.a1 + 1; this.b = k + this.b; return this.b;",
    "fork (0) this.a1 = this.a1 + this.b; this.c = this.c - this.a1; endfork",
];

/// The values of `a1`, `b` and `c`, and the argument.
const VALUES: &[&str] = &[
    "{1, 2, 3, 1}",
    "{5, 0, 0, 2}",
    "{1.5, 2.0, -3.0, 0.5}",
    "{1e308, 1e308, 1.0, 1e308}",
    "{1, 2.0, 3, 1}",
    "{1, 2, 3.0, 2}",
    r#"{"a", "b", "a string too long to be inline", "d"}"#,
    r#"{1, 2, {"a list"}, 1}"#,
];

/// These store in elements, or keep an object open from round to round.
const ON_ELEMENTS: &[(&str, [Verb; 2])] = &both_ways![
    "this.a1[args[2]] = this.a1[args[2]] + this.c;",
    "{o, k} = args; this.c = this.c + 1;\nthis.b[k][this.c] = this.a1[k];\nthis.c = this.c - 1;",
    "{o, k} = args; was = o.b; o.b[k][1] = o.b[k][1] + 1; return was;",
    "{o, k} = args; if (o.c > 1) o.a1[k] = o.a1; else o.c = o.c + 1; endif return o.c;",
    "{o, k} = args; this.b[this.a1[k]][1] = `o.a1[k] + 1 ! E_RANGE => 0';",
    "{o, k} = args; this.c = this.c + 1; o.a1[k] = o.a1[k] + 1; this.a1[k] = this.a1[k] * 2;",
    "{o, k} = args; for i in [1..3] o.a1[i] = o.a1[i] + o.c; endfor",
    "{o, k} = args; n = 0; for i in [1..length(o.a1)]\n n = n + o.a1[i] * this.c; endfor return n;",
    "{o, k} = args; n = 0; for i in [1..2] if (o.a1[i] > this.c) o.a1 = {0, 0}; o = #3; n = n + 10; endif n = n + 1; endfor return n;",
    "{o, k} = args; n = 0; while (n < this.c && o.b[k][1] > 0 && n < 3) n = n + 1; endwhile return n;",
];

const COLLECTIONS: &[&str] = &[
    "{{1, 2}, {{1, 2, 3}, {4}}, 1, 1}",
    "{{2, 5, 1}, {{1, 2, 3}, {4}}, 2, 2}",
    "{{1.5, 2.0}, {{1.5}, {2.5}}, 0.5, 2}",
    r#"{["Key" -> 1], ["Key" -> {1, 2}, 1 -> {0}], 1, "Key"}"#,
    r#"{["key" -> "KEY"], ["key" -> [1 -> 1]], 1, "KEY"}"#,
    r#"{[1 -> 2, 2 -> 1], [1 -> {1, 2}, 2 -> "ab"], 1, 1}"#,
    r#"{"ab", {"cd", 7}, 1, 2}"#,
];

/// `#3` inherits all from `#2`, and `#4` has other properties in the same slots.
fn world(verb: Verb, values: &[Value], permissions: Option<&str>) -> MemoryWorld {
    let mut world = MemoryWorld::new();
    world.add_object(3, 2).add_property(4, "c", 7).add_property(4, "a1", 8).add_object(5, -1);
    for (name, value) in ["a1", "b", "c"].into_iter().zip(values) {
        world.add_property(2, name, value.clone());
    }
    world.add_verb(2, "run", verb);
    if let Some(letters) = permissions {
        moo! { &mut world =>
            set_verb_info(#2, "run", {#5, "rxd", "run"});
            for o in ({#2, #3})
                set_property_info(o, "a1", {#5, ""});
                set_property_info(o, "b", {#0, letters});
                set_property_info(o, "c", {#0, "rw"});
            endfor
        };
        world.check_permissions(true);
    }
    world
}

#[test]
fn a_guess_changes_no_result_and_no_world() {
    compare_worlds(PROGRAMS, VALUES);
}

#[test]
fn nor_does_one_on_elements() {
    compare_worlds(ON_ELEMENTS, COLLECTIONS);
}

fn compare_worlds(programs: &[(&str, [Verb; 2])], values: &[&str]) {
    let permissions = [None, Some("rw"), Some("r"), Some("w"), Some("")];
    for (text, verbs) in programs {
        let mut returned = 0;
        for (values, permissions) in values.iter().flat_map(|values| permissions.map(|each| (values, each))) {
            let parsed: Value = values.parse().unwrap();
            let parsed = parsed.as_list().unwrap();
            for (this, other) in [(2, 2), (3, 2), (2, 3), (3, 4), (2, -1)] {
                let mut worlds = verbs.map(|verb| world(verb, parsed, permissions));
                // The first run learns where the properties are.
                for round in 0..3 {
                    let [optimized, plain] = worlds.each_mut().map(|world| {
                        let outcome = world.call_verb(&Call::new(Obj(this), "run", &[Obj(other).into(), parsed[3].clone()]));
                        let outcome = outcome.map_err(|error| (error.code().clone(), error.traceback()[0].verb_line()));
                        let forked = world.advance(std::time::Duration::ZERO).is_ok();
                        let state = moo!(&mut *world => {#2.a1, #2.b, #2.c, #3.a1, #3.b, #3.c, #4.a1, #4.c, is_clear_property(#3, "b")});
                        (outcome, forked, state)
                    });
                    returned += usize::from(plain.0.is_ok());
                    assert_eq!(
                        optimized, plain,
                        "round {round}, #{this} and #{other}, {values}, {permissions:?}: {text}"
                    );
                }
            }
        }
        assert!(returned > 0, "{text} never returns");
    }
}

#[test]
fn each_program_is_guessed_at() {
    for (text, _) in PROGRAMS.iter().chain(ON_ELEMENTS) {
        assert!(intermediate_form(text).contains("draft::open"), "no guess in {text}");
    }
}

#[test]
fn a_guess_follows_changes_to_definitions() {
    let mut world = MemoryWorld::new();
    world.add_property(1, "first", 0).add_property(2, "count", 10).add_object(3, 2).add_object(2, 1);
    world.add_property(4, "count", 500).add_property(4, "step", 100).add_property(2, "step", 1);
    let counts = moo! { &mut world =>
        counts = {};
        for change in [1..6]
            #3.count = #3.count + #3.step;
            counts = {@counts, #3.count};
            change == 2 && delete_property(#1, "first");
            change == 3 && (#2.step = 5);
            change == 4 && chparent(#3, #4);
        endfor
        counts
    };
    assert_eq!(counts.to_string(), "{11, 12, 13, 18, 600, 700}");
}

#[test]
fn a_guess_finds_its_properties_among_any_number() {
    for count in [9, 65_535, 65_537] {
        let mut world = MemoryWorld::new();
        (0..count).for_each(|number| _ = world.add_property(1, &format!("p{number}"), number));
        let seen = moo! { &mut world =>
            for i in [1..3]
                #1.p0 = #1.p1 + #1.p2 + #1.p3 + #1.p4 + #1.p5 + #1.p6 + #1.p7 + #1.p8;
                seen = {#1.p0, (#1.missing + 0 ! E_PROPNF), (#1.p65536 + 0 ! E_PROPNF => 65536)};
            endfor
            seen
        };
        assert_eq!(seen.to_string(), "{36, E_PROPNF, 65536}", "with {count}");
    }
}
