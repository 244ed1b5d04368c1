//! The runtime with no macro: `cargo run --example standalone -- '{"lamp", 3}'`.

use moo_runtime::{Truthy, Value, builtins, ops};
use std::error::Error;
use std::process::ExitCode;

fn describe(literal: &str) -> Result<(), Box<dyn Error>> {
    let value: Value = literal.parse()?;
    println!("{value} is a {} {}", value.is_truthy(), value.kind());
    for (position, item) in (1..).zip(&value) {
        println!("  {position}: {}", item.clone().or(|| "(false)"));
    }
    if value.is_list() {
        println!("\"LAMP\" is at {}", ops::position(&"LAMP".into(), &value)?);
        println!("reversed: {}", builtins::reverse(&[value])?);
    }
    Ok(())
}

fn main() -> ExitCode {
    let literal = std::env::args_os().nth(1).map(|argument| argument.to_string_lossy().into_owned());
    match describe(literal.as_deref().unwrap_or(r#"{"lamp", #17, 2.5, ["lit" -> true]}"#)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
