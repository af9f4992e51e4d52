//! Turns feeds into a site's snapshots, and describes each for site.json.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::{Value, json};
use surehop_town::Town;

use crate::cairns;
use crate::shell::{Run, command, step};

/// Writes snapshots into the folder `site`, with the command line at `surehop`.
pub struct Networks<'a> {
    pub surehop: &'a Path,
    pub site: &'a Path,
}

impl Networks<'_> {
    /// Cairns, where it can be had, and the fictional town.
    pub fn demo(&self) -> Result<Vec<Value>> {
        let mut networks = Vec::new();
        match cairns::feed() {
            Ok(feed) => {
                let snapshot = unused_snapshot_path(self.site, cairns::NAME);
                self.compile(&feed, None, &snapshot)?;
                networks.push(self.describe(&snapshot, cairns::NAME, cairns::CREDIT));
            }
            Err(error) => eprintln!("warning: the site goes without {}: {error:#}", cairns::NAME),
        }
        networks.push(self.town()?);
        Ok(networks)
    }

    fn town(&self) -> Result<Value> {
        let scratch = tempfile::tempdir()?;
        let feed = scratch.path().join(Town::NAME);
        Town::demo().write_feed(&feed)?;
        let history = scratch.path().join("history");
        Town::demo().write_history(&history)?;
        let snapshot = unused_snapshot_path(self.site, Town::NAME);
        self.compile(&feed, Some(&history), &snapshot)?;
        let mut network = self.describe(&snapshot, Town::NAME, "");
        network["fictional"] = true.into();
        Ok(network)
    }

    /// A user's feed or snapshot. It is named after its agency, or after the file if it has several.
    pub fn own(&self, source: &Path) -> Result<Value> {
        let stem = source.file_stem().unwrap_or_default().to_string_lossy();
        let snapshot = unused_snapshot_path(self.site, &stem);
        let summary = if source.extension().is_some_and(|end| end.eq_ignore_ascii_case("surehop")) {
            let summary = self.ask(&["inspect", "--json"], source)?;
            fs::write(&snapshot, fs::read(source)?)?;
            summary
        } else {
            self.compile(source, None, &snapshot)?;
            self.ask(&["inspect", "--json"], &snapshot)?
        };
        let agencies = summary["agencies"].as_array().context("the summary lists no agencies")?;
        let agencies: Vec<_> = agencies.iter().filter_map(Value::as_str).collect();
        let name = match agencies[..] {
            [only] if !only.is_empty() => only,
            _ => &stem,
        };
        Ok(self.describe(&snapshot, name, &agencies.join(", ")))
    }

    fn compile(&self, feed: &Path, history: Option<&Path>, snapshot: &Path) -> Result<()> {
        step(&format!("Compiling {}", feed.file_name().unwrap_or_default().display()));
        let mut compile = command(self.surehop);
        compile.arg("compile").arg(feed).arg("-o").arg(snapshot);
        if let Some(history) = history {
            compile.arg("--observed").arg(history);
        }
        compile.read().map(drop)
    }

    fn describe(&self, snapshot: &Path, name: &str, credit: &str) -> Value {
        let file = snapshot.file_name().unwrap_or_default().to_string_lossy();
        let example = self.ask(&["example"], snapshot).unwrap_or_else(|_| {
            eprintln!("warning: the page opens without an example trip for this network");
            Value::Null
        });
        json!({ "name": name, "credit": credit, "snapshot": file, "example": example })
    }

    fn ask(&self, question: &[&str], snapshot: &Path) -> Result<Value> {
        Ok(serde_json::from_slice(&command(self.surehop).args(question).arg(snapshot).read()?)?)
    }
}

/// The file's name needs no escaping in an address.
fn unused_snapshot_path(site: &Path, name: &str) -> PathBuf {
    let name = name.to_ascii_lowercase();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.collect::<Vec<_>>().join("-");
    let stem = if stem.is_empty() { "network" } else { &stem };
    let names = [stem.to_owned()].into_iter().chain((2..).map(|copy| format!("{stem}-{copy}")));
    let mut paths = names.map(|name| site.join(name).with_extension("surehop"));
    paths.find(|path| !path.exists()).expect("there is no end to the names")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn snapshots_get_plain_names_that_do_not_clash() {
        let site = tempfile::tempdir().unwrap();
        let claim = |name| {
            let path = unused_snapshot_path(site.path(), name);
            fs::write(&path, "").unwrap();
            path.file_name().unwrap().to_owned()
        };
        assert_eq!(claim("My City #2.v1"), "my-city-2-v1.surehop");
        assert_eq!(claim("gtfs"), "gtfs.surehop");
        assert_eq!(claim("GTFS"), "gtfs-2.surehop");
        assert_eq!(claim("室蘭"), "network.surehop");
    }
}
