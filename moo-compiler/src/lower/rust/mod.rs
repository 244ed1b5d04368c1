//! The user's data and code. The compiler cannot see their types, so most rules here are chosen by rustc.

mod call;
mod operand;
mod place;
mod store;
mod text;

use super::{Lowerer, View};
use crate::ast::{Expr, ExprKind, RustCode};
use crate::diagnostic::Site;
use crate::ir::{
    Code, Expression, Lender, LocalId, MUT_RUST, Mode, OWN_RUST, Operand, REF, RUST, Repr, Statement, rules,
};
use crate::rust_syntax::{CodeShape, shape_of};

impl Lowerer<'_> {
    /// An expression that `is_rust`.
    pub(super) fn rust_data(&mut self, expression: &Expr) -> View {
        let site = expression.site;
        let view = match &expression.kind {
            ExprKind::Rust(code) if shape_of(&code.tokens) != CodeShape::PlainPlace => {
                self.rust_code(code, Mode::Shared, site)
            }
            ExprKind::Call(_) | ExprKind::Await(_) => {
                let returned = self.returned(expression);
                self.raising_its_error(returned, site)
            }
            _ => View::new(Operand::Place(self.place(expression, None)), site),
        };
        View { text_index: self.texts.get(&expression.id).copied(), ..view }
    }

    /// `base[index]` for its value. As in MOO, that is of the base as it was before the index changed it.
    pub(super) fn rust_element(&mut self, whole: &Expr, [base, index]: &[Expr; 2]) -> View {
        if !base.root().is_some_and(|root| index.any(&mut |inner| inner.has_code_that_changes(&root))) {
            return self.rust_data(whole);
        }
        let base = self.expression(base);
        let base = self.kept(rules::DETACHED, base);
        self.step_into(base, index, None, whole.site)
    }

    /// `#(…)`. A place is borrowed in this mode, and anything else is kept by value.
    fn rust_code(&mut self, code: &RustCode, mode: Mode, site: Site) -> View {
        let repr = match shape_of(&code.tokens) {
            CodeShape::Value | CodeShape::Call | CodeShape::Closure => OWN_RUST,
            _ if mode == Mode::Mutable => MUT_RUST,
            _ => RUST,
        };
        let (code, lenders) = self.code(code, repr, mode, site);
        let local = self.keep(repr, code, lenders, site);
        self.view(local, site)
    }

    /// The code with its `#name`s evaluated, and what it may borrow through those.
    fn code(&mut self, code: &RustCode, repr: Repr, mode: Mode, site: Site) -> (Expression, Vec<Lender>) {
        let (mut names, mut lenders) = (Vec::new(), Vec::new());
        for (name, variable) in &code.names {
            let operand = match variable.kind {
                ExprKind::Element(..) if mode == Mode::Mutable => {
                    Operand::PlaceMut(self.place(variable, None))
                }
                ExprKind::Element(..) => Operand::Place(self.place(variable, None)),
                _ => self.lent_to_rust(variable).operand,
            };
            self.names.add_lenders(&operand, &mut lenders);
            names.push((name.clone(), operand));
        }
        (
            Expression::Rust(Box::new(Code { repr, tokens: code.tokens.clone(), names, span: site.span })),
            lenders,
        )
    }

    /// A MOO value that Rust code may go on borrowing, whatever happens to the variables.
    fn lent_to_rust(&mut self, expression: &Expr) -> View {
        let value = self.expression(expression);
        let value = self.convert(value, REF);
        if self.reads(&value, |_| true, |_| false) { self.snapshot(value) } else { value }
    }

    /// Evaluates the user's code now. Its temporaries last to the end of the block.
    pub(super) fn keep(&mut self, repr: Repr, code: Expression, lenders: Vec<Lender>, site: Site) -> LocalId {
        let local = self.local_for(repr, &code);
        (self.names.locals[local].lenders, self.names.locals[local].span) = (lenders, Some(site.span));
        self.statements.push(Statement::Keep(local, code));
        local
    }

    /// Evaluates Rust data whose result is not used.
    pub(super) fn rust_effect(&mut self, expression: &Expr) {
        let view = match &expression.kind {
            ExprKind::Rust(code) if shape_of(&code.tokens) == CodeShape::Call => {
                let (call, lenders) = self.code(code, OWN_RUST, Mode::Shared, expression.site);
                let returned = self.keep(OWN_RUST, call.hiding_divergence(), lenders, expression.site);
                self.view(returned, expression.site)
            }
            _ => self.rust_data(expression),
        };
        match view.operand {
            Operand::Borrow(_) => self.run(Expression::Caution("dropped", view.operand, view.site.span)),
            // Naming a captured variable is what makes rustc report it if it does not exist.
            _ => _ = self.borrow_now(view),
        }
    }
}
