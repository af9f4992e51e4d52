//! Live data for random towns: cancelled runs, skipped calls, and times from some call on.

use jiff::Timestamp;

use super::random::Dice;
use super::runs::Run;
use crate::kit::live::update;
use crate::kit::proto::message;
use crate::kit::{LiveRun, Town, Trip, ZONE, service_start};

impl Dice {
    pub fn add_live_data(&mut self, mut town: Town) -> Town {
        let repeating = town.records("frequencies.txt");
        let is_open = |trip: &&Trip| {
            trip.service_days().contains(&self.day)
                && repeating.iter().all(|it| it["trip_id"] != trip.id)
        };
        let trips: Vec<Trip> = town.trips.iter().filter(is_open).cloned().collect();
        let (origin, mut updates) = (service_start(self.day, ZONE), Vec::new());
        for trip in trips {
            // The oracle hands no delay on to a vehicle's next trip, nor over a timed change, so each
            // of those is told its own.
            let is_linked = !town.value("trips", &trip.id, "block_id").is_empty()
                || town.records("transfers.txt").iter().any(|it| {
                    it.get("to_trip_id") == Some(&&*trip.id)
                        && ["4", "5"].contains(&it["transfer_type"])
                })
                || town.trips.iter().any(|before| {
                    may_go_round(before, &trip) || may_wait_for(&town, &trip, before)
                });
            if self.one_in(3) && !is_linked {
                continue;
            }
            // The oracle links a block by the timetable, which a cancellation would change.
            let is_cancelled =
                self.one_in(6) && town.value("trips", &trip.id, "block_id").is_empty();
            let mut run =
                LiveRun { day: self.day, is_cancelled, calls: self.live_calls(&trip, is_linked) };
            // Only one day is told, so a vehicle that goes on into the next is on time.
            let goes_on_tomorrow = town.records("transfers.txt").iter().any(|rule| {
                let is_next = |next: &Trip| {
                    rule.get("to_trip_id") == Some(&&*next.id) && next.start() < trip.end()
                };
                rule["transfer_type"] == "4"
                    && rule["from_trip_id"] == trip.id
                    && town.trips.iter().any(is_next)
            });
            let goes_round_into_another_day = town.trips.iter().any(|next| {
                (may_go_round(&trip, next) || may_wait_for(&town, next, &trip))
                    && (next.start() - trip.end()).abs() > 12 * 3600
            });
            if goes_on_tomorrow || goes_round_into_another_day {
                run.calls =
                    trip.calls.iter().map(|it| (Some([it.arrival, it.departure]), false)).collect();
            }
            updates.push(update(&spelled(&trip, &run, origin)));
            town.live_runs.insert(trip.id, run);
        }
        town.messages.push(message(origin + self.time, updates));
        town
    }

    /// Only the calls before the first with times may be skipped, so that no delay is carried.
    fn live_calls(&mut self, trip: &Trip, is_whole: bool) -> Vec<(Option<[i64; 2]>, bool)> {
        let first = self.random.usize(..trip.calls.len()) * usize::from(!is_whole);
        let (mut delay, mut clock) = (self.pick(&[0, 120, 600, 2400]), i64::MIN);
        let calls = trip.calls.iter().enumerate().map(|(position, call)| {
            if position < first {
                return (None, self.one_in(3));
            }
            let arrival = (call.arrival + delay).max(clock);
            delay += self.pick(&[0, 0, -300, 60, 900]);
            clock = (call.departure + delay).max(arrival);
            (Some([arrival, clock]), false)
        });
        calls.collect()
    }
}

fn may_go_round(first: &Trip, second: &Trip) -> bool {
    first.line == second.line && first.calls.last().unwrap().stop == second.calls[0].stop
}

fn may_wait_for(town: &Town, trip: &Trip, feeder: &Trip) -> bool {
    town.records("transfers.txt").iter().filter(|rule| rule["transfer_type"] == "1").any(|rule| {
        [("from", feeder), ("to", trip)].iter().all(|(side, trip)| {
            let [stop, line, id] =
                ["stop", "route", "trip"].map(|it| rule[&*format!("{side}_{it}_id")]);
            ["", &trip.line].contains(&line)
                && ["", &trip.id].contains(&id)
                && trip.calls.iter().any(|call| town.stops_meant_by(stop).contains(&&*call.stop))
        })
    })
}

fn spelled(trip: &Trip, run: &LiveRun, origin: i64) -> String {
    let name = format!("{} date={}", trip.id, run.day.strftime("%Y%m%d"));
    let calls = (1..).zip(&run.calls).filter_map(|(count, &(times, is_skipped))| {
        let times = times.map(|both| both.map(|it| Timestamp::from_second(origin + it).unwrap()));
        let times = times.map(|[arrival, departure]| format!("arr@{arrival} dep@{departure}"));
        Some(format!("#{count}0 {}", times.or(is_skipped.then(|| "skipped".to_owned()))?))
    });
    match run.is_cancelled {
        true => format!("{name} is=cancelled"),
        false => format!("{name}: {}", calls.collect::<Vec<_>>().join(",")),
    }
}

impl Run<'_> {
    /// `None` if it is cancelled.
    pub(super) fn with_live_data(mut self, town: &Town) -> Option<Self> {
        let Some(live) = town.live_runs.get(&self.trip.id).filter(|live| live.day == self.day)
        else {
            return Some(self);
        };
        for (call, &(times, is_skipped)) in self.calls.iter_mut().zip(&live.calls) {
            if let Some(times) = times {
                [call.arrival, call.departure] = times.map(|it| service_start(self.day, ZONE) + it);
                call.typical_arrival = call.arrival;
            }
            call.can_board &= !is_skipped;
            call.can_alight &= !is_skipped;
        }
        (!live.is_cancelled).then_some(self)
    }
}
