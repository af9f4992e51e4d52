//! First and last miles by bike, shared bike, car or booked ride. See `docs/modes.md`.
//!
//! A mode gives the stops in its reach, with times and spreads. The search never learns which it was.

mod docks;
mod legs;
mod on_demand;
mod outsets;
mod own;
mod part;

use crate::api::{EndMode, WalkLeg};
use crate::geo::{Metres, Plane, Point};
use crate::live::Live;
use crate::network::{Network, StopId};
use crate::order::Order;
use crate::roads::Roads;
use crate::table::Table;
use crate::time::{Day, Instant, Seconds};
use crate::tuning::{FEW_MILES, MILES_TO_A_PATTERN, WALK_FROM_A_VEHICLE};
use crate::walk::{Conveyance, EndWalk, Ends, Footways, Gait, Mile, Spot, WalkLimits};
pub(crate) use docks::{Counts, Need};
pub(crate) use legs::instant_of;
pub(crate) use on_demand::{Booked, book_by};
pub(crate) use outsets::Outset;
pub(crate) use part::{By, DockOdds, Part, Waypoint};

/// Finds the miles of one request.
pub(crate) struct Modes<'a> {
    pub network: &'a Network,
    pub footways: &'a Footways,
    pub roads: &'a Roads,
    pub live: &'a Live,
    pub counts: &'a Counts,
    pub gait: Gait,
    pub max_walk: Metres,
    pub bike_speed: f64,
    /// The parts of the origin, and of the destination.
    pub places: [&'a [Spot]; 2],
    /// The access, and the egress.
    pub modes: [EndMode; 2],
    /// Where the bike or car waits, if at one place only.
    pub parked_at: Option<Spot>,
    pub at: Instant,
    /// That of the timetable, from whose start all times count.
    pub day: Day,
    pub arrive_by: bool,
    pub booked_at: Option<Instant>,
    pub is_punctual: bool,
}

/// One end of a journey. A mode works outward from its place, and the last mile is then turned round.
#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

/// A mile to or from a stop, before it is known to be wanted.
struct Reached {
    stop: StopId,
    conveyance: Conveyance,
}

impl Modes<'_> {
    /// Puts the rider's vehicles in place of the walks that they beat.
    pub fn add_to(&self, ends: &mut Ends) {
        for end in [End::First, End::Last] {
            let is_parked = end == End::Last && self.parked_at.is_some();
            let found = match self.modes[end as usize] {
                _ if is_parked => self.by_parked_vehicle(),
                EndMode::Walk => continue,
                EndMode::Bike => self.by_bike(end),
                EndMode::SharedBike => self.by_shared_bike(end),
                EndMode::Car => self.by_car(end),
                EndMode::DropOff => self.by_lift(end),
            };
            if is_parked {
                (ends.to_destination, ends.all_the_way) = (Vec::new(), None);
            }
            self.adopt(ends, end, found, |new, walk| new < walk.time);
        }
        let own = (self.modes[0] == EndMode::Bike).then(|| self.bike_all_the_way());
        let shared =
            self.modes.contains(&EndMode::SharedBike).then(|| self.shared_bike_all_the_way());
        for conveyance in
            own.into_iter().chain(shared).flatten().filter(|_| self.parked_at.is_none())
        {
            if ends.all_the_way.is_none_or(|(known, _)| conveyance.expected() < known.time) {
                let (spots, time) = (conveyance.spots(), conveyance.typical);
                ends.all_the_way = Some((mile(ends, conveyance, time), spots));
            }
        }
    }

    /// The mile that these legs make up, for a rider who has `spare` time at its end.
    pub fn mile_of(&self, ends: &mut Ends, legs: &[WalkLeg], spare: Seconds) -> Mile {
        let parts = legs.iter().map(|it| Part::of(it, self.bike())).collect();
        let conveyance = Conveyance { margin: spare, ..Conveyance::of(parts, self.is_punctual) };
        let time = conveyance.typical + spare;
        mile(ends, conveyance, time)
    }

    /// Of the quickest mile for each stop, takes those that some line needs and that beat its walk.
    fn adopt(
        &self,
        ends: &mut Ends,
        end: End,
        mut found: Vec<Reached>,
        beats: impl Fn(Seconds, Mile) -> bool,
    ) {
        found.retain(|it| !(self.gait.is_step_free && self.network.stops[it.stop].is_shut_in()));
        found.order_by_key(|it| (it.stop, it.conveyance.expected()));
        found.dedup_by_key(|it| it.stop);
        let mut times = Table::filled(Seconds::FOREVER, self.network.stops.len());
        found.iter().for_each(|it| times[it.stop] = it.conveyance.expected());
        let most = if found.len() <= FEW_MILES { usize::MAX } else { MILES_TO_A_PATTERN };
        let is_needed = self.nearest_of_each_pattern(end, &times, most);
        let mut miles = std::mem::take(end.miles(ends));
        let mut added = Vec::new();
        for Reached { stop, conveyance } in found.into_iter().filter(|it| is_needed[it.stop]) {
            let Some(time) = self.allowed(end, &conveyance) else { continue };
            let expected = conveyance.expected() + time - conveyance.typical;
            if Ends::find(&miles, stop).is_none_or(|it| beats(expected, it.walk)) {
                let spot = conveyance.spots()[end as usize];
                added.push(EndWalk { stop, walk: mile(ends, conveyance, time), spot });
            }
        }
        miles.retain(|it| Ends::find(&added, it.stop).is_none());
        miles.extend(added);
        miles.order_by_key(|it| it.stop);
        *end.miles(ends) = miles;
    }

    /// What a search allows for a mile. At the end that the request's time pins down, that includes
    /// the wait for a slot.
    fn allowed(&self, end: End, conveyance: &Conveyance) -> Option<Seconds> {
        let at = self.at - self.origin();
        Some(match (end, self.arrive_by) {
            (End::First, false) => conveyance.soonest(at)?.end - at + conveyance.margin,
            (End::First, true) => conveyance.typical + conveyance.margin,
            (End::Last, false) => conveyance.typical,
            (End::Last, true) => at - conveyance.latest(at)?,
        })
    }

    /// A bike reaches thousands of a city's stops, but a rider joins each line where it comes nearest.
    fn nearest_of_each_pattern(
        &self,
        end: End,
        times: &Table<StopId, Seconds>,
        most: usize,
    ) -> Table<StopId, bool> {
        let (mut is_needed, mut near) = (Table::filled(false, times.len()), Vec::new());
        for (_, calls) in self.network.calls.entries() {
            let open = match end {
                End::First => &calls[..calls.len().saturating_sub(1)],
                End::Last => calls.get(1..).unwrap_or_default(),
            };
            let open =
                open.iter().filter(|it| [it.boarding, it.alighting][end as usize].is_allowed());
            near.extend(
                open.map(|it| (times[it.stop], it.stop)).filter(|it| it.0 < Seconds::FOREVER),
            );
            near.sort_unstable();
            near.drain(..).take(most).for_each(|(_, stop)| is_needed[stop] = true);
        }
        is_needed
    }

    /// The short walks between a dock or a car park and the stops around it, in a mile's outward order.
    fn walks_beyond(&self, end: End, waypoint: &Waypoint, longest: Metres) -> Vec<(StopId, Part)> {
        let (own, limits) =
            ([waypoint.spot], WalkLimits::NEARBY.at_most(longest.min(self.max_walk)));
        let places: [&[Spot]; 2] = if end == End::First { [&own, &[]] } else { [&[], &own] };
        let limits = WalkLimits { in_all: self.max_walk, ..limits };
        let mut ends = self.footways.ends(self.network, self.gait, places, limits);
        let part =
            |it: &EndWalk| Part::on_foot([waypoint.clone(), self.stop(it.stop)], it.walk.stroll());
        end.miles(&mut ends).iter().map(|it| (it.stop, part(it))).collect()
    }

    /// On from a vehicle's last part to each stop around its end.
    fn on_to_stops(&self, end: End, outward: &[Part]) -> Vec<Reached> {
        let walks =
            outward.last().map(|it| self.walks_beyond(end, &it.ends[1], WALK_FROM_A_VEHICLE));
        let reached =
            |(stop, walk)| self.reached(end, stop, outward.iter().cloned().chain([walk]).collect());
        walks.into_iter().flatten().map(reached).collect()
    }

    fn reached(&self, end: End, stop: StopId, outward: Vec<Part>) -> Reached {
        Reached { stop, conveyance: self.conveyed(end, outward) }
    }

    fn conveyed(&self, end: End, mut outward: Vec<Part>) -> Conveyance {
        if end == End::Last {
            outward.reverse();
            outward.iter_mut().for_each(|part| part.ends.reverse());
        }
        Conveyance::of(outward, self.is_punctual)
    }

    fn place(&self, end: End) -> Option<Waypoint> {
        self.places[end as usize].first().copied().map(Waypoint::from)
    }

    fn stop(&self, stop: StopId) -> Waypoint {
        Spot::at(self.network, stop).into()
    }

    /// Those with calls that lie within so many metres of a point, as the crow flies.
    fn stops_within(&self, point: Point, radius: f64) -> Vec<StopId> {
        let (plane, is_served) = (Plane::around(point), &self.footways.is_served);
        let near = self.network.stops.entries().filter(|&(id, stop)| {
            is_served[id] && !stop.is_placeless && plane.distance(point, stop.point) <= radius
        });
        near.map(|it| it.0).collect()
    }

    fn origin(&self) -> Instant {
        self.network.zone.service_start(self.day)
    }
}

impl End {
    fn miles(self, ends: &mut Ends) -> &mut Vec<EndWalk> {
        if self == Self::First { &mut ends.from_origin } else { &mut ends.to_destination }
    }
}

fn mile(ends: &mut Ends, conveyance: Conveyance, time: Seconds) -> Mile {
    let distance = conveyance.parts.iter().map(|it| it.distance).sum();
    let effort = Seconds(conveyance.parts.iter().map(|it| it.effort().0).sum());
    Mile { time, distance, effort, conveyance: Some(ends.keep(conveyance)) }
}
