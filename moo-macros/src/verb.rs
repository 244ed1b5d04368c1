//! `moo_verb!` and `include_moo!`: finding the text, and showing errors in it.

use crate::invocation::Invocation;
use moo_compiler::diagnostic::{Diagnostic, file_of, line_and_column};
use moo_compiler::lex::{file, text};
use moo_compiler::{self as compiler, Dialect, Options, Output, Source};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::path::PathBuf;
use syn::parse::{ParseStream, Parser};
use syn::{Ident, LitBool, LitStr, Token};

/// A line longer than this is shown only around the error.
const SHOWN_COLUMNS: usize = 100;

pub(crate) struct Text {
    text: String,
    source: Source,
    /// How many columns of the file come before the text's first line.
    indent: u32,
}

/// Gives the text, and adds to the stream what makes Cargo rebuild when it changes.
type Reader = fn(&LitStr, &mut TokenStream) -> Result<Text, Diagnostic>;

pub(crate) fn expand(invocation: Invocation, read: Reader) -> TokenStream {
    let mut dependency = TokenStream::new();
    let compiled = parse_arguments
        .parse2(invocation.input.clone())
        .map_err(|error| vec![error.into()])
        .and_then(|(literal, options)| {
            let text = read(&literal, &mut dependency)?;
            compile(&text, literal.span(), options)
        });
    let verb = invocation.finish(compiled, quote!(__moo::Verb));
    quote!({ #dependency #verb })
}

fn parse_arguments(input: ParseStream<'_>) -> syn::Result<(LitStr, Options)> {
    let literal = input.parse().map_err(|error| {
        syn::Error::new(
            error.span(),
            "expected a string literal, as in `moo_verb!(\"return 1;\")` or `include_moo!(\"look.moo\")`",
        )
    })?;
    let mut options = Options::SOURCE_TEXT;
    while !input.is_empty() {
        input.parse::<Token![,]>()?;
        if !input.is_empty() {
            parse_option(input, &mut options)?;
        }
    }
    Ok((literal, options))
}

pub(crate) fn parse_option(input: ParseStream<'_>, options: &mut Options) -> syn::Result<()> {
    const EXPECTED: &str = "expected `dialect = toaststunt` or `dialect = lambdamoo`";
    let expected = |error: syn::Error| syn::Error::new(error.span(), EXPECTED);
    let name: Ident = input.parse().map_err(expected)?;
    input.parse::<Token![=]>().map_err(expected)?;
    // For the test that compares programs compiled with and without inference.
    if name == "__optimize" {
        options.optimize = input.parse::<LitBool>()?.value;
        return Ok(());
    }
    if name == "debug" && !options.is_inline {
        options.debug = input.parse::<LitBool>()?.value;
        return Ok(());
    }
    if name != "dialect" {
        let others = if options.is_inline { "" } else { ", or `debug = false`" };
        return Err(syn::Error::new(name.span(), format!("{EXPECTED}{others}")));
    }
    let dialect: Ident = input.parse().map_err(expected)?;
    options.dialect = match dialect.to_string().as_str() {
        "toaststunt" => Dialect::ToastStunt,
        "lambdamoo" => Dialect::LambdaMoo,
        _ => return Err(syn::Error::new(dialect.span(), EXPECTED)),
    };
    Ok(())
}

pub(crate) fn from_literal(literal: &LitStr, _: &mut TokenStream) -> Result<Text, Diagnostic> {
    let (text, written) = (file::normalize(&literal.value()), literal.token().to_string());
    let (first_line, column) = line_and_column(literal.span()).unwrap_or((1, 1));
    let lines_match = written.matches('\n').count() == text.matches('\n').count();
    let indent = column + written.find('"').unwrap_or(0) as u32;
    Ok(Text { text, source: Source { file: file_of(literal.span()), first_line, lines_match }, indent })
}

pub(crate) fn from_file(literal: &LitStr, dependency: &mut TokenStream) -> Result<Text, Diagnostic> {
    let path =
        std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default().join(literal.value());
    let path = std::path::absolute(&path).unwrap_or(path);
    let cannot_read =
        |reason: String| Diagnostic::new(literal.span(), format!("cannot read {}: {reason}", path.display()));
    let bytes = std::fs::read(&path)
        .map_err(|error| cannot_read(format!("{error}; a path is relative to the crate's Cargo.toml")))?;
    let path_text = path.to_str().ok_or_else(|| cannot_read("its path is not UTF-8".to_owned()))?;
    dependency.extend(quote!(let _ = ::core::include_bytes!(#path_text);));
    let text = file::normalize(&file::decode(&bytes).map_err(|reason| cannot_read(reason.to_owned()))?);
    Ok(Text { text, source: Source { file: literal.value(), first_line: 1, lines_match: true }, indent: 0 })
}

fn compile(text: &Text, span: Span, options: Options) -> Result<TokenStream, Vec<Diagnostic>> {
    let (code, skipped) = file::unwrap(&text.text, span).map_err(|error| show(text, 0, &error))?;
    let first_line = text.source.first_line + if text.source.lines_match { skipped } else { 0 };
    let source = Source { file: text.source.file.clone(), first_line, lines_match: text.source.lines_match };
    text::lex(&code, span, options)
        .map_err(Vec::from)
        .and_then(|tokens| compiler::compile(tokens, options, &Output::Verb, &source))
        .map_err(|errors| errors.iter().map(|error| show(text, skipped, error)).collect())
}

/// rustc cannot point into a string or another language's file, so the message does that itself.
fn show(text: &Text, skipped: u32, error: &Diagnostic) -> Diagnostic {
    let (line, column) = (error.site.line + skipped, error.site.column);
    let Source { file, first_line, lines_match } = &text.source;
    let (place, number) = match lines_match {
        true => (
            format!("{file}:{}:{}", first_line + line - 1, column + if line == 1 { text.indent } else { 0 }),
            first_line + line - 1,
        ),
        false => (format!("{file}:{first_line}, in the verb at {line}:{column}"), line),
    };
    let characters: Vec<char> =
        text.text.split('\n').nth(line as usize - 1).unwrap_or_default().chars().collect();
    let at = (column as usize - 1).min(characters.len());
    let start = if characters.len() > SHOWN_COLUMNS { at.saturating_sub(SHOWN_COLUMNS / 2) } else { 0 };
    let shown = characters[start..]
        .iter()
        .take(SHOWN_COLUMNS)
        .map(|&character| if character.is_control() { ' ' } else { character });
    let (shown, margin) = (shown.collect::<String>(), " ".repeat(number.to_string().len()));
    let message =
        format!("{place}: {}\n{number} | {shown}\n{margin} | {}^", error.message, " ".repeat(at - start));
    Diagnostic::new(error.site, message)
}
