//! Truth, `&&`, `||`, `!` and `? |`.
#![allow(deprecated, reason = "odd programs are the point, and get warnings")]

use moo_runtime::{ErrorCode, Obj, Truthy, Value, moo, moo_scope, try_moo};
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;
use std::sync::{Arc, Mutex};

#[test]
fn the_manuals_examples() {
    assert_eq!(moo!(1 ? 2 | 3), 2);
    assert_eq!(moo!(0 ? 2 | 3), 3);
    assert_eq!(moo!("foo" ? 17 | {#34}), 17);
    assert_eq!(moo!(!"foo"), 0);
    assert_eq!(moo!(!(3 >= 4)), 1);
    assert_eq!(moo!(17 <= 23 && 23 <= 27), 1);
    assert_eq!(moo!(1 && 1), 1);
    assert_eq!(moo!(0 && 1), 0);
    assert_eq!(moo!(0 && 0), 0);
    assert_eq!(moo!(1 || 1), 1);
    assert_eq!(moo!(0 || 1), 1);
    assert_eq!(moo!(0 || 0), 0);
}

#[test]
fn what_is_false() {
    assert_eq!(
        moo!({!0, !0.0, !-0.0, !"", !{}, !#0, !#17, !#-1, !E_NONE, !E_PERM, ![]}),
        Value::from([1; 11])
    );
    assert_eq!(moo!({!1, !-1, !.5, !"0", !" ", !{0}, !{{}}, ![0 -> 0]}), Value::from([0; 8]));
    assert!(moo!(!"").is_int());
}

#[test]
fn the_result_is_an_operand() {
    assert_eq!(moo!("a" && { 1 }).to_string(), "{1}");
    assert_eq!(moo!(#3 && 1), Obj(3));
    assert_eq!(moo!(-0.0 && 1).to_string(), "-0.0");
    assert_eq!(moo!("" || E_PERM), ErrorCode::E_PERM);
    assert_eq!(moo!(1 || 0 && 0), 0);
}

#[test]
fn each_side_is_evaluated_once_and_only_if_needed() {
    let trace = RefCell::new(Vec::new());
    let note = |number: i32| {
        trace.borrow_mut().push(number);
        number
    };
    assert_eq!(moo!(note(0) && note(1)), 0);
    assert_eq!(moo!(note(2) || note(3)), 2);
    assert_eq!(moo!(#(note(4)) && #(note(0)) || #(note(5))), 5);
    assert_eq!(moo!(note(6) ? note(7) | note(8)), 7);
    assert_eq!(trace.take(), [0, 2, 4, 0, 5, 6, 7]);
    assert_eq!(moo!(1 || #(panic!("evaluated"))), 1);
    assert_eq!(moo!(0 && 1 / 0), 0);
    assert_eq!(moo!(0 && raise(E_PERM)), 0);
}

fn truths<T: Truthy + ?Sized>(false_one: &T, true_one: &T) {
    assert_eq!(
        (false_one.is_truthy(), true_one.is_truthy()),
        (false, true),
        "{}",
        std::any::type_name::<T>()
    );
}

#[test]
fn rusts_own_types() {
    macro_rules! numbers {
        ($($type:ty)*) => { $(truths(&(0 as $type), &(1 as $type));)* };
    }
    numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);
    truths(&-0.0, &f64::NAN);
    truths(&false, &true);
    assert!('\0'.is_truthy());
    truths("", "0");
    truths(&String::new(), &" ".to_string());
    truths::<[u8]>(&[], &[0]);
    assert!(![0; 0].is_truthy() && [0].is_truthy());
    truths(&vec![], &vec![0]);
    truths(&VecDeque::new(), &VecDeque::from([0]));
    truths(&LinkedList::new(), &LinkedList::from([0]));
    truths(&BinaryHeap::new(), &BinaryHeap::from([0]));
    truths(&BTreeSet::new(), &BTreeSet::from([0]));
    truths(&HashSet::new(), &HashSet::from([0]));
    truths(&BTreeMap::new(), &BTreeMap::from([(0, 0)]));
    truths(&HashMap::new(), &HashMap::from([(0, 0)]));
    truths(&None, &Some(1));
    truths(&Some(0), &Some(1));
    truths(&Err(1), &Ok(1));
    truths::<Result<i32, ()>>(&Ok(0), &Ok(1));
    truths(&&mut 0, &&mut 1);
    truths::<Box<str>>(&"".into(), &"a".into());
    truths(&Rc::new(0), &Rc::new(1));
    truths(&Arc::new(0), &Arc::new(1));
    truths(&Cow::from(""), &Cow::from("a"));
    truths(&Box::pin(0), &Box::pin(1));
    truths(&RefCell::new(0).borrow(), &RefCell::new(1).borrow());
    truths(&Mutex::new(0).lock().unwrap(), &Mutex::new(1).lock().unwrap());
}

#[test]
fn the_result_of_statements() {
    assert_eq!(moo!(x = 1;), 0);
    assert_eq!(moo!(x = 1; x + 1), 2);
    assert_eq!(moo!(return 1; 2), 1);
    assert_eq!(moo!(if (1) return; endif 2), 0);
    let after = Cell::new(false);
    let run = || {
        let result = moo!(for i in [1..3] if (i == 2) return i; endif endfor);
        after.set(true);
        result
    };
    assert_eq!((run(), after.get()), (2.into(), true));
}

#[test]
fn an_uncaught_error_is_an_exception_with_its_place() {
    let zero = 0;
    let line = line!();
    let result = try_moo! {
        x = 1;
        x / zero
    };
    let exception = result.unwrap_err();
    assert_eq!(exception.code(), ErrorCode::E_DIV);
    assert_eq!(
        (exception.message(), exception.file(), exception.line()),
        ("Division by zero", file!(), line + 3)
    );

    let raised = try_moo!(raise("odd", "{} is not a format", { 1 })).unwrap_err();
    assert_eq!(
        (raised.code(), raised.message(), raised.value()),
        (&"odd".into(), "{} is not a format", &[1].into())
    );
    assert_eq!(try_moo!(1 + 1.0).unwrap_err().code(), ErrorCode::E_TYPE);
}

#[test]
fn an_uncaught_error_panics_at_the_callers_line() {
    static PLACE: Mutex<Option<(String, u32)>> = Mutex::new(None);
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| match info.payload_as_str() {
        Some(message) if message.starts_with("uncaught MOO error E_DIV: Division by zero") => {
            *PLACE.lock().unwrap() = info.location().map(|place| (place.file().to_owned(), place.line()));
        }
        _ => previous(info),
    }));
    let zero = 0;
    let (outcome, line) = (std::panic::catch_unwind(|| moo!(1 / zero)), line!());
    assert!(outcome.is_err());
    assert_eq!(*PLACE.lock().unwrap(), Some((file!().to_owned(), line)));
}

#[test]
#[rustfmt::skip]
fn tokens_that_rustc_cuts_differently() {
    assert_eq!(moo!({.5, 1., 1.e5, 1.e-2, 2.5E+1, .5e1}).to_string(), "{0.5, 1.0, 100000.0, 0.01, 25.0, 5.0}");
    assert_eq!(moo!({0 ? 1 |!0, 0 ? 1 |-2, 1<-1, {4, 5}[$-1], 1in {2, 1}, "a"in {"A"}}).to_string(), "{1, -2, 0, 4, 2, 1}");
    assert_eq!(moo!({0 ? 1 |.5, 4.0^.5, 0||.5, 6 |. 1, 6 |.1, 6&.3, 6 ^. 3, ~0, 1<<2, {7, 8}[^..^]}).to_string(), "{0.5, 2.0, 0.5, 7, 7, 2, 5, -1, 4, {7}}");
    assert_eq!(moo!({-9223372036854775808, 0xff, 1_000, 'c', "\t\u{e9}", r"\n"}), Value::from([i64::MIN.into(), 255.into(), 1000.into(), "c".into(), "\té".into(), Value::from("\\n")]));
    assert_eq!(moo!(r = {}; for o in [#1..#2] r = {@r, o}; endfor return .5 && r).to_string(), "{#1, #2}");
    assert_eq!(moo!(type = 1; match = 2; IF (type) RETURN Length({match}); ENDIF), 1);
}

moo_scope! {
    fn larger(a: i32, b: i32) -> Value {
        moo!< a >= b ? a | b >
    }

    #[test]
    fn the_angle_spelling() {
        assert_eq!(larger(1, 2), 2);
        assert_eq!(moo!< (2 > 1) && (1 / 0 ! ANY => [1 -> 2]) >.to_string(), "[1 -> 2]");
        assert_eq!(moo!<1 < 2>, moo_runtime::moo!<!0>);
        assert!(moo!<1>==1);
        assert!(try_moo!< {}[1] >.is_err());
        assert_eq!(moo!< #(moo!< 0 || 3 >) + 1 >, 4);
    }
}

#[test]
fn the_angle_spelling_as_an_expression_or_statements() {
    assert_eq!(moo!(<0 || "x">), "x");
    assert_eq!(moo_scope! { moo!< 0 || 2 > }, 2);
    assert_eq!(moo_scope! { let a = 3; moo!< a + 1 > }, 4);
    moo_scope! { let kept = moo!< 5 >; }
    assert_eq!(kept, 5);
}
