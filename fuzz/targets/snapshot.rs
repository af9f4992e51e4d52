//! The input is a list of edits to a sound snapshot, so that most runs get past the checksum.

#![no_main]
#![allow(dead_code, reason = "the modules are shared with the tests, which use more of them")]

#[path = "../../tests/compile/document.rs"]
mod document;
#[path = "../../tests/compile/exercise.rs"]
mod exercise;
#[path = "../../tests/compile/feed.rs"]
mod feed;

use std::sync::LazyLock;

use document::Document;

static SOUND: LazyLock<Document> = LazyLock::new(Document::riverside);

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut document, mut envelope_edits) = (SOUND.clone(), Vec::new());
    let mut rest = input;
    // Each edit: a column, a position, how many bytes go and come, and those that come.
    while let [column, at, counts, tail @ ..] = rest {
        let added;
        (added, rest) = tail.split_at(usize::from(counts & 15).min(tail.len()));
        let edit = (usize::from(*at), usize::from(counts >> 4), added);
        match document.columns.values_mut().nth(usize::from(*column)) {
            Some(column) => apply(edit, column),
            None => envelope_edits.push(edit),
        }
    }
    let mut bytes = document.with_right_checksum().to_bytes();
    envelope_edits.into_iter().for_each(|edit| apply(edit, &mut bytes));
    let _ = exercise::exercise(&bytes);
});

fn apply((at, removed, added): (usize, usize, &[u8]), bytes: &mut Vec<u8>) {
    let start = at % (bytes.len() + 1);
    bytes.splice(start..(start + removed).min(bytes.len()), added.iter().copied());
}
