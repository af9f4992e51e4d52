//! What OpenStreetMap's tags mean to someone on foot.

use crate::compile::limits;
use crate::network::EdgeKind;

/// The values of `highway` that are open on foot, unless other tags say otherwise.
const OPEN: &str = "footway path pedestrian steps corridor elevator platform living_street \
    residential service unclassified road track cycleway bridleway tertiary tertiary_link \
    secondary secondary_link primary primary_link trunk trunk_link";

/// Those that are open only where `foot` says so.
const OPEN_BY_SIGN: &str = "motorway motorway_link busway bus_guideway raceway";

/// With a name, any of these keys makes a place that riders may look for.
const PLACES: &str =
    "amenity shop tourism leisure historic office healthcare place aeroway building";

/// Values of those keys for what is too small, or too large, to walk to.
const NO_PLACES: &str = "vending_machine atm bench post_box parking_entrance bicycle_parking \
    recycling information memorial runway taxiway county region state province country";

pub(super) struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

/// What a node does to the ways through it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Obstacle {
    None,
    Step,
    Closed,
}

impl<'a> Tags<'a> {
    /// None for a way that neither helps nor hinders.
    pub fn edge_kind(&self) -> Option<EdgeKind> {
        let is_set = |key| self.get(key).is_some_and(|value| value != "no");
        let is_off_ground = is_set("bridge")
            || (is_set("tunnel") && !self.is("tunnel", "building_passage"))
            || self.is("location", "underground")
            || self.get("layer").is_some_and(|layer| layer.starts_with('-'));
        if self.is_walkable() {
            Some(match is_off_ground {
                _ if self.has_steps() => EdgeKind::Steps,
                true => EdgeKind::OffGround,
                false => EdgeKind::Ground,
            })
        } else {
            let is_barrier = self.is_motorway() || self.is("waterway", "river canal");
            // Many an open river or cutting has a layer below the ground.
            (is_barrier && !is_set("bridge") && !is_set("tunnel")).then_some(EdgeKind::Barrier)
        }
    }

    pub fn obstacle(&self) -> Obstacle {
        let Some(barrier) = self.get("barrier") else { return Obstacle::None };
        // `access=no` on a bollard or a boom is meant for vehicles.
        let is_door = among(
            barrier,
            "gate sliding_gate wicket_gate door turnstile full-height_turnstile yes",
        );
        let is_closed = self.is("foot", "no private")
            || (is_door && (self.is_barred() || self.is("locked", "yes")))
            || among(barrier, "wall fence");
        let is_narrow = among(barrier, "stile turnstile full-height_turnstile kissing_gate step");
        if is_closed && !self.is_signed_open() {
            Obstacle::Closed
        } else if self.stops_wheelchair(is_narrow || self.is("kerb", "raised")) {
            Obstacle::Step
        } else {
            Obstacle::None
        }
    }

    /// The name of a street or a place, and whether it is a street.
    pub fn landmark(&self, is_way: bool) -> Option<(&'a str, bool)> {
        let name = self.get("name")?.trim();
        let is_stop = self.get("public_transport").is_some() || self.is("highway", "platform");
        let is_street = is_way && self.is("highway", OPEN);
        let is_place =
            || self.0.iter().any(|&(key, value)| among(key, PLACES) && !among(value, NO_PLACES));
        let is_text =
            (1..=limits::TEXT_BYTES).contains(&name.len()) && !name.contains(char::is_control);
        (is_text && !is_stop && (is_street || is_place())).then_some((name, is_street))
    }

    fn is_walkable(&self) -> bool {
        let is_way = self.is("highway", OPEN)
            || self.is("railway", "platform")
            || self.is("public_transport", "platform")
            || self.is("man_made", "pier");
        if self.is_signed_open() {
            return is_way || self.is("highway", OPEN_BY_SIGN);
        }
        let is_bare_trunk =
            self.is("highway", "trunk trunk_link") && self.is("sidewalk", "no none");
        let is_climb =
            self.is("sac_scale", "alpine_hiking demanding_alpine_hiking difficult_alpine_hiking");
        is_way && !(self.is_barred() || self.is_motorway() || is_bare_trunk || is_climb)
    }

    fn is_motorway(&self) -> bool {
        self.is("highway", "motorway motorway_link")
            || self.is("motorroad", "yes")
            || self.is("expressway", "yes")
            || self.is_fast_dual_road()
    }

    /// Many of these are motorways in all but name, and nobody has tagged them as closed.
    fn is_fast_dual_road(&self) -> bool {
        let is_fast = |limit: &str| match limit.strip_suffix(" mph") {
            Some(miles) => miles.parse().is_ok_and(|miles: u32| miles >= 50),
            None => limit == "none" || limit.parse().is_ok_and(|kilometres: u32| kilometres >= 80),
        };
        self.is("highway", "trunk trunk_link")
            && self.is("oneway", "yes")
            && self.get("maxspeed").is_some_and(is_fast)
            && !self.is("sidewalk", "yes both left right")
    }

    fn is_signed_open(&self) -> bool {
        self.is("foot", "yes designated permissive official destination customers")
    }

    fn is_barred(&self) -> bool {
        self.is("foot", "no private use_sidepath") || self.is("access", "no private military")
    }

    fn has_steps(&self) -> bool {
        self.stops_wheelchair(self.is("highway", "steps") && !self.is("ramp:wheelchair", "yes"))
    }

    fn stops_wheelchair(&self, by_its_kind: bool) -> bool {
        self.is("wheelchair", "no") || (by_its_kind && !self.is("wheelchair", "yes designated"))
    }

    fn is(&self, key: &str, values: &str) -> bool {
        self.get(key).is_some_and(|value| among(value, values))
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }
}

fn among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}
