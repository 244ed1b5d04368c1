//! Inherited values against a simple model, while ancestors change them and objects move.

use moo_runtime::{MemoryWorld, Obj, Value, World, moo, moo_verb};
use std::collections::BTreeMap;

const ROOT: Obj = Obj(1);

/// Each object's parent, and its own value if it has one.
struct Model(BTreeMap<Obj, (Obj, Option<Value>)>);

impl Model {
    fn line(&self, id: Obj) -> impl Iterator<Item = Obj> {
        std::iter::successors(Some(id), |id| (*id != ROOT).then(|| self.0[id].0))
    }

    fn value(&self, id: Obj) -> Value {
        self.line(id).find_map(|id| self.0[&id].1.clone()).unwrap()
    }

    fn set(&mut self, id: Obj, value: Option<Value>) {
        self.0.get_mut(&id).unwrap().1 = value;
    }
}

fn world() -> MemoryWorld {
    let mut world = MemoryWorld::new();
    world.add_property(ROOT, "p", 0);
    world.add_verb(ROOT, "read", moo_verb!("return {this.p, `this.p * 2 ! E_TYPE', !this.p};"));
    world.add_verb(ROOT, "set", moo_verb!("this.p = args[1];"));
    world.add_verb(ROOT, "count", moo_verb!("this.p = this.p + 1;"));
    world.add_verb(ROOT, "capitalize", moo_verb!(r#"this.p[1] = "X";"#));
    world.add_verb(ROOT, "append", moo_verb!("this.p = {@this.p, 1};"));
    world
}

fn change(world: &mut MemoryWorld, model: &mut Model, random: &mut fastrand::Rng) {
    let [id, other] = [(); 2].map(|()| *random.choice(model.0.keys()).unwrap());
    let old = model.value(id);
    match random.u32(..12) {
        0 | 1 if model.0.len() < 12 => {
            model.0.insert(moo!(&mut *world => create(id)).as_obj().unwrap(), (id, None));
        }
        2 if id != ROOT => {
            moo!(&mut *world => recycle(id));
            let (parent, _) = model.0.remove(&id).unwrap();
            model.0.values_mut().filter(|child| child.0 == id).for_each(|child| child.0 = parent);
        }
        3 if !model.line(other).any(|ancestor| ancestor == id) => {
            moo!(&mut *world => chparent(id, other));
            model.0.get_mut(&id).unwrap().0 = other;
        }
        4 | 5 if id != ROOT => {
            moo!(&mut *world => clear_property(id, "p"));
            model.set(id, None);
        }
        6 => {
            let values = ["3", "7", r#""abc""#, "{}", r#""a string too long to be inline""#];
            let value: Value = random.choice(values).unwrap().parse().unwrap();
            match random.u32(..3) {
                0 => _ = moo!(&mut *world => id:set(value)),
                1 => world.set_property(id, "p", value.clone()).unwrap(),
                _ => _ = world.add_property(id, "p", value.clone()),
            }
            model.set(id, Some(value));
        }
        7 | 8 => {
            let (verb, new) = match (old.as_int(), old.as_str()) {
                (Some(number), _) => ("count", (number + 1).into()),
                (_, Some(text)) => ("capitalize", format!("X{}", &text[1..]).into()),
                _ => ("append", moo!({@old, 1})),
            };
            moo!(&mut *world => id:(verb)());
            model.set(id, Some(new));
        }
        9 if let Some(place) = world.property_mut(id, "p") => {
            *place = 5.into();
            assert!(model.0[&id].1.is_some(), "a clear slot was lent");
            model.set(id, Some(5.into()));
        }
        // Another definition moves the slot, and makes the object a class.
        10 => {
            _ = moo!(&mut *world => (add_property(id, tostr(id), 1, {id, ""}) ! E_INVARG); (delete_property(other, tostr(other)) ! E_PROPNF))
        }
        11 if random.u32(..8) == 0 => world.restore(&world.snapshot()).unwrap(),
        _ => {}
    }
}

#[test]
fn an_object_always_reads_what_its_nearest_ancestor_has() {
    for seed in 0..20 {
        let (mut world, mut random) = (world(), fastrand::Rng::with_seed(seed));
        let mut model = Model([(ROOT, (Obj::NOTHING, Some(0.into())))].into());
        for step in 0..200 {
            change(&mut world, &mut model, &mut random);
            // A slot that has changed is copied again only after many reads.
            for _ in 0..*random.choice(&[0, 1, 1, 90]).unwrap() {
                for (&id, (_, own)) in &model.0 {
                    let (value, is_clear) = (model.value(id), own.is_none());
                    let expected = moo!({{value, (value * 2 ! E_TYPE), !value}, !!is_clear});
                    let seen = moo!(&mut world => {id:read(), is_clear_property(id, "p")});
                    assert_eq!(seen, expected, "{id}, at step {step} of seed {seed}");
                }
            }
        }
    }
}
