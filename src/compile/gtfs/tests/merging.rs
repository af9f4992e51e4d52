use super::*;

fn ferry(zone: &str) -> Feed {
    Feed(Default::default()).with(&format!(
        "# agency.txt
        agency_name,agency_timezone
        Ferries,{zone}
        # stops.txt
        stop_id,stop_name,stop_lat,stop_lon
        A,Island,50.5,8.5
        Q,Quay,50.001100,8.500100
        # routes.txt
        route_id,route_type
        boat,4
        # calendar_dates.txt
        service_id,date,exception_type
        week,20260304,1
        week,20260311,1
        # trips.txt
        route_id,service_id,trip_id,block_id
        boat,week,sail,7
        # stop_times.txt
        trip_id,departure_time,stop_id,stop_sequence
        sail,00:30:00,Q,1
        sail,01:30:00,A,2"
    ))
}

/// Each run's start, as the clock at its first stop shows it.
fn sailings(network: &Network) -> Vec<String> {
    let copies = network.trip_ids.entries().filter(|&(_, id)| id == "sail");
    let runs = copies.map(|(id, _)| &network.trips[id]).flat_map(|trip| {
        let days = day("2026-03-01").through(day("2026-03-31"));
        let days = days.filter(|&day| network.services[trip.service].runs_on(day));
        days.map(|day| network.zone.service_start(day) + trip.start)
    });
    let mut runs: Vec<_> = runs.map(|at| network.zone_at(stop(network, "Q")).format(at)).collect();
    runs.sort();
    runs
}

#[test]
fn only_clashing_ids_get_a_prefix_and_walks_join_the_feeds() {
    let network = compile([Feed::riverside(), ferry("Europe/Berlin")]);
    assert_eq!(course(&network, "out"), "feed:A 08:00, B 08:10, C 08:20");
    assert_eq!(course(&network, "sail"), "Q 00:30, feed2:A 01:30");
    assert_eq!(network.walks[stop(&network, "Q")][0].to, stop(&network, "feed:A"));
    assert_ne!(trip(&network, "sail").block, trip(&network, "out").block);
}

#[test]
fn a_feed_whose_clocks_change_on_other_days_keeps_its_local_times() {
    let network = compile([Feed::riverside(), ferry("America/New_York")]);
    assert_eq!(sailings(&network), ["2026-03-04T00:30:00-05:00", "2026-03-11T00:30:00-04:00"]);
}

#[test]
fn a_run_from_further_east_may_start_on_the_day_before() {
    let network = compile([Feed::riverside(), ferry("Europe/Helsinki")]);
    assert_eq!(sailings(&network), ["2026-03-04T00:30:00+02:00", "2026-03-11T00:30:00+02:00"]);
}
