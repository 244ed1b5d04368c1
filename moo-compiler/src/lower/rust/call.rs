//! Calling the user's functions and methods.
//!
//! An argument is converted inside the call, where rustc knows the type that is expected of it.

use crate::ast::{Callee, Expr, ExprKind, Literal};
use crate::diagnostic::Site;
use crate::infer::Ty;
use crate::ir::{
    Constant, Expression, HELPER, Lender, LocalId, Mode, OWN_RUST, Operand, Place, Root, RustCall, rules,
};
use crate::lower::{Lowerer, View};
use crate::rust_syntax::{CodeShape, shape_of};
use proc_macro2::TokenStream;
use std::rc::Rc;

/// An argument that has been evaluated, but not yet converted.
pub(super) enum Argument {
    /// A `&Value`, and a constant of the type that a generic parameter gets.
    Value(View, Constant),
    /// Rust data that stays where it is.
    Lent(View),
    /// Rust data that the parameter may take.
    Temporary(LocalId, Site),
    /// `None` or a closure, which the parameter gives its type.
    Verbatim(Expression),
    /// `Some(…)`, `Ok(…)` or `Err(…)`.
    Wrapped(TokenStream, Box<Self>, Site),
}

fn hint(expression: &Expr, ty: Ty) -> Constant {
    let name = match expression.as_literal() {
        Some(Literal::Int(number)) if i32::try_from(*number).is_ok() => return Constant::AnyInteger,
        _ if ty.is(Ty::INT) => "INT",
        _ if ty.is(Ty::FLOAT) => "FLOAT",
        _ if ty.is(Ty::BOOL) => "BOOL",
        _ if ty.is(Ty::STR) => "STR",
        _ => "ANY",
    };
    Constant::Item("hint", name)
}

impl Lowerer<'_> {
    /// A call or an `.await`, whatever it returns.
    pub(super) fn returned(&mut self, expression: &Expr) -> LocalId {
        let (site, mut lenders) = (expression.site, Vec::new());
        let mut operand = |lowerer: &mut Self, operand: &Expr| {
            let place = lowerer.receiver(operand);
            lowerer.names.add_lenders(&Operand::Place(Rc::clone(&place)), &mut lenders);
            place
        };
        let (call, name, function, receiver) = match &expression.kind {
            ExprKind::Call(call) => match &call.callee {
                Callee::Method { receiver, name, path, opens } => {
                    let mut place = operand(self, receiver);
                    if *opens {
                        let operands =
                            [Operand::Place(place), Operand::Constant(Constant::Text(name.clone()))];
                        let inside =
                            self.apply(rules::INSIDE, operands.map(|operand| View::new(operand, site)), site);
                        place = self.place_of(&inside);
                    }
                    (call, name, path, Some(place))
                }
                Callee::Rust { name, path } => (call, name, path, None),
                _ => unreachable!("only Rust's calls come here"),
            },
            ExprKind::Await(future) => {
                let future = Expression::Await(operand(self, future));
                return self.keep(OWN_RUST, future, lenders, site);
            }
            _ => unreachable!("only calls and `.await` come here"),
        };
        // A generic function sees an argument's own type. Others convert numbers, whose type may still be open.
        let is_exact = receiver.is_some()
            || ["Some", "Ok", "Err", "from", "try_from"].contains(&name.rsplit("::").next().unwrap_or(name));
        let values: Vec<&Expr> = call.arguments.iter().map(|argument| &argument.value).collect();
        let evaluated: Vec<Argument> =
            (0..values.len()).map(|index| self.argument(values[index], &values[index + 1..])).collect();
        let mut arguments = Vec::new();
        for (index, argument) in evaluated.into_iter().enumerate() {
            arguments.push(self.converted(
                argument,
                Constant::Text(format!("argument {} of {name}()", index + 1)),
                is_exact,
                &mut lenders,
            ));
        }
        let call = Expression::RustCall(Box::new(RustCall {
            receiver,
            function: function.clone(),
            arguments,
            span: site.span,
        }));
        self.keep(OWN_RUST, call.hiding_divergence(), lenders, site)
    }

    /// A `Result` that has a method called on it is not raised first.
    fn receiver(&mut self, expression: &Expr) -> Rc<Place> {
        if !matches!(expression.kind, ExprKind::Call(_) | ExprKind::Await(_)) {
            return self.place(expression, None);
        }
        Rc::new(Place {
            root: Root::Local(self.returned(expression)),
            fields: Vec::new(),
            span: expression.site.span,
        })
    }

    pub(super) fn raising_its_error(&mut self, returned: LocalId, site: Site) -> View {
        self.apply(rules::RUST_RESULT, [View::new(Operand::Move(returned), site)], site)
    }

    pub(super) fn argument(&mut self, expression: &Expr, later: &[&Expr]) -> Argument {
        let site = expression.site;
        match &expression.kind {
            ExprKind::Captured { path, .. } if expression.is_none() => {
                return Argument::Verbatim(Expression::rust(HELPER, path.clone(), site.span));
            }
            ExprKind::Rust(code) if shape_of(&code.tokens) == CodeShape::Closure => {
                return Argument::Verbatim(self.code(code, OWN_RUST, Mode::Shared, site).0);
            }
            ExprKind::Call(call) => {
                if let (Callee::Rust { path, .. }, Some(inner)) =
                    (&call.callee, expression.wrapped_in(&["Some", "Ok", "Err"]))
                {
                    return Argument::Wrapped(path.clone(), Box::new(self.argument(inner, later)), site);
                }
            }
            _ => {}
        }
        if !expression.is_rust() {
            return Argument::Value(self.lent_to_rust(expression), hint(expression, self.ty(expression.id)));
        }
        let data = self.rust_data(expression);
        if let Operand::Borrow(temporary) = data.operand {
            return Argument::Temporary(temporary, site);
        }
        let is_changed =
            |root: &str| later.iter().any(|next| next.any(&mut |inner| inner.has_code_that_changes(root)));
        Argument::Lent(match self.reads(&data, |_| false, is_changed) {
            true => self.kept(rules::DETACHED, data),
            false if later.iter().any(|next| next.any(&mut Expr::runs_rust)) => self.borrow_now(data),
            false => data,
        })
    }

    /// The expression that converts an argument to whatever type is expected where it stands.
    pub(super) fn converted(
        &mut self,
        argument: Argument,
        which: Constant,
        is_exact: bool,
        lenders: &mut Vec<Lender>,
    ) -> Expression {
        let (chooser, selector, rule, data) = match argument {
            Argument::Verbatim(code) => return code,
            Argument::Wrapped(function, inner, site) => {
                let arguments = vec![self.converted(*inner, which, true, lenders)];
                return Expression::RustCall(Box::new(RustCall {
                    receiver: None,
                    function,
                    arguments,
                    span: site.span,
                }));
            }
            Argument::Value(value, hint) => (rules::CHOOSE, Operand::Constant(hint), rules::GIVE, value),
            Argument::Lent(data) => {
                let chooser =
                    rules::CHOOSE_FOR_DATA.named(if is_exact { "for_exact_place" } else { "for_place" });
                (chooser, data.operand.clone(), rules::LEND, data)
            }
            Argument::Temporary(local, site) => {
                let held = self
                    .apply(rules::TEMPORARY, [View::new(Operand::Move(local), site)], site)
                    .operand
                    .local()
                    .unwrap_or_default();
                let content = Operand::Place(Rc::new(Place {
                    root: Root::Behind(held),
                    fields: Vec::new(),
                    span: site.span,
                }));
                let chooser = rules::CHOOSE_FOR_DATA.named(if is_exact {
                    "for_exact_temporary"
                } else {
                    "for_temporary"
                });
                (chooser, content, rules::LEND, View::new(Operand::BorrowMut(held), site))
            }
        };
        self.names.add_lenders(&data.operand, lenders);
        let site = data.site;
        let [slot, storage] = [rules::SLOT, rules::DEFAULT]
            .map(|rule| self.bind(HELPER, Expression::Apply(rule, Vec::new(), None)));
        let conversion = self.scoped(|lowerer| {
            let chosen = lowerer.apply(
                chooser,
                [selector, Operand::Borrow(slot)].map(|operand| View::new(operand, site)),
                site,
            );
            let rest = [Operand::BorrowMut(storage), Operand::Constant(which)]
                .map(|operand| View::new(operand, site));
            Expression::Use(lowerer.apply(rule, [chosen, data].into_iter().chain(rest), site).operand)
        });
        let never = Expression::Use(Operand::Constant(Constant::Bit(false)));
        Expression::If(Box::new([
            never,
            Expression::Apply(rules::EXPECTED, vec![Operand::Copy(slot)], None),
            conversion,
        ]))
    }
}
