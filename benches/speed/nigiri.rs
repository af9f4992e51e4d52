//! Surehop against nigiri, the router of MOTIS, through its Python package. See `benches/peers`.

use std::process::Command;

use anyhow::Result;

use crate::city::{City, earliest_arrival, kept};
use crate::contender::Contender;
use crate::peers::{plans, script};
use crate::plans::asking;
use crate::race::{TIMES, race, ratios, table};

pub fn run(cities: &[City], pairs: usize) -> Result<()> {
    for city in cities {
        let zone = city.planner()?.summary().time_zone;
        let mut python = Command::new("python3");
        python.env("PYTHONPATH", kept("python")).arg(script("nigiri.py"));
        let mut nigiri = Contender::start(python.arg(&city.feed).args([city.day, &zone]))?;
        let runners = [nigiri.runner(), asking(city, earliest_arrival)?, asking(city, |_| {})?];
        let [nigiri, earliest, whole] = race(city, pairs, runners)?;

        table(&format!("{}, ms a plan | {TIMES} | Times as long | Median journey", city.name));
        plans("nigiri", &nigiri, "")?;
        plans("Earliest arrival", &earliest, &ratios(&earliest, &nigiri))?;
        plans("The whole answer", &whole, &ratios(&whole, &nigiri))?;
    }
    Ok(())
}
