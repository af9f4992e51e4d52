//! `report` and `matrix`.

use super::{Folder, assert_mentions};
use crate::kit::{DAY, Town, instant, town};

/// On three days in ten the bus is too late for the train, and the next one is an hour later.
fn feeder_town() -> Town {
    let trips = [
        "bus: A 08:00, B 08:10",
        "on on rail: B 08:15, C 08:30",
        "next on rail: B 09:15, C 09:30",
        "back on bus: B 08:12, A 08:22",
    ];
    let town = town(trips).history("bus", &[0, 60, 600, 0, 0, 600, 120, 0, 600, 0]);
    let town =
        ["on", "next", "back"].into_iter().fold(town, |town, trip| town.history(trip, &[0; 10]));
    town.named("B", "=HYPERLINK(\"x\") <b>").cell("routes", "rail", "route_short_name", "@R")
}

fn rows(csv: &[u8]) -> Vec<Vec<String>> {
    let mut table = csv::Reader::from_reader(csv);
    table.records().map(|it| it.unwrap().iter().map(str::to_owned).collect()).collect()
}

#[test]
fn the_report_ranks_the_change_that_fails_and_keeps_text_as_text() {
    let (town, folder) = (feeder_town(), Folder::of(&feeder_town()));
    folder.write("visits.csv", town.stop_visits().unwrap());
    folder.output("report town.surehop --observed visits.csv -o out");

    let changes = rows(&folder.read("out/punctuality-changes.csv"));
    assert_eq!(changes.len(), 1, "nobody changes to go back");
    assert_eq!([&changes[0][0], &changes[0][7]], ["'=HYPERLINK(\"x\") <b>", "'@R"]);
    assert_eq!(changes[0][10..], ["8", "10", "3", "0.300", "240", "3600", "1080"]);
    let hours = rows(&folder.read("out/punctuality-hours.csv"));
    assert_eq!(
        hours[0],
        ["bus", "bus", "8", "20", "40", "0.925", "0.000", "0.075", "0.000", "0", "60"]
    );

    let page = String::from_utf8(folder.read("out/punctuality.html")).unwrap();
    assert_mentions(&page, &["&lt;b>", "3 of 10", "40 recorded runs on 10 days"]);
    assert!(!page.contains("<b>"));
    folder.assert_refuses(
        "report town.surehop --observed feed -o out",
        "agency.txt is no CSV table with a column for the trip",
    );
}

#[test]
fn a_matrix_has_the_times_of_the_quickest_journeys() {
    let (town, folder) = (feeder_town(), Folder::of(&feeder_town()));
    folder.write("visits.csv", town.stop_visits().unwrap());
    folder.says("compile feed --observed visits.csv -o town.surehop");
    let [near_a, near_c] = [town.north_of("A", 100), town.north_of("C", 300)];
    folder.write("from.txt", format!("stop:A\r\n\r\n{near_a}\r\nC\r\n"));
    folder.write(
        "to.csv",
        format!(
            "name;lat;lon\n=1+1;{}\nhome;{}\n",
            near_c.replace(',', ";"),
            near_a.replace(',', ";")
        ),
    );
    let at = format!("{DAY}T07:50");
    let (code, csv, said) =
        folder.run(&format!("matrix town.surehop --from from.txt --to to.csv --at {at}"));
    assert_eq!(
        (code, said.trim()),
        (Some(0), "warning: 1 of the 6 pairs have no way, and their times are empty")
    );
    let rows = rows(csv.as_bytes());
    assert_eq!((&*rows[0][1], &rows[5][2..]), ("'=1+1", &[String::new(), String::new()][..]));
    for (row, to) in rows[..5].iter().zip([&near_c, &near_a].into_iter().cycle()) {
        let quickest = town.plan(&row[0], to, &at).reliability(0.0).journey();
        let [typical, bad] = [&row[2], &row[3]].map(|it| it.parse::<i64>().unwrap());
        assert_eq!(typical, instant(&quickest.arrival) - instant(&at), "{row:?}");
        assert!(
            if quickest.changes > 0 { bad > typical + 3000 } else { bad == typical },
            "{row:?}"
        );
    }
}

#[test]
fn a_matrix_takes_a_long_walk_between_two_rides() {
    let town = town(["in: A 08:00, B 08:10", "on: X 08:40, C 09:00"]).near("X", "B", 1200);
    let folder = Folder::of(&town);
    folder.write("places.txt", "A\nC");
    let csv = folder.output(&format!(
        "matrix town.surehop --from places.txt --at {DAY}T08:00 --timetable-only"
    ));
    assert_eq!(rows(csv.as_bytes())[1], ["A", "C", "3600", "3600"]);
}

#[test]
fn a_matrix_names_the_line_of_a_bad_place() {
    let folder = Folder::of(&feeder_town());
    let command = format!("matrix town.surehop --from places.csv --at {DAY}T07:50 -o out.csv");
    for (places, cause) in [
        ("A\nAtlantis\n", "places.csv line 2"),
        ("id,lat,lon\nx,50,8.5\ny,north,8.5\n", "places.csv line 3"),
        ("id,lat,lon\n", "lists no place"),
    ] {
        folder.write("places.csv", places);
        folder.assert_refuses(&command, cause);
    }
    folder.write("places.csv", "A");
    folder.assert_refuses(&format!("{command} --access bike"), "on foot");
    assert!(!folder.path("out.csv").exists());
}
