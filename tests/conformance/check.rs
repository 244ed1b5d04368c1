use moo_runtime::{Exception, Value};

pub type Outcome = Result<Value, Exception>;

pub struct Case {
    pub program: &'static str,
    /// `returns` or `raises`, a tab, and a literal.
    pub expected: &'static str,
    pub run: fn() -> Outcome,
}

/// Runs every case, and then fails with each program that gave something else.
pub fn check(cases: &[Case]) {
    let failures: Vec<String> = cases
        .iter()
        .filter_map(|case| {
            let actual = match std::panic::catch_unwind(case.run) {
                Ok(Ok(value)) => format!("returns\t{value}"),
                Ok(Err(exception)) => format!("raises\t{}", exception.code()),
                Err(_) => "panics".to_owned(),
            };
            (actual != case.expected)
                .then(|| format!("{}\n  expected: {}\n    actual: {actual}", case.program, case.expected))
        })
        .collect();
    assert!(
        failures.is_empty(),
        "{} of {} cases failed:\n{}",
        failures.len(),
        cases.len(),
        failures.join("\n")
    );
}
