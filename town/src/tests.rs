use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use jiff::Timestamp;

use crate::network::{Role, Stop};
use crate::{Date, Town, gamma, timetable};

const WEDNESDAY: Date = Date::constant(2026, 2, 4);

fn stops(town: &Town) -> Vec<Stop> {
    town.parts().flat_map(|part| part.stops).collect()
}

fn rows(file: &Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(file).unwrap();
    text.lines().skip(1).map(|row| row.split(',').map(str::to_owned).collect()).collect()
}

#[test]
fn the_seed_decides_every_byte() {
    let files = |seed| {
        let (town, dir) = (Town::new(seed, 100), tempfile::tempdir().unwrap());
        town.write_feed(dir.path()).unwrap();
        town.write_history_of(dir.path(), [WEDNESDAY]).unwrap();
        ["stops.txt", "stop_times.txt", "shapes.txt", "stop_visits-2026-02-04.csv"]
            .map(|name| fs::read(dir.path().join(name)).unwrap())
    };
    assert!(files(1) == files(1));
    assert!(files(1).iter().zip(files(2)).all(|(one, other)| *one != other));
}

#[test]
fn a_town_has_about_as_many_stops_as_were_asked_for() {
    for asked in [100, 250, 370, 2000] {
        let found = stops(&Town::new(3, asked)).iter().filter(|s| s.role != Role::Station).count();
        assert!(found.abs_diff(asked) <= asked / 10, "{found} stops, not {asked}");
    }
}

#[test]
fn stops_of_one_name_are_one_place() {
    let mut places = HashMap::new();
    for stop in stops(&Town::new(5, 3000)) {
        let place = *places.entry(stop.name.clone()).or_insert(stop.point);
        assert!(place.distance(stop.point) < 100.0, "there are two of {}", stop.name);
    }
}

#[test]
fn lines_and_short_walks_join_every_stop() {
    let town = Town::new(2, 1200);
    let mut apart: Vec<_> = town.parts().flat_map(|part| part.lines).collect();
    let mut reached = apart.remove(0).ways[0].clone();
    while let Some(stop) = reached.pop() {
        let near = |other: &Stop| other.point.distance(stop.point) < 200.0;
        for line in apart.extract_if(.., |line| line.ways[0].iter().any(near)) {
            reached.extend_from_slice(&line.ways[0]);
        }
    }
    assert_eq!(apart.iter().map(|line| &line.id).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_feed_refers_only_to_what_it_defines_and_runs_past_midnight() {
    let dir = tempfile::tempdir().unwrap();
    Town::new(1, 500).write_feed(dir.path()).unwrap();
    let column = |file: &str, index: usize| -> HashSet<String> {
        rows(&dir.path().join(file)).into_iter().map(|mut row| row.swap_remove(index)).collect()
    };
    assert_eq!(column("trips.txt", 0), column("routes.txt", 0));
    assert_eq!(column("trips.txt", 1), column("calendar.txt", 0));
    assert_eq!(column("trips.txt", 5), column("shapes.txt", 0));
    assert_eq!(column("trips.txt", 2), column("stop_times.txt", 0));
    assert!(column("stop_times.txt", 3).is_subset(&column("stops.txt", 0)));
    assert!(column("stop_times.txt", 1).iter().any(|time| time.starts_with("26:")));
    assert_eq!(column("routes.txt", 4), ["0", "1", "2", "3"].map(String::from).into());
}

#[test]
fn a_gamma_of_shape_one_has_the_quantiles_of_an_exponential() {
    for share in [0.1, 0.5, 0.99] {
        assert!((gamma::quantile(1.0, share) + f64::ln(1.0 - share)).abs() < 1e-9);
    }
}

#[test]
fn buses_are_worse_in_the_peak_and_some_lines_much_worse_than_others() {
    let town = Town::demo();
    let last_p90 = |line: &str, hour: u32| {
        let line = town.line(line).unwrap();
        let trip = timetable::trips(&line).find(|trip| trip.start / 3600 == hour).unwrap();
        town.true_delays(&trip.id).unwrap().last().unwrap().quantile(0.9)
    };
    assert!(last_p90("0.16", 8) > 1.5 * last_p90("0.16", 12));
    assert!(last_p90("0.15", 12) > 2.0 * last_p90("0.16", 12));
    assert!(last_p90("0.M1", 8) < 90.0);
    assert_eq!(town.true_delays("0.M1-no-such-trip"), None);
}

#[test]
fn the_written_history_follows_the_true_distributions() {
    let (town, dir) = (Town::new(4, 100), tempfile::tempdir().unwrap());
    let days = || WEDNESDAY.series(jiff::Span::new().days(1)).take(21);
    town.write_history_of(dir.path(), days()).unwrap();
    let line = town.line("0.15").unwrap();
    let calls = timetable::calls(&line, 0);
    let last = calls.last().unwrap();
    let trips: HashMap<_, _> = timetable::trips(&line).map(|t| (t.id.clone(), t)).collect();

    let (mut cancelled, mut ran) = (0.0, Vec::new());
    for day in days() {
        let origin = day.in_tz(crate::TIME_ZONE).unwrap().timestamp().as_second();
        for row in rows(&dir.path().join(format!("stop_visits-{day}.csv"))) {
            if !row[1].starts_with("0.15-0-") || row[4] != last.stop.id {
                continue;
            } else if row[7] == "Skipped" {
                cancelled += 1.0;
                continue;
            }
            let (trip, actual) = (&trips[&row[1]], row[5].parse::<Timestamp>().unwrap());
            let delay = actual.as_second() - origin - i64::from(trip.start + last.arrival);
            ran.push((delay as f64, line.delays.at(trip, last)));
        }
    }
    let runs = ran.len() as f64;
    for share in [0.1, 0.5, 0.9] {
        let below = ran.iter().filter(|(delay, truth)| *delay < truth.quantile(share)).count();
        assert!((below as f64 / runs - share).abs() < 0.035, "{below} of {runs} below {share}");
    }
    let rate = town.true_cancellation_rate("0.15").unwrap();
    assert!((cancelled / (cancelled + runs) - rate).abs() < 0.015, "{cancelled} were cancelled");
}

#[test]
fn history_outside_the_calendar_is_refused() {
    let dir = tempfile::tempdir().unwrap();
    let error = Town::demo().write_history_of(dir.path(), [Date::constant(2025, 12, 31)]);
    assert_eq!(error.unwrap_err().to_string(), "2025-12-31 lies outside the town's calendar");
}

#[test]
fn the_zone_holds_no_place_but_the_end_of_the_metro() {
    let town = Town::demo();
    let (ring, district) = (crate::modes::zone(&town), town.part(0));
    // It is convex, and runs anticlockwise.
    let is_inside = |point: crate::Point| {
        ring.windows(2).all(|side| {
            let (along, to) = (side[1] - side[0], point - side[0]);
            along.x * to.y > along.y * to.x
        })
    };
    let inside = district.stops.iter().filter(|stop| is_inside(stop.point));
    let names = std::collections::BTreeSet::from_iter(inside.map(|stop| &stop.name));
    assert_eq!(Vec::from_iter(names), [&district.lines[0].ways[0][0].name]);
}
