//! Guidance for a rider whose docks run empty or full.

use surehop::{EndMode, Leg, Planner, Request, TripStep, TroubleCode};

use super::Rider;
use crate::kit::{instant, rides};
use crate::modes::{leg_by, outline};
use crate::shared_bikes::{commute, docks_at, errand, town_with_docks};

fn rider(request: &Request) -> Rider {
    Rider::in_snapshot(town_with_docks(), request, None)
}

impl Rider {
    fn hears_of_docks(&mut self, empty: &[&str], full: &[&str]) -> &mut Self {
        let message = docks_at(&self.time, empty, full);
        self.with(|it| it.live = Some(message))
    }

    /// Those of the shared bike.
    fn docks(&mut self) -> [String; 2] {
        let ride = leg_by(self.told().journey.as_ref().unwrap(), "sharedBike");
        [ride.from.name.clone(), ride.to.name.clone()]
    }
}

#[test]
fn a_trip_starts_with_the_odds_of_its_card() {
    let by = |access| {
        let mut request = commute();
        request.access = access;
        request
    };
    for request in [commute(), errand(), by(EndMode::Bike), by(EndMode::DropOff)] {
        let mut planner = Planner::open(&town_with_docks()).unwrap();
        let card = planner.plan(&request).unwrap().journeys.remove(0);
        let told = planner.start_trip(&request, &card, None).unwrap().1.journey.unwrap();
        let [card, told] = [card, told].map(|it| {
            let chance = rides(&it).next().unwrap().catch_chance;
            (chance, instant(&it.arrival_range.p90), it.terms.walking)
        });
        assert_eq!(told, card, "{:?}", request.access);
    }
}

#[test]
fn an_empty_dock_is_trouble_until_the_rider_plans_on_by_the_next() {
    let rider = &mut rider(&commute());
    assert_eq!(
        rider.at("07:15").hears_of_docks(&["door"], &[]).trouble(),
        Some(TroubleCode::DockEmpty)
    );
    let (trouble, journey) =
        (rider.told.trouble.clone().unwrap(), rider.told.journey.clone().unwrap());
    assert_eq!(trouble.message, "There are no bikes at door.");
    assert!(matches!(&journey.legs[trouble.leg.unwrap()], Leg::Walk(it) if it.from.name == "door"));
    assert_eq!(journey.arrival_range.promise, None);
    assert_eq!(rider.reloads().at("08:01").trouble(), Some(TroubleCode::DockEmpty));
    assert_eq!(rider.at("08:01").replans().docks(), ["corner", "forecourt"]);
    assert_eq!(rider.trouble(), None);
}

#[test]
fn the_last_bike_may_be_the_riders_own() {
    let rider = &mut rider(&commute());
    assert_eq!(rider.at("07:40").hears_of_docks(&["door"], &[]).trouble(), None);
    assert_eq!(rider.told().step, TripStep::SharedBike);
}

#[test]
fn a_rider_on_the_bike_is_led_from_a_full_dock_to_the_next() {
    for time in ["07:40", "08:05"] {
        let rider = &mut rider(&commute());
        assert_eq!(
            rider.at("07:40").hears_of_docks(&[], &["forecourt"]).trouble(),
            Some(TroubleCode::DockFull)
        );
        assert_eq!(rider.at(time).told().step, TripStep::SharedBike);
        assert_eq!(rider.at(time).replans().docks()[1], "yard");
        assert_eq!((rider.trouble(), rider.told().step), (None, TripStep::SharedBike));
        assert!(outline(rider.told().journey.as_ref().unwrap()).starts_with("sharedBike, walk, "));
    }
}

#[test]
fn a_dock_after_the_train_is_changed_on_board_or_on_the_way_to_it() {
    for time in ["08:10", "08:40"] {
        let rider = &mut rider(&errand());
        assert_eq!(
            rider.at("08:10").hears_of_docks(&["near"], &[]).trouble(),
            Some(TroubleCode::DockEmpty)
        );
        assert_eq!(rider.at(time).replans().docks(), ["next", "end"]);
    }
}

#[test]
fn a_rider_who_has_waited_for_a_bike_goes_on_from_its_dock() {
    let rider = &mut rider(&errand());
    rider.at("08:10").hears_of_docks(&["near"], &[]);
    assert_eq!(rider.at("09:30").hears_of_docks(&[], &[]).trouble(), None);
    assert_eq!(rider.at("09:32").told().step, TripStep::SharedBike);
}
