//! Says which networks a site has. The code of `surehop-site`, in npm/site/, does the rest.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use serde_json::{Value, json};
use surehop_town::Town;

use crate::shell::{Run, command, node_tool, root, step, target_dir};
use crate::{berlin, package, setup};

const FLEET: &str = "town-fleet.json";

/// One network for each feed or snapshot.
pub fn build(feeds: &[PathBuf], output: &Path) -> Result<()> {
    package::build()?;
    let networks: Vec<_> = feeds.iter().map(|feed| json!({ "sources": [text(feed)] })).collect();
    run(json!({ "output": text(output), "networks": networks }))
}

/// Berlin, where it can be had, and the fictional town.
pub fn build_demo(output: &Path) -> Result<()> {
    step("Fetching Berlin's timetable, while the rest is built");
    let berlin = std::thread::spawn(berlin::feed);
    package::build()?;
    let berlin = berlin.join().map_err(|_| anyhow!("Berlin cannot be converted"))?;
    let berlin =
        berlin.inspect_err(|error| eprintln!("warning: the site goes without Berlin: {error:#}"));
    with_town(berlin.iter().map(|feed| berlin::network(feed)).collect(), true, output)
}

/// The town's feed stays in target/town, for the tests. They want a network without streets, as most are.
pub fn build_town(output: &Path) -> Result<()> {
    package::build()?;
    with_town(Vec::new(), false, output)
}

pub fn take_pictures() -> Result<()> {
    build_demo(&root().join("dist"))?;
    let chromium = setup::chromium()?.map(|path| ("CHROMIUM", path));
    node_tool("playwright").args(["test", "--config", "xtask/pictures"]).envs(chromium).run()
}

fn with_town(mut networks: Vec<Value>, has_streets: bool, output: &Path) -> Result<()> {
    let home = target_dir().join("town");
    if home.exists() {
        std::fs::remove_dir_all(&home)?;
    }
    let [feed, history, fleet] = [Town::NAME, "history", FLEET].map(|name| home.join(name));
    let town = Town::demo();
    // The tests compile the plain feed themselves.
    town.write_feed(&feed)?;
    let (feed, bikes) = (home.join("demo").join(Town::NAME), home.join("bikes"));
    town.write_feed_with_zone(&feed)?;
    town.write_docks(&bikes)?;
    town.write_history(&history)?;
    town.write_fleet(&fleet)?;
    let streets = has_streets.then(|| home.join("streets.osm.pbf"));
    streets.iter().try_for_each(|file| std::fs::write(file, town.streets()))?;
    let settings =
        json!({ "name": Town::NAME, "credit": "", "fictional": true, "simulatedLive": FLEET });
    networks.push(json!({
        "sources": [text(&feed)],
        "observed": [text(&history)],
        "osm": streets.as_deref().map(text),
        "gbfs": text(&bikes),
        "settings": settings,
    }));
    run(json!({ "output": text(output), "networks": networks, "extras": [text(&fleet)] }))
}

fn run(mut job: Value) -> Result<()> {
    step("Writing the site");
    // A site that is only being tried out needs no guard against a worse timetable.
    job["isForced"] = true.into();
    command("node").arg("pkg/xtask-site.js").arg(job.to_string()).run()
}

fn text(path: &Path) -> Value {
    path.to_string_lossy().into()
}
