use super::*;
use crate::geo::Point;
use crate::network::{Access, Mode, StepFree};

#[test]
fn exceptions_add_to_and_take_from_a_rhythm_whose_last_day_counts() {
    let network = riverside();
    let week = &network.services[trip(&network, "out").service];
    let days = ["2026-03-02", "2026-03-07", "2026-03-14", "2026-04-03", "2026-04-24", "2026-04-27"];
    assert_eq!(days.map(|text| week.runs_on(day(text))), [true, false, true, false, true, false]);
}

#[test]
fn either_calendar_file_is_enough() {
    let days = |missing| compile([Feed::riverside().without(missing)]).days().unwrap();
    assert_eq!(days("calendar.txt"), (day("2026-03-14"), day("2026-04-03")));
    assert_eq!(days("calendar_dates.txt"), (day("2026-03-02"), day("2026-04-26")));
}

#[test]
fn a_calendar_without_end_is_cut_to_the_limit() {
    let network = compile([Feed::riverside().replacing("20260424", "99991231")]);
    assert_eq!(network.days().unwrap().1, Day::LAST);
}

#[test]
fn the_zone_knows_when_clocks_change() {
    let zone = riverside().zone;
    assert_eq!(zone.format(zone.service_start(day("2026-03-29"))), "2026-03-28T23:00:00+01:00");
}

#[test]
fn times_pass_midnight_however_they_are_written() {
    let wrapped = Feed::riverside().replacing(",24:00", ",00:00").replacing(",24:10", ",00:10");
    assert_eq!(course(&riverside(), "owl"), "A 23:50, B 24:00, D 24:10");
    assert_eq!(course(&compile([wrapped]), "owl"), "A 23:50, B 24:00, D 24:10");
}

#[test]
fn blank_times_follow_the_shape_or_else_the_stops() {
    let course = |feed| course(&compile([feed]), "out");
    assert_eq!(course(Feed::riverside().replacing("2.25", "0.9")), "A 08:00, B 08:04, C 08:20");
    let unmeasured = Feed::riverside().replacing("2.25", "").replacing("50.020100", "50.030100");
    assert_eq!(course(unmeasured), "A 08:00, B 08:15, C 08:20");
}

#[test]
fn a_loop_keeps_both_its_calls_and_their_numbers() {
    let network = compile([Feed::riverside().with_rows("stop_times.txt", &["out,8:30,8:30,A,75"])]);
    assert_eq!(course(&network, "out"), "A 08:00, B 08:10, C 08:20, A 08:30");
    assert_eq!(network.numberings[trip(&network, "out").numbering], [10, 20, 30, 75]);
}

#[test]
fn trips_share_a_pattern_when_their_calls_and_vehicles_are_alike() {
    let shares = |vehicle: &str, second_call: &str| {
        let feed = Feed::riverside().with_rows("trips.txt", &[&format!("bus,week,x,,,,{vehicle}")]);
        let calls = ["x,8:26,8:26,C,1", second_call, "x,8:40,8:40,A,3"];
        let network = compile([feed.with_rows("stop_times.txt", &calls)]);
        trip(&network, "x").pattern == trip(&network, "back").pattern
    };
    assert!(shares("1", "x,8:30,8:30,B,2"), "overtaking is left to the search");
    assert!(!shares("2", "x,8:30,8:30,B,2"));
    assert!(!shares("1", "x,8:30,8:30,B,2,,1"));
}

#[test]
fn a_trip_keeps_its_bans_block_vehicle_and_mode() {
    let network = riverside();
    let [out, back, owl, train] = ["out", "back", "owl", "train"].map(|id| trip(&network, id));
    assert_eq!(network.calls[out.pattern][1].alighting, Access::AskDriver);
    assert_eq!(network.calls[owl.pattern][1].boarding, Access::Banned);
    assert!(out.block.is_some() && out.block == back.block && owl.block.is_none());
    let step_free = [out, owl, train].map(|trip| network.patterns[trip.pattern].step_free);
    assert_eq!(step_free, [StepFree::Yes, StepFree::No, StepFree::Unknown]);
    assert_eq!(network.line_of(train.pattern).mode(), Mode::Rail);
}

#[test]
fn a_stop_headsign_holds_for_its_own_call() {
    let network = riverside();
    let signs = [0, 1]
        .map(|position| &network.headsigns[network.headsign_at(trip(&network, "back"), position)]);
    assert_eq!(signs, ["Brücke", "Mühle"]);
}

#[test]
fn frequencies_stay_as_headways() {
    let network = riverside();
    let headways = network.headways[trip(&network, "shuttle").pattern].iter();
    let headways: Vec<_> = headways.map(|it| (clock(it.start), it.runs(), it.is_exact)).collect();
    assert_eq!(headways, [("06:00".into(), 18, true), ("09:00".into(), 33, false)]);
    assert_eq!(course(&network, "shuttle"), "Z 06:00, M2 06:30");
}

#[test]
fn a_shape_is_cut_at_the_stops_and_shared() {
    let network = riverside();
    let [out, owl] = ["out", "owl"].map(|id| &network.calls[trip(&network, id).pattern]);
    assert_eq!(network.shapes[out[1].shape.unwrap()], [Point { lat: 50_010_100, lon: 8_505_100 }]);
    assert_eq!((out[2].shape, owl[1].shape), (None, out[1].shape));
}

#[test]
fn a_shape_that_passes_a_stop_twice_is_followed_in_order() {
    let feed = Feed::riverside().with_rows("stop_times.txt", &["out,8:30,8:30,B,40"]);
    let return_leg = ["along,50.030100,8.490100,5", "along,50.020100,8.500100,6"];
    let network = compile([feed.with_rows("shapes.txt", &return_leg)]);
    let calls = &network.calls[trip(&network, "out").pattern];
    let east: Vec<i32> = network.path(calls).map(|point| point.lon / 1000).collect();
    assert_eq!(east, [8500, 8505, 8500, 8500, 8490, 8500]);
}
