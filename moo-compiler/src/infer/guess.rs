//! Types that an expression probably has, where inference knows none: numbers, and lists of them.
//!
//! Only an expression without effects is guessed at, so that after a wrong guess it can be evaluated again.

use super::Ty;
use crate::ast::{Callee, Expr, ExprKind, NodeId, Operator, Step, Store, without_splices};
use std::collections::BTreeMap;

/// A larger expression is left to guesses at its parts.
const MAX_NODES: usize = 96;
/// One operator on plain values is as fast without a guess.
const MIN_GAIN: usize = 2;

/// A type for each node of one expression.
#[derive(Default, PartialEq)]
pub(crate) struct Guess(BTreeMap<NodeId, Ty>);

impl Guess {
    /// `likely` is the type for numbers that could be either. Gives nothing if a guess would not pay.
    ///
    /// An assignment `is_statement` if its result is not used. It is its last step, so it can be part of a guess.
    pub(crate) fn at(expression: &Expr, is_statement: bool, known: &[Ty], likely: Ty) -> Option<Self> {
        let mut guesser = Guesser { known, likely, guess: Self::default(), gain: 0, brackets: 0 };
        match &expression.kind {
            ExprKind::Assign(_, value) if is_statement => guesser.calculation(value),
            ExprKind::Store(store) if is_statement => guesser.store(store),
            _ => guesser.calculation(expression),
        }?;
        (guesser.gain >= MIN_GAIN).then_some(guesser.guess)
    }

    pub(crate) fn ty(&self, id: NodeId) -> Option<Ty> {
        self.0.get(&id).copied()
    }
}

struct Guesser<'a> {
    known: &'a [Ty],
    likely: Ty,
    guess: Guess,
    /// How much the guess saves: one for each operator that becomes native, and two for an index.
    gain: usize,
    /// How many indexes of this expression are open, for `$` to refer to.
    brackets: usize,
}

impl Guesser<'_> {
    fn calculation(&mut self, expression: &Expr) -> Option<()> {
        matches!(expression.kind, ExprKind::Chain(..) | ExprKind::Call(_) | ExprKind::Negate(_))
            .then(|| self.expression(expression, Ty::ANY))?
    }

    fn store(&mut self, store: &Store) -> Option<()> {
        store.binding.filter(|_| store.range.is_none())?;
        store.path.iter().try_for_each(|index| self.index(index, Ty::INT))?;
        self.calculation(&store.value)
    }

    /// Gives the part of a node's type that is wanted, if there is one.
    fn assume(&mut self, id: NodeId, wanted: Ty) -> Option<Ty> {
        let ty = self.known[id].only(wanted);
        self.guess.0.insert(id, ty);
        (ty != Ty::NEVER && self.guess.0.len() <= MAX_NODES).then_some(ty)
    }

    /// The one type of number to expect among these types.
    fn number(&self, ty: Ty) -> Option<Ty> {
        [self.likely, Ty::INT, Ty::FLOAT].into_iter().find(|number| ty.may_be(*number))
    }

    /// Narrows the result of an operation on numbers to one type, which its operands then have too.
    fn numeric(&mut self, id: NodeId, wanted: Ty) -> Option<Ty> {
        let number = self.number(self.known[id].only(wanted))?;
        self.gain += usize::from(!self.known[id].is(number));
        self.assume(id, number).map(|_| number)
    }

    fn index(&mut self, index: &Expr, wanted: Ty) -> Option<()> {
        self.brackets += 1;
        self.expression(index, wanted)?;
        self.brackets -= 1;
        Some(())
    }

    fn expression(&mut self, expression: &Expr, wanted: Ty) -> Option<()> {
        self.assume(expression.id, wanted)?;
        match &expression.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => Some(()),
            ExprKind::First | ExprKind::Last => (self.brackets > 0).then_some(()),
            ExprKind::Not(operand) => self.expression(operand, Ty::ANY),
            ExprKind::Negate(operand) => {
                let number = self.numeric(expression.id, wanted)?;
                self.expression(operand, number)
            }
            // What is not needed as a number is as likely to come from a string or a map.
            ExprKind::Index(operands) if wanted == Ty::ANY => {
                self.expression(&operands[0], Ty::ANY)?;
                self.index(&operands[1], Ty::ANY)
            }
            ExprKind::Index(operands) => {
                self.gain += 2 * usize::from(!self.known[operands[0].id].is(Ty::LIST));
                self.expression(&operands[0], Ty::LIST)?;
                self.index(&operands[1], Ty::INT)
            }
            ExprKind::Chain(first, steps) => {
                self.chain(first, steps, wanted)?;
                self.assume(expression.id, self.guess.ty(steps.last()?.id)?).map(drop)
            }
            ExprKind::Call(call) => {
                let Callee::Builtin(builtin) = call.callee else { return None };
                let taken = match builtin.name {
                    "abs" | "min" | "max" => self.numeric(expression.id, wanted)?,
                    "length" | "toint" | "tofloat" => Ty::ANY,
                    _ if builtin.parameters.types().eq(['f']) && builtin.result == 'f' => Ty::FLOAT,
                    _ => return None,
                };
                without_splices(&call.arguments)?.iter().try_for_each(|value| self.expression(value, taken))
            }
            _ => None,
        }
    }

    /// Goes from the last step to the first, since each says what is wanted of the one before it.
    fn chain(&mut self, first: &Expr, steps: &[Step], mut wanted: Ty) -> Option<()> {
        for (position, step) in steps.iter().enumerate().rev() {
            let left = self.known[position.checked_sub(1).map_or(first.id, |before| steps[before].id)];
            let right = self.known[step.operand.id];
            let native =
                [Ty::INT, Ty::FLOAT].into_iter().find(|number| left.is(*number) || right.is(*number));
            self.assume(step.id, wanted)?;
            wanted = match step.operator {
                Operator::In | Operator::Power => return None,
                Operator::Equal | Operator::NotEqual => native.unwrap_or(Ty::ANY),
                operator if operator.is_comparison() => {
                    self.gain += usize::from(native.is_none());
                    self.number(left.widened().only(right.widened()))?
                }
                _ => self.numeric(step.id, wanted)?,
            };
            self.expression(&step.operand, wanted)?;
        }
        self.expression(first, wanted)
    }
}
