//! The compiler and the snapshot from outside: odd files, bad rows, limits and damage.

mod archives;
mod bad_rows;
mod document;
mod exercise;
mod extras;
mod feed;
mod limits;
mod mutations;
mod names;
mod osm;
mod snapshots;
mod spellings;
mod street_access;
mod street_areas;
mod street_barriers;
mod street_files;
mod streets;

use std::io::{Cursor, Write};

use feed::Feed;
use surehop::{Compiled, Compiler, Error, ErrorCode, Source};

type Files = Vec<(String, Vec<u8>)>;

fn compile(source: Source) -> Result<Compiled, Error> {
    Compiler::new().feed(source).run()
}

/// Riverside's snapshot.
fn clean() -> Vec<u8> {
    compile(Feed::riverside().source()).unwrap().snapshot
}

#[track_caller]
fn assert_refused(source: Source, cause: &str) {
    let error = compile(source).map(|compiled| compiled.report).unwrap_err();
    assert_eq!(error.code, ErrorCode::BadFeed);
    assert!(error.message.contains(cause), "{error}");
}

fn zip(files: Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

impl Feed {
    fn source(self) -> Source {
        Source::files(self.0)
    }

    fn files(self) -> Files {
        self.saved_as(|text| text.to_owned())
    }

    fn saved_as<B: Into<Vec<u8>>>(self, save: impl Fn(&str) -> B) -> Files {
        self.0.into_iter().map(|(name, text)| (name, save(&text).into())).collect()
    }
}
