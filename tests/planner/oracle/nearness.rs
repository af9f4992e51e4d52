//! With risk no search is exact. This lists every journey, has the planner work out the odds of
//! each, and measures how near its own choice comes to the best of them.

use jiff::Timestamp;
use serde_json::json;
use surehop::{ChosenRide, Journey, Planner};

use super::rules::{COST_UNITS, Ride, Rules, Tally};
use crate::kit::{describe, instant};

const MOST_RIDES: usize = 4;

/// A journey that is cheaper than `best` by more than so many seconds, if there is one.
pub fn better(rules: &Rules, planner: &mut Planner, best: &Journey, by: f64) -> Option<String> {
    let most = ((best.cost - by) * COST_UNITS) as i64;
    // Risk only adds to a cost, and a further ride only to the rest.
    let hopeful = all(rules, &|tally| rules.rank(tally).cost < most);
    hopeful.iter().filter(|rides| is_sensible(rules, rides)).find_map(|rides| {
        let journey = priced(rules, planner, rides).filter(|it| it.cost < best.cost - by)?;
        let says = format!("{} costs {}, not {}", describe(&journey), journey.cost, best.cost);
        (!is_idle(rules, planner, &journey)).then_some(says)
    })
}

/// A journey lets no vehicle go by that gets in sooner, and never comes round to a stop again.
fn is_sensible(rules: &Rules, rides: &[Ride]) -> bool {
    let stops = |ride: Ride| [rules.ends(ride).0.stop, rules.ends(ride).1.stop];
    let lets_one_go = |index: usize| {
        let (ride, arrival) = (rides[index], rules.ends(rides[index]).1);
        rules.all_rides().into_iter().any(|other| {
            let sooner = rules.ends(other).1;
            stops(other) == stops(ride)
                && !ride.is_seated
                && sooner.typical_arrival < arrival.typical_arrival
                && sooner.typical_arrival + sooner.spread
                    <= arrival.typical_arrival + arrival.spread
                && rules
                    .journey(&[&rides[..index], &[other], &rides[index + 1..]].concat())
                    .is_some()
        })
    };
    let comes_round = |&ride: &Ride| {
        let passed = &rules.runs[ride.run].calls[ride.on..ride.off];
        rules.via.is_none() && passed.iter().any(|call| call.stop == stops(ride)[1])
    };
    !(1..rides.len()).any(lets_one_go) && !rides.iter().any(comes_round)
}

/// Whether another sets off later, arrives no later, and loses less than a tenth of that head start
/// at any setting.
fn is_idle(rules: &Rules, planner: &mut Planner, journey: &Journey) -> bool {
    let (departure, arrival) = (instant(&journey.departure), instant(&journey.arrival));
    let later = all(rules, &|tally| tally.departure > departure && tally.arrival <= arrival);
    !rules.request.arrive_by
        && later.iter().filter_map(|rides| priced(rules, planner, rides)).any(|other| {
            let (own, terms) = (journey.terms, other.terms);
            let more = [
                terms.risk - own.risk,
                terms.transfers - own.transfers,
                terms.walking - own.walking,
            ];
            let loss = terms.time - own.time + 5 * more.map(|it| it.max(0)).iter().sum::<i32>();
            i64::from(loss) * 10 < instant(&other.departure) - departure
        })
}

/// Every journey that is wanted at each of its steps.
fn all(rules: &Rules, is_wanted: &dyn Fn(&Tally) -> bool) -> Vec<Vec<Ride>> {
    let (rides, mut found) = (rules.all_rides(), Vec::new());
    let first = rides.iter().filter_map(|&ride| Some((vec![ride], rules.start(ride)?)));
    let mut open: Vec<_> = first.collect();
    while let Some((so_far, tally)) = open.pop() {
        let last = so_far[so_far.len() - 1];
        if !is_wanted(&tally) || (rules.request.arrive_by && tally.arrival > rules.at) {
            continue;
        }
        if rules.finish(tally, last).is_some_and(|it| is_wanted(&it)) {
            found.push(so_far.clone());
        }
        for &next in rides.iter().filter(|_| so_far.len() < MOST_RIDES) {
            if so_far.iter().all(|ride| ride.run != next.run)
                && let Some(longer) = rules.change(tally, last, next)
                // Where no departure is promised, there is nothing to wait for but the first.
                && rules.runs[next.run].headway.is_none_or(|_| !follows_in_series(rules, tally, last, next))
            {
                open.push(([&so_far[..], &[next]].concat(), longer));
            }
        }
    }
    found
}

fn follows_in_series(rules: &Rules, tally: Tally, last: Ride, next: Ride) -> bool {
    next.run.checked_sub(1).is_some_and(|run| {
        rules.runs[run].trip.id == rules.runs[next.run].trip.id
            && rules.change(tally, last, Ride { run, ..next }).is_some()
    })
}

fn priced(rules: &Rules, planner: &mut Planner, rides: &[Ride]) -> Option<Journey> {
    let time = |seconds| Timestamp::from_second(seconds).unwrap().to_string();
    let chosen = rides.iter().map(|&ride| {
        let (run, (on, off)) = (&rules.runs[ride.run], rules.ends(ride));
        let leg = json!({
            "tripId": run.trip.id, "serviceDate": run.day.to_string(), "staySeated": ride.is_seated,
            "from": { "stopId": on.stop }, "scheduledDeparture": time(on.published[1]),
            "to": { "stopId": off.stop }, "scheduledArrival": time(off.published[0]),
        });
        serde_json::from_value::<ChosenRide>(leg).unwrap()
    });
    planner.recheck(rules.request, &chosen.collect::<Vec<_>>()).unwrap().journey
}
