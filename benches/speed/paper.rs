//! How often, and by how much, the paper's engine misses the least price in its own graph.

use anyhow::{Context, Result, ensure};
use surehop::Engine;

use crate::city::City;
use crate::race::{Spread, figure, table};

/// A difference of less than a second does not count.
const SAME_PRICE: f64 = 1.0;

pub fn run(cities: &[City], pairs: usize) -> Result<()> {
    table("Feed | Sliders | Optimum missed | Median excess of a miss | Largest");
    for city in cities {
        for sliders in [1.0, 0.0] {
            let excesses = excesses(city, pairs, sliders)?;
            let misses = Vec::from_iter(excesses.iter().flatten().copied());
            let missed = format!("{} of {}", misses.len(), excesses.len());
            let misses = Spread::of(misses);
            let [median, largest] = [50, 100].map(|percent| figure(misses.percentile(percent)));
            println!("| {} | {sliders} | {missed} | {median} % | {largest} % |", city.name);
        }
    }
    Ok(())
}

/// For each pair that the engine answers: by how many per cent it misses, if it does.
fn excesses(city: &City, pairs: usize, sliders: f64) -> Result<Vec<Option<f64>>> {
    let (mut planner, mut excesses) = (city.planner()?, Vec::new());
    for pair in city.pairs()?.take(pairs) {
        let mut request = pair.request(city.day);
        (request.engine, request.breakpoints) = (Engine::Paper, false);
        (request.reliability, request.transfers, request.walking) = (sliders, sliders, sliders);
        let answer = planner.plan(&request)?;
        let Some(price) = answer.journeys.first().and_then(|it| it.paper_price) else { continue };
        let least = planner.least_paper_price(&request)?.context("the optimum is lost")?;
        ensure!(least < price + SAME_PRICE, "the optimum is beaten: {request:?}");
        excesses.push((price >= least + SAME_PRICE).then(|| 100.0 * (price - least) / least));
    }
    Ok(excesses)
}
