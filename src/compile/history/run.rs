//! Puts a run together from its visits.

use super::visit::{Kind, Visit};
use super::{RecordedCall, RecordedRun};
use crate::network::{Call, CallTime, Network};
use crate::time::Seconds;

/// Takes the visits of one run, in order. Also returns how many rows about calls told nothing new.
pub(super) fn assemble(start: Seconds, visits: &[Visit], network: &Network) -> (RecordedRun, u64) {
    let Visit { day, trip, .. } = visits[0];
    let timetable = &network.trips[trip];
    let calls = &network.calls[timetable.pattern];
    let mut draft = Draft {
        calls,
        times: &network.timings[timetable.timing],
        recorded: vec![RecordedCall::default(); calls.len()],
    };
    let mut repeats = 0;
    for group in visits.chunk_by(|one, next| (one.kind, one.position) == (next.kind, next.position))
    {
        for (index, visit) in group.iter().enumerate() {
            let position = visit.position as usize;
            let is_news = match visit.kind {
                Kind::Call => draft.record(position, visit),
                Kind::SomeCall => draft.record(draft.likeliest_call(group, index), visit),
                Kind::SkippedCall => draft.skip(position),
                Kind::SomeSkippedCall => draft.calls_at(position).any(|call| draft.skip(call)),
                Kind::CancelledRun => draft.cancel(),
                Kind::DueRun => true,
            };
            repeats += u64::from(!is_news && visit.kind != Kind::CancelledRun);
        }
    }
    let is_cancelled = draft.recorded.iter().all(|call| call.is_skipped);
    let is_due = visits.iter().any(|it| it.kind == Kind::DueRun);
    (RecordedRun { trip, day, start, calls: draft.recorded, is_cancelled, is_due }, repeats)
}

struct Draft<'a> {
    calls: &'a [Call],
    times: &'a [CallTime],
    recorded: Vec<RecordedCall>,
}

impl<'a> Draft<'a> {
    fn record(&mut self, position: usize, visit: &Visit) -> bool {
        let (arrival, departure) = self.delays_at(position, visit);
        let call = &mut self.recorded[position];
        let before = *call;
        call.arrival = call.arrival.or(arrival);
        call.departure = call.departure.or(departure);
        *call != before
    }

    fn skip(&mut self, position: usize) -> bool {
        let call = &mut self.recorded[position];
        let is_news = *call == RecordedCall::default();
        call.is_skipped |= is_news;
        is_news
    }

    /// A run that was seen on its way was cancelled only from there on.
    fn cancel(&mut self) -> bool {
        let served = self.recorded.iter().rposition(|call| call.delay().is_some());
        let rest = served.map_or(0, |last| last + 1)..self.calls.len();
        rest.filter(|&position| self.skip(position)).count() > 0
    }

    /// As many visits to a stop as calls there are taken in turn. Otherwise a visit goes to the
    /// call at which its delay is most like the nearest delay that is known.
    fn likeliest_call(&self, visits: &[Visit], index: usize) -> usize {
        let (visit, first) = (&visits[index], visits[index].position as usize);
        let candidates: Vec<usize> = self.calls_at(first).collect();
        let is_alike = |other: &Visit| {
            (other.arrival.is_some(), other.departure.is_some())
                == (visit.arrival.is_some(), visit.departure.is_some())
        };
        if candidates.len() == visits.len() && visits.iter().all(is_alike) {
            return candidates[index];
        }
        let surprise = |&position: &usize| {
            let known = self.recorded.iter().enumerate();
            let known = known.filter_map(|(at, call)| Some((at.abs_diff(position), call.delay()?)));
            let expected = known.min().map_or(Seconds::ZERO, |(_, delay)| delay);
            let (arrival, departure) = self.delays_at(position, visit);
            arrival.or(departure).map(|delay| (delay - expected).0.abs())
        };
        candidates.into_iter().min_by_key(surprise).unwrap_or(first)
    }

    fn calls_at(&self, first: usize) -> impl Iterator<Item = usize> + use<'a> {
        let calls = self.calls;
        (first..calls.len()).filter(move |&position| calls[position].stop == calls[first].stop)
    }

    fn delays_at(&self, position: usize, visit: &Visit) -> (Option<Seconds>, Option<Seconds>) {
        let (counted_from, due) = (self.times[visit.position as usize], self.times[position]);
        (
            visit.arrival.map(|delay| counted_from.arrival + delay - due.arrival),
            visit.departure.map(|delay| counted_from.departure + delay - due.departure),
        )
    }
}
