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
    /// Those that the snapshot has, each with the time to it from the call before the change.
    stops: Vec<(StopId, Option<Seconds>)>,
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
            let stops = stops.filter_map(|it| {
                Some((self.platform(&it.stop_id)?, plausible(it.travel_time.map(Seconds))))
            });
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
    /// Changes the course. If it gains calls, it is no listed run any more, and that is returned.
    pub(super) fn apply(
        &self,
        network: &Network,
        run: RunKey,
        course: &mut Course,
    ) -> Option<AddedRun> {
        let mut positions: Vec<_> = (0..course.calls.len()).map(Some).collect();
        // From the end, so that the positions of the rest stay true.
        for Change { replaced, delay, stops } in self.0.iter().rev() {
            let before = course.calls[replaced.start.saturating_sub(1)];
            course.calls[replaced.clone()].iter_mut().for_each(LiveCall::skip);
            for call in &mut course.calls[replaced.end..] {
                call.published = later(call.published, *delay);
                if call.knowledge != Knowledge::Told {
                    call.time = later(call.time, *delay);
                }
            }
            let after = course.calls[replaced.end.min(course.calls.len() - 1)];
            let even = |index: usize| {
                Seconds(
                    (i64::from((after.published.arrival - before.published.arrival).0)
                        * (index as i64 + 1)
                        / (stops.len() as i64 + 1)) as i32,
                )
            };
            let calls = stops.iter().enumerate().map(|(index, &(stop, travel))| {
                let due = before.published.arrival + travel.unwrap_or_else(|| even(index));
                let mut call =
                    LiveCall::new(plain_call(stop), CallTime { arrival: due, departure: due });
                call.time =
                    later(call.published, before.time.departure - before.published.departure);
                call.knowledge = if before.knowledge == Knowledge::None {
                    Knowledge::None
                } else {
                    Knowledge::Carried
                };
                call
            });
            if !stops.is_empty() {
                course.calls.splice(replaced.clone(), calls);
                positions.splice(replaced.clone(), stops.iter().map(|_| None));
            }
        }
        course.keep_order();
        (positions.contains(&None) && positions.len() > 1).then(|| {
            let mut own = Course { stop_headsigns: Vec::new(), ..course.clone() };
            borrow_shapes(&mut own, &network.calls[network.trips[run.trip].pattern]);
            AddedRun::like(network, run, positions, own)
        })
    }
}

fn later(time: CallTime, by: Seconds) -> CallTime {
    CallTime { arrival: time.arrival + by, departure: time.departure + by }
}
