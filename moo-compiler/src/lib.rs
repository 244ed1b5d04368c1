//! MOO to Rust, as a one-way pipeline: lex, parse, resolve, infer, expand.
//!
//! This is a part of `moo-runtime`, and changes with it. Depend on that crate. Nothing here needs
//! to run inside rustc, so tests and the fuzzer call it directly.

#![forbid(unsafe_code)]

extern crate proc_macro;

mod ast;
mod control_flow;
pub mod diagnostic;
mod expand;
mod infer;
pub mod lex;
mod parse;
mod resolve;
pub mod rust_syntax;

pub use ast::ERROR_NAMES;
pub use expand::{Output, Source};

use diagnostic::Diagnostic;
use lex::Token;
use proc_macro2::TokenStream;

/// Brackets, statements and prefix operators may nest this deep.
pub const MAX_NESTING: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    LambdaMoo,
    ToastStunt,
}

#[derive(Clone, Copy)]
pub struct Options {
    /// Whether the program is Rust tokens among Rust variables, and not source text.
    pub is_inline: bool,
    pub has_world: bool,
    pub dialect: Dialect,
    /// A verb's `d` flag. Off, an operation that fails gives its error and does not raise it.
    pub debug: bool,
    /// Off, every variable is a `Value` and nothing is changed in place. Only tests turn it off.
    pub optimize: bool,
}

impl Options {
    pub const SOURCE_TEXT: Self =
        Self { is_inline: false, has_world: true, dialect: Dialect::LambdaMoo, debug: true, optimize: true };

    pub fn is_toaststunt(self) -> bool {
        self.dialect == Dialect::ToastStunt
    }
}

/// Gives an expression that needs the runtime's `__private` module in scope as `__moo`.
pub fn compile(
    tokens: Vec<Token>,
    options: Options,
    output: &Output,
    source: &Source,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let mut program = parse::program(tokens, options)?;
    let flow = resolve::resolve(&mut program, options)?;
    let types = infer::infer(&program, &flow, options);
    if matches!(output, Output::Value { .. }) && !types.certain_errors.is_empty() {
        return Err(types.certain_errors);
    }
    Ok(expand::expand(&program, &flow, &types, options, output, source))
}
