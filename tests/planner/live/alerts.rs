use surehop::Alert;

use super::one_line;
use crate::kit::live::alert;
use crate::kit::rides;

fn alerts(selectors: &str) -> Vec<Alert> {
    let town = one_line()
        .station("S", &["C"])
        .cell("trips", "t", "direction_id", "0")
        .file("agency.txt", &["agency_id,agency_name,agency_timezone", "own,Own,Europe/Berlin"])
        .hears("07:55", [alert("<b>Works</b>", selectors)]);
    rides(&town.plan("A", "C", "07:55").journey()).next().unwrap().alerts.clone()
}

#[test]
fn all_fields_of_any_one_selector_must_match() {
    let touching =
        ["agency=own", "route=L stop=A", "type=3", "trip=t", "stop=S", "stop=D, route=L"];
    for selectors in touching {
        assert_eq!(alerts(selectors).len(), 1, "{selectors}");
    }
    let others = ["agency=x", "route=L stop=D", "type=2", "trip=u", "route=L direction=1", ""];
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
fn its_text_is_kept_as_it_is_and_its_link_must_be_a_web_address() {
    let [web, script] = ["https://example.org/a", "javascript:alert(1)"]
        .map(|url| alerts(&format!("route=L url={url}")).remove(0));
    assert_eq!((&*web.header, web.url.as_deref()), ("<b>Works</b>", Some("https://example.org/a")));
    assert_eq!(script.url, None);
}
