use std::io::Read;
use std::time::{Duration, UNIX_EPOCH};

use fastrand::Rng;
use surehop::{Engine, LiveFaultCode, Request};

use super::{one_line, shown};
use crate::kit::live::{alert, detour, message_at, moment, update, vehicle};
use crate::kit::proto::fields;
use crate::kit::rides;

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(bytes, flate2::Compression::fast());
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

#[test]
fn a_faulty_message_names_its_fault_and_leaves_the_snapshot_to_plan_on() {
    use LiveFaultCode::{Garbled, OtherTimetable, Stale, TooLarge};
    let late = |at| message_at(at, [update("t: A +300")]);
    let (good, huge) = (late("07:55"), vec![0; (16 << 20) + 1]);
    let cases = [
        (Vec::new(), Garbled, "empty"),
        (b"<!doctype html><title>404</title>".to_vec(), Garbled, "web page"),
        (br#"{"header": {}}"#.to_vec(), Garbled, "JSON"),
        (good[..good.len() - 3].to_vec(), Garbled, "cut off"),
        (gzipped(&good)[..30].to_vec(), Garbled, "cut off"),
        (fields().bytes(1, fields().number(2, 1)).0, Garbled, "differences"),
        (gzipped(&huge), TooLarge, "16 MiB"),
        (huge, TooLarge, "16 MiB"),
        (message_at("07:43", [update("t: A +60")]), Stale, "12 minutes"),
        (message_at("07:55", [update("x: A +60"), update("t: Z +60")]), OtherTimetable, "lacks 2"),
    ];
    let now = Some(UNIX_EPOCH + Duration::from_secs(moment("07:55") as u64));
    let (mut planner, request) =
        (one_line().planner(), Request::new("A", "B").at("2026-03-04T07:55"));
    for (bytes, code, cause) in cases {
        assert_eq!(planner.set_live("feed", &gzipped(&good), now).fault, None);
        assert!(shown(&planner.plan(&request).unwrap().journeys[0]).starts_with("A 08:05"));
        let fault = planner.set_live("feed", &bytes, now).fault.expect(cause);
        assert!(fault.code == code && fault.message.contains(cause), "{fault:?}");
        assert!(shown(&planner.plan(&request).unwrap().journeys[0]).starts_with("A 08:00"));
    }
}

#[test]
fn old_news_fades_by_its_age_and_its_size() {
    let leaves = |made: &str, text: &str| {
        let town =
            one_line().hears(made, [update(text), alert("Works", "route=L")]).live("07:55", []);
        let journey = town.plan("A", "B", "07:55").journey();
        assert_eq!(rides(&journey).next().unwrap().alerts.len(), 1);
        shown(&journey)[2..7].to_owned()
    };
    assert_eq!(leaves("07:50", "t: A +120"), "08:02");
    assert_eq!(leaves("07:35", "t: A +120"), "08:00");
    assert_eq!(leaves("07:35", "t: A +1200"), "08:20");
    assert_eq!(leaves("06:00", "t is=cancelled"), "08:30");
}

#[test]
fn no_mutated_message_panics_or_makes_a_ride_go_backward() {
    let town = one_line();
    let updates = [
        "t date=20260304 delay=60 measured=08:04: #10 A -120, #20 skipped, C dep@08:25, D nodata",
        "route=L start=08:30:00 direction=0: #20 +2000000000, #30 >A -86000, #40 +86000",
        "x is=new route=L date=20260304: A @08:06, B @08:07, C @08:08, B @08:09, D @08:10",
        "t is=duplicated as=t2 leaving=08:15:00: B +60",
        "u is=replacement: A @08:32, D @08:48",
    ];
    let others = [
        vehicle("u", town.stops["B"].point),
        alert("<p>Works</p>", "trip=t from=08:00 type=3"),
        alert("Shut", "effect=1 stop=C route=L felt=08:40-09:00"),
        detour("t", [20, 20], 60, &[("C", 300)]),
    ];
    let sound = message_at("08:05", updates.map(update).into_iter().chain(others));
    let (mut planner, mut random, mut used) = (town.planner(), Rng::with_seed(1), 0);
    for round in 0..4000 {
        let mut bytes = sound.clone();
        for _ in 0..random.usize(1..4) {
            let byte = &mut bytes[random.usize(..sound.len())];
            *byte = if random.bool() { *byte ^ 1 << random.u8(..7) } else { random.u8(..) };
        }
        used += usize::from(planner.set_live("feed", &bytes, None).matched > 0);
        let mut request = Request::new("A", "D").at("2026-03-04T08:05");
        (request.arrive_by, request.timetable_only) = (round % 2 == 0, round % 3 == 0);
        request.engine = if round % 5 == 0 { Engine::Paper } else { Engine::Surehop };
        for journey in planner.plan(&request).unwrap().journeys {
            assert!(rides(&journey).all(|ride| ride.departure <= ride.arrival), "round {round}");
            planner.recheck(&request, &journey.chosen_rides()).unwrap();
        }
    }
    assert!(used > 2000, "only {used} messages got as far as the timetable");
}
