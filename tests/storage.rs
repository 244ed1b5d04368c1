//! Lists, strings and maps against simple models, under generated changes in place and on copies.

use fastrand::Rng;
use moo_runtime::__private::{arithmetic, indexing, list, updates};
use moo_runtime::{ErrorCode, Obj, Value, builtins, ops};

/// Makes random changes to a value and its model. Copies taken on the way must keep their contents.
fn exercise<Model: Clone + Default>(
    empty: &str,
    change: fn(&mut Rng, &mut Value, &mut Model),
    check: fn(&Value, &Model),
) {
    for seed in 0..12 {
        let (mut rng, mut value, mut model) =
            (Rng::with_seed(seed), empty.parse().unwrap(), Model::default());
        let mut copies = Vec::new();
        for _ in 0..400 {
            change(&mut rng, &mut value, &mut model);
            // Checking a map sorts it, so some runs go long without.
            if seed % 2 == 0 || rng.u8(..150) == 0 {
                check(&value, &model);
            }
            if rng.u8(..20) == 0 {
                copies.push((value.clone(), model.clone()));
            }
        }
        copies.push((value, model));
        copies.iter().for_each(|(value, model)| check(value, model));
    }
}

fn position(index: usize) -> Value {
    Value::try_from(index + 1).unwrap()
}

/// A range that is mostly short, or with `is_wide` mostly long.
fn span(rng: &mut Rng, length: usize, is_wide: bool) -> (usize, usize) {
    let reach = if rng.u8(..12) == 0 { length } else { 2 };
    let start = rng.usize(..=if is_wide { reach.min(length) } else { length });
    let step = rng.usize(..=reach.min(length - start));
    (start, if is_wide { length - step } else { start + step })
}

fn keep(value: &mut Value, (start, end): (usize, usize)) {
    indexing::keep_range(value, start as i64 + 1, end as i64).unwrap();
}

fn replace(value: &mut Value, (start, end): (usize, usize), with: &Value) {
    indexing::set_range(value, &position(start), &(end as i64).into(), with).unwrap();
}

fn element(rng: &mut Rng) -> Value {
    match rng.u8(..3) {
        0 => rng.i64(..).into(),
        1 => format!("a string that owns memory, {}", rng.u32(..)).into(),
        _ => [rng.i64(..)].into(),
    }
}

#[test]
fn lists() {
    let change = |rng: &mut Rng, value: &mut Value, model: &mut Vec<Value>| {
        let (item, several) = (element(rng), (0..rng.u8(..20)).map(|_| element(rng)).collect::<Vec<_>>());
        match rng.u8(..7) {
            0 => {
                list::push(value, item.clone()).unwrap();
                model.push(item);
            }
            1 => {
                list::push_front(value, item.clone()).unwrap();
                model.insert(0, item);
            }
            2 => {
                let index = rng.usize(..=model.len());
                updates::listinsert(value, &[&item, &position(index)]).unwrap();
                model.insert(index, item);
            }
            3 => {
                let (start, end) = span(rng, model.len(), false);
                replace(value, (start, end), &several.iter().collect());
                model.splice(start..end, several);
            }
            4 if !model.is_empty() => {
                let index = rng.usize(..model.len());
                updates::listdelete(value, &[&position(index)]).unwrap();
                model.remove(index);
            }
            5 if !model.is_empty() => {
                let index = rng.usize(..model.len());
                indexing::set(value, &position(index), item.clone()).unwrap();
                model[index] = item;
            }
            _ => {
                let (start, end) = span(rng, model.len(), true);
                keep(value, (start, end));
                *model = model[start..end].to_vec();
            }
        }
    };
    exercise("{}", change, |value, model| assert_eq!(value.as_list().unwrap(), model));
}

fn text(rng: &mut Rng, alphabet: &str, longest: usize) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..rng.usize(..=longest)).map(|_| *rng.choice(&alphabet).unwrap()).collect()
}

#[test]
fn strings() {
    let change = |rng: &mut Rng, value: &mut Value, model: &mut Vec<char>| {
        let alphabet = if rng.u8(..30) == 0 { "aé😀" } else { "ab\0" };
        let piece = text(rng, alphabet, 20);
        match rng.u8(..6) {
            0 => {
                arithmetic::add(value, &Value::from(&piece)).unwrap();
                model.extend(piece.chars());
            }
            1 => {
                let number = rng.i64(-10..) >> rng.u8(..64);
                updates::tostr(value, &[&number.into(), &Value::from(&piece)]).unwrap();
                model.extend(format!("{number}{piece}").chars());
            }
            2 => {
                let (start, end) = span(rng, model.len(), false);
                replace(value, (start, end), &Value::from(&piece));
                model.splice(start..end, piece.chars());
            }
            3 if !model.is_empty() && !piece.is_empty() => {
                let (index, character) = (rng.usize(..model.len()), piece.chars().next().unwrap());
                assert_eq!(ops::index(value, &position(index)).unwrap(), Value::from(model[index]));
                indexing::set(value, &position(index), character.into()).unwrap();
                model[index] = character;
            }
            _ => {
                let is_wide = rng.u8(..20) > 0;
                let (start, end) = span(rng, model.len(), is_wide);
                keep(value, (start, end));
                *model = model[start..end].to_vec();
            }
        }
    };
    exercise("\"\"", change, |value, model| {
        assert_eq!(value.as_str().unwrap(), String::from_iter(model));
        assert_eq!(indexing::length(value), Ok(model.len() as i64));
    });
}

/// A key, and text that is the same for the same key and sorts as keys do.
fn key(rng: &mut Rng) -> (Value, String) {
    let number = rng.i64(0..9);
    match rng.u8(..9) {
        0 => ((number - 4).into(), format!("0{number}")),
        1 => (Obj(number - 4).into(), format!("1{number}")),
        2 => (ErrorCode::E_PERM.into(), "2".to_owned()),
        3 => {
            let (float, rank) =
                rng.choice([(-1.5, 0), (-0.0, 1), (0.0, 1), (f64::NAN, 2), (-f64::NAN, 2)]).unwrap();
            (float.into(), format!("3{rank}"))
        }
        4 => ((number > 4).into(), format!("4{}", number > 4)),
        _ => {
            let name = "Thirteen Long".repeat(rng.usize(..3)) + text(rng, "kK\u{212A}éÉ@`", 2).as_str();
            (Value::from(&name), format!("5{}", name.to_lowercase()))
        }
    }
}

#[test]
fn maps() {
    type Model = std::collections::BTreeMap<String, (Value, Value)>;
    let change = |rng: &mut Rng, value: &mut Value, model: &mut Model| {
        let (key, order) = key(rng);
        assert_eq!(value.as_map().unwrap().get(&key), model.get(&order).map(|(_, value)| value), "{key}");
        match rng.u8(..100) {
            0 => model.retain(|_, (key, _)| rng.u8(..10) == 0 || updates::mapdelete(value, &[key]).is_err()),
            1 if model.contains_key(&order) => {
                *value = indexing::range(value, &key, &indexing::last(value).unwrap()).unwrap();
                *model = model.split_off(&order);
            }
            2..30 => assert_eq!(updates::mapdelete(value, &[&key]).is_ok(), model.remove(&order).is_some()),
            _ => {
                let item = element(rng);
                indexing::set(value, &key, item.clone()).unwrap();
                model.insert(order, (key, item));
            }
        }
    };
    exercise("[]", change, |value, model| {
        let (map, expected) = (value.as_map().unwrap(), model.values().map(|(key, value)| (key, value)));
        assert!(map.iter().eq(expected.clone()) && map.iter().rev().eq(expected.rev()), "{value}");
        assert_eq!((map.len(), map.iter().len()), (model.len(), model.len()));
    });
}

/// Small integers are found by their number, and move there from the hash table and back.
#[test]
fn maps_of_integers() {
    type Model = std::collections::BTreeMap<i64, i64>;
    let change = |rng: &mut Rng, value: &mut Value, model: &mut Model| {
        let reach = 1 << rng.u8(2..13);
        let (lowest, kept) = (if rng.u8(..60) == 0 { -reach } else { 0 }, rng.u8(2..100));
        if rng.u8(..25) == 0 {
            model.retain(|key, _| {
                rng.u8(..kept) == 0 || updates::mapdelete(value, &[&(*key).into()]).is_err()
            });
        }
        for _ in 0..6 {
            let (key, item) = (rng.i64(lowest..reach), rng.i64(..));
            assert_eq!(value.as_map().unwrap().get(key).and_then(Value::as_int), model.get(&key).copied());
            if rng.u8(..4) == 0 {
                assert_eq!(updates::mapdelete(value, &[&key.into()]).is_ok(), model.remove(&key).is_some());
            } else {
                indexing::set(value, key, item.into()).unwrap();
                model.insert(key, item);
            }
        }
    };
    exercise("[]", change, |value, model| {
        let (map, args) = (value.as_map().unwrap(), std::slice::from_ref(value));
        assert_eq!(moo_runtime::builtins::mapkeys(args).unwrap(), Value::from_iter(model.keys().copied()));
        assert_eq!(
            moo_runtime::builtins::mapvalues(args).unwrap(),
            Value::from_iter(model.values().copied())
        );
        assert!(model.iter().all(|(key, item)| map.get(*key).unwrap() == *item));
        assert!(map.keys().map(|key| key.as_int().unwrap()).eq(model.keys().copied()));
    });
}

#[test]
fn searching_and_replacing() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..3_000 {
        let alphabet = if rng.bool() { "aAb@`\0" } else { "aAé" };
        let (subject, what) = (text(&mut rng, alphabet, 40), text(&mut rng, alphabet, 3));
        let (lower_subject, lower_what) = (subject.to_lowercase(), what.to_lowercase());
        let place = |offset: Option<usize>| offset.map_or(0, |at| subject[..at].chars().count() as i64 + 1);
        let args = [Value::from(&subject), Value::from(&what), 1.into()];
        assert_eq!(builtins::index(&args).unwrap(), place(subject.find(&what)));
        assert_eq!(builtins::index(&args[..2]).unwrap(), place(lower_subject.find(&lower_what)));
        assert_eq!(builtins::rindex(&args[..2]).unwrap(), place(lower_subject.rfind(&lower_what)));
        if !what.is_empty() {
            let replaced =
                builtins::strsub(&[args[0].clone(), args[1].clone(), "0123456789".into()]).unwrap();
            assert_eq!(
                replaced.as_str().unwrap().to_lowercase(),
                lower_subject.replace(&lower_what, "0123456789")
            );
        }
    }
}

/// A value can only point so far into its block.
#[test]
fn cutting_far_from_the_front() {
    let mut items: Value = (0..2_200_000).collect();
    let mut text = Value::from("x".repeat(35 << 20) + "end");
    for round in 1..=4 {
        keep(&mut items, (400_000, 2_600_000 - 400_000 * round));
        list::push_front(&mut items, (-1).into()).unwrap();
        assert_eq!(items.as_list().unwrap()[..2], [-1, 400_000 * round as i64]);
        updates::listdelete(&mut items, &[&1.into()]).unwrap();
        let length = text.as_str().unwrap().len();
        keep(&mut text, (6 << 20, length));
        assert!(text.as_str().is_some_and(|text| text.len() == length - (6 << 20) && text.ends_with("xend")));
    }
}

#[test]
fn threads_share_and_free_values() {
    let shared = Value::map((0..50).map(|key| (key, [format!("the entry whose key is {key}")]))).unwrap();
    let work = |mut copy: Value| {
        move || {
            assert_eq!(indexing::last(&copy).unwrap(), 49);
            list::push(indexing::descend_mut(&mut copy, 7).unwrap(), 1.into()).unwrap();
            assert_eq!(
                ops::index(&copy, &7.into()).unwrap().to_string(),
                r#"{"the entry whose key is 7", 1}"#
            );
        }
    };
    let threads = [shared.clone(), shared.clone(), shared].map(|copy| std::thread::spawn(work(copy)));
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}
