//! Plans journeys in several ways, and replays them against days that were recorded.

mod broadcast;
mod commute;
mod contender;
#[cfg(test)]
mod fit;
mod guided;
mod html;
pub(crate) mod parallel;
mod plot;
mod punctuality;
mod record;
mod replay;
mod sample;
mod score;
mod text;
mod trials;

use std::collections::BTreeSet;

pub use commute::Commutes;
use contender::Contender;
pub use guided::GuidedTrips;
pub use punctuality::Punctuality;
use record::Record;
use score::Score;
use serde::Serialize;
use trials::Tried;

use crate::api::{Error, ErrorCode, Request};
use crate::compile::{HistoryReport, Source};
use crate::network::Network;
use crate::snapshot;
use crate::time::Day;

/// What to evaluate.
pub struct Replay<'a> {
    pub snapshot: &'a [u8],
    pub observed: Vec<Source>,
    /// Without them, random ones are drawn.
    pub requests: Option<Vec<Request>>,
    /// Days that each get a group of their own.
    pub apart: Vec<jiff::civil::Date>,
    /// Also plan with what had happened by the time of each request.
    pub live: bool,
}

/// How each planner fared. It displays as tables.
#[derive(Debug, Serialize)]
pub struct Evaluation {
    agencies: Vec<String>,
    pub warnings: Vec<String>,
    pub history: HistoryReport,
    groups: Vec<Group>,
}

/// The requests of some days. Every row is over the same ones, so that rows can be compared.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Group {
    days: Vec<String>,
    requests: usize,
    replayed: usize,
    without_journey: usize,
    unrecorded: usize,
    rows: Vec<Row>,
}

#[derive(Debug, Serialize)]
struct Row {
    #[serde(flatten)]
    contender: Contender,
    #[serde(flatten)]
    score: Score,
}

impl Replay<'_> {
    /// `progress` is called once for each request, with their number.
    pub fn run(self, progress: impl Fn(usize) + Sync) -> Result<Evaluation, Error> {
        let network = snapshot::read(self.snapshot)?;
        let (record, history) = Record::read(&network, &self.observed)?;
        let requests = self.requests.unwrap_or_else(|| sample::requests(&record, sample::USUAL));

        let contenders = Contender::all(self.live);
        let results = trials::run(self.snapshot, &requests, &contenders, &record, progress)?;
        let (mut tried, mut refusals) = (Vec::new(), Vec::new());
        for (number, result) in (1..).zip(results) {
            match result {
                Ok(one) => tried.push(one),
                Err(error) => {
                    refusals.push(error.code.because(format!("request {number}: {error}")))
                }
            }
        }
        if !tried.iter().any(|it| it.outcomes.is_ok()) {
            return Err(refusals
                .first()
                .cloned()
                .unwrap_or_else(|| nothing_replayed(&tried, &record)));
        }
        let refused = refusals.first().map(|first| {
            format!(
                "{} of {} requests are left out as bad, first {first}",
                refusals.len(),
                requests.len()
            )
        });
        let days = tried.iter().filter(|it| it.outcomes.is_ok()).map(|it| it.day);
        Ok(Evaluation {
            warnings: seen_before(days, &network).into_iter().chain(refused).collect(),
            groups: groups(&tried, &contenders, &self.apart.into_iter().map(Day::of).collect())?,
            agencies: network.agencies,
            history,
        })
    }
}

fn nothing_replayed(tried: &[Tried], record: &Record) -> Error {
    let asked = span(&tried.iter().map(|it| it.day).collect());
    let recorded = span(&record.runs.iter().map(|run| run.day).collect());
    ErrorCode::BadRequest.because(match asked.zip(recorded) {
        None => "there are no requests to replay".to_owned(),
        Some((asked, recorded)) => format!(
            "no request has a journey on recorded runs: the requests are for {asked}, and the \
             history is of {recorded}"
        ),
    })
}

fn seen_before(days: impl Iterator<Item = Day>, network: &Network) -> Option<String> {
    let seen: BTreeSet<Day> =
        days.filter(|day| network.delays.learned_days.contains(day)).collect();
    Some(format!(
        "the snapshot learned from {} of the days replayed ({}), so the figures flatter it",
        seen.len(),
        span(&seen)?
    ))
}

fn span(days: &BTreeSet<Day>) -> Option<String> {
    let (first, last) = days.first().zip(days.last())?;
    Some(if first == last { first.to_string() } else { format!("{first} to {last}") })
}

fn groups(
    tried: &[Tried],
    contenders: &[Contender],
    apart: &BTreeSet<Day>,
) -> Result<Vec<Group>, Error> {
    let rest = Group::of(contenders, tried.iter().filter(|it| !apart.contains(&it.day)));
    let days = apart.iter().map(|&day| {
        let none = || format!("{day} cannot be reported apart: no request is for that day");
        Group::of(contenders, tried.iter().filter(|it| it.day == day))
            .ok_or_else(|| ErrorCode::BadRequest.because(none()))
    });
    rest.into_iter().map(Ok).chain(days).collect()
}

impl Group {
    fn of<'a>(
        contenders: &[Contender],
        tried: impl Iterator<Item = &'a Tried> + Clone,
    ) -> Option<Self> {
        let days: BTreeSet<Day> = tried.clone().map(|it| it.day).collect();
        let count = |gap| tried.clone().filter(|it| it.outcomes.as_ref().err() == gap).count();
        let rows = contenders.iter().enumerate().map(|(index, &contender)| {
            let outcomes = tried.clone().filter_map(|it| Some(&it.outcomes.as_ref().ok()?[index]));
            Row { contender, score: Score::of(&outcomes.collect::<Vec<_>>()) }
        });
        (!days.is_empty()).then(|| Self {
            days: days.iter().map(Day::to_string).collect(),
            requests: tried.clone().count(),
            replayed: count(None),
            without_journey: count(Some(&trials::Gap::NoJourney)),
            unrecorded: count(Some(&trials::Gap::Unrecorded)),
            rows: rows.collect(),
        })
    }

    fn surehop(&self) -> &Score {
        &self.rows[0].score
    }
}

impl Evaluation {
    /// The tables, with plots, as a page that needs no other file.
    pub fn to_html(&self) -> String {
        html::Page(self).to_string()
    }
}
