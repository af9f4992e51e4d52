//! The same requests with a city's streets and without.

use anyhow::{Context, Result};
use fastrand::Rng;
use surehop::{Planner, Source};

use crate::city::{City, Stop, data};
use crate::race::{Runner, TIMES, figure, lap, race, table, timed, times};

pub fn run(cities: &[City], pairs: usize) -> Result<()> {
    let extracts = data().context("streets need SUREHOP_DATA")?.join("streets");
    for city in cities {
        let extract = Source::path(extracts.join(format!("{}.osm.pbf", city.id)));
        let (straight, streets) =
            (city.snapshot()?, city.compiler().streets(extract).run()?.snapshot);
        let runners = [
            between(Ends::Stops, city, &straight)?,
            between(Ends::Stops, city, &streets)?,
            between(Ends::Points, city, &straight)?,
            between(Ends::Points, city, &streets)?,
        ];
        let rows = ["Stops", "Points"]
            .into_iter()
            .flat_map(|ends| [(ends, "straight lines", &straight), (ends, "streets", &streets)]);
        table(&format!("{}, ms a plan | {TIMES} | Opening | Snapshot", city.name));
        for ((ends, walks, snapshot), laps) in rows.zip(race(city, pairs, runners)?) {
            let opening = figure(timed(|| Planner::open(snapshot)).0);
            let size = snapshot.len() / 1000;
            println!("| {ends}, {walks} | {} | {opening} | {size} kB |", times(&laps));
        }
    }
    Ok(())
}

#[derive(PartialEq)]
enum Ends {
    Stops,
    Points,
}

fn between<'a>(ends: Ends, city: &'a City, snapshot: &[u8]) -> Result<Runner<'a>> {
    let (mut planner, mut random) = (Planner::open(snapshot)?, Rng::with_seed(1));
    Ok(Box::new(move |pair| {
        let mut request = pair.request(city.day);
        if ends == Ends::Points {
            request.from = point_near(&pair.from, &mut random)?;
            request.to = point_near(&pair.to, &mut random)?;
        }
        lap(&mut planner, &request)
    }))
}

/// Up to about 300 m north or south, and east or west.
fn point_near(stop: &Stop, random: &mut Rng) -> Result<String> {
    let (lat, lon) = stop.lat.zip(stop.lon).context("a stop has no coordinates")?;
    let [north, east] = [(); 2].map(|()| (random.f64() - 0.5) * 0.0054);
    Ok(format!("{:.5},{:.5}", lat + north, lon + east / lat.to_radians().cos()))
}
