//! `vulture FEED DAY`: the vulture crate as a contender. See `benches/speed/contender.rs`.

use std::{env, io};

use anyhow::{Context, Result, bail};
use cpu_time::ProcessTime;
use gtfs_structures::Gtfs;
use vulture::gtfs::GtfsTimetable;
use vulture::{RaptorCache, SecondOfDay, Timetable};

const LONGEST_WALK: f64 = 400.0;
/// Surehop's pace, along a straight line.
const WALK_SPEED: f64 = 1.25 / 1.3;

fn main() -> Result<()> {
    let (feed, day) = env::args().nth(1).zip(env::args().nth(2)).context("give FEED and DAY")?;
    let start = ProcessTime::now();
    let gtfs = Gtfs::new(&feed)?;
    let timetable = GtfsTimetable::new(&gtfs, day.parse()?)?;
    let timetable = timetable.with_walking_footpaths(&gtfs, LONGEST_WALK, WALK_SPEED);
    let mut cache = RaptorCache::for_timetable(&timetable);
    println!("{}", milliseconds_since(start));

    for line in io::stdin().lines() {
        let line = line?;
        let [from, to, second] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("not a pair: {line:?}");
        };
        let (start, at) = (ProcessTime::now(), SecondOfDay(second.parse()?));
        let ends = timetable.stop_idx(from).zip(timetable.stop_idx(to));
        let arrival = ends.and_then(|(from, to)| {
            let query = timetable.query().from(from).to(to).depart_at(at);
            query.run_with_cache(&mut cache).iter().map(|journey| journey.arrival()).min()
        });
        let length = arrival.map_or(String::new(), |arrival| (arrival.0 - at.0).to_string());
        println!("{} {length}", milliseconds_since(start));
    }
    Ok(())
}

fn milliseconds_since(start: ProcessTime) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}
