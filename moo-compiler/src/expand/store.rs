//! Assigning to properties, elements and ranges.

use super::code::{Code, Form, INT};
use super::in_place::{Edit, as_closure};
use super::{Expander, hidden};
use crate::ast::{Binding, Expr, ExprKind, Literal, Store, VariableId};
use crate::diagnostic::Site;
use crate::infer::{Scalar, Storage, Ty};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Expander<'_> {
    pub(super) fn store(&mut self, store: &Store, is_used: bool, site: Site) -> Code {
        let operands: Vec<&Expr> =
            store.path.iter().chain(store.range.iter().flatten()).chain([&store.value]).collect();
        let Some(binding) = store.binding else {
            return self.store_in_property(store, &operands, is_used, site);
        };
        let root = self.expression(&store.root);
        match self.storage(binding.id) {
            Storage::Vector(scalar) => self.store_in_vector(store, binding, root, scalar, site),
            Storage::Value if !operands.iter().any(|operand| operand.assigns(binding.variable)) => {
                let slot = self.slot(binding.variable, binding.id);
                self.pinned.push(binding.variable);
                let (steps, result) =
                    self.store_steps(store, &quote!(#slot), Some(binding.variable), is_used, site);
                self.apply_steps(&slot, &steps);
                result
            }
            // As on a server, the value from before the operands were evaluated is the one changed.
            _ => {
                let copy = self.owned(root);
                let copy = self.bind_mutable(copy);
                let (steps, result) =
                    self.store_steps(store, &quote!(#copy), Some(binding.variable), is_used, site);
                self.apply_steps(&copy, &steps);
                self.assign(binding, Code::settled(copy, Form::Value, site));
                result
            }
        }
    }

    fn store_in_vector(
        &mut self,
        store: &Store,
        binding: Binding,
        root: Code,
        scalar: Scalar,
        site: Site,
    ) -> Code {
        let index = self
            .indexes((root, Ty::LIST), &[&store.path[0]], &[&store.value], Some(binding.variable))
            .remove(0);
        let value = self.expression(&store.value);
        let value = self.snapshot(value);
        let (index, item, slot) = (
            self.int(index),
            self.vector_item(value.clone(), scalar),
            self.slot(binding.variable, binding.id),
        );
        self.emit_checked(quote!(__moo::buffer::set(&mut #slot, #index, #item)), site);
        value
    }

    fn store_in_property(&mut self, store: &Store, operands: &[&Expr], is_used: bool, site: Site) -> Code {
        let ExprKind::Property { operands: member, .. } = &store.root.kind else {
            return self.expression(&store.value);
        };
        let (world, target) = (hidden("world"), self.member(member, operands));
        if operands.len() == 1 {
            // A computed name is checked after the value is complete, and so after any update.
            if !is_used
                && matches!(member[1].as_literal(), Some(Literal::Str(_)))
                && let Some(update) = self.update_of_stored(&store.value, None)
            {
                let target = self.member_arguments(&target);
                self.emit_checked(
                    quote!(__moo::world::update_property(&mut *#world, #target, #update)),
                    site,
                );
                return unused(site);
            }
            let (stored, result) = self.stored_value(&store.value, None, is_used);
            let target = self.member_arguments(&target);
            self.emit_checked(quote!(__moo::world::set_property(&mut *#world, #target, #stored)), site);
            return result;
        }
        let target = self.member_arguments(&target);
        let old = self.checked(quote!(__moo::world::property(&mut *#world, #target)), site);
        let old = self.bind(old);
        let (steps, result) = self.store_steps(store, &quote!(#old), None, is_used, site);
        let update = as_closure(&steps);
        self.emit_checked(quote!(__moo::world::update_property(&mut *#world, #target, #old, #update)), site);
        result
    }

    /// Evaluates the value to store. Gives it as a `Value`, and as the assignment's result.
    fn stored_value(
        &mut self,
        value: &Expr,
        variable: Option<VariableId>,
        is_used: bool,
    ) -> (TokenStream, Code) {
        let code = self.expression(value);
        let code = self.apart_from(variable, code);
        let code = self.settle(code);
        let kept = match code.form {
            Form::Value if is_used && !code.is_constant => self.lend(code),
            _ if is_used => Code { movable: None, ..code },
            _ => code,
        };
        let stored = self.owned(kept.clone());
        let stored = self.bind(stored);
        (quote!(#stored), kept)
    }

    /// Evaluates the indexes and the value, checking the way down as a server does. Gives the
    /// edits that then make the change, those that respell the keys above it, and the assignment's result.
    fn store_steps(
        &mut self,
        store: &Store,
        root: &TokenStream,
        variable: Option<VariableId>,
        is_used: bool,
        site: Site,
    ) -> ([Vec<Edit>; 2], Code) {
        let all: Vec<&Expr> =
            store.path.iter().chain(store.range.iter().flatten()).chain([&store.value]).collect();
        let inner_levels = store.path.len() - usize::from(store.range.is_none());
        let (mut base, mut ty) =
            (Code::settled(quote!(&#root), Form::Borrowed, site), self.ty(store.root.id));
        let (mut steps, mut respellings, mut walked) = (Vec::new(), Vec::new(), 0);
        for level in 0..inner_levels {
            let index =
                self.indexes((base.clone(), ty), &all[level..=level], &all[level + 1..], variable).remove(0);
            let may_respell = ty.may_be(Ty::MAP) && !self.ty(all[level].id).is(Ty::INT);
            let (data, index) = (&base.tokens, self.index_operand(index));
            if may_respell {
                respellings.extend_from_slice(&steps[walked..]);
                respellings.push(Edit {
                    rule: quote!(__moo::indexing::respell),
                    operands: index.clone(),
                    site,
                });
                walked = level;
            }
            let element = self.checked(quote!(__moo::indexing::descend(#data, #index)), site);
            (base, ty) = (self.settle(Code::new(element, Form::Borrowed, site)), ty.element());
            steps.push(Edit { rule: quote!(__moo::indexing::descend_mut), operands: index, site });
        }
        let last = self.indexes((base, ty), &all[inner_levels..all.len() - 1], &[&store.value], variable);
        let update =
            (!is_used && store.range.is_none()).then(|| self.update_of_stored(&store.value, variable));
        let (rule, stored, result) = match update.flatten() {
            Some(update) => (quote!(update), update, unused(site)),
            None => match (self.stored_value(&store.value, variable, is_used), &store.range) {
                ((stored, result), Some(_)) => (quote!(set_range), quote!(&#stored), result),
                ((stored, result), None) => (quote!(set), stored, result),
            },
        };
        let convert = if store.range.is_some() { Self::borrowed } else { Self::index_operand };
        let last: Vec<TokenStream> = last.into_iter().map(|index| convert(self, index)).collect();
        steps.push(Edit { rule: quote!(__moo::indexing::#rule), operands: quote!(#(#last,)* #stored), site });
        ([steps, respellings], result)
    }

    fn apply_steps(&mut self, root: &Ident, runs: &[Vec<Edit>]) {
        for run in runs {
            let mut place = quote!(&mut #root);
            for step in run {
                let result = self.checked(step.on(&place), step.site);
                let result = self.bind(result);
                place = quote!(#result);
            }
        }
    }
}

/// Stands for a result that nothing reads.
fn unused(site: Site) -> Code {
    Code::constant(quote!(0_i64), INT, site)
}
