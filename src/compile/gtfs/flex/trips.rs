//! Adds the on-demand trips to the network, with the areas and booking rules that they use.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;

use super::calls::Call;
use super::{Files, Flex, Location, Services, Stops};
use crate::compile::draft::Draft;
use crate::compile::gtfs::trips::{TripRow, Trips};
use crate::compile::limits;
use crate::compile::report::Action;
use crate::compile::zones::Conversion;
use crate::network::{
    Area, AreaId, BookingId, FlexCall, FlexTrip, FlexZone, Network, ServiceId, StopId,
};
use crate::time::Seconds;

struct Adder<'a> {
    flex: &'a Flex,
    services: &'a Services,
    draft: &'a mut Draft,
    stops: &'a Stops,
    areas: BTreeMap<Location, AreaId>,
    /// By the feed's rule, and what is added to its times.
    bookings: BTreeMap<(usize, Seconds), BookingId>,
}

impl Flex {
    /// Leaves out the trips that offer no ride. Tells how many of the rest have no fixed course.
    pub fn check(&mut self, files: &Files, trips: &Trips, stops: &Stops, draft: &Draft) -> u64 {
        let (log, file) = (files.tables.log, files.name("stop_times"));
        let (mut all, mut is_real) = (std::mem::take(&mut self.calls), BTreeMap::new());
        all.retain(|&id, calls| {
            let trip = &trips.rows[id];
            let skip = |call: &Call, reason| {
                log.add((&file, call.line), Action::Skipped, reason, &trip.id);
            };
            calls.sort_by_key(|call| (call.sequence, call.line));
            let mut before = None;
            calls.retain(|call| {
                let has_place = || self.area(call.location, stops, &draft.network).is_some();
                if before.replace(call.sequence) == Some(call.sequence) {
                    skip(call, "an earlier row of the trip has the same stop_sequence");
                } else if !*is_real.entry(call.location).or_insert_with(has_place) {
                    skip(call, "an on-demand ride needs a stop with a place");
                } else {
                    if self.is_mixed(call.location) {
                        let reason =
                            "the group has zones, so only its stops within them are served";
                        log.add((&file, call.line), Action::Mended, reason, &trip.id);
                    }
                    return true;
                }
                false
            });
            let fault = fault(trip, calls);
            if let Some(reason) = fault {
                log.add((&trips.file, trip.row), Action::Skipped, reason, &trip.id);
            }
            fault.is_none()
        });
        self.calls = all;
        self.calls.keys().filter(|&&id| trips.rows[id].course.is_none()).count() as u64
    }

    /// A trip from another time zone may become several.
    pub fn add(
        &self,
        (trips, stops, services): (&Trips, &Stops, &Services),
        zone: &TimeZone,
        draft: &mut Draft,
    ) -> Result<(), String> {
        if self.calls.is_empty() {
            return Ok(());
        }
        let mut conversion =
            services.days().and_then(|days| Conversion::between(zone, &draft.zones[0], days));
        let (areas, bookings) = Default::default();
        let mut adder = Adder { flex: self, services, draft, stops, areas, bookings };
        for (&id, calls) in &self.calls {
            let trip = &trips.rows[id];
            let Some(service) = trip.service.map(|it| &services.all[it]) else { continue };
            let start = calls.iter().map(|call| call.window[0]).min().unwrap_or_default();
            let parts = match &mut conversion {
                Some(conversion) => conversion.split(service, start)?,
                None => vec![(service.clone(), Seconds::ZERO)],
            };
            for (service, shift) in parts {
                let service = adder.draft.service(service);
                adder.add(trip, calls, service, shift);
            }
        }
        Ok(())
    }

    fn is_mixed(&self, location: Location) -> bool {
        let Location::Group(group) = location else { return false };
        let members = &self.groups[group].members;
        matches!(
            (members.first(), members.last()),
            (Some(Location::Stop(_)), Some(Location::Zone(_)))
        )
    }

    /// None if it has no place at which a vehicle can stop.
    fn area(&self, location: Location, stops: &Stops, network: &Network) -> Option<Area> {
        let (name, members) = match location {
            Location::Group(group) => {
                let group = &self.groups[group];
                (&*group.name, Vec::from_iter(group.members.iter().copied()))
            }
            _ => ("", vec![location]),
        };
        let (mut zones, mut own) = (Vec::new(), Vec::<StopId>::new());
        for member in members {
            match member {
                Location::Zone(zone) => zones.push(&self.zones[zone]),
                Location::Stop(id) => own.extend(stops.platforms.get(&id).unwrap_or(&vec![id])),
                Location::Group(_) => {}
            }
        }
        if let Some(first) = zones.first() {
            return Some(Area::Zone(FlexZone {
                name: if name.is_empty() { &first.name } else { name }.to_owned(),
                polygons: zones.iter().flat_map(|zone| zone.polygons.clone()).collect(),
            }));
        }
        own.retain(|&id| {
            let stop = network.stops[id];
            !(stop.is_placeless || stop.is_station || stop.is_entrance)
        });
        own.sort_unstable();
        own.dedup();
        (!own.is_empty()).then_some(Area::Stops(own))
    }
}

fn fault(trip: &TripRow, calls: &[Call]) -> Option<&'static str> {
    let mut on_board = calls.iter().skip_while(|call| !call.is_allowed[0]).skip(1);
    if calls.len() > limits::CALLS_OF_TRIP {
        Some("the on-demand trip has more than the limit of 10,000 calls")
    } else if !trip.headways.is_empty() {
        Some("the trip has frequencies, so its on-demand calls have no certain times")
    } else if calls.iter().all(|call| call.is_fixed) {
        Some("none of the trip's on-demand calls can be used")
    } else if !on_board.any(|call| call.is_allowed[1]) {
        Some("the on-demand trip has no pick-up that a drop-off follows")
    } else {
        None
    }
}

impl Adder<'_> {
    fn add(&mut self, trip: &TripRow, calls: &[Call], service: ServiceId, shift: Seconds) {
        let duration =
            |it: usize| trip.durations[it].or(calls.iter().find_map(|call| call.durations[it]));
        let trip = FlexTrip {
            id: trip.id.to_string(),
            line: trip.line,
            service,
            headsign: trip.headsign.to_string(),
            step_free: trip.step_free,
            bikes: trip.bikes,
            calls: calls.iter().filter_map(|call| self.call(call, shift)).collect(),
            mean: duration(0),
            safe: duration(1),
        };
        self.draft.network.on_demand.trips.push(trip);
    }

    fn call(&mut self, call: &Call, shift: Seconds) -> Option<FlexCall> {
        Some(FlexCall {
            area: self.area(call.location)?,
            window: call.window.map(|time| (time + shift).min(Network::LATEST_TIME)),
            is_fixed: call.is_fixed,
            picks_up: call.is_allowed[0],
            sets_down: call.is_allowed[1],
            bookings: call.rules.map(|rule| Some(self.booking(rule?, shift))),
        })
    }

    fn area(&mut self, location: Location) -> Option<AreaId> {
        if let Some(&known) = self.areas.get(&location) {
            return Some(known);
        }
        let network = &mut self.draft.network;
        let area = self.flex.area(location, self.stops, network)?;
        Some(*self.areas.entry(location).or_insert(network.on_demand.areas.push(area)))
    }

    fn booking(&mut self, rule: usize, shift: Seconds) -> BookingId {
        *self.bookings.entry((rule, shift)).or_insert_with(|| {
            let booking = self.flex.rules[rule].booking(shift, self.services, self.draft);
            self.draft.network.on_demand.bookings.push(booking)
        })
    }
}
