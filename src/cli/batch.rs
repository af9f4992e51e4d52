//! Files of requests, one JSON object a line.

use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::sync_channel;
use std::thread;

use serde_json::{Value, json};
use surehop::{Error, ErrorCode, Planner, Request};

use crate::{Outcome, read, terminal};

/// A planner answers this many lines in a row, since neighbours often share a trip or a day.
const TURN: usize = 16;
/// For fewer requests, another planner takes longer to open than it saves.
const REQUESTS_A_PLANNER: usize = 64;
/// Each holds the whole network.
const MOST_PLANNERS: usize = 8;

/// Shares the lines among `first` and as many more planners as the cores can keep busy.
pub fn run(first: Planner, another: impl Fn() -> Option<Planner> + Sync, file: &Path) -> Outcome {
    let requests = lines(file)?;
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let count = (requests.len() / REQUESTS_A_PLANNER).clamp(1, cores.min(MOST_PLANNERS));
    // It holds the snapshot, which a single planner no longer needs.
    let (mut first, another) = (Some(first), (count > 1).then_some(another));
    thread::scope(|scope| {
        let mut outboxes = Vec::new();
        for number in 0..count {
            let (sender, outbox) = sync_channel(8 * TURN);
            let mut own = requests.chunks(TURN).skip(number).step_by(count).flatten();
            let (planner, another) = (first.take(), &another);
            scope.spawn(move || {
                let mut planner = planner.or_else(|| another.as_ref()?())?;
                own.try_for_each(|it| sender.send(answer(&mut planner, it)).ok())
            });
            outboxes.push(outbox);
        }
        for line in 0..requests.len() {
            terminal::print([outboxes[line / TURN % count].recv()??])?;
        }
        Ok(())
    })
}

fn answer(planner: &mut Planner, (number, line): &(usize, String)) -> io::Result<String> {
    let error = match request(*number, line).and_then(|request| planner.plan(&request)) {
        Ok(answer) => return terminal::json(&answer),
        Err(error) => error,
    };
    // A request that cannot be read may still have an id that can.
    let fields: Value = serde_json::from_str(line).unwrap_or_default();
    terminal::json(&match fields["id"].as_str() {
        Some(id) => json!({ "id": id, "error": error }),
        None => json!({ "error": error }),
    })
}

pub fn requests(file: &Path) -> Outcome<Vec<Result<Request, Error>>> {
    Ok(lines(file)?.iter().map(|(number, line)| request(*number, line)).collect())
}

/// Those that are not blank, each with its number.
fn lines(file: &Path) -> Outcome<Vec<(usize, String)>> {
    let mut bytes = Vec::new();
    match file == Path::new("-") {
        true => _ = io::stdin().read_to_end(&mut bytes)?,
        false => bytes = read(file)?,
    }
    let text =
        surehop::read_text(&bytes).map_err(|cause| format!("cannot read {file:?}: {cause}"))?;
    let text = text.replace("\r\n", "\n");
    let lines = (1..).zip(text.split(['\n', '\r'])).filter(|(_, line)| !line.trim().is_empty());
    Ok(lines
        .map(|(number, line)| (number, line.trim().trim_start_matches('\u{feff}').to_owned()))
        .collect())
}

fn request(number: usize, line: &str) -> Result<Request, Error> {
    serde_json::from_str(line).map_err(|error| {
        let cause = error.to_string().replace(" at line 1 column ", " at column ");
        ErrorCode::BadRequest.because(format!("line {number}: {cause}"))
    })
}
