//! Shared bikes: which docks to count on, and what to do if one is empty or full.

use serde::{Deserialize, Serialize};

use super::part::MOST_DOUBT_OF_A_DOCK;
use super::{By, DockOdds, End, Modes, Part, Reached, Waypoint};
use crate::api::{EndMode, WalkLeg, Warning, WarningCode};
use crate::geo::{Nearby, Point};
use crate::network::DockId;
use crate::order::Order;
use crate::roads::Start;
use crate::time::Seconds;
use crate::tuning::{
    COUNT_HOLDS, COUNT_IS_FORGOTTEN, DOCKS_TO_TRY, LONGEST_SHARED_RIDE, TO_DOCK, TURNOVER,
    USUALLY_FAILS, WALK_FROM_A_VEHICLE, WALK_TO_A_DOCK,
};
use crate::walk::{Conveyance, WalkLimits};

/// What a rider wants of a dock.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Need {
    Bike,
    Place,
}

impl Need {
    pub const BOTH: [Self; 2] = [Self::Bike, Self::Place];
}

/// What is taken to be known of the docks.
#[derive(Clone)]
pub(crate) enum Counts {
    /// The live ones. Where those are silent, the docks at these points are remembered to fail.
    Live(Vec<(Point, Need)>),
    /// No dock ever fails.
    Ample,
}

impl Modes<'_> {
    pub(super) fn by_shared_bike(&self, end: End) -> Vec<Reached> {
        let docks: Vec<_> = self.network.docks.ids().collect();
        self.shared_rides(end, &docks)
            .iter()
            .flat_map(|parts| self.on_to_stops(end, parts))
            .collect()
    }

    pub(super) fn shared_bike_all_the_way(&self) -> Option<Conveyance> {
        let walks = self.walks_to_docks(End::Last, Need::Place);
        let whole = walks.into_iter().filter_map(|(dock, mut walk)| {
            let mut parts = self.shared_rides(End::First, &[dock]).pop()?;
            walk.ends.reverse();
            parts.push(walk);
            Some(Conveyance::of(parts, self.is_punctual))
        });
        whole.min_by_key(Conveyance::expected)
    }

    /// Why a rider who asks for a shared bike gets none at an end.
    pub fn dock_warnings(&self) -> Vec<Warning> {
        let ends = [(End::First, Need::Bike), (End::Last, Need::Place)].into_iter();
        let ends = ends.filter(|it| self.modes[it.0 as usize] == EndMode::SharedBike);
        let warning = |(end, need): (End, Need)| {
            let near = self.docks_near(self.place(end)?.spot.point);
            let (code, cause) = match (end, near.is_empty()) {
                (End::First, true) => (WarningCode::NoDockAtStart, "No dock lies near the start"),
                (End::Last, true) => {
                    (WarningCode::NoDockAtEnd, "No dock lies near the destination")
                }
                _ if near.iter().any(|&it| self.will_do(it, need)) => return None,
                (End::First, _) => (WarningCode::DocksEmpty, "The docks near the start are empty"),
                _ => (WarningCode::DocksFull, "The docks near the destination are full"),
            };
            Some(code.because(format!("{cause}, so no shared bike is planned there.")))
        };
        ends.filter_map(warning).collect()
    }

    /// For an end of a ride on a shared bike. None if there is no count of that dock.
    pub fn counted_odds(&self, ride: &WalkLeg, need: Need) -> Option<DockOdds> {
        let dock =
            self.dock_at(ride.dock(need).point()).filter(|&it| self.live.dock(it).is_some())?;
        let on_foot = self.gait.over(ride.distance).time - (ride.duration() - TO_DOCK);
        Some(self.odds(dock, need, on_foot))
    }

    /// For a rider who has a bike, and finds no place for it at a dock.
    pub fn on_to_the_next_dock(&self, from: Point, full: Point) -> Option<Conveyance> {
        let (next, wheels) = (self.next_dock(self.dock_at(full)?, Need::Place)?, self.bike());
        let starts = [Start { point: from, after: Seconds::ZERO }];
        let targets = [self.point(next)];
        let mut found =
            self.roads.spread(self.network, wheels, (&starts, true), &targets, Seconds::HOUR);
        let has_a_bike = DockOdds { chance: 0.0, loss: Seconds::ZERO, next: None };
        let by = By::SharedBike(wheels, [has_a_bike, self.odds(next, Need::Place, Seconds::ZERO)]);
        let ends = [Waypoint::named(from, ""), self.waypoint(next)];
        let ride = Part::driven(by, ends, found.pop()??.1, TO_DOCK);
        Some(Conveyance::of(vec![ride], self.is_punctual))
    }

    /// The docks at which a rider from any of the starts can return a bike, and when.
    pub(super) fn docks_in_reach(&self, starts: &[Start]) -> Vec<Start> {
        let docks = |need| self.network.docks.ids().filter(move |&it| self.will_do(it, need));
        let near = Nearby::new(starts.iter().map(|it| it.point).enumerate());
        let longest = WALK_FROM_A_VEHICLE.min(self.max_walk);
        let taken = docks(Need::Bike).map(|dock| self.point(dock)).filter_map(|point| {
            let walks = near.around(point, Point::span_of_walk(longest)).map(|it| starts[it]);
            let walked = walks.map(|it| it.after + self.gait.over(it.point.walk_to(point)).time);
            Some(Start { point, after: walked.min()? })
        });
        let taken: Vec<_> = taken.collect();
        let points: Vec<_> = docks(Need::Place).map(|it| self.point(it)).collect();
        let rides =
            self.roads.spread(self.network, self.bike(), (&taken, true), &points, Seconds::HOUR);
        let returned = points.into_iter().zip(rides).filter_map(|(point, ride)| {
            let (start, drive) = ride.filter(|it| it.1.time <= LONGEST_SHARED_RIDE)?;
            Some(Start { point, after: taken[start].after + drive.time + TO_DOCK })
        });
        returned.collect()
    }

    /// Outward from an end's place: the walk to a dock near it, and the ride to each of these.
    fn shared_rides(&self, end: End, docks: &[DockId]) -> Vec<Vec<Part>> {
        let [near, far] =
            if end == End::First { [Need::Bike, Need::Place] } else { [Need::Place, Need::Bike] };
        let walks = self.walks_to_docks(end, near);
        let start = |(dock, walk): &(DockId, Part)| {
            let odds = self.odds(*dock, near, Seconds::FOREVER);
            let chance = if self.is_punctual { 0.0 } else { odds.chance };
            let after = walk.time + Seconds((chance * odds.loss.0.min(1800) as f32) as i32);
            Start { point: walk.ends[1].spot.point, after }
        };
        let starts: Vec<_> = walks.iter().map(start).collect();
        let docks: Vec<_> = docks.iter().copied().filter(|&it| self.will_do(it, far)).collect();
        let points: Vec<_> = docks.iter().map(|&it| self.point(it)).collect();
        let (wheels, is_onward) = (self.bike(), end == End::First);
        let found = self.roads.spread(
            self.network,
            wheels,
            (&starts, is_onward),
            &points,
            LONGEST_SHARED_RIDE,
        );
        let rides = docks.into_iter().zip(found).filter_map(|(dock, found)| {
            let (start, drive) = found?;
            let (first, walk) = walks.get(start).filter(|it| it.0 != dock)?;
            let on_foot = self.gait.over(drive.distance).time - drive.time;
            let mut odds = [self.odds(*first, near, on_foot), self.odds(dock, far, on_foot)];
            odds.rotate_left(end as usize);
            let ends = [walk.ends[1].clone(), self.waypoint(dock)];
            Some(vec![
                walk.clone(),
                Part::driven(By::SharedBike(wheels, odds), ends, drive, TO_DOCK),
            ])
        });
        rides.collect()
    }

    /// Outward from an end's place, to the nearest docks that will do.
    fn walks_to_docks(&self, end: End, need: Need) -> Vec<(DockId, Part)> {
        let Some(place) = self.place(end) else { return Vec::new() };
        let longest = WALK_TO_A_DOCK.min(self.max_walk);
        let near = self.docks_near(place.spot.point).into_iter();
        let walks =
            near.filter(|&it| self.will_do(it, need)).take(DOCKS_TO_TRY).filter_map(|dock| {
                let there = self.waypoint(dock);
                let mut places = [self.places[end as usize], std::slice::from_ref(&there.spot)];
                places.rotate_left(end as usize);
                let limits = WalkLimits { at_an_end: 0, alone: longest, in_all: self.max_walk };
                let (walk, spots) =
                    self.footways.ends(self.network, self.gait, places, limits).all_the_way?;
                Some((dock, Part::on_foot([spots[end as usize].into(), there], walk.stroll())))
            });
        walks.collect()
    }

    /// Those within a walk, the nearest first.
    fn docks_near(&self, point: Point) -> Vec<DockId> {
        let apart = |&dock: &DockId| point.walk_to(self.point(dock));
        let longest = WALK_TO_A_DOCK.min(self.max_walk);
        let mut near: Vec<_> = self.network.docks.ids().filter(|it| apart(it) <= longest).collect();
        near.order_by_key(apart);
        near
    }

    fn dock_at(&self, point: Point) -> Option<DockId> {
        self.network.docks.ids().find(|&it| self.point(it) == point)
    }

    fn next_dock(&self, dock: DockId, need: Need) -> Option<DockId> {
        let others = self.network.docks.ids().filter(|&it| it != dock && self.will_do(it, need));
        others.min_by_key(|&it| self.point(it).degrees_apart(self.point(dock)))
    }

    /// `on_foot` is what a rider who gets no bike loses by walking instead.
    fn odds(&self, dock: DockId, need: Need, on_foot: Seconds) -> DockOdds {
        let next = self.next_dock(dock, need);
        let loss = next.map_or(Seconds::HOUR, |next| {
            let apart = self.point(dock).walk_to(self.point(next));
            // A rider who finds no place rides to the next dock, and walks back.
            let ride = if need == Need::Place { f64::from(apart) / self.bike_speed } else { 0.0 };
            self.gait.over(apart).time + Seconds(ride as i32)
        });
        let (chance, walks) =
            (self.chance_of_failing(dock, need), need == Need::Bike && on_foot < loss);
        match walks {
            true => DockOdds { chance, loss: on_foot.max(Seconds::ZERO), next: None },
            false => DockOdds { chance, loss, next: next.map(|it| self.waypoint(it)) },
        }
    }

    fn will_do(&self, dock: DockId, need: Need) -> bool {
        self.chance_of_failing(dock, need) <= MOST_DOUBT_OF_A_DOCK
    }

    /// A count drifts as bikes come and go, and says less and less.
    fn chance_of_failing(&self, dock: DockId, need: Need) -> f32 {
        let usual = USUALLY_FAILS[need as usize];
        let Counts::Live(failing) = self.counts else { return 0.0 };
        let Some(status) = self.live.dock(dock) else {
            return if failing.contains(&(self.point(dock), need)) { 1.0 } else { usual };
        };
        let Some(count) = [Some(status.bikes), status.places][need as usize] else { return usual };
        // The rider gets there some time between setting off and arriving.
        let start = if self.arrive_by { self.at - Seconds::HOUR } else { self.at };
        let age = status.at.until(start).max(Seconds::ZERO);
        let turns = (age + COUNT_HOLDS).0 as f32 / TURNOVER.0 as f32;
        let short_of = (count as f32 - 0.5) / turns.sqrt();
        let by_count = if count == 0 { 1.0 } else { 0.5 / (1.0 + short_of * short_of).powi(2) };
        let faded = ((age - COUNT_HOLDS).0 as f32 / COUNT_IS_FORGOTTEN.0 as f32).clamp(0.0, 1.0);
        by_count + faded * (usual - by_count)
    }

    fn point(&self, dock: DockId) -> Point {
        self.network.docks[dock].point
    }

    fn waypoint(&self, dock: DockId) -> Waypoint {
        Waypoint::named(self.point(dock), &self.network.docks[dock].name)
    }
}
