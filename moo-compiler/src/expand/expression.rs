//! Sends each kind of expression to its expansion.

use super::code::{BIT, Code, FLOAT, Form, Lender, pointing_at};
use super::control::Frame;
use super::{Expander, Pending};
use crate::ast::{Expr, ExprKind};
use crate::diagnostic::Site;
use crate::rust_syntax::{borrowed, mentions};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Expander<'_> {
    /// The result must be used or settled before anything else is evaluated.
    pub(super) fn expression(&mut self, expression: &Expr) -> Code {
        let code = self.unchecked_expression(expression);
        self.check_float(code)
    }

    pub(super) fn check_float(&mut self, code: Code) -> Code {
        let site = code.site;
        if code.form == Form::UncheckedFloat { Code::new(self.float(code), FLOAT, site) } else { code }
    }

    /// Like `expression`, but a float may still need its test for `E_FLOAT`.
    pub(super) fn unchecked_expression(&mut self, expression: &Expr) -> Code {
        let site = expression.site;
        let pinned = self.pinned.len();
        let code = match &expression.kind {
            ExprKind::Literal(literal) => super::list::literal(literal, site),
            ExprKind::Variable(variable) => self.read(*variable, expression.id, site),
            ExprKind::Captured { path, root } => self.captured(path, root, site),
            ExprKind::Rust(code) => self.keep_alive(borrowed(code, site.span), site),
            ExprKind::List(items) => self.list(items, site),
            ExprKind::Map(entries) => self.map(expression, entries),
            ExprKind::Not(_) => Code::new(self.condition(expression), BIT, site),
            ExprKind::Negate(operand) => self.negate(operand, expression),
            ExprKind::Complement(operand) => self.complement(operand, site),
            ExprKind::Chain(first, steps) => self.chain(first, steps),
            ExprKind::Logic(first, rest) => self.logic(expression, first, rest),
            ExprKind::Conditional(operands) => self.conditional(expression, operands),
            ExprKind::Index(operands) => self.index(operands, site),
            ExprKind::Range(operands) => self.range(operands, site),
            ExprKind::First => self.end_index(false, site),
            ExprKind::Last => self.end_index(true, site),
            ExprKind::Assign(binding, value) => self.assignment(*binding, value),
            ExprKind::Store(store) => self.store(store, true, site),
            ExprKind::Scatter(targets, source) => self.scatter(targets, source, true, site),
            ExprKind::Catch { body, codes, default } => {
                self.catch(expression, body, codes, default.as_deref())
            }
            ExprKind::OwnErrors => self.list(&[], site),
            ExprKind::Property { operands, .. } => self.property(operands, site),
            ExprKind::Call(call) => self.call(expression, call),
        };
        self.pinned.truncate(pinned);
        code
    }

    /// A self-contained Rust expression in this owned form.
    pub(super) fn value_as(&mut self, expression: &Expr, form: Form) -> TokenStream {
        self.scoped(|expander| {
            let code = expander.expression(expression);
            expander.convert(code, form)
        })
    }

    pub(super) fn value(&mut self, expression: &Expr) -> TokenStream {
        self.value_as(expression, Form::Value)
    }

    /// Evaluates an expression whose result is not used, so Rust data in it is not converted.
    pub(super) fn effect(&mut self, expression: &Expr) {
        let code = match &expression.kind {
            ExprKind::Logic(first, rest) => return self.logic_effect(first, rest),
            ExprKind::Conditional(operands) => return self.conditional_effect(operands),
            ExprKind::Store(store) => self.store(store, false, expression.site),
            ExprKind::Scatter(targets, source) => self.scatter(targets, source, false, expression.site),
            _ => self.expression(expression),
        };
        let tokens = code.tokens;
        // Naming a captured variable is what makes rustc report it if it does not exist.
        if !code.is_settled || matches!(code.lender, Lender::Rust(_)) {
            self.emit(quote!(let _ = #tokens;));
        }
    }

    fn captured(&mut self, path: &TokenStream, root: &str, site: Site) -> Code {
        let code = Code::settled(quote_spanned!(pointing_at(site)=> &#path), Form::Rust, site);
        let is_in_loop = self.frames.iter().any(|frame| matches!(frame, Frame::Loop { .. }));
        // What is known of a string only stays true if no Rust code in between can change it.
        let text_index =
            (is_in_loop && !self.rust_code.iter().any(|code| mentions(code, root))).then(|| self.temporary());
        Code { lender: Lender::Rust(root.to_owned()), text_index, ..code }
    }

    /// Declares the code's `TextIndex`, now that it is needed, and gives the argument for it.
    pub(super) fn text_index(&mut self, code: &Code) -> TokenStream {
        if let Some(name) = &code.text_index {
            self.prelude.push(quote!(let #name: __moo::foreign::TextIndex = __moo::Default::default();));
        }
        code.text_index_argument()
    }

    /// Evaluates a reference to Rust data now. Its temporaries last to the end of the scope.
    pub(super) fn keep_alive(&mut self, reference: TokenStream, site: Site) -> Code {
        let mut name = self.temporary();
        name.set_span(name.span().located_at(site.span));
        self.pending.push(Pending::Scrutinee(reference, name.clone()));
        Code::settled(name, Form::Rust, site)
    }
}
