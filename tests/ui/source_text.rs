use moo_runtime::{Verb, moo_verb};

const MISSING_OPERAND: Verb = moo_verb!(
    r#"x = 1;
    return `x / ! ANY';"#
);
const ESCAPED_LINES: Verb = moo_verb!("x = 1;\nif (x)\n");
const OPEN_STRING: Verb = moo_verb!(r#"return "text;"#);
const NOT_A_STRING: Verb = moo_verb!(return 1;);
const UNKNOWN_OPTION: Verb = moo_verb!("", dialekt = toaststunt);

fn main() {}
