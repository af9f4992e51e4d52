//! Holds an answer against the oracle.

use surehop::{Answer, Journey, Leg, RideLeg};

use super::rules::{COST_UNITS, Ride, Rules, Tally};
use super::search::Found;
use super::transfers::Transfer;
use crate::kit::{describe, instant, rides};

/// Every journey must be allowed and truly described. Without risk the first must be as good as
/// `best`; with risk, see `nearness`.
pub fn check(rules: &Rules, answer: &Answer, best: Option<&Found>) -> Result<(), String> {
    let recount = |journey| {
        recount(rules, journey)
            .map_err(|why| format!("{} at {}: {why}", describe(journey), journey.departure))
    };
    let tallies: Vec<Tally> = answer.journeys.iter().map(recount).collect::<Result<_, _>>()?;
    let planned = tallies.first().map(|tally| rules.rank(tally));
    let optimum = best.map(|found| rules.rank(&found.tally));
    if planned.is_some() != optimum.is_some()
        || (rules.request.timetable_only && planned != optimum)
    {
        return Err(format!(
            "planner: {:?} {planned:?}\noracle:  {:?} {optimum:?}",
            answer.journeys.first().map(describe),
            best.map(|found| spell(rules, &found.rides)),
        ));
    }
    if answer.journeys.len() > 1 + rules.request.alternatives as usize {
        return Err(format!("{} journeys are too many", answer.journeys.len()));
    }
    if answer.journeys.is_empty() != answer.reason.is_some() {
        return Err(format!("the reason {:?} does not fit the journeys", answer.reason));
    }
    Ok(())
}

fn recount(rules: &Rules, journey: &Journey) -> Result<Tally, String> {
    let mut readings = readings(rules, journey);
    readings.retain(|rides| has_true_times(rules, journey, rides));
    if readings.is_empty() {
        return Err(format!("no runs have the times of {:?}", journey.legs));
    }
    let tallies: Vec<Tally> = readings.iter().filter_map(|rides| rules.journey(rides)).collect();
    let terms = journey.terms;
    let stated = (
        [terms.time, terms.risk, terms.transfers, terms.walking].map(i64::from),
        (journey.cost * COST_UNITS).round() as i64,
        [instant(&journey.departure), instant(&journey.arrival), journey.changes.into()],
        seconds_on_foot(journey),
    );
    let figures = |tally: &Tally| {
        let outline = [tally.departure, tally.arrival, tally.changes];
        let tally = &Tally { risk: tally.risk + risk_of_delays(rules, journey, tally), ..*tally };
        (rules.terms(tally), rules.rank(tally).cost, outline, tally.walking)
    };
    tallies.iter().copied().find(|tally| figures(tally) == stated).ok_or_else(|| {
        tallies.first().map_or("it is not allowed".to_owned(), |tally| {
            format!("it states {stated:?}, but the method gives {:?}", figures(tally))
        })
    })
}

/// For leave-at it is a fifth of the way to the bad day, or the mean lateness if that is more. That
/// mean is no more than the bad day's, and is the smaller where nearly all days are as planned.
fn risk_of_delays(rules: &Rules, journey: &Journey, tally: &Tally) -> i64 {
    let (range, stated) = (&journey.arrival_range, i64::from(journey.terms.risk) - tally.risk);
    let bad_day = (instant(&range.bad_day) - tally.arrival).max(0);
    let fifth = (bad_day.min(6 * 3600) as f64 / 5.0).round() as i64;
    match rules.request.arrive_by && !rules.request.timetable_only {
        true => stated.max(0),
        false if range.outcomes[16] <= 0 => fifth,
        false => stated.clamp(fifth, bad_day),
    }
}

/// The lists of rides that a journey may mean. There are several if a loop takes no time.
fn readings(rules: &Rules, journey: &Journey) -> Vec<Vec<Ride>> {
    let all = rules.all_rides();
    rides(journey).fold(vec![Vec::new()], |readings, leg| {
        let meant = all.iter().filter(|&&ride| is_meant(rules, ride, leg));
        meant.flat_map(|&ride| readings.iter().map(move |it| [&it[..], &[ride]].concat())).collect()
    })
}

fn is_meant(rules: &Rules, ride: Ride, leg: &RideLeg) -> bool {
    let (run, (on, off)) = (&rules.runs[ride.run], rules.ends(ride));
    run.trip.id == leg.trip_id
        && run.day.to_string() == leg.service_date
        && ride.is_seated == leg.stay_seated
        && run.headway == leg.headway.map(i64::from)
        && ride.off - ride.on == leg.stops as usize
        && [Some(on.stop), Some(off.stop)] == [&leg.from, &leg.to].map(|end| end.stop_id.as_deref())
        && [on.published[1], off.published[0]]
            == [&leg.scheduled_departure, &leg.scheduled_arrival].map(|it| instant(it))
}

/// A ride shows its published departure and typical arrival, but no time before the rider is there,
/// and no arrival too late for the walk to a vehicle that does not wait.
fn has_true_times(rules: &Rules, journey: &Journey, rides: &[Ride]) -> bool {
    let (mut rides, mut now) = (rides.iter(), instant(&journey.departure));
    journey.legs.iter().all(|leg| match leg {
        Leg::Walk(walk) => {
            std::mem::replace(&mut now, instant(&walk.arrival)) == instant(&walk.departure)
        }
        Leg::Ride(leg) => {
            let ride = *rides.next().unwrap();
            let (on, off) = rules.ends(ride);
            let last_moment = rides.as_slice().first().and_then(|&next| {
                let waits = next.is_seated || rules.rule(ride, next) == Some(Transfer::Timed);
                let walk = rules.change(Tally::default(), ride, next).filter(|_| !waits)?.walking;
                Some(rules.ends(next).0.departure - walk)
            });
            let departure = on.departure.max(now);
            now = off.typical_arrival.min(last_moment.unwrap_or(i64::MAX)).max(departure);
            [departure, now] == [instant(&leg.departure), instant(&leg.arrival)]
        }
    })
}

fn seconds_on_foot(journey: &Journey) -> i64 {
    let seconds = |leg: &Leg| match leg {
        Leg::Walk(walk) => {
            (instant(&walk.arrival) - instant(&walk.departure))
                / if walk.mode == "walk" { 1 } else { 2 }
        }
        Leg::Ride(_) => 0,
    };
    journey.legs.iter().map(seconds).sum()
}

fn spell(rules: &Rules, rides: &[Ride]) -> Vec<String> {
    let spell = |&ride: &Ride| {
        let (run, (on, off)) = (&rules.runs[ride.run], rules.ends(ride));
        let seated = if ride.is_seated { "seated " } else { "" };
        format!(
            "{seated}{}#{} -{} of {}-> {}#{}",
            on.stop, ride.on, run.trip.id, run.day, off.stop, ride.off
        )
    };
    rides.iter().map(spell).collect()
}
