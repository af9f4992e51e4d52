//! Puts each request to every contender, on all cores.

use super::contender::Contender;
use super::record::Record;
use super::replay::{Outcome, replay};
use super::{broadcast, parallel};
use crate::Planner;
use crate::api::{Error, ErrorCode, Request};
use crate::spelling::{self, Stamp};
use crate::time::{Day, Instant, Zone};

pub(super) struct Tried {
    pub day: Day,
    /// In the order of the contenders.
    pub outcomes: Result<Vec<Outcome>, Gap>,
}

/// Why a request cannot be replayed for every contender.
#[derive(PartialEq)]
pub(super) enum Gap {
    NoJourney,
    Unrecorded,
}

struct Planners {
    plain: Planner,
    live: Option<Planner>,
}

/// One result for each request, in order.
pub(super) fn run(
    snapshot: &[u8],
    requests: &[Request],
    contenders: &[Contender],
    record: &Record,
    progress: impl Fn(usize) + Sync,
) -> Result<Vec<Result<Tried, Error>>, Error> {
    // A planner builds one day's timetable at a time.
    let mut order: Vec<usize> = (0..requests.len()).collect();
    order.sort_by_cached_key(|&index| time_of(&requests[index], &record.network.zone).ok());
    let open = || {
        let open = || Planner::open(snapshot);
        let has_live = contenders.iter().any(|contender| contender.is_live());
        Ok(Planners { plain: open()?, live: has_live.then(open).transpose()? })
    };
    let mut results = parallel::map(&order, open, |planners, &index| {
        progress(requests.len());
        (index, try_all(planners, &requests[index], contenders, record))
    })?;
    results.sort_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

fn try_all(
    planners: &mut Planners,
    request: &Request,
    contenders: &[Contender],
    record: &Record,
) -> Result<Tried, Error> {
    let at = time_of(request, &record.network.zone)?;
    let day = record.network.zone.clock(at).0;
    if let Some(live) = &mut planners.live {
        if request.arrive_by {
            let cause = "a live replay cannot tell when an arriveBy request was made";
            return Err(ErrorCode::BadRequest.because(cause));
        }
        live.set_live("replay", &broadcast::message(record, at), None);
    }
    let mut outcomes = Vec::new();
    for contender in contenders {
        let live = planners.live.as_mut().filter(|_| contender.is_live());
        let planner = live.unwrap_or(&mut planners.plain);
        let answer = planner.plan(&contender.version_of(request))?;
        let journey = answer.journeys.first().ok_or(Gap::NoJourney);
        match journey.and_then(|it| {
            replay(it, at, request.arrive_by, contender.rider(), record).ok_or(Gap::Unrecorded)
        }) {
            Ok(outcome) => outcomes.push(outcome),
            Err(gap) => return Ok(Tried { day, outcomes: Err(gap) }),
        }
    }
    Ok(Tried { day, outcomes: Ok(outcomes) })
}

fn time_of(request: &Request, zone: &Zone) -> Result<Instant, Error> {
    let text = request.at.as_deref().unwrap_or_default();
    match spelling::stamp(text.trim(), None) {
        Some(Stamp::Exact(instant)) => Ok(instant),
        Some(Stamp::Local(day, time)) => Ok(zone.instant(day, time)),
        _ => Err(ErrorCode::BadRequest.because(format!(
            "at must be a time on a recorded day, such as 2026-03-04T08:00, not {text:?}"
        ))),
    }
}
