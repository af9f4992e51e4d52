//! What OpenStreetMap's tags mean to someone on foot.

use crate::compile::limits;
use crate::geo::Metres;
use crate::network::{EdgeKind, Flow, Means, Traits};

/// The values of `highway` that are open on foot, unless other tags say otherwise.
const OPEN: &str = "footway path pedestrian steps corridor elevator platform living_street \
    residential service unclassified road track cycleway bridleway tertiary tertiary_link \
    secondary secondary_link primary primary_link trunk trunk_link";

/// Those of them that are no road.
const PATHS: &str =
    "footway path pedestrian steps corridor elevator platform track cycleway bridleway";

/// Those that are open only where `foot` says so.
const OPEN_BY_SIGN: &str = "motorway motorway_link busway bus_guideway raceway";

/// With a name, any of these keys makes a place that riders may look for.
const PLACES: &str =
    "amenity shop tourism leisure historic office healthcare place aeroway building natural";

/// Values of those keys for what is too small, or too large, to walk to.
const NO_PLACES: &str = "vending_machine atm bench post_box parking_entrance bicycle_parking \
    recycling information memorial runway taxiway tree coastline county region state province country";

/// Values of `place`, and how far such a place is taken to reach.
const SETTLEMENTS: [(&str, Metres); 4] = [
    ("city", 12_000),
    ("town borough", 5000),
    ("village suburb", 2500),
    ("hamlet quarter neighbourhood", 1000),
];

/// The keys of names, each of which may also have a language after a colon.
const NAMES: &str = "name alt_name short_name official_name loc_name old_name int_name iata";

/// In bytes. What is longer is a remark.
const LONGEST_HOUSE_NUMBER: usize = 16;

pub(super) struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

/// What a node does to the ways through it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Obstacle {
    None,
    /// For those who cross a road.
    Kerb,
    Step,
    Closed,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fixture {
    None,
    Lift,
    Entrance,
    MainEntrance,
}

impl<'a> Tags<'a> {
    /// Whether a way's nodes are worth looking up.
    pub fn matters(&self) -> bool {
        let is_site = self.place_name().or(self.street_name()).or(self.street()).is_some();
        is_site
            || self.house_numbers().next().is_some()
            || self.edge_kind().is_some()
            || self.interpolation().is_some()
            || self.is_terminal()
    }

    /// None for a way that neither helps nor hinders.
    pub fn edge_kind(&self) -> Option<EdgeKind> {
        let is_set = |key| self.is_set(key);
        let is_off_ground = is_set("bridge")
            || is_set("indoor")
            || self.is_underground()
            || self.is_off_ground(|floor| floor > 0.0);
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

    /// Without the name.
    pub fn traits(&self) -> Traits {
        let means = match self.get("highway").unwrap_or("platform") {
            "steps" if self.is_set("conveying") => Means::Escalator,
            "steps" => Means::Stairs,
            "elevator" => Means::Lift,
            _ if self.is("footway", "sidewalk") => Means::Pavement,
            kind if among(kind, PATHS) => Means::Path,
            _ => Means::Road,
        };
        Traits { means, flow: self.flow(), is_underground: self.is_underground(), name: None }
    }

    pub fn obstacle(&self) -> Obstacle {
        let barrier = self.get("barrier").unwrap_or_default();
        // `access=no` on a bollard or a boom is meant for vehicles.
        let is_door = among(
            barrier,
            "gate sliding_gate wicket_gate door turnstile full-height_turnstile yes",
        ) || self.is_set("door")
            || self.is_set("entrance")
            || self.is_lift();
        let is_closed = (self.is("foot", "no private") && (is_door || !barrier.is_empty()))
            || (is_door && (self.is_barred() || self.is("locked", "yes") || self.is_out_of_use()))
            || among(barrier, "wall fence");
        let is_narrow = among(barrier, "stile turnstile full-height_turnstile kissing_gate step");
        let is_in_the_way = is_door || !barrier.is_empty();
        if is_closed && (self.is_out_of_use() || !self.is_signed_open()) {
            Obstacle::Closed
        } else if is_in_the_way && self.stops_wheelchair(is_narrow || self.has_high_kerb()) {
            Obstacle::Step
        } else if (self.is_set("kerb") || self.is("highway", "crossing") || self.has_high_kerb())
            && self.stops_wheelchair(self.has_high_kerb())
        {
            Obstacle::Kerb
        } else {
            Obstacle::None
        }
    }

    pub fn fixture(&self) -> Fixture {
        match self.get("entrance") {
            _ if self.is_lift() => Fixture::Lift,
            _ if self.is_barred() => Fixture::None,
            Some("main") => Fixture::MainEntrance,
            Some("yes" | "entrance" | "secondary" | "shop" | "staircase" | "home") => {
                Fixture::Entrance
            }
            _ => Fixture::None,
        }
    }

    pub fn name(&self) -> Option<&'a str> {
        self.text("name")
    }

    /// In other languages, and as people also call it.
    pub fn other_names(&self) -> impl Iterator<Item = &'a str> {
        let is_name = |key: &str| {
            let (kind, language) = key.split_once(':').unwrap_or((key, "xx"));
            let is_language =
                matches!(language.split(['-', '_']).next().map(str::len), Some(2 | 3));
            key != "name" && among(kind, NAMES) && is_language
        };
        let texts = self.0.iter().filter(move |it| is_name(it.0)).filter_map(|it| self.text(it.0));
        texts.flat_map(|text| text.split(';')).map(str::trim).filter(|it| !it.is_empty())
    }

    pub fn is_street_relation(&self) -> bool {
        self.is("type", "associatedStreet street")
    }

    pub fn street_name(&self) -> Option<&'a str> {
        self.text("name").filter(|_| self.is("highway", OPEN) && !self.is_stop())
    }

    pub fn place_name(&self) -> Option<&'a str> {
        let is_place =
            || self.0.iter().any(|&(key, value)| among(key, PLACES) && !among(value, NO_PLACES));
        self.text("name").filter(|_| !self.is_stop() && is_place())
    }

    /// Of an address. Villages with no street names go by their own.
    pub fn street(&self) -> Option<&'a str> {
        self.text("addr:street").or_else(|| self.text("addr:place"))
    }

    pub fn house_numbers(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let all =
            self.text("addr:housenumber").unwrap_or_default().split([';', ',']).map(str::trim);
        all.filter(|number| (1..=LONGEST_HOUSE_NUMBER).contains(&number.len()))
    }

    /// The step from one number to the next, along an interpolation way.
    pub fn interpolation(&self) -> Option<u32> {
        match self.get("addr:interpolation")? {
            "all" => Some(1),
            "odd" | "even" => Some(2),
            step => step.parse().ok().filter(|&step| step > 0),
        }
    }

    /// 0 unless it is a town or a district.
    pub fn radius(&self) -> Metres {
        SETTLEMENTS.iter().find(|(kinds, _)| self.is("place", kinds)).map_or(0, |it| it.1)
    }

    pub fn is_multipolygon(&self) -> bool {
        self.is("type", "multipolygon")
    }

    /// Whether a ring encloses an area. A round footpath does not.
    pub fn is_area(&self) -> bool {
        self.is("area", "yes")
    }

    /// Whether an area may be crossed anywhere.
    pub fn is_open_ground(&self) -> bool {
        self.is("highway", "pedestrian footway") && self.is_walkable()
    }

    pub fn is_airport(&self) -> bool {
        self.is("aeroway", "aerodrome")
    }

    pub fn is_terminal(&self) -> bool {
        self.is("aeroway", "terminal")
    }

    fn is_stop(&self) -> bool {
        self.get("public_transport").is_some() || self.is("highway", "platform")
    }

    fn is_lift(&self) -> bool {
        self.is("highway", "elevator") || self.is("disused:highway", "elevator")
    }

    fn is_out_of_use(&self) -> bool {
        self.is("disused", "yes")
            || self.is("disused:highway", "elevator")
            || self.is("operational_status", "closed broken out_of_order non_operational")
            || self.is("opening_hours", "closed off")
    }

    fn is_underground(&self) -> bool {
        (self.is_set("tunnel") && !self.is("tunnel", "building_passage"))
            || self.is("location", "underground")
            || self.is_off_ground(|floor| floor < 0.0)
    }

    /// A way between floors, such as `-1;0`, is off the ground only if all of them are.
    fn is_off_ground(&self, is_beyond: fn(f64) -> bool) -> bool {
        let mut floors = ["level", "layer"].into_iter().filter_map(|key| self.get(key));
        floors.any(|all| all.split(';').all(|floor| floor.trim().parse().is_ok_and(is_beyond)))
    }

    /// `oneway` is meant for vehicles, except where there are none.
    fn flow(&self) -> Flow {
        let binds_walkers = self.is("highway", "steps corridor") || self.is_set("conveying");
        let one_way = self.get("oneway:foot").or(self.get("oneway").filter(|_| binds_walkers));
        match (one_way, self.get("conveying")) {
            (_, Some("forward")) => Flow::Forward,
            (_, Some("backward")) => Flow::Backward,
            (Some("yes" | "true" | "1"), _) => Flow::Forward,
            (Some("-1" | "reverse"), _) => Flow::Backward,
            _ if self.is("foot:backward", "no") => Flow::Forward,
            _ if self.is("foot:forward", "no") => Flow::Backward,
            _ => Flow::Both,
        }
    }

    /// None where the tags do not say. One that is mapped as a way of its own is not this road's.
    fn has_pavement(&self) -> Option<bool> {
        let said = |key| match self.get(key)? {
            "yes" | "both" | "left" | "right" => Some(true),
            "no" | "none" => Some(false),
            _ => None,
        };
        let sides = ["sidewalk:left", "sidewalk:right"]
            .map(|key| said(key).or(said("sidewalk:both")).or(said("sidewalk")));
        if sides.contains(&Some(true)) { Some(true) } else { sides[0].and(sides[1]) }
    }

    fn has_high_kerb(&self) -> bool {
        let metres = self.get("kerb:height").and_then(|height| match height.strip_suffix("cm") {
            Some(centimetres) => centimetres.trim().parse().ok().map(|it: f64| it / 100.0),
            None => height.trim_end_matches('m').trim().parse().ok(),
        });
        metres.map_or(self.is("kerb", "raised rolled"), |metres| metres > 0.03)
    }

    fn is_walkable(&self) -> bool {
        let is_way = self.is("highway", OPEN)
            || self.is("railway", "platform")
            || self.is("public_transport", "platform")
            || self.is("man_made", "pier");
        if self.is("highway", "elevator") && self.is_out_of_use() {
            return false;
        } else if self.is_signed_open() {
            return is_way || self.is("highway", OPEN_BY_SIGN);
        }
        let is_bare_trunk =
            self.is("highway", "trunk trunk_link") && self.has_pavement() == Some(false);
        let is_climb =
            self.is("sac_scale", "alpine_hiking demanding_alpine_hiking difficult_alpine_hiking");
        is_way && !(self.is_barred() || self.is_motorway() || is_bare_trunk || is_climb)
    }

    fn is_motorway(&self) -> bool {
        self.is("highway", "motorway motorway_link")
            || self.is("motorroad", "yes")
            || (self.is("expressway", "yes") && self.has_pavement() != Some(true))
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
            && self.has_pavement() != Some(true)
    }

    fn is_signed_open(&self) -> bool {
        self.is("foot", "yes designated permissive official destination customers")
    }

    fn is_barred(&self) -> bool {
        self.is("foot", "no private use_sidepath") || self.is("access", "no private military")
    }

    fn has_steps(&self) -> bool {
        let is_stairs = self.is("highway", "steps") && !self.is("ramp:wheelchair", "yes");
        self.stops_wheelchair(is_stairs || (self.is("highway", PATHS) && self.has_high_kerb()))
    }

    fn stops_wheelchair(&self, by_its_kind: bool) -> bool {
        self.is("wheelchair", "no") || (by_its_kind && !self.is("wheelchair", "yes designated"))
    }

    fn is(&self, key: &str, values: &str) -> bool {
        self.get(key).is_some_and(|value| among(value, values))
    }

    fn is_set(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    fn text(&self, key: &str) -> Option<&'a str> {
        let is_fit = |text: &&str| {
            (1..=limits::TEXT_BYTES).contains(&text.len()) && !text.contains(char::is_control)
        };
        self.get(key).map(str::trim).filter(is_fit)
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }
}

fn among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}
