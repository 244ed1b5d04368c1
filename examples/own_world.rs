//! `World` over your own structs: `cargo run --example own_world`.

use moo_runtime::{Call, ErrorCode, Exception, FromValue, Obj, Value, Verb, World, moo_verb, try_moo};

struct Fighter {
    name: &'static str,
    hp: u32,
    strength: u32,
}

/// Fighter `n` is the object `#n`.
struct Arena(Vec<Fighter>);

const ATTACK: Verb = moo_verb!(
    r#"{target} = args;
    target.hp = max(target.hp - this.strength, 0);
    announce(this.name, " hits ", target.name, target.hp ? "" | ", who falls", ".");"#
);

impl Arena {
    fn fighter(&mut self, object: Obj) -> Result<&mut Fighter, ErrorCode> {
        usize::try_from(object.0).ok().and_then(|index| self.0.get_mut(index)).ok_or(ErrorCode::E_INVIND)
    }
}

impl World for Arena {
    fn property(&mut self, object: Obj, name: &str) -> Result<Value, Exception> {
        let fighter = self.fighter(object)?;
        match name.to_lowercase().as_str() {
            "name" => Ok(fighter.name.into()),
            "hp" => Ok(fighter.hp.into()),
            "strength" => Ok(fighter.strength.into()),
            _ => Err(ErrorCode::E_PROPNF.into()),
        }
    }

    fn set_property(&mut self, object: Obj, name: &str, value: Value) -> Result<(), Exception> {
        self.property(object, name)?;
        if !name.eq_ignore_ascii_case("hp") {
            return Err(ErrorCode::E_PERM.into());
        }
        self.fighter(object)?.hp = u32::from_value(&value)?;
        Ok(())
    }

    fn call_verb(&mut self, call: &Call<'_>) -> Result<Value, Exception> {
        self.fighter(call.this())?;
        if call.verb().eq_ignore_ascii_case("attack") {
            ATTACK.run(self, call)
        } else {
            Err(ErrorCode::E_VERBNF.into())
        }
    }

    fn call_function(&mut self, name: &str, args: &[Value], _: &Call<'_>) -> Result<Value, Exception> {
        if name != "announce" {
            return Err(ErrorCode::E_INVARG.into());
        }
        println!("{}", String::from_value(&moo_runtime::builtins::tostr(args)?)?);
        Ok(Value::default())
    }
}

fn main() -> Result<(), Exception> {
    let mut arena = Arena(vec![
        Fighter { name: "Ada", hp: 9, strength: 4 },
        Fighter { name: "Troll", hp: 7, strength: 3 },
    ]);
    let winner = try_moo! { &mut arena =>
        {attacker, defender} = {#0, #1};
        while (attacker.hp)
            attacker:attack(defender);
            {attacker, defender} = {defender, attacker};
        endwhile
        defender.name
    }?;
    println!("{winner} wins with {} hit points.", arena.0[0].hp);
    Ok(())
}
