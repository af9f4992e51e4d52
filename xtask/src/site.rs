//! Says which networks a site has. The code of `surehop-site`, in npm/site/, does the rest.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::{Value, json};
use surehop_town::Town;

use crate::shell::{Run, command, step};
use crate::{cairns, package};

const FLEET: &str = "town-fleet.json";

/// One network for each feed or snapshot.
pub fn build(feeds: &[PathBuf], output: &Path) -> Result<()> {
    let networks: Vec<_> = feeds.iter().map(|feed| json!({ "sources": [text(feed)] })).collect();
    run(json!({ "output": text(output), "networks": networks }))
}

/// Cairns, where it can be had, and the fictional town, whose history needs the command `surehop`.
pub fn build_demo(surehop: &Path, output: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut networks = Vec::new();
    match cairns::feed() {
        Ok(feed) => {
            let named = scratch.path().join("cairns.zip");
            std::fs::copy(feed, &named)?;
            let settings = json!({ "name": cairns::NAME, "credit": cairns::CREDIT });
            networks.push(json!({ "sources": [text(&named)], "settings": settings }));
        }
        Err(error) => eprintln!("warning: the site goes without {}: {error:#}", cairns::NAME),
    }

    step(&format!("Compiling {}", Town::NAME));
    let [feed, history, snapshot, fleet] =
        ["feed", "history", &format!("{}.surehop", Town::NAME), FLEET]
            .map(|it| scratch.path().join(it));
    let town = Town::demo();
    town.write_feed(&feed)?;
    town.write_history(&history)?;
    town.write_fleet(&fleet)?;
    let mut compile = command(surehop);
    compile
        .arg("compile")
        .arg(feed)
        .arg("--observed")
        .arg(history)
        .arg("-o")
        .arg(&snapshot)
        .read()?;
    let settings =
        json!({ "name": Town::NAME, "credit": "", "fictional": true, "simulatedLive": FLEET });
    networks.push(json!({ "sources": [text(&snapshot)], "settings": settings }));
    run(json!({ "output": text(output), "networks": networks, "extras": [text(&fleet)] }))
}

fn run(job: Value) -> Result<()> {
    package::build()?;
    step("Writing the site");
    command("node").arg("pkg/xtask-site.js").arg(job.to_string()).run()
}

fn text(path: &Path) -> Value {
    path.to_string_lossy().into()
}
