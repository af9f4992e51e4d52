//! Kinds of request side by side. Each has its own planner, so none finds another's pool.

use anyhow::Result;
use surehop::{Engine, Mode, Request};

use crate::city::{City, earliest_arrival};
use crate::race::{Lap, Runner, Spread, TIMES, figure, lap, race, ratios, table, times};

const SLIDER_STEP: f64 = 0.1;

pub fn sliders(cities: &[City], pairs: usize) -> Result<()> {
    for city in cities {
        let runners = [
            asking(city, |_| {})?,
            dragging(city)?,
            asking(city, earliest_arrival)?,
            asking(city, |request| request.arrive_by = true)?,
            asking(city, |it| {
                (it.arrive_by, it.confidence, it.breakpoints) = (true, Some(0.95), false)
            })?,
            asking(city, |it| (it.engine, it.breakpoints) = (Engine::Paper, false))?,
        ];
        let [plain, drag, earliest, arrive_by, sure, paper] = race(city, pairs, runners)?;
        table(&format!("{}, ms | {TIMES} | In whole answers", city.name));
        for (name, laps) in [
            ("The whole answer", &plain),
            ("A slider's step", &drag),
            ("Earliest arrival alone", &earliest),
            ("Arrive-by", &arrive_by),
            ("With `confidence` 0.95", &sure),
            ("The paper's engine", &paper),
        ] {
            println!("| {name} | {} | {} |", times(laps), ratios(laps, &plain));
        }
    }
    Ok(())
}

pub fn worst(cities: &[City], pairs: usize) -> Result<()> {
    for city in cities {
        let last_day = city.planner()?.summary().last_date;
        let runners = [
            asking(city, |_| {})?,
            via(city)?,
            asking(city, |request| request.arrive_by = true)?,
            asking(city, |request| request.at = Some(format!("{}T23:00", city.day)))?,
            asking(city, |request| request.avoid_modes = vec![Mode::Bus])?,
            asking(city, |request| request.at = Some(format!("{last_day}T23:00")))?,
        ];
        let [plain, via, arrive_by, night, no_buses, at_end] = race(city, pairs, runners)?;
        table(&format!("{}, ms | {TIMES} | Slowest", city.name));
        for (name, laps) in [
            ("By day", plain),
            ("Via a random stop", via),
            ("Arrive-by", arrive_by),
            ("At 23:00", night),
            ("Unreachable without buses", unanswered(no_buses)),
            ("Unreachable before the calendar ends", unanswered(at_end)),
        ] {
            let slowest = figure(Spread::of_times(&laps).percentile(100));
            println!("| {name} | {} | {slowest} |", times(&laps));
        }
    }
    Ok(())
}

pub fn asking<'a>(city: &'a City, change: impl Fn(&mut Request) + 'a) -> Result<Runner<'a>> {
    let mut planner = city.planner()?;
    Ok(Box::new(move |pair| {
        let mut request = pair.request(city.day);
        change(&mut request);
        lap(&mut planner, &request)
    }))
}

/// By way of the last request's origin.
fn via(city: &City) -> Result<Runner<'_>> {
    let (mut planner, mut stop) = (city.planner()?, None);
    Ok(Box::new(move |pair| {
        let mut request = pair.request(city.day);
        request.via = stop.replace(request.from.clone());
        lap(&mut planner, &request)
    }))
}

/// Drags each slider in turn across its range, and gives the mean time of a step.
fn dragging(city: &City) -> Result<Runner<'_>> {
    const STEPS: u8 = 50;
    let (mut planner, mut turn) = (city.planner()?, 0);
    Ok(Box::new(move |pair| {
        let mut request = pair.request(city.day);
        let mut laps = Vec::new();
        for step in 0..=STEPS {
            let sliders = [&mut request.reliability, &mut request.transfers, &mut request.walking];
            *sliders[turn % 3] = f64::from(step) * SLIDER_STEP;
            laps.push(lap(&mut planner, &request)?);
        }
        turn += 1;
        let [mean, ..] = Spread::of_times(&laps[1..]).figures();
        Ok(Lap { milliseconds: mean, ..laps[0] })
    }))
}

fn unanswered(mut laps: Vec<Lap>) -> Vec<Lap> {
    laps.retain(|lap| lap.journey_seconds.is_none());
    laps
}
