//! Each limit is refused before much is allocated, on a 2 MiB stack and under a cap on memory.

use moo_runtime::ErrorCode::{E_FLOAT, E_QUOTA};
use moo_runtime::{Exception, Value, builtins, moo, try_moo};
use std::hash::{BuildHasher, RandomState};
use std::sync::Mutex;

const MIB: u64 = 1 << 20;

/// Fails if the test ever holds more than `cap` bytes. One runs at a time, to bound the total.
fn confined(cap: u64, test: impl FnOnce() + Send + 'static) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let thread =
        std::thread::Builder::new().stack_size(2 << 20).spawn(|| allocation_counter::measure(test).bytes_max);
    let peak = thread.unwrap().join().unwrap();
    assert!(peak <= cap, "{} MiB were in use", peak / MIB);
}

#[track_caller]
fn refused(result: Result<Value, Exception>) {
    assert_eq!(result.map(|value| value.kind()).map_err(|error| error.code().clone()), Err(E_QUOTA.into()));
}

fn doubled(seed: Value, times: i32) -> Value {
    moo!(l = seed; for i in [1..times] l = {l, l}; endfor l)
}

#[test]
fn a_string_stops_at_256_mib() {
    confined(400 * MIB, || {
        let longest = moo!(s = "x"; try while (1) s = s + s; endwhile except (E_QUOTA) endtry s);
        assert_eq!(moo!(length(longest)), 256 << 20);
        refused(try_moo!(longest + "x"));
        refused(try_moo!(s = longest; s[1..0] = "x"));
        refused(try_moo!(s = longest; s[1] = "é"));
        refused(try_moo!(tostr(longest, 1)));
        refused(try_moo!(encode_binary(longest, 0)));
    });
}

#[test]
fn a_string_too_long_is_never_started() {
    confined(8 * MIB, || {
        let (piece, many) = (Value::from("a".repeat(1 << 20)), Value::from([0; 300]));
        let pieces: Value = many.iter().map(|_| &piece).collect();
        refused(try_moo!(strsub(piece, "a", piece)));
        refused(try_moo!(tostr(@pieces)));
        refused(try_moo!(toliteral(pieces)));
        refused(
            try_moo!(substitute(strsub(tostr(@many), "0", "%0"), {1, length(piece), match("", "")[3], piece})),
        );
    });
}

#[test]
fn a_list_stops_at_2_to_the_24() {
    confined(400 * MIB, || {
        let longest = moo!(l = {#1}; try while (1) l = {@l, @l}; endwhile except (E_QUOTA) endtry l);
        assert_eq!(moo!(length(longest)), 1 << 24);
        refused(try_moo!({@longest, 1}));
        refused(try_moo!(l = longest; l = {1, @l}));
        refused(try_moo!(listinsert(longest, 1)));
        refused(try_moo!(l = longest; l[2..0] = {}));
        refused(try_moo!(#![dialect = toaststunt] longest + 1));
    });
    confined(64 * MIB, || {
        assert_eq!(
            moo!(l = {}; try while (1) l = {@l, 1}; endwhile except (E_QUOTA) endtry length(l)),
            1 << 24
        );
        let commas = Value::from(",".repeat(1 << 24));
        refused(try_moo!(explode(commas, ",", 1)));
        refused(try_moo!(#([(); 1 << 25])));
    });
}

#[test]
fn sharing_cannot_make_work_exponential() {
    confined(8 * MIB, || {
        let (vast, twin, other) = (doubled(1.into(), 60), doubled(1.into(), 60), doubled(2.into(), 60));
        refused(try_moo!(toliteral(vast)));
        refused(try_moo!(encode_binary(vast)));
        refused(builtins::chr(&[doubled(moo!({}), 60)]));
        assert!(serde_json::to_string(&vast).unwrap_err().to_string().starts_with("E_QUOTA"));
        assert!(vast == twin && vast != other && moo!(vast in {other, twin}) == 2);
        let hasher = RandomState::new();
        assert_eq!(hasher.hash_one(&vast), hasher.hash_one(&twin));
        assert!(try_moo!(raise(vast)).unwrap_err().to_string().len() < 200);
    });
}

#[test]
fn a_value_a_million_deep() {
    confined(900 * MIB, || {
        let nested =
            |seed: i32| moo!(v = seed; for i in [1..1000000] v = i % 10 ? {v} | ["k" -> v]; endfor v);
        let (deep, twin) = (nested(1), nested(1));
        assert!(deep == twin && deep.moo_eq(&twin) && deep != nested(2));
        let hasher = RandomState::new();
        assert_eq!(hasher.hash_one(&deep), hasher.hash_one(&twin));
        refused(try_moo!(toliteral(deep)));
        assert!(serde_json::to_string(&deep).is_err() && postcard::to_allocvec(&deep).is_err());
        let printed = deep.to_string();
        assert_eq!(printed.len(), 2_700_001);
        assert!(
            printed.parse::<Value>().unwrap_err().to_string().starts_with("nested more than 10,000 deep")
        );
        drop(doubled(0.into(), 1_000_000));
    });
}

#[test]
fn what_toliteral_writes_can_be_read() {
    confined(8 * MIB, || {
        let nested = |depth: i32| moo!(v = {}; for i in [2..depth] v = {v}; endfor v);
        assert!(nested(10_000).to_literal().unwrap().parse::<Value>().unwrap() == nested(10_000));
        refused(builtins::toliteral(&[nested(10_001)]));
        assert!(nested(10_001).to_string().parse::<Value>().is_err());
    });
}

#[test]
fn serde_input_nested_too_deep() {
    confined(8 * MIB, || {
        assert!(
            serde_json::from_str::<Value>(&"[".repeat(1_000_000))
                .unwrap_err()
                .to_string()
                .starts_with("E_QUOTA")
        );
        assert!(postcard::from_bytes::<Value>(&[3, 1].repeat(1_000_000)).is_err());
        assert!(postcard::from_bytes::<Value>(&[6, 1].repeat(1_000_000)).is_err());
    });
}

#[test]
fn patterns() {
    confined(64 * MIB, || {
        let (letters, nested) = ("a".repeat(40), "%(".repeat(10_000));
        refused(try_moo!(match(letters, "%(a*%)*%1b")));
        refused(try_moo!(match(letters, nested)));
        assert_eq!(moo!(match(letters, "%(a+%)+b")), moo!({}));
    });
}

#[test]
fn floats_that_moo_cannot_make() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    assert_eq!(
        moo!({nan || 0, nan == nan, nan < 1.0, nan >= 1.0, 1.0 / infinity}).to_string(),
        "{NaN, 1, 0, 0, 0.0}"
    );
    assert_eq!(
        moo!({sort({nan, 1.0, -infinity}), [nan -> 1, infinity -> 2][nan]}).to_string(),
        "{{-inf, 1.0, NaN}, 1}"
    );
    for result in [
        try_moo!(nan + 1.0),
        try_moo!(infinity * 0.0),
        try_moo!(toint(nan)),
        try_moo!(toint("1e30")),
        try_moo!(floor(infinity)),
    ] {
        assert_eq!(result.unwrap_err().code(), E_FLOAT);
    }
}
