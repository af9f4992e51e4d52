//! The input is a list of edits to the unpacked blocks of a sound extract.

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
    let mut blocks = extras::streets();
    for &[high, low, byte] in input.as_chunks().0 {
        let block = &mut blocks[usize::from(high >> 7)];
        let at = usize::from(u16::from_be_bytes([high, low])) % block.len();
        block[at] = byte;
    }
    extras::try_streets(&blocks);
});
