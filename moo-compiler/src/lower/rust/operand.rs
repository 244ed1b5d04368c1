//! Rust data beside MOO's operators.

use crate::ast::{Connective, Expr, ExprKind, Literal};
use crate::diagnostic::Site;
use crate::infer::Ty;
use crate::ir::{BIT, Constant, Expression, Operand, Place, RUST, Root, Rule, rules};
use crate::lower::{Lowerer, View};
use std::rc::Rc;

impl Lowerer<'_> {
    /// An element falls back on its value's truth, so that a collection needs only `ToValue`.
    pub(in crate::lower) fn rust_truth(&mut self, expression: &Expr, data: View) -> View {
        let is_element = matches!(expression.kind, ExprKind::Index(_) | ExprKind::Element(..));
        self.apply(
            if is_element { rules::IS_ELEMENT_TRUTHY } else { rules::IS_RUST_TRUTHY },
            [data.clone()],
            data.site,
        )
    }

    /// The value of data that was tested and so decided `connective`. It keeps that truth.
    pub(in crate::lower) fn deciding_value(&mut self, data: View, connective: Connective) -> View {
        let site = data.site;
        match connective {
            Connective::And => self.apply(rules::FALSE_RESULT, [data], site),
            Connective::Or => {
                self.apply(rules::TESTED, [data, View::constant(Constant::Bit(true), site)], site)
            }
        }
    }

    /// Applies `DETACHED` or `STEADY`.
    pub(in crate::lower) fn kept(&mut self, rule: Rule, data: View) -> View {
        let site = data.site;
        let root = Root::Behind(self.apply(rule, [data], site).operand.local().unwrap_or_default());
        View::new(Operand::Place(Rc::new(Place { root, fields: Vec::new(), span: site.span })), site)
    }

    /// Has rustc warn if this turns out to be a `Result`.
    pub(in crate::lower) fn expect_number(&mut self, view: &View) {
        if self.repr(view) != RUST {
            return;
        }
        // One test is enough for a variable, and many on one of open type would slow rustc down.
        if let Operand::Place(place) = &view.operand
            && let (Root::Path(path, _), []) = (&place.root, place.fields.as_slice())
            && !self.known_numbers.insert(path.to_string())
        {
            return;
        }
        self.run(Expression::Caution("used_as_a_number", view.operand.clone(), view.site.span));
    }

    /// Has rustc warn if a field beside an integer literal is a float. A variable's type may still be open.
    pub(in crate::lower) fn expect_integer(&mut self, view: &View, other: &Expr) {
        if matches!(other.as_literal(), Some(Literal::Int(_)))
            && matches!(&view.operand, Operand::Place(place) if !place.fields.is_empty())
        {
            self.run(Expression::Caution("used_with_an_integer", view.operand.clone(), view.site.span));
        }
    }

    /// `subject == None` and `subject == Some(x)`, which tell `None` from `Some(0)`.
    pub(in crate::lower) fn equals_variant(&mut self, left: &Expr, right: &Expr, site: Site) -> Option<View> {
        let is_variant = |operand: &Expr| operand.is_none() || operand.wrapped_in(&["Some", "Ok"]).is_some();
        let (subject, variant) = [(left, right), (right, left)]
            .into_iter()
            .find(|(subject, variant)| subject.is_rust() && !subject.is_none() && is_variant(variant))?;
        let content = variant.wrapped_in(&["Some", "Ok"]);
        let early = content.filter(|_| variant.id == left.id).map(|content| {
            let view = self.expression(content);
            self.hold_in_place(view, &[subject])
        });
        let data = self.rust_data(subject);
        let is_present = Expression::Apply(rules::IS_PRESENT, vec![data.operand.clone()], None);
        let Some(content) = content else { return Some(self.evaluated(BIT, is_present.negated(), site)) };
        let data = self.borrow_now(data);
        let wanted = early.unwrap_or_else(|| self.expression(content));
        let is_equal = self.scoped(|lowerer| {
            let inside = lowerer.apply(
                rules::INSIDE,
                [data, View::constant(Constant::Text(String::new()), site)],
                site,
            );
            Expression::Use(
                lowerer.equality((inside, Ty::ANY), (wanted, lowerer.ty(content.id)), site).operand,
            )
        });
        Some(self.evaluated(BIT, Expression::Logic(Connective::And, Box::new([is_present, is_equal])), site))
    }
}
