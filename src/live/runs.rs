//! Finds the run that a trip descriptor means.

use std::cmp::Reverse;

use super::message::instant;
use super::wire::{StopTimeUpdate, TripDescriptor, trip};
use super::{Purpose, Reader};
use crate::network::{PatternId, TripId, means};
use crate::spelling;
use crate::time::{Day, Instant, Seconds};
use crate::timetable::RunKey;

/// Without a date, a run that lies further off than this is not meant.
const FURTHEST: Seconds = Seconds(18 * Seconds::HOUR.0);
/// An update's first time speaks against a run that it misses by more than this.
const FAR_OFF: Seconds = Seconds(1800);

/// What names a run.
#[derive(Clone, Copy)]
struct Naming<'a> {
    trip: &'a str,
    line: &'a str,
    direction: Option<u32>,
    /// These two are in the terms of the run's own feed.
    date: Option<Day>,
    start: Option<Seconds>,
    calls: &'a [StopTimeUpdate],
    /// The first time that those give.
    time: Option<Instant>,
}

/// How well a run fits. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    against: usize,
    votes: Reverse<u32>,
    gap: Seconds,
    in_favour: usize,
    run: RunKey,
}

impl Reader<'_> {
    /// `None` if no run fits, or several fit equally well.
    pub(super) fn run(&self, named: &TripDescriptor, calls: &[StopTimeUpdate]) -> Option<RunKey> {
        let times = calls.iter().flat_map(|call| [call.arrival.time, call.departure.time]);
        let (id, start_date, start_time) = named.names();
        let naming = Naming {
            trip: id,
            line: &named.route_id,
            direction: named.direction_id,
            date: date(start_date)?,
            start: time(start_time)?,
            calls,
            time: times.filter_map(instant).next(),
        };
        let listed = self.index.trips(self.network, id);
        if let Some(&first) = listed.first() {
            let run = self.best(listed, naming, self.home.is_merged());
            let is_of_the_timetable =
                [0, trip::CANCELED, trip::DELETED].contains(&named.relationship);
            return if is_of_the_timetable {
                self.unless_renumbered(run, first, named, naming)
            } else {
                run
            };
        }
        let guesses = [Self::by_tail, Self::by_stem, Self::by_start];
        guesses.into_iter().find_map(|guess| self.best(guess(self, naming), naming, true))
    }

    /// The next release may give an id to another trip. The start and the line then still name the run.
    fn unless_renumbered(
        &self,
        run: Option<RunKey>,
        listed: TripId,
        named: &TripDescriptor,
        naming: Naming,
    ) -> Option<RunKey> {
        let network = self.network;
        let own = network.line_of(network.trips[run.map_or(listed, |it| it.trip)].pattern);
        let is_other_line = !naming.line.is_empty() && !means(naming.line, &own.id) && {
            let lines = self.lines(naming.line);
            !lines.is_empty() && lines.iter().all(|&it| !network.lines[it].is_known_as(own))
        };
        if run.is_some_and(|it| !is_other_line && self.starts_so(it, named) != Some(false)) {
            return run;
        }
        let naming =
            Naming { line: if naming.line.is_empty() { &own.id } else { naming.line }, ..naming };
        let may_stay = |run: &RunKey| match self.purpose {
            Purpose::Planning => true,
            Purpose::History((first, last)) => !is_other_line && (first..=last).contains(&run.day),
        };
        self.best(self.by_start(naming), naming, true).or(run.filter(may_stay))
    }

    /// Whether a run has the start that a descriptor gives, to the minute. None if it gives none.
    pub(super) fn starts_so(&self, run: RunKey, named: &TripDescriptor) -> Option<bool> {
        let gap = run.start - self.network.feeds.shift(run.trip) - time(named.names().2)??;
        Some((gap.0 + 59).rem_euclid(Seconds::DAY.0) < 119)
    }

    /// A doubtful match must not have more against it than for it.
    fn best(&self, trips: Vec<TripId>, naming: Naming, is_doubtful: bool) -> Option<RunKey> {
        let (near, feed) =
            (naming.time.unwrap_or(self.timestamp), |fit: &Fit| self.network.feed_of(fit.run.trip));
        let runs = trips.into_iter().flat_map(|trip| self.runs_of(trip, naming, near));
        let mut fits: Vec<_> = runs.map(|run| self.fit(run, naming, near)).collect();
        fits.retain(|fit| {
            (naming.date.is_some() || fit.gap <= FURTHEST) && !self.home.rules_out(feed(fit))
        });
        let best = *fits.iter().min()?;
        let is_rival = |other: &Fit| {
            let is_as_near = if feed(other) == feed(&best) {
                other.gap == best.gap
            } else {
                (other.gap - best.gap).0 < Seconds::DAY.0 / 2
            };
            (other.against, other.votes) == (best.against, best.votes)
                && other.run.trip != best.run.trip
                && is_as_near
        };
        let is_chance = (is_doubtful && best.against > best.in_favour)
            || (best.in_favour == 0 && self.home.is_foreign(feed(&best)));
        (!is_chance && !fits.iter().any(is_rival)).then_some(best.run)
    }

    fn fit(&self, run: RunKey, naming: Naming, near: Instant) -> Fit {
        let (network, pattern) = (self.network, self.network.trips[run.trip].pattern);
        // Updates come in the order of the calls, so each look starts where the last one ended.
        let (count, mut calls) =
            (network.calls[pattern].len(), network.calls[pattern].iter().cycle());
        let is_called_at = |id: &String| {
            calls.by_ref().take(count).any(|call| means(id, &network.stop_ids[call.stop]))
        };
        let stops =
            naming.calls.iter().map(|call| &call.stop_id).filter(|id| !id.is_empty()).take(8);
        let line =
            (!naming.line.is_empty()).then(|| means(naming.line, &network.line_of(pattern).id));
        let start = naming.start.map(|start| {
            (run.start - network.feeds.shift(run.trip) - start).0 % Seconds::DAY.0 == 0
        });
        let gap = self.gap(run, near);
        let signs = stops
            .map(is_called_at)
            .chain(line)
            .chain(start)
            .chain(naming.time.map(|_| gap <= FAR_OFF));
        let (in_favour, against) = signs
            .fold((0, 0), |(yes, no), sign| (yes + usize::from(sign), no + usize::from(!sign)));
        Fit {
            against,
            votes: Reverse(self.home.votes(network.feed_of(run.trip))),
            gap,
            in_favour,
            run,
        }
    }

    /// New York's subway sends `048000_7..N01R` for `FALL-Weekday-00_048000_7..N01R`.
    fn by_tail(&self, naming: Naming) -> Vec<TripId> {
        self.trips_with(naming, |id| id.strip_suffix(naming.trip).is_some_and(ends_a_part))
    }

    /// It may also end that after the direction, or go on with another path than the listed one.
    fn by_stem(&self, naming: Naming) -> Vec<TripId> {
        let stem = naming.trip.rfind('.').and_then(|dot| naming.trip.get(..dot + 2));
        let stem = stem.filter(|it| it.contains('_') && it.ends_with(char::is_alphabetic));
        stem.map_or(Vec::new(), |stem| {
            self.trips_with(naming, |id| {
                id.split_once(stem).is_some_and(|(before, _)| ends_a_part(before))
            })
        })
    }

    fn by_start(&self, naming: Naming) -> Vec<TripId> {
        let (network, Some(start)) = (self.network, naming.start) else { return Vec::new() };
        let trips =
            self.patterns_of(naming.line).into_iter().flat_map(|pattern| network.trips_of(pattern));
        let starts_then = |&id: &TripId| {
            let (trip, start) = (&network.trips[id], start + network.feeds.shift(id));
            trip.direction.zip(naming.direction).is_none_or(|(own, named)| u32::from(own) == named)
                && ([start, start + Seconds::DAY].contains(&trip.start)
                    || !network.headways[trip.pattern].is_empty())
        };
        trips.take_while(|_| self.may_spend(1)).filter(starts_then).collect()
    }

    /// Looks through the trips of the line, or else of the first stop, or else all.
    fn trips_with(&self, naming: Naming, is_meant: impl Fn(&str) -> bool) -> Vec<TripId> {
        let (network, mut patterns) = (self.network, self.patterns_of(naming.line));
        if naming.trip.is_empty() {
            return Vec::new();
        } else if patterns.is_empty() {
            let stops = naming.calls.first().map_or(Vec::new(), |call| self.stops(&call.stop_id));
            patterns.extend(stops.iter().flat_map(|&stop| &self.index.patterns_at[stop]));
            patterns.dedup();
        }
        let all = network.patterns.ids().take_while(|_| patterns.is_empty());
        let trips =
            patterns.iter().copied().chain(all).flat_map(|pattern| network.trips_of(pattern));
        let mut found: Vec<_> = trips
            .take_while(|_| self.may_spend(1))
            .filter(|&trip| is_meant(&network.trip_ids[trip]))
            .collect();
        // A search that was cut short cannot tell that its match is the only one.
        found.retain(|_| self.may_spend(1));
        found
    }

    fn patterns_of(&self, line: &str) -> Vec<PatternId> {
        self.lines(line).iter().flat_map(|&line| &self.index.patterns_of[line]).copied().collect()
    }

    fn runs_of(&self, id: TripId, naming: Naming, near: Instant) -> impl Iterator<Item = RunKey> {
        let (network, trip) = (self.network, &self.network.trips[id]);
        let (headways, start) =
            (&network.headways[trip.pattern], naming.start.map(|it| it + network.feeds.shift(id)));
        let own_start = if headways.is_empty() {
            Some(trip.start)
        } else {
            start.filter(|&start| {
                headways.iter().any(|headway| {
                    let is_on_beat = (start - headway.start).0 % headway.every.0 == 0;
                    (headway.start..headway.end).contains(&start)
                        && (is_on_beat || !headway.is_exact)
                })
            })
        };
        let days = match naming.date.map(|date| network.service_day(id, date)) {
            // 25:10 of one day is also written as 01:10 of the next.
            Some(day) if start == Some(trip.start - Seconds::DAY) => [day.plus(-1); 2],
            Some(day) => [day; 2],
            None => {
                let end = own_start.unwrap_or_default() + network.duration(trip);
                let today = network.zone.clock(near).0;
                [today.plus(-1 - end.0 / Seconds::DAY.0), today.plus(1)]
            }
        };
        let days = days[0].through(days[1]);
        let (purpose, service) = (self.purpose, &network.services[trip.service]);
        let is_named = means(naming.trip, &network.trip_ids[id]);
        let runs_on = move |&day: &Day| match purpose {
            Purpose::Planning => service.runs_on(day),
            Purpose::History(calendar) => {
                let like = day.weeks_into(calendar);
                service.runs_on(like) || is_named && like != day
            }
        };
        days.filter(runs_on)
            .filter_map(move |day| Some(RunKey { trip: id, day, start: own_start? }))
    }

    /// How far a moment lies outside the published times of a run.
    fn gap(&self, run: RunKey, moment: Instant) -> Seconds {
        let network = self.network;
        let elapsed = (network.zone.service_start(run.day) + run.start).until(moment);
        let overdue = elapsed - network.duration(&network.trips[run.trip]);
        overdue.max(Seconds::ZERO - elapsed).max(Seconds::ZERO)
    }
}

fn ends_a_part(text: &str) -> bool {
    text.ends_with(|letter: char| !letter.is_alphanumeric())
}

/// `Some(None)` for a field that is absent, and `None` for one that cannot be read.
pub(super) fn date(text: &str) -> Option<Option<Day>> {
    let day = || spelling::date(text.trim(), None).ok();
    let is_known = |day: &Day| (Day::FIRST..=Day::LAST).contains(day);
    if text.is_empty() { Some(None) } else { day().filter(is_known).map(Some) }
}

/// As [`date`].
pub(super) fn time(text: &str) -> Option<Option<Seconds>> {
    if text.is_empty() { Some(None) } else { spelling::time(text.trim()).map(Some) }
}

impl TripDescriptor {
    /// A vehicle out of service names no trip, or only its line.
    pub(super) fn is_named(&self) -> bool {
        !self.names().0.is_empty() || !self.start_time.is_empty()
    }

    /// Its calls and times are then those of the detour.
    pub(super) fn is_modified(&self) -> bool {
        !self.modified.trip_id.is_empty()
    }

    /// The trip's id, date and start.
    pub(super) fn names(&self) -> (&str, &str, &str) {
        match &self.modified {
            own if !own.trip_id.is_empty() => (&own.trip_id, &own.start_date, &own.start_time),
            _ => (&self.trip_id, &self.start_date, &self.start_time),
        }
    }
}
