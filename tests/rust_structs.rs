//! Inline MOO on Rust's own structs and collections, which derive nothing unless a test says so.
#![deny(warnings, deprecated)]

use moo_runtime::ErrorCode::{E_INVARG, E_INVIND, E_RANGE, E_TYPE};
use moo_runtime::{Exception, FromValue, MemoryWorld, ToValue, Truthy, Value, fu, moo, truthy, try_moo};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::task::{Context, Poll, Waker};

struct Gear {
    name: String,
    power: u8,
}

impl Gear {
    fn worth(&self, rate: u32) -> u32 {
        u32::from(self.power) * rate
    }

    fn sharpen(&mut self) {
        self.power += 1;
    }
}

struct Hero {
    name: String,
    hp: u16,
    weapon: Option<Gear>,
    pack: Vec<Gear>,
    stash: HashMap<String, Gear>,
    luck: Option<u8>,
}

impl Hero {
    fn heal(&mut self, points: u16) -> u16 {
        self.hp += points;
        points
    }
}

fn gear(name: &str, power: u8) -> Gear {
    Gear { name: name.to_owned(), power }
}

fn hero() -> Hero {
    let stash = HashMap::from([("bow".to_owned(), gear("bow", 4)), ("Axe".to_owned(), gear("axe", 6))]);
    Hero {
        name: " Ada ".into(),
        hp: 10,
        weapon: None,
        pack: vec![gear("rope", 0), gear("knife", 3)],
        stash,
        luck: None,
    }
}

fn is_sharp(gear: &Gear) -> bool {
    gear.power > 0
}

#[test]
fn an_order() {
    enum Currency {
        Euro,
    }
    struct Line {
        qty: u32,
        cents: u32,
    }
    impl Line {
        fn price(&self, Currency::Euro: &Currency) -> u32 {
            self.cents
        }
    }
    struct Order {
        lines: Vec<Line>,
        currency: Currency,
        discount: u8,
    }
    let is_gift = |line: &Line| line.cents == 1;
    let lines = [(2, 40), (0, 99), (5, 1), (1, 30)].map(|(qty, cents)| Line { qty, cents }).into();
    let mut order = Order { lines, currency: Currency::Euro, discount: 0 };
    let total = moo! { -> u32;
        sum = 0;
        for line in (order.lines)
            if (line.qty && !is_gift(line))
                sum = sum + line.qty * line.price(order.currency);
            endif
        endfor
        order.discount = sum > 100 ? 10 | 0;
        sum
    };
    assert_eq!((total, order.discount), (110, 10));
}

#[test]
fn typed_results() {
    let (hero, mut world) = (hero(), MemoryWorld::new());
    assert_eq!(moo!(-> String; hero.name.trim() + "!"), "Ada!");
    assert_eq!(moo!(-> Vec<(u8, String)>; if (hero.hp) return {{1, "a"}}; endif {}), [(1, "a".to_owned())]);
    assert_eq!(moo!(-> Option<u8>; hero.hp > 99 && 5), None);
    assert_eq!(try_moo!(-> u8; hero.hp * 100).unwrap_err().code(), E_TYPE);
    assert_eq!(try_moo!(-> u8; try return 300; except (ANY) return 1; endtry).unwrap_err().code(), E_TYPE);
    assert_eq!(moo!(-> i64; #![dialect = toaststunt] &mut world => valid(#0) - 8 % -3), 2);
    assert!(moo!(-> bool; hero.pack) && !moo!(-> bool; hero.weapon) && moo!(-> bool; "text"));
    assert_eq!(
        try_moo!(-> bool; for item in (hero.pack) if (item.power) return hero.stash; endif endfor),
        Ok(true)
    );
}

#[test]
fn elements_have_fields_and_methods() {
    let hero = hero();
    let stash = &hero.stash;
    assert_eq!(
        moo!({hero.pack[$].name, hero.pack[^].name[1], stash["bow"].power, stash["AXE"].worth(2)})
            .to_string(),
        r#"{"knife", "r", 4, 12}"#
    );
    assert_eq!(
        moo!({is_sharp(hero.pack[1]), is_sharp(stash["bow"]), length(hero.pack), length(stash)}).to_string(),
        "{false, true, 2, 2}"
    );
    assert_eq!(
        moo!({maphaskey(stash, "BOW"), maphaskey(stash, "pike"), stash[$].name}).to_string(),
        r#"{1, 0, "bow"}"#
    );
    assert_eq!(
        moo!(r = {}; for item, key in (stash) r = {@r, key, item.power}; endfor r).to_string(),
        r#"{"Axe", 6, "bow", 4}"#
    );
    assert_eq!(try_moo!(hero.pack[3].name).unwrap_err().code(), E_RANGE);
    let (queue, by_number) = (VecDeque::from([gear("a", 1)]), BTreeMap::from([(7_u8, gear("b", 2))]));
    assert_eq!(moo!(queue[1].name + by_number[7].name + (by_number[300].name ! E_RANGE => "!")), "ab!");
    let pairs = RefCell::new(vec![(1, gear("c", 3))]);
    assert_eq!(moo!(pairs.borrow()[1].1.name), "c");
}

#[test]
fn a_loop_variable_is_a_moo_value_where_it_must_be() {
    let (numbers, words) = (BTreeSet::from([3, 1]), "to be or");
    assert_eq!(moo!(for n in (numbers) endfor n), 3);
    assert_eq!(moo!(sum = 0; for n in (numbers) n = n * 2; sum = sum + n; endfor sum), 8);
    assert_eq!(
        moo!(r = {}; for word, i in (words.split(" ")) r = {@r, word.len() * i}; endfor r).to_string(),
        "{2, 4, 6}"
    );
    assert_eq!(moo!(sum = 0; for n in (#(1..4)) sum = sum + n; endfor sum), 6);
    let mut world = MemoryWorld::new();
    moo!(&mut world => for n in (numbers) fork (0) notify(#0, tostr(n)); endfork endfor);
    world.run_tasks().unwrap();
    assert_eq!(world.take_notifications().into_iter().map(|(_, line)| line).collect::<String>(), "13");
}

#[test]
fn methods_and_generic_functions() {
    use std::env;
    let (mut hero, text) = (hero(), " 42 ");
    assert_eq!(
        moo!(n = 2; {hero.name.trim().len(), hero.pack[2].worth(n), text.trim().parse::<i32>() || 0})
            .to_string(),
        "{3, 6, 42}"
    );
    assert_eq!(moo!(env::var("A variable that nobody has set") || "x"), "x");
    assert_eq!(moo!(name = "CARGO_PKG_"; env::var(name + "NAME")), env!("CARGO_PKG_NAME"));
    let (numbers, names) = (vec![5_u8, 6], HashMap::from([("a".to_owned(), 1)]));
    assert_eq!(
        moo!({numbers.contains(6), numbers.get(0), names.get("a"), text.contains("4"), std::cmp::max(2, 7)})
            .to_string(),
        "{true, 5, 1, true, 7}"
    );
    assert_eq!(moo!(limit = 5; numbers.iter().filter(#(|n| Value::from(**n) != *#limit)).count()), 1);
    assert_eq!(moo!(hero.hp + hero.heal(hero.hp) + hero.hp), 40);
    moo!(hero.pack.push(gear("net", 1)); for item in (hero.pack.iter_mut()) item.sharpen(); endfor);
    assert_eq!(hero.pack.iter().map(|item| item.power).collect::<Vec<_>>(), [1, 4, 2]);
    assert_eq!(
        try_moo!(hero.heal(-1)).unwrap_err().message(),
        "argument 1 of heal(): expected an integer that fits u16, found -1"
    );
}

#[test]
fn an_argument_keeps_an_open_type_open() {
    let (byte, bytes) = (|number: u8| number, |numbers: &[u8]| numbers.len());
    let (large, list, tenth) = (300, vec![1, -1], 0.1);
    assert_eq!(moo!({(byte(large) ! ANY), (bytes(list) ! ANY)}).to_string(), "{E_TYPE, E_TYPE}");
    let single = |number: f32| number > 0.0;
    assert_eq!(moo!(single(tenth) && tenth), 0.1);
    let (first, plus_one, total) =
        (|v| moo!(v[1]), |n| moo!(n + 1), |v| moo!(sum = 0; for n in (v) sum = sum + n; endfor sum));
    assert_eq!((first("abc"), plus_one(2), total(Value::from([1, 2]))), ("a".into(), 3.into(), 3.into()));
}

#[test]
fn options() {
    let mut hero = hero();
    assert_eq!(moo!((hero.weapon.power ! E_INVIND => 1)), 1);
    assert_eq!(try_moo!(hero.weapon.power).unwrap_err().code(), E_INVIND);
    assert_eq!(
        moo!({hero.weapon && hero.weapon.name.len(), hero.weapon == None, hero.luck == Some(0)}).to_string(),
        "{0, 1, 0}"
    );
    assert!(truthy!(!hero.weapon) && fu!(hero.weapon && 1) == 0);
    (hero.weapon, hero.luck) = (Some(gear("club", 0)), Some(0));
    assert_eq!(moo!({hero.weapon.power, hero.weapon && hero.weapon.name.len(), hero.luck != None, Some(0) == hero.luck}).to_string(), "{0, 4, 1, 1}");
    let weapon = hero.weapon.as_ref();
    assert_eq!(moo!(weapon ? weapon.name | "fists"), "club");
    assert!(truthy!(hero.weapon) && fu!(weapon || Some(&hero.pack[0])).unwrap().name == "club");
}

#[test]
fn other_fields_may_be_borrowed_or_moved() {
    let mut hero = hero();
    for item in &mut hero.pack {
        item.power = moo!(-> u8; hero.hp + item.power);
    }
    drop(hero.stash);
    assert_eq!(moo!(hero.pack[2].power), 13);
}

#[test]
fn writing_back() {
    let (mut hero, mut alive) = (hero(), true);
    moo! {
        hero.hp = hero.hp - 4;
        #(alive) = hero.hp > 9;
        for item in (hero.pack) item.power = item.power + hero.hp; endfor
        for item in (hero.stash) item.name = item.name + "!"; endfor
        hero.stash["axe"].power = hero.pack[$].power;
        hero.stash["net"] = gear("net", 2);
        hero.name[1..1] = "";
        hero.name[$] = "!";
        hero.luck = Some(0);
        hero.weapon = Some(gear("club", 1));
        hero.weapon.power = 2;
    };
    assert_eq!(
        (hero.hp, alive, hero.pack[0].power, hero.name.as_str(), hero.luck),
        (6, false, 6, "Ada!", Some(0))
    );
    assert_eq!(
        (hero.stash["Axe"].name.as_str(), hero.stash["Axe"].power, hero.stash["net"].power),
        ("axe!", 9, 2)
    );
    assert_eq!(
        moo!(power = hero.weapon.power; hero.weapon = None; {power, (hero.weapon.power = 1 ! ANY)})
            .to_string(),
        "{2, E_INVIND}"
    );

    let error = try_moo!(hero.hp = hero.hp - 7).unwrap_err();
    assert_eq!((error.message(), hero.hp), ("field `hp`: expected an integer that fits u16, found -1", 6));
    assert_eq!(try_moo!(hero.pack[9].power = 1).unwrap_err().code(), E_RANGE);
    let mut world = MemoryWorld::new();
    assert_eq!(moo!(&mut world => #(hero.hp) = length(#0.name) + hero.heal(1)), 1);
    assert_eq!(hero.hp, 1);
}

#[test]
fn writing_through_references() {
    fn drill(party: &mut [Hero], grid: &mut Vec<Vec<i32>>, count: &mut u8) {
        moo! {
            for hero in (party) for item in (hero.pack) item.power = length(hero.name); endfor endfor
            for row in (grid) for cell in (row) #(*#cell) = cell * 2; endfor endfor
            #(grid)[1][$] = grid[2][1];
            #(grid[1][0]) = grid[1][1] + 1;
            #(*count) = count + 1;
        };
    }
    let (mut party, mut grid, mut count) = ([hero()], vec![vec![1, 2], vec![3]], 0);
    drill(&mut party, &mut grid, &mut count);
    assert_eq!((party[0].pack[1].power, grid, count), (5, vec![vec![2, 6], vec![3]], 1));
}

#[test]
fn moo_variables_inside_rust() {
    let (hero, mut log) = (hero(), Vec::new());
    moo!(n = {1}; for item in (hero.pack) #(log.push(format!("{} {} {}", #n, #item.name, is_sharp(#item)))); n = "x"; endfor);
    assert_eq!(log, ["{1} rope false", "\"x\" knife true"]);
    assert_eq!(
        moo!(s = "a long piece of text"; #(#s.as_str().unwrap()) + (s = "!")),
        "a long piece of text!"
    );
}

#[derive(Clone, Copy, Debug, PartialEq, Truthy, ToValue, FromValue)]
enum Rank {
    #[falsy]
    Peasant,
    Squire,
    Knight,
}

#[test]
fn a_tested_operand_keeps_its_truth() {
    #[derive(ToValue)]
    struct Count(u8);
    impl Truthy for Count {
        fn is_truthy(&self) -> bool {
            true
        }
    }
    let (low, high, zero) = (Rank::Peasant, Rank::Knight, Count(0));
    assert_eq!(
        moo!({low && "in", high && low, high || 1, zero || 5, (high && low) || "out", (1 ? low | 0) && 7})
            .to_string(),
        r#"{0, "Peasant", "Knight", 1, "out", 0}"#
    );
    let mut ranks = vec![low, high];
    assert_eq!(moo!({ranks[1] ? 1 | 0, ranks[2] ? 1 | 0}).to_string(), "{0, 1}");
    assert_eq!(
        moo!(r = {}; for rank in (ranks) r = {@r, !rank}; #(ranks.clear()); endfor r).to_string(),
        "{1, 0}"
    );
}

#[test]
fn enums_order_as_declared() {
    struct Squire(Rank);
    impl Squire {
        fn promote(&mut self) -> Rank {
            self.0 = Rank::Knight;
            self.0
        }
    }
    let (ranks, mut squire) = ([Rank::Peasant, Rank::Knight], Squire(Rank::Squire));
    assert_eq!(moo!({Rank::Knight > Rank::Squire, ranks[2] <= squire.0, squire.0 < squire.promote(), Rank::Knight > "Squire"}).to_string(), "{1, 0, 1, 0}");
    #[derive(PartialEq, PartialOrd)]
    enum Size {
        Small,
        Large,
    }
    let size = Size::Large;
    assert_eq!(moo!({size == Size::Large, size < Size::Small}).to_string(), "{1, 0}");
}

#[test]
fn success_without_a_value_is_true() {
    let save = |works: bool| if works { Ok(()) } else { Err("full") };
    let check = || -> Result<(), Exception> { Ok(()) };
    let done = Some(());
    assert_eq!(moo!({save(1) ? "saved" | "failed", save(0) ? "saved" | "failed", done, save(1), check(), check().is_ok()}).to_string(), r#"{"saved", "failed", 1, 1, 0, true}"#);
    assert!(truthy!(done && save(true) && !()));
}

#[test]
fn maps_are_read_in_place() {
    let twins = HashMap::from([("a", 1), ("A", 2), ("Bc", 3)]);
    assert_eq!(
        moo!({twins["a"], twins["A"], twins["bC"], (twins[1] ! ANY), (twins[{}] ! ANY)}).to_string(),
        "{1, 2, 3, E_RANGE, E_TYPE}"
    );
    assert_eq!(try_moo!(#(HashMap::from([("ab", 1), ("Ab", 2)]))["AB"]).unwrap_err().code(), E_INVARG);
    let flags = BTreeMap::from([(true, 1)]);
    assert_eq!(moo!({flags[true], (flags[1] ! ANY)}).to_string(), "{1, E_RANGE}");
    #[derive(ToValue)]
    struct Shop {
        too_large: u64,
        stock: BTreeMap<&'static str, u8>,
    }
    let shop = Shop { too_large: u64::MAX, stock: BTreeMap::from([("a", 1), ("A", 2)]) };
    assert_eq!(
        moo!({shop["STOCK"]["A"], length(shop), typeof(shop), (shop["x"] ! ANY)}).to_string(),
        "{2, 2, 10, E_RANGE}"
    );
}

#[test]
fn a_cell_is_read_in_its_turn() {
    let count = Cell::new(1);
    let next = || count.replace(count.get() + 1) + 1;
    assert_eq!(moo!({count + next(), count < next(), tostr(count, next())}).to_string(), r#"{3, 1, "34"}"#);
}

#[test]
fn awaiting() {
    async fn load(name: &str) -> Result<Gear, Exception> {
        if name.is_empty() { Err(E_INVARG.into()) } else { Ok(gear(name, 2)) }
    }
    async fn total(hero: Hero) -> Result<u8, Exception> {
        try_moo!(-> u8; sum = 0; for item in (hero.pack) sum = sum + load(item.name).await.power; endfor sum + (load("").await.power ! E_INVARG => 1))
    }
    let future: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = Box::pin(total(hero()));
    assert_eq!({ future }.as_mut().poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Ok(5)));
}

fn round(number: i64) -> i64 {
    number / 10 * 10
}

#[test]
fn a_function_named_like_a_built_in_one() {
    assert_eq!(moo!({self::round(47), round(4.5)}).to_string(), "{40, 5.0}");
}

#[test]
fn the_standard_librarys_types() {
    use std::sync::atomic::{AtomicBool, AtomicUsize};
    use std::sync::{LazyLock, OnceLock};
    use std::time::Duration;
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| vec!["a"]);
    let (wait, once, flag, count) =
        (Duration::from_millis(1500), OnceLock::<u8>::new(), AtomicBool::new(true), AtomicUsize::new(3));
    let (range, path) = (2..=4, std::path::Path::new("a/b"));
    assert_eq!(
        moo!({wait, once, flag, count + 1, range, path, NAMES[1]}).to_string(),
        r#"{1.5, 0, true, 4, {2, 3, 4}, "a/b", "a"}"#
    );
    assert!(truthy!(
        wait && !Duration::ZERO && !once && flag && count && range && !(3..3) && NAMES && !Cell::new(0)
    ));
    assert_eq!(try_moo!(#(0..u64::MAX)).unwrap_err().code(), moo_runtime::ErrorCode::E_QUOTA);
    let json = serde_json::json!({"Tags": ["x", null], "n": 0, "big": u64::MAX});
    assert_eq!(
        moo!({json["tags"][1], json["tags"][2] || "none", json["n"] ? 1 | 0}).to_string(),
        r#"{"x", "none", 0}"#
    );
    assert!(truthy!(json && !json["n"] && !json["absent"]));
}

#[test]
fn zero_written_to_an_option_is_some() {
    struct Limits {
        left: Option<u32>,
        spare: Option<u64>,
        rush: Option<bool>,
        note: Option<String>,
    }
    let mut limits = Limits { left: Some(3), spare: None, rush: None, note: Some("x".into()) };
    let (zero, absent) = (0_u8, None::<u8>);
    moo!(limits.left = limits.left - 3; limits.spare = zero; limits.rush = zero > 1; limits.note = zero && "y";);
    assert_eq!(
        (limits.left, limits.spare, limits.rush, &limits.note),
        (Some(0), Some(0), Some(false), &None)
    );
    moo!(limits.left = absent; limits.spare = None;);
    assert_eq!((limits.left, limits.spare), (None, None));
}

#[test]
fn a_method_of_a_tested_option() {
    let (mut hero, title, mut stack) = (hero(), Some(String::from("sir")), vec![1, 2]);
    assert_eq!(
        moo!({hero.weapon && hero.weapon.worth(2), (hero.weapon.worth(2) ! E_INVIND => -1)}).to_string(),
        "{0, -1}"
    );
    hero.weapon = Some(gear("club", 3));
    assert_eq!(
        moo!({hero.weapon && hero.weapon.worth(2), title && title.to_uppercase(), title.is_some()})
            .to_string(),
        r#"{6, "SIR", true}"#
    );
    assert_eq!(
        moo!(stack && stack.truncate(1); s = "a"; {stack ? stack.pop() | 0, str::to_uppercase(s)})
            .to_string(),
        r#"{1, "A"}"#
    );
}
