//! Keeping an operand's value while later code runs. A view is only copied if that code may change it.

use super::{Lowerer, View};
use crate::ast::{Callee, Expr, ExprKind, VariableId};
use crate::ir::{Expression, Kind, Lender, Mode, Operand, RUST, Repr, Role, VALUE};
use crate::rust_syntax::may_change;

/// Whether this node itself runs the user's code.
fn runs_rust(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Call(call) => matches!(call.callee, Callee::Rust { .. }),
        kind => matches!(kind, ExprKind::Rust(_)),
    }
}

/// Whether this node itself may change the user's variable. Where it wrongly says no, a borrow is
/// held across the change, and rustc refuses that.
pub(super) fn changes_rust(expression: &Expr, root: &str) -> bool {
    matches!(&expression.kind, ExprKind::Rust(code) if may_change(code, root))
}

impl Lowerer<'_> {
    /// Whether the view reads a MOO variable, or else a Rust variable, that passes its test.
    pub(super) fn reads(
        &self,
        view: &View,
        variable: impl Fn(VariableId) -> bool,
        rust: impl Fn(&str) -> bool,
    ) -> bool {
        let mut sources = Vec::new();
        self.names.add_lenders(
            &view.operand.local().map_or_else(|| view.operand.clone(), Operand::Borrow),
            &mut sources,
        );
        sources.iter().any(|source| match source {
            Lender::Local(local) => {
                matches!(self.names.locals[*local].role, Role::Slot(read, _) if variable(read))
            }
            Lender::Rust(root) => rust(root),
        })
    }

    /// A view that keeps its value while the `later` expressions are evaluated.
    pub(super) fn hold(&mut self, view: View, later: &[&Expr]) -> View {
        let any = |test: &mut dyn FnMut(&Expr) -> bool| later.iter().any(|expression| expression.any(test));
        let is_assigned = |variable: VariableId| later.iter().any(|expression| expression.assigns(variable));
        if self.reads(&view, is_assigned, |root| any(&mut |inner| changes_rust(inner, root))) {
            return self.snapshot(view);
        }
        if matches!(view.operand, Operand::Place(_)) && any(&mut runs_rust) {
            self.borrow_now(view)
        } else {
            view
        }
    }

    /// Starts the borrow of a Rust place here, and not at its use.
    pub(super) fn borrow_now(&mut self, view: View) -> View {
        let local = self.bind(RUST, Expression::Use(view.operand));
        self.names.locals[local].span = Some(view.site.span);
        self.view(local, view.site)
    }

    /// A view that stays valid while `variable` is being changed.
    pub(super) fn apart_from(&mut self, variable: Option<VariableId>, view: View) -> View {
        if self.reads(&view, |read| Some(read) == variable, |_| false) { self.snapshot(view) } else { view }
    }

    /// A copy, made now, that nothing can change. A view that owned its `Value` still does.
    pub(super) fn snapshot(&mut self, view: View) -> View {
        let site = view.site;
        match self.repr(&view) {
            repr @ Repr(Mode::Owned, Kind::Scalar(_) | Kind::RawFloat) => {
                self.evaluated(repr, Expression::Use(view.operand), site)
            }
            VALUE => View::new(Operand::Move(self.scratch(view)), site),
            _ => View::new(Operand::Borrow(self.scratch(view)), site),
        }
    }

    /// Evaluates operands from left to right.
    pub(super) fn operands(&mut self, expressions: &[&Expr]) -> Vec<View> {
        let mut views = Vec::new();
        for (index, expression) in expressions.iter().enumerate() {
            let view = self.expression(expression);
            views.push(self.hold(view, &expressions[index + 1..]));
        }
        views
    }

    /// Evaluates an expression in a block of its own, to an owned representation that is used once.
    pub(super) fn owned_operand(&mut self, expression: &Expr, repr: Repr) -> View {
        match self.value_as(expression, repr) {
            Expression::Use(operand) => View::new(operand, expression.site),
            value => View::new(Operand::Move(self.bind(repr, value)), expression.site),
        }
    }

    /// The same for each of several, none of which then reads `variable`.
    pub(super) fn array(
        &mut self,
        expressions: &[&Expr],
        repr: Repr,
        variable: Option<VariableId>,
    ) -> Vec<Operand> {
        let mut items = Vec::new();
        for (index, expression) in expressions.iter().enumerate() {
            let item = self.owned_operand(expression, repr);
            let item = self.hold(item, &expressions[index + 1..]);
            items.push(self.apart_from(variable, item).operand);
        }
        items
    }
}
