//! Seeded, simulated days with late and cancelled vehicles, on which a rider taps at random, reloads,
//! and loses the feed. The judge knows each vehicle's true times, and what has been told of them.

use std::collections::BTreeMap;

use fastrand::Rng;
use surehop::{Guidance, RideLeg, RiderAction, TripStep};

use super::{Rider, laid_out, request};
use crate::kit::live::{message_at, moment, update};
use crate::kit::{Town, hours_minutes_seconds, instant, rides, seconds, town};

const DAYS: u64 = 150;
const TICK: usize = 20;

/// By trip: its delay, or None if it is cancelled.
type Fates = BTreeMap<String, Option<i64>>;

fn busy_town() -> Town {
    let lines: [(_, i64, &[_]); 3] = [
        ("bus", 12, &[("Alder", 0), ("Birch", 4), ("Cedar", 8), ("Central", 12)]),
        ("tram", 15, &[("Central", 1), ("Isle", 9), ("Harbour", 17)]),
        ("cross", 40, &[("Cedar", 15), ("Harbour", 55)]),
    ];
    let trips = lines.into_iter().flat_map(|(line, every, calls)| {
        (0..180 / every).map(move |run| {
            let time = |minute: i64| hours_minutes_seconds(60 * (480 + run * every + minute));
            let calls: Vec<_> =
                calls.iter().map(|&(stop, at)| format!("{stop} {}", time(at))).collect();
            format!("{line}{run} on {line}: {}", calls.join(", "))
        })
    });
    laid_out(town(trips.collect::<Vec<_>>().iter().map(String::as_str)))
}

#[derive(Default)]
struct Counts {
    calls: usize,
    losses: usize,
    reloads: usize,
}

#[test]
fn guidance_stays_true_to_what_is_known_whatever_happens() {
    let (town, mut counts) = (busy_town(), Counts::default());
    (0..DAYS).for_each(|seed| ride_a_day(&town, seed, &mut counts));
    assert!(counts.calls > 100 && counts.losses > 100 && counts.reloads > 100);
}

fn ride_a_day(town: &Town, seed: u64, counts: &mut Counts) {
    let mut random = Rng::with_seed(seed);
    let mut fate = || match random.u8(..10) {
        0 => None,
        1..4 => Some(60 * random.i64(3..15)),
        _ => Some(random.i64(0..60)),
    };
    let truth: Fates = town.trips.iter().map(|it| (it.id.clone(), fate())).collect();
    let (rider, mut known) = (&mut Rider::new(town, &request("Alder", "Harbour")), Fates::new());
    let (mut gap_until, mut route) = (0, rider.ahead());
    for now in (seconds("07:50")..seconds("10:00")).step_by(TICK) {
        let time = hours_minutes_seconds(now);
        if random.u8(..40) == 0 {
            counts.reloads += 1;
            gap_until = now + random.i64(0..600);
            rider.reloads();
        }
        rider.at(&time);
        if now >= gap_until {
            // The feed tells of a run from 20 minutes before it starts until it has ended.
            let told = town.trips.iter().filter(|it| {
                (it.start() - 1200..it.end() + truth[&it.id].unwrap_or(0)).contains(&now)
            });
            let told: Vec<_> = told.map(|it| (it.id.clone(), truth[&it.id])).collect();
            let updates = told.iter().map(|(id, fate)| match fate {
                Some(delay) => update(&format!("{id}: #10 +{delay}")),
                None => update(&format!("{id} is=cancelled")),
            });
            let message = message_at(&time, updates);
            rider.with(|it| it.live = Some(message));
            known.extend(told);
        }
        let actions = [RiderAction::Missed, RiderAction::Replan, RiderAction::Undo];
        let has_trouble = rider.told.trouble.is_some();
        let action = match random.u8(..60) {
            0..6 if has_trouble => Some(RiderAction::Replan),
            number => actions.get(usize::from(number)).copied().filter(|_| random.u8(..3) == 0),
        };
        rider.with(|it| it.did = action);
        let (ahead, context) = (rider.ahead(), format!("seed {seed}, {time}, {}", rider.step()));
        assert!(
            action.is_some()
                || route.contains(&ahead)
                || route.is_empty()
                || is_set_back(&route, &ahead),
            "{context}: {route} became {ahead}"
        );
        route = ahead;
        // After a reload with no feed, a way on knows the cancellations but not the delays of other runs.
        if action.is_some() && now < gap_until {
            known.retain(|_, fate| fate.is_none());
        }
        judge(&rider.told, &known, moment(&time), &context, counts);
        if matches!(rider.told.step, TripStep::Arrived | TripStep::Stranded) {
            return;
        }
    }
}

/// News may show that a ride which the clock had finished is still to come.
fn is_set_back(before: &str, after: &str) -> bool {
    after.ends_with(before)
}

fn judge(told: &Guidance, known: &Fates, now: i64, context: &str, counts: &mut Counts) {
    let ahead: Vec<&RideLeg> = told.journey.iter().flat_map(rides).collect();
    let times = |leg: &RideLeg| {
        let delay = (*known.get(&leg.trip_id)?)?;
        Some([&leg.scheduled_departure, &leg.scheduled_arrival].map(|it| instant(it) + delay))
    };
    let is_cancelled = |leg: &&RideLeg| known.get(&leg.trip_id) == Some(&None);
    if matches!(told.step, TripStep::Ride | TripStep::GetOff) {
        assert!(!is_cancelled(&ahead[0]), "{context}: on a cancelled vehicle");
        if let Some([departure, arrival]) = times(ahead[0]) {
            assert!(departure <= now, "{context}: on a vehicle that has not come");
            let is_called = told.step == TripStep::GetOff;
            assert!(!is_called || arrival - now <= 240, "{context}: get off comes too early");
            assert!(is_called || arrival - now > 40, "{context}: get off comes too late");
            counts.calls += usize::from(is_called);
        }
    }
    let slack = |pair: &[&RideLeg]| Some(times(pair[1])?[0] - times(pair[0])?[1]);
    let is_lost =
        ahead.iter().any(is_cancelled) || ahead.windows(2).filter_map(slack).any(|it| it < -60);
    assert!(!is_lost || told.trouble.is_some(), "{context}: a lost ride is not told");
    counts.losses += usize::from(is_lost);
}
