//! Fu's typed short-circuiting: `cargo run --example greet -- Ada`.

use moo_runtime::fu;
use std::process::ExitCode;

fn main() -> ExitCode {
    let argv: Vec<String> =
        std::env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
    let name = fu!((argv.len() > 1 && argv[1]).trim() || {
        eprintln!("usage: greet NAME");
        return ExitCode::FAILURE;
    });
    println!("Hello, {name}!");
    ExitCode::SUCCESS
}
