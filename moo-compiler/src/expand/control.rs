//! Raising, catching, and leaving loops and routines.

use super::code::{Code, Form};
use super::{Expander, hidden};
use crate::ast::constant_codes;
use crate::ast::{Codes, Expr, ExprKind, Handler, NodeId, Statement};
use crate::diagnostic::Site;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

/// A block that code inside can `break` out of.
pub(super) enum Frame {
    Routine {
        label: Lifetime,
        is_used: bool,
        panics: bool,
    },
    /// Also a block that a long `if` or `||` leaves early.
    Loop {
        label: Lifetime,
        id: NodeId,
    },
    Catch {
        label: Lifetime,
        is_used: bool,
    },
    /// The body of a `try … finally`, or a closure. `jumps` are those that leave it, as whether each is a `break` and its loop.
    Intercept {
        label: Lifetime,
        jumps: Vec<(bool, NodeId)>,
        has_return: bool,
    },
}

impl Expander<'_> {
    /// Unwraps a `Result`, raising its error from `site`.
    pub(super) fn checked(&mut self, result: TokenStream, site: Site) -> TokenStream {
        let (value, error, line) = (hidden("value"), hidden("error"), self.line(site));
        let raise = self.raise(quote!(__moo::control::raised(#error, #line)));
        quote!(match #result { __moo::Ok(#value) => #value, __moo::Err(#error) => #raise })
    }

    /// Runs an operation that gives nothing of use.
    pub(super) fn emit_checked(&mut self, result: TokenStream, site: Site) {
        let checked = self.checked(result, site);
        self.emit(quote!(#checked;));
    }

    fn raise(&mut self, raised: TokenStream) -> TokenStream {
        let label = self.frames.iter_mut().rev().find_map(|frame| {
            let Frame::Catch { label, is_used } = frame else { return None };
            *is_used = true;
            Some(label)
        });
        quote!(break #label #raised)
    }

    /// The result of `body`, or if that raises, of `handler`, which gets the name of the error.
    pub(super) fn attempt(
        &mut self,
        body: impl FnOnce(&mut Self) -> TokenStream,
        handler: impl FnOnce(&mut Self, &Ident) -> TokenStream,
    ) -> TokenStream {
        let label = self.label("raise");
        self.frames.push(Frame::Catch { label: label.clone(), is_used: false });
        let body = body(self);
        let Some(Frame::Catch { is_used: true, .. }) = self.frames.pop() else { return body };
        let (done, raised) = (self.label("done"), self.temporary());
        let handler = handler(self, &raised);
        quote!((#done: {
            let #raised: __moo::control::Raised = #label: { break #done (#body) };
            #handler
        }))
    }

    /// Evaluates the codes now, and gives the method call that tests an error against them.
    fn code_test(&mut self, codes: &Codes) -> Option<TokenStream> {
        let list = codes.as_ref()?;
        Some(match constant_codes(codes) {
            Some(set) => quote!(is_any_of(#set)),
            None if matches!(list.kind, ExprKind::OwnErrors) => quote!(is_own()),
            None => {
                let list = self.value(list);
                let list = self.bind(list);
                quote!(is_in(&#list))
            }
        })
    }

    /// Runs `handler` if the error passes the test, and otherwise `rest` or the handler outside.
    fn if_caught(
        &mut self,
        raised: &Ident,
        test: Option<TokenStream>,
        handler: TokenStream,
        rest: Option<TokenStream>,
    ) -> TokenStream {
        let Some(test) = test else { return handler };
        let rest = rest.unwrap_or_else(|| self.raise(quote!(#raised)));
        quote!(if #raised.#test { #handler } else { #rest })
    }

    pub(super) fn catch(&mut self, whole: &Expr, body: &Expr, codes: &Codes, default: Option<&Expr>) -> Code {
        let (form, test) = (Form::of(self.ty(whole.id)), self.code_test(codes));
        let tokens = self.attempt(
            |expander| expander.value_as(body, form),
            |expander, raised| {
                let handler = match default {
                    Some(default) => expander.value_as(default, form),
                    None => expander.scoped(|expander| {
                        expander
                            .convert(Code::new(quote!(#raised.into_code()), Form::Value, whole.site), form)
                    }),
                };
                expander.if_caught(raised, test, handler, None)
            },
        );
        Code::new(tokens, form, whole.site)
    }

    pub(super) fn try_except(&mut self, body: &[Statement], handlers: &[Handler]) {
        let tests: Vec<Option<TokenStream>> =
            handlers.iter().map(|handler| self.code_test(&handler.codes)).collect();
        let code = self.attempt(
            |expander| expander.braced(body),
            |expander, raised| {
                let arms = handlers.iter().zip(tests).rfold(None, |rest, (handler, test)| {
                    let arm = expander.handler(handler, raised);
                    Some(expander.if_caught(raised, test, arm, rest))
                });
                arms.unwrap_or_default()
            },
        );
        self.emit(quote!(#code;));
    }

    fn handler(&mut self, handler: &Handler, raised: &Ident) -> TokenStream {
        let (source, frame) = (self.source_reference(), self.traceback_frame());
        let bind = handler.exception.map(|binding| {
            let exception = Code::new(quote!(#raised.into_list(#source, #frame)), Form::Value, binding.site);
            self.scoped_statement(|expander| expander.assign(binding, exception))
        });
        let body = self.block(&handler.body);
        quote!({ #bind #body })
    }

    pub(super) fn try_finally(&mut self, body: &[Statement], cleanup: &[Statement]) {
        let (exit, resume) = self.intercept_exits(|expander| expander.block(body));
        let (exit, cleanup) = (self.bind(exit), self.block(cleanup));
        self.emit(quote!(#cleanup match #exit #resume));
    }

    /// Gives an expression for how the statements end, and the `match` arms that then act on that.
    pub(super) fn intercept_exits(
        &mut self,
        statements: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        let label = self.label("exit");
        self.frames.push(Frame::Intercept { label: label.clone(), jumps: Vec::new(), has_return: false });
        let body = self.attempt(
            |expander| {
                let statements = statements(expander);
                quote!({ #statements __moo::control::Exit::Finished })
            },
            |_, raised| quote!(__moo::control::Exit::Raised(#raised)),
        );
        let Some(Frame::Intercept { jumps, has_return, .. }) = self.frames.pop() else {
            return Default::default();
        };
        let held = hidden("held");
        let raise = self.raise(quote!(#held));
        let leave = has_return.then(|| self.leave_routine(quote!(#held))).into_iter();
        let resumed: Vec<TokenStream> =
            jumps.into_iter().map(|(is_break, target)| self.jump(is_break, target)).collect();
        let numbers = 0..resumed.len() as u32;
        let arms = quote!({
            __moo::control::Exit::Raised(#held) => #raise,
            #(__moo::control::Exit::Returned(#held) => #leave,)*
            #(__moo::control::Exit::Jumped(#numbers) => #resumed,)*
            _ => {}
        });
        (quote!(#label: { #body }), arms)
    }

    /// `break` or `continue`, by way of any clean-up in between.
    pub(super) fn jump(&mut self, is_break: bool, target: NodeId) -> TokenStream {
        let code = self.frames.iter_mut().rev().find_map(|frame| match frame {
            Frame::Loop { label, id } if *id == target => {
                Some(if is_break { quote!(break #label) } else { quote!(continue #label) })
            }
            Frame::Intercept { label, jumps, .. } => {
                if !jumps.contains(&(is_break, target)) {
                    jumps.push((is_break, target));
                }
                let number = jumps.iter().position(|jump| *jump == (is_break, target))? as u32;
                Some(quote!(break #label __moo::control::Exit::Jumped(#number)))
            }
            _ => None,
        });
        code.unwrap_or_default()
    }

    /// `return`, by way of any clean-up in between.
    pub(super) fn leave_routine(&mut self, value: TokenStream) -> TokenStream {
        let code = self.frames.iter_mut().rev().find_map(|frame| match frame {
            Frame::Routine { label, is_used, panics } => {
                *is_used = true;
                Some(if *panics {
                    quote!(break #label (#value))
                } else {
                    quote!(break #label __moo::Ok(#value))
                })
            }
            Frame::Intercept { label, has_return, .. } => {
                *has_return = true;
                Some(quote!(break #label __moo::control::Exit::Returned(#value)))
            }
            _ => None,
        });
        code.unwrap_or_default()
    }
}
