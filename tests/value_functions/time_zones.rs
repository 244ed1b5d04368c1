//! `ctime` in other zones, each in a process of its own. The answers are the servers'.

use std::env;
use std::process::Command;

const TIMES: [i64; 3] = [0, 1_710_053_999, 1_710_054_000];

#[test]
fn ctime_follows_tz() {
    if let Ok(expected) = env::var("EXPECTED_TIMES") {
        let found = TIMES.map(|time| crate::call("ctime", &[time.into()]).unwrap());
        assert_eq!(found.iter().map(|time| time.as_str().unwrap()).collect::<Vec<_>>().join(", "), expected);
        return;
    }
    let zones = [
        (
            "EST5EDT,M3.2.0,M11.1.0",
            "Wed Dec 31 19:00:00 1969 EST, Sun Mar 10 01:59:59 2024 EST, Sun Mar 10 03:00:00 2024 EDT",
        ),
        (
            "<+0530>-5:30",
            "Thu Jan  1 05:30:00 1970 +0530, Sun Mar 10 12:29:59 2024 +0530, Sun Mar 10 12:30:00 2024 +0530",
        ),
        ("", "Thu Jan  1 00:00:00 1970 UTC, Sun Mar 10 06:59:59 2024 UTC, Sun Mar 10 07:00:00 2024 UTC"),
    ];
    for (zone, expected) in zones {
        let output = Command::new(env::current_exe().unwrap())
            .arg("ctime_follows_tz")
            .envs([("TZ", zone), ("EXPECTED_TIMES", expected)])
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(printed.contains("ok. 1 passed"), "{zone}: {printed}");
    }
}
