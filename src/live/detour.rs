//! Trip modifications, which take stops out of runs and put others in.

use std::ops::Range;

use super::Reader;
use super::added::{AddedRun, borrow_shapes, plain_call};
use super::course::{Course, LiveCall};
use super::update::plausible;
use super::wire::{Modification, StopSelector, TripDescriptor, TripModifications};
use crate::delay::Knowledge;
use crate::network::{CallTime, Network, StopId, means};
use crate::order::Order;
use crate::time::Seconds;
use crate::timetable::{Position, RunKey};

/// Of one run.
const MOST_CHANGES: usize = 20;

/// In the order of the calls, with no overlap.
pub(crate) struct Detour(Vec<Change>);

struct Change {
    replaced: Range<Position>,
    /// Of all later calls.
    delay: Seconds,
    /// Each with the time to it from the call before the change. The snapshot may lack one.
    stops: Vec<(Option<StopId>, Option<Seconds>)>,
}

impl Reader<'_> {
    /// None for each run that is named and not found.
    pub(super) fn detours(
        &self,
        told: &TripModifications,
    ) -> impl Iterator<Item = Option<(RunKey, Detour)>> {
        let or_any =
            |texts: &[String]| if texts.is_empty() { vec![String::new()] } else { texts.to_vec() };
        let (dates, starts) = (or_any(&told.service_dates), or_any(&told.start_times));
        told.selected.iter().flat_map(|it| &it.trip_ids).flat_map(move |id| {
            let named = dates.iter().flat_map(|date| starts.iter().map(move |start| (date, start)));
            let runs = named.take_while(|_| self.may_spend(100)).filter_map(|(date, start)| {
                let (trip_id, start_date, start_time) = (id.clone(), date.clone(), start.clone());
                self.run(
                    &TripDescriptor {
                        trip_id,
                        start_date,
                        start_time,
                        ..TripDescriptor::default()
                    },
                    &[],
                )
            });
            let found: Vec<_> =
                runs.map(|run| Some((run, self.detour(run, &told.modifications)?))).collect();
            if found.is_empty() { vec![None] } else { found }
        })
    }

    fn detour(&self, run: RunKey, modifications: &[Modification]) -> Option<Detour> {
        let (network, trip) = (self.network, &self.network.trips[run.trip]);
        let (calls, numbers) = (&network.calls[trip.pattern], &network.numberings[trip.numbering]);
        let position = |named: &StopSelector, from: Position| match named.stop_sequence {
            Some(number) => numbers.binary_search(&number).ok().filter(|&it| it >= from),
            None => (from..calls.len())
                .find(|&it| means(&named.stop_id, &network.stop_ids[calls[it].stop])),
        };
        let changes = modifications.iter().take(MOST_CHANGES).filter_map(|told| {
            let first = position(&told.first, 0)?;
            let end =
                told.last.as_ref().map_or(Some(first), |last| Some(position(last, first)? + 1))?;
            let stops = told.stops.iter().take_while(|_| self.may_spend(10));
            let stops = stops
                .map(|it| (self.platform(&it.stop_id), plausible(it.travel_time.map(Seconds))));
            Some(Change {
                replaced: first..end,
                delay: plausible(Some(Seconds(told.delay)))?,
                stops: stops.collect(),
            })
        });
        let mut changes: Vec<_> = changes.collect();
        changes.order_by_key(|it| it.replaced.start);
        changes.dedup_by(|next, change| next.replaced.start < change.replaced.end);
        (!changes.is_empty()).then_some(Detour(changes))
    }
}

impl Detour {
    /// Changes the course, and gives the listed position of each of its calls.
    pub(super) fn apply(&self, course: &mut Course) -> Vec<Option<Position>> {
        let mut positions: Vec<_> = (0..course.calls.len()).map(Some).collect();
        // From the end, so that the positions of the rest stay true.
        for change @ Change { replaced, stops, .. } in self.0.iter().rev() {
            let before = course.calls[replaced.start.saturating_sub(1)];
            course.calls[replaced.clone()].iter_mut().for_each(LiveCall::skip);
            change.put_off(course);
            let after = course.calls[replaced.end.min(course.calls.len() - 1)];
            let even = |index: usize| {
                Seconds(
                    (i64::from((after.published.arrival - before.published.arrival).0)
                        * (index as i64 + 1)
                        / (stops.len() as i64 + 1)) as i32,
                )
            };
            let calls = stops.iter().enumerate().filter_map(|(index, &(stop, travel))| {
                let due = before.published.arrival + travel.unwrap_or_else(|| even(index));
                let mut call =
                    LiveCall::new(plain_call(stop?), CallTime { arrival: due, departure: due });
                call.time =
                    later(call.published, before.time.departure - before.published.departure);
                call.knowledge = if before.knowledge == Knowledge::None {
                    Knowledge::None
                } else {
                    Knowledge::Carried
                };
                Some(call)
            });
            if change.adds_calls() {
                let calls: Vec<_> = calls.collect();
                positions.splice(replaced.clone(), calls.iter().map(|_| None));
                course.calls.splice(replaced.clone(), calls);
                course.stop_headsigns.clear();
            }
        }
        course.keep_order();
        positions
    }

    /// For each call that [`Self::apply`] leaves of so many. They count from 1, and a stop that the
    /// snapshot lacks counts too. A call that is taken out repeats the number before it.
    pub(super) fn numbers(&self, listed: usize) -> Vec<u32> {
        let (mut numbers, mut count, mut next) = (Vec::new(), 0, 0);
        for change @ Change { replaced, stops, .. } in &self.0 {
            numbers.extend((count + 1..).take(replaced.start - next));
            count += (replaced.start - next) as u32;
            if !change.adds_calls() {
                numbers.extend(replaced.clone().map(|_| count));
            }
            numbers
                .extend((count + 1..).zip(stops).filter_map(|(number, it)| it.0.and(Some(number))));
            (count, next) = (count + stops.len() as u32, replaced.end);
        }
        numbers.extend((count + 1..).take(listed - next));
        numbers
    }
}

impl Change {
    fn adds_calls(&self) -> bool {
        self.stops.iter().any(|it| it.0.is_some())
    }

    /// Delays the later calls. A live time from beyond the change has that delay in it already.
    fn put_off(&self, course: &mut Course) {
        let (earlier, rest) = course.calls.split_at_mut(self.replaced.end);
        let mut is_included = earlier.iter().all(|call| call.knowledge == Knowledge::None);
        for call in rest {
            is_included |= call.knowledge == Knowledge::Told;
            call.published = later(call.published, self.delay);
            if !is_included || call.knowledge == Knowledge::None {
                call.time = later(call.time, self.delay);
            }
        }
    }
}

impl AddedRun {
    /// For a run that a detour has given new calls, so that it is no listed run any more.
    pub(super) fn detoured(
        network: &Network,
        run: RunKey,
        positions: Vec<Option<Position>>,
        course: &Course,
    ) -> Self {
        let mut course = course.clone();
        borrow_shapes(&mut course, &network.calls[network.trips[run.trip].pattern]);
        Self::like(network, run, positions, course)
    }
}

fn later(time: CallTime, by: Seconds) -> CallTime {
    CallTime { arrival: time.arrival + by, departure: time.departure + by }
}
