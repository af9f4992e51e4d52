//! Learns from one day of Kingston Transit's messages, and forecasts the next. Guides riders by them too.

use std::collections::BTreeMap;
use std::io::Read;

use surehop::{Compiler, Leg, Planner, Request, Source, TripEvent, TroubleCode};

use super::live::predictions;
use crate::kit::{instant, rides};

const SECOND_DAY: &str = "2026-01-16T04:00-05:00";
/// A time that was given no further ahead than this is taken for what happened.
const IMMINENT: i64 = 60;
const HORIZONS: [i64; 3] = [600, 1200, 3600];

/// By their timestamps.
fn messages() -> BTreeMap<i64, Vec<u8>> {
    let files = std::fs::read_dir(super::data().join("live/kingston/messages")).unwrap().flatten();
    let read = |file: std::fs::DirEntry| {
        let mut bytes = Vec::new();
        flate2::read::GzDecoder::new(std::fs::File::open(file.path()).unwrap())
            .read_to_end(&mut bytes)
            .unwrap();
        (file.file_name().to_str().unwrap().trim_end_matches(".pb.gz").parse().unwrap(), bytes)
    };
    files.map(read).collect()
}

#[test]
#[ignore = "needs SUREHOP_DATA"]
fn the_forecast_beats_the_timetable_and_its_odds_come_true() {
    let mut first = messages();
    let second = first.split_off(&instant(SECOND_DAY));
    let history =
        Source::files(first.into_iter().map(|(time, bytes)| (format!("{time}.pb"), bytes)));
    let feed = Source::path(super::data().join("live/kingston/gtfs.zip"));
    let compiled = Compiler::new().feed(feed).observed(history).run().unwrap();
    println!("{}", compiled.report.history.unwrap());
    let [mut live, mut blind] = [(); 2].map(|()| Planner::open(&compiled.snapshot).unwrap());

    let mut happened = BTreeMap::new();
    for (now, bytes) in &second {
        for (call, [arrival, _]) in predictions(bytes).into_iter().filter(|it| it.1[0] > 0) {
            happened.insert(call, Some(arrival).filter(|it| it - now <= IMMINENT));
        }
    }
    // For each arrival: how far ahead, the four errors, and whether it came after p90.
    let mut trials = Vec::new();
    for (now, bytes) in second.iter().step_by(4) {
        live.set_live("feed", bytes, None);
        let mut ahead: Vec<_> =
            predictions(bytes).into_iter().filter(|it| it.1[0] > now + IMMINENT).collect();
        ahead.sort_by_key(|((trip, _), times)| (trip.clone(), times[0]));
        for calls in ahead.chunk_by(|a, b| a.0.0 == b.0.0) {
            for (call @ (trip, stop), [told, _]) in calls.iter().skip(1).step_by(3) {
                let Some(&Some(actual)) = happened.get(call) else { continue };
                let request =
                    Request::new(format!("stop:{}", calls[0].0.1), format!("stop:{stop}"));
                let Ok(answer) = live.plan(&request) else { continue };
                for journey in answer.journeys {
                    let [Leg::Ride(ride)] = &journey.legs[..] else { continue };
                    let early = request.clone().at(&ride.scheduled_departure);
                    let learned = blind.recheck(&early, &journey.chosen_rides()).unwrap().journey;
                    let Some(learned) = learned.filter(|_| ride.trip_id == *trip) else { continue };
                    let forecasts = [
                        instant(&ride.arrival),
                        *told,
                        instant(&learned.arrival),
                        instant(&ride.scheduled_arrival),
                    ];
                    trials.push((
                        told - now,
                        forecasts.map(|it| (it - actual).abs()),
                        actual > instant(&journey.arrival_range.p90),
                    ));
                }
            }
        }
    }
    println!("ahead, arrivals, [live, agency, learned, timetable], after p90");
    for (from, until) in [0].into_iter().chain(HORIZONS).zip(HORIZONS) {
        let own: Vec<_> = trials.iter().filter(|it| (from..until).contains(&it.0)).collect();
        let errors =
            [0, 1, 2, 3].map(|of| own.iter().map(|it| it.1[of]).sum::<i64>() / own.len() as i64);
        let late = 100.0 * own.iter().filter(|it| it.2).count() as f64 / own.len() as f64;
        println!("{from} to {until} s, {}, {errors:?} s, {late:.1} %", own.len());
        assert!(errors[0] < errors[3] && late < 15.0);
    }
}

#[test]
#[ignore = "needs SUREHOP_DATA"]
fn no_bus_leaves_without_a_rider_who_stays_seated() {
    let feed = Source::path(super::data().join("live/kingston/gtfs.zip"));
    let mut planner = Planner::open(&Compiler::new().feed(feed).run().unwrap().snapshot).unwrap();
    let (messages, stops) = (Vec::from_iter(messages()), planner.drawing().stops);
    let (mut random, mut seated) = (fastrand::Rng::with_seed(1), 0);
    for burst in messages.chunk_by(|a, b| b.0 - a.0 < 120).filter(|it| it.len() > 5) {
        planner.set_live("feed", &burst[0].1, None);
        let mut trips = Vec::new();
        for _ in 0..40 {
            let [from, to] = [(); 2].map(|()| &random.choice(&stops).unwrap().place);
            let request = Request::new(from, to);
            let journeys = planner.plan(&request).unwrap().journeys;
            let journey = journeys.iter().find(|it| rides(it).any(|ride| ride.stay_seated));
            trips.extend(journey.map(|it| planner.start_trip(&request, it, None).unwrap().0));
        }
        seated += trips.len();
        for (now, bytes) in burst {
            planner.set_live("feed", bytes, None);
            let mut event = TripEvent::default();
            event.at = Some(jiff::Timestamp::from_second(*now).unwrap().to_string());
            for trip in &mut trips {
                let told;
                (*trip, told) = planner.follow(trip, &event).unwrap();
                let missed = told.trouble.filter(|it| it.code == TroubleCode::Missed);
                let leg = missed.and_then(|it| told.journey?.legs.into_iter().nth(it.leg?));
                assert!(!matches!(&leg, Some(Leg::Ride(ride)) if ride.stay_seated), "{leg:?}");
            }
        }
    }
    assert!(seated > 20, "only {seated} riders stayed seated");
}
