//! The departures that the timetable has and live data does not, which a board shows struck out.

use rustc_hash::FxHashMap;

use super::describe::Describer;
use crate::api::{Basis, Departure};
use crate::live::Passage;
use crate::network::{Network, PatternId, StopId};
use crate::order::Order;
use crate::time::{Day, Seconds};
use crate::timetable::{Position, RunKey};
use crate::walk::Spot;

impl Describer<'_> {
    /// The first so many at these stops within a span from the query's time, each with its time.
    pub fn struck(
        &self,
        stops: &[StopId],
        span: Seconds,
        limit: usize,
    ) -> Vec<(Seconds, Departure)> {
        let (overlay, transit) = (self.live.overlay(), self.query.transit);
        let network = transit.network;
        let boardings = |pattern: PatternId| {
            let calls = &network.calls[pattern];
            (0..calls.len() - 1).filter(move |&it| {
                stops.contains(&calls[it].stop) && calls[it].boarding.is_allowed()
            })
        };
        let of_run =
            |run: RunKey| boardings(network.trips[run.trip].pattern).map(move |it| (run, it));
        let skipped = (overlay.courses())
            .flat_map(|(run, course)| of_run(*run).filter(|it| course.calls[it.1].is_skipped));
        let cancelled = overlay.cancelled.iter().flat_map(|&run| of_run(run)).chain(skipped);
        let mut calls: Vec<_> = cancelled.map(|(run, position)| (run, position, false)).collect();
        let courses: FxHashMap<_, _> = overlay.courses().map(|(run, it)| (*run, it)).collect();
        let published = |run: RunKey, position: Position| {
            run.start + network.timings[network.trips[run.trip].timing][position].departure
        };
        // A delay can move a call into a closure, or out of it.
        let leaves = |run: RunKey, position: Position| match courses.get(&run) {
            Some(course) => course.calls[position].time.departure,
            None => published(run, position),
        };
        for (pattern, closure) in &overlay.amendments.closures {
            for position in boardings(*pattern) {
                let stop = network.calls[*pattern][position].stop;
                let runs = runs_around(network, *pattern, transit.timetable.day);
                let closed =
                    runs.filter(|&run| closure.closes(network, run, stop, leaves(run, position)));
                calls.extend(closed.map(|run| (run, position, true)));
            }
        }
        let due = |&(run, position, _): &(RunKey, Position, bool)| {
            transit
                .timetable
                .origin
                .until(network.zone.service_start(run.day) + published(run, position))
        };
        calls.retain(|it| (self.query.at..self.query.at + span).contains(&due(it)));
        calls.order_by_key(|it| (due(it), it.0, it.1, !it.2));
        calls.dedup_by_key(|it| (it.0, it.1));
        calls.iter().take(limit).map(|it| (due(it), self.listed(*it, due(it)))).collect()
    }

    fn listed(&self, (run, position, closed): (RunKey, Position, bool), due: Seconds) -> Departure {
        let (transit, wording) = (self.query.transit, self.gazetteer.wording);
        let (network, trip) = (transit.network, &transit.network.trips[run.trip]);
        let (line, stop) =
            (network.line_of(trip.pattern), network.calls[trip.pattern][position].stop);
        let (spot, (color, text_color)) = (Spot::at(network, stop), line.colors());
        let passage = Passage { run, stops: [stop; 2], times: [transit.timetable.origin + due; 2] };
        Departure {
            mode: line.mode(),
            trip_id: network.trip_ids[run.trip].to_owned(),
            trip_short_name: network.trip_names.get(run.trip).map(str::to_owned),
            route_id: line.id.clone(),
            route_name: wording.line(network.patterns[trip.pattern].line).to_owned(),
            color: color.to_string(),
            text_color: text_color.to_string(),
            headsign: wording.headsign(trip, position).to_owned(),
            from: self.location(spot),
            departure: self.time(due, spot),
            scheduled_departure: self.time(due, spot),
            headway: None,
            basis: Basis::Live,
            cancelled: true,
            closed,
            alerts: self.live.alerts(network, self.language, &passage).0,
        }
    }
}

/// A pattern's runs on a day and on those beside it, each vehicle of a series by itself.
fn runs_around(network: &Network, pattern: PatternId, day: Day) -> impl Iterator<Item = RunKey> {
    let series = network.headways[pattern].iter();
    let repeats: Vec<_> = series
        .flat_map(|it| (it.start.0..it.end.0).step_by(it.every.0 as usize))
        .map(Seconds)
        .collect();
    let mut runs = Vec::new();
    for (day, trip) in day
        .plus(-2)
        .through(day.plus(1))
        .flat_map(|day| network.trips_of(pattern).map(move |it| (day, it)))
    {
        let own = &network.trips[trip];
        let starts = if repeats.is_empty() { &[own.start][..] } else { &repeats };
        let starts = starts.iter().filter(|_| network.services[own.service].runs_on(day));
        runs.extend(starts.map(|&start| RunKey { trip, day, start }));
    }
    runs.into_iter()
}
