//! Lets an operand diverge, as in `name || #(return)`.

use crate::{Exception, ToValue, Truthy, Value, hypermath};

/// Stable Rust can name the type `!` only as what a function returns.
pub trait Function {
    type Output;
}

impl<T> Function for fn() -> T {
    type Output = T;
}

type Never = <fn() -> ! as Function>::Output;

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl Truthy for Never {
    fn is_truthy(&self) -> bool {
        *self
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl ToValue for Never {
    fn to_value(&self) -> Result<Value, Exception> {
        *self
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl hypermath::ToValue for Never {
    fn to_hypermath(&self) -> hypermath::Value {
        *self
    }
}
