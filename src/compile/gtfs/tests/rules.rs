use super::*;
use crate::network::{ChangeKind, Scope};

fn kinds(network: &Network, from: &str, to: &str) -> Vec<ChangeKind> {
    let rules = network.changes[stop(network, from)].iter();
    rules.filter(|rule| rule.to == stop(network, to)).map(|rule| rule.kind).collect()
}

#[test]
fn a_rule_for_a_station_covers_its_platforms_in_one_direction() {
    let network = riverside();
    assert_eq!(kinds(&network, "M2", "M1"), [ChangeKind::AtLeast(Seconds(240))]);
    assert_eq!(kinds(&network, "D", "M2"), [ChangeKind::Forbidden]);
    assert_eq!(kinds(&network, "M2", "D"), []);
}

#[test]
fn the_most_specific_rule_comes_first() {
    let network = compile([Feed::riverside().with(
        "# transfers.txt
        from_stop_id,to_stop_id,from_route_id,to_route_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time
        C,M,,,,,2,700
        C,M1,,,,,2,6
        C,M1,bus,,,,2,5
        C,M1,bus,rail,,,2,4
        C,M,,,,train,2,3
        C,M1,,rail,out,,2,2
        C,M1,bus,rail,out,train,2,1",
    )]);
    let expected = [1, 2, 3, 4, 5, 6].map(|time| ChangeKind::AtLeast(Seconds(time)));
    assert_eq!(kinds(&network, "C", "M1"), expected);
}

#[test]
fn a_trip_that_a_rule_names_has_a_pattern_of_its_own() {
    let feed = Feed::riverside().with_rows("trips.txt", &["rail,week,twin,Zoll,,,0"]);
    let network =
        compile([feed.with_rows("stop_times.txt", &["twin,9:30,,M1,1", "twin,14:05,,Z,2"])]);
    let pattern = trip(&network, "train").pattern;
    assert_eq!(network.changes[stop(&network, "C")][0].onto, Scope::Pattern(pattern));
    assert_eq!(network.trips_of(pattern).count(), 1);
}

#[test]
fn staying_on_board_is_allowed_or_forbidden_by_trip() {
    let network = compile([Feed::riverside().with_rows("transfers.txt", &[",,,,back,owl,5,"])]);
    let ids = &network.trip_ids;
    let mut rules: Vec<_> =
        network.seat_rules.iter().map(|it| (&ids[it.from], &ids[it.to], it.is_allowed)).collect();
    rules.sort_unstable();
    assert_eq!(rules, [("back", "owl", false), ("out", "back", true)]);
}
