//! Laws that hold for every value. The seed is fixed, so a run always tries the same cases.
#![allow(deprecated, reason = "odd programs are the point, and get warnings")]

use moo_runtime::{ErrorCode, Obj, ToValue, Truthy, Value, builtins, moo, ops, try_moo};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::hash::{BuildHasher, RandomState};

fn text() -> impl Strategy<Value = String> {
    let characters = select("aAbB01 ~%()[]*.^$\"\\\0\néÉßςΣİı\u{212A}→😀".chars().collect::<Vec<_>>());
    prop_oneof![3 => vec(characters.clone(), 0..5), 1 => vec(characters, 5..80)].prop_map(String::from_iter)
}

/// Words that often differ only in case, in the bit that case is, or after their first bytes.
fn word() -> impl Strategy<Value = String> {
    let stem = select(&["", "", "kettle", "KETTLE", "\u{212A}ettle", "kettlekettlek"][..]);
    (stem, "[kK\u{212A}@`]{0,2}").prop_map(|(stem, end)| stem.to_owned() + &end)
}

fn scalar() -> impl Strategy<Value = Value> {
    prop_oneof![
        3 => (-2..6).prop_map(Value::from),
        1 => select(&[i64::MIN, i64::MIN + 1, i64::MAX, 1 << 32, 64][..]).prop_map(Value::from),
        1 => select(&[0.0, -0.0, 0.5, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN, 5e-324][..]).prop_map(Value::from),
        1 => any::<f64>().prop_map(Value::from),
        4 => text().prop_map(Value::from),
        1 => prop_oneof![-1..2_i64, any::<i64>()].prop_map(|number| Obj(number).into()),
        1 => select(&[ErrorCode::E_NONE, ErrorCode::E_PERM, ErrorCode::E_INTRPT][..]).prop_map(Value::from),
        1 => any::<bool>().prop_map(Value::from),
    ]
}

fn value() -> impl Strategy<Value = Value> {
    scalar().prop_recursive(3, 12, 4, |inner| {
        let key =
            prop_oneof![scalar(), select(&["$obj", "$map", "$err", "$float"][..]).prop_map(Value::from)];
        let map = vec((key, inner.clone()), 0..4).prop_map(|entries| {
            let mut map = moo!([]);
            entries.into_iter().for_each(|(key, value)| ops::set_index(&mut map, &key, value).unwrap());
            map
        });
        prop_oneof![2 => vec(inner, 0..5).prop_map(Value::from), 1 => map]
    })
}

/// Tells apart even what `==` does not: `true` from `1`, and `0.0` from `-0.0`.
fn exact(value: &Value) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap()
}

fn truth_survives<T: Truthy + ToValue>(data: T) -> bool {
    data.to_value().map_or(data.is_truthy(), |value| value.is_truthy()) == data.is_truthy()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_laws_of_logic(a in value(), b in value(), c in value()) {
        prop_assert_eq!(exact(&moo!(a && b)), exact(if a.is_truthy() { &b } else { &a }));
        prop_assert_eq!(exact(&moo!(a || b)), exact(if a.is_truthy() { &a } else { &b }));
        prop_assert_eq!(exact(&moo!(a ? b | c)), exact(if a.is_truthy() { &b } else { &c }));
        prop_assert_eq!(moo!(!a).as_int(), Some(i64::from(!a.is_truthy())));
        prop_assert_eq!(moo!({a && (b && c), a || (b || c)}), moo!({a && b && c, a || b || c}));
        prop_assert_eq!(moo!({!(a && b), !(a || b), !!!a}), moo!({!a || !b, !a && !b, !a}));
        prop_assert_eq!(moo!(a || b && c), a.clone().or(|| &b).and(|| &c));
        prop_assert_eq!(moo!(a && b || c), a.clone().and(|| &b).or(|| &c));
    }

    #[test]
    fn rust_data_is_as_true_as_its_value(small in -1..2_i8, wide: u128, float: f32, letter: char, text in text(), some: bool) {
        let option = some.then_some(small);
        prop_assert!(truth_survives(small) && truth_survives(wide >> 64) && truth_survives(float) && truth_survives(letter));
        prop_assert!(truth_survives(some) && truth_survives(option) && truth_survives(Some(option)) && truth_survives(option.ok_or(1)));
        prop_assert!(truth_survives(&text) && truth_survives(text.as_bytes()) && truth_survives((small, 0)) && truth_survives(Box::new(small)));
        prop_assert!(truth_survives(text.chars().collect::<std::collections::BTreeSet<_>>()));
    }

    #[test]
    fn literals_read_back(value in value()) {
        let read: Value = value.to_string().parse().unwrap();
        prop_assert_eq!(read.to_string(), value.to_string());
        prop_assert_eq!(value.to_literal().unwrap(), value.to_string());
    }

    #[test]
    fn serde_is_exact(value in value()) {
        prop_assert_eq!(exact(&serde_json::from_str(&serde_json::to_string(&value).unwrap()).unwrap()), exact(&value));
        prop_assert_eq!(exact(&postcard::from_bytes(&exact(&value)).unwrap()), exact(&value));
    }

    #[test]
    fn equal_values_hash_alike(a in value(), b in scalar(), c in scalar()) {
        let hasher = RandomState::new();
        let copy: Value = postcard::from_bytes(&exact(&a)).unwrap();
        prop_assert!(a == copy && hasher.hash_one(&a) == hasher.hash_one(&copy));
        prop_assert!(b != c || b.moo_eq(&c) && hasher.hash_one(&b) == hasher.hash_one(&c));
    }

    #[test]
    fn strings_behave_as_their_characters(text in text(), more in text(), from in 1..40_usize, to in 0..90_usize) {
        let characters: Vec<char> = text.chars().chain(more.chars()).collect();
        let expected = if from > to { Some(String::new()) } else { characters.get(from - 1..to).map(String::from_iter) };
        let actual = try_moo!(s = text; (s[40] ! ANY); s = s + more; s = s[from..to]; r = ""; for i in [1..length(s)] r = r + s[i]; endfor r);
        prop_assert_eq!(actual.ok(), expected.map(Value::from));
    }

    #[test]
    fn any_range_of_ascii_text_is_its_bytes(text in "[a-z]{0,40}", from in 0..40_usize, length in 0..18_usize) {
        let expected = if length == 0 { Some("") } else { text.get(from..from + length) };
        let value = Value::from(&*text);
        prop_assert_eq!(try_moo!(s = value; s[from + 1..from + length]).ok(), expected.map(Value::from));
    }

    #[test]
    fn in_finds_the_first_element_that_is_equal(words in vec(word(), 1..6), other in scalar(), at in 0..6_usize) {
        let mut items: Vec<Value> = words.iter().map(|word| Value::from(&**word)).collect();
        let needle = items.remove(0);
        items.insert(at.min(items.len()), other.clone());
        let folded = |text: &str| text.replace('\u{212A}', "k").to_ascii_lowercase();
        let is_needle = |item: &Value| item.as_str().is_some_and(|text| folded(text) == folded(&words[0]));
        let list = Value::from(&items[..]);
        prop_assert_eq!(moo!(-> usize; l = list; needle in l), items.iter().position(is_needle).map_or(0, |at| at + 1));
        prop_assert_eq!(moo!(-> usize; l = list; other in l), items.iter().position(|item| item.moo_eq(&other)).unwrap() + 1);
    }

    #[test]
    fn map_keys_are_ordered_as_strings_compare(entries in btree_map(text(), 0..9, 0..12)) {
        let keys: Vec<&String> = entries.keys().collect();
        let verdict = moo! {
            m = [];
            distinct = {};
            for key in (keys) m[key] = 1; distinct = setadd(distinct, key); endfor
            mapkeys(m) == sort(distinct)
        };
        prop_assert_eq!(verdict, 1);
    }

    #[test]
    fn a_failed_update_changes_nothing_and_none_panics(a in value(), b in value(), c in scalar(), d in scalar()) {
        let binary = [
            ops::add, ops::subtract, ops::multiply, ops::divide, ops::remainder, ops::power, ops::bit_and, ops::bit_or, ops::bit_xor,
            ops::shift_left, ops::shift_right, ops::index, ops::toaststunt::add, ops::toaststunt::remainder,
        ];
        for operator in binary {
            let _ = (operator(&a, &b), operator(&a, &c), operator(&c, &d));
        }
        let _ = (ops::negate(&c), ops::complement(&c), ops::less(&c, &d), ops::toaststunt::position(&c, &a), ops::range(&a, &c, &d));
        let _ = (ops::first_index(&a), ops::last_index(&a), try_moo!(for x in [c..d] break; endfor), try_moo!({x, ?y, @z} = a));
        let updates: [&dyn Fn(&mut Value) -> bool; 3] = [
            &|target| ops::set_index(target, &c, b.clone()).is_ok(),
            &|target| ops::set_range(target, &c, &d, &b).is_ok(),
            &|target| ops::splice(target, &b).is_ok(),
        ];
        let before = exact(&a);
        for update in updates {
            let mut target = a.clone();
            prop_assert!(update(&mut target) || exact(&target) == before);
            prop_assert_eq!(&exact(&a), &before);
        }
    }

    #[test]
    fn no_function_panics(args in vec(value(), 4), texts in vec(text(), 3), last in scalar()) {
        let texts: Vec<Value> = texts.into_iter().map(Value::from).chain([last.clone()]).collect();
        let mixed = [args[0].clone(), last.clone(), last, args[1].clone()];
        for function in builtins::all().map(|function| builtins::toaststunt::find(function.name()).unwrap()) {
            for (args, count) in [&args[..], &texts, &mixed].into_iter().flat_map(|args| (0..=4).map(move |count| (args, count))) {
                let is_counted_right = count >= function.min_args() && function.max_args().is_none_or(|max| count <= max);
                let outcome = function.call(&args[..count]);
                prop_assert!(is_counted_right || outcome.is_err_and(|error| error.code() == ErrorCode::E_ARGS));
            }
        }
    }
}
