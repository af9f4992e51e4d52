use surehop::Alert;

use super::{best, one_line};
use crate::kit::live::alert;
use crate::kit::rides;

fn alerts(selectors: &str) -> Vec<Alert> {
    let town = one_line()
        .station("S", &["C"])
        .cell("trips", "t", "direction_id", "0")
        .file("agency.txt", &["agency_id,agency_name,agency_timezone", "own,Own,Europe/Berlin"])
        .hears("07:55", [alert("<b>Works</b>", selectors)]);
    rides(&town.plan("A", "C", "07:55").by_the_timetable().journey()).next().unwrap().alerts.clone()
}

#[test]
fn all_fields_of_any_one_selector_must_match() {
    let touching = [
        "agency=own",
        "route=L stop=A",
        "type=3",
        "trip=t",
        "detoured=t",
        "stop=S",
        "stop=D, route=L",
    ];
    for selectors in touching {
        assert_eq!(alerts(selectors).len(), 1, "{selectors}");
    }
    let others =
        ["agency=x", "route=L stop=D", "type=2", "trip=u", "detoured=u", "route=L direction=1", ""];
    for selectors in others {
        assert_eq!(alerts(selectors), [], "{selectors}");
    }
}

#[test]
fn an_alert_must_hold_during_the_ride() {
    let periods = ["from=08:15", "from=08:21", "until=08:01", "until=08:00"];
    assert_eq!(periods.map(|period| alerts(&format!("route=L {period}")).len()), [1, 0, 1, 0]);
}

#[test]
fn its_text_is_plain_and_its_link_must_be_a_web_address() {
    let [web, script] = ["https://example.org/a", "javascript:alert(1)"]
        .map(|url| alerts(&format!("route=L url={url}")).remove(0));
    assert_eq!((&*web.header, web.url.as_deref()), ("Works", Some("https://example.org/a")));
    assert_eq!(script.url, None);
}

#[test]
fn no_service_closes_what_it_names_while_it_takes_effect() {
    let closing = |selector: &str| {
        one_line().hears("07:55", [alert("Shut", &format!("effect=1 {selector}"))])
    };
    assert_eq!(closing("trip=t").plan("A", "C", "07:55").by_the_timetable().trips(), ["u"]);
    assert_eq!(closing("route=L").plan("A", "C", "07:55").by_the_timetable().best(), "no journey");
    assert_eq!(closing("stop=B").plan("A", "B", "07:55").by_the_timetable().best(), "no journey");
    assert_eq!(best(&closing("stop=B"), "A", "C", "07:55"), "A 08:00 -t-> C 08:20");
    assert_eq!(
        closing("route=L felt=07:00-08:25").plan("A", "C", "07:55").by_the_timetable().trips(),
        ["u"]
    );
    let tonight = closing("route=L told=07:00-23:00 felt=22:00-23:00")
        .plan("A", "C", "07:55")
        .by_the_timetable()
        .journey();
    let ride = rides(&tonight).next().unwrap();
    assert_eq!((&*ride.trip_id, ride.alerts.len()), ("t", 1));
}

#[test]
fn the_severest_comes_first_in_the_riders_language() {
    let all = [
        alert("Survey", "route=L severity=2"),
        alert("Flood", "route=L severity=4 de=Hochwasser"),
        alert("Works", "stop=A"),
    ];
    let mut planner = one_line().hears("07:55", all).planner();
    planner.set_language("de-AT");
    let headers: Vec<_> = planner.alerts().into_iter().map(|it| it.alert.header).collect();
    assert_eq!(headers, ["Hochwasser", "Works", "Survey"]);
}

#[test]
fn a_lifts_outage_reaches_the_rider_whatever_part_of_the_station_it_names() {
    for (part, kind) in [("door", "2"), ("hall", "3")] {
        let town = one_line().near(part, "C", 20).station("S", &["C", part]).cell(
            "stops",
            part,
            "location_type",
            kind,
        );
        let town = town.hears("07:55", [alert("Lift out", &format!("effect=11 stop={part}"))]);
        let count = |to| rides(&town.plan("A", to, "07:55").journey()).next().unwrap().alerts.len();
        assert_eq!([count("C"), count("D")], [1, 0], "{part}");
    }
}
