//! `match` and `rmatch`: against an oracle, on long text, and where the servers give no answer.

mod oracle;

use moo_runtime::{Value, builtins};

fn search(subject: &str, pattern: &str, case_matters: bool, from_end: bool) -> Value {
    let function = if from_end { builtins::rmatch } else { builtins::r#match };
    function(&[subject.into(), pattern.into(), case_matters.into()])
        .unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

/// The text of group 1, and where the match starts.
fn first_group(subject: &str, pattern: &str, from_end: bool) -> Option<(String, i64)> {
    let found = search(subject, pattern, false, from_end);
    let start = found.as_list()?.first()?.as_int()?;
    Some((builtins::substitute(&["%1".into(), found]).unwrap().as_str()?.to_owned(), start))
}

fn as_result(groups: oracle::Groups, subject: &str) -> Value {
    let [[start, end], groups @ ..] =
        groups.map(|group| group.map_or([0, -1], |(start, end)| [start as i64 + 1, end as i64]));
    Value::from([start.into(), end.into(), groups.map(Value::from).into(), Value::from(subject)])
}

#[test]
fn generated_patterns_agree_with_the_oracle() {
    let mut generator = oracle::Generator::new(1);
    let mut matches = 0;
    for _ in 0..10_000 {
        let node = generator.pattern();
        let (pattern, random) = (node.spelling(), &mut generator.random);
        for alphabet in ["ab", "aaAb _\n", "aabéÉ→ "] {
            let alphabet: Vec<char> = alphabet.chars().collect();
            let subject: String =
                (0..random.usize(..12)).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
            let case_matters = random.bool();
            let text: Vec<char> =
                if case_matters { subject.clone() } else { subject.to_lowercase() }.chars().collect();
            let all = || (0..=text.len()).filter_map(|start| node.match_at(&text, start));
            for (from_end, groups) in [(false, all().next()), (true, all().next_back())] {
                matches += usize::from(groups.is_some());
                assert_eq!(
                    search(&subject, &pattern, case_matters, from_end),
                    groups.map_or(Value::from([0; 0]), |groups| as_result(groups, &subject)),
                    "{pattern:?} in {subject:?}, case_matters {case_matters}, from_end {from_end}"
                );
            }
        }
    }
    assert!((15_000..45_000).contains(&matches), "{matches} of 60,000 searches matched");
}

/// A search that took quadratic time would not end.
#[test]
fn long_text_is_answered() {
    for words in ["the quick brown fox ", "the quick brówn fox "] {
        let text = words.repeat(10_000);
        for from_end in [false, true] {
            for pattern in [".*%bcat%b", "%(.*%) %<cat", ".*o.*o.*o.*cat", "%(%w+ ?%)+!", "%(%w* *%)*!"] {
                assert_eq!(first_group(&text, pattern, from_end), None, "{pattern}");
            }
            assert_eq!(first_group(&text, "^.*%(%<q%w+%).*$", from_end), Some(("quick".into(), 1)));
        }
    }
}

#[test]
fn more_ways_to_go_back_than_the_stack_holds() {
    let text = format!("x{}c", "ab".repeat(200_000));
    assert_eq!(first_group(&text, "x%(a%|.%)*%(.%)c", false), Some(("a".into(), 1)));
    assert_eq!(first_group(&text, "x%(a%|.%)*%(.%)c", true), Some(("a".into(), 1)));
}

#[test]
fn back_references_in_long_text_are_answered() {
    let text = "the quick brown fox ".repeat(10_000) + "saw SAW it";
    for (pattern, start) in [("%b%(%w+%) %1%b", 200_001), (".*%<%(%w+%) %1 .*it", 1)] {
        assert_eq!(first_group(&text, pattern, false), Some(("saw".into(), start)));
    }
    assert_eq!(first_group(&text[..200_000], ".*%<%(%w+%) %1 ", true), None);
    assert_eq!(first_group(&text[..2_000], "%(.+%) %1!", false), None);
}

#[test]
fn repeating_what_can_be_empty() {
    for (subject, pattern, group) in [
        ("aab", "%(a*%)*b", "aa"),
        ("b", "%(a*%)+b", ""),
        ("abc", "%(a%|b%|%)*c", "b"),
        ("ab", "%(a*%)*%1b", ""),
        ("b", "%(a*%)%1*b", ""),
    ] {
        assert_eq!(first_group(subject, pattern, false), Some((group.into(), 1)), "{pattern}");
    }
}

#[test]
fn case_partners_can_differ_in_width() {
    assert_eq!(first_group("→k\u{212A}!", "%(k%)%1!", false), Some(("k".into(), 2)));
    assert_eq!(first_group("→\u{212A}k!", "%(k%)%1!", false), Some(("\u{212A}".into(), 2)));
}

#[test]
fn the_longest_patterns_need_little_stack() {
    let nested = format!("{}a{}", "%(".repeat(25), "%)*".repeat(25));
    for pattern in ["a?".repeat(16_000), "b%|".repeat(10_000) + "a+", nested] {
        assert_eq!(search("aaa", &pattern, true, false).as_list().unwrap()[..2], [1, 3]);
    }
}

#[test]
fn a_run_gives_back_what_an_edge_or_a_copy_needs() {
    assert_eq!(first_group("ab", "%([ab]*%)%<", false), Some((String::new(), 1)));
    assert_eq!(first_group("aa", "%(a+%)%1", false), Some(("a".into(), 1)));
}

#[test]
fn a_short_line_allocates_only_the_lists_of_its_result() {
    for (pattern, allocations) in [("dragon", 0), ("%bbob%b", 1), ("^%(%w+%) %(.+%) to %(%w+%)$", 2)] {
        let args = ["Give the Long Sword to Bob".into(), pattern.into()];
        let call = || drop(builtins::r#match(&args).unwrap());
        call();
        assert_eq!(allocation_counter::measure(call).count_total, allocations, "{pattern}");
    }
}
