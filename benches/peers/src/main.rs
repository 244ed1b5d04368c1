//! Runs every workload in every engine, checks that they agree, and prints ratios of their times.
//!
//! `TOASTSTUNT` may name a ToastStunt binary. An argument names an SVG file to draw the chart in.

mod build_time;
mod chart;
mod engines;
mod growth;
mod toaststunt;

use engines::Engine;
use moo_benchmarks::{WORKLOADS, conditions};
use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The first seven workloads make up the headline figure.
const HEADLINE_WORKLOADS: usize = 7;
/// Engines take turns, so that a slow spell of the machine does not fall on just one of them.
const ROUNDS: usize = 40;
const TIME_FOR_EACH_ENGINE: Duration = Duration::from_millis(1500);

/// A workload's name, and its time in each engine but the first as a multiple of that one's.
pub struct Row {
    name: String,
    ratios: Vec<f64>,
}

fn main() -> Outcome<()> {
    let engines = engines::all()?;
    let names: Vec<&str> = engines[1..].iter().map(|engine| engine.name).collect();
    println!(
        "| workload | size | Rust (ms) | {} |\n|{}",
        names.join(" | "),
        " --- |".repeat(names.len() + 3)
    );
    let mut rows = Vec::new();
    for workload in WORKLOADS {
        let times = best_times(&engines, workload)?;
        rows.push(Row {
            name: workload.name.to_owned(),
            ratios: times[1..].iter().map(|time| time.div_duration_f64(times[0])).collect(),
        });
        print_row(&rows[rows.len() - 1], &format!("{} | {:.2}", workload.size, times[0].as_secs_f64() * 1e3));
        if rows.len() == HEADLINE_WORKLOADS {
            let mean = |engine: usize| {
                (rows.iter().map(|row| row.ratios[engine].ln()).sum::<f64>() / rows.len() as f64).exp()
            };
            rows.push(Row {
                name: "geometric mean".to_owned(),
                ratios: (0..names.len()).map(mean).collect(),
            });
            print_row(&rows[HEADLINE_WORKLOADS], " | ");
        }
    }
    compare_conditions()?;
    growth::report()?;
    build_time::report()?;
    if let Some(path) = std::env::args().nth(1) {
        std::fs::write(path, chart::svg(&names, &rows))?;
    }
    Ok(())
}

fn print_row(row: &Row, middle: &str) {
    let ratios: Vec<String> = row.ratios.iter().map(|ratio| rounded(*ratio)).collect();
    println!("| {} | {middle} | {} |", row.name, ratios.join(" | "));
}

fn rounded(ratio: f64) -> String {
    format!("{ratio:.*}", if ratio < 10.0 { 2 } else { 0 })
}

fn best_times(engines: &[Engine], workload: &moo_benchmarks::Workload) -> Outcome<Vec<Duration>> {
    let expected = (workload.by_hand)(workload.size);
    let (mut best, mut spent) = (vec![Duration::MAX; engines.len()], vec![Duration::ZERO; engines.len()]);
    for (index, engine) in engines.iter().enumerate().cycle().take(ROUNDS * engines.len()) {
        if spent[index] < TIME_FOR_EACH_ENGINE {
            let (result, time) = (engine.run)(workload)?;
            if result != expected {
                return Err(format!(
                    "{} gives {result} for {workload}, but Rust gives {expected}",
                    engine.name
                )
                .into());
            }
            (best[index], spent[index]) = (best[index].min(time), spent[index] + time);
        }
    }
    Ok(best)
}

fn timed<T>(run: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    let result = black_box(run());
    (result, start.elapsed())
}

fn compare_conditions() -> Outcome<()> {
    let players = conditions::players();
    println!("\n| condition | against a hand-written `if` |\n| --- | --- |");
    for (name, count) in conditions::MACROS {
        let mut best = [Duration::MAX; 2];
        for _ in 0..2_000 {
            for (best, count) in best.iter_mut().zip([conditions::BY_HAND, *count]) {
                *best = timed(|| (0..20).map(|_| black_box(count)(black_box(&players))).sum::<usize>())
                    .1
                    .min(*best);
            }
        }
        if count(&players) != conditions::BY_HAND(&players) {
            return Err(format!("{name} disagrees with the hand-written condition").into());
        }
        println!("| `{name}` | {} |", rounded(best[1].div_duration_f64(best[0])));
    }
    Ok(())
}
