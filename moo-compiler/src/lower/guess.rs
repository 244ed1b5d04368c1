//! Guess and guard: in a tight loop, a calculation is tried on native numbers before the general way.
//!
//! The attempt is the usual lowering with guessed types. Whatever fails in it, a guard or a real error,
//! leads to the general code, which starts again. So only that code ever raises.

use super::{Lowerer, View};
use crate::ast::{self, Expr};
use crate::infer::{Guess, Ty};
use crate::ir::{Expression, LabelId, REF, Repr, Statement, UNIT, VALUE, rules};
use std::mem;

/// A guess being lowered, and where to go when it is wrong.
pub(super) struct Attempt {
    pub(super) guess: Guess,
    pub(super) missed: LabelId,
}

/// Beside a call to a verb or to the world, what a guess saves is not worth its code.
pub(super) fn is_tight(repetition: &ast::Statement) -> bool {
    !repetition.any_expression(&mut Expr::calls_world)
}

impl Lowerer<'_> {
    /// The expression's result, if it is worth a guess.
    pub(super) fn guessed_expression(&mut self, expression: &Expr) -> Option<View> {
        let repr = Repr::of(self.ty(expression.id));
        let result = self.guessed(expression, repr, |lowerer| lowerer.value_as(expression, repr))?;
        Some(self.evaluated(repr, result, expression.site))
    }

    /// Evaluates an expression whose result is not used, and says so, if it is worth a guess.
    pub(super) fn guessed_effect(&mut self, expression: &Expr) -> bool {
        let lower = |lowerer: &mut Self| lowerer.scoped_effect(|lowerer| lowerer.effect(expression));
        self.guessed(expression, UNIT, lower).map(|effect| self.run(effect)).is_some()
    }

    /// Whether this code is likely to run often enough to be worth more of it in line.
    pub(super) fn is_hot(&self) -> bool {
        self.task.is_in_tight_loop && (!self.is_guessing || self.attempt.is_some())
    }

    /// Checks that a value which was guessed to be a number is one.
    pub(super) fn guarded(&mut self, expression: &Expr, view: View) -> View {
        let repr = Repr::of(self.ty(expression.id));
        let is_guessed = self.attempt.is_some() && repr != VALUE && self.repr(&view) == REF;
        if is_guessed { self.convert(view, repr) } else { view }
    }

    fn guessed(
        &mut self,
        expression: &Expr,
        repr: Repr,
        lower: impl Fn(&mut Self) -> Expression,
    ) -> Option<Expression> {
        if !self.task.is_in_tight_loop || self.is_guessing {
            return None;
        }
        let numbers: &[Ty] = if self.types.has_floats { &[Ty::FLOAT, Ty::INT] } else { &[Ty::INT] };
        let mut guesses: Vec<Guess> = numbers
            .iter()
            .filter_map(|likely| Guess::at(expression, repr == UNIT, &self.types.of, *likely))
            .collect();
        guesses.dedup();
        guesses.first()?;
        self.is_guessing = true;
        let (done, mut statements) = (self.names.label("guessed", repr), Vec::new());
        for guess in guesses {
            let missed = self.names.label("missed", UNIT);
            self.attempt = Some(Attempt { guess, missed });
            let mut result = lower(self);
            let effect = Vec::from_iter((repr == UNIT).then(|| Statement::Do(mem::take(&mut result))));
            let finish = Expression::leave(done, (repr != UNIT).then_some(result));
            statements.push(Statement::Do(Expression::block(Some(missed), effect, Some(finish))));
            statements.push(Statement::Do(Expression::Apply(rules::UNLIKELY, Vec::new(), None)));
        }
        self.attempt = None;
        let general = lower(self);
        self.is_guessing = false;
        Some(Expression::block(Some(done), statements, Some(general)))
    }
}
