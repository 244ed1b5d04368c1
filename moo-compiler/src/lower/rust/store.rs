//! Assigning to Rust's places. The value is converted before the place is touched, so a failure changes nothing.

use super::call::Argument;
use super::place::Path;
use crate::ast::{Expr, ExprKind, Store};
use crate::diagnostic::Site;
use crate::infer::Ty;
use crate::ir::{Constant, Expression, Operand, RustCall, rules};
use crate::lower::{Lowerer, View};
use crate::rust_syntax::plain_place;
use quote::quote;

/// The place as an error names it.
fn describe(place: &Expr) -> String {
    match &place.kind {
        ExprKind::Field(field) => format!("field `{}`", field.member),
        ExprKind::Rust(code) if plain_place(&code.tokens).is_some() => {
            format!("`{}`", code.tokens.to_string().replace(' ', ""))
        }
        _ => "the place assigned to".to_owned(),
    }
}

impl Lowerer<'_> {
    pub(in crate::lower) fn store_in_rust(&mut self, store: &Store, is_used: bool, site: Site) -> View {
        // Rust code that names the place borrows it mutably from then on, so the value comes first, as in Rust.
        let is_borrowed_at_once =
            matches!(&store.root.anchor().kind, ExprKind::Rust(code) if plain_place(&code.tokens).is_none());
        let early = (is_borrowed_at_once && store.path.is_empty() && store.range.is_none())
            .then(|| self.assigned(&store.value, true, is_used));

        let mut path = Path::default();
        let mut target = View::new(Operand::Place(self.place(&store.root, Some(&mut path))), store.root.site);
        let inner_levels = store.path.len().saturating_sub(usize::from(store.range.is_none()));
        for index in &store.path[..inner_levels] {
            target = self.step_into(target, index, Some(&mut path), site);
        }
        let last_index = store.path.get(inner_levels).map(|index| self.rust_index(&target, index, true));
        let slot = self.apply(
            if last_index.is_some() { rules::ELEMENT_SLOT } else { rules::SLOT_OF },
            [target.clone()],
            site,
        );
        let (value, result) = match (&store.range, early) {
            (Some(range), _) => self.with_range(target, range, &store.value, site),
            (None, early) => early.unwrap_or_else(|| self.assigned(&store.value, false, is_used)),
        };

        let which = if last_index.is_some() {
            format!("an element of {}", describe(&store.root))
        } else {
            describe(&store.root)
        };
        let arguments = vec![
            Expression::Use(slot.operand),
            self.converted(value, Constant::Place(which), true, &mut Vec::new()),
        ];
        let typed =
            RustCall { receiver: None, function: quote!(__moo::pick::typed), arguments, span: site.span };
        let value =
            Operand::Move(self.bind(rules::RUST_RESULT.result, Expression::RustCall(Box::new(typed))));
        match (self.follow(&path), last_index) {
            (Some(place), Some(index)) => {
                let collection = self.borrow_mutably(place, site);
                self.apply(rules::SET_RUST_ELEMENT, [collection, index, View::new(value, site)], site);
            }
            (place, _) => {
                place.into_iter().for_each(|place| self.run(Expression::Write(place, value.clone())))
            }
        }
        result
    }

    /// The value to store, and the assignment's result. A value that `is_detached` borrows no Rust data.
    fn assigned(&mut self, value: &Expr, is_detached: bool, is_used: bool) -> (Argument, View) {
        let argument = match self.argument(value, &[]) {
            Argument::Value(value, _) => Argument::Value(value, Constant::Item("hint", "ANY")),
            Argument::Lent(data) if is_detached => Argument::Lent(self.kept(rules::DETACHED, data)),
            argument => argument,
        };
        let mut inner = &argument;
        while let Argument::Wrapped(_, content, _) = inner {
            inner = content;
        }
        let result = match inner {
            Argument::Value(value, _) => value.clone(),
            Argument::Lent(data) if is_used => self.apply(rules::ASSIGNED_VALUE, [data.clone()], data.site),
            Argument::Temporary(local, site) if is_used => {
                self.apply(rules::ASSIGNED_VALUE, [self.view(*local, *site)], *site)
            }
            _ => View::constant(Constant::Int(0), value.site),
        };
        (argument, result)
    }

    /// The whole of `target` as a `Value`, with a range of it replaced.
    fn with_range(
        &mut self,
        target: View,
        [from, to]: &[Expr; 2],
        value: &Expr,
        site: Site,
    ) -> (Argument, View) {
        let whole = self.scratch(target);
        let ends = self.indexes((self.view(whole, site), Ty::ANY), &[from, to], &[value], None);
        let middle = self.lent_to_rust(value);
        let edit = self.prepare_edit(rules::SET_RANGE, ends.into_iter().chain([middle.clone()]), site);
        self.edit(whole, edit);
        (Argument::Value(self.view(whole, site), Constant::Item("hint", "ANY")), middle)
    }
}
