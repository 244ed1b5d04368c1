//! One test for each case file, with one function for each of its lines.

use std::fmt::Write;
use std::{fs, io};

/// Each file, whether it is for `dialect = toaststunt`, and whether it also runs inline.
const FILES: &[(&str, bool, bool)] = &[
    ("truth", false, true),
    ("operators", false, true),
    ("precedence", false, true),
    ("indexing", false, true),
    ("scatter", false, true),
    ("statements", false, true),
    ("builtins", false, true),
    ("pitfalls", false, false),
    ("corners", false, false),
    ("toaststunt", true, true),
    ("toaststunt_corners", true, true),
];

pub fn inline() -> io::Result<String> {
    tests(|program, expected, is_toaststunt, runs_inline| {
        // Inline, a wrong argument count that no `@` hides is a compile error.
        let is_wrong_count =
            expected == "raises\tE_ARGS" && !program.contains('@') && !program.contains("} =");
        let dialect = if is_toaststunt { "#![dialect = toaststunt] " } else { "" };
        (runs_inline && !is_wrong_count)
            .then(|| format!("try_moo! {{ {dialect}{} }}", with_parenthesized_catches(program)))
    })
}

pub fn text() -> io::Result<String> {
    tests(|program, _, is_toaststunt, _| {
        Some(format!(
            "moo_verb!({program:?}{}).call(&[])",
            if is_toaststunt { ", dialect = toaststunt" } else { "" }
        ))
    })
}

fn tests(call: impl Fn(&str, &str, bool, bool) -> Option<String>) -> io::Result<String> {
    let mut code = String::new();
    for &(name, is_toaststunt, runs_inline) in FILES {
        let mut cases = String::new();
        for line in fs::read_to_string(format!("tests/conformance/cases/{name}.tsv"))?.lines() {
            let (program, expected) = line.split_once('\t').expect("a case has a tab after its program");
            if let Some(call) = call(program, expected, is_toaststunt, runs_inline) {
                let _ = writeln!(
                    cases,
                    "Case {{ program: {program:?}, expected: {expected:?}, run: {{ fn run() -> Outcome {{ {call} }} run }} }},"
                );
            }
        }
        if !cases.is_empty() {
            let _ =
                writeln!(code, "#[test] fn {name}() {{ const CASES: &[Case] = &[{cases}]; check(CASES); }}");
        }
    }
    Ok(code)
}

pub fn with_parenthesized_catches(program: &str) -> String {
    let (mut is_in_string, mut is_quoted) = (false, false);
    let convert = |character: char| {
        let was_quoted = std::mem::take(&mut is_quoted);
        match character {
            _ if was_quoted => {}
            '"' => is_in_string = !is_in_string,
            '\\' => is_quoted = true,
            '`' if !is_in_string => return '(',
            '\'' if !is_in_string => return ')',
            _ => {}
        }
        character
    };
    program.chars().map(convert).collect()
}
