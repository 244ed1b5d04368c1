//! Arithmetic on values whose types are only known at run time.

use super::{Outcome, float, int, list};
use crate::ErrorCode::E_TYPE;
use crate::Value;

#[inline]
pub fn as_int(value: &Value) -> Outcome<i64> {
    value.as_int().ok_or(E_TYPE)
}

#[inline]
pub fn as_float(value: &Value) -> Outcome<f64> {
    value.as_float().ok_or(E_TYPE)
}

macro_rules! numeric {
    (|$left:ident, $right:ident| $($name:ident => $on_ints:expr, $on_floats:expr;)*) => {$(
        #[inline]
        pub fn $name($left: &Value, $right: &Value) -> Outcome {
            if let (Some($left), Some($right)) = ($left.as_int(), $right.as_int()) {
                return Ok(Value::int($on_ints));
            }
            let ($left, $right) = (as_float($left)?, as_float($right)?);
            float::finite($on_floats).map(Value::from)
        }
    )*};
}

numeric! {
    |left, right|
    add_numbers => int::add(left, right), float::add(left, right);
    subtract => int::subtract(left, right), float::subtract(left, right);
    multiply => int::multiply(left, right), float::multiply(left, right);
    divide => int::divide(left, right)?, float::divide(left, right)?;
    remainder => int::remainder(left, right)?, float::remainder(left, right)?;
    modulo => int::modulo(left, right)?, float::modulo(left, right)?;
}

/// `left = left + right`, appending in place to an unshared string.
#[inline]
pub fn add(left: &mut Value, right: &Value) -> Outcome<()> {
    if let (Some(augend), Some(addend)) = (left.as_int(), right.as_int()) {
        *left = Value::int(int::add(augend, addend));
        return Ok(());
    }
    if left.is_float() { add_numbers(left, right).map(|sum| *left = sum) } else { left.push_str(right) }
}

/// Raises what `left + right` would if the sum must be a string.
#[inline]
pub fn check_strings(left: &Value, right: &Value) -> Outcome<()> {
    if left.is_str() && right.is_str() { Ok(()) } else { Err(E_TYPE) }
}

/// The same as `add` in ToastStunt, where a list takes on a list's elements or any other value.
#[inline]
pub fn add_or_append(left: &mut Value, right: &Value) -> Outcome<()> {
    match (left.is_list(), right.is_list()) {
        (true, true) => list::extend(left, right),
        (true, false) => list::push(left, right.clone()),
        (false, _) => add(left, right),
    }
}

#[inline]
pub fn power(base: &Value, exponent: &Value) -> Outcome {
    match (base.as_int(), exponent.as_int()) {
        (Some(base), Some(exponent)) => int::power(base, exponent).map(Value::int),
        (None, Some(exponent)) => float::power(as_float(base)?, int::to_float(exponent)).map(Value::from),
        _ => float::power(as_float(base)?, as_float(exponent)?).map(Value::from),
    }
}

#[inline]
pub fn negate(value: &Value) -> Outcome {
    match value.as_int() {
        Some(number) => Ok(Value::int(int::negate(number))),
        None => as_float(value).map(|number| float::negate(number).into()),
    }
}
