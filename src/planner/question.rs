//! Reads a request against a network.

use super::city::City;
use crate::api::{EndMode, Engine, Error, ErrorCode, Request};
use crate::geo::{Metres, Point};
use crate::modes::{Counts, Modes};
use crate::network::{Line, LineId, Named, Network, Region, StopId};
use crate::place::Place;
use crate::route::{Changes, LongWalks, Query, both_ends_reach, paper};
use crate::spelling::{self, DateFault, Stamp};
use crate::table::Table;
use crate::time::{Day, Instant, Seconds, Zone};
use crate::timetable::{Timetable, Transit};
use crate::walk::{Ends, Gait, Spot, WalkLimits};

/// No trip and no horizon reaches this many days past the ends of a calendar.
const FAR: i32 = 90;

#[derive(Clone)]
pub(super) struct Question<'a> {
    pub city: &'a City,
    pub request: &'a Request,
    pub at: Instant,
    pub day: Day,
    /// The parts of the origin, and of the destination.
    pub places: [Vec<Spot>; 2],
    pub gait: Gait,
    /// The access, and the egress.
    pub modes: [EndMode; 2],
    pub parked_at: Option<Spot>,
    pub booked_at: Option<Instant>,
    pub counts: Counts,
    pub via: Vec<StopId>,
    pub is_avoided: Table<LineId, bool>,
    pub region: Region,
    pub is_in_region: Table<LineId, bool>,
    /// Avoided, or out of region.
    pub is_unused: Table<LineId, bool>,
}

impl<'a> Question<'a> {
    pub fn read(city: &'a City, request: &'a Request) -> Result<Self, Error> {
        request.check()?;
        let network = &city.network;
        let from = city.gazetteer().find("from", &request.from)?;
        let to = city.gazetteer().find("to", &request.to)?;
        let at = time_of(city, request)?;
        let speed =
            if request.engine == Engine::Paper { paper::WALK_SPEED } else { request.walk_speed };
        let gait = Gait::new(speed, request.wheelchair);
        // A wheelchair's way through a station may be long, and only some entrances lead to it. A
        // rider who names one platform by its id is already there.
        let spots = |place: &Place, text: &str, is_origin| {
            let spots = place.spots(network);
            let id = text.trim().strip_prefix("stop:");
            let is_named = |it: &Spot| it.stop.is_some_and(|it| Some(&network.stop_ids[it]) == id);
            match request.wheelchair && !spots.iter().any(is_named) {
                true => city.footways.at_street_level(network, &spots, is_origin),
                false => spots,
            }
        };
        let parked = request.parked_at.as_ref().map(|it| city.gazetteer().find("parkedAt", it));
        let booked_at = request.booked_at.as_ref().map(|it| {
            let renamed =
                |error: Error| error.code.because(error.message.replacen("at", "bookedAt", 1));
            instant(&network.zone, it, || at).map_err(renamed)
        });
        if request.modes().contains(&EndMode::SharedBike) && network.docks.is_empty() {
            return Err(ErrorCode::BadRequest
                .because("sharedBike needs docks, and this snapshot was compiled without --gbfs"));
        }
        let places = [spots(&from, &request.from, true), spots(&to, &request.to, false)];
        let via = via_stops(city, request, [&from, &to])?;
        let parked_at = parked.transpose()?.and_then(|it| it.spots(network).first().copied());
        let ends = [
            places[0].first().copied(),
            via.first().map(|&it| Spot::at(network, it)),
            parked_at,
            places[1].first().copied(),
        ];
        // On the timetable alone an answer is exact, whatever that takes.
        let region = Region::around(
            ends.iter().flatten().map(|it| it.point).filter(|_| !request.timetable_only),
        );
        let question = Self {
            modes: request.modes(),
            parked_at,
            booked_at: booked_at.transpose()?,
            counts: Counts::Live(Vec::new()),
            city,
            request,
            at,
            day: network.zone.clock(at).0,
            places,
            gait,
            via,
            is_avoided: avoided_lines(network, request)?,
            region: Region::default(),
            is_in_region: Table::default(),
            is_unused: Table::default(),
        };
        Ok(question.within(region))
    }

    pub fn within(self, region: Region) -> Self {
        let is_in_region = self.city.territories.lines_in(&self.city.network, &region);
        let is_unused =
            is_in_region.ids().map(|it| self.is_avoided[it] || !is_in_region[it]).collect();
        Self { region, is_in_region, is_unused, ..self }
    }

    /// For a journey that changes at these points, since its rider may need a way on from each.
    pub fn by_way_of(self, points: impl IntoIterator<Item = Point>) -> Self {
        let Some((&first, rest)) = self.region.points.split_first() else { return self };
        let region = Region::around([first].into_iter().chain(points).chain(rest.iter().copied()));
        self.within(region)
    }

    /// For a question that has found no journey: the same in a wider region, unless that cannot help.
    pub fn wider(&self, timetable: &Timetable) -> Option<Self> {
        if !self.is_in_region.contains(&false) || self.city.pieces.is_some() {
            return None;
        }
        let (ends, stops) = (self.ends(WalkLimits::LONGEST), &self.city.network.stops);
        let is_at_the_edge = |stop: StopId| self.region.is_at_its_edge(stops[stop].point);
        let region = Region { widenings: self.region.widenings + 1, ..self.region.clone() };
        both_ends_reach(&self.query(timetable, &ends), is_at_the_edge)
            .then(|| self.clone().within(region))
    }

    /// For a caller that needs these lines, and no search.
    pub fn with_only(self, is_wanted: impl Fn(LineId) -> bool) -> Self {
        let is_small = self.city.territories.is_small();
        Self {
            is_in_region: self.is_in_region.ids().map(|it| is_small || is_wanted(it)).collect(),
            ..self
        }
    }

    /// Between the same places, with other options or at another time.
    pub fn again(&self, request: &'a Request, at: Instant) -> Self {
        Self { request, at, day: self.city.network.zone.clock(at).0, ..self.clone() }
    }

    pub fn max_walk(&self) -> Metres {
        self.request.max_walk.map_or(Metres::MAX, |metres| metres as Metres)
    }

    pub fn ends(&self, limits: WalkLimits) -> Ends {
        let ([from, to], limits) = (&self.places, limits.at_most(self.max_walk()));
        let mut ends = self.city.footways.ends(&self.city.network, self.gait, [from, to], limits);
        let modes = self.other_modes();
        modes.add_to(&mut ends);
        // No booked ride is known to take a bike.
        if !self.request.bike_on_board {
            modes.add_booked_rides(&mut ends, &self.is_avoided);
        }
        if self.request.must_ride {
            ends.leave_out_going_alone();
        }
        ends
    }

    pub fn other_modes(&self) -> Modes<'_> {
        let City { network, footways, roads, live, .. } = self.city;
        Modes {
            network,
            footways,
            roads,
            live,
            counts: &self.counts,
            gait: self.gait,
            max_walk: self.max_walk(),
            bike_speed: self.request.cycles_at(),
            places: self.places.each_ref().map(Vec::as_slice),
            modes: self.modes,
            parked_at: self.parked_at,
            at: self.at,
            day: self.day,
            arrive_by: self.request.arrive_by,
            booked_at: self.booked_at,
            is_punctual: self.request.timetable_only,
        }
    }

    /// The timetable of this question's day, built if it is not among those kept.
    pub fn timetable<'k>(&self, kept: &'k mut [Option<Timetable>; 2]) -> &'k Timetable {
        let (sources, is_punctual) = (self.city.sources(), self.request.timetable_only);
        let kept = &mut kept[usize::from(is_punctual)];
        kept.take_if(|timetable| {
            timetable.day != self.day || timetable.is_crowded_for(&self.is_in_region)
        });
        let timetable = kept.get_or_insert_with(|| {
            self.city.changes.forget_links();
            Timetable::new(sources, self.day, is_punctual)
        });
        timetable.lay_out(sources, &self.is_in_region);
        timetable
    }

    pub fn changes(&self) -> Changes<'a> {
        let City { network, footways, changes, .. } = self.city;
        Changes {
            network,
            footways,
            index: changes,
            gait: self.gait,
            min_change: Seconds(self.request.min_change as i32),
            max_walk: self.max_walk(),
            long_walks: LongWalks::NONE,
        }
    }

    pub fn query<'q>(&'q self, timetable: &'q Timetable, ends: &'q Ends) -> Query<'q> {
        let City { network, delays, .. } = self.city;
        Query {
            transit: Transit { network, delays, timetable },
            changes: self.changes(),
            at: self.at - timetable.origin,
            arrive_by: self.request.arrive_by,
            ends,
            is_avoided: &self.is_unused,
            calls_in_region: timetable.calls_of(&self.is_in_region),
            via: &self.via,
            stay: Seconds(self.request.via_stay.unwrap_or(0) as i32),
            most_changes: self.request.max_changes.unwrap_or(u32::MAX),
            has_bike_on_board: self.request.bike_on_board,
        }
    }

    pub fn is_outside_timetable(&self) -> bool {
        self.city.days.is_none_or(|(first, last)| !(first..=last).contains(&self.day))
    }

    pub fn is_far_outside_timetable(&self) -> bool {
        self.city
            .days
            .is_none_or(|(first, last)| !(first.plus(-FAR)..=last.plus(FAR)).contains(&self.day))
    }
}

pub(super) fn time_of(city: &City, request: &Request) -> Result<Instant, Error> {
    let present = || city.live.replayed().unwrap_or_else(now);
    let at = request.at.as_deref().map(|at| instant(&city.network.zone, at, present));
    at.unwrap_or_else(|| Ok(present()))
}

pub(super) fn instant(
    zone: &Zone,
    text: &str,
    now: impl Fn() -> Instant,
) -> Result<Instant, Error> {
    match spelling::stamp(text.trim(), None) {
        Some(Stamp::Exact(instant)) => Ok(instant),
        Some(Stamp::Local(day, time)) => Ok(zone.instant(day, time)),
        Some(Stamp::TimeOfDay(time)) => Ok(zone.instant(zone.clock(now()).0, time)),
        None => Err(ErrorCode::BadRequest.because(match spelling::date(text, None) {
            Err(DateFault::Ambiguous) => format!("at is {text:?}, which may have its day or its month first; write it as 2026-03-04T08:00"),
            _ => format!("at must be a date from 1970 to 2199 and a time, such as 2026-03-04T08:00, not {text:?}"),
        })),
    }
}

#[cfg(all(target_arch = "wasm32", feature = "wasm"))]
pub(super) fn now() -> Instant {
    Instant((js_sys::Date::now() / 1000.0) as i64)
}

#[cfg(not(all(target_arch = "wasm32", feature = "wasm")))]
pub(super) fn now() -> Instant {
    Instant(std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64))
}

/// None if the journey starts or ends there anyway.
fn via_stops(city: &City, request: &Request, ends: [&Place; 2]) -> Result<Vec<StopId>, Error> {
    let Some(via) = &request.via else { return Ok(Vec::new()) };
    let Place::Stops(stops) = city.gazetteer().find("via", via)? else {
        return Err(ErrorCode::BadRequest
            .because(format!("via must be a stop, but {via:?} is a point on the map")));
    };
    let is_there = |end: &&Place| matches!(end, Place::Stops(own) if own.iter().any(|stop| stops.contains(stop)));
    Ok(if ends.iter().any(is_there) { Vec::new() } else { stops })
}

fn avoided_lines(network: &Network, request: &Request) -> Result<Table<LineId, bool>, Error> {
    let mut is_avoided: Table<_, _> =
        network.lines.iter().map(|line| request.avoid_modes.contains(&line.mode())).collect();
    for text in &request.avoid_lines {
        let lines = lines_named(network, text);
        if lines.is_empty() {
            return Err(ErrorCode::BadRequest
                .because(format!("avoidLines has {text:?}, but no line has that name or id")));
        }
        lines.into_iter().for_each(|line| is_avoided[line] = true);
    }
    Ok(is_avoided)
}

pub(super) fn lines_named(network: &Network, text: &str) -> Vec<LineId> {
    let matching = |is_meant: &dyn Fn(&Line) -> bool| {
        network
            .lines
            .entries()
            .filter(|(_, line)| is_meant(line))
            .map(|it| it.0)
            .collect::<Vec<_>>()
    };
    // A name goes first, since one line's id may be another's name.
    let mut lines = matching(&|line| line.name.eq_ignore_ascii_case(text.trim()));
    if lines.is_empty() {
        lines = matching(&|line| line.id == text.trim());
    }
    if lines.is_empty() {
        let translated = network.translations.all.iter().filter(|it| it.text == text.trim());
        lines.extend(
            translated
                .filter_map(|it| if let Named::Line(line) = it.of { Some(line) } else { None }),
        );
    }
    lines
}
