//! A small adventure that is one MOO script: `cargo run --example adventure`.

use moo_runtime::{MemoryWorld, Obj, Truthy, Value, include_world, moo};
use std::error::Error;
use std::time::Duration;
use std::{fs, io};

type Outcome = Result<(), Box<dyn Error>>;

const PLAYER: Obj = Obj(1);
const DEFAULT_FILE: &str = "adventure.save";

/// Hands a line to the world, lets a second pass, and prints what the player was told.
fn play(world: &mut MemoryWorld, line: &str) -> Outcome {
    world.command(PLAYER, line)?;
    world.advance(Duration::from_secs(1))?;
    world.take_notifications().iter().for_each(|(_, text)| println!("{text}"));
    Ok(())
}

fn save(world: &MemoryWorld, file: &str) -> Outcome {
    fs::write(file, world.snapshot().to_literal()?)?;
    println!("Saved.");
    Ok(())
}

fn resume(world: &mut MemoryWorld, file: &str) -> Outcome {
    world.restore(&fs::read_to_string(file)?.parse::<Value>()?)?;
    play(world, "look")
}

fn main() -> Outcome {
    let mut world = include_world!("adventure/world.moo");
    world.connect(PLAYER)?;
    println!(
        "Commands: look, go DIRECTION, take THING, drop THING, inventory, save [FILE], resume [FILE], quit."
    );
    play(&mut world, "look")?;
    for line in io::stdin().lines() {
        let line = line?;
        let (word, file) = line.trim().split_once(' ').unwrap_or((line.trim(), DEFAULT_FILE));
        let (word, file) = (word.to_lowercase(), file.trim());
        let report = |error| println!("Cannot {word} {file}: {error}");
        match word.as_str() {
            "quit" => break,
            "save" => save(&world, file).unwrap_or_else(report),
            "resume" => resume(&mut world, file).unwrap_or_else(report),
            _ => play(&mut world, &line)?,
        }
        if moo!(&mut world => $is_won).is_truthy() {
            break;
        }
    }
    Ok(())
}
