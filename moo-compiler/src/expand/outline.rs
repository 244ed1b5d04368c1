//! Splitting very long code into functions, because optimising one function takes quadratic time.

use super::Expander;
use crate::ast::{Expr, ExprKind, Statement};
use proc_macro2::TokenStream;
use quote::quote;

/// Sizes are counts of expressions. Few verbs are this long, so few pay for the calls.
const MAX_WHOLE: usize = 1000;
const PART: usize = 200;

/// How much code something is.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    expressions: usize,
    /// `?`, `return` and `.await` in it would mean something else inside a closure.
    has_rust: bool,
}

impl Size {
    pub(super) fn of<'a>(expressions: impl IntoIterator<Item = &'a Expr>, statements: &[Statement]) -> Self {
        let mut size = Self::default();
        let mut count = |expression: &Expr| {
            size.expressions += 1;
            size.has_rust |= matches!(expression.kind, ExprKind::Rust(_));
            false
        };
        expressions.into_iter().for_each(|expression| _ = expression.any(&mut count));
        statements.iter().for_each(|statement| _ = statement.any_expression(&mut count));
        size
    }

    /// A large item is left where it is, and splits its own parts.
    fn can_move(self) -> bool {
        !self.has_rust && self.expressions <= MAX_WHOLE
    }
}

impl Expander<'_> {
    /// The statement for each item, in order.
    pub(super) fn sequence<T>(
        &mut self,
        items: &[T],
        size: fn(&T) -> Size,
        expand: &mut dyn FnMut(&mut Self, &T) -> TokenStream,
    ) -> TokenStream {
        let sizes: Vec<Size> = items.iter().map(size).collect();
        let is_long = sizes.iter().map(|size| size.expressions).sum::<usize>() > MAX_WHOLE;
        let (mut code, mut start) = (TokenStream::new(), 0);
        while start < items.len() {
            let (mut end, mut total) = (start, 0);
            while is_long && total < PART && sizes.get(end).is_some_and(|size| size.can_move()) {
                (end, total) = (end + 1, total + sizes[end].expressions);
            }
            let part = &items[start..end.max(start + 1)];
            let mut statements =
                |expander: &mut Self| part.iter().map(|item| expand(expander, item)).collect();
            code.extend([if total < PART { statements(self) } else { self.outlined(statements) }]);
            start += part.len();
        }
        code
    }

    fn outlined(&mut self, statements: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let (exit, resume) = self.intercept_exits(statements);
        quote!(match __moo::control::outlined(|| #exit) #resume)
    }
}
