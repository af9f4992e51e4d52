//! Learned delays as columns, and back. A snapshot without history has none of these columns.

use super::columns::Columns;
use crate::api::Error;
use crate::network::{
    Delays, Distribution, Drift, HabitId, LearnedCall, LearnedHabit, Network, StopId,
};
use crate::table::Id;
use crate::time::{Day, Seconds};

#[cfg(feature = "compile")]
pub(super) fn encode(delays: &Delays, columns: &mut Columns) {
    if delays.learned_days.is_empty() {
        return;
    }
    let calls = || delays.calls.items().iter();
    columns.put_steps("delays.day", delays.learned_days.iter().map(|day| day.0));
    columns.put_steps(
        "delays.quantile",
        delays.distributions.iter().flat_map(|it| it.0).map(|delay| delay.0),
    );
    columns.put("habits.cancellations", delays.habits.iter().map(|habit| habit.cancellations));
    columns.put("habits.isLineSeen", delays.habits.iter().map(|habit| habit.is_line_seen));
    columns.put("habits.calls", delays.calls.iter().map(|calls| calls.len() as i64));
    columns.put("habits.distribution", calls().map(|call| call.distribution.index() as i64));
    columns.put("habits.deviation", calls().map(|call| call.deviation.0));
    columns.put("habits.early", calls().map(|call| call.early.0));
    for (kind, name) in KINDS.iter().enumerate() {
        let habits = delays.trips.iter().map(|habits| habits[kind]);
        columns.put_steps(name, habits.map(|habit| habit.map_or(-1, |habit| habit.index() as i64)));
        columns.put(RUNS[kind], delays.runs.iter().map(|runs| runs[kind]));
    }
    let drifts = || delays.drifts.iter();
    columns.put_steps("drifts.from", drifts().map(|it| it.stops[0].index() as i64));
    columns.put(
        "drifts.to",
        drifts().map(|it| it.stops[1].index() as i64 - it.stops[0].index() as i64),
    );
    columns
        .put("drifts.line", drifts().map(|it| it.line.map_or(0, |line| line.index() as i64 + 1)));
    for (part, name) in PARTS.iter().enumerate() {
        columns.put(name, drifts().flat_map(|it| it.changes[part]));
    }
}

const PARTS: [&str; 2] = ["drifts.onTheWay", "drifts.atTheStop"];
const RUNS: [&str; 2] = ["trips.weekdayRuns", "trips.weekendRuns"];
const KINDS: [&str; 2] = ["trips.weekdayHabit", "trips.weekendHabit"];

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let mut delays = Delays::default();
    let mut days = columns.numbers("delays.day");
    while days.has_more() {
        delays.learned_days.push(Day(days.step(Day::FIRST.0..=Day::LAST.0)?));
    }
    if delays.learned_days.is_empty() {
        return Ok(());
    }
    if !delays.learned_days.is_sorted() {
        return Err(days.fault());
    }
    distributions(columns, &mut delays)?;
    habits(columns, &mut delays)?;
    let mut kinds = KINDS.map(|name| columns.numbers(name));
    for trip in network.trips.iter() {
        let mut habits: [Option<HabitId>; 2] = [None; 2];
        for (habit, column) in habits.iter_mut().zip(&mut kinds) {
            *habit = column.optional_id(delays.habits.len())?;
            if habit
                .is_some_and(|habit| delays.calls[habit].len() != network.calls[trip.pattern].len())
            {
                return Err(column.fault());
            }
        }
        delays.trips.push(habits);
    }
    let [mut weekday, mut weekend] = RUNS.map(|name| columns.numbers(name));
    while weekday.has_more() && delays.runs.len() < network.trips.len() {
        delays.runs.push([weekday.next(0..=u16::MAX)?, weekend.next(0..=u16::MAX)?]);
    }
    delays.drifts = drifts(columns, network)?;
    network.delays = delays;
    Ok(())
}

fn drifts(columns: &Columns, network: &Network) -> Result<Vec<Drift>, Error> {
    let [mut from, mut to, mut line] =
        ["drifts.from", "drifts.to", "drifts.line"].map(|it| columns.numbers(it));
    let (mut parts, mut drifts) = (PARTS.map(|name| columns.numbers(name)), Vec::new());
    while from.has_more() {
        let first: StopId = from.id(network.stops.len())?;
        let at = first.index() as i64;
        let second =
            StopId::new((at + to.next(-at..=network.stops.len() as i64 - 1 - at)?) as usize);
        let line = line.next(0..=network.lines.len())?.checked_sub(1).map(Id::new);
        let mut changes = [[0; 3]; 2];
        for (part, column) in changes.iter_mut().zip(&mut parts) {
            part.iter_mut()
                .try_for_each(|it| column.next(i8::MIN..=i8::MAX).map(|own| *it = own))?;
        }
        drifts.push(Drift { stops: [first, second], line, changes });
    }
    if drifts.is_sorted() { Ok(drifts) } else { Err(from.fault()) }
}

fn distributions(columns: &Columns, delays: &mut Delays) -> Result<(), Error> {
    let mut quantiles = columns.numbers("delays.quantile");
    while quantiles.has_more() {
        let mut distribution = Distribution::default();
        for delay in &mut distribution.0 {
            *delay = Seconds(quantiles.step(-Seconds::HOUR.0..=Seconds::DAY.0)?);
        }
        if !distribution.0.is_sorted() {
            return Err(quantiles.fault());
        }
        delays.distributions.push(distribution);
    }
    Ok(())
}

fn habits(columns: &Columns, delays: &mut Delays) -> Result<(), Error> {
    let [mut cancellations, mut is_line_seen, mut counts] =
        ["habits.cancellations", "habits.isLineSeen", "habits.calls"]
            .map(|name| columns.numbers(name));
    let [mut distribution, mut deviation, mut early] =
        ["habits.distribution", "habits.deviation", "habits.early"]
            .map(|name| columns.numbers(name));
    let known = delays.distributions.len() as i64;
    while counts.has_more() {
        delays.habits.push(LearnedHabit {
            cancellations: cancellations.next(0..=1000)?,
            is_line_seen: is_line_seen.flag()?,
        });
        let call = |_| {
            Ok(LearnedCall {
                distribution: Id::new(distribution.next(0..=known - 1)? as usize),
                deviation: Seconds(deviation.next(0..=Seconds::HOUR.0)?),
                early: Seconds(early.next(0..=Seconds::HOUR.0)?),
            })
        };
        delays.calls.push((0..counts.count()?).map(call).collect::<Result<Vec<_>, Error>>()?);
    }
    Ok(())
}
