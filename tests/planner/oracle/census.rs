//! Counts the hard cases among the best journeys, so that agreement with the oracle means something.

use std::collections::BTreeMap;

use super::rules::{Ride, Rules, Tally};
use super::search::Found;
use super::transfers::Transfer;
use crate::kit::{ZONE, service_start};

#[derive(Debug, Default)]
pub struct Census(BTreeMap<&'static str, usize>);

impl Census {
    /// `found` is best first.
    pub fn count(&mut self, rules: &Rules, found: &[Found]) {
        self.add([("no journey", found.is_empty())]);
        let Some(Found { rides, tally }) = found.first() else { return };
        let request = rules.request;
        let cost = |found: &Found| rules.rank(&found.tally).cost;
        self.add([
            ("a via stop", rules.via.is_some()),
            ("a ride in a wheelchair", request.wheelchair && !rides.is_empty()),
            ("a mode avoided", !request.avoid_modes.is_empty() && !rides.is_empty()),
            ("a line avoided", !request.avoid_lines.is_empty() && !rides.is_empty()),
            ("long walks", tally.walking as f64 * request.walk_speed > 3000.0),
            ("a limit on walks", request.max_walk.is_some() && tally.walking > 0),
            ("a wait of hours", rules.terms(tally)[0] > 5 * 3600),
            (
                "far from the fastest",
                found.iter().any(|it| rules.terms(&it.tally)[0] + 900 < rules.terms(tally)[0]),
            ),
            ("a walk alone", rides.is_empty()),
            ("three rides or more", rides.len() >= 3),
            ("a tie in cost", found.get(1).is_some_and(|second| cost(second) == cost(&found[0]))),
            (
                "not the fastest",
                found.iter().any(|it| rules.terms(&it.tally)[0] < rules.terms(tally)[0]),
            ),
            ("a ride from a point", !rides.is_empty() && !request.from.starts_with("stop:")),
            ("a ride to a station", !rides.is_empty() && request.to.starts_with("stop:S")),
        ]);
        rides.iter().for_each(|&ride| self.count_ride(rules, ride));
        rides.windows(2).for_each(|pair| self.count_change(rules, pair[0], pair[1]));
    }

    fn count_ride(&mut self, rules: &Rules, ride: Ride) {
        let (run, (on, off)) = (&rules.runs[ride.run], rules.ends(ride));
        let (start, next_start) =
            (service_start(run.day, ZONE), service_start(run.day.tomorrow().unwrap(), ZONE));
        let overtakes = rules.all_rides().into_iter().any(|other| {
            let (other_on, other_off) = rules.ends(other);
            rules.runs[other.run].trip.line == run.trip.line
                && (other.on, other.off) == (ride.on, ride.off)
                && other_on.departure < on.departure
                && other_off.arrival > off.arrival
        });
        self.add([
            ("an exact frequency", run.repeats && run.headway.is_none()),
            ("a headway", run.headway.is_some()),
            ("staying on board", ride.is_seated),
            ("overtaking", overtakes),
            ("a loop", run.calls.iter().filter(|call| call.stop == on.stop).count() > 1),
            ("a ride of no time", on.departure == off.arrival),
            ("a trip with a ban", run.calls.iter().any(|call| !call.can_board || !call.can_alight)),
            ("a ride over midnight", on.departure < next_start && next_start <= off.arrival),
            ("a clock change", next_start - start != 24 * 3600),
            ("a late vehicle", off.typical_arrival > off.arrival),
            ("an early vehicle", off.typical_arrival < off.arrival),
            ("a learned trip", !rules.request.timetable_only && !run.trip.history.is_empty()),
            ("a trip that is often cancelled", run.cancelled > 0.05),
            ("a vehicle that may leave early", on.early > 0),
        ]);
    }

    fn count_change(&mut self, rules: &Rules, before: Ride, ride: Ride) {
        let (off, on) = (rules.ends(before).1, rules.ends(ride).0);
        let rule = rules.rule(before, ride).filter(|_| !ride.is_seated);
        self.add([
            ("a timed change", rule == Some(Transfer::Timed)),
            ("a minimum time", matches!(rule, Some(Transfer::Minimum(_)))),
            ("a recommended change", rule == Some(Transfer::Recommended)),
            (
                "a long change",
                rules
                    .change(Tally::default(), before, ride)
                    .is_some_and(|it| it.walking as f64 * rules.request.walk_speed > 500.0),
            ),
            (
                "a change to another berth",
                rule.is_none() && !ride.is_seated && rules.way_to_platform(before, ride) > 0,
            ),
            ("staying on round a ring", rules.goes_round(before, ride)),
            ("a train that divides or joins", rules.divides(before, ride)),
            ("a change on foot", off.stop != on.stop),
            ("a change of no time", off.arrival == on.departure),
            ("a risky change", on.departure - off.typical_arrival < 3 * off.spread),
            ("two service days", rules.runs[before.run].day != rules.runs[ride.run].day),
            ("a change, arriving by", rules.request.arrive_by),
            ("a change, leaving at", !rules.request.arrive_by),
        ]);
    }

    fn add<const N: usize>(&mut self, cases: [(&'static str, bool); N]) {
        for (case, is_met) in cases {
            *self.0.entry(case).or_default() += usize::from(is_met);
        }
    }

    pub fn assert_each_case_was_met(&self, times: usize) {
        assert!(self.0.contains_key("a change on foot"), "no journey had a change");
        assert!(self.0.values().all(|&count| count >= times), "too few hard cases: {self:#?}");
    }
}
