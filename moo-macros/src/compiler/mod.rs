//! MOO to Rust, as a one-way pipeline: lex, parse, resolve, infer, expand.
//!
//! Nothing here needs to run inside rustc, so tests and the fuzzer call it directly.

mod ast;
pub(crate) mod diagnostic;
mod expand;
mod infer;
pub(crate) mod lex;
mod parse;
mod paths;
mod query;
mod resolve;
pub(crate) mod rust_syntax;
mod signatures;
mod update;

pub(crate) use expand::{Output, Source};

use diagnostic::Diagnostic;
use lex::Token;
use proc_macro2::TokenStream;

/// Brackets, statements and prefix operators may nest this deep.
pub(crate) const MAX_NESTING: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    LambdaMoo,
    ToastStunt,
}

#[derive(Clone, Copy)]
pub(crate) struct Options {
    /// Whether the program is Rust tokens among Rust variables, and not source text.
    pub(crate) is_inline: bool,
    pub(crate) has_world: bool,
    pub(crate) dialect: Dialect,
    /// A verb's `d` flag. Off, an operation that fails gives its error and does not raise it.
    pub(crate) debug: bool,
    /// Off, every variable is a `Value` and nothing is changed in place. Only tests turn it off.
    pub(crate) optimize: bool,
}

impl Options {
    pub(crate) const SOURCE_TEXT: Self =
        Self { is_inline: false, has_world: true, dialect: Dialect::LambdaMoo, debug: true, optimize: true };

    pub(crate) fn is_toaststunt(self) -> bool {
        self.dialect == Dialect::ToastStunt
    }
}

/// Gives an expression that needs the runtime's `__private` module in scope as `__moo`.
pub(crate) fn compile(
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
