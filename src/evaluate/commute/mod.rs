//! Makes the same commutes on every recorded day, to show what Surehop gains on the timetable.

mod draw;
mod rider;

use std::fmt;

use rider::Arrival;
use serde::Serialize;

use super::contender::Contender;
use super::record::Record;
use super::score::mean;
use super::text::{Grid, percent, seconds, title_of, write_grid};
use super::{parallel, seen_before};
use crate::Planner;
use crate::api::{Error, ErrorCode, Request};
use crate::compile::{HistoryReport, Source};
use crate::snapshot;
use crate::spelling::{self, Stamp};
use crate::time::{Day, Seconds, Zone};

const CONTENDERS: [Contender; 5] = [
    Contender::Surehop,
    Contender::Slider { reliability: 0.0 },
    Contender::Slider { reliability: 5.0 },
    Contender::Timetable { min_change: 60 },
    Contender::Timetable { min_change: 300 },
];
/// A commute's worst days are one in so many, and at least one.
const WORST_ONE_IN: usize = 5;

/// How each planner's commuters fared. It displays as a table.
#[derive(Debug, Serialize)]
pub struct Commutes {
    pub warnings: Vec<String>,
    pub history: HistoryReport,
    days: Vec<String>,
    commutes: usize,
    /// Those that every planner's rider could set out on, every day. All rows are over these.
    replayed: usize,
    rows: Vec<Row>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Row {
    #[serde(flatten)]
    contender: Contender,
    /// Seconds from the request to the arrival.
    mean: Option<f64>,
    /// The same on each commute's worst days.
    worst_days: Option<f64>,
    after_p90: Option<f64>,
}

/// A request that is made at the same time each day.
struct Commute {
    request: Request,
    time: Seconds,
}

impl Commute {
    fn read(request: Request, planner: &mut Planner, day: Day, zone: &Zone) -> Result<Self, Error> {
        let text = request.at.as_deref().unwrap_or_default();
        let Some(Stamp::TimeOfDay(time)) = spelling::stamp(text.trim(), None) else {
            let cause = format!("at must be a time of day, such as 08:00, not {text:?}");
            return Err(ErrorCode::BadRequest.because(cause));
        };
        if request.arrive_by || request.via.is_some() {
            return Err(ErrorCode::BadRequest.because("a commute takes neither arriveBy nor via"));
        }
        let commute = Self { request, time };
        planner.plan(&commute.on(day, zone))?;
        Ok(commute)
    }

    fn on(&self, day: Day, zone: &Zone) -> Request {
        self.request.clone().at(zone.format(zone.instant(day, self.time)))
    }

    /// What became of each contender's rider.
    fn make(&self, day: Day, planner: &mut Planner, record: &Record) -> Option<Vec<Arrival>> {
        let request = self.on(day, &record.network.zone);
        let Request { transfers, walking, .. } = request;
        let travel = |contender: &Contender| {
            // The timetable's rider minds changes and walks as much, so only the odds differ.
            let request = Request { transfers, walking, ..contender.version_of(&request) };
            rider::travel(planner, &request, contender.rider(), record)
        };
        CONTENDERS.iter().map(travel).collect()
    }
}

impl Commutes {
    /// Without requests, random ones are drawn. `progress` is called once for each commute on each
    /// day, with their number.
    pub fn make(
        snapshot: &[u8],
        observed: &[Source],
        requests: Option<Vec<Request>>,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Self, Error> {
        let network = snapshot::read(snapshot)?;
        let (record, history) = Record::read(&network, observed)?;
        let mut days: Vec<Day> = record.runs.iter().map(|run| run.day).collect();
        days.dedup();
        let commutes = commutes(&mut Planner::open(snapshot)?, requests, &record, &days)?;

        // A planner builds one day's timetable at a time.
        let jobs: Vec<_> =
            days.iter().flat_map(|&day| commutes.iter().map(move |it| (day, it))).collect();
        let made = parallel::map(
            &jobs,
            || Planner::open(snapshot),
            |planner, &(day, commute)| {
                progress(jobs.len());
                commute.make(day, planner, &record)
            },
        )?;
        let every_day = |commute: usize| -> Option<Vec<&[Arrival]>> {
            made[commute..].iter().step_by(commutes.len()).map(Option::as_deref).collect()
        };
        let replayed: Vec<_> = (0..commutes.len()).filter_map(every_day).collect();
        if replayed.is_empty() {
            return Err(no_commute());
        }
        Ok(Self {
            warnings: seen_before(days.iter().copied(), &network).into_iter().collect(),
            history,
            days: days.iter().map(Day::to_string).collect(),
            commutes: commutes.len(),
            replayed: replayed.len(),
            rows: (0..CONTENDERS.len()).map(|index| Row::of(index, &replayed)).collect(),
        })
    }

    fn grid(&self) -> Grid {
        let is_timetable = |row: &Row| matches!(row.contender, Contender::Timetable { .. });
        let against_timetable = |row: &Row, figure: fn(&Row) -> Option<f64>| {
            let timetables = self.rows.iter().filter(|row| is_timetable(row));
            let better = timetables.filter_map(figure).reduce(f64::min);
            match figure(row).zip(better).filter(|_| !is_timetable(row)) {
                Some((own, better)) => format!("{:+.1} %", 100.0 * (own / better - 1.0)),
                None => "-".to_owned(),
            }
        };
        let against = "Against the timetable";
        let heading = ["Planner", "Mean", against, "Worst days", against, "After p90"];
        let rows = self.rows.iter().map(|row| {
            vec![
                row.contender.name(),
                seconds(row.mean),
                against_timetable(row, |row| row.mean),
                seconds(row.worst_days),
                against_timetable(row, |row| row.worst_days),
                percent(row.after_p90),
            ]
        });
        [heading.map(String::from).to_vec()].into_iter().chain(rows).collect()
    }
}

fn commutes(
    planner: &mut Planner,
    requests: Option<Vec<Request>>,
    record: &Record,
    days: &[Day],
) -> Result<Vec<Commute>, Error> {
    let Some(requests) = requests else { return Ok(draw::commutes(planner, record.network, days)) };
    let &day = days.first().ok_or_else(no_commute)?;
    let read = |(number, request)| {
        Commute::read(request, planner, day, &record.network.zone)
            .map_err(|error| error.code.because(format!("request {number}: {error}")))
    };
    (1..).zip(requests).map(read).collect()
}

fn no_commute() -> Error {
    ErrorCode::BadRequest.because("no commute has a journey to replay on every recorded day")
}

impl Row {
    /// `commutes` has, for each commute and each day, the arrival of each contender's rider.
    fn of(index: usize, commutes: &[Vec<&[Arrival]>]) -> Self {
        let all = || commutes.iter().flatten().map(|day| day[index]);
        let worst_days = |days: &Vec<&[Arrival]>| {
            let mut took: Vec<_> = days.iter().map(|day| day[index].took.0).collect();
            took.sort();
            mean(took.into_iter().rev().take((days.len() / WORST_ONE_IN).max(1)).map(f64::from))
        };
        Self {
            contender: CONTENDERS[index],
            mean: mean(all().map(|arrival| arrival.took.0.into())),
            worst_days: mean(commutes.iter().filter_map(worst_days)),
            after_p90: mean(all().map(|arrival| arrival.is_after_p90.into())),
        }
    }
}

impl fmt::Display for Commutes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { days, replayed, commutes, .. } = self;
        writeln!(f, "{}: {replayed} of {commutes} commutes made on each", title_of(days))?;
        write_grid(f, &self.grid())
    }
}
