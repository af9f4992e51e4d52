//! `compile` and `inspect`.

use serde_json::json;

use super::{Folder, assert_mentions, one_change};

#[test]
fn inspect_describes_what_was_compiled() {
    let folder = Folder::of(&one_change());
    assert_mentions(&folder.output("inspect town.surehop"), &["Europe/Berlin", "2026-03-04"]);
    let summary = folder.json("inspect town.surehop --json");
    assert_eq!([&summary["stops"], &summary["trips"]], [3, 3]);
    assert_eq!(summary["agencies"], json!(["Town"]));
}

#[test]
fn the_same_feed_gives_the_same_bytes() {
    let folder = Folder::of(&one_change());
    assert_eq!(folder.read("town.surehop"), one_change().snapshot());
}

#[test]
fn a_failed_compile_names_the_cause_and_leaves_the_earlier_output_whole() {
    let folder = Folder::of(&one_change());
    let earlier = folder.read("town.surehop");
    folder.write("letter.zip", "Dear agency,");
    std::fs::remove_file(folder.path("feed/stop_times.txt")).unwrap();
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    let before = files();

    folder.assert_refuses("compile letter.zip -o town.surehop", "letter.zip");
    folder.assert_refuses("compile absent.zip -o town.surehop", "absent.zip");
    folder.assert_refuses("compile feed -o town.surehop", "stop_times.txt");
    assert_eq!((folder.read("town.surehop"), files()), (earlier, before));
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let folder = Folder::of(&one_change());
    folder.assert_refuses("compile feed -o town.surehop/inside", "town.surehop/inside");
}

#[test]
fn a_file_that_is_no_whole_snapshot_is_refused() {
    let folder = Folder::of(&one_change());
    let whole = folder.read("town.surehop");
    let mut damaged = whole.clone();
    damaged[whole.len() / 2] ^= 0x10;
    for (content, cause) in [
        (&whole[..whole.len() / 2], "cut off"),
        (&damaged, "damaged"),
        (b"<!doctype html><title>Not found</title>", "snapshot"),
        (b"", "snapshot"),
    ] {
        folder.write("bad.surehop", content);
        folder.assert_refuses("inspect bad.surehop", cause);
        folder.assert_refuses("plan bad.surehop --from Market --to Harbour", cause);
    }
    folder.assert_refuses("inspect absent.surehop", "absent.surehop");
}

#[test]
fn a_closed_standard_error_loses_nothing() {
    let folder = Folder::of(&crate::kit::town([
        "t: A 08:00, B 08:20",
        "u: A 09:00, B 09:20",
        "stub: A 10:00",
    ]));
    let (_, closed) = std::io::pipe().map(|(reader, writer)| (drop(reader), writer)).unwrap();
    assert!(
        folder
            .command("compile feed -o again.surehop")
            .stderr(closed)
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(folder.read("again.surehop") == folder.read("town.surehop"));
}

#[test]
fn the_draft_of_an_interrupted_compile_goes_with_the_next_one() {
    let folder = Folder::of(&one_change());
    let [abandoned, in_use] = [".surehop-draft-a", ".surehop-draft-b"];
    folder.write(abandoned, "half");
    folder.write(in_use, "half");
    let held = std::fs::File::open(folder.path(in_use)).unwrap();
    held.lock().unwrap();
    folder.output("compile feed -o town.surehop");
    assert_eq!([abandoned, in_use].map(|it| folder.path(it).exists()), [false, true]);
}
