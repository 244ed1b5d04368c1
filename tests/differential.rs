//! Generated programs give the same result with inference on and off.
//!
//! `MOO_SEED` and `MOO_PROGRAMS`, read at build time, choose other programs and more of them.
#![deny(warnings)]

use moo_runtime::{Value, Verb, moo_verb};

const PROGRAMS: &[(&str, Verb, Verb)] = include!(concat!(env!("OUT_DIR"), "/programs.rs"));

#[test]
fn inference_changes_no_result() {
    let inputs =
        [r#"{3, "word", {1, 2, 3}}"#, r#"{0, "", {5}}"#, r#"{1.5, "Ünïcödé text, and long", {"a", {}}}"#];
    let mut returned = 0;
    for input in inputs.map(|input| input.parse::<Value>().unwrap()) {
        for (program, optimized, plain) in PROGRAMS {
            let [optimized, plain] =
                [optimized, plain].map(|verb| match verb.call(input.as_list().unwrap()) {
                    Ok(value) => Ok(value.to_string()),
                    Err(exception) => {
                        Err((exception.code().to_string(), exception.traceback()[0].verb_line()))
                    }
                });
            assert_eq!(optimized, plain, "with args = {input}:\n{program}");
            returned += usize::from(plain.is_ok());
        }
    }
    assert!(returned >= PROGRAMS.len(), "only {returned} runs reached a `return`, too few to show much");
}
