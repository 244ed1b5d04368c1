//! What ten times the source costs to build, for shapes that tend to make compilers quadratic.

use crate::{Outcome, rounded, timed};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// A name, the larger size, and a body of that size. `n` is a Rust integer, and `v` a `Value`.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: &[Shape] = &[
    ("operands of `\\|\\|`", 2_000, |size| repeated(size, |index| format!("n == {index} || ")) + "0"),
    ("operands of `\\|\\|`, as values", 2_000, |size| {
        repeated(size, |index| format!("(v[{index}] ! ANY) || ")) + "0"
    }),
    ("constant elements", 2_000, |size| {
        format!("{{{}0}}[n]", repeated(size, |index| format!("\"s{index}\", ")))
    }),
    ("computed elements", 2_000, |size| format!("{{{}0}}", repeated(size, |index| format!("n + {index}, ")))),
    ("`if`s", 500, |size| {
        format!(
            "t = 0; l = {{}}; {} {{t, l}}",
            repeated(size, |index| format!("if (v[{index}]) t = t + n; l = {{@l, v}}; endif "))
        )
    }),
    ("levels of nested `if`", 250, |size| {
        format!(
            "t = 0; {} {} t",
            repeated(size, |index| format!("if (v[{index}]) t = t + n; ")),
            "endif ".repeat(size)
        )
    }),
    ("levels of nested expression", 250, |size| {
        repeated(size, |index| format!("(v == {index} || n && ")) + "v" + ")".repeat(size).as_str()
    }),
];

fn repeated(size: usize, part: fn(usize) -> String) -> String {
    (1..=size).map(part).collect()
}

pub fn report() -> Outcome<()> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (project, runtime) = (here.join("target/build-time"), here.join("../../moo-runtime"));
    std::fs::create_dir_all(project.join("src"))?;
    let manifest = format!(
        "[package]\nname = 'timed'\nedition = '2024'\n[dependencies]\nmoo-runtime.path = {runtime:?}\n[workspace]"
    );
    std::fs::write(project.join("Cargo.toml"), manifest)?;
    println!(
        "\n| source | release build at a tenth (s) | at full size (s) | ratio |\n| --- | --- | --- | --- |"
    );
    for (name, size, body) in SHAPES {
        let (small, large) = (build(&project, &body(size / 10))?, build(&project, &body(*size))?);
        println!(
            "| {size} {name} | {:.2} | {:.2} | {} |",
            small.as_secs_f64(),
            large.as_secs_f64(),
            rounded(large.div_duration_f64(small))
        );
    }
    Ok(())
}

/// The better of two builds, so that the dependencies' own build does not count.
fn build(project: &Path, body: &str) -> Outcome<Duration> {
    let source = format!(
        "#![allow(unused_variables, deprecated)] use moo_runtime::*;\npub fn run(n: i64, v: &Value) -> Result<Value, Exception> {{ try_moo!({body}) }}"
    );
    let mut best = Duration::MAX;
    for _ in 0..2 {
        std::fs::write(project.join("src/lib.rs"), &source)?;
        let (status, time) = timed(|| {
            Command::new(env!("CARGO")).args(["build", "--release", "--quiet"]).current_dir(project).status()
        });
        if !status?.success() {
            return Err("a timed build failed".into());
        }
        best = best.min(time);
    }
    Ok(best)
}
