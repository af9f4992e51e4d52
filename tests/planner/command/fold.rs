//! Recordings that outlast their timetable.

use std::fs;
use std::io::{Read, Write};

use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use surehop::{Compiler, Source};

use super::{Folder, assert_mentions};
use crate::kit::live::{message_at, update};
use crate::kit::{Town, hours_minutes_seconds, town};

const STARTS: [i64; 5] = [480, 510, 540, 570, 600];

fn days_ago(days: i64) -> Date {
    Timestamp::now().in_tz("UTC").unwrap().date() - days.days()
}

/// Its trips count from `first_id`, and run from `since` days ago until tomorrow.
fn release(first_id: usize, since: i64) -> Town {
    let trips = (first_id..).zip(STARTS).map(|(id, start)| {
        let [a, b, c] = [0, 10, 20].map(|it| hours_minutes_seconds(60 * (start + it)));
        format!("{id} on L: A {a}, B {b}, C {c}")
    });
    let days: Vec<_> = (-1..=since).map(|it| days_ago(it).to_string()).collect();
    town(Vec::from_iter(trips).iter().map(String::as_str))
        .days(&Vec::from_iter(days.iter().map(String::as_str)))
}

impl Folder {
    /// Each run is on time at A, and six minutes late at C.
    fn record(&self, days_back: i64, first_id: usize) {
        let day = days_ago(days_back);
        let updates = (first_id..).zip(STARTS).map(|(id, start)| {
            let [a, b, c] = [0, 13, 26].map(|it| hours_minutes_seconds(60 * (start + it)));
            update(&format!("{id}: #10 @{day}T{a}, #20 @{day}T{b}, #30 @{day}T{c}"))
        });
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        packed.write_all(&message_at(&format!("{day}T12:00"), updates)).unwrap();
        fs::create_dir_all(self.path(&format!("days/{day}"))).unwrap();
        self.write(&format!("days/{day}/110000-0000abcd.pb.gz"), packed.finish().unwrap());
    }

    /// Of the 09:00 today, with the report on the history.
    fn minutes_late(&self, town: &Town) -> (i64, String) {
        town.write_feed(&self.path("next"));
        let said = self.says("compile next --observed days -o next.surehop");
        let answer = self
            .json(&format!("plan next.surehop --from A --to C --at {}T08:55 --json", days_ago(0)));
        let arrival = answer["journeys"][0]["arrival"].as_str().unwrap();
        let [minute, second] = [14..16, 17..19].map(|it| arrival[it].parse::<i64>().unwrap());
        (minute + second / 30 - 20, said)
    }

    fn listing(&self) -> Vec<String> {
        let names = fs::read_dir(self.path("days")).unwrap().map(|it| it.unwrap().file_name());
        let mut names: Vec<_> = names.map(|it| it.into_string().unwrap()).collect();
        names.sort();
        names
    }
}

fn recorded_fortnight() -> Folder {
    let folder = Folder::of(&release(1, 14));
    (1..=14).for_each(|back| folder.record(back, 1));
    folder
}

#[test]
fn folded_days_teach_a_timetable_whose_ids_have_all_changed_hands() {
    let folder = recorded_fortnight();
    folder.says("compile feed --observed days -o raw.surehop");
    folder.output("fold town.surehop --observed days");
    folder.says("compile feed --observed days -o folded.surehop");
    assert!(folder.read("raw.surehop") == folder.read("folded.surehop"), "folding loses nothing");

    let (late, said) = folder.minutes_late(&release(2, 0));
    assert_eq!(late, 6);
    assert_mentions(&said, &["210 of 210 rows matched, for 70 runs on 14 days"]);
    assert_eq!(
        folder.output("fold town.surehop --observed days --prune"),
        "There is nothing new to fold\n"
    );
    assert_eq!((folder.listing().len(), folder.minutes_late(&release(2, 0)).0), (15, 6));
}

#[test]
fn they_teach_one_whose_lines_and_stops_are_renumbered_and_whose_times_have_moved() {
    let folder = recorded_fortnight();
    folder.output("fold town.surehop --observed days --prune");
    let mut next = release(7, 0).cell("routes", "99", "route_short_name", "L");
    next.stops = next.stops.into_iter().map(|(id, stop)| (format!("new-{id}"), stop)).collect();
    for trip in &mut next.trips {
        trip.line = "99".to_owned();
        for call in &mut trip.calls {
            (call.stop, call.arrival, call.departure) =
                (format!("new-{}", call.stop), call.arrival + 180, call.departure + 180);
        }
    }
    assert_eq!(folder.minutes_late(&next).0, 3 + 6);

    let elsewhere = ["A", "B", "C"]
        .into_iter()
        .zip(1..)
        .fold(release(1, 0), |town, (stop, at)| town.place(stop, 40.0 + 0.05 * f64::from(at), 3.0));
    elsewhere.write_feed(&folder.path("other"));
    folder
        .assert_refuses("compile other --observed days -o x.surehop", "belong to another network");
}

#[test]
fn unfolded_messages_teach_no_false_delay_when_their_ids_have_changed_hands() {
    let folder = recorded_fortnight();
    release(2, 14).write_feed(&folder.path("next"));
    folder
        .assert_refuses("compile next --observed days -o next.surehop", "the times of other trips");
}

#[test]
fn each_day_is_folded_against_the_timetable_that_it_fits() {
    let folder = recorded_fortnight();
    (1..=5).for_each(|back| folder.record(back, 2));
    release(2, 14).write_feed(&folder.path("next"));
    folder.output("compile next -o new.surehop");

    let (code, notes, said) = folder.run("fold town.surehop --observed days --prune");
    assert_eq!(code, Some(1), "cron must hear that the newest fit no timetable: {notes}{said}");
    assert_mentions(&said, &[&format!("the recordings of {} do not fit", days_ago(1))]);
    assert!(folder.listing().contains(&days_ago(1).to_string()), "they wait for their timetable");

    folder.output("fold town.surehop new.surehop --observed days --prune");
    let (late, said) = folder.minutes_late(&release(3, 0));
    assert_eq!(late, 6);
    assert_mentions(&said, &["70 runs on 14 days"]);
}

#[test]
fn a_message_that_comes_late_is_folded_and_one_from_the_future_is_not() {
    let folder = Folder::of(&release(1, 14));
    let (day, fold) = (days_ago(1), "fold town.surehop --observed days --prune");
    folder.record(1, 1);
    let message = folder.read(&format!("days/{day}/110000-0000abcd.pb.gz"));
    folder.output(fold);

    folder.record(-7, 1);
    fs::create_dir_all(folder.path(&format!("days/{day}"))).unwrap();
    folder.write(&format!("days/{day}/100000-0000abcd.pb.gz"), &message);
    folder.write("days/1768494857.pb.gz", &message);
    let (_, notes, said) = folder.run(fold);
    let parts =
        [&format!("Folded 1 messages of {day}"), "still to come", "such as 1768494857.pb.gz"];
    assert_mentions(&(notes + &said), &parts);
    assert_eq!(folder.listing().iter().filter(|it| it.ends_with("surehop-day")).count(), 1);
}

#[test]
fn a_mutated_day_file_is_learned_from_or_passed_over() {
    let folder = recorded_fortnight();
    folder.output("fold town.surehop --observed days --prune");
    let name = format!("{}.surehop-day", days_ago(1));
    let (packed, mut plain) = (folder.read(&format!("days/{name}")), Vec::new());
    flate2::read::GzDecoder::new(&packed[..]).read_to_end(&mut plain).unwrap();
    let is_of_use = |seed: &u64| {
        let (mut random, mut plain) = (fastrand::Rng::with_seed(*seed), plain.clone());
        let at = random.usize(..plain.len());
        plain[at] = [0, 1, 0x7f, 0xff, random.u8(..)][random.usize(..5)];
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        packed.write_all(&plain).unwrap();
        let days = Source::bytes(&name, packed.finish().unwrap());
        Compiler::new().feed(Source::path(folder.path("feed"))).observed(days).run().is_ok()
    };
    let used = (0..500).filter(is_of_use).count();
    assert!((25..500).contains(&used), "{used} of 500 were of use");
}

#[test]
fn a_recorder_that_has_stopped_is_reported_and_old_messages_still_go() {
    let folder = Folder::of(&release(1, 60));
    folder.record(3, 1);
    folder.record(40, 50);
    let (code, _, said) = folder.run("fold town.surehop --observed days --prune");
    assert_eq!(code, Some(1));
    assert_mentions(&said, &[&format!("the newest recording is of {}", days_ago(3))]);
    assert_eq!(
        folder.listing(),
        [format!("{}.surehop-day", days_ago(3)), "folded.json".to_owned()]
    );
}

#[test]
fn a_table_is_folded_and_stays_and_what_it_gains_is_added() {
    let folder = Folder::of(&release(1, 14));
    let rows = |backs: std::ops::Range<i64>, id: usize| {
        backs
            .map(move |it| format!("{0},{id},A,09:00\n{0},{id},C,09:26\n", days_ago(it)))
            .collect::<String>()
    };
    fs::create_dir(folder.path("days")).unwrap();
    let table = format!("date,trip_id,stop_id,actual_time\n{}", rows(3..15, 3));
    folder.write("days/visits.csv", &table);
    folder.output("fold town.surehop --observed days --prune");

    release(2, 14).write_feed(&folder.path("next"));
    folder.output("compile next -o new.surehop");
    folder.write("days/visits.csv", table + &rows(1..3, 4));
    folder.output("fold new.surehop --observed days --prune");
    assert_mentions(&folder.minutes_late(&release(9, 0)).1, &["for 14 runs on 14 days"]);
    assert!(folder.listing().contains(&"visits.csv".to_owned()));
}

#[test]
fn a_damaged_day_file_is_named_and_the_others_are_read() {
    let folder = recorded_fortnight();
    folder.output("fold town.surehop --observed days --prune");
    let name = format!("days/{}.surehop-day", days_ago(2));
    let whole = folder.read(&name);
    folder.write(&name, &whole[..whole.len() / 2]);
    folder.write("days/folded.json", "{ half");
    assert_mentions(
        &folder.minutes_late(&release(1, 0)).1,
        &["13 days", "surehop-day: it is cut off or damaged"],
    );
    folder.write("days/folded.json", r#"{"version": 2}"#);
    folder
        .assert_refuses("fold town.surehop --observed days --prune", "written by a later Surehop");
}
