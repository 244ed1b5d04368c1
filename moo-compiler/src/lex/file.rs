//! From a file as someone saved it to the text of one verb.

use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::Span;

/// Bytes 0x80 to 0x9F of Windows-1252. The rest of it is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// Decodes by the byte-order mark, or else as UTF-8 if that is valid, or else as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("it is UTF-32; save it as UTF-8"),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8(rest.to_vec())
            .map_err(|_| "it starts with UTF-8's byte-order mark but is not valid UTF-8; save it again")?,
        _ => String::from_utf8(bytes.to_vec())
            .unwrap_or_else(|_| bytes.iter().map(|&byte| windows_1252(byte)).collect()),
    };
    if text.contains('\0') {
        return Err(
            "it holds NUL bytes, so it is binary or UTF-16 without a byte-order mark; save it as UTF-8",
        );
    }
    Ok(text)
}

fn windows_1252(byte: u8) -> char {
    usize::from(byte)
        .checked_sub(0x80)
        .and_then(|index| WINDOWS_1252.get(index).copied())
        .unwrap_or(byte.into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    const DAMAGED: &str = "it starts with UTF-16's byte-order mark but is not valid UTF-16; save it again";
    let (pairs, []) = bytes.as_chunks() else { return Err(DAMAGED) };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().map_err(|_| DAMAGED)
}

/// Gives every line a `\n`, and drops the marks that some editors put at either end.
pub fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// The code without a client's `@program` line and closing `.`, and how many lines came before it.
pub fn unwrap(text: &str, span: Span) -> Result<(String, u32), Diagnostic> {
    let lines: Vec<&str> = text.split('\n').collect();
    let at = |index: usize| Site { span, line: index as u32 + 1, column: 1 };
    let is_preamble =
        |line: &str| is_blank(line) || ["@verb", "@args", "@chmod"].iter().any(|name| is_command(line, name));
    let header =
        lines.iter().position(|line| !is_preamble(line)).filter(|&index| is_program_line(lines[index]));
    let start = header.map_or(0, |index| index + 1);
    let end = (start..lines.len())
        .find(|&index| lines[index].trim() == "." || is_program_line(lines[index]))
        .unwrap_or(lines.len());
    let after = end + usize::from(lines.get(end).is_some_and(|line| line.trim() == "."));
    match (after..lines.len()).find(|&index| !is_blank(lines[index])) {
        Some(index) => Err(Diagnostic::new(
            at(index),
            "several verbs in one file: the first ends before this line; give each verb a file of its own",
        )),
        None => Ok((lines[start..end].join("\n"), start as u32)),
    }
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with("//")
}

fn is_program_line(line: &str) -> bool {
    ["@program", "@prog", ".program"].iter().any(|name| is_command(line, name))
}

/// A command names `object:verb` next, which tells it from a line of code that starts with a splice.
fn is_command(line: &str, name: &str) -> bool {
    let (first, rest) = line.trim().split_once([' ', '\t']).unwrap_or_default();
    first.eq_ignore_ascii_case(name)
        && rest
            .split_once(':')
            .is_some_and(|(object, _)| !object.is_empty() && !object.contains(['?', ',', '(', '|']))
}
