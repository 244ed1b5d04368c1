//! Any file either compiles, through a sound intermediate form, to well-formed Rust or gets an error.
#![no_main]

use moo_compiler::lex::{file, text};
use moo_compiler::read::SavedVerb;
use moo_compiler::{Dialect, Options, Output, Source};
use proc_macro2::Span;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dialect = if bytes.len().is_multiple_of(2) { Dialect::LambdaMoo } else { Dialect::ToastStunt };
    let options = Options { dialect, debug: !bytes.len().is_multiple_of(5), ..Options::SOURCE_TEXT };
    let Ok(decoded) = file::decode(bytes) else { return };
    let Ok(verb) = SavedVerb::read(&file::normalize(&decoded)) else { return };
    let Ok(tokens) = text::lex(&verb.code, Span::call_site(), options) else { return };
    let source = Source { file: String::new(), first_line: 1, lines_match: true };
    let _ = moo_compiler::verified(tokens.clone(), options, &Output::Verb, &source);
    if let Ok(rust) = moo_compiler::compile(tokens, options, &Output::Verb, &source) {
        assert!(syn::parse2::<syn::Expr>(rust).is_ok(), "the expansion is not an expression");
    }
});
