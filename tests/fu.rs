//! `fu!`, `truthy!` and `#[derive(Truthy)]`.

use moo_runtime::{Truthy, fu, truthy};
use std::cell::Cell;
use std::marker::PhantomData;

/// Has neither `Default` nor `Clone`.
#[derive(Debug, PartialEq, Truthy)]
struct Token(u8);

#[test]
fn or_gives_the_first_true_operand() {
    assert_eq!(fu!("" || "Dog"), "Dog");
    assert_eq!(fu!("Cat" || "Dog"), "Cat");
    assert_eq!(fu!(0 || 0 || 3), 3);
    assert_eq!(fu!(Token(0) || Token(2)), Token(2));
    let (owned, padded) = (String::new(), " A ");
    assert_eq!(fu!(&owned || "default"), "default");
    assert_eq!(fu!(padded.to_lowercase().trim() || "default"), "a");
}

#[test]
fn and_gives_the_right_side_or_its_zero() {
    assert_eq!(
        [fu!(0 && "Dog"), fu!("" && "Dog"), fu!(2 && "Dog"), fu!("Cat" && "Dog")],
        ["", "", "Dog", "Dog"]
    );
    let name = String::from("only borrowed");
    assert_eq!(fu!(name && 1.5 && vec![1]), [1]);
    assert!(!name.is_empty());
}

#[test]
fn and_then_or_needs_no_default() {
    assert_eq!(fu!(1 && Token(2) || Token(3)), Token(2));
    assert_eq!(fu!(0 && Token(2) || Token(3)), Token(3));
    assert_eq!(fu!(1 && Token(0) || Token(3)), Token(3));
    assert_eq!(fu!((1 && (Token(0) || "" && Token(1))) || Token(4)), Token(4));
    assert_eq!(fu!(1 || 0 && 0), 1, "precedence is Rust's");
}

#[test]
fn boolean_context_takes_any_mix() {
    let (name, items) = (String::from("x"), Vec::<Token>::new());
    assert!(truthy!(name && !items && (0 || 2.5) && name.len() == 1));
    assert!(!truthy!(items || "" || None::<i32>));
    assert!(fu!(!(items || 0)));
    assert_eq!(fu!((items || name) && 7), 7);
    assert!(!fu!(!5));
}

#[test]
fn operands_are_evaluated_once_and_only_if_needed() {
    let calls = Cell::new(0);
    let count = |result: i32| {
        calls.set(calls.get() * 10 + result + 1);
        result
    };
    assert_eq!(fu!(count(0) && count(1) || count(2) || count(3)), 2);
    assert!(truthy!(count(4) || count(5)));
    assert_eq!(calls.get(), 135);
}

#[test]
fn operators_are_rewritten_throughout_but_not_in_blocks_closures_or_macros() {
    assert_eq!(fu!(("" || " a ").trim().len() + i32::pow(0 || 2, 1 && 3) as usize), 9);
    assert_eq!(fu!([0 || 1, 2][0 || 1]), 2);
    assert_eq!(fu!({ !0 } || 1), -1);
    assert_eq!(fu!([1_u8].map(|n| !n)[0] || 1), 254);
    assert_eq!(fu!(vec![!0] || vec![]), [-1]);
    let found = Some(3);
    assert_eq!(
        fu!(if let Some(n) = found
            && n
            && "x"
        {
            n
        } else {
            0
        }),
        3
    );
    assert_eq!(
        fu!(match found {
            Some(n) if n && "x" => n || 9,
            _ => 0,
        }),
        3
    );
}

#[test]
fn an_indexed_string_is_lent() {
    let words: Vec<String> = ",lamp".split(',').map(String::from).collect();
    assert_eq!(fu!(words[0] || words[1][1..] || "none"), "amp");
    assert_eq!(fu!(words.len() > 2 && words[2]), "");
}

#[test]
fn the_right_side_may_diverge() {
    fn length(name: &str) -> usize {
        let name = fu!(name || {
            return 99;
        });
        fu!(name.len() > 4 && return 4);
        name.len()
    }
    assert_eq!([length(""), length("ab"), length("abcdefg")], [99, 2, 4]);
    let mut total = 0;
    for number in [1, 0, 2] {
        total += fu!(number || continue) * 10;
    }
    assert_eq!(total, 30);
}

#[test]
fn assignment_is_lazy() {
    let (mut name, mut count) = (String::new(), 0);
    fu!(count &&= unreachable!());
    fu!(name ||= "Ada".to_string());
    fu!(name ||= unreachable!());
    fu!(name &&= name.to_uppercase());
    fu!(count ||= 0 || 4);
    assert_eq!((name.as_str(), count), ("ADA", 4));

    let (mut slots, mut indexes) = ([0, 5], 0..);
    fu!(slots[indexes.next().unwrap()] ||= 1);
    fu!(slots[indexes.next().unwrap()] &&= 2);
    assert_eq!(slots, [1, 2]);
}

#[test]
fn inside_macro_rules() {
    macro_rules! both {
        ($left:expr, $right:expr) => {
            fu!($left && $right)
        };
    }
    assert_eq!(both!(0 || "x", 0 || 2), 2);
}

#[test]
fn derived_truth() {
    struct Opaque;
    #[derive(Truthy)]
    struct Marked<'a, T, U> {
        #[truthy]
        name: &'a str,
        #[truthy]
        items: Vec<T>,
        _rest: PhantomData<U>,
    }
    #[derive(Truthy)]
    struct All<T>(i32, T);
    #[derive(Truthy)]
    struct Empty;
    #[derive(Truthy)]
    struct Chain<T>(T, Option<Box<Chain<T>>>);
    #[derive(Truthy)]
    enum Answer<T> {
        #[falsy]
        No,
        #[falsy]
        Unsure {
            _why: T,
        },
        Yes(T),
    }
    let marked = |name, items: Vec<Opaque>| Marked { name, items, _rest: PhantomData::<Opaque> }.is_truthy();
    assert_eq!([marked("", vec![]), marked("a", vec![]), marked("", vec![Opaque])], [false, true, true]);
    assert_eq!([All(0, ""), All(1, ""), All(0, "a")].map(|all| all.is_truthy()), [false, true, true]);
    assert!(!Empty.is_truthy());
    assert!(Chain(0, Some(Box::new(Chain(1, None)))).is_truthy());
    assert_eq!(
        [Answer::No, Answer::Unsure { _why: Opaque }, Answer::Yes(Opaque)].map(|answer| answer.is_truthy()),
        [false, false, true]
    );
}

#[test]
fn a_typed_result_looks_inside_and_borrows() {
    struct Settings {
        host: Option<String>,
        name: String,
        port: Result<u16, ()>,
    }
    let cli = Settings { host: Some(String::new()), name: "cli".into(), port: Err(()) };
    let file = Settings { host: Some("example.org".into()), name: String::new(), port: Ok(0) };
    assert_eq!(fu!(-> &str; cli.host || file.host || "localhost"), "example.org");
    assert_eq!(fu!(-> &str; cli.host || file.name || "localhost"), "localhost");
    assert_eq!(fu!(-> &str; file.name && "x" || cli.name), "cli");
    assert_eq!(fu!(-> &str; file.name && cli.name), "");
    assert_eq!(fu!(-> u16; cli.port || file.port || "9".parse::<u16>() || 8080), 9);
    assert_eq!(fu!(-> u32; file.port || cli.port), 0);
    assert_eq!(fu!(-> String; std::env::var("nobody has set this") || cli.name || "x"), "cli");
    assert_eq!(fu!(-> Option<String>; cli.host || file.host), file.host);
    let by_name = std::collections::HashMap::from([("a", "b".to_owned())]);
    assert_eq!(fu!(-> &str; by_name.get("z") || by_name.get("a") || unreachable!()), "b");
    assert_eq!(fu!(-> &[u8]; &[] as &[u8] || &[1, 2]), [1, 2]);
    assert!(fu!(-> bool; cli.host || cli.name));
}

#[test]
fn operands_are_still_coerced() {
    let (empty, text) = (String::new(), "x".to_owned());
    let lent: &str = fu!(&empty || "" || &text);
    let wrapped: Option<&str> = fu!(None::<&str> || Some(&text));
    assert_eq!((lent, wrapped), ("x", Some("x")));
}
