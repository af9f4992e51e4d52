//! Dates and times as vehicle systems, databases and spreadsheets write them.

use crate::spelling::{self, DateFault, DateOrder};
use crate::time::{Day, Instant, Seconds};

/// A recorded time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stamp {
    Exact(Instant),
    Local(Day, Seconds),
    /// It may pass 24:00.
    TimeOfDay(Seconds),
}

/// Whether any date in a stretch of a table may have its day or its month first.
pub(crate) fn needs_order(sample: &[u8]) -> bool {
    let words = sample.split(|byte| !byte.is_ascii_digit() && !b"/-".contains(byte));
    let dates = words.filter(|word| {
        (6..=10).contains(&word.len()) && word[1..3].iter().any(u8::is_ascii_punctuation)
    });
    dates
        .filter_map(|word| str::from_utf8(word).ok())
        .any(|word| possible_orders(word) != [None; 2])
}

/// The orders that fit the date with which `text` begins. None does if it needs no order.
pub(crate) fn possible_orders(text: &str) -> [Option<DateOrder>; 2] {
    match spelling::date(text, None) {
        Err(DateFault::Ambiguous) => [Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)],
        Err(DateFault::Invalid) => [None; 2],
        Ok(_) => [DateOrder::shown_by(text.as_bytes()), None],
    }
}

/// A time after the date is passed over.
pub(crate) fn day(text: &str, order: Option<DateOrder>) -> Option<Day> {
    spelling::date(text, order).ok().filter(|day| (Day::FIRST..=Day::LAST).contains(day))
}

pub(crate) fn stamp(text: &str, order: Option<DateOrder>) -> Option<Stamp> {
    if let Some(instant) = unix_time(text) {
        return Some(Stamp::Exact(instant));
    }
    let hour = text.find(':').map_or(0, |colon| text[..colon].trim_end_matches(is_digit).len());
    if hour == 0 {
        return spelling::time(text).map(Stamp::TimeOfDay);
    }
    let (day, time) = (day(text, order)?, &text[hour..]);
    let (time, offset) = time.split_at(time.find(['+', '-', 'Z', 'z', 'U']).unwrap_or(time.len()));
    let time = spelling::time(time.trim_end())?;
    if offset.is_empty() {
        return Some(Stamp::Local(day, time));
    }
    let midnight = Instant(i64::from(day.0) * i64::from(Seconds::DAY.0));
    Some(Stamp::Exact(midnight + time - utc_offset(offset)?))
}

/// In seconds or in milliseconds.
fn unix_time(text: &str) -> Option<Instant> {
    let digits = text.split(['.', ',']).next()?;
    let is_unix_time = matches!(digits.len(), 10 | 13) && digits.chars().all(is_digit);
    is_unix_time.then(|| digits[..10].parse().ok().map(Instant))?
}

fn utc_offset(text: &str) -> Option<Seconds> {
    if matches!(text, "Z" | "z" | "UTC") {
        return Some(Seconds::ZERO);
    }
    let number = |text: &str| text.parse::<u8>().ok().map(i32::from).filter(|&it| it < 60);
    let (sign, digits) = text.split_at_checked(1)?;
    let (hours, minutes) = digits.split_at_checked(2)?;
    let minutes = if minutes.is_empty() { 0 } else { number(minutes.trim_start_matches(':'))? };
    let size = (number(hours)? * 60 + minutes) * 60;
    Some(Seconds(if sign == "-" { -size } else { size }))
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}

#[cfg(test)]
mod tests {
    use super::*;

    const DAY: Day = Day(20_516);

    #[test]
    fn a_date_with_slashes_needs_an_order() {
        assert!(possible_orders("3/4/2026").iter().all(Option::is_some));
        assert_eq!(possible_orders("3/14/2026 8:00"), [Some(DateOrder::MonthFirst), None]);
        assert_eq!(possible_orders("2026-03-04"), [None; 2]);
        assert!(needs_order(b"t1,3/4/26,8:00") && !needs_order(b"t1,2026-03-04,8:00"));
    }

    #[test]
    fn a_time_has_many_spellings() {
        let eight = Seconds(8 * 3600);
        let exact = Stamp::Exact(Instant(1_772_611_200));
        for (text, expected) in [
            ("2026-03-04T08:00:00Z", exact),
            ("2026-03-04 09:00:00.250+01", exact),
            ("2026-03-04T02:30-05:30", exact),
            ("2026-03-04 09:00:00 +0100", exact),
            ("2026-03-04 08:00:00 UTC", exact),
            ("1772611200", exact),
            ("1772611200123", exact),
            ("2026-03-04T08:00", Stamp::Local(DAY, eight)),
            ("04.03.2026 8:00:00 AM", Stamp::Local(DAY, eight)),
            ("8:00", Stamp::TimeOfDay(eight)),
            ("32:00:00", Stamp::TimeOfDay(eight + Seconds::DAY)),
            ("12:00:01 AM", Stamp::TimeOfDay(Seconds(1))),
        ] {
            assert_eq!(stamp(text, None), Some(expected), "{text}");
        }
        for text in
            ["800", "8:60", "-8:00", "13:00 PM", "2026-03-04", "2026-03-04T08:00+é", "9999:00"]
        {
            assert_eq!(stamp(text, None), None, "{text}");
        }
    }
}
