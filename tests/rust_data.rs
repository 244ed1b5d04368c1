//! Inline MOO among Rust's variables, functions and control flow.

use moo_runtime::ErrorCode::{E_INVARG, E_PERM, E_RANGE, E_TYPE};
use moo_runtime::{Exception, Truthy, Value, moo, try_moo};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::task::{Context, Poll, Waker};

/// Has `Truthy` and nothing else: it cannot be cloned or converted.
struct Door(bool);

impl Truthy for Door {
    fn is_truthy(&self) -> bool {
        self.0
    }
}

#[test]
fn variables_are_borrowed() {
    let (name, items) = (String::from("Ada"), vec![String::from("lamp")]);
    assert_eq!(moo!(name && items[1] + " for " + name), "lamp for Ada");
    assert_eq!(moo!(name || "stranger"), name);
    assert_eq!(items.len(), 1);
}

#[test]
fn numbers_need_no_annotation() {
    let n = 0;
    let x = 1.5;
    let list = [1, 2];
    assert_eq!(moo!({n || 7, n + 1, x * 2.0, n ? 1 | 2, list[2]}).to_string(), "{7, 1, 3.0, 2, 2}");
}

#[test]
fn constants_paths_and_fields() {
    const LIMIT: u8 = 9;
    struct Hero {
        hp: i32,
        r#type: &'static str,
        fork: (i32, (i32, i32)),
    }
    impl Hero {
        const BONUS: i32 = 2;

        fn describe(&self) -> Value {
            moo!(self.hp > 0 ? tostr(self.type, ":", self.hp + Self::BONUS) | "dead")
        }
    }
    let hero = Hero { hp: 3, r#type: "elf", fork: (1, (2, 3)) };
    let (list, err, any, r#type) = (1, 2, 3, 4);
    assert_eq!(hero.describe(), "elf:5");
    assert_eq!(
        moo!({LIMIT, i8::MAX, hero.fork.0, hero.fork.1.1, #(&hero).hp}).to_string(),
        "{9, 127, 1, 3, 3}"
    );
    assert_eq!(moo!({list, err, any, type, LIST, ERR, true}).to_string(), "{1, 2, 3, 4, 4, 3, true}");
}

#[test]
fn a_condition_needs_only_truthy() {
    let (open, shut) = (Door(true), Door(false));
    let door = |is_open: bool| Door(is_open);
    assert_eq!(moo!(open && !shut ? "in" | "out"), "in");
    assert_eq!(moo!(shut && "open" || "shut"), "shut");
    assert_eq!(moo!(!(shut || #(Door(false)) || door(0))), 1);
    assert_eq!(moo!(if (shut ? open | shut) return 1; elseif (open) return 2; endif), 2);
    assert_eq!(moo!(x = 0; open && (x = 1); while waiting (shut) endwhile x), 1);
    let unconvertible = vec![Door(false)];
    assert_eq!(moo!(unconvertible ? 1 | 0), 1);
}

#[test]
fn conversions() {
    let (none, some, flag, letter, big) = (None::<i32>, Some("x"), false, 'é', u64::MAX);
    assert_eq!(
        moo!({none, some, flag, letter, #((1, "a"))}).to_string(),
        r#"{0, "x", false, "é", {1, "a"}}"#
    );
    assert_eq!(moo!(big ? 1 | 0), 1);
    for result in
        [try_moo!(big), try_moo!(big + 1), try_moo!(big > 0), try_moo!(big == -1), try_moo!(#([big])[1])]
    {
        assert_eq!(result.unwrap_err().code(), E_RANGE);
    }
}

#[test]
fn rust_data_answers_as_its_value_does() {
    macro_rules! same {
        ($data:expr; $($name:ident => $program:tt)*) => {{
            let data = $data;
            let value = moo_runtime::ToValue::to_value(&data).unwrap();
            $(assert_eq!({ let $name = &data; try_moo! $program }, { let $name = &value; try_moo! $program }, "{value}: {}", stringify!($program));)*
        }};
    }
    macro_rules! all {
        ($($data:expr),*) => {$(same! {
            $data;
            x => ({length(x), typeof(x)}) x => (x[1]) x => (x[$]) x => (x[^]) x => (x[0]) x => (x[9]) x => (x["a"]) x => (x[2..$])
            x => (x[1..2]) x => (x[3..1]) x => (x[1][2]) x => (x[2] ? 1 | 0) x => ({x == {1, 0}, x == "ÉTÉ", x == 1, x != x, {{1, 2}} == x})
            x => (x < "f") x => (x >= 1) x => (x < x) x => (0 in x) x => ("B" in x) x => (x in {1, "été", {1, 0}}) x => (true in x)
            x => (#![dialect = toaststunt] "T" in x) x => ({@x, 1}) x => ({a, ?b, @c} = x; {a, c}) x => (x + x) x => (-x)
            x => (r = {}; for v in (x) r = {@r, v}; endfor r) x => (r = {}; for v, k in (x) r = {@r, k, v}; endfor r)
            x => (r = {}; for i in [1..length(x)] r = {@r, x[i], x[i..$]}; endfor r)
        })*};
    }
    all!(
        vec![1, 0],
        ["a", "b"],
        &[[1_u8, 2]][..],
        "été",
        "abc".to_string(),
        Some(vec![true]),
        1_usize,
        2.5,
        true,
        None::<String>
    );
    all!(BTreeMap::from([("a", 0)]), std::collections::VecDeque::from([1.5, 0.0]), "ü".repeat(70) + "x");
}

#[test]
fn maps_cross_both_ways() {
    let stock = HashMap::from([("lamp".to_string(), 2), ("key".to_string(), 1)]);
    let changed = moo!(m = stock; m["LAMP"] = m["lamp"] + 1; m);
    assert_eq!(
        BTreeMap::try_from(&changed),
        Ok(BTreeMap::from([("LAMP".to_string(), 3), ("key".to_string(), 1)]))
    );
    assert_eq!(HashMap::try_from(Value::try_from(stock.clone()).unwrap()), Ok(stock));
    assert_eq!(Value::try_from(BTreeMap::from([("a", 1), ("A", 2)])).unwrap_err().code(), E_INVARG);
    assert_eq!(Value::try_from(BTreeMap::from([([1], 1)])).unwrap_err().code(), E_TYPE);
}

#[test]
fn rust_functions() {
    fn first_word(text: &str) -> &str {
        text.split(' ').next().unwrap()
    }
    fn total(numbers: &[u8], extra: &Value) -> usize {
        numbers.iter().map(|&number| usize::from(number)).sum::<usize>() + extra.iter().len()
    }
    fn unlock(is_allowed: bool) -> Result<&'static str, Exception> {
        if is_allowed { Ok("open") } else { Err(E_PERM.into()) }
    }
    fn give_up(why: String) -> ! {
        panic!("{why}")
    }
    assert_eq!(moo!(s = "a b"; {first_word(s), first_word(s + "c"), s = 1}).to_string(), r#"{"a", "a", 1}"#);
    assert_eq!(moo!(total({1, 2}, {0}) + i64::pow(2, 3)), 12);
    assert_eq!(moo!({unlock(1 < 2), (unlock(0) ! E_PERM => "locked")}).to_string(), r#"{"open", "locked"}"#);
    assert_eq!(moo!(1 || give_up("no")), 1);
    let error = try_moo!(total({1, 256}, 0)).unwrap_err();
    assert_eq!(error.code(), E_TYPE);
    assert_eq!(
        error.message(),
        "argument 1 of total(): element 2: expected an integer that fits u8, found 256"
    );
    let mut seen = Vec::new();
    let mut see = |number: i64| seen.push(number);
    moo!(for i in [1..3] see(i * i); endfor);
    assert_eq!(seen, [1, 4, 9]);
}

#[test]
fn rust_expressions_keep_their_temporaries_and_effects() {
    let (text, cell) = (" Lamp ", RefCell::new(String::from("lit")));
    assert_eq!(moo!(#(text.to_lowercase().trim()) + #(cell.borrow().as_str())), "lamplit");
    let mut stack = vec![1, 2];
    assert_eq!(
        moo!(for x in (stack) #(stack.push(0)); endfor {stack == #({ stack.clear(); 0 }), stack}).to_string(),
        "{0, {}}"
    );
    let hp = 3;
    assert_eq!(moo!(hp = #(hp); hp = hp - 1; hp), 2);
    let mut word = String::from("é");
    assert_eq!(moo!(n = 0; while (length(word) < 4) n = n + 1; #(word.push('é')); endwhile n), 3);
}

#[test]
fn question_mark_and_return_belong_to_the_function() {
    fn parse(text: &str) -> Result<Value, std::num::ParseIntError> {
        let number = moo!(text ? #(text.parse::<i32>()?) + 1 | #(return Ok("empty".into())));
        Ok([number].into())
    }
    assert_eq!(parse("4").unwrap().to_string(), "{5}");
    assert_eq!(parse("").unwrap(), "empty");
    assert!(parse("x").is_err());
}

#[test]
fn in_generic_functions_and_closures() {
    fn or_default<T: Truthy + moo_runtime::ToValue + ?Sized>(given: &T) -> Value {
        moo!(given || {"default", ["constant" -> 1]}[1])
    }
    assert_eq!((or_default(""), or_default(&2)), ("default".into(), 2.into()));
    let doubled: Value = (1..=2).map(|n| moo!(n * 2)).collect();
    assert_eq!(doubled.to_string(), "{2, 4}");
}

#[test]
fn in_an_async_function_that_stays_send() {
    async fn score(names: Vec<String>) -> Result<Value, Exception> {
        try_moo!(total = 0; for name in (names) total = total + length(name + names[1]) + #(std::future::ready(1).await); endfor total)
    }
    let future: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = Box::pin(score(vec!["ab".into()]));
    assert_eq!({ future }.as_mut().poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Ok(5.into())));
}

#[test]
fn inside_macro_rules() {
    macro_rules! doubled {
        ($operand:expr) => {
            moo!(t = 2; $operand * t)
        };
    }
    macro_rules! forward {
        ($($body:tt)*) => {
            moo!($($body)*)
        };
    }
    macro_rules! parts {
        ($name:ident, $number:literal, $function:path) => {
            moo!($name = $number; $function($name) + {1, 2}[$])
        };
    }
    let (t, text) = (10, "abc");
    assert_eq!(doubled!(1 + 2), 6);
    assert_eq!(doubled!(0 || 4), 8);
    assert_eq!(doubled!(text.len() as i32 + 1), 8);
    assert_eq!(doubled!(t), 20, "the caller's `t` is not the macro's");
    assert_eq!(forward!(l = {6 &. 3, .5}; l[$] > 0.0 ? l[1] | #-1), 2);
    assert_eq!(parts!(x, -3, i64::abs), 5);
}

#[test]
fn called_directly() {
    assert_eq!(moo_macros::moo!(0 || "direct"), "direct");
}

#[test]
fn a_function_can_raise_a_bare_code() {
    let halve =
        |number: i64| if number % 2 == 0 { Ok(number / 2) } else { Err(moo_runtime::ErrorCode::E_INVARG) };
    assert_eq!(moo!({halve(4), (halve(3) ! E_INVARG => "odd")}).to_string(), r#"{2, "odd"}"#);
    let parse = |text: String| text.parse::<i64>();
    assert_eq!(moo!({parse("5"), parse("x")}).to_string(), "{5, 0}", "other errors are data");
}

#[test]
fn rust_code_as_a_default() {
    assert_eq!(moo!({?a = #(5)} = {}; a), 5);
}

#[test]
fn a_macro_can_change_a_string_without_naming_it() {
    let mut text = String::from("é");
    macro_rules! replace {
        ($new:expr) => {{
            text = $new.to_owned();
            "-"
        }};
    }
    let seen = try_moo! {
        seen = {};
        for round in [1..3]
            seen = {@seen, length(text), (text[1] ! E_RANGE), text[1..$]};
            round == 1 ? #(replace!("abc")) | #(replace!(""));
        endfor
        seen
    };
    assert_eq!(seen.unwrap().to_string(), r#"{1, "é", "é", 3, "a", "abc", 0, E_RANGE, ""}"#);
    assert_eq!(moo!(text + #(replace!("ab")) + text), "-ab");
    assert_eq!(
        moo!(for i in [1..2] n = length(text); endfor #(replace!("é")); for i in [1..2] n = n + length(text); endfor n),
        4
    );
}
