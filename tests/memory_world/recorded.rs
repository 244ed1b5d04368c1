//! The programs of `conformance/cases/objects.tsv`, against what the servers answered.

use crate::check::{Case, Outcome, check};
use crate::minimal;
use moo_runtime::{Call, Command, Obj, Value, Verb, moo_verb, try_moo};

/// Runs a program for which `set_verb_code` installs one of the verbs compiled beforehand.
fn run(program: Verb, verbs: &[(&'static str, Verb)]) -> Outcome {
    let (mut world, verbs) = (minimal(), verbs.to_vec());
    world.add_function("set_verb_code", move |world, args, _| {
        let (object, which) = (Obj::try_from(&args[0])?, &args[1]);
        let text = Vec::<String>::try_from(&args[2])?.join("\n");
        let names = String::try_from(try_moo!(world => verb_info(object, which)[3])?)?;
        world.add_verb(object, &names, verbs.iter().find(|(known, _)| *known == text).unwrap().1);
        Ok(Value::from([0; 0]))
    });
    program.run(&mut world, &Call::new(Obj::NOTHING, "", &[]).with_command(&Command::new(Obj(3))))
}

#[test]
fn the_servers_answers() {
    const CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/object_cases.rs"));
    check(CASES);
}
