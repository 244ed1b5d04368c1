//! Properties, verb calls, the server's functions and `fork`.

use super::code::{Code, Form, INT};
use super::{Expander, hidden};
use crate::ast::{Binding, Call, Callee, Expr, Literal, Statement};
use crate::diagnostic::Site;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::mem;

/// Gives inline code the `world` and `call` that a verb has as parameters.
pub(super) fn enter(expression: &TokenStream, body: &TokenStream) -> TokenStream {
    let (world, command, call) = (hidden("world"), hidden("command"), hidden("call"));
    // Unlike `let`, `match` keeps a temporary world alive.
    quote!(match __moo::world::borrow(#expression) {
        #world => {
            let #command = __moo::world::inline_command(&*#world);
            let #call = &__moo::world::inline_call(&#command);
            #body
        }
    })
}

/// The two sides of `object.name` or `object:name`, evaluated but not yet checked.
pub(super) struct Member {
    object: Code,
    name: Result<String, Code>,
}

impl Expander<'_> {
    pub(super) fn member(&mut self, [object, name]: &[Expr; 2], later: &[&Expr]) -> Member {
        let code = self.expression(object);
        let code = self.hold(code, &[&[name], later].concat());
        let object = self.lend(code);
        let name = match name.as_literal() {
            Some(Literal::Str(text)) => Ok(text.clone()),
            _ => {
                let code = self.expression(name);
                let code = self.hold(code, later);
                Err(self.lend(code))
            }
        };
        Member { object, name }
    }

    /// The `&Value` and the `&str` that the runtime takes for a member.
    pub(super) fn member_arguments(&mut self, Member { object, name }: &Member) -> TokenStream {
        let object = &object.tokens;
        match name {
            Ok(name) => quote!(#object, #name),
            Err(Code { tokens, site, .. }) => {
                let name = self.checked(quote!(__moo::world::name(#tokens)), *site);
                let name = self.bind(name);
                quote!(#object, #name)
            }
        }
    }

    pub(super) fn property(&mut self, operands: &[Expr; 2], site: Site) -> Code {
        let member = self.member(operands, &[]);
        let (world, member) = (hidden("world"), self.member_arguments(&member));
        Code::new(
            self.checked(quote!(__moo::world::property(&mut *#world, #member)), site),
            Form::Value,
            site,
        )
    }

    pub(super) fn world_call(&mut self, call: &Call, site: Site) -> Code {
        let later: Vec<&Expr> = call.arguments.iter().map(|argument| &argument.value).collect();
        let member = if let Callee::Verb(operands) = &call.callee {
            Some(self.member(operands, &later))
        } else {
            None
        };
        let arguments = self.argument_slice(&call.arguments, site);
        let (world, caller) = (hidden("world"), self.caller(&call.handed_on));
        let member = member.map(|member| self.member_arguments(&member));
        let result = match &call.callee {
            Callee::Verb(_) if self.options.is_toaststunt() => {
                quote!(__moo::world::call_verb_or_prototype(&mut *#world, #caller, #member, #arguments))
            }
            Callee::Verb(_) => quote!(__moo::world::call_verb(&mut *#world, #caller, #member, #arguments)),
            Callee::World(name) => {
                quote!(__moo::world::call_function(&mut *#world, #caller, #name, #arguments))
            }
            _ => quote!(__moo::world::pass(&mut *#world, #caller, #arguments)),
        };
        Code::new(self.checked(result, site), Form::Value, site)
    }

    /// The present `Call`, with the present values of the command variables that have been assigned.
    fn caller(&mut self, handed_on: &[(&str, Expr)]) -> TokenStream {
        let call = hidden("call");
        if handed_on.is_empty() {
            return quote!(#call);
        }
        let variants = handed_on.iter().map(|(variant, _)| format_ident!("{variant}"));
        let values: Vec<TokenStream> = handed_on.iter().map(|(_, variable)| self.value(variable)).collect();
        let command = self.bind(
            quote!(__moo::world::changed_command(#call, [#((__moo::CommandVariable::#variants, #values)),*])),
        );
        quote!(&#call.with_command(&#command))
    }

    pub(super) fn fork(&mut self, site: Site, task: Option<Binding>, delay: &Expr, body: &[Statement]) {
        let (seconds, takes_fractions) = (self.expression(delay), self.options.is_toaststunt());
        let seconds = self.borrowed(seconds);
        let delay = self.checked(quote!(__moo::world::delay(#seconds, #takes_fractions)), delay.site);
        let (delay, world, call, id) = (self.bind(delay), hidden("world"), hidden("call"), hidden("task"));

        let outer =
            (mem::take(&mut self.slots), mem::take(&mut self.pinned), mem::replace(&mut self.is_verb, true));
        let start = task.map(|task| {
            self.scoped_statement(|expander| expander.assign(task, Code::settled(&id, INT, site)))
        });
        let body = self.routine(body, false);
        let used = mem::replace(&mut self.slots, outer.0);
        (self.pinned, self.is_verb) = (outer.1, outer.2);
        let (slots, flags) = self.rust_variables(&used);
        self.slots.extend(used);

        let closure = quote!({
            #(let mut #slots = __moo::Clone::clone(&#slots);)*
            #(let mut #flags = #flags;)*
            move |#world: &mut dyn __moo::World, #call: &__moo::Call<'_>, #id: __moo::i64| { #start #body }
        });
        let forked = self.checked(quote!(__moo::world::fork(&mut *#world, #call, #delay, #closure)), site);
        match task {
            Some(task) => self.assign(task, Code::new(forked, INT, site)),
            None => self.emit(quote!(#forked;)),
        }
    }
}
