use super::*;
use crate::geo::Point;
use crate::network::{Area, Detour, FlexTrip, Notice};

fn flex_trip<'a>(network: &'a Network, id: &str) -> &'a FlexTrip {
    network.on_demand.trips.iter().find(|trip| trip.id == id).unwrap()
}

/// As `A 10:00, Heath 10:00-10:30 on`, where a call is only for getting `on` or `off`.
fn calls(network: &Network, id: &str) -> String {
    let calls = flex_trip(network, id).calls.iter().map(|call| {
        let place = match &network.on_demand.areas[call.area] {
            Area::Zone(zone) => format!("<{}>", zone.name),
            Area::Stops(all) => {
                Vec::from_iter(all.iter().map(|&it| &network.stop_ids[it])).join("+")
            }
        };
        let [start, end] = call.window.map(clock);
        let time = if call.is_fixed { end } else { format!("{start}-{end}") };
        let only = [" off", " on"][usize::from(call.picks_up)];
        format!("{place} {time}{}", if call.picks_up == call.sets_down { "" } else { only })
    });
    Vec::from_iter(calls).join(", ")
}

#[test]
fn a_call_is_in_a_zone_or_at_a_group_of_stops() {
    let network = compile([Feed::dial_a_ride()]);
    assert_eq!(calls(&network, "feeder"), "<> 06:00-20:00 on, D+M1+M2 06:00-20:30 off");
    assert!(network.served_stops()[stop(&network, "D")]);
    assert!(!network.walks[stop(&network, "D")].is_empty());
}

#[test]
fn a_line_that_deviates_is_also_an_ordinary_trip() {
    let network = compile([Feed::dial_a_ride()]);
    assert_eq!(calls(&network, "swerve"), "A 10:00, <Große Heide> 10:00-10:30, C 10:30");
    assert_eq!(course(&network, "swerve"), "A 10:00, C 10:30");
    assert!(flex_trip(&network, "swerve").calls[0].bookings[0].is_some());
}

#[test]
fn a_hole_is_outside_its_zone() {
    let network = compile([Feed::dial_a_ride()]);
    let (_, zone) = network.on_demand.zones().find(|it| it.1.name == "Große Heide").unwrap();
    let points = [(50.0, 8.5), (49.912, 8.418), (50.1, 8.5)];
    let found = points.map(|(lat, lon)| zone.contains(Point::from_degrees(lat, lon).unwrap()));
    assert_eq!(found, [true, false, false]);
}

#[test]
fn offsets_are_seconds_in_trips_and_minutes_in_stop_times() {
    let detour = |percent, offset| Some(Detour { percent, offset: Seconds(offset) });
    for feed in [Feed::dial_a_ride(), Feed::dial_a_ride().replacing(",1.2,5", ",1.2,300")] {
        let network = compile([feed]);
        let FlexTrip { mean, safe, .. } = *flex_trip(&network, "door");
        assert_eq!([mean, safe], [detour(120, 300), detour(150, 600)]);
    }
}

#[test]
fn the_days_of_the_booking_office_do_not_lengthen_the_timetable() {
    let network = compile([Feed::dial_a_ride()]);
    let rule = flex_trip(&network, "door").calls[0].bookings[0].unwrap();
    let booking = &network.on_demand.bookings[rule];
    let Notice::DaysBefore { days: 1, time, counted: Some(office) } = booking.notice else {
        panic!("{booking:?}")
    };
    assert_eq!((&*clock(time), &*booking.url), ("17:00", "https://example.org/book"));
    assert!(network.services[office].runs_on(day("2026-01-02")));
    assert_eq!(network.days(), Some((day("2026-03-02"), day("2026-04-26"))));
}

#[test]
fn the_drafts_name_zones_and_groups_as_stops() {
    let times = "# stop_times.txt
        trip_id,stop_sequence,stop_id,start_pickup_dropoff_window,end_pickup_dropoff_window
        door,1,all,22:00:00,01:00:00
        door,2,hubs,22:00:00,25:00:00
        # trips.txt
        route_id,service_id,trip_id
        van,end,door";
    let groups = "# location_groups.txt
        location_group_id,location_id,location_group_name
        all,heath,Land
        all,isles,
        hubs,D,";
    let areas = "# areas.txt
        area_id,area_name
        all,Land
        # stop_areas.txt
        area_id,stop_id
        all,heath
        all,isles
        hubs,D";
    for members in [groups, areas] {
        let feed = Feed::dial_a_ride().without("location_groups.txt");
        let network = compile([feed.without("location_group_stops.txt").with(times).with(members)]);
        assert_eq!(calls(&network, "door"), "<Land> 22:00-25:00, D 22:00-25:00");
        assert_eq!(network.on_demand.zones().map(|it| it.1.polygons.len()).sum::<usize>(), 3);
    }
}

#[test]
fn merged_feeds_keep_their_ids_and_their_clocks() {
    let other = Feed::dial_a_ride().replacing("Riverside", "Far").replacing("Berlin", "London");
    let network = compile([Feed::dial_a_ride(), other]);
    assert_eq!(
        calls(&network, "feed:swerve"),
        "feed:A 10:00, <Große Heide> 10:00-10:30, feed:C 10:30"
    );
    assert_eq!(
        calls(&network, "feed2:swerve"),
        "feed2:A 11:00, <Große Heide> 11:00-11:30, feed2:C 11:30"
    );
    assert_eq!(course(&network, "feed2:swerve"), "feed2:A 11:00, feed2:C 11:30");
}

#[test]
fn a_later_release_takes_over_on_demand_trips_too() {
    let network = compile([
        Feed::dial_a_ride(),
        Feed::dial_a_ride().replacing("202603", "202604").replacing("week,20260414,1", ""),
    ]);
    let last_day = |id| network.services[flex_trip(&network, id).service].last_day();
    assert_eq!(last_day("feed:feeder"), Some(day("2026-04-01")));
}

#[test]
fn trips_that_differ_in_bikes_are_different_patterns() {
    let network = compile([Feed::dial_a_ride()]);
    let bikes =
        ["out", "later", "swerve"].map(|id| network.patterns[trip(&network, id).pattern].bikes);
    assert_eq!(bikes, [Some(true), Some(false), None]);
}
