//! The last way there on a service day.

use super::question::Question;
use crate::pool::{Pool, Priced, Wanted};
use crate::route::{Itinerary, Query, Ride, WaysOn, fastest};
use crate::time::{Day, Seconds};
use crate::timetable::Timetable;
use crate::tuning::{LAST_DEADLINE, LONG_WAIT, SERVICE_DAY_END, STRANDED_AFTER, SURE_ENOUGH};
use crate::walk::{Ends, WalkLimits};

impl Question<'_> {
    /// The pool for arriving a while after the day's last journey does, and that deadline. To be late
    /// for it is mostly to be stranded, so its risk weighs what a rider at the end of the day fears.
    pub fn last_pool(&self, timetable: &Timetable, wanted: Wanted) -> (Pool, Seconds, Ends) {
        // A rider who asks for the last bus means one nearby, if there is any.
        let found = [WalkLimits::NEARBY, WalkLimits::LONGEST].into_iter().find_map(|limits| {
            let ends = Ends { all_the_way: None, booked: None, ..self.ends(limits) };
            Some((self.last_itinerary(&self.query(timetable, &ends))?, ends))
        });
        let Some((last, ends)) = found else {
            let Ends { all_the_way, conveyances, booked, .. } = self.ends(WalkLimits::LONGEST);
            let alone = |all_the_way| Ends {
                all_the_way,
                conveyances: conveyances.clone(),
                ..Ends::default()
            };
            let ends = Ends {
                booked: booked.map(|it| Box::new(alone(it.all_the_way))),
                ..alone(all_the_way)
            };
            let at = self.start_of_day(timetable) + SERVICE_DAY_END;
            return (
                Pool::gather(
                    &Query { at, arrive_by: true, ..self.query(timetable, &ends) },
                    wanted,
                ),
                at,
                ends,
            );
        };
        let query = self.query(timetable, &ends);
        let query = Query { at: last.span(&query).1 + LAST_DEADLINE, arrive_by: true, ..query };
        let mut pool = Pool::gather(&query, Wanted { confidence: Some(SURE_ENOUGH), ..wanted });
        pool.journeys.retain(|it| self.keeps_to_the_day(&query, &it.itinerary));
        // Journeys of the next day may have crowded it out.
        pool.journeys.push(Priced::new(&query, &last, &mut WaysOn::default()));
        let deadline = query.at;
        (pool, deadline, ends)
    }

    /// The small hours belong to the day before.
    pub fn service_day(&self) -> Day {
        self.city.network.zone.clock(self.at + (Seconds::DAY - SERVICE_DAY_END)).0
    }

    /// Finds by bisection the last moment at which the fastest journey keeps to the day.
    fn last_itinerary(&self, query: &Query) -> Option<Itinerary> {
        let leaving = |at| {
            let query = Query { at, ..*query };
            let itinerary = fastest(&query, &mut Default::default())?;
            let last_moment = itinerary.rides.first()?.last_moment(query.transit).max(at);
            self.keeps_to_the_day(&query, &itinerary).then_some((last_moment, itinerary))
        };
        let start = self.start_of_day(query.transit.timetable);
        let (mut last, mut too_late) = (leaving(start)?, start + SERVICE_DAY_END + STRANDED_AFTER);
        let mut may_be_last = false;
        while (too_late - last.0).0 > 1 {
            // Near the end, one look just past the last that is known mostly spares ten more halvings.
            let between = match may_be_last {
                true => last.0 + Seconds(1),
                false => Seconds(last.0.0.midpoint(too_late.0)),
            };
            let later = leaving(between);
            may_be_last = later.is_none() && between - last.0 <= Seconds::HOUR;
            match later {
                Some(later) => last = later,
                None => too_late = between,
            }
        }
        Some(last.1)
    }

    /// Whether each ride is one of the service day or of the night after it, or follows the ride
    /// before without a long wait.
    fn keeps_to_the_day(&self, query: &Query, itinerary: &Itinerary) -> bool {
        let (transit, day) = (query.transit, self.service_day());
        let end = self.start_of_day(transit.timetable) + SERVICE_DAY_END;
        let is_tonight = |ride: &Ride| {
            ride.day(transit) <= day || transit.schedule(ride.vehicle).departure(ride.on) < end
        };
        let waits = itinerary.waits(transit).map(|(_, from, until)| until - from);
        let waits = std::iter::once(Seconds::FOREVER).chain(waits);
        itinerary.hops().zip(waits).all(|(rides, wait)| is_tonight(&rides[0]) || wait <= LONG_WAIT)
    }

    fn start_of_day(&self, timetable: &Timetable) -> Seconds {
        self.city.network.zone.service_start(self.service_day()) - timetable.origin
    }
}
