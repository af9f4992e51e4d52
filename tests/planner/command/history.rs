//! `compile --observed`: the forms that history comes in, and what is said of rows that do not fit.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Folder, assert_mentions};
use crate::kit::{Town, town};

const COMPILE: &str = "compile feed -o learned.surehop --observed";

const TIDES: &str = "\
service_date,trip_id_performed,trip_stop_sequence,scheduled_stop_sequence,actual_arrival_time,actual_departure_time
2026-02-23,loop,1,10,NA,2026-02-23T23:41:00+01:00
2026-02-23,loop,2,20,2026-02-23T23:55:00+01:00,NA
2026-02-23,loop,3,30,2026-02-24T00:09:00+01:00,
2026-02-23,loop,4,40,2026-02-23T23:21:00Z,NaN
";

fn night_loop() -> Town {
    town(["loop: A 23:40, B 23:50, C 24:00, B 24:10"]).days(&["2026-02-23", "2026-03-04"])
}

fn learned_from(folder: &Folder, path: &str) -> Vec<u8> {
    folder.output(&format!("{COMPILE} {path}"));
    folder.read("learned.surehop")
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_plain_export_in_any_spelling_teaches_what_tides_does() {
    let folder = Folder::of(&night_loop());
    folder.write("tides.csv", TIDES);
    let expected = learned_from(&folder, "tides.csv");
    assert!(expected != folder.read("town.surehop"), "nothing was learned");
    for export in [
        "date,trip,stop,actual time\n20260223,loop,A,23:41\n20260223,loop,B,23:55\n\
         20260223,loop,C,24:09\n20260223,loop,B,24:21",
        "Punctuality, February\n\n Trip ID ;Stop_ID;DATE;Actual\r\nloop;B;23.02.2026;0:21:00\r\n;;;\r\n\
         loop;C;23.02.2026;0:09:00\r\nloop;B;23.02.2026;23:55:00\r\nloop;A;23.02.2026;23:41:00\r\n",
        "date,trip_id,stop_id,time\n2/23/2026,loop,A,11:41 PM\n2/23/2026,loop,B,11:55 PM\n\
         2/24/2026,loop,C,12:09 AM\n2/24/2026,loop,B,12:21 AM",
        "trip_id\tstop_sequence\tarrival_time\tactual_time\nloop\t10.0\t23:40\t1771886460\n\
         loop\t20.0\t23:50\t1771887300\nloop\t30.0\t24:00\t1771888140\nloop\t40.0\t24:10\t1771888860",
    ] {
        folder.write("export.csv", export);
        assert!(learned_from(&folder, "export.csv") == expected, "{export}");
    }
}

#[test]
fn a_folder_may_hold_gzipped_repeated_and_other_files() {
    let folder = Folder::of(&night_loop());
    folder.write("tides.csv", TIDES);
    std::fs::create_dir_all(folder.path("history/2026")).unwrap();
    folder.write("history/2026/a.csv.gz", gzip(TIDES));
    folder.write("history/2026/b.csv", TIDES);
    folder.write("history/vehicles.csv", "vehicle_id,capacity\n1,80");
    assert!(learned_from(&folder, "history") == learned_from(&folder, "tides.csv"));
    let report = folder.says(&format!("{COMPILE} history"));
    assert_mentions(&report, &["8 of 8 rows", "4 of them repeat", "vehicles.csv"]);
}

#[test]
fn trips_performed_names_the_trip_and_leaves_out_runs_not_in_service() {
    let folder = Folder::of(&night_loop());
    folder.write("tides.csv", TIDES);
    let visits = TIDES.replace("loop", "run-17") + "2026-02-23,loop,2,20,23:59,\n";
    folder.write("stop_visits.csv", visits);
    folder.write(
        "trips_performed.csv",
        "service_date,trip_id_performed,trip_id_scheduled,trip_type\n\
         2026-02-23,run-17,loop,In service\n2026-02-23,loop,,Deadhead",
    );
    let both = "stop_visits.csv --observed trips_performed.csv";
    assert!(learned_from(&folder, both) == learned_from(&folder, "tides.csv"));
    assert_mentions(&folder.says(&format!("{COMPILE} {both}")), &["4 of 5", "passenger service"]);
}

#[test]
fn the_report_says_why_each_row_was_left_out() {
    let folder = Folder::of(&night_loop());
    folder.write(
        "h.csv",
        "date,trip,stop,actual\n2026-02-23,loop,C,24:02\n2026-02-23,ghost,C,24:02\n\
         2026-02-23,loop,Z,24:02\n2026-02-25,loop,C,24:02\n2026-02-23,loop,A,soon\n\
         someday,loop,A,23:40\n2026-02-23,loop,A,\n2026-02-23,loop,A,2026-02-26T12:00",
    );
    assert_mentions(
        &folder.says(&format!("{COMPILE} h.csv")),
        &[
            "1 of 8 rows",
            r#"no such trip (first at h.csv line 3: "ghost")"#,
            r#"no such call (first at h.csv line 4: "Z")"#,
            "does not run on that day (first at h.csv line 5",
            r#"time cannot be read (first at h.csv line 6: "soon")"#,
            r#"line 7: "someday""#,
            "no time was recorded (first at h.csv line 8",
            "20 hours late (first at h.csv line 9",
        ],
    );
}

#[test]
fn history_that_cannot_be_used_is_an_error_that_names_the_cause() {
    let folder = Folder::of(&night_loop());
    let in_utc = "date,trip,stop,actual".to_owned() + &"\n2026-02-23,loop,A,22:41".repeat(100);
    let zipped = gzip(&TIDES.repeat(50));
    for (content, cause) in [
        (TIDES.replace("loop", "other").as_bytes(), "another feed"),
        (b"date,trip,stop,actual\n2026-02-23,loop,1041,23:41", "other stop ids"),
        (b"date,trip,stop,actual\n04/03/2026,loop,A,23:41", "day or the month"),
        (in_utc.as_bytes(), "time zone"),
        (b"date,trip,stop,actual", "no rows"),
        (b"date,trip,stop\n2026-02-23,loop,A", "actual time"),
        (b"", "h.csv"),
        (&zipped[..zipped.len() / 2], "h.csv"),
    ] {
        folder.write("h.csv", content);
        folder.assert_refuses(&format!("{COMPILE} h.csv"), cause);
    }
    folder.assert_refuses(&format!("{COMPILE} absent.csv"), "absent.csv");
    assert!(!folder.path("learned.surehop").exists());
}
