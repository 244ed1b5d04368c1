//! Keeping an operand's value while later code runs. A view is only copied if that code may change it.

use super::{Lowerer, View};
use crate::ast::{Expr, VariableId};
use crate::ir::{Expression, Kind, Lender, Mode, Operand, RUST, Repr, Role, VALUE, rules};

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
        let is_assigned = |variable: VariableId| later.iter().any(|expression| expression.assigns(variable));
        let may_change = match self.repr(&view) {
            RUST => later.iter().any(|expression| expression.any(&mut Expr::runs_rust)),
            _ => self.reads(&view, is_assigned, |_| false),
        };
        if may_change { self.snapshot(view) } else { view }
    }

    /// The same for an operator that reads Rust data in place, which is only converted if it must be.
    pub(super) fn hold_in_place(&mut self, view: View, later: &[&Expr]) -> View {
        let any = |test: &mut dyn FnMut(&Expr) -> bool| later.iter().any(|expression| expression.any(test));
        if self.repr(&view) != RUST || !any(&mut Expr::runs_rust) {
            return self.hold(view, later);
        }
        let may_change = self.reads(&view, |_| false, |root| any(&mut |inner| inner.changes_rust(root)));
        self.kept(if may_change { rules::DETACHED } else { rules::STEADY }, view)
    }

    /// Starts the borrow of a Rust place here, and not at its use.
    pub(super) fn borrow_now(&mut self, view: View) -> View {
        let local = self.bind(RUST, Expression::Use(view.operand));
        self.names.locals[local].span = Some(view.site.span);
        View { text_index: view.text_index, ..self.view(local, view.site) }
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
