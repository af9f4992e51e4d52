//! Prices, each worked out by hand.

mod v1;
mod v2;

use surehop::{Compiler, Fare, Planner, Request, Source};

use crate::kit::{Town, town};

/// Three lines in a row. The stops' zones are a, b, c and d, and `one` passes through m.
fn chain() -> Town {
    let trips =
        ["one: A 08:00, M 08:05, B 08:10", "two: B 08:20, C 08:30", "three: C 08:50, D 09:00"];
    let zoned = |town: Town, stop: &str| town.cell("stops", stop, "zone_id", &stop.to_lowercase());
    ["A", "M", "B", "C", "D"].into_iter().fold(town(trips), zoned)
}

fn shown(fare: Option<Fare>) -> String {
    match fare.expect("the journey has a ride") {
        Fare::Price { amount, currency, .. } => format!("{amount} {currency}"),
        Fare::Unknown => "unknown".to_owned(),
    }
}

/// From A to B, C and D: one, two and three rides.
fn prices(town: &Town) -> [String; 3] {
    ["B", "C", "D"].map(|to| shown(town.plan("A", to, "07:55").journey().fare))
}

fn flat(price: &str) -> Town {
    chain().file(
        "fare_attributes.txt",
        &["fare_id;price;currency_type;transfers", &format!("f;{price};0")],
    )
}

#[test]
fn the_answer_has_a_price_or_unknown_or_nothing_to_pay() {
    let json = |town: Town, to| {
        serde_json::to_value(town.plan("A", to, "07:55").journey()).unwrap().get("fare").cloned()
    };
    let price = serde_json::json!({"amount": "0.30", "currency": "EUR"});
    assert_eq!(json(flat("0.1;EUR"), "D"), Some(price));
    assert_eq!(json(chain(), "D"), Some("unknown".into()));
    assert_eq!(json(flat("0.1;EUR").near("M", "A", 50), "M"), None);
}

#[test]
fn amounts_are_read_as_people_write_them_or_not_at_all() {
    for (written, read) in [
        ("2,5;eur", "2.50 EUR"),
        ("2.5499999523;USD", "2.55 USD"),
        ("1.125;USD", "1.125 USD"),
        ("1.200,50;EUR", "1200.50 EUR"),
        ("1,200;JPY", "1200 JPY"),
        ("160.00;JPY", "160 JPY"),
        ("0,25;KWD", "0.250 KWD"),
        ("0;EUR", "0.00 EUR"),
        ("$3;USD", "3.00 USD"),
        ("2,50 €;EUR", "2.50 EUR"),
        ("CHF 4.40;CHF", "4.40 CHF"),
        ("4.40 CHF;EUR", "unknown"),
        ("1,200;USD", "unknown"),
        ("7.000;VND", "unknown"),
        ("-1;EUR", "unknown"),
        ("1e300;EUR", "unknown"),
        ("2;$", "unknown"),
    ] {
        assert_eq!(prices(&flat(written))[0], read, "{written}");
    }
}

#[test]
fn merged_feeds_each_price_their_own_rides() {
    let price = |second_fare: Option<&str>| {
        let feed = |trip, [from, to]: [(&str, f64); 2], fare: Option<&str>| {
            let town = town([trip]).place(from.0, from.1, 8.0).place(to.0, to.1, 8.0);
            let fares =
                fare.map(|fare| format!("fare_id,price,currency_type,transfers\nf,{fare},"));
            let files = town.feed_files().into_iter().map(|(name, text)| (name.to_string(), text));
            Source::files(files.chain(fares.map(|text| ("fare_attributes.txt".to_owned(), text))))
        };
        let compiler = Compiler::new()
            .feed(feed("one: A 08:00, B 08:10", [("A", 50.0), ("B", 50.1)], Some("2,EUR")))
            .feed(feed("two: C 08:20, D 08:30", [("C", 50.1005), ("D", 50.2)], second_fare));
        let mut planner = Planner::open(&compiler.run().unwrap().snapshot).unwrap();
        let request = Request::new("stop:A", "stop:D").at("2026-03-04T07:55");
        shown(planner.plan(&request).unwrap().journeys.remove(0).fare)
    };
    assert_eq!([Some("3,EUR"), Some("3,CHF"), None].map(price), ["5.00 EUR", "unknown", "unknown"]);
}
