//! The day file: what happened on one service day, without a timetable's trip ids. It has a
//! snapshot's columns. See `docs/history.md`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::columns::{Columns, Numbers, point};
use crate::api::Error;
use crate::delay::learn::RecordedCall;
use crate::geo::Point;
use crate::gzip;
use crate::network::{CallTime, Network};
use crate::time::{Day, Seconds};

const FORMAT: &str = "surehop-day";
const VERSION: u32 = 1;
/// A day of New York's buses takes about a twentieth of this.
pub(crate) const LARGEST_DAY: usize = 256 << 20;
const MOST_CALLS: usize = 30_000_000;
/// Positions are kept to so many millionths of a degree, which is about 10 m.
pub(crate) const GRAIN: i32 = 100;

#[derive(Debug, PartialEq)]
pub(crate) struct FoldedDay {
    pub day: Day,
    /// It has all the timetable's runs on its lines, and not only those that were recorded.
    pub lists_due_runs: bool,
    /// The runs of each way, by their published start.
    pub ways: BTreeMap<Way, BTreeMap<Seconds, Vec<FoldedCall>>>,
}

/// A line's sequence of stops.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Way {
    pub line_id: String,
    pub line_name: String,
    /// Each has an id, a latitude and a longitude. A later timetable may keep either.
    pub stops: Vec<(String, [i32; 2])>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FoldedCall {
    /// From the run's start.
    pub due: CallTime,
    pub recorded: RecordedCall,
}

#[derive(Debug, PartialEq)]
pub(crate) enum DayFault {
    Damaged,
    Newer,
}

#[derive(Serialize, Deserialize)]
struct Document<'a> {
    format: &'a str,
    version: u32,
    #[serde(borrow)]
    columns: Columns<'a>,
}

/// The part of a document that every version shares.
#[derive(Deserialize)]
struct Heading {
    version: u32,
}

/// What is known of a call, and so which delays follow.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Nothing,
    Arrival,
    Departure,
    BothAlike,
    Both,
    Skipped,
}

impl Known {
    const ALL: [Self; 6] =
        [Self::Nothing, Self::Arrival, Self::Departure, Self::BothAlike, Self::Both, Self::Skipped];
}

impl FoldedDay {
    pub fn read(bytes: &[u8]) -> Result<Self, DayFault> {
        let plain = gzip::unpack(bytes, LARGEST_DAY).map_err(|_| DayFault::Damaged)?;
        let Heading { version } = rmp_serde::from_slice(&plain).map_err(|_| DayFault::Damaged)?;
        if version > VERSION {
            return Err(DayFault::Newer);
        }
        let document =
            rmp_serde::from_slice(&plain).ok().filter(|it: &Document| it.format == FORMAT);
        document.and_then(|it| Self::decode(&it.columns).ok()).ok_or(DayFault::Damaged)
    }

    fn decode(columns: &Columns) -> Result<Self, Error> {
        let numbers = |name| columns.numbers(name);
        let [mut lat, mut lon] = ["stops.lat", "stops.lon"].map(numbers);
        let stop = |id| point(&mut lat, &mut lon, GRAIN).map(|Point { lat, lon }| (id, [lat, lon]));
        let stops: Vec<_> = columns.texts("stops.id")?.map(stop).collect::<Result<_, _>>()?;
        let (mut ids, mut names) =
            (columns.required_texts("ways.lineId")?, columns.required_texts("ways.lineName")?);
        let [mut lengths, mut way_stops, mut counts, mut starts] =
            ["ways.stops", "ways.stop", "ways.runs", "runs.start"].map(numbers);
        let [mut running, mut stand, mut known, mut delay] =
            ["calls.running", "calls.stand", "calls.known", "calls.delay"].map(numbers);
        // Memory is thus bounded by the file, in which a long id could otherwise be named without end.
        let longest_id = stops.iter().map(|it| it.0.len()).max().unwrap_or(0);
        if known.len() > MOST_CALLS || way_stops.len().saturating_mul(longest_id + 32) > LARGEST_DAY
        {
            return Err(known.fault());
        }
        let (latest, mut ways) = (Network::LATEST_TIME.0, BTreeMap::new());
        while lengths.has_more() {
            let stop = |_| way_stops.step(0..=stops.len() as i64 - 1).map(|it| stops[it as usize]);
            let own = (0..lengths.next(2..=u32::MAX)?).map(stop);
            let own = own.map(|it| it.map(|(id, place)| (id.to_owned(), place)));
            let way =
                Way { line_id: ids()?, line_name: names()?, stops: own.collect::<Result<_, _>>()? };
            let (mut runs, mut before) = (BTreeMap::new(), vec![[0; 2]; way.stops.len()]);
            for _ in 0..counts.next(1..=u32::MAX)? {
                let mut clock = 0;
                let call = |spans: &mut [i32; 2]| {
                    let mut times = [Seconds::ZERO; 2];
                    for (end, column) in [&mut running, &mut stand].into_iter().enumerate() {
                        spans[end] += column.next(-2 * latest..=2 * latest)?;
                        clock += spans[end];
                        times[end] = Some(Seconds(clock))
                            .filter(|it| it.0.abs() <= latest)
                            .ok_or_else(|| column.fault())?;
                    }
                    let due = CallTime { arrival: times[0], departure: times[1] };
                    Ok(FoldedCall {
                        due,
                        recorded: recorded(known.one_of(&Known::ALL)?, &mut delay)?,
                    })
                };
                let calls = before.iter_mut().map(call).collect::<Result<_, Error>>()?;
                runs.insert(Seconds(starts.step(-latest..=latest)?), calls);
            }
            ways.insert(way, runs);
        }
        let day = Day(numbers("day").next(Day::FIRST.0..=Day::LAST.0)?);
        Ok(Self { day, lists_due_runs: numbers("listsDueRuns").flag()?, ways })
    }
}

fn recorded(known: Known, delays: &mut Numbers) -> Result<RecordedCall, Error> {
    let mut next = || delays.step(-Network::LATEST_TIME.0..=Network::LATEST_TIME.0).map(Seconds);
    let (arrival, departure) = match known {
        Known::Nothing | Known::Skipped => (None, None),
        Known::Arrival => (Some(next()?), None),
        Known::Departure => (None, Some(next()?)),
        Known::BothAlike => next().map(|it| (Some(it), Some(it)))?,
        Known::Both => (Some(next()?), Some(next()?)),
    };
    Ok(RecordedCall { arrival, departure, is_skipped: known == Known::Skipped })
}

#[cfg(feature = "host")]
impl FoldedDay {
    pub fn write(&self) -> Vec<u8> {
        let mut stops: Vec<_> = self.ways.keys().flat_map(|way| &way.stops).collect();
        stops.sort_unstable();
        stops.dedup();
        let mut columns = Columns::default();
        columns.put("day", [self.day.0]);
        columns.put("listsDueRuns", [self.lists_due_runs]);
        columns.put_texts("stops.id", stops.iter().map(|it| &*it.0));
        columns.put_steps("stops.lat", stops.iter().map(|it| it.1[0] / GRAIN));
        columns.put_steps("stops.lon", stops.iter().map(|it| it.1[1] / GRAIN));
        columns.put_texts("ways.lineId", self.ways.keys().map(|way| &*way.line_id));
        columns.put_texts("ways.lineName", self.ways.keys().map(|way| &*way.line_name));
        columns.put("ways.stops", self.ways.keys().map(|way| way.stops.len() as i64));
        let way_stops = self.ways.keys().flat_map(|way| &way.stops);
        columns.put_steps(
            "ways.stop",
            way_stops.map(|own| stops.partition_point(|&it| it < own) as i64),
        );
        columns.put("ways.runs", self.ways.values().map(|runs| runs.len() as i64));
        columns.put_steps("runs.start", self.ways.values().flat_map(|it| it.keys()).map(|it| it.0));

        // A run mostly takes as long as the one before it, so only the differences are kept.
        let (mut spans, mut known, mut delays) = ([Vec::new(), Vec::new()], Vec::new(), Vec::new());
        for (way, runs) in &self.ways {
            let mut before = vec![[0; 2]; way.stops.len()];
            for calls in runs.values() {
                let mut clock = 0;
                for (FoldedCall { due, recorded }, before) in calls.iter().zip(&mut before) {
                    for (end, Seconds(time)) in [due.arrival, due.departure].into_iter().enumerate()
                    {
                        let span = time - std::mem::replace(&mut clock, time);
                        spans[end].push(span - std::mem::replace(&mut before[end], span));
                    }
                    let (kind, own) = match (recorded.arrival, recorded.departure) {
                        (None, None) if recorded.is_skipped => (Known::Skipped, [None; 2]),
                        (None, None) => (Known::Nothing, [None; 2]),
                        (one, other) if one == other => (Known::BothAlike, [one, None]),
                        (one, None) => (Known::Arrival, [one, None]),
                        (None, other) => (Known::Departure, [other, None]),
                        (one, other) => (Known::Both, [one, other]),
                    };
                    known.push(kind as u8);
                    delays.extend(own.into_iter().flatten().map(|it| it.0));
                }
            }
        }
        let [running, stand] = spans;
        columns.put("calls.running", running);
        columns.put("calls.stand", stand);
        columns.put("calls.known", known);
        columns.put_steps("calls.delay", delays);
        super::document::pack(&Document { format: FORMAT, version: VERSION, columns })
    }
}

impl std::fmt::Display for DayFault {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self::Damaged => "it is cut off or damaged",
            Self::Newer => "it was written by a later Surehop",
        })
    }
}
