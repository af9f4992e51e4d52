//! Writes what the page needs to simulate the town's live feed. `www/live/simulated.ts` reads it.

use std::io;
use std::path::Path;

use serde_json::{Value, json};

use crate::network::Line;
use crate::timetable::{self, Service};
use crate::{TIME_ZONE, Town, feed};

pub fn write(town: &Town, path: &Path) -> io::Result<()> {
    let lines: Vec<_> = town.parts().flat_map(|part| part.lines).map(|it| line(&it)).collect();
    std::fs::write(path, json!({ "timeZone": TIME_ZONE, "lines": lines }).to_string())
}

fn line(line: &Line) -> Value {
    let delays = line.delays;
    json!({
        "id": line.id,
        "name": line.name,
        "scale": delays.scale,
        "peakFactor": delays.peak_factor,
        "lead": delays.lead,
        "recovery": delays.recovery,
        "cancellationRate": delays.cancellation_rate,
        "ways": [way(line, 0), way(line, 1)],
    })
}

fn way(line: &Line, direction: usize) -> Value {
    let starts = Service::ALL.map(|service| {
        let minutes = timetable::starts(line, service, direction).map(|start| start / 60);
        (service.id().to_owned(), minutes.collect())
    });
    let calls = timetable::calls(line, direction);
    let shape = feed::shape(&line.ways[direction]).into_iter().map(|point| {
        <[f64; 2]>::from(point.lat_lon()).map(|degrees| (degrees * 1e5).round() / 1e5)
    });
    json!({
        "starts": Value::Object(starts.into_iter().collect()),
        "times": calls.iter().map(|call| [call.arrival, call.departure]).collect::<Vec<_>>(),
        "shape": shape.collect::<Vec<_>>(),
    })
}
