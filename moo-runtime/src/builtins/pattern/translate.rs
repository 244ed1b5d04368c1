//! MOO's pattern syntax, rewritten in `fancy_regex`'s.

use super::GROUPS;
use crate::ErrorCode::{E_INVARG, E_QUOTA};
use crate::rules::Outcome;
use crate::text::fold::fold;
use std::str::Chars;

const MAX_PATTERN_BYTES: usize = 32 << 10;
/// With a repeat around each group, this stays under the 64 levels that `fancy_regex` parses.
const MAX_NESTING: usize = 25;
const NOTHING: &str = r"[^\x{0}-\x{10FFFF}]";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Options {
    pub(super) case_matters: bool,
    pub(super) from_end: bool,
    /// Lets `%w` do without Unicode's tables, which are slow to compile.
    pub(super) is_ascii_subject: bool,
}

/// The whole pattern becomes group 1.
pub(super) fn translate(pattern: &str, options: Options) -> Outcome<String> {
    if pattern.len() > MAX_PATTERN_BYTES {
        return Err(E_QUOTA);
    }
    let mut translator =
        Translator { rest: pattern.chars(), options, opened: 0, closed: [false; GROUPS + 1] };
    let (body, is_group_closed) = translator.alternatives(0)?;
    if is_group_closed {
        return Err(E_INVARG);
    }
    // A greedy prefix gives up characters from the end, so it finds the match that starts last.
    Ok(format!("{}({body})", if options.from_end { r"\A(?s:.*)" } else { "" }))
}

struct Translator<'a> {
    rest: Chars<'a>,
    options: Options,
    opened: usize,
    closed: [bool; GROUPS + 1],
}

/// Something that `*`, `+` or `?` can follow.
struct Atom {
    text: String,
    takes_no_text: bool,
    is_optional: bool,
    is_repeated: bool,
}

impl Atom {
    fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), takes_no_text: false, is_optional: false, is_repeated: false }
    }

    fn assertion(text: impl Into<String>) -> Self {
        Self { takes_no_text: true, ..Self::new(text) }
    }

    fn write(self, out: &mut String) {
        let suffix = match (self.is_optional, self.is_repeated) {
            (true, _) if self.takes_no_text => return,
            (false, _) if self.takes_no_text => "",
            (true, true) => "*",
            (true, false) => "?",
            (false, true) => "+",
            (false, false) => "",
        };
        out.push_str(&self.text);
        out.push_str(suffix);
    }
}

impl Translator<'_> {
    /// Translates up to the end or a `%)`, and tells which it was.
    fn alternatives(&mut self, depth: usize) -> Outcome<(String, bool)> {
        let mut out = String::new();
        let mut last: Option<Atom> = None;
        let mut is_at_start = true;
        loop {
            let character = self.rest.next();
            if let Some(repeat @ ('*' | '+' | '?')) = character.filter(|_| !is_at_start) {
                if let Some(atom) = &mut last {
                    atom.is_optional |= repeat != '+';
                    atom.is_repeated |= repeat != '?';
                }
                continue;
            }
            if let Some(atom) = last.take() {
                atom.write(&mut out);
            }
            last = Some(match character {
                None => return Ok((out, false)),
                Some('%') => match self.rest.next().ok_or(E_INVARG)? {
                    ')' => return Ok((out, true)),
                    '|' => {
                        out.push('|');
                        is_at_start = true;
                        continue;
                    }
                    '(' => self.group(depth + 1)?,
                    escaped => self.escape(escaped),
                },
                Some('^') if is_at_start => Atom::assertion("(?m:^)"),
                Some('$') if self.is_at_end_of_branch() => Atom::assertion("(?m:$)"),
                // Anywhere else these are mistakes, and not plain characters.
                Some('^' | '$' | '*' | '+' | '?') => return Err(E_INVARG),
                Some('.') => Atom::new("."),
                Some('[') => Atom::new(self.set()?),
                Some(character) => Atom::new(literal(self.folded(character))),
            });
            is_at_start = false;
        }
    }

    fn is_at_end_of_branch(&self) -> bool {
        let rest = self.rest.as_str();
        rest.is_empty() || rest.starts_with("%|") || rest.starts_with("%)")
    }

    fn group(&mut self, depth: usize) -> Outcome<Atom> {
        if depth > MAX_NESTING {
            return Err(E_QUOTA);
        }
        self.opened += 1;
        let number = self.opened;
        let (body, true) = self.alternatives(depth)? else { return Err(E_INVARG) };
        if let Some(closed) = self.closed.get_mut(number) {
            *closed = true;
        }
        Ok(Atom::new(format!("({body})")))
    }

    fn escape(&self, escaped: char) -> Atom {
        let letters = if self.options.is_ascii_subject { "0-9A-Za-z" } else { r"\p{Alphabetic}\p{N}" };
        let (word, other) = (format!("[{letters}]"), format!("[^{letters}]"));
        match escaped {
            'w' => Atom::new(word),
            'W' => Atom::new(other),
            '<' => Atom::assertion(format!("(?<!{word})(?={word})")),
            '>' => Atom::assertion(format!("(?<={word})(?!{word})")),
            // Both ends of the subject count as boundaries, whatever stands next to them.
            'b' => Atom::assertion(format!(r"(?:\A|\z|(?<={word})(?={other})|(?<={other})(?={word}))")),
            'B' => Atom::assertion(format!("(?:(?<={word})(?={word})|(?<={other})(?={other}))")),
            '1'..='9' => match escaped as usize - '0' as usize {
                group if self.closed[group] => Atom::new(format!(r"(?:\{})", group + 1)),
                _ => Atom::new(NOTHING),
            },
            _ => Atom::new(literal(self.folded(escaped))),
        }
    }

    /// Nothing is special in a set but a leading `^`, a `-` between two characters, and a later `]`.
    fn set(&mut self) -> Outcome<String> {
        let is_negated = self.rest.as_str().starts_with('^');
        if is_negated {
            self.rest.next();
        }
        let mut members = String::new();
        let mut is_first = true;
        loop {
            let low = self.rest.next().ok_or(E_INVARG)?;
            if low == ']' && !is_first {
                return Ok(format!("[{}{members}]", if is_negated { "^" } else { "" }));
            }
            is_first = false;
            let low = self.folded(low);
            members.push_str(&literal(low));
            let mut ahead = self.rest.clone();
            if let (Some('-'), Some(high)) = (ahead.next(), ahead.next().filter(|&high| high != ']')) {
                self.rest = ahead;
                // A backward range holds only its first character.
                members.push_str(&format!("-{}", literal(self.folded(high).max(low))));
            }
        }
    }

    fn folded(&self, character: char) -> char {
        if self.options.case_matters { character } else { fold(character) }
    }
}

/// Spelling characters by number means that no text of the user's can become syntax.
fn literal(character: char) -> String {
    if character.is_ascii_alphanumeric() {
        character.into()
    } else {
        format!(r"\x{{{:X}}}", u32::from(character))
    }
}
