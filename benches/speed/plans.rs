//! Other requests against a plain one. Each kind has its own planner, so none finds another's bounds.

use anyhow::Result;
use surehop::{Engine, Mode, Request};

use crate::city::City;
use crate::race::{Lap, Runner, Spread, TIMES, figure, lap, race, ratios, table, times};

const SLIDER_STEP: f64 = 0.1;

pub fn sliders(cities: &[City], pairs: usize) -> Result<()> {
    for city in cities {
        let runners = [
            asking(city, |_| {})?,
            stepping(city)?,
            dragging(city)?,
            asking(city, |request| request.alternatives = 3)?,
            asking(city, |request| request.breakpoints = true)?,
            asking(city, |request| request.engine = Engine::Paper)?,
        ];
        let [plain, step, drag, alternatives, breakpoints, paper] = race(city, pairs, runners)?;
        table(&format!("{}, ms | {TIMES} | In single plans", city.name));
        for (name, laps) in [
            ("A single plan", &plain),
            ("Again after a slider's step", &step),
            ("A step of a drag from 0 to 5", &drag),
            ("With three alternatives", &alternatives),
            ("With all sliders' breakpoints", &breakpoints),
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
            asking(city, |it| (it.reliability, it.transfers, it.walking) = (5.0, 5.0, 5.0))?,
            asking(city, |request| request.arrive_by = true)?,
            asking(city, |request| request.at = Some(format!("{}T23:00", city.day)))?,
            asking(city, |request| request.avoid_modes = vec![Mode::Bus])?,
            asking(city, |request| request.at = Some(format!("{last_day}T23:00")))?,
        ];
        let [plain, fussy, arrive_by, night, no_buses, at_end] = race(city, pairs, runners)?;
        table(&format!("{}, ms | {TIMES} | Slowest", city.name));
        for (name, laps) in [
            ("By day", plain),
            ("Every slider at 5", fussy),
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

fn asking<'a>(city: &'a City, change: impl Fn(&mut Request) + 'a) -> Result<Runner<'a>> {
    let mut planner = city.planner()?;
    Ok(Box::new(move |pair| {
        let mut request = pair.request(city.day);
        change(&mut request);
        lap(&mut planner, &request)
    }))
}

/// Plans, and times a second plan with one slider moved: each in turn, up and then down.
fn stepping(city: &City) -> Result<Runner<'_>> {
    let (mut planner, mut turn) = (city.planner()?, 0);
    Ok(Box::new(move |pair| {
        let mut request = pair.request(city.day);
        planner.plan(&request)?;
        let sliders = [&mut request.reliability, &mut request.transfers, &mut request.walking];
        *sliders[turn % 3] += [SLIDER_STEP, -SLIDER_STEP][turn / 3 % 2];
        turn += 1;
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
