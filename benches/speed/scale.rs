//! How costs grow with the network. The larger feed takes some 4 GB of disk while it is measured.

use std::fs;

use anyhow::Result;
use surehop_town::Town;

use crate::city::{City, kept};
use crate::contender::Contender;
use crate::race::{Spread, figure, race, table};

const NEW_YORK_STOPS: usize = 15_000;

pub fn run(pairs: usize) -> Result<()> {
    let (small, large) = (measure(NEW_YORK_STOPS, pairs)?, measure(10 * NEW_YORK_STOPS, pairs)?);
    table("Generated town | As New York | Ten times that | Growth");
    for ((name, small), (_, large)) in small.into_iter().zip(large) {
        println!("| {name} | {} |", [small, large, large / small].map(figure).join(" | "));
    }
    Ok(())
}

fn measure(stops: usize, pairs: usize) -> Result<Vec<(&'static str, f64)>> {
    fs::create_dir_all(kept(""))?;
    let scratch = tempfile::tempdir_in(kept(""))?;
    let city = City::generated(Town::new(1, stops), scratch.path().join("feed"))?;
    let snapshot = scratch.path().join("town.surehop");
    let compiler = Contender::compiler(&city, &snapshot)?;
    let mut planner = Contender::native(&city, &snapshot)?;
    let first_answer = planner.first_answer(&city)?;
    let [laps] = race(&city, pairs, [planner.runner()])?;
    let [mean, median, p95] = Spread::of_times(&laps).figures();
    let journeys = Vec::from_iter(laps.iter().filter_map(|lap| lap.journey_seconds));
    Ok(vec![
        ("stop_times.txt, MB", city.feed.join("stop_times.txt").metadata()?.len() as f64 / 1e6),
        ("Compile, s", compiler.loading_milliseconds / 1e3),
        ("Peak memory of that, MB", compiler.peak_megabytes()),
        ("Snapshot, MB", snapshot.metadata()?.len() as f64 / 1e6),
        ("Open and plan once, ms", first_answer),
        ("Peak memory of planning, MB", planner.peak_megabytes()),
        ("Answered, %", 100.0 * journeys.len() as f64 / pairs as f64),
        ("Median journey, min", Spread::of(journeys).percentile(50) / 60.0),
        ("Mean plan, ms", mean),
        ("Median plan, ms", median),
        ("p95 plan, ms", p95),
    ])
}
