//! Reading elements and ranges.

use super::{Lowerer, View};
use crate::ast::{Expr, VariableId};
use crate::diagnostic::Site;
use crate::infer::Ty;
use crate::ir::{Constant, Expression, ITEMS, Kind, Operand, Repr, VALUE, rules};

impl Lowerer<'_> {
    fn base(&mut self, base: &Expr, indexes: &[&Expr]) -> View {
        let view = self.expression(base);
        self.hold(view, indexes)
    }

    /// Evaluates indexes, with `$` and `^` referring to `base`. They do not read `variable`.
    pub(super) fn indexes(
        &mut self,
        base: (View, Ty),
        indexes: &[&Expr],
        later: &[&Expr],
        variable: Option<VariableId>,
    ) -> Vec<View> {
        self.indexed.push(base);
        let mut views = Vec::new();
        for (position, index) in indexes.iter().enumerate() {
            let view = self.expression(index);
            let view = self.apart_from(variable, view);
            views.push(self.hold(view, &[&indexes[position + 1..], later].concat()));
        }
        self.indexed.pop();
        views
    }

    pub(super) fn index(&mut self, [base, index]: &[Expr; 2], site: Site) -> View {
        let (data, ty) = (self.base(base, &[index]), self.ty(base.id));
        let index = self.indexes((data.clone(), ty), &[index], &[], None).remove(0);
        match self.repr(&data) {
            Repr(_, Kind::Vector(scalar)) => {
                self.apply(rules::VECTOR_GET.giving(Repr::scalar(scalar)), [data, index], site)
            }
            ITEMS => self.apply(rules::ARGUMENT, [data, index], site),
            repr if repr.is_foreign() => {
                let (text_index, spare) = (self.text_index(&data), self.spare(site));
                self.apply(rules::FOREIGN_GET, [data, text_index, index, spare], site)
            }
            _ if ty.is(Ty::STR) => self.apply(rules::GET_CHARACTER, [data, index], site),
            _ if ty.may_be(Ty::STR) => {
                let spare = self.spare(site);
                self.apply(rules::GET, [data, index, spare], site)
            }
            _ => self.apply(rules::DESCEND, [data, index], site),
        }
    }

    /// Room for something that is not stored as a `Value`, such as a string's character.
    pub(super) fn spare(&mut self, site: Site) -> View {
        View::new(Operand::BorrowMut(self.bind(VALUE, Expression::Use(VALUE.zero()))), site)
    }

    pub(super) fn range(&mut self, [base, from, to]: &[Expr; 3], site: Site) -> View {
        let data = self.base(base, &[from, to]);
        let ends = self.indexes((data.clone(), self.ty(base.id)), &[from, to], &[], None);
        if !self.repr(&data).is_foreign() {
            return self.apply(rules::RANGE, [data].into_iter().chain(ends), site);
        }
        let text_index = self.text_index(&data);
        self.apply(rules::FOREIGN_RANGE, [data, text_index].into_iter().chain(ends), site)
    }

    pub(super) fn length(&mut self, data: View, site: Site) -> View {
        let (rule, text_index) = match self.repr(&data) {
            Repr(_, Kind::Vector(_) | Kind::Items) => (rules::SLICE_LENGTH, None),
            repr if repr.is_foreign() => (rules::FOREIGN_LENGTH, Some(self.text_index(&data))),
            _ => (rules::LENGTH, None),
        };
        self.apply(rule, [data].into_iter().chain(text_index), site)
    }

    /// `$` or `^`.
    pub(super) fn end_index(&mut self, is_last: bool, site: Site) -> View {
        let Some((base, ty)) = self.indexed.last().cloned() else {
            return View::constant(Constant::Int(0), site);
        };
        if ty.may_be(Ty::MAP) {
            let text_index = self.repr(&base).is_foreign().then(|| self.text_index(&base));
            let rule = if text_index.is_some() { rules::FOREIGN_END } else { rules::END };
            return self.apply(
                rule.named(if is_last { "last" } else { "first" }),
                [base].into_iter().chain(text_index),
                site,
            );
        }
        let length = self.length(base, site);
        if is_last { length } else { self.apply(rules::FIRST_POSITION, [length], site) }
    }
}
