//! Whatever rustfmt does to an inline body, it means what it did.

use moo_compiler::{Inline, Options, Output, Source, lex};
use proc_macro2::TokenStream;
use std::fs;
use std::process::Command;

/// Bodies that rustfmt takes for Rust, and so rewrites, beyond the recorded cases.
const LOOKALIKES: &[&str] = &[
    "{tostr(first_argument, second_argument, third_argument)}",
    "{tostr(a_first_argument_with_a_long_name, a_second_one_with_a_long_name, and_a_third)}",
    "{{max(first_argument, {min(second_argument, third_argument)})}}",
    "condition ? -first_alternative | users::function(second_alternative, third_alternative)",
    "condition ? (first_alternative) | ((second_alternative))",
    "condition ? .5 | 1.",
    "{first_target} = {abs(some_long_name_for_a_number)}",
    "(risky_operand ! (E_DIV))",
    "some_record.some_field[first_position..second_position][1] || {}",
    "return tostr(first_argument, second_argument)",
];

fn intermediate_forms(file: &str) -> Vec<(String, String)> {
    let options = Options { is_inline: true, has_world: false, ..Options::SOURCE_TEXT };
    let source = Source { file: String::new(), first_line: 1, lines_match: true };
    let form = |body: TokenStream| {
        let tokens = lex::rust::lex(body, false).map_err(Vec::from);
        match tokens.and_then(|tokens| {
            moo_compiler::verified(tokens, options, &Output::Inline(Inline::default()), &source)
        }) {
            Ok(routine) => routine.to_string(),
            Err(errors) => errors[0].message.clone(),
        }
    };
    let body = |item: syn::Item| match item {
        syn::Item::Const(item) => match *item.expr {
            syn::Expr::Macro(call) => call.mac.tokens,
            _ => unreachable!(),
        },
        _ => unreachable!(),
    };
    syn::parse_file(file)
        .unwrap()
        .items
        .into_iter()
        .map(body)
        .map(|body| (body.to_string(), form(body)))
        .collect()
}

#[test]
fn at_several_widths() {
    let recorded = ["truth", "operators", "precedence", "indexing", "builtins"]
        .map(|name| fs::read_to_string(format!("tests/conformance/cases/{name}.tsv")).unwrap())
        .concat();
    let results = recorded
        .lines()
        .filter_map(|line| line.split('\t').next()?.rsplit_once("return ")?.1.strip_suffix(';'));
    let bodies = results.chain(LOOKALIKES.iter().copied()).filter(|body| body.parse::<TokenStream>().is_ok());
    let file: String =
        bodies.map(|body| format!("const _: T = moo!({body});\nconst _: T = moo![{{{body}}}];\n")).collect();
    let (path, before) = (format!("{}/formatted.rs", env!("CARGO_TARGET_TMPDIR")), intermediate_forms(&file));
    for width in [24, 40, 55, 70] {
        fs::write(&path, &file).unwrap();
        let config = format!("max_width={width},use_small_heuristics=Default");
        assert!(
            Command::new("rustfmt")
                .args(["--edition=2024", "--config", &config, &path])
                .output()
                .unwrap()
                .status
                .success()
        );
        let after = intermediate_forms(&fs::read_to_string(&path).unwrap());
        for (before, after) in before.iter().zip(&after) {
            assert_eq!(before.1, after.1, "{}\nbecame\n{}", before.0, after.0);
        }
        assert!(after.iter().any(|(body, _)| body.contains(",)")), "nothing was wrapped at width {width}");
    }
}

#[test]
#[rustfmt::skip]
fn trailing_commas() {
    use moo_runtime::moo;
    assert_eq!(moo!({tostr(1, 2,), [1 -> i64::abs(-2,),],},).to_string(), r#"{"12", [1 -> 2]}"#);
    assert_eq!(moo!({a, ?b = 2,} = {1}; a + b), 3);
}
