//! A stay at the via stop, which cuts a journey into two halves that are searched one by one.

use super::changes::Change;
use super::itinerary::{Approach, Itinerary};
use super::query::Query;
use crate::time::Seconds;
use crate::walk::{EndWalk, Ends, Mile, Spot, WalkLimits};

/// The ends of the way to the via stop, and of the way on from it.
pub(crate) struct Halves([Ends; 2]);

impl Halves {
    pub fn of(query: &Query) -> Self {
        let (network, changes) = (query.transit.network, query.changes);
        let spots: Vec<_> = query.via.iter().map(|&stop| Spot::at(network, stop)).collect();
        let limits = WalkLimits::NEARBY.at_most(changes.max_walk);
        let around = changes.footways.ends(network, changes.gait, [&spots, &[]], limits);
        let at_via = |end: &&EndWalk| query.via.contains(&end.stop);
        let there = around.from_origin.iter().filter(at_via);
        let there = there.map(|&end| EndWalk { walk: Mile::default(), ..end }).collect();
        let whole = Ends { all_the_way: None, booked: None, ..query.ends.clone() };
        Self([
            Ends { to_destination: there, ..whole.clone() },
            Ends { from_origin: around.from_origin, ..whole },
        ])
    }

    pub fn query<'a>(&'a self, half: usize, query: &Query<'a>, at: Seconds) -> Query<'a> {
        Query { ends: &self.0[half], via: &[], stay: Seconds::ZERO, at, ..*query }
    }

    /// None unless the second half leaves time for the stay.
    pub fn join(query: &Query, first: &Itinerary, second: &Itinerary) -> Option<Itinerary> {
        let (transit, left, mut rides) = (query.transit, first.rides.last()?, second.rides.clone());
        if let Some(next) = rides.first_mut() {
            let (to, walk) = (next.stops(transit)[0], next.approach.walk().stroll());
            let takes = query.stay + walk.time;
            let change = query.change(left.alighting(transit), next.boarding(transit));
            let change = change.unwrap_or(Change { to, walk, takes, is_timed: false, onto: None });
            let ready = change.ready(&transit.schedule(left.vehicle), left.off);
            if ready > transit.schedule(next.vehicle).departure(next.on) {
                return None;
            }
            next.approach = Approach::Change(change);
        }
        Some(Itinerary {
            rides: [&first.rides[..], &rides].concat(),
            last_walk: second.last_walk,
            spots: [first.spots[0], second.spots[1]],
        })
    }
}
