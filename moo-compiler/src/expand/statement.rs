use super::code::{Code, Form, INT, Lender};
use super::control::Frame;
use super::list::MAX_ARRAY;
use super::outline::Size;
use super::{Expander, hidden};
use crate::ast::{Binding, Expr, ExprKind, Loop, LoopHead, Statement};
use crate::infer::Ty;
use crate::rust_syntax::mentions;
use proc_macro2::TokenStream;
use quote::quote;

/// rustc nests each `else if` one deeper, so a longer run is written flat.
const MAX_NESTED_ARMS: usize = 4;

impl Expander<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> TokenStream {
        let size = |statement: &Statement| Size::of([], std::slice::from_ref(statement));
        self.sequence(statements, size, &mut |expander, statement| {
            expander.scoped_statement(|expander| expander.statement(statement))
        })
    }

    pub(super) fn braced(&mut self, statements: &[Statement]) -> TokenStream {
        let statements = self.block(statements);
        quote!({ #statements })
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Expression(expression) => self.effect(expression),
            Statement::If { arms, otherwise } => self.if_statement(arms, otherwise),
            Statement::Loop(repetition) => self.repetition(repetition, statement),
            Statement::Jump { is_break, target, .. } => {
                let jump = self.jump(*is_break, *target);
                self.emit(quote!(#jump;));
            }
            Statement::Return(result) => {
                let result = self.value(result);
                let leave = self.leave_routine(result);
                self.emit(quote!(#leave;));
            }
            Statement::TryExcept { body, handlers } => self.try_except(body, handlers),
            Statement::TryFinally { body, cleanup } => self.try_finally(body, cleanup),
            Statement::Fork { site, task, delay, body } => self.fork(*site, *task, delay, body),
        }
    }

    fn if_statement(&mut self, arms: &[(Expr, Vec<Statement>)], otherwise: &[Statement]) {
        if arms.len() <= MAX_NESTED_ARMS {
            let (conditions, bodies): (Vec<TokenStream>, Vec<TokenStream>) =
                arms.iter().map(|(condition, body)| (self.condition(condition), self.block(body))).unzip();
            let otherwise = self.block(otherwise);
            return self.emit(quote!(#(if #conditions { #bodies } else)* { #otherwise }));
        }
        let (label, id) = (self.label("if"), arms[0].0.id);
        self.frames.push(Frame::Loop { label: label.clone(), id });
        let size = |(condition, body): &(Expr, Vec<Statement>)| Size::of([condition], body);
        let arms = self.sequence(arms, size, &mut |expander, (condition, body)| {
            let (condition, body, finish) =
                (expander.condition(condition), expander.block(body), expander.jump(true, id));
            quote!(if #condition { #body #finish; })
        });
        self.frames.pop();
        let otherwise = self.block(otherwise);
        self.emit(quote!(#label: { #arms #otherwise }));
    }

    fn repetition(&mut self, repetition: &Loop, statement: &Statement) {
        let label = self.label("loop");
        let frame = Frame::Loop { label: label.clone(), id: repetition.id };
        let (head, start) = match &repetition.head {
            LoopHead::While { .. } => (TokenStream::new(), TokenStream::new()),
            LoopHead::Range { counter, from, to } => self.range_head(*counter, from, to),
            LoopHead::Each { element, key, collection } => {
                self.each_head(*element, *key, collection, statement)
            }
        };
        self.frames.push(frame);
        let head = match &repetition.head {
            LoopHead::While { condition, .. } => {
                let condition = self.condition(condition);
                quote!(while #condition)
            }
            _ => head,
        };
        let body = self.block(&repetition.body);
        self.frames.pop();
        self.emit(quote!(#label: #head { #start #body }));
    }

    /// The head of the Rust loop, and the statement that starts each round.
    fn range_head(&mut self, counter: Binding, from: &Expr, to: &Expr) -> (TokenStream, TokenStream) {
        let is_on_integers = self.ty(from.id).is(Ty::INT) || self.ty(to.id).is(Ty::INT);
        let operands = self.operands(&[from, to]).into_iter();
        let ends: Vec<TokenStream> =
            operands.map(|end| if is_on_integers { self.int(end) } else { self.borrowed(end) }).collect();
        let (range, form) = match is_on_integers {
            true => (quote!(__moo::iterate::integers(#(#ends),*)), INT),
            false => (self.checked(quote!(__moo::iterate::values(#(#ends),*)), from.site), Form::Value),
        };
        let current = hidden("current");
        let start = self.scoped_statement(|expander| {
            expander.assign(counter, Code::settled(&current, form, counter.site))
        });
        (quote!(for #current in #range), start)
    }

    fn each_head(
        &mut self,
        element: Binding,
        key: Option<Binding>,
        collection: &Expr,
        statement: &Statement,
    ) -> (TokenStream, TokenStream) {
        let (site, current) = (collection.site, hidden("current"));
        let listed = collection.as_plain_list().filter(|items| (1..=MAX_ARRAY).contains(&items.len()));
        if let Some(items) = listed.filter(|_| key.is_none() && self.options.optimize) {
            let form = Form::of(self.ty(collection.id).element());
            let items = self.array(&items, form);
            let items = self.bind(items);
            let start = self
                .scoped_statement(|expander| expander.assign(element, Code::settled(&current, form, site)));
            return (quote!(for #current in #items), start);
        }
        let code = self.expression(collection);
        let may_change = match &code.lender {
            Lender::None => false,
            Lender::Variable(variable) => statement.assigns(*variable),
            Lender::Rust(name) => statement.any_expression(
                &mut |inner| matches!(&inner.kind, ExprKind::Rust(code) if mentions(code, name)),
            ),
        };
        let code = if may_change { self.snapshot(code) } else { self.hold(code, &[]) };
        if key.is_none() && self.ty(collection.id).is(Ty::LIST) {
            let (items, item) = match code.form {
                Form::Vector(scalar) => (code.tokens, Self::vector_element(quote!(#current), scalar, site)),
                _ => (self.items(code), Code::settled(&current, Form::Borrowed, site)),
            };
            return (
                quote!(for #current in #items),
                self.scoped_statement(|expander| expander.assign(element, item)),
            );
        }
        let (data, spare) = (self.readable(code), self.bind_mutable(quote!(__moo::make::int(0))));
        let over_strings = key.is_some() || self.options.is_toaststunt();
        let elements =
            self.checked(quote!(__moo::iterate::elements(#data, &mut #spare, #over_strings)), site);
        let elements = self.bind_mutable(elements);
        let start = self.scoped_statement(|expander| {
            let item = expander.checked(quote!(#current), site);
            expander.assign(element, Code::new(item, Form::Value, site));
            key.into_iter()
                .for_each(|key| expander.assign(key, Code::new(quote!(#elements.key()), Form::Value, site)));
        });
        (quote!(while let __moo::Some(#current) = #elements.advance()), start)
    }
}
