//! Adds the rest of GTFS to a random town, and the options to a random request.

use std::collections::BTreeSet;

use surehop::{Mode, Request};

use super::random::Dice;
use crate::kit::{Call, Town, Trip, hours_minutes_seconds};

const TRANSFERS: &str = "from_stop_id,from_route_id,from_trip_id,to_stop_id,to_route_id,\
                         to_trip_id,transfer_type,min_transfer_time";

impl Dice {
    pub(super) fn add_extras(&mut self, mut town: Town) -> Town {
        let mut transfers = vec![TRANSFERS.to_owned()];
        if self.one_in(2) {
            town = self.add_through_trips(town, &mut transfers);
        }
        if self.one_in(3) {
            town = self.add_ring(town);
        }
        if self.one_in(3) {
            town = self.add_portion(town, &mut transfers);
        }
        if self.one_in(3) {
            town = self.add_frequencies(town);
        }
        if self.one_in(2) {
            transfers.extend(self.change_rules(&town));
        }
        if self.one_in(2) {
            town = self.add_steps(town);
        }
        town.file("transfers.txt", &transfers.iter().map(String::as_str).collect::<Vec<_>>())
    }

    /// Trips that start about where and when another ends, linked to it by a block or a rule.
    fn add_through_trips(&mut self, mut town: Town, transfers: &mut Vec<String>) -> Town {
        for chain in 0..self.random.usize(1..=3) {
            let mut before = self.any(&town.trips).clone();
            if !town.value("trips", &before.id, "block_id").is_empty() {
                continue;
            }
            let block = if self.one_in(3) { String::new() } else { format!("block{chain}") };
            town = town.cell("trips", &before.id, "block_id", &block);
            for link in 0..self.random.usize(1..=2) {
                let trip =
                    self.through_trip(&town, &before, format!("T{chain}.{link}"), block.is_empty());
                if block.is_empty() || self.one_in(4) {
                    let kind = if block.is_empty() { 4 } else { self.pick(&[4, 5, 5]) };
                    transfers.push(format!(",,{},,,{},{kind},", before.id, trip.id));
                }
                town = town.cell("trips", &trip.id, "block_id", &block).with_trip(trip.clone());
                before = trip;
            }
        }
        town
    }

    fn through_trip(&mut self, town: &Town, before: &Trip, id: String, by_rule: bool) -> Trip {
        let stops = platforms(town);
        let mut route = self.route(&stops);
        let terminus = &before.calls[before.calls.len() - 1].stop;
        if route[1].0 != terminus && !self.one_in(5) {
            route[0].0 = terminus;
        }
        let mut trip = self.trip(&id, 0, &route);
        let layover = self.pick(&[0, 0, 60, 300, 1800, 1801, -60]);
        let mut start = (before.end() + layover).max(before.start() + 1);
        trip.days = if self.one_in(4) { vec![self.day] } else { before.days.clone() };
        if by_rule && start >= 24 * 3600 && self.one_in(2) {
            start -= 24 * 3600;
            trip.days.iter_mut().for_each(|day| *day = day.tomorrow().unwrap());
        }
        delay(start - trip.start(), &mut trip);
        trip.calls[0].can_board &= !self.one_in(4);
        Trip { id, ..trip }
    }

    /// A line whose laps, or half laps, follow each other after stands of about the limit.
    fn add_ring(&mut self, mut town: Town) -> Town {
        let mut stops = platforms(&town);
        self.random.shuffle(&mut stops);
        let mut lap: Vec<_> = stops.iter().take(5).map(|stop| (&**stop, 120)).collect();
        lap.push(lap[0]);
        let parts = if self.one_in(3) { vec![&lap[..3], &lap[2..]] } else { vec![&lap[..]] };
        let mut before: Option<Trip> = None;
        for number in 0..self.random.usize(2..=5) {
            let mut trip = self.trip("R", number, parts[number % parts.len()]);
            if let Some(before) = before.filter(|_| !self.one_in(6)) {
                delay(before.end() + self.pick(&[0, 0, 42, 180, 181]) - trip.start(), &mut trip);
                trip.days = before.days;
                if trip.start() >= 24 * 3600 && self.one_in(2) {
                    delay(-24 * 3600, &mut trip);
                    trip.days.iter_mut().for_each(|day| *day = day.tomorrow().unwrap());
                }
            }
            before = Some(trip.clone());
            town = town.with_trip(trip);
        }
        town
    }

    /// A trip that parts from the longest one on the way, or that joins it there. It alone serves
    /// its other end, so that journeys need it.
    fn add_portion(&mut self, town: Town, transfers: &mut Vec<String>) -> Town {
        let main = town.trips.iter().max_by_key(|trip| trip.calls.len()).unwrap().clone();
        let (call, divides) = (&main.calls[main.calls.len() / 2], self.one_in(2));
        let town = town.place("K", 50.2, 8.5);
        self.points.insert("K".to_owned(), town.stops["K"].point);
        let mut route = [(&*call.stop, 300), ("K", 300)];
        route.rotate_left(usize::from(!divides));
        let mut trip = Trip { days: main.days.clone(), ..self.trip("P", 0, &route) };
        let stand = self.pick(&[0, 30, 300]);
        let shift = match divides {
            true => call.arrival + stand - trip.start(),
            false => call.departure - stand - trip.end(),
        };
        delay(shift.max(-trip.start()), &mut trip);
        let [first, second] = if divides { [&main, &trip] } else { [&trip, &main] };
        transfers.push(format!(",,{},,,{},4,", first.id, second.id));
        town.with_trip(trip)
    }

    fn add_frequencies(&mut self, mut town: Town) -> Town {
        let mut rows = vec!["trip_id,start_time,end_time,headway_secs,exact_times".to_owned()];
        let stops = platforms(&town);
        for line in 0..self.random.usize(1..=2) {
            let route = self.route(&stops);
            let trip = self.trip(&format!("F{line}"), 0, &route);
            let (mut start, exact) = (trip.start() / 60 * 60, self.pick(&[0, 1]));
            for _ in 0..self.random.usize(1..=2) {
                let (end, headway) =
                    (start + self.pick(&[300, 600, 930]), self.pick(&[125, 300, 600]));
                let [from, until] = [start, end].map(hours_minutes_seconds);
                rows.push(format!("{},{from},{until},{headway},{exact}", trip.id));
                start = (end + 59) / 60 * 60 + self.pick(&[0, 1200]);
            }
            town = town.with_trip(trip);
        }
        town.file("frequencies.txt", &rows.iter().map(String::as_str).collect::<Vec<_>>())
    }

    /// Mostly about changes that can be made. GTFS does not say which of two equally specific
    /// rules holds, so there are never two.
    fn change_rules(&mut self, town: &Town) -> Vec<String> {
        let station =
            |call: &Call| town.stops[&call.stop].station.clone().unwrap_or(call.stop.clone());
        let calls: Vec<(&Trip, &Call)> = town
            .trips
            .iter()
            .flat_map(|trip| trip.calls.iter().map(move |it| (trip, it)))
            .collect();
        let (mut rows, mut taken) = (Vec::new(), BTreeSet::new());
        for _ in 0..self.random.usize(5..=30) {
            let (off, is_far) = (*self.any(&calls), self.one_in(6));
            let onward = calls.iter().filter(|(_, on)| {
                (0..3600).contains(&(on.departure - off.1.arrival))
                    && (is_far || station(on) == station(off.1))
            });
            let on = *self.random.choice(onward.collect::<Vec<_>>()).unwrap();
            let [from, to] = [off, on].map(|(trip, call)| {
                let stop = if self.one_in(2) { station(call) } else { call.stop.clone() };
                match self.random.u8(..4) {
                    0 => (3, format!("{stop},,{}", trip.id)),
                    1 => (1, format!("{stop},{},", trip.line)),
                    _ => (0, format!("{stop},,")),
                }
            });
            let kind = self.pick(&["0,", "1,", "1,", "2,0", "2,90", "2,600", "3,"]);
            if taken.insert((station(off.1), station(on.1), from.0 + to.0)) {
                rows.push(format!("{},{},{kind}", from.1, to.1));
            }
        }
        rows
    }

    fn add_steps(&mut self, mut town: Town) -> Town {
        let stops = town.stops.keys().map(|id| ("stops", id.clone(), "wheelchair_boarding"));
        let trips = town.trips.iter().map(|it| ("trips", it.id.clone(), "wheelchair_accessible"));
        for (table, id, column) in stops.chain(trips).collect::<Vec<_>>() {
            town = town.cell(table, &id, column, self.pick(&["", "", "1", "1", "1", "1", "2"]));
        }
        town
    }

    pub(super) fn add_options(&mut self, town: &Town, request: &mut Request) {
        request.wheelchair = self.one_in(5);
        if self.one_in(10) {
            request.max_walk = Some(self.pick(&[0.0, 400.0, 1000.0, 3000.0]));
        }
        if self.one_in(6) {
            let stops: Vec<&String> = town.stops.keys().collect();
            request.via = Some(format!("stop:{}", self.any(&stops)));
        }
        if self.one_in(8) {
            request.avoid_modes =
                vec![self.pick(&[Mode::Tram, Mode::Subway, Mode::Rail, Mode::Bus])];
        }
        if self.one_in(8) {
            request.avoid_lines = vec![self.any(&town.trips).line.clone()];
        }
    }

    fn any<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.random.usize(..choices.len())]
    }
}

fn delay(seconds: i64, trip: &mut Trip) {
    for Call { arrival, departure, .. } in &mut trip.calls {
        (*arrival, *departure) = (*arrival + seconds, *departure + seconds);
    }
}

fn platforms(town: &Town) -> Vec<String> {
    town.stops.keys().filter(|id| town.platforms(id).is_empty()).cloned().collect()
}
