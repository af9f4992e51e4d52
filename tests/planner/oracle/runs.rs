//! Every run near the time of a request, with its times as Unix seconds.

use jiff::civil::Date;
use surehop::{Planner, Request};

use crate::kit::{Town, Trip, ZONE, instant, seconds, service_start};

#[derive(Clone)]
pub struct Run<'a> {
    pub trip: &'a Trip,
    pub day: Date,
    pub cancelled: f64,
    /// Its trip is in `frequencies.txt`.
    pub repeats: bool,
    /// Where only that is promised.
    pub headway: Option<i64>,
    pub calls: Vec<RunCall<'a>>,
}

#[derive(Clone, Default)]
pub struct RunCall<'a> {
    pub stop: &'a str,
    pub stop_index: usize,
    pub station: Option<&'a str>,
    pub can_board: bool,
    pub can_alight: bool,
    pub arrival: i64,
    pub departure: i64,
    /// The timetable's arrival and departure, where the two above are live.
    pub published: [i64; 2],
    pub typical_arrival: i64,
    /// The delay that a change after it must allow for.
    pub counted: i64,
    pub spread: i64,
    pub early: i64,
}

pub fn horizon(town: &Town) -> i64 {
    24 * 3600 + 2 * town.trips.iter().map(|trip| trip.end() - trip.start()).max().unwrap_or(0)
}

pub fn runs<'a>(town: &'a Town, planner: &Planner, request: &Request) -> Vec<Run<'a>> {
    let at = instant(request.at.as_deref().unwrap());
    let reach = horizon(town) + 3600;
    let mut runs = Vec::new();
    for trip in &town.trips {
        let repeats = repeats(town, trip, request);
        let starts = if repeats.is_empty() { &[(trip.start(), None)][..] } else { &repeats };
        let days = trip.service_days().into_iter();
        for (day, &(start, headway)) in days.flat_map(|day| starts.iter().map(move |it| (day, it)))
        {
            let run = Run {
                repeats: !repeats.is_empty(),
                headway,
                ..Run::published(town, trip, day, start)
            };
            let Some(mut run) = run.with_live_data(town) else { continue };
            if run.calls.iter().any(|call| (call.departure - at).abs() <= reach) {
                if !request.timetable_only {
                    run.add_delays(planner);
                }
                runs.push(run);
            }
        }
    }
    runs
}

/// When a frequency trip may start, each time with the headway if that is all that is promised.
fn repeats(town: &Town, trip: &Trip, request: &Request) -> Vec<(i64, Option<i64>)> {
    let windows = town.records("frequencies.txt").into_iter().filter(|it| it["trip_id"] == trip.id);
    let starts = windows.flat_map(|window| {
        let headway: i64 = window["headway_secs"].parse().unwrap();
        let is_exact = window["exact_times"] == "1" || request.timetable_only;
        let step = if is_exact { headway } else { 60 };
        let starts =
            (seconds(window["start_time"])..seconds(window["end_time"])).step_by(step as usize);
        starts.map(move |start| (start, (!is_exact).then_some(headway)))
    });
    starts.collect()
}

impl<'a> Run<'a> {
    fn published(town: &'a Town, trip: &'a Trip, day: Date, start: i64) -> Self {
        let start = service_start(day, ZONE) + start - trip.start();
        let calls = trip.calls.iter().map(|call| RunCall {
            stop: &call.stop,
            stop_index: town.stops.keys().position(|id| *id == call.stop).unwrap(),
            station: town.stops[&call.stop].station.as_deref(),
            can_board: call.can_board,
            can_alight: call.can_alight,
            arrival: start + call.arrival,
            departure: start + call.departure,
            published: [start + call.arrival, start + call.departure],
            typical_arrival: start + call.arrival,
            ..RunCall::default()
        });
        Self { trip, day, cancelled: 0.0, repeats: false, headway: None, calls: calls.collect() }
    }

    fn add_delays(&mut self, planner: &Planner) {
        let figures = planner.delay_figures(&self.trip.id, &self.day.to_string());
        let figures = figures.expect("the planner knows the run");
        assert_eq!(figures.calls.len(), self.calls.len());
        self.cancelled = figures.cancelled;
        let mut departure_before = i64::MIN;
        for (call, figures) in self.calls.iter_mut().zip(&figures.calls) {
            call.typical_arrival = departure_before.max(call.arrival + i64::from(figures.median));
            call.spread = i64::from(figures.spread) + self.headway.map_or(0, |it| it * 4 / 10);
            call.counted = figures.counted.into();
            call.early = figures.early.into();
            departure_before = call.departure;
        }
    }
}
