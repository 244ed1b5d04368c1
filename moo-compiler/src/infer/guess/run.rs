//! A guess at a run of statements that use properties.
//!
//! Properties are assigned only when the run ends. A variable is assigned at once, which starting again
//! repeats harmlessly, unless the run has read it: then nothing that could miss may follow.

use super::{Base, Guess, Guesser, Quantity, Setting};
use crate::ast::{Expr, ExprKind, Statement};
use crate::infer::{Storage, Ty};

/// Each way out of a run has its own code to assign the properties.
const MAX_EXITS: usize = 4;

impl Guess {
    /// How many of the first statements are worth a guess, and the guesses to try in turn.
    pub(crate) fn at_run(statements: &[Statement], setting: Setting<'_>) -> Option<(usize, Vec<Self>)> {
        let mut runs: Vec<(usize, Self)> = setting
            .types
            .likely_numbers()
            .into_iter()
            .filter_map(|likely| Guesser::new(setting, likely, true).run(statements))
            .collect();
        let length = runs.iter().map(|(length, _)| *length).max()?;
        runs.retain(|run| run.0 == length);
        runs.dedup();
        Some((length, runs.into_iter().map(|(_, guess)| guess).collect()))
    }
}

impl Guesser<'_> {
    /// It starts and ends with a statement that uses a property.
    fn run(mut self, statements: &[Statement]) -> Option<(usize, Guess)> {
        let mut longest = None;
        for (position, statement) in statements.iter().enumerate() {
            let uses = self.uses;
            if self.statement(statement).is_none() || self.uses == 0 {
                break;
            }
            if self.uses > uses && self.pays() {
                longest = Some((position + 1, self.guess.clone()));
            }
        }
        longest
    }

    fn block(&mut self, statements: &[Statement]) -> Option<()> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Option<()> {
        match statement {
            Statement::Expression(expression) => self.effect(expression),
            Statement::If { arms, otherwise } => {
                let (was_closed, mut closes) = (self.is_closed, false);
                for (condition, body) in arms {
                    self.expression(condition, Ty::ANY)?;
                    self.block(body)?;
                    closes |= std::mem::replace(&mut self.is_closed, was_closed);
                }
                self.block(otherwise)?;
                self.is_closed |= closes;
                Some(())
            }
            Statement::Return(result) => self.expression(result, Ty::ANY).and_then(|()| self.exit()),
            Statement::Jump { .. } => self.exit(),
            _ => None,
        }
    }

    fn exit(&mut self) -> Option<()> {
        self.exits += 1;
        (self.exits <= MAX_EXITS).then_some(())
    }

    fn effect(&mut self, expression: &Expr) -> Option<()> {
        match &expression.kind {
            ExprKind::Literal(_) => self.expression(expression, Ty::ANY),
            ExprKind::Assign(binding, value) => {
                self.expression(value, Ty::ANY)?;
                let slot = self.flow.slot(binding.id);
                let is_base =
                    self.guess.objects.iter().any(|object| object.base == Base::Variable(binding.variable));
                (!is_base && matches!(self.storage[slot], Storage::Scalar(_) | Storage::Value))
                    .then_some(())?;
                self.assigned.push(binding.variable);
                self.is_closed |= self.read.contains(&slot);
                self.agree(Quantity::Slot(slot), self.guess.ty(value.id)?)
            }
            ExprKind::Store(store) if store.path.is_empty() && store.range.is_none() => {
                self.expression(&store.value, Ty::ANY)?;
                self.property(&store.root, self.guess.ty(store.value.id)?, true)
            }
            _ => None,
        }
    }
}
