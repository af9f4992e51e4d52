//! Tells feeds, history, streets and docks apart by what they hold, for files that come unsorted.

use super::report::printable;
use super::{Compiler, Source, gbfs, gtfs, history};
use crate::api::{Error, ErrorCode};
use crate::snapshot;

pub(crate) struct Sorted {
    pub compiler: Compiler,
    /// The names of the zips that are feeds.
    pub zips: Vec<String>,
    /// The names of the files that are of no use.
    pub unused: Vec<String>,
}

/// What fits nowhere is handed to the compiler where it is most likely meant, which then says why.
pub(crate) fn sort(files: Vec<(String, Vec<u8>)>) -> Result<Sorted, Error> {
    let (mut compiler, mut zips) = (Compiler::new(), Vec::new());
    let (mut tables, mut other_zips, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_feed_tables = false;
    for (name, bytes) in files {
        let refusal = |cause| ErrorCode::BadFeed.because(format!("{} {cause}", printable(&name)));
        let is_named = |end| name.to_lowercase().ends_with(end);
        let is_zip = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06");
        let is_map = bytes.windows(9).take(32).any(|it| it == b"OSMHeader");
        if snapshot::read(&bytes).is_ok() {
            return Err(refusal("is a snapshot, which opens only alone"));
        }
        let source = Source::bytes(&name, bytes);
        if is_map || !is_zip && (is_named(".pbf") || is_named(".osm")) {
            if compiler.streets.replace(source).is_some() {
                return Err(refusal("is a second map of streets, and only one can be used"));
            }
            continue;
        }
        let archive = gtfs::open(source.clone())?;
        let held = gtfs::tables_in(&archive);
        if held.is_empty() && archive.files.iter().any(gbfs::is_station_information) {
            if compiler.bikes.replace(source).is_some() {
                return Err(refusal(
                    "is a second system of shared bikes, and only one can be used",
                ));
            }
            continue;
        }
        // History too may have a table of this name.
        let is_of_feed = held.iter().any(|&it| it != "stop_times");
        if is_zip && is_of_feed {
            zips.push(name);
            compiler = compiler.feed(source);
        } else if !is_of_feed && history::is_in(&source) {
            compiler = compiler.observed(source);
        } else if is_zip || is_named(".zip") {
            other_zips.push(source);
        } else if held.is_empty() {
            others.push(source);
        } else {
            has_feed_tables |= is_of_feed;
            tables.push(source);
        }
    }
    if !has_feed_tables && !zips.is_empty() {
        others.append(&mut tables);
    }
    // Unzipped feeds, history and bike systems come with files that are never read.
    let may_be_spare =
        !tables.is_empty() || !compiler.observed.is_empty() || compiler.bikes.is_some();
    let unused = others.extract_if(.., |_| may_be_spare).map(|it| printable(&it.name)).collect();
    if !tables.is_empty() {
        compiler = compiler.feed(Source::joined("GTFS", tables));
    }
    let add = if compiler.feeds.is_empty() { Compiler::feed } else { Compiler::observed };
    Ok(Sorted { compiler: other_zips.into_iter().chain(others).fold(compiler, add), zips, unused })
}
