//! Every built-in function: its summary, its argument counts and its rule.
//!
//! The compiler has its own table of signatures, and a test holds the two together.

use super::arguments::Arguments;
use super::function::{Function, spread};
use super::{binary, conversion, lists, maps, numbers, pattern, sorting, strings};
use crate::rules::{Outcome, float};
use crate::{Exception, Value};

macro_rules! limit {
    () => {
        None
    };
    ($max:literal) => {
        Some($max)
    };
}

/// Makes each rule a function for expansions, a public function and an entry of the table.
macro_rules! functions {
    (
        $table:ident, $rules:ident, $public:ident;
        $(#[doc = $doc:literal] $name:ident($min:literal.. $($max:literal)?) $(= $rule:expr)?;)*
    ) => {
        pub(super) const $table: &[Function] = &[$(Function {
            name: moo_name(stringify!($name)),
            min_args: $min,
            max_args: limit!($($max)?),
            call: $public::$name,
        }),*];

        #[doc(hidden)]
        pub mod $rules {
            use super::*;

            #[allow(unused_imports)]
            pub use super::raise;

            $($(
                pub fn $name(args: &[&Value]) -> Outcome {
                    $rule(Arguments(args))
                }
            )?)*
        }

        pub(super) mod $public {
            use super::{Exception, Value, spread, $rules};

            $(
                #[doc = $doc]
                #[track_caller]
                pub fn $name(args: &[Value]) -> Result<Value, Exception> {
                    match spread(args, $min, limit!($($max)?), $rules::$name) {
                        Ok(value) => Ok(value),
                        Err(error) => Err(Exception::placed_at_caller(error)),
                    }
                }
            )*
        }
    };
}

const fn moo_name(rust_name: &'static str) -> &'static str {
    match rust_name.as_bytes() {
        [b'r', b'#', ..] => rust_name.split_at(2).1,
        _ => rust_name,
    }
}

/// The one function that fails with more than an error code.
pub fn raise(args: &[&Value]) -> Result<Value, Exception> {
    let args = Arguments(args);
    let mut exception = Exception::new(args.any(0)?);
    if let Some(message) = args.optional(1, Arguments::str)? {
        exception = exception.with_message(message);
    }
    Err(match args.any(2) {
        Ok(value) => exception.with_value(value),
        Err(_) => exception,
    })
}

/// Functions that give their first argument changed, in a form that changes it in place.
///
/// They take the other arguments as `rest`, and leave `subject` as it was when they fail.
#[doc(hidden)]
pub mod updates {
    use super::{Arguments, Outcome, Value, lists, maps};

    macro_rules! updates {
        ($($module:ident::$name:ident),*) => {$(
            pub fn $name(subject: &mut Value, rest: &[&Value]) -> Outcome<()> {
                $module::$name(subject, Arguments(rest))
            }
        )*};
    }

    pub use super::strings::push_text as tostr;

    updates!(
        lists::listappend,
        lists::listinsert,
        lists::listdelete,
        lists::listset,
        lists::setadd,
        lists::setremove,
        maps::mapdelete
    );
}

fn on_a_copy(update: fn(&mut Value, &[&Value]) -> Outcome<()>) -> impl Fn(Arguments<'_>) -> Outcome {
    move |args| {
        let mut subject = args.any(0)?.clone();
        update(&mut subject, &args.0[1..]).map(|()| subject)
    }
}

fn on_a_float(rule: fn(f64) -> Outcome<f64>) -> impl Fn(Arguments<'_>) -> Outcome {
    move |args| rule(args.float(0)?).map(Value::from)
}

functions! {
    FUNCTIONS, rules, public;
    /// `abs(number)`: the absolute value.
    abs(1..1) = numbers::abs;
    /// `acos(float)`: the arc cosine, in radians.
    acos(1..1) = on_a_float(float::acos);
    /// `acosh(float)`: the inverse hyperbolic cosine.
    acosh(1..1) = on_a_float(float::acosh);
    /// `all_members(value, list)`: every position of `value`, ignoring case.
    all_members(2..2) = lists::all_members;
    /// `asin(float)`: the arc sine, in radians.
    asin(1..1) = on_a_float(float::asin);
    /// `asinh(float)`: the inverse hyperbolic sine.
    asinh(1..1) = on_a_float(float::asinh);
    /// `atan(y, ?x)`: the arc tangent of `y`, or the angle of the point, in radians.
    atan(1..2) = numbers::atan;
    /// `atan2(y, x)`: the angle of the point, in radians.
    atan2(2..2) = numbers::atan;
    /// `atanh(float)`: the inverse hyperbolic tangent.
    atanh(1..1) = on_a_float(float::atanh);
    /// `cbrt(float)`: the cube root.
    cbrt(1..1) = on_a_float(float::cbrt);
    /// `ceil(float)`: rounded up, as a float.
    ceil(1..1) = on_a_float(float::ceil);
    /// `chr(…)`: a string from character codes up to 255, strings, and lists of them.
    chr(0..) = binary::chr;
    /// `cos(float)`: the cosine.
    cos(1..1) = on_a_float(float::cos);
    /// `cosh(float)`: the hyperbolic cosine.
    cosh(1..1) = on_a_float(float::cosh);
    /// `decode_binary(binary, ?fully)`: the text and bytes that a `~XX` string stands for.
    decode_binary(1..2) = binary::decode_binary;
    /// `encode_binary(…)`: the `~XX` string for bytes, strings, and lists of them.
    encode_binary(0..) = binary::encode_binary;
    /// `equal(a, b)`: `==`, but case matters.
    equal(2..2) = conversion::equal;
    /// `exp(float)`: e to this power.
    exp(1..1) = on_a_float(float::exp);
    /// `explode(subject, ?separator, ?keep_empty)`: split at one character, by default a space.
    explode(1..3) = strings::explode;
    /// `floatstr(float, decimals, ?scientific)`: with this many decimals, up to 19.
    floatstr(2..3) = numbers::floatstr::<19>;
    /// `floor(float)`: rounded down, as a float.
    floor(1..1) = on_a_float(float::floor);
    /// `frandom(?low, high)`: a random float, from 0.0 unless `low` is given. Not for secrets.
    frandom(1..2) = numbers::frandom;
    /// `index(subject, what, ?case_matters)`: where `what` first starts, or 0.
    index(2..3) = strings::index;
    /// `is_member(value, collection)`: `in`, but case matters.
    is_member(2..2) = lists::is_member;
    /// `length(value)`: of a string in characters, a list or a map.
    length(1..1) = conversion::length;
    /// `listappend(list, value, ?after)`: with `value` inserted, by default at the end.
    listappend(2..3) = on_a_copy(updates::listappend);
    /// `listdelete(list, position)`: without that element.
    listdelete(2..2) = on_a_copy(updates::listdelete);
    /// `listinsert(list, value, ?before)`: with `value` inserted, by default at the start.
    listinsert(2..3) = on_a_copy(updates::listinsert);
    /// `listset(list, value, position)`: with that element replaced.
    listset(3..3) = on_a_copy(updates::listset);
    /// `log(float)`: the natural logarithm.
    log(1..1) = on_a_float(float::log);
    /// `log10(float)`: the logarithm to base 10.
    log10(1..1) = on_a_float(float::log10);
    /// `mapdelete(map, key)`: without that key, or without each of a list of keys.
    mapdelete(2..2) = on_a_copy(updates::mapdelete);
    /// `maphaskey(map, key, ?case_matters)`: 1 if the key is there, or 0.
    maphaskey(2..3) = maps::maphaskey;
    /// `mapkeys(map)`: the keys, in order.
    mapkeys(1..1) = maps::mapkeys;
    /// `mapvalues(map, …)`: every value, or those of the keys given, whose case matters.
    mapvalues(1..) = maps::mapvalues;
    /// `match(subject, pattern, ?case_matters)`: `{start, end, groups, subject}`, or `{}`.
    r#match(2..3) = pattern::first_match;
    /// `max(number, …)`: the largest of numbers of one type.
    max(1..) = numbers::max;
    /// `min(number, …)`: the smallest of numbers of one type.
    min(1..) = numbers::min;
    /// `raise(code, ?message, ?value)`: always fails, with these.
    raise(1..3);
    /// `random(?high)`: a random integer from 1 to `high`. Not for secrets.
    random(0..1) = numbers::random;
    /// `reverse(value)`: a list or string, backwards.
    reverse(1..1) = lists::reverse;
    /// `rindex(subject, what, ?case_matters)`: where `what` last starts, or 0.
    rindex(2..3) = strings::rindex;
    /// `rmatch(subject, pattern, ?case_matters)`: like `match`, for the match that starts last.
    rmatch(2..3) = pattern::last_match;
    /// `round(float)`: to the nearest whole number, halves away from zero, as a float.
    round(1..1) = on_a_float(float::round);
    /// `setadd(list, value)`: with `value` at the end, unless it is already in the list.
    setadd(2..2) = on_a_copy(updates::setadd);
    /// `setremove(list, value)`: without the first occurrence of `value`.
    setremove(2..2) = on_a_copy(updates::setremove);
    /// `sin(float)`: the sine.
    sin(1..1) = on_a_float(float::sin);
    /// `sinh(float)`: the hyperbolic sine.
    sinh(1..1) = on_a_float(float::sinh);
    /// `slice(rows, ?column, ?default)`: one column, or a list of columns, of each row.
    slice(1..3) = lists::slice;
    /// `sort(list, ?keys, ?natural, ?reverse)`: sorted by its elements or by `keys`.
    sort(1..4) = sorting::sort;
    /// `sqrt(float)`: the square root.
    sqrt(1..1) = on_a_float(float::sqrt);
    /// `strcmp(a, b)`: -1, 0 or 1. Case matters.
    strcmp(2..2) = strings::strcmp;
    /// `strsub(subject, what, with, ?case_matters)`: with each `what` replaced.
    strsub(3..4) = strings::strsub;
    /// `strtr(subject, from, to, ?case_matters)`: with characters replaced or removed.
    strtr(3..4) = strings::strtr;
    /// `substitute(template, match)`: with `%0` to `%9` filled in from the result of `match`.
    substitute(2..2) = pattern::substitute;
    /// `tan(float)`: the tangent.
    tan(1..1) = on_a_float(float::tan);
    /// `tanh(float)`: the hyperbolic tangent.
    tanh(1..1) = on_a_float(float::tanh);
    /// `time()`: seconds since the start of 1970, UTC.
    time(0..0) = numbers::time;
    /// `tofloat(value)`: as a float. A string that is no number is `E_INVARG`.
    tofloat(1..1) = conversion::tofloat;
    /// `toint(value)`: as an integer. A string that is no number is 0.
    toint(1..1) = conversion::toint;
    /// `toliteral(value)`: as a program would write it.
    toliteral(1..1) = conversion::toliteral;
    /// `tonum(value)`: the old name of `toint`.
    tonum(1..1) = conversion::toint;
    /// `toobj(value)`: as an object number. A string that is no number is `#0`.
    toobj(1..1) = conversion::toobj;
    /// `tostr(…)`: the arguments as text, joined.
    tostr(0..) = strings::tostr;
    /// `trunc(float)`: rounded towards zero, as a float.
    trunc(1..1) = on_a_float(float::trunc);
    /// `typeof(value)`: the number of its type, to compare with `INT`, `STR` and the rest.
    r#typeof(1..1) = conversion::type_of;
}

functions! {
    TOASTSTUNT_FUNCTIONS, rules_toaststunt, public_toaststunt;
    /// `floatstr(float, decimals, ?scientific)`: with this many decimals, up to 21.
    floatstr(2..3) = numbers::floatstr::<21>;
    /// `index(subject, what, ?case_matters, ?skip)`: counting from after the skipped characters.
    index(2..4) = strings::index;
    /// `is_member(value, collection, ?case_matters)`: anything but a list or map is `E_INVARG`.
    is_member(2..3) = lists::is_member_toaststunt;
    /// `random(?low, ?high)`: a random integer, from 1 unless both are given. Not for secrets.
    random(0..2) = numbers::random;
    /// `rindex(subject, what, ?case_matters, ?skip)`: ignoring `-skip` characters at the end.
    rindex(2..4) = strings::rindex;
}
