//! Feeds in zips and folders, and files that are no feed.

use std::cell::RefCell;
use std::rc::Rc;

use super::*;

fn renamed(rename: impl Fn(&str) -> String) -> Files {
    Feed::riverside().files().into_iter().map(|(name, bytes)| (rename(&name), bytes)).collect()
}

#[test]
fn a_feed_is_found_however_it_is_packed() {
    let mut with_clutter = renamed(|name| format!("town/gtfs/{name}"));
    with_clutter.push(("__MACOSX/._stop_times.txt".into(), vec![0, 5, 22, 7]));
    with_clutter.extend(renamed(|name| format!("town/gtfs/old/{name}")));
    let nested = vec![("inner.zip".into(), zip(Feed::riverside().files()))];
    let windows = renamed(|name| format!("Town\\{}", name.to_uppercase().replace("TXT", "CSV")));
    for files in [with_clutter, nested, windows] {
        assert!(compile(Source::bytes("town.zip", zip(files))).unwrap().snapshot == clean());
    }
}

#[test]
fn a_folder_and_a_zip_on_disk_give_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let packed = folder.path().join("gtfs.zip");
    std::fs::write(&packed, zip(Feed::riverside().files())).unwrap();
    for (name, bytes) in Feed::riverside().files() {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    for path in [folder.path(), &packed] {
        assert!(compile(Source::path(path)).unwrap().snapshot == clean());
    }
}

#[test]
fn feeds_side_by_side_in_one_zip_are_merged() {
    let files = ["bus.zip", "rail.zip"].map(|name| (name.into(), zip(Feed::riverside().files())));
    assert_eq!(compile(Source::bytes("all.zip", zip(files.into()))).unwrap().report.trips, 10);
}

#[test]
fn what_is_no_feed_says_why() {
    let whole = zip(Feed::riverside().files());
    assert_refused(Source::bytes("a.zip", &whole[..whole.len() / 2]), "a.zip: the zip is cut off");
    assert_refused(Source::bytes("a.zip", "<html>"), "a.zip: this is not a GTFS feed");
    assert_refused(Source::path("no/such.zip"), "no/such.zip: ");
    assert_refused(Feed::riverside().without("stop_times.txt").source(), "has no stop_times.txt");
    let timeless = Feed::riverside().without("calendar.txt").without("calendar_dates.txt");
    assert_refused(timeless.source(), "has no calendar.txt or calendar_dates.txt");
}

#[test]
fn progress_rises_to_its_total() {
    let seen = Rc::new(RefCell::new(Vec::new()));
    let record = Rc::clone(&seen);
    let compiler = Compiler::new().feed(Feed::riverside().source());
    compiler.on_progress(move |now| record.borrow_mut().push((now.done, now.total))).run().unwrap();
    let size = Feed::riverside().0.values().map(|text| text.len() as u64).sum();
    assert!(seen.borrow().is_sorted() && seen.borrow()[0].0 < size);
    assert_eq!(seen.borrow().last(), Some(&(size, size)));
}
