//! The declarations of the functions agree with the servers, and with what the runtime does.

use moo_functions::{Builtin, ServerFunction};
use moo_runtime::{ErrorCode, Value, builtins};

fn in_runtime(name: &str, is_toaststunt: bool) -> Option<builtins::Function> {
    if is_toaststunt { builtins::toaststunt::find(name) } else { builtins::find(name) }
}

#[test]
fn names_and_argument_counts() {
    let mut served = 0;
    for line in include_str!("conformance/cases/functions.txt").lines().skip(1) {
        let [name, lambdamoo, toaststunt] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let server_function = ServerFunction::position(name).map(|position| &ServerFunction::ALL[position]);
        served += usize::from(server_function.is_none());
        for (is_toaststunt, own, other) in [(false, lambdamoo, toaststunt), (true, toaststunt, lambdamoo)] {
            let expected = Some(if own == "-" { other } else { own }.to_owned());
            let range = |min: usize, max: Option<usize>| {
                format!("{min}..{}", max.map_or(String::new(), |max| max.to_string()))
            };
            let builtin = Builtin::find(name, is_toaststunt).map(|found| found.parameters);
            let declared = builtin.xor(server_function.and_then(|found| found.parameters(is_toaststunt)));
            assert_eq!(declared.map(|found| range(found.min, found.max)), expected, "{name}");
            assert_eq!(
                in_runtime(name, is_toaststunt).map(|found| range(found.min_args(), found.max_args())),
                expected.filter(|_| server_function.is_none()),
                "{name}"
            );
        }
    }
    assert_eq!(builtins::all().count(), served);
    assert_eq!(Builtin::all().filter(|builtin| !builtin.is_toaststunt_version).count(), served);
}

fn fits(letter: char, value: &Value) -> bool {
    match letter {
        'a' => true,
        'b' => matches!(value.as_int(), Some(0 | 1)),
        'c' => value.is_str() || value.is_list() || value.is_map(),
        'f' => value.is_float(),
        'i' => value.is_int(),
        'l' => value.is_list(),
        'm' => value.is_map(),
        'n' => value.is_int() || value.is_float(),
        'o' => value.is_obj(),
        's' => value.is_str(),
        _ => false,
    }
}

/// Inference trusts these letters, so a call that they rule out must fail in the runtime too.
#[test]
fn types_of_arguments_and_results() {
    let matched = builtins::r#match(&["a".into(), "a".into()]).unwrap();
    let samples: Vec<Value> = r#"{1, 0.5, 1.5, "a", {"a"}, ["a" -> 1], #1, E_PERM, true}"#.parse::<Value>().unwrap().into_iter().chain([matched]).collect();
    for signature in Builtin::all() {
        let (name, function) =
            (signature.name, in_runtime(signature.name, signature.is_toaststunt_version).unwrap());
        let mut has_returned = false;
        for count in signature.parameters.min..=signature.parameters.max.unwrap_or(2) {
            for choice in 0..samples.len().pow(count as u32) {
                let args: Vec<Value> = (0..count)
                    .map(|place| samples[choice / samples.len().pow(place as u32) % samples.len()].clone())
                    .collect();
                let is_allowed =
                    signature.parameters.types().zip(&args).all(|(letter, argument)| fits(letter, argument));
                match function.call(&args) {
                    Ok(result) => {
                        assert!(
                            is_allowed && fits(signature.result, &result),
                            "{name}{args:?} gave {result}"
                        );
                        has_returned = true;
                    }
                    Err(error) => assert!(
                        is_allowed || error.code() == ErrorCode::E_TYPE,
                        "{name}{args:?} raised {error}"
                    ),
                }
            }
        }
        assert_eq!(has_returned, signature.result != 'x', "{name}");
    }
}

#[test]
fn error_numbers() {
    for (number, name) in moo_compiler::ERROR_NAMES.iter().enumerate() {
        assert_eq!(builtins::toint(&[ErrorCode::from_name(name).unwrap().into()]).unwrap(), number);
    }
}
