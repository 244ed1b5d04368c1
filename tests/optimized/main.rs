//! Programs that are optimised in a known way give what unoptimised ones do, whatever their input.
#![deny(warnings)]

use moo_compiler::{Options, Output, Source, lex};
use moo_runtime::{Value, Verb};

macro_rules! both_ways {
    ($($text:literal,)*) => {
        [$(($text, [moo_verb!($text), moo_verb!($text, __optimize = false)])),*]
    };
}

mod borrows;
mod callees;
mod drafts;
mod fills;
mod guesses;
mod rounds;

/// The result and its exact spelling, or the error's code and line.
fn outcome(verb: &Verb, args: &[Value]) -> Result<String, (String, Option<u32>)> {
    let result = verb.call(args).map(|value| value.to_string());
    result.map_err(|error| (error.code().to_string(), error.traceback()[0].verb_line().into()))
}

fn intermediate_form(text: &str) -> String {
    let (options, source) =
        (Options::SOURCE_TEXT, Source { file: String::new(), first_line: 1, lines_match: true });
    let tokens = lex::text::lex(text, proc_macro2::Span::call_site(), options).ok().unwrap();
    moo_compiler::verified(tokens, options, &Output::Verb, &source).ok().unwrap().to_string()
}

/// Checks that each program is compiled with `feature`, and that this changes nothing for any input.
fn compare(programs: &[(&str, [Verb; 2])], feature: &str, inputs: &[&str]) {
    for (text, [optimized, plain]) in programs {
        assert!(intermediate_form(text).contains(feature), "no {feature} in {text}");
        let mut returned = 0;
        for input in inputs {
            let args = [input.parse().unwrap()];
            let expected = outcome(plain, &args);
            assert_eq!(outcome(optimized, &args), expected, "with {input}: {text}");
            returned += usize::from(expected.is_ok());
        }
        assert!(returned > 0, "{text} never returns");
    }
}

const ROWS: &[&str] = &[
    "{{1, 2}, {3, 4}, {5, 6}}",
    "{{1.5, 2.0}, {3.0, -4.0}, {5.0, 6.0}}",
    r#"{{"a", "B"}, {"b", "d"}, {"E", "e"}}"#,
    r#"{{1, 2}, {3.0, 4.0}, {"e", "f"}, {7, 8}}"#,
    "{{1, 2}, {3, 4.0}, {5, 6}}",
    "{{1, 2}, {3}, {5, 6}}",
    "{{1, 2}, {3, 0}, {0, 0}}",
    "{{1.0, 2.0}, {1e308, 1e308}, {1.0, 0.0}}",
    "{{9223372036854775807, 2}, {-9223372036854775807, -1}}",
    r#"{{1, 2}, [1 -> 3, 2 -> 4, 9 -> 0], "xy", {#1, #2}}"#,
    "[1 -> {1, 2}, 2 -> {3, 4}]",
    r#"{"aA", "[{", "éÉ", "@`", "a string of more than a few bytes"}"#,
    "{{1, 2}, 7}",
    "{}",
    "3",
];
