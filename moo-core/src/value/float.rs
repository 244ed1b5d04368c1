//! Floats as the servers' C library prints them.

use crate::text::utf8;
use std::fmt::{self, Write};

/// Room on the stack for the text of a number.
#[derive(Default)]
pub(crate) struct Digits {
    bytes: [u8; 32],
    length: usize,
}

impl Digits {
    pub(crate) fn as_str(&self) -> &str {
        utf8(&self.bytes[..self.length])
    }

    pub(crate) fn of(text: fmt::Arguments<'_>) -> Self {
        let mut digits = Self::default();
        digits.write_fmt(text).expect("no number takes more than 32 bytes");
        digits
    }
}

impl Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.length + text.len();
        self.bytes.get_mut(self.length..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.length = end;
        Ok(())
    }
}

/// `%.15g`, with `.0` added where that would look like an integer.
pub(crate) fn literal(number: f64) -> Digits {
    if !number.is_finite() {
        return Digits::of(format_args!("{number}"));
    }
    let rounded = Digits::of(format_args!("{number:.14e}"));
    let (mantissa, exponent) = split_exponent(rounded.as_str());
    if (-4..15).contains(&exponent) {
        let decimals = (14 - exponent).unsigned_abs() as usize;
        let fixed = Digits::of(format_args!("{number:.decimals$}"));
        let (whole, fraction) = fixed.as_str().split_once('.').unwrap_or((fixed.as_str(), ""));
        Digits::of(format_args!("{whole}.{:0<1}", fraction.trim_end_matches('0')))
    } else {
        Digits::of(format_args!("{}e{exponent:+03}", mantissa.trim_end_matches('0').trim_end_matches('.')))
    }
}

/// `%.*e`.
pub(crate) fn scientific(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$e}");
    if !number.is_finite() {
        return text;
    }
    let (mantissa, exponent) = split_exponent(&text);
    format!("{mantissa}e{exponent:+03}")
}

fn split_exponent(text: &str) -> (&str, i32) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    (mantissa, exponent.parse().unwrap_or(0))
}
