//! The input is a zip, or a feed in one string as `tests/compile/riverside.txt` is.

#![no_main]

#[path = "../../tests/compile/exercise.rs"]
mod exercise;

use surehop::{Compiler, Source};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let files = input.split(|&byte| byte == b'#').filter_map(|file| {
        let (name, text) = file.split_at(file.iter().position(|&byte| byte == b'\n')?);
        Some((String::from_utf8_lossy(name).trim().to_owned(), &text[1..]))
    });
    let is_zip = input.starts_with(b"PK");
    let source = if is_zip { Source::bytes("feed.zip", input) } else { Source::files(files) };
    if let Ok(compiled) = Compiler::new().feed(source).run() {
        exercise::exercise(&compiled.snapshot).expect("the compiler's own snapshot must open");
    }
});
