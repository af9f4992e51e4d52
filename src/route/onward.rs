//! Other ways to the destination, for a rider who has missed a vehicle.

use std::ops::RangeInclusive;

use super::allowance::Allowance;
use super::bounds::Latest;
use super::budget::Budget;
use super::cost::{Settings, Weights};
use super::itinerary::{Itinerary, Ride};
use super::query::Query;
use super::raptor::Limits;
use super::search::{Goal, search};
use crate::network::StopId;
use crate::order::Order;
use crate::time::Seconds;
use crate::walk::{EndWalk, Ends, Spot};

/// After this much work, further riders' plan B keeps to their own stops.
const MOST_WORK: usize = 120_000;
/// The backward pass starts this much later, so as to serve the later journeys of a pool too.
const ROOM: Seconds = Seconds(1200);

/// The searches of one query share a backward pass and their answers.
pub(crate) struct Onward<'a> {
    query: Query<'a>,
    /// For all rides but the first, which would cost the most. With the arrival that it was made for.
    latest: Option<(Seconds, Latest)>,
    searches: Vec<Searched>,
    budget: Budget,
}

struct Searched {
    stop: StopId,
    rides: u32,
    /// From when the rider is there, to the latest arrival.
    span: RangeInclusive<Seconds>,
    soonest: Option<Itinerary>,
}

impl<'a> Onward<'a> {
    /// A way on with more rides is too roundabout to be of use.
    pub const MOST_RIDES: u32 = 3;

    pub fn new(query: &Query<'a>) -> Self {
        let query = Query { arrive_by: false, via: &[], ..*query };
        Self { query, latest: None, searches: Vec::new(), budget: Budget::default() }
    }

    /// The soonest way with at most so many rides.
    pub fn from(
        &mut self,
        stop: StopId,
        at: Seconds,
        latest_arrival: Seconds,
        rides: u32,
    ) -> Option<Itinerary> {
        let rides = rides.min(Self::MOST_RIDES);
        let alike = |it: &&Searched| (it.stop, it.rides) == (stop, rides) && *it.span.start() <= at;
        // What was soonest for an earlier rider still is, unless it has left.
        for Searched { span, soonest, .. } in self.searches.iter().filter(alike) {
            match soonest {
                None if latest_arrival <= *span.end() => return None,
                Some(way) if self.can_catch(way.rides[0], at) => {
                    return (way.span(&self.query).1 <= latest_arrival).then(|| way.clone());
                }
                _ => {}
            }
        }
        if self.budget.spent() > MOST_WORK {
            return None;
        }
        if self.latest.as_ref().is_none_or(|(arrival, _)| *arrival < latest_arrival) {
            let arrival = latest_arrival + ROOM;
            let limits =
                Limits { most_rides: Self::MOST_RIDES - 1, ..Limits::within(Seconds::FOREVER) };
            self.latest = Some((arrival, Latest::until(&self.query, arrival, limits, None)));
        }
        let (spot, mut from_origin) = (Spot::at(self.query.transit.network, stop), Vec::new());
        self.query.changes.each_walk::<true>(stop, Seconds::FOREVER, |stop, walk| {
            from_origin.push(EndWalk { stop, walk, spot })
        });
        from_origin.order_by_key(|end| end.stop);
        let ends = Ends {
            from_origin,
            to_destination: self.query.ends.to_destination.clone(),
            all_the_way: None,
        };
        let query = Query { at, ends: &ends, ..self.query };
        let goal = Goal {
            settings: Settings::only(Weights::NONE),
            latest: &self.latest.as_ref()?.1,
            times: Seconds::ZERO..=latest_arrival - at,
            bounds_first_ride: false,
            allowance: Allowance::of_changes(rides - 1),
            known: &[],
            leeway: Seconds::ZERO,
            weighs_risk: false,
            breaks_ties: false,
        };
        let found = search(&query, goal, &mut self.budget).into_iter();
        let best = found.min_by_key(|it| Weights::DEFAULT.cost(it.terms)).map(|it| it.itinerary);
        let span = at..=latest_arrival;
        self.searches.push(Searched { stop, rides, span, soonest: best.clone() });
        best
    }

    fn can_catch(&self, first: Ride, at: Seconds) -> bool {
        let schedule = self.query.transit.schedule(first.vehicle);
        at + first.approach.takes() + schedule.run.mean_wait() <= schedule.departure(first.on)
    }
}
