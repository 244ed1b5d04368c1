//! What `#[derive(ToValue, FromValue)]` calls.

use crate::convert::{at_caller, mismatch, within, wrong_length};
use crate::text::fold;
use crate::{ErrorCode, Exception, FromValue, ToValue, Value};
use std::cell::Cell;

/// A recursive type recurses as deep as its data, which must not overflow the stack.
const MAX_DEPTH: usize = 128;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

struct Level(usize);

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

/// Converts one field, naming it in any error.
fn in_field<T>(name: &str, convert: impl FnOnce() -> Result<T, Exception>) -> Result<T, Exception> {
    let level = Level(DEPTH.replace(DEPTH.get() + 1));
    if level.0 >= MAX_DEPTH {
        return Err(Exception::new(ErrorCode::E_QUOTA).with_message("structs nested more than 128 deep"));
    }
    convert().map_err(|exception| {
        if exception.code() == ErrorCode::E_QUOTA && level.0 > 0 {
            exception
        } else {
            within(format_args!("field `{name}`"), exception)
        }
    })
}

#[track_caller]
pub fn write_field<T: ToValue + ?Sized>(name: &str, field: &T) -> Result<Value, Exception> {
    at_caller(in_field(name, || field.to_value()))
}

#[track_caller]
pub fn read_field<T: FromValue>(name: &str, field: &Value) -> Result<T, Exception> {
    at_caller(in_field(name, || T::from_value(field)))
}

pub fn record<const N: usize>(fields: [(&str, Value); N]) -> Result<Value, Exception> {
    Value::map(fields)
}

/// The entry for a field. Only an `Option` may be missing, and then it is `None`.
#[track_caller]
pub fn named_field<T: FromValue>(record: &Value, name: &str, is_optional: bool) -> Result<T, Exception> {
    match at_caller(record.as_map().ok_or_else(|| mismatch("a map", record)))?.get(name) {
        Some(field) => read_field(name, field),
        None if is_optional => read_field(name, &Value::default()),
        None => Err(Exception::new(ErrorCode::E_RANGE)
            .with_message(format!("field `{name}` is missing"))
            .with_value(name)),
    }
}

#[track_caller]
pub fn check_record(record: &Value) -> Result<(), Exception> {
    if record.is_map() { Ok(()) } else { Err(mismatch("a map", record)) }
}

/// A struct with one field is that field's value, and any other a list.
#[track_caller]
pub fn tuple_fields(value: &Value, length: usize) -> Result<&[Value], Exception> {
    let fields = if length == 1 { Some(std::slice::from_ref(value)) } else { value.as_list() };
    at_caller(fields.filter(|fields| fields.len() == length).ok_or_else(|| wrong_length(length, value)))
}

pub fn is_variant(value: &Value, name: &str) -> bool {
    value.as_chars().is_some_and(|text| fold::equal(text.bytes, name.as_bytes()))
}

#[track_caller]
pub fn unknown_variant(value: &Value, names: &[&str]) -> Exception {
    mismatch(&format!("one of {}", Value::from(names)), value)
}
