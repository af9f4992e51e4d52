use super::{chain, prices};
use crate::kit::Town;

const FARES: &str = "fare_id,price,currency_type,transfers,transfer_duration,agency_id";
const RULES: &str = "fare_id,route_id,origin_id,destination_id,contains_id";

fn priced(town: Town, fares: &[&str], rules: &[&str]) -> String {
    let town = town
        .file("fare_attributes.txt", &[&[FARES], fares].concat())
        .file("fare_rules.txt", &[&[RULES], rules].concat());
    prices(&town).join(" ").replace(" EUR", "")
}

#[test]
fn a_ticket_lasts_for_its_changes_and_its_time() {
    assert_eq!(priced(chain(), &["f,2,EUR,0"], &[]), "2.00 4.00 6.00");
    assert_eq!(priced(chain(), &["f,2,EUR,1"], &[]), "2.00 2.00 4.00");
    assert_eq!(priced(chain(), &["f,2,EUR,,3000"], &[]), "2.00 2.00 2.00");
    assert_eq!(priced(chain(), &["f,2,EUR,,2999"], &[]), "2.00 2.00 4.00");
}

#[test]
fn the_rides_are_split_in_the_cheapest_way() {
    let fares = ["single,1,EUR,0", "early,1.8,EUR,", "late,1.1,EUR,"];
    let rules = ["single,one", "single,three", "early,one", "early,two", "late,two", "late,three"];
    assert_eq!(priced(chain(), &fares, &rules), "1.00 1.80 2.10");
}

#[test]
fn zones_count_at_a_tickets_ends() {
    let rules = ["near,,a,b", "far,,a,c", "wrong,,d,a"];
    let fares = ["near,1,EUR,", "far,3,EUR,", "wrong,1,EUR,"];
    assert_eq!(priced(chain(), &fares, &rules), "1.00 3.00 unknown");
}

#[test]
fn the_zones_passed_must_be_just_those_named() {
    let fares = ["ends,1,EUR,", "all,2,EUR,"];
    let rules = ["ends,,,,a", "ends,,,,b", "all,,,,a", "all,,,,m", "all,,,,b", "all,,,,c"];
    assert_eq!(priced(chain(), &fares, &rules), "unknown 2.00 unknown");
}

#[test]
fn a_fare_holds_for_its_agency_alone() {
    let agencies = ["agency_id,agency_timezone", "x,Europe/Berlin", "y,Europe/Berlin"];
    let owners = [("one", "x"), ("two", "x"), ("three", "y")];
    let owned = |town: Town, (line, agency)| town.cell("routes", line, "agency_id", agency);
    let town = owners.into_iter().fold(chain().file("agency.txt", &agencies), owned);
    assert_eq!(priced(town, &["x,2,EUR,,,x", "y,3,EUR,,,y", "z,1,EUR,,,z"], &[]), "2.00 2.00 5.00");
}

#[test]
fn staying_on_board_uses_up_no_change() {
    let town = chain().cell("trips", "one", "block_id", "7").cell("trips", "two", "block_id", "7");
    assert_eq!(priced(town, &["f,2,EUR,0"], &[]), "2.00 2.00 4.00");
}

#[test]
fn what_the_rules_leave_open_is_unknown() {
    let unknown = "unknown unknown unknown";
    assert_eq!(priced(chain(), &["adult,2,EUR,0", "child,1,EUR,0"], &[]), unknown);
    assert_eq!(priced(chain(), &["f,2,EUR,0", "g,1,EUR,often"], &[]), unknown);
    assert_eq!(priced(chain(), &["f,2,EUR,0"], &["f,gone"]), unknown);
    let twice = ["f,one,a,b", "g,one,a,b"];
    assert_eq!(priced(chain(), &["f,2,EUR,0", "g,3,EUR,0"], &twice), unknown);
    let first_only = "2.00 unknown unknown";
    assert_eq!(priced(chain(), &["f,2,EUR,0", "express,5,EUR,0"], &["express,two"]), first_only);
    assert_eq!(priced(chain(), &["f,2,EUR,0", "g,?,EUR,0"], &["g,two"]), first_only);
    assert_eq!(priced(chain(), &["f,2,EUR,0"], &["lacking,two"]), first_only);
    assert_eq!(priced(chain(), &["f,2,EUR,0", "g,2,CHF,0"], &["f,one", "g,two"]), first_only);
}

#[test]
fn the_cheapest_of_thousands_of_fares_for_one_line_is_found() {
    let fares: Vec<_> = (0..5000).map(|n| format!("f{n},{},EUR,0", 5002 - n)).collect();
    let rules: Vec<_> = (0..5000).map(|n| format!("f{n},one")).collect();
    let [fares, rules] =
        [&fares, &rules].map(|it| it.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(priced(chain(), &fares, &rules), "3.00 unknown unknown");
}
