//! Surehop against the fastest peers: the RAPTOR and the bounded McRAPTOR of KIT's ULTRA library.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::city::{City, earliest_arrival, kept};
use crate::contender::Contender;
use crate::plans::asking;
use crate::race::{Lap, TIMES, race, ratios, table, times};

const TABLES: &str = "agency calendar calendar_dates frequencies routes stop_times transfers trips";

pub fn run(cities: &[City], pairs: usize) -> Result<()> {
    for city in cities {
        let (folder, date) = (unpacked(city)?, city.day.replace('-', ""));
        let start = |search| {
            Contender::start(Command::new(kept("kit")).arg(search).arg(&folder).arg(&date))
        };
        let (mut raptor, mut bounded) = (start("raptor")?, start("bounded")?);
        let runners = [
            raptor.runner(),
            asking(city, earliest_arrival)?,
            bounded.runner(),
            asking(city, |_| {})?,
        ];
        let laps = race(city, pairs, runners)?;

        // The peer knows one day, and gives up at once where Surehop looks into the next.
        let answered = |own: &Vec<Lap>| -> Vec<Lap> {
            let both = own.iter().zip(&laps[0]);
            both.filter(|(_, raptor)| raptor.journey_seconds.is_some()).map(|it| *it.0).collect()
        };
        let [raptor, earliest, bounded, whole] = laps.each_ref().map(answered);
        table(&format!("{}, ms | {TIMES} | Times as long", city.name));
        println!("| RAPTOR | {} | |", times(&raptor));
        println!("| Earliest arrival | {} | {} |", times(&earliest), ratios(&earliest, &raptor));
        println!("| Bounded McRAPTOR | {} | |", times(&bounded));
        println!("| The whole answer | {} | {} |", times(&whole), ratios(&whole, &bounded));
    }
    Ok(())
}

/// The feed as the library can read it. It refuses padded numbers, and keeps a stop's name but not its id.
fn unpacked(city: &City) -> Result<PathBuf> {
    let folder = kept(&format!("{}.unpacked", city.id));
    fs::create_dir_all(&folder)?;
    for name in TABLES.split(' ').map(|it| format!("{it}.txt")) {
        // Which of them a feed must have is for the library to say.
        if let Ok(table) = city.table(&name) {
            fs::write(folder.join(name), table)?;
        }
    }
    let mut stops = csv::Writer::from_path(folder.join("stops.txt"))?;
    stops.write_record(["stop_id", "stop_name", "stop_lat", "stop_lon"])?;
    for stop in city.locations()?.iter().filter(|it| it.lat.and(it.lon).is_some()) {
        stops.serialize((&stop.id, &stop.id, stop.lat, stop.lon))?;
    }
    stops.flush()?;
    Ok(folder)
}
