//! What riders type, and what they mean by it.

use crate::kit::{Town, town};

fn city() -> Town {
    let names = [
        ("A", "Mill St & Oak Av"),
        ("B", "Hauptbahnhof"),
        ("C", "Schillerstr."),
        ("D", "5 Av/53 St"),
        ("E", "ул. Ленина"),
        ("F", "Port-de-Mer"),
        ("G", "Church"),
        ("H", "Church"),
        ("I", "W 4 St-Wash Sq"),
        ("J", "Court Sq"),
        ("K", "Stateline"),
        ("L", "Holbeinstraße"),
    ];
    let town = town([
        "t: A 08:00, B 08:10, C 08:20, D 08:30, E 08:40, F 08:50, G 09:00, H 09:10",
        "u: I 08:00, J 08:10, K 08:20, L 08:30",
    ]);
    let translations =
        ["table_name,field_name,language,translation,record_id", "Stops,Stop_Name,nl,Zeehaven,F"];
    names
        .into_iter()
        .fold(town, |town, (id, name)| town.named(id, name))
        .cell("stops", "B", "stop_code", "51234")
        .file("translations.txt", &translations)
}

#[test]
fn a_stop_is_found_as_riders_write_it() {
    let planner = city().planner();
    for (typed, meant) in [
        ("oak avenue and mill street", "Mill St & Oak Av"),
        ("hbf", "Hauptbahnhof"),
        ("hauptbanhof", "Hauptbahnhof"),
        ("51234", "Hauptbahnhof"),
        ("Schiller Straße", "Schillerstr."),
        ("fifth avenue 53rd street", "5 Av/53 St"),
        ("улица ленина", "ул. Ленина"),
        ("zeehaven", "Port-de-Mer"),
        ("washington square", "W 4 St-Wash Sq"),
        ("courtsquare", "Court Sq"),
        ("staeline", "Stateline"),
        ("Holbeintsraße", "Holbeinstraße"),
        ("Stateline Lake Tahoe", "Stateline"),
        ("main station", "Hauptbahnhof"),
    ] {
        assert_eq!(
            planner.search_stops(typed, 1).first().map(|it| &*it.name),
            Some(meant),
            "{typed}"
        );
    }
    assert_eq!(planner.search_stops("atlantis", 1), []);
}

#[test]
fn of_two_namesakes_the_nearer_comes_first() {
    let (town, planner) = (city(), city().planner());
    for id in ["G", "H"] {
        let point = town.stops[id].point;
        assert!(
            (planner.search_stops_near("church", 2, point.lat, point.lon)[0].lat - point.lat).abs()
                < 1e-4
        );
    }
}

#[test]
fn names_come_in_the_riders_language_where_the_feed_has_it() {
    let mut planner = city().planner();
    for (language, name) in [("nl-BE", "Zeehaven"), ("ja", "Port-de-Mer")] {
        planner.set_language(language);
        assert_eq!(planner.search_stops("port de mer", 1)[0].name, name);
    }
}

/// A busy station, and village stops with a bus a day.
fn region() -> Town {
    let trains: Vec<_> = (0..200)
        .map(|run| {
            format!(
                "s{run}: Z {0:02}:{1:02}, K {0:02}:{2:02}",
                run / 20 + 6,
                run % 20,
                run % 20 + 9
            )
        })
        .collect();
    let bus = "bus: E 08:00, V 08:10, I 08:20, J 08:30, R 08:40";
    let names = [
        ("Z", "S+U Zoologischer Garten Bhf"),
        ("K", "U Kurfürstendamm"),
        ("E", "Eberswalde, Zoo"),
        ("V", "Bredow, Kuhdamm"),
        ("I", "Rabin Road"),
        ("J", "Avenue J"),
        ("R", "Zoologischer Garten"),
    ];
    let town = town(trains.iter().map(String::as_str).chain([bus]));
    names.into_iter().fold(town, |town, (id, name)| town.named(id, name))
}

#[test]
fn a_busy_stop_goes_first_unless_a_small_one_is_named_in_full() {
    let planner = region().planner();
    for (typed, meant) in [
        ("Bahnhof Zoo", "S+U Zoologischer Garten Bhf"),
        ("Kudamm", "U Kurfürstendamm"),
        ("Eberswalde Zoo", "Eberswalde, Zoo"),
        ("zoologischer garten", "Zoologischer Garten"),
    ] {
        assert_eq!(planner.search_stops(typed, 1)[0].name, meant);
    }
}

#[test]
fn a_weak_match_is_suggested_but_never_taken_unasked() {
    let town = region();
    let mut planner = town.planner();
    for (typed, is_sure) in [
        ("Robin Road", false),
        ("Avenue I", false),
        ("Kudamm", false),
        ("Rabin", true),
        ("Kurfürstendam", true),
        ("Ebersvalde Zoo", true),
    ] {
        assert_eq!(planner.search_stops(typed, 1)[0].is_sure, is_sure, "{typed}");
        let answer = planner.plan(&surehop::Request::new(typed, "stop:R").at("2026-03-04T07:00"));
        assert_eq!(answer.is_ok(), is_sure, "{typed}");
    }
}

#[test]
fn a_number_alone_does_not_make_a_match_sure() {
    let town = town(["t: A 08:00, B 08:10, C 08:20"]).named("A", "Broadway/W 100 St");
    let planner = town.named("B", "Terminal 1").named("C", "Market").planner();
    let is_sure = |typed| planner.search_stops(typed, 1).first().is_some_and(|it| it.is_sure);
    assert_eq!(
        ["Broadway 100 St", "100 Broadway", "Terminal 3"].map(is_sure),
        [true, false, false]
    );
}
