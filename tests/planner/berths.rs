//! The way between the street and a platform takes time, even where a feed puts both at one point.

use crate::kit::{Town, town};

const BUS: u16 = 3;
const TRAM: u16 = 0;
const SUBWAY: u16 = 1;
const RAIL: u16 = 2;
const SUBURBAN_RAIL: u16 = 109;

/// A ride gets to P at 08:10. Others leave `stop`, at the same point, 119 and 120 seconds later.
fn interchange(before: u16, stop: &str, after: u16) -> Town {
    let leaving = [("soon", "08:11:59"), ("next", "08:12"), ("late", "08:20")]
        .map(|(id, time)| format!("{id} on out: {stop} {time}, Z 09:{}", &time[3..]));
    town(["in: A 08:00, P 08:10"].into_iter().chain(leaving.iter().map(String::as_str)))
        .near(stop, "P", 0)
        .route_type("in", before)
        .route_type("out", after)
}

fn best(town: &Town) -> String {
    town.plan("A", "Z", "08:00").trips().remove(0)
}

#[test]
fn it_takes_two_minutes_between_the_street_a_railway_and_a_subway() {
    for stop in ["Q", "P"] {
        for (before, after) in [(BUS, RAIL), (RAIL, BUS), (TRAM, SUBWAY), (SUBURBAN_RAIL, SUBWAY)] {
            assert_eq!(best(&interchange(before, stop, after)), "in next", "{before} to {after}");
        }
        for (before, after) in [(BUS, TRAM), (RAIL, SUBURBAN_RAIL), (SUBWAY, SUBWAY)] {
            assert_eq!(best(&interchange(before, stop, after)), "in soon", "{before} to {after}");
        }
    }
}

#[test]
fn a_bus_at_the_same_stop_as_the_trains_is_still_a_quick_change_from_a_bus() {
    let town = town(["in: A 08:00, P 08:10", "train: P 08:11, Z 08:20", "bus: P 08:11, Z 08:40"])
        .route_type("train", RAIL);
    assert_eq!(town.plan("A", "Z", "08:00").trips(), ["in bus"]);
}

#[test]
fn it_goes_by_the_riders_pace_and_not_by_the_least_time_to_change() {
    let town = interchange(BUS, "Q", RAIL);
    let at_pace =
        |speed| town.plan("A", "Z", "08:00").min_change(0).with(|it| it.walk_speed = speed);
    let trips = [2.0, 1.25, 0.7].map(|speed| at_pace(speed).trips().remove(0));
    assert_eq!(trips, ["in soon", "in next", "in late"]);
}

#[test]
fn a_time_that_the_feed_gives_holds_instead() {
    let town = interchange(BUS, "Q", RAIL).station("M", &["P", "Q"]);
    let with_rule = |rule| {
        let header = "from_stop_id,to_stop_id,transfer_type,min_transfer_time";
        best(&town.clone().file("transfers.txt", &[header, rule]))
    };
    assert_eq!(["P,Q,2,30", "P,Q,1,", "P,Q,0,"].map(with_rule), ["in soon", "in soon", "in next"]);
    let header = "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time";
    assert_eq!(best(&town.file("pathways.txt", &[header, "across,P,Q,1,1,20"])), "in soon");
}
