//! Questions about the parts of the tree that are Rust's.

use super::{Callee, Expr, ExprKind, NodeId, Statement};
use crate::rust_syntax::{may_change, plain_place};

impl Expr {
    /// Whether it gives Rust data, which has fields and methods, and not a MOO value.
    pub(crate) fn is_rust(&self) -> bool {
        match &self.kind {
            ExprKind::Index(operands) => operands[0].is_rust(),
            ExprKind::Call(call) => matches!(call.callee, Callee::Rust { .. } | Callee::Method { .. }),
            kind => matches!(
                kind,
                ExprKind::Captured { .. }
                    | ExprKind::Element(..)
                    | ExprKind::Field(_)
                    | ExprKind::Await(_)
                    | ExprKind::Rust(_)
            ),
        }
    }

    /// What its fields and indexes start from.
    pub(crate) fn anchor(&self) -> &Self {
        match &self.kind {
            ExprKind::Field(field) => field.base.anchor(),
            ExprKind::Index(operands) => operands[0].anchor(),
            _ => self,
        }
    }

    /// The name of the Rust variable that it is a part of.
    pub(crate) fn root(&self) -> Option<String> {
        match &self.anchor().kind {
            ExprKind::Captured { root, .. } => Some(root.clone()),
            ExprKind::Element(repetition, _) => Some(element_root(*repetition)),
            ExprKind::Rust(code) => plain_place(&code.tokens).map(|(root, _)| root),
            _ => None,
        }
    }

    /// The Rust place that this node assigns to, or assigns inside.
    pub(crate) fn written_place(&self) -> Option<&Self> {
        if let ExprKind::Store(store) = &self.kind {
            Some(&store.root).filter(|root| root.is_rust())
        } else {
            None
        }
    }

    pub(crate) fn receiver(&self) -> Option<&Self> {
        let ExprKind::Call(call) = &self.kind else { return None };
        if let Callee::Method { receiver, .. } = &call.callee { Some(receiver) } else { None }
    }

    /// Whether this node itself runs the user's code or changes the user's data.
    pub(crate) fn runs_rust(&self) -> bool {
        match &self.kind {
            ExprKind::Call(_) | ExprKind::Await(_) => self.is_rust(),
            ExprKind::Rust(code) => plain_place(&code.tokens).is_none(),
            _ => self.written_place().is_some(),
        }
    }

    /// Whether this node is `#(…)` that may change the variable.
    pub(crate) fn has_code_that_changes(&self, root: &str) -> bool {
        matches!(&self.kind, ExprKind::Rust(code) if self.runs_rust() && may_change(&code.tokens, root))
    }

    /// Whether this node itself may change the variable. Where it wrongly says no, a borrow is held
    /// across the change, and rustc refuses that.
    pub(crate) fn changes_rust(&self, root: &str) -> bool {
        self.has_code_that_changes(root)
            || self
                .written_place()
                .or(self.receiver())
                .and_then(Self::root)
                .is_some_and(|changed| changed == root)
    }

    /// Whether it is the bare name `None`.
    pub(crate) fn is_none(&self) -> bool {
        matches!(&self.kind, ExprKind::Captured { root, .. } if root == "None")
    }

    /// The `x` of `Some(x)`, or of any other of these variants.
    pub(crate) fn wrapped_in(&self, variants: &[&str]) -> Option<&Self> {
        let ExprKind::Call(call) = &self.kind else { return None };
        match (&call.callee, call.arguments.as_slice()) {
            (Callee::Rust { name, .. }, [only]) if variants.contains(&name.as_str()) => Some(&only.value),
            _ => None,
        }
    }

    fn mentions_element(&self, repetition: NodeId) -> bool {
        self.anchor().any(&mut |inner| matches!(inner.kind, ExprKind::Element(own, _) if own == repetition))
    }
}

/// No Rust variable has this name.
pub(crate) fn element_root(repetition: NodeId) -> String {
    format!("#{repetition}")
}

impl Statement {
    /// Whether something in it assigns inside the element of that loop, or of a loop over a part of that.
    pub(crate) fn writes_element(&self, repetition: NodeId) -> bool {
        let mut is_written = self.any_expression(&mut |inner| {
            inner.written_place().is_some_and(|place| place.mentions_element(repetition))
        });
        self.walk(&mut |inner| {
            if let Self::Loop(inner_loop) = inner
                && let super::LoopHead::Each { collection, .. } = &inner_loop.head
            {
                is_written |= collection.is_rust()
                    && collection.mentions_element(repetition)
                    && inner.writes_element(inner_loop.id);
            }
        });
        is_written
    }

    /// Whether something in it needs the element of that loop as Rust data, and not just its value.
    pub(crate) fn needs_element_itself(&self, repetition: NodeId) -> bool {
        self.any_expression(&mut |inner| {
            matches!(inner.kind, ExprKind::Field(_) | ExprKind::Rust(_)) && inner.mentions_element(repetition)
                || inner.receiver().is_some_and(|receiver| receiver.mentions_element(repetition))
        })
    }
}
