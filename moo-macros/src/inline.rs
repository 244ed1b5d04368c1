//! `moo!` and `try_moo!`: what may come before the body.

use crate::hygiene;
use crate::invocation::Invocation;
use crate::verb::parse_option;
use moo_compiler::diagnostic::{Diagnostic, file_of, line_and_column};
use moo_compiler::lex::rust::{self as lexer, is_punct, starts_with_pair};
use moo_compiler::{self as compiler, Options, Output, Source};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};

#[derive(Clone, Copy)]
pub(crate) enum OnError {
    Panic,
    Return,
}

pub(crate) fn expand(invocation: Invocation, on_error: OnError) -> TokenStream {
    let runtime = &invocation.runtime;
    let (name, result) = match on_error {
        OnError::Panic => (quote!(#runtime::moo), quote!(__moo::Value)),
        OnError::Return => (quote!(#runtime::try_moo), quote!(__moo::Result<__moo::Value, __moo::Exception>)),
    };
    match hygiene::settle(invocation.input.clone(), &name) {
        Ok(input) => invocation.finish(compile(input, on_error), result),
        Err(detour) => detour,
    }
}

fn compile(input: TokenStream, on_error: OnError) -> Result<TokenStream, Vec<Diagnostic>> {
    let trees: Vec<TokenTree> = input.into_iter().collect();
    let mut body = match trees.as_slice() {
        [first, inner @ .., last] if is_punct(Some(first), '<') && is_punct(Some(last), '>') => inner,
        all => all,
    };
    let mut options = Options { is_inline: true, has_world: false, ..Options::SOURCE_TEXT };
    read_attributes(&mut body, &mut options)?;
    let world = read_world(&mut body)?;
    read_attributes(&mut body, &mut options)?;
    options.has_world = world.is_some();

    let start = body.first().map_or_else(Span::call_site, TokenTree::span);
    let source = Source {
        file: file_of(start),
        first_line: line_and_column(start).map_or(1, |(line, _)| line),
        lines_match: true,
    };
    let output = match on_error {
        OnError::Panic => Output::Value { world },
        OnError::Return => Output::Result { world },
    };
    compiler::compile(
        lexer::lex(body.iter().cloned().collect(), options.is_toaststunt())?,
        options,
        &output,
        &source,
    )
}

/// `#![dialect = toaststunt]`.
fn read_attributes(body: &mut &[TokenTree], options: &mut Options) -> Result<(), Diagnostic> {
    while let [hash, bang, TokenTree::Group(attribute), rest @ ..] = body
        && is_punct(Some(hash), '#')
        && is_punct(Some(bang), '!')
    {
        (|input: ParseStream<'_>| parse_option(input, options)).parse2(attribute.stream())?;
        *body = rest;
    }
    Ok(())
}

/// `&mut world =>`. The `=>` of a catch expression is always inside brackets.
fn read_world(body: &mut &[TokenTree]) -> Result<Option<TokenStream>, Diagnostic> {
    let Some(arrow) = (0..body.len()).find(|&index| starts_with_pair(&body[index..], '=', '>')) else {
        return Ok(None);
    };
    let world: TokenStream = body[..arrow].iter().cloned().collect();
    crate::invocation::check_nesting(&world)?;
    if syn::parse2::<syn::Expr>(world.clone()).is_err() {
        let message = "unexpected `=>`: it follows a world, as in `&mut world => …`, or stands in a catch expression's parentheses, as in `(x ! ANY => 0)`";
        return Err(Diagnostic::new(body[arrow].span(), message));
    }
    *body = &body[arrow + 2..];
    Ok(Some(world))
}
