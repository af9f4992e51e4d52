//! What `transfers.txt` and blocks say of the step from one run to another.

use super::rings;
use super::runs::{Run, RunCall};
use super::walks::great_circle;
use crate::kit::{Town, Trip};

const LONGEST_LAYOVER: i64 = 1800;
const FURTHEST_LAYOVER: f64 = 200.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Transfer {
    Recommended,
    Timed,
    Minimum(i64),
    Forbidden,
}

pub struct Transfers<'a> {
    town: &'a Town,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    /// Each side is a stop, a line and a trip.
    from: [&'a str; 3],
    to: [&'a str; 3],
    kind: &'a str,
    time: &'a str,
}

impl Row<'_> {
    /// Nobody covers more than a kilometre and 5 m for each second.
    fn is_possible(&self, town: &Town) -> bool {
        let seconds = match self.kind {
            "0" => 1800.0,
            "1" => 300.0,
            "2" => self.time.parse().unwrap(),
            _ => return true,
        };
        let [from, to] =
            [self.from[0], self.to[0]].map(|id| &town.stops[town.stops_meant_by(id)[0]]);
        (from.station.is_some() && from.station == to.station)
            || great_circle(from.point, to.point) <= 1000.0 + 5.0 * seconds
    }

    /// Both trips are the most, and stops alone the least.
    fn specificity(&self) -> [usize; 2] {
        [2, 1].map(|part| [self.from, self.to].iter().filter(|it| !it[part].is_empty()).count())
    }
}

impl<'a> Transfers<'a> {
    pub fn new(town: &'a Town) -> Self {
        let rows = town.records("transfers.txt").into_iter().map(|row| Row {
            from: ["from_stop_id", "from_route_id", "from_trip_id"].map(|column| row[column]),
            to: ["to_stop_id", "to_route_id", "to_trip_id"].map(|column| row[column]),
            kind: row["transfer_type"],
            time: row["min_transfer_time"],
        });
        Self { town, rows: rows.filter(|row| row.is_possible(town)).collect() }
    }

    pub fn rule(&self, from: (&Run, &RunCall), to: (&Run, &RunCall)) -> Option<Transfer> {
        if self.junction(from.0.trip, to.0.trip) == Some([from.1.stop, to.1.stop]) {
            // A row for the same two trips at the same two stops holds instead, if it is stricter.
            let sides = [from, to].map(|(run, call)| [call.stop, "", &*run.trip.id]);
            let is_stricter =
                |row: &Row| [row.from, row.to] == sides && ["2", "3"].contains(&row.kind);
            if !self.rows.iter().any(is_stricter) {
                return Some(Transfer::Timed);
            }
        }
        let covers = |[stop, line, trip]: [&str; 3], (run, call): (&Run, &RunCall)| {
            (stop == call.stop || Some(stop) == call.station)
                && (line.is_empty() || line == run.trip.line)
                && (trip.is_empty() || trip == run.trip.id)
        };
        let rows = self.rows.iter().filter(|row| covers(row.from, from) && covers(row.to, to));
        rows.max_by_key(|row| row.specificity()).map(|row| match row.kind {
            "0" => Transfer::Recommended,
            "1" => Transfer::Timed,
            "2" => Transfer::Minimum(row.time.parse().unwrap()),
            _ => Transfer::Forbidden,
        })
    }

    pub fn allows_staying_on(&self, first: &Run, second: &Run) -> bool {
        let (end, start) = (&first.calls[first.calls.len() - 1], &second.calls[0]);
        if start.departure < end.arrival || first.repeats || second.repeats {
            return false;
        }
        let has_rule = |kind| self.has_rule(kind, first.trip, second.trip);
        let is_overnight = second.trip.start() < first.trip.end();
        let day = if is_overnight { first.day.tomorrow().unwrap() } else { first.day };
        let [here, there] = [end, start].map(|call| self.town.stops[call.stop].point);
        (has_rule("4") && second.day == day && self.junction(first.trip, second.trip).is_none())
            || self.goes_round(first, second)
            || ((0..=LONGEST_LAYOVER).contains(&(start.published[1] - end.published[0]))
                && great_circle(here, there) <= FURTHEST_LAYOVER
                && self.is_next_in_block(first, second)
                && !has_rule("5"))
    }

    fn has_rule(&self, kind: &str, first: &Trip, second: &Trip) -> bool {
        let link = [kind, &first.id, &second.id];
        self.rows.iter().any(|row| [row.kind, row.from[2], row.to[2]] == link)
    }

    /// Where a train divides or joins. The random towns name no stops in rows of type 4.
    pub fn junction<'t>(&self, first: &'t Trip, second: &'t Trip) -> Option<[&'t str; 2]> {
        let place =
            |stop: &'t String| self.town.stops[stop].station.clone().unwrap_or(stop.clone());
        let (arrivals, departures) = (&first.calls[1..], &second.calls[..second.calls.len() - 1]);
        if second.start() >= first.end()
            || !self.has_rule("4", first, second)
            || place(&arrivals.last()?.stop) == place(&departures[0].stop)
        {
            return None;
        }
        departures.iter().find_map(|on| {
            let off = arrivals.iter().find(|off| place(&off.stop) == place(&on.stop))?;
            (off.arrival <= on.departure).then_some([&*off.stop, &*on.stop])
        })
    }

    pub fn goes_round(&self, first: &Run, second: &Run) -> bool {
        let is_told = |row: &Row| row.kind == "4" && row.from[2] == first.trip.id;
        rings::goes_round(self.town, first, second)
            && !self.has_rule("5", first.trip, second.trip)
            && !self.rows.iter().any(is_told)
            && [first, second]
                .iter()
                .all(|it| self.town.value("trips", &it.trip.id, "block_id").is_empty())
    }

    fn is_next_in_block(&self, first: &Run, second: &Run) -> bool {
        let block = |id| self.town.value("trips", id, "block_id");
        let later = self.town.trips.iter().filter(|trip| {
            block(&trip.id) == block(&first.trip.id)
                && trip.start() > first.trip.start()
                && trip.service_days().contains(&first.day)
        });
        !block(&first.trip.id).is_empty()
            && first.day == second.day
            && later.min_by_key(|trip| trip.start()).is_some_and(|next| next.id == second.trip.id)
    }
}
