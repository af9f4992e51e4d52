//! What OpenStreetMap's tags mean to a bike and to a car. All such rules are here.

use super::foot::Obstacle;
use super::tags::{Tags, among};
use crate::network::{Cycling, Rules};

/// The keys of access, the most specific first.
const BIKE: [&str; 3] = ["bicycle", "vehicle", "access"];
const CAR: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];

const ALLOWED: &str = "yes designated permissive official";

/// Values of `highway`: a car's km/h without a limit, and the most with one.
const SPEEDS: [(&str, f64, f64); 10] = [
    ("motorway", 100.0, Rules::FASTEST as f64),
    ("trunk", 65.0, 90.0),
    ("motorway_link trunk_link", 45.0, 60.0),
    ("primary", 42.0, 75.0),
    ("secondary", 38.0, 70.0),
    ("tertiary primary_link secondary_link", 33.0, 60.0),
    ("unclassified road tertiary_link", 30.0, 45.0),
    ("residential", 22.0, 28.0),
    ("service track", 14.0, 18.0),
    ("living_street", 8.0, 12.0),
];

/// Junctions, lights and queues leave this share of the limit, on a street and on a motorway.
const SHARE_OF_LIMIT: [f64; 2] = [0.72, 0.88];

const UNPAVED: &str = "unpaved gravel dirt earth ground grass mud sand pebblestone rock woodchips \
    cobblestone unhewn_cobblestone";
const SMOOTH: &str = "paved asphalt concrete paving_stones compacted fine_gravel";

const GATES: &str = "gate lift_gate swing_gate sliding_gate yes";
const NO_BARRIERS: &str =
    "no entrance cattle_grid toll_booth border_control height_restrictor kerb sally_port";

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Open,
    Private,
    Closed,
}

/// What a node does to the bikes and cars that pass it.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    bike: Access,
    car: Access,
}

impl Passage {
    pub fn applied_to(self, mut rules: Rules) -> Rules {
        match self.bike {
            Access::Open => {}
            Access::Private => rules.is_private_to_bikes = rules.bike != [Cycling::Closed; 2],
            Access::Closed => (rules.bike, rules.is_private_to_bikes) = Default::default(),
        }
        match self.car {
            Access::Open => {}
            Access::Private => rules.is_private_to_cars = rules.car != [0; 2],
            Access::Closed => (rules.car, rules.is_private_to_cars) = Default::default(),
        }
        rules
    }
}

impl Tags<'_> {
    /// Of a way.
    pub fn rules(&self) -> Rules {
        let (bike, is_private_to_bikes) = self.for_bikes();
        let (car, is_private_to_cars) = self.for_cars();
        Rules { bike, car, is_private_to_bikes, is_private_to_cars }
    }

    /// Of the lines across an area, which have no direction and are not for cars.
    pub fn rules_across(&self) -> Rules {
        let ([backward, forward], is_private_to_bikes) = self.for_bikes();
        Rules { bike: [backward.min(forward); 2], is_private_to_bikes, ..Rules::default() }
    }

    pub fn passage(&self) -> Passage {
        let bike = match self.obstacle() {
            _ if self.is("bicycle", ALLOWED) => Access::Open,
            _ if self.is("barrier", "stile turnstile full-height_turnstile kissing_gate") => {
                Access::Closed
            }
            Obstacle::Closed => Access::Closed,
            Obstacle::Private => Access::Private,
            _ => Access::Open,
        };
        let car = match self.get("barrier") {
            None => Access::Open,
            Some(kind) if among(kind, GATES) || among(kind, NO_BARRIERS) => {
                let unsigned =
                    if self.is("locked", "yes") { Access::Private } else { Access::Open };
                self.car_access(&CAR).unwrap_or(unsigned)
            }
            // `access=yes` on a bollard does not make it lie down.
            Some(_) => self.car_access(&CAR[..2]).unwrap_or(Access::Closed),
        };
        Passage { bike, car }
    }

    fn for_bikes(&self) -> ([Cycling; 2], bool) {
        let may_push = self.is_walkable() && !self.is_set("conveying");
        let on_foot = |how| if may_push { how } else { Cycling::Closed };
        let access = match self.first_of(&BIKE) {
            Some("no" | "dismount" | "military" | "emergency") => Access::Closed,
            Some("private" | "permit" | "delivery" | "residents") => Access::Private,
            _ => Access::Open,
        };
        // A public footway on a private road lets a pushed bike through.
        let is_only_pushed = access == Access::Closed
            || (access == Access::Private && may_push && !self.is_private());
        let Some(ridden) = self.cycling().filter(|_| !is_only_pushed) else {
            let is_carried = self.is("highway", "steps") && !self.is("ramp:bicycle", "yes");
            let how = if is_carried { Cycling::Carried } else { Cycling::Pushed };
            return ([on_foot(how); 2], may_push && self.is_private());
        };
        let ways = self.bike_ways().map(|it| if it { ridden } else { on_foot(Cycling::Against) });
        (ways, access == Access::Private)
    }

    /// None for a kind of way that is not ridden.
    fn cycling(&self) -> Option<Cycling> {
        let is_signed = self.is("bicycle", ALLOWED) || self.is("bicycle", "destination");
        let is_for_bikes = self.is("bicycle", "designated official");
        let has = |values| self.cycleways().any(|it| among(it, values));
        let is_smooth = self.is("surface", SMOOTH) || self.is("tracktype", "grade1");
        let is_fast = self.limit().is_some_and(|limit| limit > 70.0);
        let kind = self.get("highway")?;
        let how = match kind.trim_end_matches("_link") {
            _ if self.is("motorroad", "yes") && !is_signed => return None,
            "cycleway" => Cycling::Cycleway,
            "path" | "footway" | "pedestrian" | "bridleway" | "track" if is_for_bikes => {
                Cycling::Cycleway
            }
            "footway" | "pedestrian" | "busway" | "path" if is_signed => Cycling::Shared,
            "path" if self.is("foot", "designated") || self.is_set("sac_scale") => return None,
            "track" if is_smooth => Cycling::Quiet,
            "path" if is_smooth => Cycling::Shared,
            "path" | "track" | "bridleway" => Cycling::Rough,
            "residential" | "living_street" | "unclassified" | "road"
                if self.is("bicycle_road", "yes") || self.is("cyclestreet", "yes") =>
            {
                Cycling::Cycleway
            }
            "service" if self.is("service", "parking_aisle driveway") => Cycling::Shared,
            "residential" | "living_street" | "unclassified" | "road" | "service" => Cycling::Quiet,
            "tertiary" | "secondary" | "primary" | "trunk" if has("track") => Cycling::Cycleway,
            "tertiary" if has("lane") => Cycling::Quiet,
            "tertiary" => Cycling::Shared,
            "secondary" | "primary" if has("lane share_busway") => Cycling::Shared,
            "primary" if is_fast => Cycling::Hostile,
            "secondary" | "primary" => Cycling::Busy,
            "trunk" if is_signed || !self.is("expressway", "yes") => Cycling::Hostile,
            "motorway" if is_signed => Cycling::Hostile,
            _ => return None,
        };
        // The path beside it wins wherever it is mapped, and where it is not, nobody pushes.
        let how = if self.is("bicycle", "use_sidepath") { Cycling::Hostile } else { how };
        Some(if self.is("surface", UNPAVED) { how.max(Cycling::Rough) } else { how })
    }

    /// Whether a bike may be ridden backward, and forward.
    fn bike_ways(&self) -> [bool; 2] {
        let traffic = self.traffic_ways();
        let against = if traffic[1] { "no -1" } else { "no yes" };
        let has_contraflow = self.cycleways().any(|it| it.starts_with("opposite"))
            || ["left", "right", "both"].iter().any(|side| {
                self.is(&format!("cycleway:{side}:oneway"), against)
                    && !self.is(&format!("cycleway:{side}"), "no separate")
            });
        let usual = if has_contraflow { [true; 2] } else { traffic };
        let [backward, forward] = self.get("oneway:bicycle").and_then(ways).unwrap_or(usual);
        [("bicycle:backward", backward), ("bicycle:forward", forward)]
            .map(|(key, usual)| self.get(key).map_or(usual, |it| among(it, ALLOWED)))
    }

    fn cycleways(&self) -> impl Iterator<Item = &str> {
        let keys = ["cycleway", "cycleway:both", "cycleway:left", "cycleway:right"];
        keys.into_iter().filter_map(|key| self.get(key))
    }

    fn for_cars(&self) -> ([u8; 2], bool) {
        let Some(&(_, usual, most)) = SPEEDS.iter().find(|it| self.is("highway", it.0)) else {
            return Default::default();
        };
        let unsigned = if self.is("highway", "track") { Access::Private } else { Access::Open };
        let access = self.car_access(&CAR).unwrap_or(unsigned);
        if access == Access::Closed || self.is("service", "emergency_access bus") {
            return Default::default();
        }
        let share = SHARE_OF_LIMIT[usize::from(self.is("highway", "motorway"))];
        let speed = self.limit().map_or(usual, |limit| (limit * share).clamp(5.0, most)) as u8;
        let own = self.first_of(&["oneway:motorcar", "oneway:motor_vehicle"]).and_then(ways);
        let [backward, forward] = own.unwrap_or(self.traffic_ways());
        let speeds = [("motor_vehicle:backward", backward), ("motor_vehicle:forward", forward)]
            .map(|(key, is_open)| if is_open && !self.is(key, "no") { speed } else { 0 });
        (speeds, access == Access::Private)
    }

    fn car_access(&self, keys: &[&str]) -> Option<Access> {
        let any_of = |value: &str, words| value.split(';').any(|it| among(it.trim(), words));
        self.first_of(keys).filter(|&it| it != "unknown").map(|value| {
            if any_of(value, ALLOWED) || value == "public" {
                Access::Open
            } else if any_of(value, "private permit delivery residents destination customers") {
                Access::Private
            } else {
                Access::Closed
            }
        })
    }

    /// Whether vehicles may go backward, and forward.
    fn traffic_ways(&self) -> [bool; 2] {
        let is_implied =
            self.is("junction", "roundabout circular") || self.is("highway", "motorway");
        self.get("oneway").and_then(ways).unwrap_or([!is_implied, true])
    }

    /// In km/h.
    fn limit(&self) -> Option<f64> {
        let text = self.get("maxspeed")?;
        let (number, unit) = text.strip_suffix("mph").map_or((text, 1.0), |it| (it, 1.609));
        match text.rsplit(':').next()? {
            "none" => Some(130.0),
            "walk" => Some(7.0),
            "urban" => Some(50.0),
            "rural" => Some(90.0),
            _ => {
                number.trim().parse().ok().filter(|&it| it > 0).map(|it: u16| f64::from(it) * unit)
            }
        }
    }

    fn first_of(&self, keys: &[&str]) -> Option<&str> {
        keys.iter().find_map(|key| self.get(key))
    }
}

/// Of a value of `oneway`.
fn ways(value: &str) -> Option<[bool; 2]> {
    match value {
        "yes" | "true" | "1" => Some([false, true]),
        "-1" | "reverse" => Some([true, false]),
        "no" | "false" | "0" | "alternating" => Some([true; 2]),
        // It changes by the hour, so neither way can be counted on.
        "reversible" => Some([false; 2]),
        _ => None,
    }
}
