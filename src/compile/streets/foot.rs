//! What OpenStreetMap's tags mean to someone on foot. All such rules are here.

use super::tags::{Tags, among};
use crate::network::{Barrier, EdgeKind, Flow, Means, Traits};

/// The values of `highway` that are open on foot, unless other tags say otherwise.
pub(super) const OPEN: &str = "footway path pedestrian steps corridor elevator platform living_street \
    residential service unclassified road track cycleway bridleway tertiary tertiary_link \
    secondary secondary_link primary primary_link trunk trunk_link";

/// Those of them that are no road.
const PATHS: &str =
    "footway path pedestrian steps corridor elevator platform track cycleway bridleway";

/// Those that are open only where `foot` says so.
const OPEN_BY_SIGN: &str = "motorway motorway_link busway bus_guideway raceway";

/// The values of `access` and `foot` that let in only those who have business there.
const PRIVATE: &str = "private permit delivery residents";

const FENCES: &str = "fence wall hedge city_wall retaining_wall";

/// Not trams, which run in the street.
const RAILWAYS: &str = "rail light_rail subway narrow_gauge funicular";

const DOORS: &str = "gate sliding_gate wicket_gate door turnstile full-height_turnstile yes";

/// What a node does to the ways through it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Obstacle {
    None,
    /// For those who cross a road.
    Kerb,
    Step,
    Private,
    Closed,
}

/// The lowest and the highest that a way reaches. The ground is 0.
pub(super) type Levels = [f32; 2];

impl Tags<'_> {
    /// None for a way that neither helps nor hinders.
    pub fn edge_kind(&self) -> Option<EdgeKind> {
        if self.is_walkable() {
            Some(self.way_kind())
        } else {
            self.barrier().map(|_| EdgeKind::Barrier)
        }
    }

    /// Of a way that is used, on foot or on wheels.
    pub fn way_kind(&self) -> EdgeKind {
        let is_set = |key| self.is_set(key);
        let is_off_ground = is_set("bridge")
            || is_set("indoor")
            || self.is_underground()
            || self.is_off_ground(|floor| floor > 0.0);
        match is_off_ground {
            _ if self.has_steps() => EdgeKind::Steps,
            true => EdgeKind::OffGround,
            false => EdgeKind::Ground,
        }
    }

    /// Without the name.
    pub fn traits(&self) -> Traits {
        if self.edge_kind() == Some(EdgeKind::Barrier) {
            return Traits { barrier: self.barrier().unwrap_or_default(), ..Traits::default() };
        }
        self.way_traits()
    }

    pub fn way_traits(&self) -> Traits {
        let means = match self.get("highway").unwrap_or("platform") {
            "steps" if self.is_set("conveying") => Means::Escalator,
            "steps" => Means::Stairs,
            "elevator" => Means::Lift,
            _ if self.is("footway", "sidewalk") => Means::Pavement,
            kind if among(kind, PATHS) => Means::Path,
            _ => Means::Road,
        };
        let (is_underground, is_private) = (self.is_underground(), self.is_private());
        Traits { means, flow: self.flow(), is_underground, is_private, ..Traits::default() }
    }

    pub fn obstacle(&self) -> Obstacle {
        let barrier = self.get("barrier").unwrap_or_default();
        // `access=no` on a bollard or a boom is meant for vehicles.
        let is_door = among(barrier, DOORS)
            || self.is_set("door")
            || self.is_set("entrance")
            || self.is_lift();
        let is_in_the_way = is_door || !barrier.is_empty();
        let is_closed = (is_in_the_way && self.is("foot", "no"))
            || (is_door && self.is_barred())
            || among(barrier, "wall fence");
        // Whoever may pass a private gate has its key.
        let is_private = self.is_private() && (is_door || is_in_the_way && self.is_set("foot"));
        let is_locked = is_door && self.is("locked", "yes") && !is_private;
        let is_narrow = among(barrier, "stile turnstile full-height_turnstile kissing_gate step");
        if self.is_emergency_exit()
            || (is_door && self.is_out_of_use())
            || ((is_closed || is_locked) && !self.is_signed_open())
        {
            Obstacle::Closed
        } else if is_private {
            Obstacle::Private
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

    /// Whether a node is a gap in a fence.
    pub fn is_opening(&self) -> bool {
        let is_gate = self.is("barrier", DOORS)
            || self.is("barrier", "entrance stile kissing_gate lift_gate swing_gate")
            || self.is_set("entrance")
            || self.is("railway", "crossing level_crossing");
        is_gate && !matches!(self.obstacle(), Obstacle::Private | Obstacle::Closed)
    }

    /// Whether a ring or a multipolygon may be crossed anywhere. A round footpath may not.
    pub fn is_open_ground(&self) -> bool {
        let is_area = self.is("area", "yes")
            || self.is_multipolygon()
            || ((self.is_platform() || self.is_hall()) && !self.is("area", "no"));
        is_area && self.is_walkable()
    }

    pub fn is_square(&self) -> bool {
        !self.is_platform() && !self.is_hall()
    }

    /// Or a river that is mapped as an area.
    pub fn is_lake(&self) -> bool {
        let is_water = self.is("natural", "water")
            || self.is("waterway", "riverbank dock")
            || self.is("landuse", "reservoir");
        is_water && !self.is("intermittent", "yes")
    }

    pub fn levels(&self) -> Levels {
        let range = |key| {
            let all = self.get(key)?.split(';').filter_map(|it| it.trim().parse().ok());
            all.map(|it: f32| [it; 2]).reduce(|[low, high], [it, _]| [low.min(it), high.max(it)])
        };
        let implied = f32::from(self.is_set("bridge")) - f32::from(self.is_underground());
        // Stairs lead to the next layer, up or down.
        let climb = f32::from(self.is("highway", "steps"));
        let [low, high] = range("layer").unwrap_or([implied; 2]);
        range("level").unwrap_or([low - climb, high + climb])
    }

    /// Only those who have business there may pass.
    pub fn is_private(&self) -> bool {
        self.is("foot", PRIVATE) || (self.is("access", PRIVATE) && !self.is_signed_open())
    }

    fn barrier(&self) -> Option<Barrier> {
        if self.is_set("bridge") || self.is_set("tunnel") || self.is("location", "underground") {
            None
        } else if self.is_motorway() || self.is("waterway", "river canal") {
            // Many an open river or cutting has a layer below the ground.
            Some(Barrier::Impassable)
        } else if self.is("natural", "coastline") || self.is_lake() {
            Some(Barrier::Shore)
        } else {
            let is_fence = self.is("barrier", FENCES) || self.is("railway", RAILWAYS);
            (is_fence && self.levels() == [0.0; 2]).then_some(Barrier::Fence)
        }
    }

    fn is_platform(&self) -> bool {
        ["highway", "railway", "public_transport"].iter().any(|key| self.is(key, "platform"))
    }

    fn is_hall(&self) -> bool {
        self.is("indoor", "area corridor")
            || (self.is("indoor", "room") && self.is("room", "hall entrance lobby concourse"))
    }

    fn is_emergency_exit(&self) -> bool {
        self.is("entrance", "emergency") || self.is("exit", "emergency")
    }

    pub fn is_lift(&self) -> bool {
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

    pub fn is_walkable(&self) -> bool {
        let is_way = self.is("highway", OPEN)
            || self.is_platform()
            || self.is_hall()
            || self.is("man_made", "pier");
        if self.is_emergency_exit() || (self.is("highway", "elevator") && self.is_out_of_use()) {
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

    pub fn is_barred(&self) -> bool {
        self.is("foot", "no use_sidepath")
            || (self.is("access", "no military emergency") && !self.is("foot", PRIVATE))
    }

    fn has_steps(&self) -> bool {
        let is_stairs = self.is("highway", "steps") && !self.is("ramp:wheelchair", "yes");
        self.stops_wheelchair(is_stairs || (self.is("highway", PATHS) && self.has_high_kerb()))
    }

    fn stops_wheelchair(&self, by_its_kind: bool) -> bool {
        self.is("wheelchair", "no") || (by_its_kind && !self.is("wheelchair", "yes designated"))
    }
}
