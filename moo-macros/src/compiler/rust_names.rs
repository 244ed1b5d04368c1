//! Turning MOO's tokens back into the Rust names and fields that they stand for.

use super::lex::{Token, TokenKind};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Index;

/// A name as Rust must spell it: `type` is `r#type`.
pub(crate) fn rust_identifier(name: &str, span: Span) -> Ident {
    let name = name.trim_start_matches("r#");
    let can_be_raw = !["self", "Self", "super", "crate", "_", "true", "false"].contains(&name);
    let is_keyword = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if can_be_raw && is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// The token after a `.` as a Rust field, or as two if rustc took `.0.1` for a float.
pub(crate) fn field(token: &Token) -> Option<TokenStream> {
    let span = token.site.span;
    let index = |digits: &str| digits.parse().ok().map(|index| Index { index, span });
    match &token.kind {
        TokenKind::Word(text) if text != "await" => Some(rust_identifier(text, span).into_token_stream()),
        TokenKind::Int(number) => index(&number.to_string()).map(Index::into_token_stream),
        TokenKind::Float { text, .. } => {
            let (outer, inner) = text.split_once('.')?;
            let (outer, inner) = (index(outer)?, index(inner)?);
            Some(quote!(#outer.#inner))
        }
        _ => None,
    }
}

/// Suggests `#(s.len())`. `tokens` starts at the receiver, and has the `(` at index `opener`.
pub(crate) fn method_call_help(tokens: &[Token], opener: usize) -> String {
    let (mut call, mut depth) = (String::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let continues_chain = token.is(".") || token.is("(") || index > 0 && tokens[index - 1].is(".");
        if index > opener && depth == 0 && !continues_chain {
            break;
        }
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        call += &token.kind.to_string();
        if token.is(",") {
            call.push(' ');
        }
    }
    format!("a Rust call goes in `#(…)`: write `#({call})`")
}

/// Whether Rust code names this identifier anywhere.
pub(crate) fn mentions(code: &TokenStream, name: &str) -> bool {
    let mut pending = vec![code.clone()];
    while let Some(stream) = pending.pop() {
        for tree in stream {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(ident) if ident.to_string().trim_start_matches("r#") == name => return true,
                _ => {}
            }
        }
    }
    false
}
