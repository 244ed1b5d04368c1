//! Fields and elements of Rust data, for reading and for changing.

use crate::ast::{Expr, ExprKind, Field, NodeId, Statement, element_root};
use crate::diagnostic::Site;
use crate::infer::Ty;
use crate::ir::rules::{self, Parameter};
use crate::ir::{Constant, Expression, Lender, LocalId, MUT_RUST, Mode, Operand, Place, Root};
use crate::lower::{Lowerer, View};
use crate::rust_syntax::{parenthesized, plain_place};
use std::rc::Rc;

/// The way to a place, with its indexes evaluated, so that it can be followed again mutably.
#[derive(Default)]
pub(super) struct Path<'a> {
    anchor: Option<Rc<Place>>,
    steps: Vec<Step<'a>>,
}

enum Step<'a> {
    Field(&'a Field, Site),
    Index(View, Site),
}

fn with_field(base: &Place, field: &Field, site: Site) -> Rc<Place> {
    let mut fields = base.fields.clone();
    fields.push(field.member.clone());
    Rc::new(Place { root: base.root.clone(), fields, span: site.span })
}

impl Lowerer<'_> {
    /// The place that a view of Rust data borrows.
    pub(super) fn place_of(&self, view: &View) -> Rc<Place> {
        let root = match &view.operand {
            Operand::Place(place) | Operand::PlaceMut(place) => return Rc::clone(place),
            Operand::Borrow(local) => Root::Local(*local),
            operand => Root::Behind(operand.local().unwrap_or_default()),
        };
        Rc::new(Place { root, fields: Vec::new(), span: view.site.span })
    }

    /// Evaluates as far as the place, noting the way in `path` if that is to be changed.
    pub(super) fn place<'a>(&mut self, expression: &'a Expr, mut path: Option<&mut Path<'a>>) -> Rc<Place> {
        let site = expression.site;
        let root = match &expression.kind {
            ExprKind::Field(field) => {
                let mut base = self.place(&field.base, path.as_deref_mut());
                if field.opens {
                    let operands =
                        [Operand::Place(base), Operand::Constant(Constant::Text(field.member.to_string()))];
                    let inside =
                        self.apply(rules::INSIDE, operands.map(|operand| View::new(operand, site)), site);
                    base = self.place_of(&inside);
                }
                path.into_iter().for_each(|path| path.steps.push(Step::Field(field, site)));
                return with_field(&base, field, site);
            }
            ExprKind::Index(operands) => {
                let base = self.place(&operands[0], path.as_deref_mut());
                let base = View {
                    text_index: self.texts.get(&operands[0].id).copied(),
                    ..View::new(Operand::Place(base), operands[0].site)
                };
                let element = self.step_into(base, &operands[1], path, site);
                return self.place_of(&element);
            }
            ExprKind::Captured { path, root } => Root::Path(path.clone(), root.clone()),
            ExprKind::Element(repetition, _) => Root::Behind(self.elements[repetition]),
            ExprKind::Rust(code) => match plain_place(&code.tokens) {
                Some((root, _)) => Root::Path(parenthesized(&code.tokens, site.span), root),
                None => {
                    let view =
                        self.rust_code(code, if path.is_some() { Mode::Mutable } else { Mode::Shared }, site);
                    self.place_of(&view).root.clone()
                }
            },
            _ => {
                let view = self.rust_data(expression);
                self.place_of(&view).root.clone()
            }
        };
        let place = Rc::new(Place { root, fields: Vec::new(), span: site.span });
        path.into_iter().for_each(|path| path.anchor = Some(Rc::clone(&place)));
        place
    }

    /// `base[index]`.
    pub(super) fn step_into(
        &mut self,
        base: View,
        index: &Expr,
        path: Option<&mut Path<'_>>,
        site: Site,
    ) -> View {
        let base =
            if index.any(&mut Expr::runs_rust) && path.is_none() { self.borrow_now(base) } else { base };
        let index = self.rust_index(&base, index, path.is_some());
        path.into_iter().for_each(|path| path.steps.push(Step::Index(index.clone(), site)));
        let (text_index, spare) = (base.text_index_operand(), self.spare(site));
        self.apply(rules::RUST_ELEMENT, [base, text_index, index, spare], site)
    }

    /// An index into `base`. One that `is_kept` borrows nothing.
    pub(super) fn rust_index(&mut self, base: &View, index: &Expr, is_kept: bool) -> View {
        let index = self.indexes((base.clone(), Ty::ANY), &[index], &[], None).remove(0);
        let index = self.pass_as(index, Parameter::Index);
        if is_kept { self.snapshot(index) } else { index }
    }

    /// Follows the path again, for changing what is at its end.
    pub(super) fn follow(&mut self, path: &Path<'_>) -> Option<Rc<Place>> {
        let mut place = path.anchor.clone()?;
        for step in &path.steps {
            place = match step {
                Step::Field(field, site) if !field.opens => with_field(&place, field, *site),
                Step::Field(field, site) => {
                    let base = self.borrow_mutably(place, *site);
                    let inside = self.apply(rules::INSIDE_MUT, [base], *site);
                    with_field(&self.place_of(&inside), field, *site)
                }
                Step::Index(index, site) => {
                    let base = self.borrow_mutably(place, *site);
                    let element = self.apply(rules::RUST_ELEMENT_MUT, [base, index.clone()], *site);
                    self.place_of(&element)
                }
            };
        }
        Some(place)
    }

    pub(super) fn borrow_mutably(&mut self, place: Rc<Place>, site: Site) -> View {
        self.evaluated(MUT_RUST, Expression::Use(Operand::PlaceMut(place)), site)
    }

    /// What a `for` goes through, and the rule for that.
    pub(in crate::lower) fn rust_entries(
        &mut self,
        collection: &Expr,
        id: NodeId,
        statement: &Statement,
    ) -> (View, &'static str) {
        if statement.writes_element(id) {
            let mut path = Path::default();
            let place = self.place(collection, Some(&mut path));
            let place = self.follow(&path).unwrap_or(place);
            return (self.borrow_mutably(place, collection.site), "entries_mut");
        }
        let data = self.rust_data(collection);
        if let Operand::Borrow(temporary) = data.operand {
            return (View::new(Operand::BorrowMut(temporary), data.site), "entries_of_temporary");
        }
        // As in MOO, the loop sees the collection as it was, if its elements' values are all that it needs.
        let is_changed = |root: &str| {
            statement
                .any_expression(&mut |inner| inner.changes_rust(root) && !self.is_beside(inner, collection))
        };
        let is_copied = !statement.needs_element_itself(id) && self.reads(&data, |_| false, is_changed);
        (data, if is_copied { "copied_entries" } else { "entries" })
    }

    /// Whether a change is to another field than the one that holds the collection.
    fn is_beside(&self, change: &Expr, collection: &Expr) -> bool {
        fn fields(expression: &Expr) -> Vec<String> {
            match &expression.kind {
                ExprKind::Field(field) => [fields(&field.base), vec![field.member.to_string()]].concat(),
                ExprKind::Index(operands) => fields(&operands[0]),
                _ => Vec::new(),
            }
        }
        let changed = change.written_place().or(change.receiver()).map(fields).unwrap_or_default();
        changed.iter().zip(fields(collection)).any(|(changed, holding)| *changed != holding)
    }

    /// Makes what `pointer` points to the Rust data of that loop's variable.
    pub(in crate::lower) fn enter_element(
        &mut self,
        repetition: NodeId,
        pointer: &View,
        is_written: bool,
    ) -> View {
        let behind = |local: LocalId| {
            Rc::new(Place { root: Root::Behind(local), fields: Vec::new(), span: pointer.site.span })
        };
        let mut local = pointer.operand.local().unwrap_or_default();
        // Only through a plain reference can its fields be borrowed apart.
        if is_written {
            local = self.bind(MUT_RUST, Expression::Use(Operand::PlaceMut(behind(local))));
        }
        self.names.locals[local].lenders.push(Lender::Rust(element_root(repetition)));
        self.elements.insert(repetition, local);
        View::new(Operand::Place(behind(local)), pointer.site)
    }
}
