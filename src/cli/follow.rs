//! Follows one trip through a stream of events.

use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use surehop::{Error, ErrorCode, Guidance, Planner, Request, Trip, TripEvent};

use crate::{Outcome, live, open, terminal};

/// Guide a rider under way. Reads JSON lines: {"request": …} starts a trip, and each further one is an event
#[derive(clap::Args)]
pub struct Args {
    /// A snapshot that `surehop compile` wrote
    snapshot: PathBuf,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Start {
    request: Request,
}

/// A bad event gets an error as its line, and leaves the trip as it was.
pub fn run(args: Args) -> Outcome {
    let (mut planner, mut trip) = (open(&args.snapshot)?, None);
    // It is decoded as it comes, since each line is answered before the next is written.
    let input = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(io::stdin());
    for (number, line) in (1..).zip(BufReader::new(input).split(b'\n')) {
        let line = surehop::read_text(&line?).map_err(|cause| format!("line {number}: {cause}"))?;
        let line = line.trim_start_matches('\u{feff}').trim();
        if line.is_empty() {
            continue;
        }
        let outcome = match &trip {
            None => start(&mut planner, line),
            Some(trip) => event(line).and_then(|event| planner.follow(trip, &event)),
        };
        let text = match outcome.map_err(|it| it.code.because(format!("line {number}: {it}"))) {
            Ok((next, guidance)) => {
                trip = Some(next);
                terminal::json(&guidance)
            }
            Err(error) if trip.is_some() => terminal::json(&json!({ "error": error })),
            Err(error) => return Err(error.into()),
        };
        terminal::print([text?])?;
    }
    trip.map(drop)
        .ok_or_else(|| r#"the input is empty: its first line must be {"request": {…}}"#.into())
}

fn start(planner: &mut Planner, line: &str) -> Result<(Trip, Guidance), Error> {
    let Start { request } = serde_json::from_str(line).map_err(unreadable)?;
    let answer = planner.plan(&request)?;
    let none = || ErrorCode::BadRequest.because(answer.reason.clone().unwrap_or_default());
    planner.start_trip(&request, answer.journeys.first().ok_or_else(none)?, None)
}

/// Here `live` is the path of a message.
fn event(line: &str) -> Result<TripEvent, Error> {
    let mut fields: Map<String, Value> = serde_json::from_str(line).map_err(unreadable)?;
    let path = fields.remove("live").map(serde_json::from_value::<Option<PathBuf>>).transpose();
    let mut event: TripEvent = serde_json::from_value(fields.into()).map_err(unreadable)?;
    if let Some(path) =
        path.map_err(|_| ErrorCode::BadRequest.because("live must be a path"))?.flatten()
    {
        let paths = [path];
        let read =
            live::read(&paths).map_err(|it| ErrorCode::BadRequest.because(it.to_string()))?;
        event.live = read.into_iter().next().map(|it| it.1);
    }
    Ok(event)
}

fn unreadable(error: serde_json::Error) -> Error {
    ErrorCode::BadRequest.because(error.to_string().replace(" at line 1 column ", " at column "))
}
