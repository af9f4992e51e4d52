//! Booked rides: between a place and a stop, or all the way.

use rustc_hash::FxHashMap;

use super::{By, End, Modes, Part, Reached, Waypoint, mile};
use crate::geo::Point;
use crate::network::{
    Area, AreaId, Booking, Detour, FlexCall, FlexTrip, FlexTripId, LineId, Network, Notice,
    StepFree, StopId,
};
use crate::order::Order;
use crate::roads::{Drive, Start, Wheels};
use crate::table::Table;
use crate::time::{Day, Instant, Seconds};
use crate::tuning::{
    LONGEST_BOOKED_RIDE, PICK_UP_WINDOW, USUAL_DETOURS, WALK_TO_A_BOOKED_RIDE, WORTH_BOOKING,
};
use crate::walk::{Conveyance, Ends, Slot};

/// A ride between two calls of a trip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Booked {
    pub trip: FlexTripId,
    pub day: Day,
    pub calls: [usize; 2],
}

/// Where a ride ends that is booked from an end's place, or starts for the last mile.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Target {
    Stop(StopId),
    OtherPlace,
}

impl Modes<'_> {
    /// Gives the ends their `booked` twin, if any ride can be booked.
    pub fn add_booked_rides(&self, ends: &mut Ends, is_avoided: &Table<LineId, bool>) {
        if self.network.on_demand.trips.is_empty() {
            return;
        }
        let mut booked = ends.clone();
        let own_ends = [End::First, End::Last]
            .into_iter()
            .filter(|&it| it == End::First || self.parked_at.is_none());
        for end in own_ends {
            let mut found = Vec::new();
            for (target, conveyance) in self.booked_rides(end, is_avoided) {
                match target {
                    Target::Stop(stop) => found.push(Reached { stop, conveyance }),
                    Target::OtherPlace
                        if ends.all_the_way.is_some_and(|it| it.0.time <= WORTH_BOOKING) => {}
                    Target::OtherPlace => {
                        let (spots, time) = (conveyance.spots(), conveyance.typical);
                        booked.all_the_way = Some((mile(&mut booked, conveyance, time), spots));
                    }
                }
            }
            self.adopt(&mut booked, end, found, |_, own| own.time > WORTH_BOOKING);
        }
        if booked.conveyances.len() > ends.conveyances.len() {
            ends.conveyances.clone_from(&booked.conveyances);
            ends.booked = Some(Box::new(booked));
        }
    }

    /// One for each target, from the way in that serves it best, with the slots of every trip that goes so.
    fn booked_rides(
        &self,
        end: End,
        is_avoided: &Table<LineId, bool>,
    ) -> Vec<(Target, Conveyance)> {
        let mut rides: FxHashMap<(AreaId, AreaId), Vec<Booked>> = FxHashMap::default();
        let ways_in: Table<AreaId, _> =
            self.network.on_demand.areas.iter().map(|area| self.way_into(end, area)).collect();
        for ride in self.rides_around_the_day(is_avoided) {
            let areas = ride.calls.map(|it| self.network.on_demand.trips[ride.trip].calls[it].area);
            let (near, far) = (areas[end as usize], areas[1 - end as usize]);
            if ways_in[near].is_some() {
                rides.entry((near, far)).or_default().push(ride);
            }
        }
        let mut rides = Vec::from_iter(rides);
        rides.order_by_key(|it| it.0);
        let mut found: Vec<(Target, Conveyance)> = Vec::new();
        for ((near, far), rides) in rides {
            let Some(way_in) = &ways_in[near] else { continue };
            let targets = self.targets(end, &self.network.on_demand.areas[far]);
            let starts = [Start { point: way_in.ends[1].spot.point, after: Seconds::ZERO }];
            let points: Vec<Point> = targets.iter().map(|it| it.1.ends[0].spot.point).collect();
            let from = (&starts[..], end == End::First);
            let drives =
                self.roads.spread(self.network, Wheels::Car, from, &points, LONGEST_BOOKED_RIDE);
            for ((target, way_out), drive) in targets.into_iter().zip(drives) {
                let Some((_, drive)) = drive.filter(|it| it.1.distance > 0) else { continue };
                let Some(new) = self.conveyance(end, [way_in.clone(), way_out], drive, &rides)
                else {
                    continue;
                };
                let goes_alike = |it: &&mut (Target, Conveyance)| {
                    it.0 == target
                        && it
                            .1
                            .parts
                            .iter()
                            .map(|it| &it.ends)
                            .eq(new.parts.iter().map(|it| &it.ends))
                };
                match found.iter_mut().find(goes_alike) {
                    Some((_, known)) => known.slots.extend(new.slots),
                    None => found.push((target, new)),
                }
            }
        }
        found.iter_mut().for_each(|it| it.1.slots.order_by_key(|slot| slot.opens + slot.takes));
        found.order_by_key(|(target, it)| {
            (*target, self.allowed(end, it).unwrap_or(Seconds::FOREVER))
        });
        found.dedup_by_key(|it| it.0);
        found
    }

    /// The last moment to book a pick-up on a trip. None if the trip does not run.
    pub fn last_booking(&self, trip_id: &str, day: Day, pick_up: Instant) -> Option<Instant> {
        let rides = self.rides_around_the_day(&Table::filled(false, self.network.lines.len()));
        let is_its =
            |it: &Booked| it.day == day && self.network.on_demand.trips[it.trip].id == trip_id;
        let rides = rides.into_iter().filter(is_its);
        rides.map(|it| book_by(self.network, it, pick_up).unwrap_or(pick_up)).min()
    }

    pub(super) fn rides_around_the_day(&self, is_avoided: &Table<LineId, bool>) -> Vec<Booked> {
        let mut rides = Vec::new();
        for (id, trip) in self.network.on_demand.trips.entries() {
            if is_avoided[trip.line] || self.gait.is_step_free && trip.step_free == StepFree::No {
                continue;
            }
            let days = self.day.plus(-1).through(self.day.plus(1));
            for day in days.filter(|&day| self.network.services[trip.service].runs_on(day)) {
                for (on, first) in trip.calls.iter().enumerate().filter(|it| it.1.picks_up) {
                    // The timetable has the rides between two timed stops.
                    let ends = |it: &(usize, &FlexCall)| {
                        it.1.sets_down && !(first.is_fixed && it.1.is_fixed)
                    };
                    let offs = trip.calls.iter().enumerate().skip(on + 1).filter(ends);
                    rides.extend(offs.map(|(off, _)| Booked { trip: id, day, calls: [on, off] }));
                }
            }
        }
        rides
    }

    /// The walk outward from an end's place to where a vehicle serves it. In a zone that is no way at all.
    fn way_into(&self, end: End, area: &Area) -> Option<Part> {
        let place = self.place(end)?;
        match area {
            Area::Zone(zone) => zone.contains(place.spot.point).then(|| stand_at(place)),
            Area::Stops(stops) => {
                let apart = |stop: StopId| place.spot.point.walk_to(self.network.stops[stop].point);
                let stop = stops.iter().copied().min_by_key(|&it| apart(it))?;
                let (walk, there) = (self.gait.over(apart(stop)), self.stop(stop));
                (walk.distance <= WALK_TO_A_BOOKED_RIDE.min(self.max_walk))
                    .then(|| Part::on_foot([place, there], walk))
            }
        }
    }

    /// Each with the walk to it from where the vehicle calls.
    fn targets(&self, end: End, area: &Area) -> Vec<(Target, Part)> {
        let stops = match area {
            Area::Stops(stops) => stops.clone(),
            Area::Zone(zone) => {
                let inside = self.network.stops.entries().filter(|it| zone.contains(it.1.point));
                inside.map(|it| it.0).collect()
            }
        };
        let is_first = end == End::First && self.parked_at.is_none();
        let other = is_first.then(|| self.way_into(End::Last, area)).flatten().map(|mut walk| {
            walk.ends.reverse();
            (Target::OtherPlace, walk)
        });
        stops
            .into_iter()
            .map(|it| (Target::Stop(it), stand_at(self.stop(it))))
            .chain(other)
            .collect()
    }

    /// None if none of the rides can be had.
    fn conveyance(
        &self,
        end: End,
        walks: [Part; 2],
        drive: Drive,
        rides: &[Booked],
    ) -> Option<Conveyance> {
        let (before, both) = (walks[end as usize].time, walks[0].time + walks[1].time);
        let slots = rides.iter().filter_map(|&ride| self.slot(ride, drive.time));
        let slots = slots.map(|it| Slot {
            opens: it.opens - before,
            closes: it.closes - before,
            takes: it.takes + both,
            ..it
        });
        let at = self.at - self.origin();
        let period = if self.arrive_by { at - Seconds::DAY..at } else { at..at + Seconds::DAY };
        let slots: Vec<_> =
            slots.filter(|it| it.closes >= period.start && it.opens <= period.end).collect();
        let quickest = slots.iter().min_by_key(|it| it.takes)?;
        let trip = &self.network.on_demand.trips[quickest.ride.trip];
        let [typical, safe] = durations(trip, drive.time);
        let is_timed = trip.calls[quickest.ride.calls[1]].is_fixed;
        let spread =
            Seconds(PICK_UP_WINDOW.0 / 2 + if is_timed { 0 } else { (safe - typical).0 / 2 });
        let [way_in, way_out] = walks;
        let ends = [way_in.ends[1].clone(), way_out.ends[0].clone()];
        let ride = Part {
            by: By::Booked { spread },
            ends,
            time: quickest.takes - both,
            distance: drive.distance,
        };
        let parts = [way_in, ride, way_out].into_iter().filter(|it| it.distance > 0).collect();
        let conveyance = self.conveyed(end, parts);
        // The spread holds the whole window, so one of it is margin enough.
        Some(Conveyance { slots, margin: conveyance.spread, ..conveyance })
    }

    /// When a ride can start so that both of its calls lie in their windows, and there is time to book.
    pub(super) fn slot(&self, ride: Booked, drive: Seconds) -> Option<Slot> {
        let (trip, start) =
            (&self.network.on_demand.trips[ride.trip], self.network.zone.service_start(ride.day));
        let [on, off] = ride.calls.map(|it| trip.calls[it]);
        let wait = if on.is_fixed { Seconds::ZERO } else { Seconds(PICK_UP_WINDOW.0 / 2) };
        let first = if on.is_fixed { on.window[1] } else { on.window[0] };
        let last = if off.is_fixed { off.window[0] } else { off.window[1] };
        // A line that keeps to times fits the ride in, whatever the estimate says.
        let takes = durations(trip, drive)[0] + wait;
        let takes = if on.is_fixed || off.is_fixed { takes.min(last - first) } else { takes };
        let takes = takes.max(off.window[0] - on.window[1]);
        let [mut opens, closes] =
            [first.max(off.window[0] - takes), on.window[1].min(last - takes)].map(|it| start + it);
        if let Some(now) = self.booked_at {
            opens = match ride.booking(self.network).map(|it| it.notice) {
                Some(Notice::Ahead(notice)) => opens.max(now + notice),
                _ if book_by(self.network, ride, closes).is_some_and(|it| it < now) => return None,
                _ => opens.max(now),
            };
        }
        let origin = self.origin();
        (opens <= closes && takes > Seconds::ZERO).then(|| Slot {
            opens: opens - origin,
            closes: closes - origin,
            takes,
            ride,
        })
    }
}

fn stand_at(place: Waypoint) -> Part {
    Part::on_foot([place.clone(), place], Default::default())
}

/// What a ride typically takes, and what it seldom exceeds.
pub(super) fn durations(trip: &FlexTrip, drive: Seconds) -> [Seconds; 2] {
    let by = |it: Detour| {
        Seconds((i64::from(drive.0) * i64::from(it.percent) / 100).min(Seconds::DAY.0.into()) as i32)
            + it.offset
    };
    let [mean, safe] = USUAL_DETOURS.map(|percent| Detour { percent, offset: Seconds::ZERO });
    let safe_one = trip.safe.map(by);
    let typical = trip.mean.map_or_else(|| by(mean).min(safe_one.unwrap_or(Seconds::FOREVER)), by);
    [typical, safe_one.unwrap_or_else(|| by(safe)).max(typical)]
}

impl Booked {
    /// A ride to a zone from a timed stop is booked by the rule for setting down.
    pub fn booking(self, network: &Network) -> Option<&Booking> {
        let [on, off] = self.calls.map(|it| network.on_demand.trips[self.trip].calls[it]);
        Some(&network.on_demand.bookings[on.bookings[0].or(off.bookings[1])?])
    }
}

/// For a pick-up at this time. None if the ride needs no notice.
pub(crate) fn book_by(network: &Network, ride: Booked, pick_up: Instant) -> Option<Instant> {
    match ride.booking(network)?.notice {
        Notice::None => None,
        Notice::Ahead(notice) => Some(pick_up - notice),
        Notice::DaysBefore { days, time, counted } => {
            let counts = |day: &Day| counted.is_none_or(|it| network.services[it].runs_on(*day));
            let mut before = (1..=366).map(|back| ride.day.plus(-back)).filter(counts);
            let day = days.checked_sub(1).map_or(Some(ride.day), |it| before.nth(it as usize));
            Some(network.zone.instant(day.unwrap_or(ride.day.plus(-(days.min(366) as i32))), time))
        }
    }
}
