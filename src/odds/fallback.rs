//! The vehicles that make the same ride as a planned one.

use crate::route::Ride;
use crate::time::Seconds;
use crate::timetable::{Transit, Vehicle};

/// A vehicle that was due this long before may be late enough to serve.
pub(super) const LOOK_BACK: Seconds = Seconds(1800);
/// A rider waits this long for a vehicle of another service day.
const PATIENCE: Seconds = Seconds(3 * Seconds::HOUR.0);
/// Of each lane. A frequent line has long made up for any delay by then.
const MOST_VEHICLES: usize = 60;

/// Every ride between the same two stops, the planned one included, in the order of departure.
pub(super) fn same_rides(transit: Transit, planned: &Ride) -> Vec<(Seconds, Ride)> {
    let timetable = transit.timetable;
    let (from, to) =
        (timetable.stop(planned.boarding(transit)), timetable.stop(planned.alighting(transit)));
    let schedule = transit.schedule(planned.vehicle);
    let (due, day) = (schedule.departure(planned.on), schedule.run.day);
    let mut rides = Vec::new();
    for &boarding in &timetable.boardings[from] {
        let on = boarding.position();
        let alightings = timetable.alightings[to].iter().filter(|it| it.lane == boarding.lane);
        let Some(off) = alightings.map(|call| call.position()).find(|&off| off > on) else {
            continue;
        };
        let first = transit.first_leaving(boarding, due - LOOK_BACK);
        for vehicle in std::iter::successors(first, |&it| next(transit, it)).take(MOST_VEHICLES) {
            let schedule = transit.schedule(vehicle);
            if schedule.run.day > day && schedule.departure(on) > due + PATIENCE {
                break;
            }
            rides.push((schedule.departure(on), Ride { vehicle, on, off, ..*planned }));
        }
    }
    rides.sort_by_key(|(departure, ride)| (*departure, ride.vehicle));
    rides
}

/// One vehicle stands for all of a series that promises no departures.
fn next(transit: Transit, vehicle: Vehicle) -> Option<Vehicle> {
    match transit.schedule(vehicle).is_promised() {
        true => transit.timetable.after(vehicle),
        false => transit.timetable.next_run(vehicle),
    }
}
