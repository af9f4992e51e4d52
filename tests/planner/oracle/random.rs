//! Small networks that are dense in everything that a search can get wrong.

use std::collections::BTreeMap;

use fastrand::Rng;
use jiff::civil::{Date, date};
use jiff::{Timestamp, ToSpan};
use surehop::Request;

use super::walks::great_circle;
use crate::kit::{CANCELLED, Call, DAY, Point, Town, Trip, ZONE, service_start};

const CENTRE: Point = Point { lat: 50.0, lon: 8.5 };
const CLOCK_CHANGES: [Date; 2] = [date(2026, 3, 29), date(2026, 10, 25)];
const HOUR: i64 = 3600;
/// The compiler drops impossible trips, so none lacks more than so many seconds at so many metres a second.
const TOP_SPEED: f64 = 50.0;
const MOST_LACKING: i64 = 115;

pub struct Dice {
    pub(super) random: Rng,
    /// Trips start within two hours of this time of this service day.
    pub(super) day: Date,
    pub(super) time: i64,
    /// Every time is a multiple of this. Coarse times make ties.
    grain: i64,
    pub(super) points: BTreeMap<String, Point>,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        let mut dice = Self {
            random: Rng::with_seed(seed),
            day: DAY,
            time: 0,
            grain: 1,
            points: BTreeMap::new(),
        };
        dice.time = dice.pick(&[8 * HOUR, 16 * HOUR, 23 * HOUR, 23 * HOUR, 25 * HOUR]);
        dice.grain = dice.pick(&[1, 60, 60, 300]);
        if dice.one_in(6) {
            dice.day = dice.pick(&CLOCK_CHANGES).yesterday().unwrap();
        }
        dice
    }

    pub fn town(&mut self) -> Town {
        let stops: Vec<String> =
            ('A'..='J').take(self.random.usize(5..=10)).map(String::from).collect();
        let mut town = self.lay_out(&stops);
        for line in 0..self.random.usize(4..=8) {
            let line = format!("L{line}");
            town = town.route_type(&line, self.pick(&[0, 1, 2, 3, 3, 3, 4]));
            let route = self.route(&stops);
            for number in 0..self.random.usize(1..=5) {
                town = town.with_trip(self.trip(&line, number, &route));
            }
        }
        if self.one_in(2) {
            town.trips.iter_mut().for_each(|trip| trip.history = self.history());
        }
        if self.one_in(4) { town } else { self.add_extras(town) }
    }

    /// Each trip has a habit of its own, so a later one may be steadier, or typically there first.
    fn history(&mut self) -> Vec<i64> {
        let usual = self.pick(&[-240, 0, 0, 60, 300, 1200]);
        let scatter = self.pick(&[0, 60, 300, 1200]);
        let is_shaky = self.one_in(4);
        let days = self.pick(&[0, 3, 14, 14]);
        let day = |_| match is_shaky && self.one_in(4) {
            true => CANCELLED,
            false => usual + self.random.i64(0..=scatter),
        };
        (0..days).map(day).collect()
    }

    /// Some stops stand alone, some lie about a walk apart, and some of those share a station.
    fn lay_out(&mut self, stops: &[String]) -> Town {
        let mut town = Town::default();
        for (index, stop) in stops.iter().enumerate() {
            let neighbour =
                (index > 0 && self.one_in(3)).then(|| &stops[self.random.usize(..index)]);
            let point = match neighbour {
                Some(neighbour) => {
                    self.around(town.stops[neighbour].point, &[0, 60, 300, 450, 900])
                }
                None => self.around(CENTRE, &[9000]),
            };
            town = town.place(stop, point.lat, point.lon);
            self.points.insert(stop.clone(), point);
            let is_free = |other: &&String| town.stops[*other].station.is_none();
            if let Some(neighbour) = neighbour.filter(is_free).filter(|_| self.one_in(2)) {
                town = town.station(&format!("S{stop}"), &[neighbour, stop]);
            }
        }
        town
    }

    /// Stops with the running time to each. A stop may recur.
    pub(super) fn route<'a>(&mut self, stops: &'a [String]) -> Vec<(&'a str, i64)> {
        let mut route: Vec<(&str, i64)> = Vec::new();
        let length = self.random.usize(2..=6);
        while route.len() < length {
            let stop = &stops[self.random.usize(..stops.len())];
            if route.last().is_none_or(|(before, _)| before != stop) {
                route.push((stop, if self.one_in(7) { 0 } else { self.seconds(900) }));
            }
        }
        route
    }

    pub(super) fn trip(&mut self, line: &str, number: usize, route: &[(&str, i64)]) -> Trip {
        let is_short = route.len() > 2 && self.one_in(6);
        let route =
            if is_short { &route[self.random.usize(0..=1)..][..route.len() - 1] } else { route };
        let (has_own_pace, has_bans) = (self.one_in(3), self.one_in(5));
        let mut clock = self.time + self.seconds(2 * HOUR);
        let mut days = [-1, 0, 1].map(|offset| self.day + offset.days()).to_vec();
        days.retain(|&day| !self.one_in(if day == self.day { 10 } else { 2 }));
        if clock >= 24 * HOUR && self.one_in(2) {
            clock -= 24 * HOUR;
            days.iter_mut().for_each(|day| *day += 1.day());
        }
        let (mut calls, mut spare) = (Vec::new(), MOST_LACKING);
        for (position, &(stop, running_time)) in route.iter().enumerate() {
            if position > 0 {
                let metres = great_circle(self.points[route[position - 1].0], self.points[stop]);
                let least = (metres / TOP_SPEED).ceil() as i64;
                let mut takes = if has_own_pace { self.seconds(1500) } else { running_time };
                while takes + spare < least {
                    takes += self.grain;
                }
                spare = (spare + takes - least).min(MOST_LACKING);
                clock += takes;
            }
            let arrival = clock;
            if (1..route.len() - 1).contains(&position) && has_own_pace && self.one_in(3) {
                clock += self.seconds(400);
            }
            let [can_board, can_alight] = [(); 2].map(|()| !(has_bans && self.one_in(3)));
            calls.push(Call {
                stop: stop.into(),
                arrival,
                departure: clock,
                can_board,
                can_alight,
            });
        }
        if days.is_empty() {
            days.push(self.day);
        }
        Trip { id: format!("{line}.{number}"), line: line.into(), days, calls, history: Vec::new() }
    }

    pub fn request(&mut self, town: &Town) -> Request {
        let (from, to) = (self.place(town), self.place(town));
        let arrive_by = self.one_in(2);
        let time = self.time + self.seconds(2 * HOUR) + if arrive_by { HOUR } else { -HOUR / 2 };
        let at = Timestamp::from_second(service_start(self.day, ZONE) + time).unwrap();
        let mut request = Request::new(from, to).at(at.to_string());
        request.arrive_by = arrive_by;
        request.timetable_only = self.one_in(2);
        [request.reliability, request.transfers, request.walking] = [(); 3].map(|()| self.weight());
        request.walk_speed = self.pick(&[1.25, 1.25, 0.7, 2.0]);
        request.min_change = self.pick(&[60, 60, 0, 0, 180, 600]);
        request.alternatives = self.pick(&[0, 3, 3, 10]);
        // The earliest arrival alone has a search of its own.
        if self.one_in(8) {
            (request.timetable_only, request.alternatives) = (true, 0);
            (request.transfers, request.walking) = (0.0, 0.0);
        }
        self.add_options(town, &mut request);
        request
    }

    fn place(&mut self, town: &Town) -> String {
        let (id, stop) = town.stops.iter().nth(self.random.usize(..town.stops.len())).unwrap();
        if self.one_in(4) {
            self.around(stop.point, &[200, 1100]).to_string()
        } else {
            format!("stop:{id}")
        }
    }

    pub(super) fn weight(&mut self) -> f64 {
        let any = f64::from(self.random.u32(0..=50_000)) / 10_000.0;
        self.pick(&[0.0, 0.0, 1.0, 5.0, any, any])
    }

    fn around(&mut self, point: Point, reaches: &[i32]) -> Point {
        let reach = self.pick(reaches);
        point.moved(self.random.i32(-reach..=reach), self.random.i32(-reach..=reach))
    }

    fn seconds(&mut self, most: i64) -> i64 {
        self.random.i64(0..=most / self.grain) * self.grain
    }

    pub(super) fn one_in(&mut self, cases: u32) -> bool {
        self.random.u32(..cases) == 0
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}
