//! A small adventure whose verbs are `.moo` files: `cargo run --example adventure`.

use moo_runtime::{Call, Command, Exception, MemoryWorld, Obj, Truthy, Value, World, include_moo, moo};
use std::error::Error;
use std::time::Duration;

const PLAYER: Obj = Obj(1);
const ROOM: Obj = Obj(2);
const HALL: Obj = Obj(3);
const GARDEN: Obj = Obj(4);
const CELLAR: Obj = Obj(5);
const LAMP: Obj = Obj(6);
const CROWN: Obj = Obj(7);

fn build_world() -> Result<MemoryWorld, Exception> {
    let mut world = MemoryWorld::new();
    world
        .add_verb(PLAYER, "tell", include_moo!("examples/adventure/verbs/tell.moo"))
        .add_verb(ROOM, "do_command", include_moo!("examples/adventure/verbs/do_command.moo"))
        .add_verb(ROOM, "find", include_moo!("examples/adventure/verbs/find.moo"))
        .add_verb(ROOM, "l*ook", include_moo!("examples/adventure/verbs/look.moo"))
        .add_verb(ROOM, "go n*orth s*outh u*p d*own", include_moo!("examples/adventure/verbs/go.moo"))
        .add_verb(ROOM, "take get drop", include_moo!("examples/adventure/verbs/take.moo"))
        .add_verb(ROOM, "i*nventory", include_moo!("examples/adventure/verbs/inventory.moo"));
    world.add_property(0, "lamp", LAMP).add_property(0, "crown", CROWN).add_property(0, "is_won", 0);
    world
        .add_property(ROOM, "is_dark", 0)
        .add_property(CELLAR, "is_dark", 1)
        .add_property(PLAYER, "location", HALL);
    let rooms = [
        (HALL, "Hall", "An empty throne wants its crown.", vec![("north", GARDEN), ("down", CELLAR)]),
        (GARDEN, "Garden", "Weeds have won here.", vec![("south", HALL)]),
        (CELLAR, "Cellar", "Barrels line the damp walls.", vec![("up", HALL)]),
    ];
    for (room, name, description, exits) in rooms {
        world.add_object(room, ROOM).add_property(room, "name", name).add_property(
            room,
            "description",
            description,
        );
        world.add_property(room, "exits", Value::map(exits)?);
    }
    for (thing, name, place) in [(LAMP, "brass lamp", GARDEN), (CROWN, "iron crown", CELLAR)] {
        world.add_property(thing, "name", name).add_property(thing, "location", place);
    }
    world.add_verb(HALL, "enterfunc", include_moo!("examples/adventure/verbs/crown_throne.moo"));
    Ok(world)
}

/// Hands a line to the player's room, lets a second pass, and prints what the player was told.
fn play(world: &mut MemoryWorld, line: &str) -> Result<(), Exception> {
    let room = Obj::try_from(world.property(PLAYER, "location")?)?;
    let words: Vec<Value> = line.split_whitespace().map(Value::from).collect();
    world.call_verb(&Call::new(room, "do_command", &words).with_command(&Command::new(PLAYER)))?;
    world.advance(Duration::from_secs(1))?;
    world.take_notifications().iter().for_each(|(_, text)| println!("{text}"));
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut world = build_world()?;
    println!("Commands: look, go DIRECTION, take THING, drop THING, inventory, quit.");
    play(&mut world, "look")?;
    for line in std::io::stdin().lines() {
        let line = line?;
        if moo!(#(line.trim()) == "quit").is_truthy() {
            break;
        }
        play(&mut world, &line)?;
        if moo!(&mut world => $is_won).is_truthy() {
            break;
        }
    }
    Ok(())
}
