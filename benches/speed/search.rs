//! Typing a stop's name, letter by letter.

use anyhow::Result;

use crate::city::City;
use crate::race::{figure, table, timed};

pub fn run(cities: &[City], names: usize) -> Result<()> {
    table("ms | The first search | A key: median | p95 | Slowest");
    for city in cities {
        let planner = city.planner()?;
        let first = timed(|| planner.search_stops("", 7)).0;
        let stops = planner.drawing().stops;
        let typed = stops
            .iter()
            .step_by(stops.len().div_ceil(names))
            .flat_map(|stop| stop.name.char_indices().skip(1).map(|(end, _)| &stop.name[..end]));
        let mut keys: Vec<_> =
            typed.map(|text| timed(|| planner.search_stops(text, 7)).0).collect();
        keys.sort_by(f64::total_cmp);
        let [median, p95, slowest] =
            [50, 95, 100].map(|share| figure(keys[(keys.len() - 1) * share / 100]));
        println!("| {} | {} | {median} | {p95} | {slowest} |", city.name, figure(first));
    }
    Ok(())
}
