//! Walking a Rust string by index in linear time.

use crate::ast::{Callee, Expr, ExprKind, Loop, LoopHead, Statement};
use crate::ir::{Constant, Operand, rules};
use crate::lower::{Lowerer, View};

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

impl View {
    pub(in crate::lower) fn text_index_operand(&self) -> Self {
        Self::new(
            self.text_index.map_or(Operand::Constant(Constant::Item("foreign", "NO_INDEX")), Operand::Borrow),
            self.site,
        )
    }
}

impl Lowerer<'_> {
    /// Gives a `TextIndex` to each Rust variable or field that the loop indexes. The index borrows
    /// it throughout, so rustc would refuse a change that made the index stale.
    pub(in crate::lower) fn index_rust_text(&mut self, repetition: &Loop, statement: &Statement) {
        if !self.options.is_inline {
            return;
        }
        let mut visit = |expression: &Expr| {
            if let Some(base) = measured(expression).filter(|base| !self.texts.contains_key(&base.id))
                && let Some(holder) = self.fixed_holder(base)
                && holder
                    .root()
                    .is_some_and(|root| !statement.any_expression(&mut |inner| inner.changes_rust(&root)))
            {
                let borrowed = self.rust_data(holder);
                let borrowed = self.borrow_now(borrowed);
                let index = self.apply(rules::NEW_TEXT_INDEX, [borrowed], base.site);
                self.texts.extend(index.operand.local().map(|index| (base.id, index)));
            }
            false
        };
        if let LoopHead::While { condition, .. } = &repetition.head {
            condition.any(&mut visit);
        }
        repetition.body.iter().for_each(|inner| _ = inner.any_expression(&mut visit));
    }

    /// For a place that is the same in every round, as much of it as can be borrowed with no error.
    fn fixed_holder<'a>(&self, place: &'a Expr) -> Option<&'a Expr> {
        match &place.kind {
            ExprKind::Captured { .. } => Some(place).filter(|_| !place.is_none()),
            ExprKind::Element(repetition, _) => {
                Some(place).filter(|_| self.elements.contains_key(repetition))
            }
            ExprKind::Field(field) => self
                .fixed_holder(&field.base)
                .map(|holder| if holder.id == field.base.id && !field.opens { place } else { holder }),
            _ => None,
        }
    }
}
