//! The last way there on a service day.

use super::question::Question;
use crate::route::{Itinerary, Query, Ride, fastest};
use crate::time::{Day, Instant, Seconds};
use crate::timetable::Timetable;
use crate::tuning::{SERVICE_DAY_END, STRANDED_AFTER};
use crate::walk::WalkLimits;

impl Question<'_> {
    /// When the last journey of the request's service day sets off, or else when that day ends.
    pub fn last_departure(&self, timetable: &Timetable) -> Instant {
        let start = self.city.network.zone.service_start(self.service_day()) - timetable.origin;
        // A rider who asks for the last bus means one nearby, if there is any.
        let found = [WalkLimits::NEARBY, WalkLimits::LONGEST].into_iter().find_map(|limits| {
            let ends = self.ends(limits);
            let query = self.query(timetable, &ends);
            let leaving = |at| {
                let query = Query { at, ..query };
                let itinerary = fastest(&query, &mut Default::default())?;
                self.keeps_to_the_day(&query, &itinerary).then(|| itinerary.span(&query).0)
            };
            let (mut last, mut too_late) =
                (leaving(start)?, start + SERVICE_DAY_END + STRANDED_AFTER);
            while (too_late - last).0 > 1 {
                let between = Seconds(last.0.midpoint(too_late.0));
                match leaving(between) {
                    Some(departure) => last = departure,
                    None => too_late = between,
                }
            }
            Some(last)
        });
        timetable.origin + found.unwrap_or(start + SERVICE_DAY_END)
    }

    /// Whether every vehicle is one of the request's service day, or leaves in the night after it.
    pub fn keeps_to_the_day(&self, query: &Query, itinerary: &Itinerary) -> bool {
        let (transit, day) = (query.transit, self.service_day());
        let end =
            transit.network.zone.service_start(day) + SERVICE_DAY_END - transit.timetable.origin;
        let is_tonight = |ride: &Ride| {
            ride.day(transit) <= day || transit.schedule(ride.vehicle).departure(ride.on) < end
        };
        itinerary.hops().all(|rides| is_tonight(&rides[0]))
    }

    /// The small hours belong to the day before.
    pub fn service_day(&self) -> Day {
        self.city.network.zone.clock(self.at + (Seconds::DAY - SERVICE_DAY_END)).0
    }
}
