//! MOO's variables as Rust's: one for each slot, and a flag if it may be read unassigned.

use super::code::{Code, Form, Lender};
use super::{Expander, hidden};
use crate::ast::{Binding, NodeId, Predefined, VariableId};
use crate::diagnostic::Site;
use crate::infer::{Scalar, Storage};
use crate::resolve::SlotId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

impl Expander<'_> {
    pub(super) fn storage(&self, access: NodeId) -> Storage {
        self.types.storage[self.flow.slot(access)]
    }

    /// The Rust variable that this read or assignment uses.
    pub(super) fn slot(&mut self, variable: VariableId, access: NodeId) -> Ident {
        let slot = self.flow.slot(access);
        self.slots.insert(slot, variable);
        self.slot_name(slot, variable)
    }

    fn slot_name(&self, slot: SlotId, variable: VariableId) -> Ident {
        let name = self.program.variables[variable]
            .name
            .replace(|character: char| !character.is_ascii_alphanumeric(), "");
        hidden(&format!("{}_{slot}", name.to_ascii_lowercase()))
    }

    fn flag(&self, variable: VariableId) -> Option<Ident> {
        self.flow.needs_flag[variable].then(|| hidden(&format!("has{variable}")))
    }

    /// The Rust variables behind these slots: first the slots' own, then the flags.
    pub(super) fn rust_variables(&self, slots: &BTreeMap<SlotId, VariableId>) -> (Vec<Ident>, Vec<Ident>) {
        let variables: BTreeSet<VariableId> = slots.values().copied().collect();
        let names = slots.iter().map(|(slot, variable)| self.slot_name(*slot, *variable)).collect();
        (names, variables.into_iter().filter_map(|variable| self.flag(variable)).collect())
    }

    pub(super) fn declare_slots(&self) -> TokenStream {
        let (names, flags) = self.rust_variables(&self.slots);
        let declare = |(slot, name): (&SlotId, Ident)| match self.types.storage[*slot] {
            Storage::Scalar(scalar) => {
                let zero = Form::Scalar(scalar).zero();
                quote!(let mut #name = #zero;)
            }
            Storage::Value => quote!(let mut #name = __moo::make::int(0);),
            Storage::Vector(Scalar::Bit) => quote!(let mut #name = __moo::Vec::<__moo::buffer::Bit>::new();),
            Storage::Vector(Scalar::Int) => quote!(let mut #name = __moo::Vec::<__moo::i64>::new();),
            Storage::Vector(Scalar::Float) => quote!(let mut #name = __moo::Vec::<__moo::f64>::new();),
            Storage::Arguments => {
                let call = hidden("call");
                quote!(let #name = #call.args();)
            }
        };
        let slots = self.slots.keys().zip(names).map(declare);
        quote!(#(#slots)* #(let mut #flags = false;)*)
    }

    pub(super) fn predefine(&mut self, binding: Binding, value: &Predefined) -> TokenStream {
        let call = hidden("call");
        let tokens = match value {
            Predefined::Constant(literal) => {
                return self.scoped_statement(|expander| {
                    expander.assign(binding, super::list::literal(literal, binding.site))
                });
            }
            Predefined::Args if self.storage(binding.id) == Storage::Arguments => return TokenStream::new(),
            Predefined::Args => quote!(__moo::list::copy_of(#call.args())),
            Predefined::This => quote!(#call.receiver()),
            Predefined::Caller => quote!(__moo::world::caller(#call)),
            Predefined::Verb => quote!(__moo::world::verb_name(#call)),
            Predefined::Command(variant) => {
                let variant = format_ident!("{variant}");
                quote!(__moo::world::command_variable(#call, __moo::CommandVariable::#variant))
            }
        };
        self.scoped_statement(|expander| {
            expander.assign(binding, Code::new(tokens, Form::Value, binding.site))
        })
    }

    pub(super) fn read(&mut self, variable: VariableId, id: NodeId, site: Site) -> Code {
        if let Some(flag) = self.flag(variable).filter(|_| self.flow.may_be_unassigned[id]) {
            self.emit_checked(quote!(__moo::control::assigned(#flag)), site);
        }
        let may_move = self.flow.is_last_use[id]
            && self.storage(id) == Storage::Value
            && !self.pinned.contains(&variable);
        Code { movable: may_move.then(|| self.slot(variable, id)), ..self.contents(variable, id, site) }
    }

    /// What the slot of a read or assignment holds.
    pub(super) fn contents(&mut self, variable: VariableId, access: NodeId, site: Site) -> Code {
        let slot = self.slot(variable, access);
        let (tokens, form) = match self.storage(access) {
            Storage::Scalar(scalar) => (quote!(#slot), Form::Scalar(scalar)),
            Storage::Value => (quote!(&#slot), Form::Borrowed),
            Storage::Vector(scalar) => (quote!(&#slot), Form::Vector(scalar)),
            Storage::Arguments => return Code::settled(slot, Form::Arguments, site),
        };
        Code { lender: Lender::Variable(variable), ..Code::settled(tokens, form, site) }
    }

    /// Assigns to a slot that is a scalar or a `Value`.
    pub(super) fn assign(&mut self, binding: Binding, code: Code) {
        let form = if let Storage::Scalar(scalar) = self.storage(binding.id) {
            Form::Scalar(scalar)
        } else {
            Form::Value
        };
        let (value, slot) = (self.convert(code, form), self.slot(binding.variable, binding.id));
        self.emit(quote!(#slot = #value;));
        self.mark_assigned(binding);
    }

    pub(super) fn mark_assigned(&mut self, binding: Binding) {
        if let Some(flag) = self.flag(binding.variable) {
            self.emit(quote!(#flag = true;));
        }
    }
}
