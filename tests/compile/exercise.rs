//! Shared with the fuzz targets.

use surehop::{Engine, Error, Planner, Request};

/// Opens a snapshot and asks it everything. Answers may be errors; the point is that they come.
pub fn exercise(snapshot: &[u8]) -> Result<(), Error> {
    let mut planner = Planner::open(snapshot)?;
    let _ = (planner.summary(), planner.drawing(), planner.streets(50.0, 8.5, 900.0));
    let _ = (planner.search_stops("bahn", 5), planner.search_stops("8 quay", 5));
    ask(&mut planner);
    Ok(())
}

pub fn ask(planner: &mut Planner) {
    let at = Some("2026-03-04T07:50");
    let _ = (planner.alerts(), planner.board("stop:A", 5, at), planner.line("bus", 3, at));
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
}
