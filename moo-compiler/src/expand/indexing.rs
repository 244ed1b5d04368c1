//! Reading elements and ranges.

use super::Expander;
use super::code::{BIT, Code, Form, INT};
use crate::ast::{Expr, VariableId};
use crate::diagnostic::Site;
use crate::infer::{Scalar, Ty};
use proc_macro2::TokenStream;
use quote::quote;

impl Expander<'_> {
    /// Evaluates a base, in a form that can be read any number of times.
    fn base(&mut self, base: &Expr, indexes: &[&Expr]) -> Code {
        let code = self.expression(base);
        self.hold(code, indexes)
    }

    /// Evaluates indexes, with `$` and `^` referring to `base`. They do not borrow `variable`.
    pub(super) fn indexes(
        &mut self,
        base: (Code, Ty),
        indexes: &[&Expr],
        later: &[&Expr],
        variable: Option<VariableId>,
    ) -> Vec<Code> {
        self.indexed.push(base);
        let mut codes = Vec::new();
        for (position, index) in indexes.iter().enumerate() {
            let code = self.expression(index);
            let code = self.apart_from(variable, code);
            codes.push(self.hold(code, &[&indexes[position + 1..], later].concat()));
        }
        self.indexed.pop();
        codes
    }

    /// As an `i64` or a `&Value`, either of which the runtime takes for an index.
    pub(super) fn index_operand(&mut self, code: Code) -> TokenStream {
        if matches!(code.form, BIT | INT) { self.int(code) } else { self.borrowed(code) }
    }

    /// The element that `reference` points to in a vector.
    pub(super) fn vector_element(reference: TokenStream, scalar: Scalar, site: Site) -> Code {
        Code::new(
            if scalar == Scalar::Bit { quote!((#reference.0)) } else { quote!((*#reference)) },
            Form::Scalar(scalar),
            site,
        )
    }

    /// An expression in the form of a vector's elements.
    pub(super) fn vector_item(&mut self, code: Code, scalar: Scalar) -> TokenStream {
        let item = self.convert(code, Form::Scalar(scalar));
        if scalar == Scalar::Bit { quote!(__moo::buffer::Bit(#item)) } else { item }
    }

    pub(super) fn index(&mut self, [base, index]: &[Expr; 2], site: Site) -> Code {
        let (code, ty) = (self.base(base, &[index]), self.ty(base.id));
        let index = self.indexes((code.clone(), ty), &[index], &[], None).remove(0);
        let (data, lender) = (&code.tokens, code.lender.clone());
        let (element, form) = match code.form {
            Form::Vector(_) | Form::Arguments => {
                let index = self.int(index);
                let element = self.checked(quote!(__moo::buffer::get(#data, #index)), site);
                let Form::Vector(scalar) = code.form else { return Code::new(element, Form::Borrowed, site) };
                return Self::vector_element(element, scalar, site);
            }
            Form::Rust | Form::Item => {
                let (text_index, index, spare) =
                    (self.text_index(&code), self.index_operand(index), self.spare());
                (quote!(__moo::foreign::get(#data, #text_index, #index, #spare)), Form::Item)
            }
            _ => {
                let (data, index) = (self.borrowed(code), self.index_operand(index));
                if ty.is(Ty::STR) {
                    let character = self.checked(quote!(__moo::indexing::get_character(#data, #index)), site);
                    return Code::new(character, Form::Value, site);
                }
                let spare = ty.may_be(Ty::STR).then(|| self.spare());
                (
                    spare.map_or_else(
                        || quote!(__moo::indexing::descend(#data, #index)),
                        |spare| quote!(__moo::indexing::get(#data, #index, #spare)),
                    ),
                    Form::Borrowed,
                )
            }
        };
        Code { lender, ..Code::new(self.checked(element, site), form, site) }
    }

    /// Room for an element that is not stored as a value.
    fn spare(&mut self) -> TokenStream {
        let spare = self.bind_mutable(quote!(__moo::make::int(0)));
        quote!(&mut #spare)
    }

    pub(super) fn range(&mut self, [base, from, to]: &[Expr; 3], site: Site) -> Code {
        let code = self.base(base, &[from, to]);
        let ends = self.indexes((code.clone(), self.ty(base.id)), &[from, to], &[], None);
        let ends: Vec<TokenStream> = ends.into_iter().map(|end| self.index_operand(end)).collect();
        let range = if code.form.is_foreign() {
            let (data, text_index) = (&code.tokens, self.text_index(&code));
            quote!(__moo::foreign::range(#data, #text_index, #(#ends),*))
        } else if code.is_expendable() {
            let whole = self.owned(code);
            let whole = self.bind_mutable(whole);
            self.emit_checked(quote!(__moo::indexing::keep_range(&mut #whole, #(#ends),*)), site);
            return Code::settled(whole, Form::Value, site);
        } else {
            let data = self.borrowed(code);
            quote!(__moo::indexing::range(#data, #(#ends),*))
        };
        Code::new(self.checked(range, site), Form::Value, site)
    }

    pub(super) fn length(&mut self, code: Code, site: Site) -> Code {
        let data = &code.tokens;
        let length = match code.form {
            Form::Vector(_) | Form::Arguments => {
                return Code::new(quote!(__moo::buffer::length(#data)), INT, site);
            }
            _ => self.measure(code, quote!(length)),
        };
        Code::new(self.checked(length, site), INT, site)
    }

    fn measure(&mut self, code: Code, rule: TokenStream) -> TokenStream {
        if !code.form.is_foreign() {
            return self.call_on(quote!(indexing::#rule), [code], Self::borrowed);
        }
        let (data, text_index) = (&code.tokens, self.text_index(&code));
        quote!(__moo::foreign::#rule(#data, #text_index))
    }

    /// `$` or `^`.
    pub(super) fn end_index(&mut self, is_last: bool, site: Site) -> Code {
        let Some((base, ty)) = self.indexed.last().cloned() else {
            return Code::constant(quote!(0_i64), INT, site);
        };
        if ty.may_be(Ty::MAP) {
            let end = self.measure(base, if is_last { quote!(last) } else { quote!(first) });
            return Code::new(self.checked(end, site), Form::Value, site);
        }
        let length = self.length(base, site);
        if is_last {
            length
        } else {
            Code::new(self.call_on(quote!(indexing::first_position), [length], Self::int), INT, site)
        }
    }
}
