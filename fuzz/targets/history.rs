//! The first byte says whether the rest is a whole table, or further rows of a sound one.

#![no_main]
#![allow(dead_code, reason = "the modules are shared with the tests, which use more of them")]

#[path = "../../tests/compile/exercise.rs"]
mod exercise;
#[path = "../../tests/compile/extras.rs"]
mod extras;
#[path = "../../tests/compile/feed.rs"]
mod feed;
#[path = "../../tests/compile/osm.rs"]
mod osm;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [mode, rows @ ..] = input {
        let sound = if mode % 4 == 0 { "" } else { extras::HISTORY };
        extras::try_history(&[sound.as_bytes(), rows].concat());
    }
});
