//! A simulated message of up to 5,000 trip updates at 08:00, and the plans after it.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/planner/kit/proto.rs"]
mod proto;

use std::collections::BTreeMap;

use anyhow::Result;
use fastrand::Rng;
use jiff::civil::Date;
use proto::{Fields, fields, message};
use surehop::{Planner, Request};

use crate::city::City;
use crate::race::{Runner, Spread, TIMES, figure, lap, race, ratios, table, timed, times};

const UPDATES: usize = 5000;
const ROUNDS: usize = 7;
const NOW: i64 = 8 * 3600;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    sequence: i64,
    stop: String,
    departure: i64,
}

pub fn run(cities: &[City], pairs: usize) -> Result<()> {
    for city in cities {
        let (plain, mut live) = (city.planner()?, city.planner()?);
        let midnight = city.day.parse::<Date>()?.in_tz(&plain.summary().time_zone)?.timestamp();
        let (midnight, mut random) = (midnight.as_second(), Rng::with_seed(1));
        let trips = nearest_trips(city, &mut live, midnight)?;
        let updates = trips.iter().map(|(id, calls)| update(id, calls, midnight, &mut random));
        let message = message(midnight + NOW, updates);

        // A message costs its reading, and all that the next plan has to work out again.
        let stop = &live.drawing().stops[0].place;
        let trivial = Request::new(stop, stop).at(format!("{}T08:00", city.day));
        let (mut applying, mut matched) = (Vec::new(), 0);
        for _ in 0..ROUNDS {
            let (reading, report) = timed(|| live.set_live("updates", &message, None));
            applying.push(reading + lap(&mut live, &trivial)?.milliseconds);
            matched = report.matched;
        }
        let applying = Spread::of(applying).percentile(50);

        let [before, after] = race(city, pairs, [at_once(city, plain), at_once(city, live)])?;
        let plans = figure(applying / Spread::of_times(&before).figures()[0]);
        table(&format!("{}, ms | {TIMES} | In whole answers", city.name));
        println!("| A plan without updates | {} | {} |", times(&before), ratios(&before, &before));
        println!("| A plan with them | {} | {} |", times(&after), ratios(&after, &before));
        println!("| Applying {matched} trip updates | | | {} | | {plans} |", figure(applying));
    }
    Ok(())
}

/// Leaves within a quarter of an hour of the message.
fn at_once(city: &City, mut planner: Planner) -> Runner<'_> {
    Box::new(move |pair| {
        let at = format!("{}T08:{:02}", city.day, pair.second / 60 % 15);
        lap(&mut planner, &pair.request(city.day).at(at))
    })
}

/// A time for every call still to come, with a delay that wanders.
fn update(id: &str, calls: &[Call], midnight: i64, random: &mut Rng) -> Fields {
    let mut delay = (-180.0 * (1.0 - random.f64()).ln()) as i64;
    let mut update = fields().bytes(1, fields().bytes(1, id));
    for Call { sequence, stop, departure } in calls {
        delay += random.i64(-10..=15);
        if departure + delay >= NOW {
            let event = fields().number(2, midnight + departure + delay);
            let call = fields().number(1, *sequence).bytes(2, &event).bytes(3, &event);
            update = update.bytes(2, call.bytes(4, stop));
        }
    }
    fields().bytes(3, update)
}

/// The day's trips that are under way, and then those that start soonest.
fn nearest_trips(
    city: &City,
    planner: &mut Planner,
    midnight: i64,
) -> Result<Vec<(String, Vec<Call>)>> {
    #[derive(serde::Deserialize)]
    struct Row<'a> {
        trip_id: &'a str,
        stop_id: &'a str,
        stop_sequence: i64,
        departure_time: &'a str,
    }

    let table = city.table("stop_times.txt")?;
    let mut rows = csv::Reader::from_reader(&table[..]);
    let (headings, mut record) = (rows.headers()?.clone(), csv::StringRecord::new());
    let mut trips: BTreeMap<String, Vec<Call>> = BTreeMap::new();
    while rows.read_record(&mut record)? {
        let row: Row = record.deserialize(Some(&headings))?;
        let parts = row.departure_time.split(':').map(|part| part.trim().parse().unwrap_or(0));
        let departure = parts.fold(0, |seconds, part: i64| seconds * 60 + part);
        if (NOW - 600..NOW + 4 * 3600).contains(&departure) {
            let call = Call { sequence: row.stop_sequence, stop: row.stop_id.into(), departure };
            trips.entry(row.trip_id.into()).or_default().push(call);
        }
    }
    // The planner knows the calendar: an update matches only a trip that runs on its day.
    let date = city.day.replace('-', "");
    trips.retain(|id, _| {
        let probe = fields().bytes(3, fields().bytes(1, fields().bytes(1, id).bytes(3, &date)));
        planner.set_live("probe", &message(midnight + NOW, [probe]), None).matched == 1
    });
    planner.clear_live("probe");
    let mut trips = Vec::from_iter(trips);
    trips.iter_mut().for_each(|(_, calls)| calls.sort());
    trips.sort_by_key(|(_, calls)| calls[0].departure);
    trips.truncate(UPDATES);
    Ok(trips)
}
