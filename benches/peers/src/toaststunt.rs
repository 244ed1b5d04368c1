//! Runs a workload on a ToastStunt server in emergency mode, which serves no connections.

use crate::Outcome;
use crate::engines::read;
use moo_benchmarks::Workload;
use moo_runtime::{FromValue, Value};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

/// A database in the oldest format, whose one object is a wizard.
const DATABASE: &str = "** LambdaMOO Database, Format Version 1 **\n1\n0\n0\n1\n0\n#0\nWizard\n\n7\n0\n-1\n-1\n-1\n-1\n-1\n-1\n0\n0\n0\n\
    0 clocks\n0 queued tasks\n0 suspended tasks\n";

pub fn run(binary: &Path, workload: &Workload) -> Outcome<(i64, Duration)> {
    let directory = std::env::temp_dir().join(format!("moo-peers-{}", std::process::id()));
    std::fs::create_dir_all(&directory)?;
    std::fs::write(directory.join("in.db"), DATABASE)?;
    let mut server = Command::new(binary)
        .args(["-e", "-O", "-4", "127.0.0.1", "--no-ipv6", "in.db", "out.db"])
        .current_dir(&directory)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    server.stdin.take().ok_or("the server has no input")?.write_all(commands(workload)?.as_bytes())?;
    let output = String::from_utf8_lossy(&server.wait_with_output()?.stdout).into_owned();
    std::fs::remove_dir_all(directory)?;
    let answer = output
        .lines()
        .rev()
        .find_map(|line| line.split_once("=> "))
        .map(|(_, literal)| literal.parse::<Value>());
    let (result, seconds) = answer
        .and_then(|answer| <(i64, f64)>::from_value(&answer.ok()?).ok())
        .ok_or(format!("ToastStunt said:\n{output}"))?;
    Ok((result, Duration::from_secs_f64(seconds)))
}

fn commands(workload: &Workload) -> Outcome<String> {
    let code: Value = read(&format!("../workloads/{workload}.moo"))?.lines().collect();
    let size = workload.size;
    Ok(format!(
        r#";;for option in ({{{{"server_options", #0}}, {{"fg_ticks", 2000000000}}, {{"fg_seconds", 3600}}}}) add_property(#0, @option, {{#0, ""}}); endfor load_server_options();
;;add_verb(#0, {{#0, "xd", "{workload}"}}, {{"this", "none", "this"}}); set_verb_code(#0, 1, {code});
;;start = ftime(1); result = #0:{workload}({size}); return {{result, ftime(1) - start}};
abort
"#
    ))
}
