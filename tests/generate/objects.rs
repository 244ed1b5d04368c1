//! The cases that need a world, once for each server that gave the answer.

use std::fmt::Write;
use std::{fs, io};

/// The lines of each verb that a program gives to `set_verb_code`, as a list of strings.
fn programmed_verbs(program: &str) -> impl Iterator<Item = Vec<String>> {
    program.split("set_verb_code(").skip(1).map(|call| {
        let mut characters = call.chars().skip_while(|&character| character != '{');
        let (mut lines, mut is_in_string) = (Vec::<String>::new(), false);
        while let Some(character) = characters.next() {
            match (character, is_in_string, lines.last_mut()) {
                ('"', false, _) => {
                    lines.push(String::new());
                    is_in_string = true;
                }
                ('"', true, _) => is_in_string = false,
                ('\\', true, Some(line)) => line.extend(characters.next()),
                (_, true, Some(line)) => line.push(character),
                ('}', false, _) => break,
                _ => {}
            }
        }
        lines
    })
}

pub fn table() -> io::Result<String> {
    let mut cases = String::new();
    for line in fs::read_to_string("tests/conformance/cases/objects.tsv")?.lines() {
        let (case, server) = line.rsplit_once('\t').expect("a case ends with its server");
        let (program, expected) = case.split_once('\t').expect("a case has a tab after its program");
        for dialect in ["lambdamoo", "toaststunt"].into_iter().filter(|name| [name, "both"].contains(&server))
        {
            let compiled = |text: &str| format!("moo_verb!({text:?}, dialect = {dialect})");
            let mut verbs = String::new();
            for text in programmed_verbs(program).map(|lines| lines.join("\n")) {
                let _ = write!(verbs, "({text:?}, {}),", compiled(&text));
            }
            let (title, program) = (format!("{dialect}: {program}"), compiled(program));
            let _ = writeln!(
                cases,
                "Case {{ program: {title:?}, expected: {expected:?}, run: || run({program}, &[{verbs}]) }},"
            );
        }
    }
    Ok(format!("&[{cases}]"))
}
