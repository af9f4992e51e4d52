//! Shared with the fuzz targets.

use surehop::{Engine, Error, Planner, Request};

/// Opens a snapshot and asks it everything. Answers may be errors; the point is that they come.
pub fn exercise(snapshot: &[u8]) -> Result<(), Error> {
    let mut planner = Planner::open(snapshot)?;
    let _ = (planner.summary(), planner.drawing(), planner.search_stops("bahn", 5));
    let questions = [
        ("stop:A", "stop:Z", "2026-03-04T07:50"),
        ("stop:Z", "50.001,8.5", "2026-03-29T02:30"),
        ("stop:B", "stop:M", "2026-03-07T23:55"),
    ];
    let options: [fn(&mut Request); 5] = [
        |_| {},
        |request| (request.arrive_by, request.confidence) = (true, Some(0.9)),
        |request| (request.wheelchair, request.walk_speed) = (true, 0.1),
        |request| (request.via, request.timetable_only) = (Some("stop:C".into()), true),
        |request| request.engine = Engine::Paper,
    ];
    for (from, to, at) in questions {
        for set in options {
            let mut request = Request::new(from, to).at(at);
            set(&mut request);
            let _ = planner.plan(&request);
        }
    }
    Ok(())
}
