//! Any text is either a literal whose value prints and reads back, or an error inside the text.
#![no_main]

use moo_runtime::Value;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Value>() {
        Ok(value) => {
            let once: Value = value.to_string().parse().expect("what is printed can be read");
            assert_eq!(once.to_string().parse(), Ok(once));
        }
        Err(error) => assert!(text.is_char_boundary(error.offset())),
    }
});
