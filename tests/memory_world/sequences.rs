//! Generated sequences of operations, against what the servers answered. `sequences/README.md` has the form.

use crate::minimal;
use moo_runtime::{Obj, Value, Verb, include_moo, moo};

fn replay(server: &str, step: Verb) {
    let path = format!("{}/tests/memory_world/sequences/{server}.tsv", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let mut failures = Vec::new();
    for (number, sequence) in text.split("\n\n").enumerate() {
        let mut world = minimal();
        world.add_verb(0, "step", step);
        world.add_verb(0, "play", include_moo!("tests/memory_world/sequences/play.moo"));
        world.add_verb(0, "state", include_moo!("tests/memory_world/sequences/state.moo"));
        world.add_verb(0, "prepare", include_moo!("tests/memory_world/sequences/prepare.moo"));
        world.add_object(4, -1).add_property(4, "owner", Obj(3));
        let hooks = "accept enterfunc exitfunc initialize recycle";
        world.add_verb(4, hooks, include_moo!("tests/memory_world/sequences/hook.moo"));
        moo!(&mut world => $prepare());
        failures.extend(sequence.lines().find_map(|line| {
            let (step, expected) = line.split_once('\t').unwrap();
            let actual = if step == "state" {
                // What a snapshot keeps is checked on the way.
                let saved: Value = world.snapshot().to_string().parse().unwrap();
                world.restore(&saved).unwrap();
                moo!(&mut world => $state())
            } else {
                let step: Value = step.parse().unwrap();
                moo!(&mut world => $play(@step))
            }
            .to_string();
            (actual != expected)
                .then(|| format!("sequence {number}: {step}\n  expected: {expected}\n    actual: {actual}"))
        }));
    }
    assert!(failures.is_empty(), "{} sequences went wrong:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn as_on_lambdamoo() {
    replay("lambdamoo", include_moo!("tests/memory_world/sequences/step.moo"));
}

#[test]
fn as_on_toaststunt() {
    replay("toaststunt", include_moo!("tests/memory_world/sequences/step.moo", dialect = toaststunt));
}
