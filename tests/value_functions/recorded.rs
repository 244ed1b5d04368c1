//! Answers recorded from LambdaMOO 1.8.3 and ToastStunt 2.7.3, in UTC, for model-written arguments.
//!
//! A line of `answers.tsv` has a function, its arguments, the server and its answer. A fifth column is
//! the answer here, where that departs as `docs/functions.md` says. Control characters are written as
//! their pictures, such as `␛`, and bytes that are no UTF-8 as `\xE9`.

use crate::table::value_functions;
use moo_runtime::{
    Call, Exception, MemoryWorld, Obj, Value, Verb, World, call_value_function, moo, moo_verb,
};

const LAMBDAMOO: Verb = moo_verb!("return call_function(@args);");
const TOASTSTUNT: Verb = moo_verb!("return call_function(@args);", dialect = toaststunt);

/// Answers `call_function(name, …)` by handing it on.
struct HandsOn;

impl World for HandsOn {
    fn call_function(&mut self, _: &str, args: &[Value], caller: &Call<'_>) -> Result<Value, Exception> {
        call_value_function(args[0].as_str().unwrap(), &args[1..], caller)
    }
}

fn rows() -> impl Iterator<Item = Vec<String>> {
    let control =
        |c| if ('␀'..='␟').contains(&c) { char::from((u32::from(c) - 0x2400) as u8) } else { c };
    let unpictured = move |field: &str| field.chars().map(control).collect();
    include_str!("answers.tsv").lines().map(move |line| line.split('\t').map(unpictured).collect())
}

/// Of what depends on the time or on chance, only the shape is recorded.
fn described(name: &str, outcome: Result<Value, Exception>) -> String {
    match (name, outcome) {
        (_, Err(exception)) => format!("raises {}", exception.code()),
        ("ftime", Ok(time)) => format!("has type {}", moo!(typeof(time))),
        ("random_bytes", Ok(bytes)) => format!("has bytes {}", moo!(length(decode_binary(bytes, 1)))),
        (_, Ok(value)) => format!("returns {value}"),
    }
}

/// The server's compiler fuses multiplications and additions, which changes the last digits of noise.
fn is_same_noise(found: &str, expected: &str) -> bool {
    let number = |answer: &str| answer.strip_prefix("returns ")?.parse::<f64>().ok();
    number(found).zip(number(expected)).is_some_and(|(found, expected)| (found - expected).abs() < 1e-10)
}

fn check(world: &mut dyn World) {
    let mut wrong = Vec::new();
    for row in rows() {
        let (name, expected) = (row[0].as_str(), row.last().unwrap());
        let given: Value = row[1].parse().unwrap();
        let args: Vec<Value> = std::iter::once(name.into()).chain(given).collect();
        let verbs: &[Verb] = match row[2].as_str() {
            "lambdamoo" => &[LAMBDAMOO],
            "toaststunt" => &[TOASTSTUNT],
            _ => &[LAMBDAMOO, TOASTSTUNT],
        };
        for verb in verbs {
            let found = described(name, verb.run(world, &Call::new(Obj::NOTHING, "", &args)));
            if found != *expected && !(name == "simplex_noise" && is_same_noise(&found, expected)) {
                wrong.push(format!("{}\t{found}", row.join("\t")));
            }
        }
    }
    assert!(wrong.is_empty(), "the last column is what was found:\n{}", wrong.join("\n"));
}

#[test]
fn in_a_world_that_hands_them_on() {
    check(&mut HandsOn);
}

#[test]
fn in_a_memory_world() {
    check(&mut MemoryWorld::new());
}

#[test]
fn each_function_has_twenty() {
    // The answers for Argon2 are in `conformance/cases/objects.tsv`.
    for name in value_functions().filter(|name| !name.starts_with("argon2")) {
        assert!(rows().filter(|row| row[0] == name).count() >= 20, "{name}");
    }
}
