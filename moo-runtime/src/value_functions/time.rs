//! The real time.

use crate::ErrorCode::E_INVARG;
use crate::Value;
use crate::rules::Outcome;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

const DAY: i64 = 24 * 60 * 60;
/// From 1 January 1970.
const WEEKDAYS: [&str; 7] = ["Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"];
/// A year that starts in March has its leap day last.
const MONTHS: [(&str, i64); 12] = [
    ("Mar", 31),
    ("Apr", 30),
    ("May", 31),
    ("Jun", 30),
    ("Jul", 31),
    ("Aug", 31),
    ("Sep", 30),
    ("Oct", 31),
    ("Nov", 30),
    ("Dec", 31),
    ("Jan", 31),
    ("Feb", 29),
];
const DAYS_TO_MARCH_2000: i64 = 11_017;

fn since_1970() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}

pub(crate) fn now() -> i64 {
    since_1970().as_secs().cast_signed()
}

/// The year, month and day of the month, so many days after the start of 1970.
fn date(days: i64) -> (i64, &'static str, i64) {
    let days = days - DAYS_TO_MARCH_2000;
    let (mut year, mut day) = (2000 + 400 * days.div_euclid(146_097), days.rem_euclid(146_097));
    // The last century of a cycle, and the last year of four, have a day more than the others.
    for (years, length, most) in [(100, 36_524, 3), (4, 1461, 24), (1, 365, 3)] {
        let whole = (day / length).min(most);
        (year, day) = (year + whole * years, day - whole * length);
    }
    let mut month = 0;
    while day >= MONTHS[month].1 {
        day -= MONTHS[month].1;
        month += 1;
    }
    (year + i64::from(month >= 10), MONTHS[month].0, day + 1)
}

/// Always in UTC.
pub(crate) fn ctime(args: &[Value]) -> Outcome {
    let time = args.first().and_then(Value::as_int).unwrap_or_else(now);
    let (days, seconds) = (time.div_euclid(DAY), time.rem_euclid(DAY));
    let (year, month, day) = date(days);
    let year = i32::try_from(year).map_err(|_| E_INVARG)?;
    let weekday = WEEKDAYS[days.rem_euclid(7) as usize];
    let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
    Ok(format!("{weekday} {month} {day:2} {hour:02}:{minute:02}:{second:02} {year} UTC").into())
}

/// With an argument, the seconds on a clock that never goes back.
pub(crate) fn ftime(args: &[Value]) -> Outcome {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    Ok(if args.is_empty() { since_1970() } else { START.elapsed() }.as_secs_f64().into())
}
