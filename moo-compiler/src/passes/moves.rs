//! Moves a `Value` that is not needed again, where lowering cloned it. That keeps it unshared, so
//! that the next update can happen in place.
//!
//! The code is followed backwards, with the set of locals that something later still reads. Using a
//! borrow counts as reading its lenders.

use crate::ir::{
    ErrorExit, Expression, Kind, LabelId, Lender, LocalId, Names, Operand, Role, Routine, Statement, VALUE,
};
use std::mem;

pub(super) fn run(routine: &mut Routine) {
    let names = &routine.names;
    let mut liveness = Liveness {
        names,
        live: Set::default(),
        after: vec![Set::default(); names.labels.len()],
        at_top: vec![Set::default(); names.labels.len()],
        captured: Set::default(),
        untouchable: Set::default(),
        has_grown: true,
        rewrites: false,
    };
    // The user's data may read what it borrows until it is dropped.
    for local in names.locals.iter().filter(|local| local.repr.1 == Kind::Rust) {
        liveness.untouchable.insert_lenders(&local.lenders);
    }
    while mem::take(&mut liveness.has_grown) {
        liveness.live = Set::default();
        liveness.expression(&mut routine.body);
    }
    (liveness.live, liveness.rewrites) = (Set::default(), true);
    liveness.expression(&mut routine.body);
}

#[derive(Clone, Default)]
struct Set(Vec<u128>);

impl Set {
    fn contains(&self, local: LocalId) -> bool {
        local / 128 < self.0.len() && self.0[local / 128] >> (local % 128) & 1 != 0
    }

    fn insert(&mut self, local: LocalId) {
        if self.0.len() <= local / 128 {
            self.0.resize(local / 128 + 1, 0);
        }
        self.0[local / 128] |= 1 << (local % 128);
    }

    fn insert_lenders(&mut self, lenders: &[Lender]) {
        for lender in lenders {
            if let Lender::Local(local) = lender {
                self.insert(*local);
            }
        }
    }

    fn remove(&mut self, local: LocalId) {
        if let Some(word) = self.0.get_mut(local / 128) {
            *word &= !(1 << (local % 128));
        }
    }

    /// Gives whether that added anything.
    fn add(&mut self, other: &Self) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut has_grown = false;
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            has_grown |= other & !*own != 0;
            *own |= other;
        }
        has_grown
    }
}

struct Liveness<'a> {
    names: &'a Names,
    live: Set,
    /// For each label, what is live after its block or loop.
    after: Vec<Set>,
    /// For each loop's label, what is live at the top of a round. It grows from one walk to the next.
    at_top: Vec<Set>,
    /// The locals from outside the enclosing closures, which can be taken from but not consumed.
    captured: Set,
    untouchable: Set,
    has_grown: bool,
    rewrites: bool,
}

impl Liveness<'_> {
    fn read(&mut self, local: LocalId) {
        self.live.insert(local);
        self.live.insert_lenders(&self.names.locals[local].lenders);
    }

    /// The operand that moves the local, if nothing needs it again.
    fn moved(&self, local: LocalId) -> Option<Operand> {
        let is_free = self.rewrites
            && self.names.locals[local].repr == VALUE
            && !self.live.contains(local)
            && !self.untouchable.contains(local);
        let is_consumed =
            matches!(self.names.locals[local].role, Role::Temporary) && !self.captured.contains(local);
        is_free.then_some(if is_consumed { Operand::Move(local) } else { Operand::Take(local) })
    }

    /// Borrows last until the rule has run, so they count as later than any clone beside them.
    fn operands(&mut self, operands: &mut [Operand]) {
        self.borrows(operands);
        self.clones(operands);
    }

    fn borrows(&mut self, operands: &[Operand]) {
        for operand in operands {
            match operand {
                Operand::Array(items) | Operand::Slice(items) | Operand::Arguments(items) => {
                    self.borrows(items)
                }
                Operand::Clone(_) => {}
                _ => operand.local().into_iter().for_each(|local| self.read(local)),
            }
        }
    }

    fn clones(&mut self, operands: &mut [Operand]) {
        for operand in operands.iter_mut().rev() {
            match *operand {
                Operand::Array(ref mut items) | Operand::Slice(ref mut items) => self.clones(items),
                Operand::Arguments(ref mut items) => {
                    self.clones(items);
                    self.lend(items);
                }
                Operand::Clone(local) => {
                    *operand = self.moved(local).unwrap_or(Operand::Clone(local));
                    self.read(local);
                }
                _ => {}
            }
        }
    }

    /// Lends each argument that is still cloned, unless another takes what it would borrow.
    fn lend(&self, arguments: &mut [Operand]) {
        let is_moved = |argument: &&Operand| matches!(argument, Operand::Move(_) | Operand::Take(_));
        let moved: Vec<Lender> =
            arguments.iter().filter(is_moved).filter_map(Operand::local).map(Lender::Local).collect();
        for argument in arguments.iter_mut().filter(|_| self.rewrites) {
            let Operand::Clone(local) = *argument else { continue };
            let loan = if self.names.locals[local].repr == VALUE {
                Operand::Borrow(local)
            } else {
                Operand::Copy(local)
            };
            let mut lenders = Vec::new();
            self.names.add_lenders(&loan, &mut lenders);
            if !lenders.iter().any(|lender| moved.contains(lender)) {
                *argument = loan;
            }
        }
    }

    fn may_jump(&mut self, label: LabelId) {
        self.live.add(&self.after[label]);
    }

    fn expression(&mut self, expression: &mut Expression) {
        match expression {
            Expression::Use(operand) => self.operands(std::slice::from_mut(operand)),
            Expression::Apply(rule, operands, exit) => {
                if let Some(ErrorExit::Handler { label, .. } | ErrorExit::Missed(label)) = exit {
                    self.may_jump(*label);
                }
                if let (Some(consuming), Some(&Operand::Borrow(subject))) = (rule.consuming, operands.first())
                {
                    self.borrows(&operands[1..]);
                    if let Some(moved) = self.moved(subject) {
                        (*rule, operands[0]) = (*consuming, moved);
                        // Such a rule gives its own clue.
                        if let Some(ErrorExit::Handler { clue, .. }) = exit {
                            *clue = None;
                        }
                    }
                }
                self.operands(operands);
            }
            Expression::Not(operand) => self.expression(operand),
            Expression::Logic(_, operands) => {
                let skipped = self.live.clone();
                self.expression(&mut operands[1]);
                self.live.add(&skipped);
                self.expression(&mut operands[0]);
            }
            Expression::If(parts) => {
                let after = self.live.clone();
                self.expression(&mut parts[2]);
                let otherwise = mem::replace(&mut self.live, after);
                self.expression(&mut parts[1]);
                self.live.add(&otherwise);
                self.expression(&mut parts[0]);
            }
            Expression::Block(block) => {
                block.label.into_iter().for_each(|label| self.after[label].clone_from(&self.live));
                block.result.iter_mut().for_each(|result| self.expression(result));
                for statement in block.statements.iter_mut().rev() {
                    if let Statement::Let(local, _)
                    | Statement::Keep(local, _)
                    | Statement::Assign(local, _) = statement
                    {
                        self.live.remove(*local);
                    }
                    self.expression(statement.expression());
                }
            }
            Expression::Loop { label, over, body } => {
                self.after[*label] = mem::replace(&mut self.live, self.at_top[*label].clone());
                self.expression(body);
                if let Some((item, _)) = over {
                    self.live.remove(*item);
                    self.live.insert_lenders(&self.names.locals[*item].lenders);
                    self.may_jump(*label);
                }
                self.has_grown |= self.at_top[*label].add(&self.live);
                over.iter_mut().for_each(|(_, source)| self.operands(std::slice::from_mut(source)));
            }
            Expression::Jump(jump, value) => {
                self.live = Set::default();
                self.may_jump(*jump);
                value.iter_mut().for_each(|value| self.expression(value));
            }
            Expression::Resume(_, jumps) => jumps.iter().for_each(|jump| self.may_jump(*jump)),
            Expression::Closure { copies: Some(copies), body, .. } => {
                let (after, captured) = (mem::take(&mut self.live), mem::take(&mut self.captured));
                self.expression(body);
                (self.live, self.captured) = (after, captured);
                copies.iter().for_each(|copied| self.read(*copied));
            }
            Expression::Closure { body, .. } => {
                let outer = (self.captured.clone(), self.untouchable.clone());
                // A closure holds the borrows that it uses for as long as it runs.
                for local in body.outer_locals() {
                    self.captured.insert(local);
                    self.untouchable.insert_lenders(&self.names.locals[local].lenders);
                }
                self.expression(body);
                (self.captured, self.untouchable) = outer;
            }
            _ => {
                if let Expression::RustCall(call) = expression {
                    call.arguments.iter_mut().rev().for_each(|argument| self.expression(argument));
                }
                expression.operands(&mut |operand| self.borrows(std::slice::from_ref(operand)));
            }
        }
    }
}
