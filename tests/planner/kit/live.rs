//! A tiny language for GTFS-Realtime.
//!
//! An update is `"t date=20260304: #10 +120, B skipped, C dep@08:25"`: a trip descriptor, and its
//! calls. A call has a number or a stop, and then delays or times for both ends or for one.
//! `=08:25` is a published time.

use super::proto::{Fields, fields, message};
use super::{DAY, Point, Town, instant};

impl Town {
    /// Adds a source whose message holds these trip updates.
    pub fn live<'a>(self, now: &str, updates: impl IntoIterator<Item = &'a str>) -> Self {
        self.hears(now, updates.into_iter().map(update))
    }

    pub fn hears(mut self, now: &str, entities: impl IntoIterator<Item = Fields>) -> Self {
        self.messages.push(message_at(now, entities));
        self
    }
}

/// A time without a date is on [`DAY`].
pub fn moment(time: &str) -> i64 {
    instant(&if time.contains('T') { time.to_owned() } else { format!("{DAY}T{time}") })
}

pub fn message_at(now: &str, entities: impl IntoIterator<Item = Fields>) -> Vec<u8> {
    message(moment(now), entities)
}

pub fn update(text: &str) -> Fields {
    let (trip, calls) = text.split_once(": ").unwrap_or((text, ""));
    let calls = calls.split(',').filter(|call| !call.is_empty());
    let update = calls.fold(fields().bytes(1, descriptor(trip)), |all, it| all.bytes(2, call(it)));
    let update = pairs(trip).fold(update, |update, pair| match pair {
        ("delay", seconds) => update.number(5, seconds.parse().unwrap()),
        ("measured", time) => update.number(4, moment(time)),
        ("as", id) => update.bytes(6, fields().bytes(1, id)),
        ("headsign", text) => update.bytes(6, fields().bytes(5, text)),
        ("wheelchair", value) => update.bytes(3, fields().number(4, value.parse().unwrap())),
        ("leaving", time) => update.bytes(6, fields().bytes(3, time)),
        _ => update,
    });
    fields().bytes(3, update)
}

pub fn vehicle(trip: &str, point: Point) -> Fields {
    let mut position = fields();
    for (tag, degrees) in [(1, point.lat), (2, point.lon)] {
        position = position.varint(tag << 3 | 5);
        position.0.extend((degrees as f32).to_le_bytes());
    }
    let vehicle = fields().bytes(1, descriptor(trip)).bytes(2, position);
    let vehicle = pairs(trip).fold(vehicle, |vehicle, pair| match pair {
        ("next", number) => vehicle.number(3, number.parse().unwrap()),
        ("measured", time) => vehicle.number(5, moment(time)),
        _ => vehicle,
    });
    fields().bytes(4, vehicle)
}

/// Selectors are such as `route=L stop=A`, with commas between.
pub fn alert(header: &str, selectors: &str) -> Fields {
    let mut alert = fields().bytes(10, fields().bytes(1, fields().bytes(1, header)));
    for selector in selectors.split(',') {
        let mut selected = fields();
        for (name, value) in pairs(selector) {
            match name {
                "agency" => selected = selected.bytes(1, value),
                "route" => selected = selected.bytes(2, value),
                "type" => selected = selected.number(3, value.parse().unwrap()),
                "trip" => selected = selected.bytes(4, descriptor(value)),
                "detoured" => {
                    selected = selected.bytes(4, descriptor(&format!("detoured={value}")))
                }
                "stop" => selected = selected.bytes(5, value),
                "direction" => selected = selected.number(6, value.parse().unwrap()),
                "from" => alert = alert.bytes(1, fields().number(1, moment(value))),
                "until" => alert = alert.bytes(1, fields().number(2, moment(value))),
                "told" | "felt" => {
                    let (from, until) = value.split_once('-').unwrap();
                    let period = fields().number(1, moment(from)).number(2, moment(until));
                    alert = alert.bytes(if name == "told" { 2 } else { 3 }, period);
                }
                "effect" => alert = alert.number(7, value.parse().unwrap()),
                "severity" => alert = alert.number(14, value.parse().unwrap()),
                "de" => {
                    alert =
                        alert.bytes(10, fields().bytes(1, fields().bytes(1, value).bytes(2, name)))
                }
                "url" => alert = alert.bytes(8, fields().bytes(1, fields().bytes(1, value))),
                _ => panic!("no selector has {name}"),
            }
        }
        alert = alert.bytes(5, selected);
    }
    fields().bytes(5, alert)
}

/// Takes out the calls from one number to another, and puts in stops, each with its travel time.
pub fn detour(trip: &str, [first, last]: [i64; 2], delay: i64, stops: &[(&str, i64)]) -> Fields {
    let change = fields()
        .bytes(1, fields().number(1, first))
        .bytes(2, fields().number(1, last))
        .number(3, delay);
    let change = stops
        .iter()
        .fold(change, |all, &(id, time)| all.bytes(4, fields().number(1, time).bytes(2, id)));
    fields().bytes(
        8,
        fields()
            .bytes(1, fields().bytes(1, trip))
            .bytes(3, DAY.strftime("%Y%m%d").to_string())
            .bytes(4, change),
    )
}

fn pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split_whitespace().map(|word| word.split_once('=').unwrap_or(("id", word)))
}

fn descriptor(text: &str) -> Fields {
    let kinds = ["", "added", "", "cancelled", "", "replacement", "duplicated", "deleted", "new"];
    pairs(text).fold(fields(), |trip, pair| match pair {
        ("id", id) => trip.bytes(1, id),
        ("detoured", id) => trip.bytes(7, fields().bytes(2, id)),
        ("start", time) => trip.bytes(2, time),
        ("date", date) => trip.bytes(3, date),
        ("is", kind) => trip.number(4, kinds.iter().position(|&it| it == kind).unwrap() as i64),
        ("route", id) => trip.bytes(5, id),
        ("direction", direction) => trip.number(6, direction.parse().unwrap()),
        _ => trip,
    })
}

fn call(text: &str) -> Fields {
    text.split_whitespace().fold(fields(), |call, word| {
        let (ends, event): (&[u64], _) = match word.split_at_checked(3) {
            Some(("arr", event)) => (&[2], event),
            Some(("dep", event)) => (&[3], event),
            _ => (&[2, 3], word),
        };
        let at_ends =
            |event: Fields| ends.iter().fold(call.clone(), |it, &end| it.bytes(end, &event));
        match event.split_at(1) {
            ("#", number) => call.number(1, number.parse().unwrap()),
            (">", stop) => call.bytes(6, fields().bytes(1, stop)),
            ("+" | "-", _) => at_ends(fields().number(1, event.parse().unwrap())),
            ("@", time) => at_ends(fields().number(2, moment(time))),
            ("=", time) => at_ends(fields().number(4, moment(time))),
            _ if word == "skipped" => call.number(5, 1),
            _ if word == "crowded" => call.number(7, 3),
            _ if word == "nodata" => call.number(5, 2),
            _ => call.bytes(4, word),
        }
    })
}
