//! Makes a variable a reference if it only ever holds constants and what the verb was called with.
//! Its value is then neither counted nor dropped.

use crate::ir::{
    Constant, ErrorExit, Expression, LocalId, Names, Operand, REF, Role, Routine, Statement, VALUE,
};

pub(super) fn run(routine: &mut Routine) {
    let Routine { names, body, .. } = routine;
    let mut is_borrowed: Vec<bool> = names
        .locals
        .iter()
        .map(|local| local.repr == VALUE && matches!(local.role, Role::Slot(..)))
        .collect();
    body.walk(&mut |expression| {
        assignments(expression, &mut |local, value| {
            is_borrowed[local] &= as_reference(names, value).is_some()
        });
        if let Expression::Closure { copies: Some(copies), body, .. } = expression {
            copies.iter().chain(&body.outer_locals()).for_each(|&local| is_borrowed[local] = false);
        }
        expression.operands(&mut |operand| {
            if let Operand::BorrowMut(local) | Operand::Take(local) = *operand {
                is_borrowed[local] = false;
            }
        });
    });
    let mut rewrite = |operand: &mut Operand| match *operand {
        Operand::Borrow(local) if is_borrowed[local] => *operand = Operand::Copy(local),
        _ => {}
    };
    body.walk(&mut |expression| {
        assignments(expression, &mut |local, value| {
            if let Some(reference) = as_reference(names, value).filter(|_| is_borrowed[local]) {
                *value = Expression::Use(reference);
            }
        });
        expression.operands(&mut rewrite);
        if let Expression::Apply(_, _, Some(ErrorExit::Handler { clue: Some(clue), .. })) = expression {
            clue.operands.iter_mut().for_each(&mut rewrite);
        }
    });
    for (local, _) in names.locals.iter_mut().zip(&is_borrowed).filter(|(_, is_borrowed)| **is_borrowed) {
        local.repr = REF;
    }
}

/// Visits the assignments and declarations among a block's own statements.
fn assignments(expression: &mut Expression, visit: &mut dyn FnMut(LocalId, &mut Expression)) {
    let Expression::Block(block) = expression else { return };
    for statement in &mut block.statements {
        if let Statement::Let(local, value) | Statement::Assign(local, value) = statement {
            visit(*local, value);
        }
    }
}

/// A reference with no lenders lasts as long as the verb.
fn as_reference(names: &Names, value: &Expression) -> Option<Operand> {
    match value {
        Expression::Use(Operand::Constant(Constant::Value(datum))) => {
            Some(Operand::Constant(Constant::Borrowed(datum.clone())))
        }
        &Expression::Use(Operand::Clone(source)) => {
            let source_local = &names.locals[source];
            (source_local.repr == REF && source_local.lenders.is_empty()).then_some(Operand::Copy(source))
        }
        _ => None,
    }
}
