use std::cmp::Reverse;

use super::stops::Stops;
use super::trips::{TripRowId, Trips};
use super::{ById, Files, look_up};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::limits;
use crate::compile::table::{Column, Flaw, Row};
use crate::network::{
    ChangeKind, ChangeRule, LineId, Network, Portion, Scope, SeatRule, StopId, TripId,
};
use crate::table::Lists;
use crate::time::Seconds;
use crate::tuning::LONGEST_HOLD;

/// The metres by which the points of two stops may overstate the way between them.
const LEEWAY: f64 = 1000.0;
/// In metres a second. It is more than a walk, since some rules stand for a shuttle.
const FASTEST_CHANGE: f64 = 5.0;
/// What a rule that gives no time is taken to allow.
const LONGEST_CHANGE: Seconds = Seconds(1800);

/// The rules of `transfers.txt`, until their trips have patterns.
#[derive(Default)]
pub(super) struct Transfers {
    changes: Vec<Change>,
    seats: Vec<(TripRowId, TripRowId, bool)>,
}

struct Change {
    stops: [StopId; 2],
    rides: [Rides; 2],
    kind: ChangeKind,
    /// How many of the two stops the row names by their station.
    stations: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rides {
    Any,
    Line(LineId),
    Trip(TripRowId),
}

pub(super) fn read(
    files: &mut Files,
    stops: &Stops,
    lines: &ById<LineId>,
    trips: &mut Trips,
    draft: &Draft,
) -> Result<Transfers, Error> {
    let mut transfers = Transfers::default();
    let Some(table) = files.dispensable("transfers", &["transfer_type"])? else {
        return Ok(transfers);
    };
    let [kind, time] = table.columns(["transfer_type", "min_transfer_time"]);
    let from = table.columns(["from_stop_id", "from_route_id", "from_trip_id"]);
    let onto = table.columns(["to_stop_id", "to_route_id", "to_trip_id"]);
    table.each_row(|row| {
        let rides = [rides(row, from, lines, trips)?, rides(row, onto, lines, trips)?];
        let mut junction = None;
        let kind = match (row.whole(kind)?.unwrap_or(0u8), rides) {
            (code @ 0..=2, _) => match row.whole(time)?.map(Seconds) {
                Some(least) if !(Seconds::ZERO..=Seconds::DAY).contains(&least) => {
                    return Err(row.flaw(time, "is not a whole number in its range"));
                }
                // Exporters write 0 for no time, but a real one holds whatever the type.
                Some(least) if code == 2 || least > Seconds::ZERO => ChangeKind::AtLeast(least),
                _ if code == 1 => ChangeKind::Timed,
                _ => ChangeKind::Usual,
            },
            (3, _) => ChangeKind::Forbidden,
            (code @ (4 | 5), [Rides::Trip(first), Rides::Trip(second)]) => {
                let named = [from, onto].map(|side| stops.by_id.get(row.text(side[0])).copied());
                junction = junction_of([first, second], named, trips, draft).filter(|_| code == 4);
                if junction.is_none() {
                    transfers.seats.push((first, second, code == 4));
                    return Ok(());
                }
                // The portion cannot leave before the train that brings it has come.
                ChangeKind::Timed
            }
            (4 | 5, _) => return Err(row.flaw(kind, "needs from_trip_id and to_trip_id")),
            _ => return Err(row.flaw(kind, "is none of its options")),
        };
        let ends = match junction {
            Some(ends) => ends,
            None => [look_up(row, from[0], &stops.by_id)?, look_up(row, onto[0], &stops.by_id)?],
        };
        let stations = ends.iter().filter(|end| stops.platforms.contains_key(end)).count() as u8;
        let [starts, targets] = ends
            .each_ref()
            .map(|end| stops.platforms.get(end).map_or(std::slice::from_ref(end), Vec::as_slice));
        if junction.is_none() && is_impossible(kind, [starts[0], targets[0]], &draft.network) {
            return Err(row.flaw(onto[0], "is too far away for the change to be made in its time"));
        }
        if transfers.changes.len() + starts.len().saturating_mul(targets.len())
            > limits::CHANGE_RULES
        {
            return Err(Flaw::Fatal(too_many()));
        }
        for &start in starts {
            let change = |&target| Change { stops: [start, target], rides, kind, stations };
            transfers.changes.extend(targets.iter().map(change));
        }
        for side in rides {
            if let Rides::Trip(trip) = side {
                trips.rows[trip].is_named_by_rule = true;
            }
        }
        Ok(())
    })?;
    Ok(transfers)
}

fn rides(
    row: &Row,
    [_, line, trip]: [Column; 3],
    lines: &ById<LineId>,
    trips: &Trips,
) -> Result<Rides, Flaw> {
    match (row.text(line), row.text(trip)) {
        ("", "") => Ok(Rides::Any),
        (_, "") => look_up(row, line, lines).map(Rides::Line),
        _ => look_up(row, trip, &trips.by_id).map(Rides::Trip),
    }
}

/// Where a train divides or joins, if riders stay on board anywhere but from the end of the first
/// trip into the start of the second. A row need not name the stops.
fn junction_of(
    pair: [TripRowId; 2],
    named: [Option<StopId>; 2],
    trips: &Trips,
    draft: &Draft,
) -> Option<[StopId; 2]> {
    let [first, second] = pair.map(|trip| {
        let course = trips.rows[trip].course?;
        let (calls, times) =
            (&trips.calls.lists[course.calls], &draft.timings.lists[course.timing]);
        Some(Portion { calls, times, start: course.start })
    });
    let (first, second, network) = (first?, second?, &draft.network);
    let (arrivals, departures) = (&first.calls[1..], &second.calls[..second.calls.len() - 1]);
    let place = |stop: StopId| network.station_of(stop);
    let as_named = || {
        let [off, on] = [named[0].or(named[1])?, named[1].or(named[0])?].map(place);
        let off = arrivals.iter().rposition(|call| place(call.stop) == off)?;
        let on = departures.iter().position(|call| place(call.stop) == on)?;
        (off + 1 < arrivals.len() || on > 0).then(|| [arrivals[off].stop, departures[on].stop])
    };
    as_named().or_else(|| network.junction(first, second))
}

fn is_impossible(kind: ChangeKind, stops: [StopId; 2], network: &Network) -> bool {
    let time = match kind {
        ChangeKind::Forbidden => return false,
        ChangeKind::AtLeast(time) => time,
        ChangeKind::Timed => LONGEST_HOLD,
        ChangeKind::Usual => LONGEST_CHANGE,
    };
    let [from, to] = stops.map(|stop| network.stops[stop]);
    !(from.is_placeless || to.is_placeless)
        && network.station_of(stops[0]) != network.station_of(stops[1])
        && from.point.distance(to.point) > LEEWAY + FASTEST_CHANGE * f64::from(time.0)
}

fn too_many() -> String {
    format!("the transfers pass the limit of {} rules between platforms", limits::CHANGE_RULES)
}

impl Transfers {
    /// `placed` gives the network's trips for each of the feed's.
    pub fn add(
        mut self,
        placed: &Lists<TripRowId, TripId>,
        draft: &mut Draft,
    ) -> Result<(), String> {
        let network = &mut draft.network;
        self.changes.sort_by_key(Change::precedence);
        let mut changes = self.changes.iter().peekable();
        for stop in network.stops.ids().skip(network.changes.len()) {
            let mut rules = Vec::new();
            while let Some(change) = changes.next_if(|change| change.stops[0] == stop) {
                let [from, onto] = change.rides.map(|rides| rides.scopes(placed, network));
                let (to, kind) = (change.stops[1], change.kind);
                for &from in &from {
                    rules.extend(onto.iter().map(|&onto| ChangeRule { to, from, onto, kind }));
                }
                if network.changes.items().len() + rules.len() > limits::CHANGE_RULES {
                    return Err(too_many());
                }
            }
            rules.dedup_by_key(|rule| (rule.to, rule.from, rule.onto));
            network.changes.push(rules);
        }
        for (from, to, is_allowed) in self.seats {
            for &from in &placed[from] {
                let rule = |&to| SeatRule { from, to, is_allowed };
                network.seat_rules.extend(placed[to].iter().map(rule));
            }
        }
        network.seat_rules.sort_unstable();
        network.seat_rules.dedup_by_key(|rule| (rule.from, rule.to));
        Ok(())
    }
}

impl Change {
    /// GTFS ranks rules by what they name: both trips, a trip and a line, one trip, both lines, one
    /// line, neither. Among equals a platform's rule beats its station's, and then the stricter wins.
    fn precedence(&self) -> impl Ord + use<> {
        let weight = |rides| match rides {
            Rides::Any => 0,
            Rides::Line(_) => 1,
            Rides::Trip(_) => 3,
        };
        let strictness = match self.kind {
            ChangeKind::Forbidden => i32::MAX,
            ChangeKind::AtLeast(Seconds(least)) => least,
            ChangeKind::Timed => -1,
            ChangeKind::Usual => -2,
        };
        let rank = weight(self.rides[0]) + weight(self.rides[1]);
        (self.stops, Reverse(rank), self.stations, Reverse(strictness), self.rides)
    }
}

impl Rides {
    fn scopes(self, placed: &Lists<TripRowId, TripId>, network: &Network) -> Vec<Scope> {
        match self {
            Self::Any => vec![Scope::Any],
            Self::Line(line) => vec![Scope::Line(line)],
            Self::Trip(row) => placed[row]
                .iter()
                .map(|&trip| Scope::Pattern(network.trips[trip].pattern))
                .collect(),
        }
    }
}
