//! The input is a GTFS-Realtime message for Riverside.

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

use std::cell::RefCell;

use surehop::{Compiler, Planner, Source};

thread_local! {
    static PLANNER: RefCell<Planner> = {
        let compiled = Compiler::new().feed(Source::files(feed::Feed::riverside().0)).run();
        RefCell::new(Planner::open(&compiled.unwrap().snapshot).unwrap())
    };
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    PLANNER.with_borrow_mut(|planner| extras::try_live(planner, input));
});
