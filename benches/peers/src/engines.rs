//! The things compared. Each is timed around one call, with its program already loaded.

use crate::{Outcome, timed, toaststunt};
use moo_benchmarks::Workload;
use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

type Runner = Box<dyn Fn(&Workload) -> Outcome<(i64, Duration)>>;

pub struct Engine {
    pub name: &'static str,
    pub run: Runner,
}

pub fn read(path: &str) -> Outcome<String> {
    Ok(std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path))?)
}

/// Hand-written Rust comes first.
pub fn all() -> Outcome<Vec<Engine>> {
    let mut engines = vec![
        Engine {
            name: "Rust",
            run: Box::new(|workload| Ok(timed(|| (workload.by_hand)(black_box(workload.size))))),
        },
        Engine {
            name: "compiled MOO",
            run: Box::new(|workload| Ok(timed(|| workload.compiled(black_box(workload.size))))),
        },
        Engine { name: "LuaJIT", run: Box::new(luajit) },
        Engine { name: "Rhai", run: rhai()? },
    ];
    if let Some(binary) = std::env::var_os("TOASTSTUNT") {
        let binary = std::path::absolute(binary)?;
        engines.push(Engine {
            name: "ToastStunt",
            run: Box::new(move |workload| toaststunt::run(&binary, workload)),
        });
    }
    Ok(engines)
}

/// The first call warms up the JIT, and the second is timed.
fn luajit(workload: &Workload) -> Outcome<(i64, Duration)> {
    let lua = mlua::Lua::new();
    let function: mlua::Function = lua.load(read(&format!("lua/{workload}.lua"))?).eval()?;
    function.call::<i64>(workload.size)?;
    let (result, time) = timed(|| function.call(workload.size));
    Ok((result?, time))
}

fn rhai() -> Outcome<Runner> {
    let mut engine = rhai::Engine::new();
    engine.set_max_expr_depths(0, 0);
    let script = engine.compile(read("rhai/workloads.rhai")?)?;
    Ok(Box::new(move |workload| {
        let (result, time) =
            timed(|| engine.call_fn(&mut rhai::Scope::new(), &script, workload.name, (workload.size,)));
        Ok((result?, time))
    }))
}
