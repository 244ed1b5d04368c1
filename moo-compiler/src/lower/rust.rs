//! The user's variables, code and functions.

use super::hold::changes_rust;
use super::{Lowerer, View};
use crate::ast::{self, Argument, Callee, Expr, ExprKind, Loop, LoopHead, NodeId};
use crate::diagnostic::Site;
use crate::ir::{
    Constant, Expression, HELPER, Kind, Lender, Mode, Operand, Place, REF, RUST, Repr, Statement, rules,
};
use crate::rust_syntax::borrowed;
use proc_macro2::TokenStream;
use std::rc::Rc;

/// What this node indexes or measures.
fn measured(expression: &Expr) -> Option<&Expr> {
    match &expression.kind {
        ExprKind::Index(operands) => Some(&operands[0]),
        ExprKind::Range(operands) => Some(&operands[0]),
        ExprKind::Call(call) if matches!(call.callee, Callee::Builtin(builtin) if builtin.name == "length") => {
            call.arguments.first().map(|argument| &argument.value)
        }
        _ => None,
    }
}

impl Lowerer<'_> {
    pub(super) fn captured(&mut self, id: NodeId, path: &TokenStream, root: &str, site: Site) -> View {
        match self.texts.get(&id) {
            Some([text, _]) => self.view(*text, site),
            None => View::new(
                Operand::Place(Rc::new(Place { path: path.clone(), root: root.to_owned(), span: site.span })),
                site,
            ),
        }
    }

    /// Gives a `TextIndex` to each Rust variable that the loop indexes, so that walking a string
    /// takes linear time. The loop borrows the variable throughout, so the index cannot go stale.
    pub(super) fn index_captured_text(&mut self, repetition: &Loop, statement: &ast::Statement) {
        if !self.options.is_inline {
            return;
        }
        let mut visit = |expression: &Expr| {
            if let Some(base @ Expr { kind: ExprKind::Captured { root, .. }, .. }) = measured(expression)
                && !self.texts.contains_key(&base.id)
                && !statement.any_expression(&mut |inner| changes_rust(inner, root))
            {
                let place = self.expression(base);
                let text = self.borrow_now(place).operand.local();
                let index = self.bind(HELPER, Expression::Apply(rules::NEW_TEXT_INDEX, Vec::new(), None));
                self.texts.extend(text.map(|text| (base.id, [text, index])));
            }
            false
        };
        if let LoopHead::While { condition, .. } = &repetition.head {
            condition.any(&mut visit);
        }
        repetition.body.iter().for_each(|inner| _ = inner.any_expression(&mut visit));
    }

    pub(super) fn text_index(&self, data: &View) -> View {
        let index = self.texts.values().find(|[text, _]| data.operand.local() == Some(*text));
        View::new(
            index.map_or(Operand::Constant(Constant::Item("foreign", "NO_INDEX")), |[_, index]| {
                Operand::Borrow(*index)
            }),
            data.site,
        )
    }

    /// `#(…)`.
    pub(super) fn rust_code(&mut self, code: &TokenStream, site: Site) -> View {
        self.keep(RUST, Expression::Rust(RUST, borrowed(code, site.span)), Vec::new(), site)
    }

    /// Evaluates the user's code now. Its temporaries last to the end of the block.
    pub(super) fn keep(&mut self, repr: Repr, code: Expression, lenders: Vec<Lender>, site: Site) -> View {
        let local = self.local_for(repr, &code);
        (self.names.locals[local].lenders, self.names.locals[local].span) = (lenders, Some(site.span));
        self.statements.push(Statement::Keep(local, code));
        self.view(local, site)
    }

    pub(super) fn rust_call(
        &mut self,
        name: &str,
        path: &TokenStream,
        arguments: &[Argument],
        site: Site,
    ) -> View {
        let values: Vec<&Expr> = arguments.iter().map(|argument| &argument.value).collect();
        let (mut converted, mut lenders) = (Vec::new(), Vec::new());
        for (index, operand) in self.operands(&values).into_iter().enumerate() {
            let site = operand.site;
            // The result may borrow from an argument, and must outlive any change to a variable.
            let value = self.convert(operand, REF);
            let value = if self.reads(&value, |_| true, |_| false) { self.snapshot(value) } else { value };
            self.names.add_lenders(&value.operand, &mut lenders);
            let storage = View::new(
                Operand::BorrowMut(self.bind(HELPER, Expression::Apply(rules::DEFAULT, Vec::new(), None))),
                site,
            );
            let which = View::constant(Constant::Text(format!("argument {} of {name}()", index + 1)), site);
            converted.push(self.scoped(|lowerer| {
                Expression::Use(lowerer.apply(rules::RUST_ARGUMENT, [value, storage, which], site).operand)
            }));
        }
        let call = Expression::RustCall { function: path.clone(), arguments: converted, span: site.span };
        let result = self.keep(Repr(Mode::Owned, Kind::Rust), call, lenders, site);
        let checked = self.apply(rules::RUST_RESULT, [result], site);
        checked.operand.local().into_iter().for_each(|local| self.names.locals[local].span = Some(site.span));
        checked
    }
}
