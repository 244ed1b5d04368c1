//! Rust data as an operand: its truth, what is inside it, comparing it, and keeping it for later.

use super::each::Own;
use super::holder::Optional;
use super::pick::Tier;
use crate::__private::control::Raised;
use crate::__private::{clue, foreign};
use crate::ErrorCode::E_INVIND;
use crate::convert::{Fact, Peek};
use crate::rules::Outcome;
use crate::{ErrorCode, Exception, ToValue, Truthy, Value};

impl<A: Truthy + ?Sized> Tier<0, A> {
    #[inline(always)]
    pub fn is_truthy(&self, data: &A) -> bool {
        data.is_truthy()
    }

    #[inline(always)]
    pub fn is_element_truthy(&self, data: &A) -> Outcome<bool> {
        Ok(data.is_truthy())
    }
}

impl<A: Optional + ?Sized> Tier<1, A> {
    #[inline]
    pub fn is_truthy(&self, data: &A) -> bool {
        data.content().is_some()
    }

    #[inline]
    pub fn is_element_truthy(&self, data: &A) -> Outcome<bool> {
        Ok(data.content().is_some())
    }
}

impl<A: ToValue + ?Sized> Tier<2, A> {
    #[inline]
    pub fn is_element_truthy(&self, data: &A) -> Outcome<bool> {
        foreign::is_true(data)
    }
}

impl<A: ?Sized> Tier<3, A> {
    pub fn is_truthy<T: Truthy + ?Sized>(&self, data: &T) -> bool {
        data.is_truthy()
    }

    pub fn is_element_truthy<T: Truthy + ?Sized>(&self, data: &T) -> Outcome<bool> {
        Ok(data.is_truthy())
    }
}

/// The value of an operand that was tested, and so became the result of `&&` or `||`.
#[inline]
pub fn tested<T: ToValue + ?Sized>(data: &T, truth: bool) -> Result<Value, Exception> {
    data.to_value().map(|value| if value.is_truthy() == truth { value } else { Value::int(truth.into()) })
}

impl<A: ToValue + ?Sized> Tier<0, A> {
    #[inline]
    pub fn false_result(&self, data: &A) -> Result<Value, Exception> {
        tested(data, false)
    }

    #[inline]
    pub fn assigned_value(&self, data: &A) -> Result<Value, Exception> {
        data.to_value()
    }
}

/// What has no MOO form is 0 where it is false, or where it is only the result of an assignment.
impl<A: ?Sized> Tier<1, A> {
    #[inline]
    pub fn false_result(&self, _: &A) -> Outcome {
        Ok(Value::default())
    }

    #[inline]
    pub fn assigned_value(&self, _: &A) -> Outcome {
        Ok(Value::default())
    }
}

impl<A: Optional + ?Sized> Tier<0, A> {
    #[inline]
    pub fn is_present(&self, data: &A) -> bool {
        data.content().is_some()
    }

    /// What a field is taken from.
    #[inline]
    pub fn inside<'a>(&self, data: &'a A, field: &'static str) -> Result<&'a A::Content, Raised> {
        data.content().ok_or_else(|| clue::field_of_none(E_INVIND, field))
    }
}

impl<T> Tier<0, Option<T>> {
    #[inline]
    pub fn inside_mut<'a>(&self, data: &'a mut Option<T>) -> Outcome<&'a mut T> {
        data.as_mut().ok_or(E_INVIND)
    }
}

impl<'b, T> Tier<0, &'b mut Option<T>> {
    #[inline]
    pub fn inside_mut<'a>(&self, data: &'a mut &'b mut Option<T>) -> Outcome<&'a mut T> {
        data.as_mut().ok_or(E_INVIND)
    }
}

impl<A: ?Sized> Tier<1, A> {
    #[inline(always)]
    pub fn is_present(&self, _: &A) -> bool {
        true
    }

    #[inline(always)]
    pub fn inside<'a>(&self, data: &'a A, _: &'static str) -> Outcome<&'a A> {
        Ok(data)
    }

    #[inline(always)]
    pub fn inside_mut<'a>(&self, data: &'a mut A) -> Outcome<&'a mut A> {
        Ok(data)
    }
}

/// Two Rust operands compare as in MOO if both have a MOO form, and otherwise as in Rust.
macro_rules! comparisons {
    ($($name:ident $trait:ident $method:ident,)*) => {$(
        impl<A: ToValue + ?Sized, B: ToValue + ?Sized> Tier<0, A, B> {
            #[inline]
            pub fn $name(&self, left: &A, right: &B) -> Result<bool, Raised> {
                foreign::$name(left, right).map_err(|code| clue::comparing(code, 0, left, right))
            }
        }

        impl<A: $trait<B> + ?Sized, B: ?Sized> Tier<1, A, B> {
            #[inline]
            pub fn $name(&self, left: &A, right: &B) -> Outcome<bool> {
                Ok(left.$method(right))
            }
        }

        impl<A: ?Sized, B: ?Sized> Tier<2, A, B> {
            pub fn $name<L: ToValue + ?Sized, R: ToValue + ?Sized>(&self, left: &L, right: &R) -> Outcome<bool> {
                foreign::$name(left, right)
            }
        }
    )*};
}

comparisons! {
    equal PartialEq eq,
    less PartialOrd lt,
    less_or_equal PartialOrd le,
    greater PartialOrd gt,
    greater_or_equal PartialOrd ge,
}

/// Rust data as a `Value`, with what converting it would lose.
pub struct Detached {
    value: Value,
    fact: Fact,
    is_true: bool,
}

impl Detached {
    #[inline]
    pub(super) fn new(value: Value, data: &(impl ToValue + ?Sized), is_true: bool) -> Self {
        Self {
            value,
            fact: if let rank @ Fact::Rank(..) = data.__fact() { rank } else { Fact::None },
            is_true,
        }
    }
}

#[diagnostic::do_not_recommend]
impl Truthy for Detached {
    #[inline]
    fn is_truthy(&self) -> bool {
        self.is_true
    }
}

#[diagnostic::do_not_recommend]
impl ToValue for Detached {
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        Ok(self.value.clone())
    }

    #[inline]
    fn __peek(&self) -> Peek<'_> {
        self.value.__peek()
    }

    #[inline]
    fn __item(&self, index: usize) -> Option<&dyn ToValue> {
        self.value.__item(index)
    }

    #[inline]
    fn __fact(&self) -> Fact {
        self.fact
    }
}

/// Borrowed data, which has been read already if it can change behind the borrow, as a `Cell` can.
pub struct Steady<'a, T: ?Sized>(&'a T, Option<Value>);

#[diagnostic::do_not_recommend]
impl<T: ToValue + ?Sized> ToValue for Steady<'_, T> {
    #[inline]
    fn to_value(&self) -> Result<Value, Exception> {
        self.1.clone().map_or_else(|| self.0.to_value(), Ok)
    }

    #[inline]
    fn __peek(&self) -> Peek<'_> {
        self.1.as_ref().map_or_else(|| self.0.__peek(), Peek::Value)
    }

    #[inline]
    fn __item(&self, index: usize) -> Option<&dyn ToValue> {
        self.1.as_ref().map_or_else(|| self.0.__item(index), |value| value.__item(index))
    }

    #[inline]
    fn __fact(&self) -> Fact {
        self.0.__fact()
    }
}

/// Each result is read through `Deref`.
impl<A: ToValue + ?Sized> Tier<0, A> {
    /// For an operand that later code may change.
    #[inline]
    pub fn detached(&self, data: &A) -> Result<Own<Detached>, Exception> {
        let value = data.to_value()?;
        let is_true = value.is_truthy();
        Ok(Own(Detached::new(value, data, is_true)))
    }

    /// For an operand that later code cannot borrow mutably.
    #[inline]
    pub fn steady<'a>(&self, data: &'a A) -> Result<Own<Steady<'a, A>>, Exception> {
        let read = matches!(data.__fact(), Fact::Volatile).then(|| data.to_value()).transpose()?;
        Ok(Own(Steady(data, read)))
    }
}

impl<A: ?Sized> Tier<1, A> {
    #[inline]
    pub fn detached<'a>(&self, data: &'a A) -> Result<&'a A, ErrorCode> {
        Ok(data)
    }

    #[inline]
    pub fn steady<'a>(&self, data: &'a A) -> Result<&'a A, ErrorCode> {
        Ok(data)
    }
}
