//! Changing a value where it lies. Every operand is evaluated first and the change is one step, so
//! a failure changes nothing.

use super::code::{Code, Form};
use super::{Expander, hidden};
use crate::ast::{Binding, Expr, ExprKind, Step, VariableId};
use crate::ast::{Change, Update};
use crate::diagnostic::Site;
use crate::infer::{Storage, Ty};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A runtime function that takes a `&mut Value`, and its other arguments, which are settled.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) rule: TokenStream,
    pub(super) operands: TokenStream,
    pub(super) site: Site,
}

impl Edit {
    pub(super) fn on(&self, place: &TokenStream) -> TokenStream {
        let Self { rule, operands, .. } = self;
        quote!(#rule(#place, #operands))
    }
}

/// A closure that makes each run of edits. In a run, each works on what the one before it gives.
pub(super) fn as_closure(runs: &[Vec<Edit>]) -> TokenStream {
    let (root, place) = (hidden("root"), hidden("place"));
    let runs = runs.iter().map(|run| {
        let calls = run.iter().map(|edit| edit.on(&quote!(#place)));
        quote!(let #place = &mut *#root; #(let #place = #calls?;)*)
    });
    quote!(|#root| { #(#runs)* __moo::Ok(()) })
}

impl Expander<'_> {
    pub(super) fn apply(&mut self, place: &Ident, edit: &Edit) {
        self.emit_checked(edit.on(&quote!(&mut #place)), edit.site);
    }

    pub(super) fn suits_in_place(&self, update: &Update<'_>, value: &Expr) -> bool {
        self.storage(update.subject.id) == Storage::Value
            && match update.change {
                Change::Add([_]) => self.ty(value.id).may_be(Ty::STR | Ty::LIST),
                // At a last use the sum moves from step to step, with no need to undo a failure.
                Change::Add(steps) => {
                    self.ty(steps[0].id).is(Ty::STR) && !self.flow.is_last_use[update.subject.id]
                }
                _ => true,
            }
    }

    /// `x = …`, where the update's subject is `x`.
    pub(super) fn update_variable(&mut self, binding: Binding, update: &Update<'_>, site: Site) {
        let (variable, subject) = (binding.variable, update.subject);
        self.pinned.push(variable);
        let (slot, edit) = self.prepare(update, Some(variable), site, |expander| {
            expander.effect(subject);
            expander.slot(variable, subject.id)
        });
        self.apply(&slot, &edit);
        if self.flow.slot(subject.id) != self.flow.slot(binding.id) {
            self.assign(binding, Code::new(quote!(__moo::take(&mut #slot)), Form::Value, site));
        }
    }

    /// For a value to store that may be an update of what it replaces, as in `x[i] = {@x[i], y}`,
    /// gives the subject and a closure that updates it. The runtime sees whether they are the same.
    pub(super) fn update_of_stored(&mut self, value: &Expr, root: Option<VariableId>) -> Option<TokenStream> {
        let update = Update::of(value).filter(|update| {
            let is_stored = matches!(update.subject.kind, ExprKind::Index(_) | ExprKind::Property { .. });
            let may_copy = match update.change {
                Change::Add([step]) => {
                    self.ty(step.id).may_be(Ty::STR | Ty::LIST)
                        && self.ty(step.operand.id).may_be(Ty::STR | Ty::LIST)
                }
                Change::Add(steps) => self.ty(steps[0].id).is(Ty::STR),
                _ => true,
            };
            self.options.optimize && is_stored && may_copy
        })?;
        let (subject, edit) = self.prepare(&update, root, value.site, |expander| {
            let subject = expander.value(update.subject);
            expander.bind(subject)
        });
        let closure = as_closure(&[vec![edit]]);
        Some(quote!(#subject, #closure))
    }

    /// Evaluates the operands, so that none borrows `variable`. `subject` evaluates the subject in
    /// its turn and names it.
    fn prepare(
        &mut self,
        update: &Update<'_>,
        variable: Option<VariableId>,
        site: Site,
        subject: impl FnOnce(&mut Self) -> Ident,
    ) -> (Ident, Edit) {
        let prepended = match update.change {
            Change::Prepend(item) => Some(self.value(item)).map(|item| self.bind(item)),
            _ => None,
        };
        let (place, ty) = (subject(self), self.ty(update.subject.id));
        let edit = match &update.change {
            Change::Prepend(_) => {
                Edit { rule: quote!(__moo::list::push_front), operands: quote!(#prepended), site }
            }
            Change::Append(items) => {
                if !ty.is(Ty::LIST) {
                    self.emit_checked(quote!(__moo::list::items(&#place)), update.subject.site);
                }
                self.append(items, variable, site)
            }
            Change::Add(steps) => self.add_all(&place, variable, steps),
            Change::Range(from, to) => {
                let current = Code::settled(quote!(&#place), Form::Borrowed, update.subject.site);
                let ends = self.indexes((current, ty), &[from, to], &[], variable);
                let ends: Vec<TokenStream> = ends.into_iter().map(|end| self.index_operand(end)).collect();
                Edit { rule: quote!(__moo::indexing::keep_range), operands: quote!(#(#ends),*), site }
            }
            Change::Function(name, rest) => {
                let rest = self.operands(rest);
                let rest = rest.into_iter().map(|operand| self.apart_from(variable, operand)).collect();
                self.updating_function(name, rest, site)
            }
        };
        (place, edit)
    }

    /// For strings, `s + a + b` is `s + (a + b)` once `s` and `a` have been checked.
    fn add_all(&mut self, place: &Ident, variable: Option<VariableId>, steps: &[Step]) -> Edit {
        let (first, rest) = (&steps[0], &steps[1..]);
        let tail = self.expression(&first.operand);
        let mut tail = self.apart_from(variable, tail);
        if !rest.is_empty() {
            let start = self.owned(tail);
            let joined = self.bind_mutable(start);
            self.emit_checked(quote!(__moo::arithmetic::check_strings(&#place, &#joined)), first.site);
            for step in rest {
                let add = self.scoped_statement(|expander| {
                    let operand = expander.expression(&step.operand);
                    let edit = expander.add(operand, step.site);
                    expander.apply(&joined, &edit);
                });
                self.emit(add);
            }
            tail = Code::settled(joined, Form::Value, first.site);
        }
        self.add(tail, first.site)
    }

    /// `… + right`.
    pub(super) fn add(&mut self, right: Code, site: Site) -> Edit {
        let rule = if self.options.is_toaststunt() { quote!(add_or_append) } else { quote!(add) };
        let operands = self.lend(right).tokens;
        Edit { rule: quote!(__moo::arithmetic::#rule), operands, site }
    }

    /// `name(…, rest)`.
    pub(super) fn updating_function(&mut self, name: &str, rest: Vec<Code>, site: Site) -> Edit {
        let rest: Vec<TokenStream> = rest.into_iter().map(|operand| self.borrowed(operand)).collect();
        let name = format_ident!("{name}");
        Edit { rule: quote!(__moo::builtins::updates::#name), operands: quote!(&[#(#rest),*]), site }
    }
}
