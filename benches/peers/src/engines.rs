//! The things compared. Each is timed around one call, with its program already loaded.

use crate::job::Job;
use crate::{Outcome, timed, toaststunt};
use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

type Runner = Box<dyn Fn(&Job) -> Outcome<(i64, Duration)>>;

pub struct Engine {
    pub name: &'static str,
    pub runs_worlds: bool,
    pub run: Runner,
}

pub fn read(path: &str) -> Outcome<String> {
    Ok(std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path))?)
}

/// Hand-written Rust comes first.
pub fn fastest() -> Vec<Engine> {
    let engine = |name, run: fn(&Job) -> _| Engine { name, runs_worlds: true, run: Box::new(run) };
    vec![engine("Rust", by_hand), engine("compiled MOO", compiled), engine("LuaJIT", luajit)]
}

pub fn all() -> Outcome<Vec<Engine>> {
    let mut engines = fastest();
    #[cfg(feature = "rhai")]
    engines.push(Engine { name: "Rhai", runs_worlds: false, run: rhai()? });
    if let Some(binary) = std::env::var_os("TOASTSTUNT") {
        let binary = std::path::absolute(binary)?;
        let run = Box::new(move |job: &Job| toaststunt::run(&binary, job));
        engines.push(Engine { name: "ToastStunt", runs_worlds: true, run });
    }
    Ok(engines)
}

fn by_hand(job: &Job) -> Outcome<(i64, Duration)> {
    Ok(timed(|| (job.by_hand)(black_box(job.size))))
}

fn compiled(job: &Job) -> Outcome<(i64, Duration)> {
    let mut loaded = (job.load)();
    Ok(timed(|| loaded.run(black_box(job.size))))
}

/// The first call warms up the JIT, and the second is timed.
fn luajit(job: &Job) -> Outcome<(i64, Duration)> {
    let lua = mlua::Lua::new();
    let function: mlua::Function = lua.load(read(&format!("lua/{}.lua", job.name))?).eval()?;
    function.call::<i64>(job.size)?;
    let (result, time) = timed(|| function.call(job.size));
    Ok((result?, time))
}

#[cfg(feature = "rhai")]
fn rhai() -> Outcome<Runner> {
    let mut engine = rhai::Engine::new();
    engine.set_max_expr_depths(0, 0);
    let script = engine.compile(read("rhai/workloads.rhai")?)?;
    Ok(Box::new(move |job| {
        let (result, time) =
            timed(|| engine.call_fn(&mut rhai::Scope::new(), &script, job.name, (job.size,)));
        Ok((result?, time))
    }))
}

#[test]
fn every_lua_program_computes_what_rust_does() {
    for mut job in crate::job::all() {
        job.size = job.size.min(500) / 2;
        assert_eq!(luajit(&job).unwrap().0, (job.by_hand)(job.size), "{}", job.name);
    }
}
