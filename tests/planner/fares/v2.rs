use super::{chain, prices};
use crate::kit::Town;

const LEGS: &str = "leg_group_id,fare_product_id,network_id,from_area_id,to_area_id";
const TRANSFERS: &str = "from_leg_group_id,to_leg_group_id,fare_transfer_type,fare_product_id,\
                         transfer_count,duration_limit,duration_limit_type";
const PRODUCTS: &str = "fare_product_id,amount,currency,fare_media_id,rider_category_id";

/// Two buses and then a train. A product is named after its price.
fn legs(header: &str, rules: &[&str]) -> Town {
    let products = [PRODUCTS, "1,1,EUR", "2,2,EUR", "5,5,EUR", "half,0.5,EUR", "off,-0.5,EUR"];
    chain()
        .file("fare_attributes.txt", &["fare_id,price,currency_type,transfers", "v1,0.01,EUR,"])
        .file("route_networks.txt", &["route_id,network_id", "one,bus", "two,bus", "three,rail"])
        .file("stop_areas.txt", &["stop_id,area_id", "A,a", "B,b", "C,c", "D,d"])
        .file("fare_products.txt", &products)
        .file("fare_leg_rules.txt", &[&[header], rules].concat())
}

fn priced(town: Town) -> String {
    prices(&town).join(" ").replace(" EUR", "")
}

fn with_transfers(town: Town, rules: &[&str]) -> String {
    priced(town.file("fare_transfer_rules.txt", &[&[TRANSFERS], rules].concat()))
}

#[test]
fn without_priorities_an_empty_cell_means_all_that_is_not_named() {
    assert_eq!(priced(legs(LEGS, &[",2,bus", ",1,"])), "2.00 4.00 5.00");
    assert_eq!(priced(legs(LEGS, &[",5,,b,", ",1,,,"])), "1.00 6.00 7.00");
    assert_eq!(priced(legs(LEGS, &[",5,,a,b", ",1,,,c"])), "5.00 6.00 unknown");
}

#[test]
fn with_priorities_an_empty_cell_matches_all_and_the_highest_wins() {
    let header = &format!("{LEGS},rule_priority");
    assert_eq!(priced(legs(header, &[",2,bus", ",1,"])), "1.00 2.00 3.00");
    assert_eq!(priced(legs(header, &[",2,bus,,,1", ",1,"])), "2.00 4.00 5.00");
}

#[test]
fn a_platform_has_its_stations_area_unless_it_has_its_own() {
    let town =
        |areas| legs(LEGS, &[",1,,s", ",2,,a"]).station("S", &["A"]).file("stop_areas.txt", areas);
    assert_eq!(priced(town(&["stop_id,area_id", "S,s"])), "1.00 unknown unknown");
    assert_eq!(priced(town(&["stop_id,area_id", "S,s", "A,a"])), "2.00 unknown unknown");
}

#[test]
fn timeframes_go_by_the_day_and_the_clock() {
    let calendar = [
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
        "work,1,1,1,1,1,0,0,20260101,20261231",
        "rest,0,0,0,0,0,1,1,20260101,20261231",
    ];
    let frames = [
        "timeframe_group_id,start_time,end_time,service_id",
        "peak,07:00:00,08:20:00,work",
        "calm,08:20:00,24:00:00,work",
        "calm,,,rest",
    ];
    let town = |column| {
        let town = legs(&format!("fare_product_id,{column}"), &["5,peak", "1,calm"]);
        town.file("calendar.txt", &calendar).file("timeframes.txt", &frames)
    };
    assert_eq!(priced(town("from_timeframe_group_id")), "5.00 6.00 7.00");
    let earlier = [frames[0], "peak,07:00:00,08:10:00,work", "calm,08:10:00,24:00:00,work"];
    assert_eq!(
        priced(town("to_timeframe_group_id").file("timeframes.txt", &earlier)),
        "1.00 2.00 3.00"
    );
}

#[test]
fn joined_rides_are_one_leg() {
    let town = || legs(LEGS, &[",2,bus", ",5,rail"]);
    let joined = |rule| {
        let rules = ["from_network_id,to_network_id,from_stop_id,to_stop_id", rule];
        priced(town().file("fare_leg_join_rules.txt", &rules))
    };
    assert_eq!([joined("bus,bus"), joined("bus,bus,B,B")], ["2.00 2.00 7.00"; 2]);
    assert_eq!(joined("bus,bus,C,C"), "2.00 4.00 9.00");
    let seated = town().cell("trips", "one", "block_id", "7").cell("trips", "two", "block_id", "7");
    assert_eq!(priced(seated), "2.00 2.00 7.00");
}

#[test]
fn each_type_of_transfer_has_its_sum() {
    let priced = |rules| with_transfers(legs(LEGS, &["b,2,bus", "r,5,rail"]), rules);
    assert_eq!(priced(&["b,b,0,half,-1", "b,r,0,1"]), "2.00 2.50 3.50");
    assert_eq!(priced(&["b,b,1,off,-1", "b,r,1,half"]), "2.00 3.50 9.00");
    assert_eq!(priced(&["b,b,2,5,-1", "b,r,2,1"]), "2.00 5.00 6.00");
    assert_eq!(priced(&["b,r,2,5"]), "2.00 4.00 7.00");
    assert_eq!(priced(&["b,b,0,1,-1", "b,,0,"]), "2.00 3.00 3.00");
}

#[test]
fn transfers_run_out_by_count_and_by_time() {
    let priced = |rules: &[&str]| with_transfers(legs(LEGS, &["g,2"]), rules);
    assert_eq!(priced(&["g,g,0,,1"]), "2.00 2.00 4.00");
    assert_eq!(priced(&["g,g,0,1,1", "g,g,0,half,2"]), "2.00 3.00 3.50");
    for (kind, seconds) in [(0, 3600), (1, 3000), (2, 2400), (3, 3000)] {
        let within = |limit| priced(&[&format!("g,g,0,,-1,{limit},{kind}")]);
        assert_eq!([within(seconds), within(seconds - 1)], ["2.00 2.00 2.00", "2.00 2.00 4.00"]);
    }
}

#[test]
fn the_rider_is_an_ordinary_one_and_keeps_a_medium_through_a_transfer() {
    let products = [
        PRODUCTS,
        "ride,2,EUR,cash,adult",
        "ride,2.2,EUR,card,",
        "ride,1,EUR,cash,child",
        "on,0,EUR,card",
    ];
    let town = legs(LEGS, &["g,ride"])
        .file(
            "rider_categories.txt",
            &["rider_category_id,is_default_fare_category", "adult,1", "child,0"],
        )
        .file("fare_products.txt", &products);
    assert_eq!(with_transfers(town, &["g,g,0,on,1"]), "2.00 2.20 4.20");
}

#[test]
fn a_missing_product_or_a_sum_below_nothing_is_unknown() {
    assert_eq!(priced(legs(LEGS, &[",2,bus", ",lacking,rail", ",5,rail"])), "2.00 4.00 unknown");
    assert_eq!(with_transfers(legs(LEGS, &["g,2"]), &["g,g,2,off,-1"]), "2.00 unknown unknown");
}

#[test]
fn of_a_products_prices_on_one_medium_the_lowest_is_paid() {
    let products: Vec<_> = (1..=600).rev().map(|price| format!("ride,{price},EUR")).collect();
    let rows: Vec<_> = [PRODUCTS].into_iter().chain(products.iter().map(String::as_str)).collect();
    assert_eq!(priced(legs(LEGS, &["g,ride"]).file("fare_products.txt", &rows)), "1.00 2.00 3.00");
}

#[test]
fn a_tariff_with_too_many_ways_to_pay_leaves_the_price_unknown() {
    let table = |header: &str, row: fn(u32) -> String| {
        [header.to_owned()].into_iter().chain((0..500).map(row)).collect::<Vec<_>>().join("\n")
    };
    let town = chain()
        .file("fare_products.txt", &[&table(PRODUCTS, |n| format!("p{n},1,EUR"))])
        .file("fare_leg_rules.txt", &[&table(LEGS, |n| format!("g,p{n}"))])
        .file("fare_transfer_rules.txt", &[&table(TRANSFERS, |n| format!("g,g,0,p{n}"))]);
    assert_eq!(priced(town), "1.00 unknown unknown");
}
