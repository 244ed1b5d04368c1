//! Assigning to variables: plainly and by scattering.

use super::Expander;
use super::code::{Code, Form, Lender};
use crate::ast::Update;
use crate::ast::has_repeats;
use crate::ast::{Binding, Expr, Target, TargetKind, VariableId};
use crate::diagnostic::Site;
use crate::infer::{Scalar, Storage};
use proc_macro2::TokenStream;
use quote::quote;

impl Expander<'_> {
    pub(super) fn assignment(&mut self, binding: Binding, value: &Expr) -> Code {
        let update = Update::of_own_variable(binding, value).filter(|_| self.options.optimize);
        match (self.storage(binding.id), update) {
            (Storage::Vector(scalar), update) => self.fill_vector(binding, value, update, scalar),
            (Storage::Value, Some(update)) if self.suits_in_place(&update, value) => {
                self.update_variable(binding, &update, value.site)
            }
            _ => {
                let code = self.expression(value);
                self.assign(binding, code);
            }
        }
        self.contents(binding.variable, binding.id, binding.site)
    }

    /// Code that stays valid while `variable` is being changed.
    pub(super) fn apart_from(&mut self, variable: Option<VariableId>, code: Code) -> Code {
        if variable.is_some_and(|variable| code.lender == Lender::Variable(variable)) {
            self.snapshot(code)
        } else {
            code
        }
    }

    /// Inference only chooses a vector if every assignment appends to it or lists its elements.
    fn fill_vector(&mut self, binding: Binding, value: &Expr, update: Option<Update<'_>>, scalar: Scalar) {
        let appended = update.as_ref().and_then(Update::appended_items);
        let rule = if appended.is_some() { quote!(push_all) } else { quote!(reset) };
        update.filter(|_| appended.is_some()).into_iter().for_each(|update| self.effect(update.subject));
        let mut items = Vec::new();
        for item in appended.or_else(|| value.as_plain_list()).unwrap_or_default() {
            items.push(self.scoped(|expander| {
                let code = expander.expression(item);
                expander.vector_item(code, scalar)
            }));
        }
        let (items, slot) = (self.bind(quote!([#(#items),*])), self.slot(binding.variable, binding.id));
        self.emit_checked(quote!(__moo::buffer::#rule(&mut #slot, #items)), value.site);
        self.mark_assigned(binding);
    }

    pub(super) fn scatter(&mut self, targets: &[Target], source: &Expr, is_used: bool, site: Site) -> Code {
        let code = self.expression(source);
        let is_overwritten =
            targets.iter().any(|target| code.lender == Lender::Variable(target.binding.variable));
        let defaults: Vec<&Expr> = targets.iter().filter_map(|target| target.default.as_ref()).collect();
        let is_readable = matches!(code.form, Form::Borrowed | Form::Arguments) || code.is_constant;
        let list =
            if is_overwritten || !is_readable { self.snapshot(code) } else { self.hold(code, &defaults) };
        let items = self.items(list.clone());
        let items = self.bind(items);
        let count = |targets: &[Target], kind: TargetKind| {
            targets.iter().filter(|target| target.kind == kind).count()
        };
        let [required, optional, rests] =
            [TargetKind::Required, TargetKind::Optional, TargetKind::Rest].map(|kind| count(targets, kind));
        let has_rest = rests > 0;
        let shares =
            self.checked(quote!(__moo::list::scatter(#items.len(), #required, #optional, #has_rest)), site);
        let shares = self.bind(shares);
        // The rest can be cut from a list that is not needed again, once the others are out of it.
        let cuts_rest = list.form == Form::Value && !list.is_constant && !is_used && !has_repeats(targets);
        let mut order: Vec<usize> = (0..targets.len()).collect();
        order.sort_by_key(|&index| cuts_rest && targets[index].kind == TargetKind::Rest);
        for index in order {
            let (target, before) = (&targets[index], &targets[..index]);
            let (required, optional, follows_rest) = (
                count(before, TargetKind::Required),
                count(before, TargetKind::Optional),
                count(before, TargetKind::Rest) > 0,
            );
            let start = quote!(#shares.index(#required, #optional, #follows_rest));
            let fill = self.scoped_statement(|expander| {
                let part = match target.kind {
                    TargetKind::Rest => Code::new(
                        expander.rest(list.clone(), cuts_rest, start, quote!(#shares.rest)),
                        Form::Value,
                        site,
                    ),
                    _ => Code::new(quote!(&#items[#start]), Form::Borrowed, site),
                };
                expander.assign(target.binding, part);
            });
            self.emit(if target.kind == TargetKind::Optional {
                quote!(if #shares.optional > #optional #fill)
            } else {
                fill
            });
        }
        for (rank, target) in targets.iter().filter(|target| target.kind == TargetKind::Optional).enumerate()
        {
            let Some(default) = &target.default else { continue };
            let assign = self.scoped_statement(|expander| {
                let code = expander.expression(default);
                expander.assign(target.binding, code);
            });
            self.emit(quote!(if #shares.optional <= #rank #assign));
        }
        list
    }

    fn rest(&mut self, list: Code, is_cut: bool, start: TokenStream, length: TokenStream) -> TokenStream {
        let tokens = &list.tokens;
        match list.form {
            Form::Arguments => quote!(__moo::list::copy_of(&#tokens[#start..][..#length])),
            _ if is_cut => quote!(__moo::list::into_rest(#tokens, #start, #length)),
            _ => {
                let list = self.borrowed(list);
                quote!(__moo::list::rest(#list, #start, #length))
            }
        }
    }
}
