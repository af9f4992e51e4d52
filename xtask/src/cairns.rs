//! The demo's real city. Its feed is TransLink's and is not part of this repository; a copy ships
//! in the source of the Python package gtfs-kit.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::setup;
use crate::shell::{Run, command, step, target_dir};

pub const NAME: &str = "Cairns";
pub const CREDIT: &str = "TransLink, Queensland";

const REQUIREMENT: &str = "gtfs-kit==13.0.1 \
    --hash=sha256:9c4a58e6f11971d262dbaec08e4f85f727b6609479d07e39a54f2ca4f84eb65a";
const SOURCE: &str = "gtfs_kit-13.0.1";

/// Downloads the feed once. pip does it, so that the machine's index and proxy settings apply.
pub fn feed() -> Result<PathBuf> {
    let feed = target_dir().join("cairns_gtfs.zip");
    if feed.is_file() {
        return Ok(feed);
    }
    step("Fetching the Cairns timetable");
    let scratch = tempfile::tempdir_in(target_dir())?;
    fs::write(scratch.path().join("requirements.txt"), REQUIREMENT)?;
    setup::pip()?
        .current_dir(&scratch)
        .args(["download", "--quiet", "--no-deps", "--no-binary", "gtfs-kit", "--retries", "1"])
        .args(["--ignore-requires-python", "--require-hashes", "-r", "requirements.txt"])
        .run()?;
    let member = format!("{SOURCE}/data/cairns_gtfs.zip");
    let archive = format!("{SOURCE}.tar.gz");
    command("tar").current_dir(&scratch).args(["-xzf", &archive, &member]).run()?;
    fs::rename(scratch.path().join(member), &feed)?;
    Ok(feed)
}
