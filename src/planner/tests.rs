//! A network so large that each request gets a region of it, and that is downloaded in pieces.

use std::fmt::Write;
use std::sync::LazyLock;

use super::Planner;
use crate::api::{Answer, Leg, Request};
use crate::feed::Feed;
use crate::tuning::PLANNED_WHOLE;
use crate::{Compiler, Source};

static COUNTRY: LazyLock<Vec<u8>> = LazyLock::new(|| country(2));

/// Three towns with a bus each, of which A and B share a railway. From A, seven short bus lines lead
/// 210 km north. The vehicle of the fourth goes on as the fifth.
fn country(minutes_between_buses: usize) -> Vec<u8> {
    let [mut stops, mut routes, mut trips, mut times] = [(); 4].map(|()| String::new());
    let mut line = |id: &str, kind: u8, stops: &[String], starts: Vec<usize>, hop: usize| {
        writeln!(routes, "{id},{id},{kind}").unwrap();
        for (number, start) in starts.into_iter().enumerate() {
            let block =
                if ["N3", "N4"].contains(&id) { format!("{number}") } else { String::new() };
            writeln!(trips, "{id},daily,{id}-{number},{block}").unwrap();
            for (call, stop) in stops.iter().enumerate() {
                let minute = start + call * hop;
                let time = format!("{}:{:02}:00", minute / 60, minute % 60);
                writeln!(times, "{id}-{number},{stop},{call},{time},{time}").unwrap();
            }
        }
    };
    let mut stop = |id: String, lat: f64, lon: f64| {
        writeln!(stops, "{id},{id},{lat},{lon}").unwrap();
        id
    };
    for (town, lat, lon) in [("A", 50.0, 8.0), ("B", 50.0, 12.0), ("C", 44.0, 8.0)] {
        let own = [0, 1, 2].map(|it| stop(format!("{town}{it}"), lat, lon + 0.06 * f64::from(it)));
        line(town, 3, &own, (0..1440).step_by(minutes_between_buses).collect(), 5);
    }
    line("Rail", 2, &["A2".into(), "B0".into()], vec![540, 600, 660], 120);
    let mut last = "A0".to_owned();
    for leg in 0..7 {
        let next = stop(format!("V{leg}"), 50.27 + 0.27 * leg as f64, 8.0);
        line(
            &format!("N{leg}"),
            3,
            &[last, next.clone()],
            vec![540 + 45 * leg, 660 + 45 * leg],
            40,
        );
        last = next;
    }
    (0..PLANNED_WHOLE).for_each(|it| _ = stop(format!("x{it}"), 40.0, 0.0001 * it as f64));
    let feed = Feed(Default::default()).with(&format!(
        "# agency.txt\nagency_name,agency_url,agency_timezone\nAll,https://example.org,Europe/Berlin
        # calendar_dates.txt\nservice_id,date,exception_type\ndaily,20260304,1\ndaily,20260320,1
        # stops.txt\nstop_id,stop_name,stop_lat,stop_lon\n{stops}
        # routes.txt\nroute_id,route_short_name,route_type\n{routes}
        # trips.txt\nroute_id,service_id,trip_id,block_id\n{trips}
        # stop_times.txt\ntrip_id,stop_id,stop_sequence,arrival_time,departure_time\n{times}"
    ));
    Compiler::new().feed(Source::files(feed.0)).run().unwrap().snapshot
}

fn open() -> Planner {
    Planner::open(&COUNTRY).unwrap()
}

fn trip(from: &str, to: &str) -> Request {
    Request::new(format!("stop:{from}"), format!("stop:{to}")).at("2026-03-04T08:00")
}

/// A star marks a line into which the rider stays on board.
fn lines(answer: &Answer) -> String {
    let rides = answer.journeys[0].legs.iter().filter_map(|leg| match leg {
        Leg::Ride(it) => {
            Some(format!("{}{}", if it.stay_seated { "*" } else { "" }, it.route_name))
        }
        Leg::Walk(_) => None,
    });
    rides.collect::<Vec<_>>().join(" ")
}

fn laid_out(planner: &Planner) -> Vec<&str> {
    let lanes = planner.timetables[0].iter().flat_map(|it| it.lanes.iter());
    lanes.map(|it| &*planner.city.network.lines[it.line].name).collect()
}

fn pieces(snapshot: &[u8]) -> (Planner, Vec<Vec<u8>>) {
    let mut files = crate::cut_up(snapshot, 1).unwrap();
    (Planner::open_base(&files.remove(0)).unwrap(), files)
}

#[test]
fn a_request_lays_out_the_lines_around_its_ends_and_the_trunks_between() {
    let mut planner = open();
    assert_eq!(lines(&planner.plan(&trip("C0", "C2")).unwrap()), "C");
    assert_eq!(laid_out(&planner), ["C"]);
    assert_eq!(lines(&planner.plan(&trip("A0", "B2")).unwrap()), "A Rail B");
    assert!(laid_out(&planner).contains(&"N1") && !laid_out(&planner).contains(&"N5"));
}

#[test]
fn the_region_widens_until_a_chain_of_buses_fits_and_that_journey_can_be_followed() {
    let (mut planner, request) = (open(), trip("A0", "V6"));
    let answer = planner.plan(&request).unwrap();
    assert_eq!(lines(&answer), "N0 N1 N2 N3 *N4 N5 N6");

    let journey = &answer.journeys[0];
    let rechecked = open().recheck(&request, &journey.chosen_rides()).unwrap();
    assert_eq!(rechecked.journey.unwrap().arrival, journey.arrival);
    let (_, guidance) = open().start_trip(&request, journey, None).unwrap();
    assert_eq!(guidance.journey.unwrap().arrival, journey.arrival);
}

#[test]
fn an_answer_does_not_depend_on_what_was_asked_before() {
    let (mut planner, request) = (open(), trip("A0", "B2"));
    let expected = open().plan(&request).unwrap();
    planner.plan(&trip("C0", "C2")).unwrap();
    assert_eq!(planner.plan(&request).unwrap(), expected);
    // Its timetable gives way to another day's, and comes back with other numbers.
    assert!(!planner.line("N5", 3, Some("2026-03-20T08:00")).unwrap().is_empty());
    assert!(!planner.departures("stop:V5", 3, Some("2026-03-04T08:00")).unwrap().is_empty());
    assert_eq!(planner.plan(&request).unwrap(), expected);
}

#[test]
fn the_pieces_of_a_request_give_the_answer_of_the_whole() {
    let (mut planner, files) = pieces(&COUNTRY);
    for request in [trip("C0", "C2"), trip("A0", "B2")] {
        let needed = planner.pieces_for(&request, &[]).unwrap();
        assert!((1..files.len()).contains(&needed.len()), "{needed:?} of {}", files.len());
        planner.add_pieces(&Vec::from_iter(needed.iter().map(|&it| &*files[it]))).unwrap();
        assert!(planner.pieces_for(&request, &[]).unwrap().is_empty());
        assert_eq!(planner.plan(&request).unwrap(), open().plan(&request).unwrap());
    }
    planner.add_pieces(&Vec::from_iter(files.iter().rev().map(Vec::as_slice))).unwrap();
    let (own, whole) = (&planner.city.network, open().city.network);
    assert!(own.trips == whole.trips && own.trip_ids == whole.trip_ids);
    assert_eq!(lines(&planner.plan(&trip("A0", "V6")).unwrap()), "N0 N1 N2 N3 *N4 N5 N6");
}

#[test]
fn a_piece_that_is_cut_off_or_of_another_timetable_is_refused_and_nothing_is_lost() {
    let ((mut planner, files), (_, others)) = (pieces(&COUNTRY), pieces(&country(3)));
    let lacking = planner.pieces_for(&trip("A0", "B2"), &[]).unwrap();
    let good = &*files[lacking[lacking.len() - 1]];
    for (bad, cause) in [(&files[0][..99], "cut off"), (&others[0], "another timetable")] {
        let error = planner.add_pieces(&[good, bad]).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
        assert_eq!(planner.pieces_for(&trip("A0", "B2"), &[]).unwrap(), lacking);
    }
    assert!(Planner::open(&files[0]).err().unwrap().message.contains("only a piece"));
}
