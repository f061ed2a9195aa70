//! Dates, times of day and durations, as people and programs write them. All are given in seconds.

use jiff::civil::Date;
use jiff::{Span, SpanRelativeTo};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// As in POSIX, a year of two digits is in the last century from this one on.
const FIRST_OLD_YEAR: i16 = 69;
pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

/// Which comes first in a date such as 03/04/2021.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    DayFirst,
    MonthFirst,
}

/// A date, perhaps with a time, counted from 1970. It has one value for each [`Order`], or NaN where that order gives no date.
pub fn moment(cell: &str) -> Option<[f64; 2]> {
    if let Some(seconds) = standard_moment(cell.as_bytes()) {
        return Some([seconds; 2]);
    }
    let Some(colon) = cell.find(':') else {
        return date(cell);
    };
    let before_hours = cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    // SAS writes 14JAN2021:09:30:00, where the first colon follows the year.
    let (day, time) = match before_hours.strip_suffix([' ', 'T', '_', '\u{a0}']) {
        Some(day) => (day, &cell[before_hours.len()..]),
        None => (&cell[..colon], &cell[colon + 1..]),
    };
    let midnights = date(day)?;
    let (time, offset) = without_zone(time)?;
    let time = clock(time).filter(|time| time.seconds <= DAY)?;
    Some(midnights.map(|midnight| midnight + time.seconds - offset))
}

/// The form 2021-03-15 or 2021-03-15 09:30:00. Long logs have it, and its fields are in fixed places.
fn standard_moment(cell: &[u8]) -> Option<f64> {
    let pair = |at: usize| {
        let [tens, ones] = [cell[at], cell[at + 1]].map(|digit| digit.wrapping_sub(b'0'));
        (tens < 10 && ones < 10).then(|| (10 * tens + ones) as i8)
    };
    let time = match cell {
        [_, _, _, _, b'-', _, _, b'-', _, _] => 0.0,
        [
            _,
            _,
            _,
            _,
            b'-',
            _,
            _,
            b'-',
            _,
            _,
            b' ' | b'T',
            _,
            _,
            b':',
            _,
            _,
            b':',
            _,
            _,
        ] => {
            let fields = [
                pair(11).filter(|&hours| hours < 24)?,
                pair(14).filter(|&minutes| minutes < 60)?,
                pair(17).filter(|&seconds| seconds < 60)?,
            ];
            fields
                .into_iter()
                .fold(0.0, |total, field| 60.0 * total + f64::from(field))
        }
        _ => return None,
    };
    Some(
        start_of_day(
            100 * i16::from(pair(0)?) + i16::from(pair(2)?),
            pair(5)?,
            pair(8)?,
        )? + time,
    )
}

fn start_of_day(year: i16, month: i8, day: i8) -> Option<f64> {
    const EPOCH: Date = Date::constant(1970, 1, 1);
    /// Databases write this year for "no end yet", so it must not be taken for a date.
    const NEVER: i16 = 9999;
    if year == NEVER {
        return None;
    }
    Some(
        Date::new(year, month, day)
            .ok()?
            .duration_since(EPOCH)
            .as_secs() as f64,
    )
}

fn date(text: &str) -> Option<[f64; 2]> {
    if text.len() == "20210315".len() && text.bytes().all(|byte| byte.is_ascii_digit()) {
        let is_recent = text.starts_with("19") || text.starts_with("20");
        return Some([midnight(&text[..4], &text[4..6], &text[6..]).filter(|_| is_recent)?; 2]);
    }
    // The fields are three runs of digits or of letters.
    let mut rest = text;
    let mut field = || {
        let is_digit = rest.as_bytes().first()?.is_ascii_digit();
        let is_alike = |byte: &u8| {
            if is_digit {
                byte.is_ascii_digit()
            } else {
                byte.is_ascii_alphabetic()
            }
        };
        let (field, after) = rest.split_at(rest.bytes().take_while(is_alike).count());
        rest = after.trim_start_matches(['-', '/', '.', ' ', ',']);
        (!field.is_empty()).then_some(field)
    };
    let (first, second, third) = (field()?, field()?, field()?);
    let is_name = |field: &str| field.as_bytes()[0].is_ascii_alphabetic();
    let both = match () {
        () if !rest.is_empty() => return None,
        () if first.len() == 4 && !is_name(first) => [midnight(first, second, third); 2],
        () if is_name(first) => [midnight(third, first, second); 2],
        () if is_name(second) => [midnight(third, second, first); 2],
        () => [
            midnight(third, second, first),
            midnight(third, first, second),
        ],
    };
    (both != [None; 2]).then(|| both.map(|seconds| seconds.unwrap_or(f64::NAN)))
}

fn midnight(year: &str, month: &str, day: &str) -> Option<f64> {
    let year = match (year.len(), year.parse().ok()?) {
        (4, year) => year,
        (2, year) if year < FIRST_OLD_YEAR => 2000 + year,
        (2, year) => 1900 + year,
        _ => return None,
    };
    let is_named = |name: &&str| {
        name.get(..month.len().max(3))
            .is_some_and(|start| start.eq_ignore_ascii_case(month))
    };
    let by_name = || Some(MONTHS.iter().position(is_named)? as i8 + 1);
    start_of_day(
        year,
        month.parse().ok().or_else(by_name)?,
        day.parse().ok()?,
    )
}

/// A time without its zone, and how far that zone is ahead of UTC.
fn without_zone(text: &str) -> Option<(&str, f64)> {
    let (time, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let bare = |zone: &&str| time.trim_end().strip_suffix(*zone);
    let time = ["Z", "UTC", "GMT"]
        .iter()
        .find_map(bare)
        .unwrap_or(time)
        .trim_end();
    let Some(digits) = offset.get(1..) else {
        return Some((time, 0.0));
    };
    let (hours, minutes) = digits.split_at_checked(2)?;
    let minutes = if minutes.is_empty() {
        0
    } else {
        minutes.trim_start_matches(':').parse::<u8>().ok()?
    };
    let size = f64::from(hours.parse::<u8>().ok()?) * HOUR + f64::from(minutes) * 60.0;
    Some((time, if offset.starts_with('-') { -size } else { size }))
}

/// What stands in a cell such as 9:04, 09:04:47.5, 9:04 PM or 36:15:00.
#[derive(Clone, Copy)]
pub struct Clock {
    /// The first field is taken for hours.
    pub seconds: f64,
    pub has_seconds: bool,
    /// Whether AM or PM shows that it is a time of day.
    pub has_half_day: bool,
}

pub fn clock(cell: &str) -> Option<Clock> {
    let (digits, suffix) = cell.split_at(
        cell.bytes()
            .position(|byte| byte.is_ascii_alphabetic())
            .unwrap_or(cell.len()),
    );
    let (hours, rest) = digits.trim_end().split_once(':')?;
    let (minutes, seconds) = rest
        .split_once(':')
        .map_or((rest, None), |(minutes, seconds)| (minutes, Some(seconds)));
    let sixtieths = |field: &str| {
        let is_padded = field.bytes().take_while(u8::is_ascii_digit).count() == 2;
        let whole = field.parse::<u8>().ok().map(f64::from);
        whole
            .or_else(|| field.replace(',', ".").parse().ok())
            .filter(|&count| is_padded && count < 60.0)
    };
    let hours = match (hours.parse::<u32>().ok()?, suffix) {
        (hours, "") => hours,
        (hours @ 0..=12, "AM" | "am" | "a.m." | "A.M.") => hours % 12,
        (hours @ 0..=12, "PM" | "pm" | "p.m." | "P.M.") => hours % 12 + 12,
        _ => return None,
    };
    Some(Clock {
        seconds: f64::from(hours) * HOUR
            + sixtieths(minutes)? * 60.0
            + seconds.map_or(Some(0.0), sixtieths)?,
        has_seconds: seconds.is_some(),
        has_half_day: !suffix.is_empty(),
    })
}

/// A duration that names its units, such as "5 min", "1h 20m", "PT12H30M" or pandas' "0 days 00:05:30".
pub fn worded_duration(cell: &str) -> Option<f64> {
    let begins_well = cell.starts_with(|c: char| c.is_ascii_digit())
        || cell.starts_with("PT")
        || cell.starts_with('P') && cell.contains('D');
    // A number with a bare m is more often metres than minutes.
    let unit = cell.trim_start_matches(|c: char| c.is_ascii_digit() || " .,".contains(c));
    if !begins_well || unit == "m" || !unit.contains(char::is_alphabetic) {
        return None;
    }
    let span: Span = cell.parse().ok()?;
    Some(
        span.to_duration(SpanRelativeTo::days_are_24_hours())
            .ok()?
            .as_secs_f64(),
    )
}

/// Seconds as h:mm:ss, to a thousandth.
pub fn clock_text(seconds: f64) -> String {
    let thousandths = (seconds.abs() * 1e3).round() as u64;
    let (whole, fraction) = (thousandths / 1000, format!(".{:03}", thousandths % 1000));
    let sign = if seconds < 0.0 { "-" } else { "" };
    let fraction = fraction.trim_end_matches(['0', '.']);
    format!(
        "{sign}{}:{:02}:{:02}{fraction}",
        whole / 3600,
        whole / 60 % 60,
        whole % 60
    )
}

/// Seconds from 1970 as a date, with its time unless that is midnight.
pub fn date_text(seconds: f64) -> String {
    match jiff::Timestamp::from_second(seconds.round() as i64) {
        Ok(moment) => moment
            .to_string()
            .replace("T00:00:00", "")
            .replace('T', " ")
            .replace('Z', ""),
        Err(_) => seconds.to_string(),
    }
}
