//! Literals, lists and maps. Constant ones live in the binary.

use super::Expander;
use super::code::{Code, FLOAT, Form, INT};
use super::in_place::Edit;
use super::outline::Size;
use crate::ast::ERROR_NAMES;
use crate::ast::without_splices;
use crate::ast::{Argument, Expr, ExprKind, Literal, VariableId};
use crate::diagnostic::Site;
use proc_macro2::{Literal as Token, TokenStream};
use quote::{format_ident, quote};

/// Each element of an array adds clean-up to every one after it, so long lists are built in parts.
pub(super) const MAX_ARRAY: usize = 16;

pub(super) fn literal(literal: &Literal, site: Site) -> Code {
    let signed =
        |token: Token| if token.to_string().starts_with('-') { quote!((#token)) } else { quote!(#token) };
    match literal {
        Literal::Int(number) => Code::constant(signed(Token::i64_suffixed(*number)), INT, site),
        Literal::Float(number) => Code::constant(signed(Token::f64_suffixed(*number)), FLOAT, site),
        _ => Code::constant(literal_value(literal), Form::Value, site),
    }
}

fn literal_value(literal: &Literal) -> TokenStream {
    match literal {
        Literal::Int(number) => quote!(__moo::make::int(#number)),
        Literal::Float(number) => quote!(__moo::make::float(#number)),
        Literal::Obj(number) => quote!(__moo::make::object(#number)),
        Literal::Bool(flag) => quote!(__moo::make::boolean(#flag)),
        Literal::Str(text) => {
            let count = text.chars().count();
            quote!(__moo::make::string(#text, #count))
        }
        Literal::Error(number) => {
            let name = format_ident!("{}", ERROR_NAMES[*number]);
            quote!(__moo::make::error(__moo::ErrorCode::#name))
        }
    }
}

/// Whether a value is the same every time. Only without maps can Rust build it at compile time.
fn is_constant(expression: &Expr, allows_maps: bool) -> bool {
    match &expression.kind {
        ExprKind::Literal(_) => true,
        ExprKind::List(items) => are_constant(items, allows_maps),
        ExprKind::Map(entries) => entries
            .iter()
            .all(|(key, value)| allows_maps && key.as_literal().is_some() && is_constant(value, true)),
        _ => false,
    }
}

fn are_constant(items: &[Argument], allows_maps: bool) -> bool {
    items.iter().all(|item| !item.is_splice && is_constant(&item.value, allows_maps))
}

fn constant_value(expression: &Expr) -> TokenStream {
    match &expression.kind {
        ExprKind::Literal(literal) => literal_value(literal),
        ExprKind::List(items) => constant_list(items),
        ExprKind::Map(entries) if !entries.is_empty() => {
            let entries = entries
                .iter()
                .map(|(key, value)| [key, value].map(constant_value))
                .map(|[key, value]| quote!((#key, #value)));
            quote!(__moo::make::constant_map([#(#entries),*]))
        }
        _ => quote!(__moo::make::empty_map()),
    }
}

fn constant_list(items: &[Argument]) -> TokenStream {
    let values = items.iter().map(|item| constant_value(&item.value));
    match items {
        [] => quote!(__moo::make::empty_list()),
        _ if are_constant(items, false) => {
            quote!(__moo::make::list(const { &[#(#values),*] }))
        }
        _ => quote!(__moo::list::of([#(#values),*])),
    }
}

/// Builds a constant on first use.
fn lazily(value: TokenStream, site: Site) -> Code {
    let tokens = quote!(({
        static CONSTANT: __moo::LazyLock<__moo::Value> = __moo::LazyLock::new(|| #value);
        &*CONSTANT
    }));
    Code::new(tokens, Form::Borrowed, site)
}

impl Expander<'_> {
    pub(super) fn list(&mut self, items: &[Argument], site: Site) -> Code {
        if are_constant(items, false) {
            return Code::constant(constant_list(items), Form::Value, site);
        }
        if are_constant(items, true) {
            return lazily(constant_list(items), site);
        }
        let mut parts = items
            .chunk_by(|left, right| !left.is_splice && !right.is_splice)
            .flat_map(|run| run.chunks(MAX_ARRAY));
        let first = parts.next().unwrap_or_default();
        let start = match without_splices(first) {
            Some(values) => {
                let values = self.array(&values, Form::Value);
                quote!(__moo::list::of(#values))
            }
            None => self.value(&first[0].value),
        };
        if first.len() == items.len() && !first[0].is_splice {
            return Code::new(start, Form::Value, site);
        }
        let list = self.bind_mutable(start);
        if first[0].is_splice {
            self.emit_checked(quote!(__moo::list::items(&#list)), first[0].value.site);
        }
        let size = |part: &&[Argument]| Size::of(part.iter().map(|item| &item.value), &[]);
        let rest = self.sequence(&parts.collect::<Vec<_>>(), size, &mut |expander, part| {
            expander.scoped_statement(|expander| {
                let edit = expander.append(part, None, site);
                expander.apply(&list, &edit);
            })
        });
        self.emit(rest);
        Code::settled(list, Form::Value, site)
    }

    pub(super) fn array(&mut self, values: &[&Expr], form: Form) -> TokenStream {
        let mut elements = Vec::new();
        for value in values {
            elements.push(self.value_as(value, form));
        }
        quote!([#(#elements),*])
    }

    /// The edit that adds `items` to a list. They do not borrow `variable`.
    pub(super) fn append(&mut self, items: &[Argument], variable: Option<VariableId>, site: Site) -> Edit {
        let site = items.first().map_or(site, |first| first.value.site);
        let (rule, operand) = match (without_splices(items).as_deref(), items) {
            (Some([only]), _) => (quote!(push), self.value(only)),
            (Some(values), _) if values.len() <= MAX_ARRAY => {
                (quote!(push_all), self.array(values, Form::Value))
            }
            (_, [only]) => {
                let tail = self.expression(&only.value);
                let tail = self.apart_from(variable, tail);
                (quote!(extend), self.borrowed(tail))
            }
            _ => {
                let tail = self.list(items, site);
                (quote!(extend), self.borrowed(tail))
            }
        };
        let operand = self.bind(operand);
        Edit { rule: quote!(__moo::list::#rule), operands: quote!(#operand), site }
    }

    /// As a `&[Value]`, raising `E_TYPE` if it is not a list.
    pub(super) fn items(&mut self, code: Code) -> TokenStream {
        if code.form == Form::Arguments {
            return code.tokens;
        }
        let site = code.site;
        let items = self.call_on(quote!(list::items), [code], Self::borrowed);
        self.checked(items, site)
    }

    pub(super) fn map(&mut self, whole: &Expr, entries: &[(Expr, Expr)]) -> Code {
        if entries.is_empty() {
            return Code::constant(constant_value(whole), Form::Value, whole.site);
        }
        if is_constant(whole, true) {
            return lazily(constant_value(whole), whole.site);
        }
        let map = self.bind_mutable(quote!(__moo::make::empty_map()));
        let size = |(key, value): &(Expr, Expr)| Size::of([key, value], &[]);
        let inserts = self.sequence(entries, size, &mut |expander, (key, value)| {
            // ToastStunt evaluates each value before its key.
            expander.scoped_statement(|expander| {
                let value = expander.value(value);
                let (value, code) = (expander.bind(value), expander.expression(key));
                let code = expander.borrowed(code);
                expander.emit_checked(quote!(__moo::indexing::set(&mut #map, #code, #value)), key.site);
            })
        });
        self.emit(inserts);
        Code::settled(map, Form::Value, whole.site)
    }
}
