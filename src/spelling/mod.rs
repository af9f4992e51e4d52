//! Numbers, times and dates, in the spellings of standards, people and spreadsheets.

pub(crate) mod stamp;

use jiff::civil::Date;

use crate::network::Network;
use crate::time::{Day, Seconds};
pub(crate) use stamp::{Stamp, stamp};

/// What programs write for a missing value.
pub(crate) fn is_nothing(text: &str) -> bool {
    ["", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"]
        .iter()
        .any(|nothing| text.eq_ignore_ascii_case(nothing))
}

/// With the full-width digits and marks of East Asian keyboards as ASCII, if there may be any.
pub(super) fn narrowed(text: &str) -> Option<String> {
    let narrow = |letter| match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    };
    (!text.is_ascii()).then(|| text.chars().map(narrow).collect())
}

pub(crate) fn whole(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| match text.to_ascii_lowercase().as_str() {
        "true" | "yes" => Some(1),
        "false" | "no" => Some(0),
        // "2.000" is two thousand to some and two to others, but "1.200" is whole in one way only.
        _ if is_grouped(text) => match text.split_once([',', '.']) {
            Some(("0", "000")) => Some(0),
            Some(("0", _) | (_, "000")) => None,
            _ => text.replace(GROUP_MARKS, "").parse().ok(),
        },
        _ => decimal(text).filter(|n| n.fract() == 0.0 && n.abs() < 1e15).map(|n| n as i64),
    })
}

const GROUP_MARKS: [char; 4] = [',', '.', ' ', '\''];

fn is_grouped(text: &str) -> bool {
    let mut groups = text.split(GROUP_MARKS);
    let is_group = |group: &str| digits(group, 3).is_some();
    let has_one_mark = GROUP_MARKS.iter().filter(|&&mark| text.contains(mark)).count() == 1;
    has_one_mark
        && groups.next().is_some_and(is_group)
        && groups.all(|g| g.len() == 3 && is_group(g))
}

/// Without the `.0` that a program adds when it takes an id or a code for a number.
pub(crate) fn unfloated(text: &str) -> &str {
    text.strip_suffix(".0").filter(|rest| rest.bytes().all(|b| b.is_ascii_digit())).unwrap_or(text)
}

/// With a decimal point or a decimal comma.
pub(crate) fn decimal(text: &str) -> Option<f64> {
    let respelled = |_| text.replace(',', ".").replace('\u{2212}', "-").parse();
    text.parse::<f64>().or_else(respelled).ok().filter(|number| number.is_finite())
}

/// `8:05`, `08:05:00`, `25:10:00.000`, `8.05.00`, `8h05` or `8:05 PM`.
pub(crate) fn time(text: &str) -> Option<Seconds> {
    let pair = |tens: u8, ones: u8| i32::from(tens - b'0') * 10 + i32::from(ones - b'0');
    let (hours, minutes, seconds) = match *text.as_bytes() {
        [a, b, b':', c, d, b':', e, f] if [a, b, c, d, e, f].iter().all(u8::is_ascii_digit) => {
            (pair(a, b), pair(c, d), pair(e, f))
        }
        _ => loose_time(&text.to_ascii_lowercase())?,
    };
    let time = Seconds(hours * 3600 + minutes * 60 + seconds);
    (minutes < 60 && seconds < 60 && time <= Network::LATEST_TIME).then_some(time)
}

fn loose_time(text: &str) -> Option<(i32, i32, i32)> {
    let halves = [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)];
    let half = halves.iter().find_map(|&(mark, hours)| Some((text.strip_suffix(mark)?, hours)));
    let clock = half.map_or(text, |(clock, _)| clock.trim_end());
    // With one point and no colon, it may as well be a fraction of a day or of an hour.
    let marks: &[char] = if clock.matches('.').count() == 2 { &['.'] } else { &[':', 'h'] };
    let mut parts = clock.splitn(3, marks);
    let (hours, minutes) = (digits(parts.next()?, 3)?, digits(parts.next()?, 2)?);
    let seconds = match parts.next().map(|s| s.split_once(['.', ',']).unwrap_or((s, "0"))) {
        Some((seconds, fraction)) => digits(fraction, 9).and(digits(seconds, 2))?,
        None => 0,
    };
    match half {
        Some((_, added)) => (hours <= 12).then_some((hours % 12 + added, minutes, seconds)),
        None => Some((hours, minutes, seconds)),
    }
}

fn digits(text: &str, most: usize) -> Option<i32> {
    let is_plain = text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum DateFault {
    Invalid,
    Ambiguous,
}

impl DateOrder {
    /// The order that dates such as `31/12/2026` show, if all in the sample agree.
    pub fn shown_by(sample: &[u8]) -> Option<Self> {
        let words = sample.split(|byte| !byte.is_ascii_alphanumeric() && !b"/-_.".contains(byte));
        let mut orders = words.filter(|word| (6..=10).contains(&word.len())).filter_map(|word| {
            // With a short year, a dotted date may as well be a time.
            let marks: &[char] = if word.iter().rev().position(|&it| it == b'.') == Some(4) {
                &['.']
            } else {
                &['/', '-']
            };
            let mut parts = str::from_utf8(word).ok()?.split(marks);
            let pair = (digits(parts.next()?, 2)?, digits(parts.next()?, 2)?);
            digits(parts.next()?, 4).and(Self::of(pair))
        });
        orders.next().filter(|&first| orders.all(|order| order == first))
    }

    fn of(pair: (i32, i32)) -> Option<Self> {
        match pair {
            (13..=31, 1..=12) => Some(Self::DayFirst),
            (1..=12, 13..=31) => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

/// `20260304`, `2026-03-04`, `4.3.2026`, `4 Mar 2026`, or `04/03/2026` in a known order. A time of
/// day after it is ignored. The day may lie outside [`Day::FIRST`] to [`Day::LAST`].
pub(crate) fn date(text: &str, order: Option<DateOrder>) -> Result<Day, DateFault> {
    if let Some(all @ 10_000_000..=99_999_999) = whole(text) {
        return day_of((all / 10_000) as i32, (all / 100 % 100) as i32, (all % 100) as i32);
    }
    let text = match text.find(':') {
        Some(colon) => text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()),
        None => text,
    };
    let text = text.strip_suffix('T').unwrap_or(text);
    let mut words = text.split(['-', '/', '.', ' ', ',']).filter(|word| !word.is_empty());
    let number = |word, most| digits(word, most).ok_or(DateFault::Invalid);
    let year = |word: &str| match word.len() {
        2 => digits(word, 2).map(|year| 2000 + year).ok_or(DateFault::Invalid),
        4 => digits(word, 4).ok_or(DateFault::Invalid),
        _ => Err(DateFault::Invalid),
    };
    let (year, month, day) = match [words.next(), words.next(), words.next(), words.next()] {
        [Some(all), None, ..] if all.len() == 8 => {
            number(all, 8).map(|all| (all / 10_000, all / 100 % 100, all % 100))?
        }
        [Some(a), Some(b), Some(c), None] => match (month_named(a), month_named(b)) {
            (Some(month), _) => (year(c)?, month, number(b, 2)?),
            (_, Some(month)) if a.len() == 4 => (year(a)?, month, number(c, 2)?),
            (_, Some(month)) => (year(c)?, month, number(a, 2)?),
            _ if a.len() == 4 => (year(a)?, number(b, 2)?, number(c, 2)?),
            _ => {
                let (a, b, year) = (number(a, 2)?, number(b, 2)?, year(c)?);
                let dotted = (text.contains('.') || a == b).then_some(DateOrder::DayFirst);
                match DateOrder::of((a, b)).or(order).or(dotted) {
                    Some(DateOrder::DayFirst) => (year, b, a),
                    Some(DateOrder::MonthFirst) => (year, a, b),
                    None if a.max(b) > 12 || a.min(b) == 0 => return Err(DateFault::Invalid),
                    None => return Err(DateFault::Ambiguous),
                }
            }
        },
        _ => return Err(DateFault::Invalid),
    };
    day_of(year, month, day)
}

fn day_of(year: i32, month: i32, day: i32) -> Result<Day, DateFault> {
    Date::new(year as i16, month as i8, day as i8).map(Day::of).map_err(|_| DateFault::Invalid)
}

fn month_named(word: &str) -> Option<i32> {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    let is_meant =
        |name: &str| name.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    MONTHS.split(' ').position(is_meant).filter(|_| word.len() >= 3).map(|index| index as i32 + 1)
}
