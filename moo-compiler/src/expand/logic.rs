//! `&&`, `||`, `!` and `? |`, as `if` chains on `Truthy`.

use super::Expander;
use super::code::{Code, Form};
use super::control::Frame;
use super::outline::Size;
use crate::ast::{Connective, Expr, ExprKind};
use proc_macro2::TokenStream;
use quote::quote;

/// rustc nests each operator of a run one deeper, so a longer run is written as statements.
const MAX_NESTED_OPERANDS: usize = 16;

impl Expander<'_> {
    /// A self-contained `bool`. Its operands need only `Truthy`.
    pub(super) fn condition(&mut self, expression: &Expr) -> TokenStream {
        match &expression.kind {
            ExprKind::Not(operand) => {
                let operand = self.condition(operand);
                quote!(!#operand)
            }
            ExprKind::Logic(first, rest) => self.joined_conditions(first, rest),
            ExprKind::Conditional(operands) => {
                let [test, then, otherwise] = operands.each_ref().map(|operand| self.condition(operand));
                quote!((if #test { #then } else { #otherwise }))
            }
            _ => self.scoped(|expander| {
                let code = expander.expression(expression);
                expander.truth(code)
            }),
        }
    }

    fn joined_conditions(&mut self, first: &Expr, rest: &[(Connective, Expr)]) -> TokenStream {
        let join = |expander: &mut Self, so_far: TokenStream, (connective, operand): &(Connective, Expr)| {
            let operand = expander.condition(operand);
            if *connective == Connective::And {
                quote!((#so_far && #operand))
            } else {
                quote!((#so_far || #operand))
            }
        };
        let first = self.condition(first);
        if rest.len() < MAX_NESTED_OPERANDS {
            return rest.iter().fold(first, |so_far, next| join(self, so_far, next));
        }
        let so_far = self.temporary();
        let steps = self.sequence(rest, |(_, operand)| Size::of([operand], &[]), &mut |expander, next| {
            let joined = join(expander, quote!(#so_far), next);
            quote!(#so_far = #joined;)
        });
        quote!({ let mut #so_far = #first; #steps #so_far })
    }

    /// Whether the operand after `rest` is evaluated, given the operator before that operand.
    fn goes_on(&mut self, first: &Expr, rest: &[(Connective, Expr)], connective: Connective) -> TokenStream {
        let truth = self.joined_conditions(first, rest);
        if connective == Connective::And { truth } else { quote!(!#truth) }
    }

    /// Only the operands beside the last run of one operator can be the result; the rest are tests.
    pub(super) fn logic(&mut self, whole: &Expr, first: &Expr, rest: &[(Connective, Expr)]) -> Code {
        let form = Form::of(self.ty(whole.id));
        let Some((connective, last)) = rest.last() else { return self.expression(first) };
        if rest.len() == 1 {
            let tokens = self.unless_decided(
                first,
                *connective,
                form,
                |result| result,
                |expander| expander.value_as(last, form),
            );
            return Code::new(tokens, form, whole.site);
        }
        let run_start = rest.iter().rposition(|(other, _)| other != connective);
        let (label, result) = (self.label("logic"), self.temporary());
        self.frames.push(Frame::Loop { label: label.clone(), id: whole.id });
        let mut step = |expander: &mut Self, operand: &&Expr| {
            let finish = expander.jump(true, whole.id);
            expander.unless_decided(
                operand,
                *connective,
                form,
                |value| quote!(#result = #value; #finish),
                |_| TokenStream::new(),
            )
        };
        let start = match run_start {
            None => step(self, &first),
            Some(index) => {
                let (goes_on, step) =
                    (self.goes_on(first, &rest[..index], rest[index].0), step(self, &&rest[index].1));
                quote!(if #goes_on { #step })
            }
        };
        let middle: Vec<&Expr> = rest[run_start.map_or(0, |index| index + 1)..rest.len() - 1]
            .iter()
            .map(|(_, operand)| operand)
            .collect();
        let middle = self.sequence(&middle, |operand| Size::of([*operand], &[]), &mut step);
        self.frames.pop();
        let (zero, last) = (form.zero(), self.value_as(last, form));
        Code::new(
            quote!({ let mut #result = #zero; #label: { #start #middle #result = #last; } #result }),
            form,
            whole.site,
        )
    }

    /// Gives `operand` to `finish` if that is the result of `connective`, and else runs `otherwise`.
    fn unless_decided(
        &mut self,
        operand: &Expr,
        connective: Connective,
        form: Form,
        finish: impl FnOnce(TokenStream) -> TokenStream,
        otherwise: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        self.scoped(|expander| {
            let code = expander.expression(operand);
            let code = expander.settle(code);
            let truth = expander.truth(code.clone());
            let (result, otherwise) =
                (finish(expander.scoped(|expander| expander.convert(code, form))), otherwise(expander));
            match connective {
                Connective::Or => quote!(if #truth { #result } else { #otherwise }),
                Connective::And => quote!(if #truth { #otherwise } else { #result }),
            }
        })
    }

    pub(super) fn logic_effect(&mut self, first: &Expr, rest: &[(Connective, Expr)]) {
        if let Some(((connective, last), before)) = rest.split_last() {
            let goes_on = self.goes_on(first, before, *connective);
            let last = self.scoped_statement(|expander| expander.effect(last));
            self.emit(quote!(if #goes_on { #last }));
        }
    }

    pub(super) fn conditional(&mut self, whole: &Expr, [test, then, otherwise]: &[Expr; 3]) -> Code {
        let form = Form::of(self.ty(whole.id));
        let (test, then, otherwise) =
            (self.condition(test), self.value_as(then, form), self.value_as(otherwise, form));
        Code::new(quote!(if #test { #then } else { #otherwise }), form, whole.site)
    }

    pub(super) fn conditional_effect(&mut self, [test, then, otherwise]: &[Expr; 3]) {
        let test = self.condition(test);
        let [then, otherwise] =
            [then, otherwise].map(|branch| self.scoped_statement(|expander| expander.effect(branch)));
        self.emit(quote!(if #test { #then } else { #otherwise }));
    }
}
