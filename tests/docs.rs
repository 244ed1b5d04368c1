//! The manual's tables and its sample expansion say what the code does.
#![allow(deprecated, reason = "odd programs are the point, and get warnings")]

use moo_compiler as compiler;
use moo_runtime::{Value, Verb, fu, hypermath, moo, moo_verb};

#[track_caller]
fn assert_on_page(page: &str, text: &str) {
    assert!(page.contains(text), "the page should say:\n{text}");
}

#[test]
#[rustfmt::skip]
fn the_three_traditions() {
    let page = include_str!("../docs/choosing.md");
    let (none, empty) = (None::<i32>, Vec::<i32>::new());
    macro_rules! rows {
        ($([$($expression:tt)*])*) => {$(
            let cells = [stringify!($($expression)*).to_owned(), moo!($($expression)*).to_string(), format!("{:?}", fu!($($expression)*)), hypermath!($($expression)*).to_string()];
            assert_on_page(page, &format!("| `{}` |\n", cells.map(|cell| cell.replace('|', "\\|")).join("` | `")));
        )*};
    }
    rows! {
        [!0] [!0.0] [!""] [!none] [!false] [!"0"] [0 || 5] ["" || "Dog"] ["Cat" || "Dog"] [0 && "Dog"] [2 && "Dog"] [false && 5] [1 || 0 && 0]
    }
    assert_on_page(page, &format!("| `!empty` | `{}` | `{}` | no lists |", moo!(!empty), fu!(!empty)));
}

#[test]
fn the_dialects() {
    let page = include_str!("../docs/dialects.md");
    let answer = |verb: Verb| verb.call(&[]).unwrap_or_else(|error| error.code().clone()).to_string();
    macro_rules! rows {
        ($($program:literal,)*) => {$(
            let (lambdamoo, toaststunt) = (answer(moo_verb!($program)), answer(moo_verb!($program, dialect = toaststunt)));
            let shown = $program.strip_prefix("return ").map_or($program, |expression| expression.trim_end_matches(';'));
            assert_on_page(page, &format!("| `{shown}` | `{lambdamoo}` | `{toaststunt}` | by dialect |"));
        )*};
    }
    rows! {
        "return -7 % 3;",
        "return {1} + 2;",
        "return {1} + {2};",
        r#"return "b" in "abc";"#,
        r#"for c in ("ab") endfor return c;"#,
        "return {true, MAP, BOOL, ANON, WAIF};",
        r#"return index("abab", "a", 0, 1);"#,
        r#"return rindex("abab", "b", 0, -1);"#,
        r#"return is_member("A", {"a"}, 0);"#,
        "return is_member(1, 2);",
        "return random(5, 5);",
        "return length(floatstr(0.1, 30));",
        "return 4.0^.5;",
    }
    assert_eq!(Value::from(true), Value::from(1), "the page says that booleans equal 0 and 1");
}

#[test]
fn the_sample_program() {
    let page = include_str!("../docs/architecture.md");
    let program = r#"name && !items ? hp + 1 | "nobody""#;
    let options = compiler::Options { is_inline: true, has_world: false, ..compiler::Options::SOURCE_TEXT };
    let source = compiler::Source { file: "src/main.rs".into(), first_line: 7, lines_match: true };
    let (tokens, output) = (
        compiler::lex::rust::lex(program.parse().unwrap(), false).ok().unwrap(),
        compiler::Output::Inline(compiler::Inline { panics: true, ..Default::default() }),
    );
    let routine = compiler::verified(tokens.clone(), options, &output, &source).ok().unwrap();
    let expansion = compiler::compile(tokens, options, &output, &source).ok().unwrap();
    let printed = prettyplease::unparse(&syn::parse_quote!(fn expansion() #expansion));
    let body: Vec<&str> = printed.lines().filter_map(|line| line.strip_prefix("    ")).collect();
    assert_on_page(page, &format!("`moo!({program})`"));
    assert_on_page(page, &routine.to_string());
    assert_on_page(page, &body.join("\n"));
}
