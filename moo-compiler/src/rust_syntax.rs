//! The little that the macros need to know of the Rust in them: names, fields and escapes.

use super::lex::rust::{is_punct, trees};
use super::lex::{Token, TokenKind};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Index;

/// A name as Rust must spell it: `type` is `r#type`.
pub fn rust_identifier(name: &str, span: Span) -> Ident {
    let name = name.trim_start_matches("r#");
    let can_be_raw = !["self", "Self", "super", "crate", "_", "true", "false"].contains(&name);
    let is_keyword = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if can_be_raw && is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// The token after a `.` as a Rust field, or as two if rustc took `.0.1` for a float.
pub fn field(token: &Token) -> Option<TokenStream> {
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
pub fn method_call_help(tokens: &[Token], opener: usize) -> String {
    let (mut call, mut depth) = (String::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let continues_chain = token.is(".") || token.is("(") || index > 0 && tokens[index - 1].is(".");
        if index > opener && depth == 0 && !continues_chain {
            break;
        }
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        let is_literal = matches!(token.kind, TokenKind::Str(_) | TokenKind::Int(_));
        call +=
            &token.site.span.source_text().filter(|_| is_literal).unwrap_or_else(|| token.kind.to_string());
        if token.is(",") {
            call.push(' ');
        }
    }
    format!("a Rust call goes in `#(…)`: write `#({call})`")
}

/// Whether Rust code plainly diverges or is a block with no result. Such code has no type of
/// its own to look a trait up for, so the macros give it `()`.
pub fn has_no_value(code: &TokenStream) -> bool {
    let mut code = trees(code.clone());
    while let [TokenTree::Group(group)] = code.as_slice()
        && group.delimiter() != Delimiter::Bracket
    {
        code = trees(group.stream())
            .rsplit(|tree| is_punct(Some(tree), ';'))
            .next()
            .unwrap_or_default()
            .to_vec();
    }
    let is_any = |tree: &TokenTree, names: &[&str]| matches!(tree, TokenTree::Ident(ident) if names.iter().any(|name| ident == name));
    match code.as_slice() {
        [] => true,
        [first, ..] if is_any(first, &["return", "break", "continue"]) => true,
        [name, bang, _] if is_punct(Some(bang), '!') => {
            is_any(name, &["panic", "unreachable", "todo", "unimplemented"])
        }
        [.., module, _, _, name, TokenTree::Group(_)] => {
            is_any(module, &["process"]) && is_any(name, &["exit", "abort"])
        }
        _ => false,
    }
}

/// A reference to a Rust expression.
pub fn borrowed(code: &TokenStream, place: Span) -> TokenStream {
    // The macro's own span keeps lints quiet, and its place makes errors point at the user's code.
    let span = Span::call_site().located_at(place);
    if has_no_value(code) {
        // The `if` hides the divergence, so that what follows is not reported as unreachable.
        quote_spanned!(span=> &(if true { #code }))
    } else {
        quote_spanned!(span=> &(#code))
    }
}

/// Macros of the standard library, which touch only the variables that their arguments name.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert eprint eprintln format format_args \
    matches panic print println stringify todo unimplemented unreachable vec write writeln";

/// Whether Rust code could change this variable: it names it, or has a macro that might.
pub fn may_change(code: &TokenStream, name: &str) -> bool {
    let mut pending = vec![code.clone()];
    while let Some(stream) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (position, tree) in trees.iter().enumerate() {
            match (tree, &trees[position + 1..]) {
                (TokenTree::Group(group), _) => pending.push(group.stream()),
                (TokenTree::Ident(called), [bang, TokenTree::Group(_), ..])
                    if is_punct(Some(bang), '!')
                        && !PLAIN_MACROS.split_ascii_whitespace().any(|plain| called == plain) =>
                {
                    return true;
                }
                _ => {}
            }
        }
    }
    mentions(code, name)
}

/// Whether Rust code names this identifier anywhere.
pub fn mentions(code: &TokenStream, name: &str) -> bool {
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
