//! The tags of an element, and what they name. `foot.rs` has what they mean to a walker.

use super::foot::OPEN;
use crate::compile::limits;
use crate::geo::Metres;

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
            || self.is_car_park()
            || !self.rules().is_closed()
    }

    pub fn fixture(&self) -> Fixture {
        match self.get("entrance") {
            _ if self.is_lift() => Fixture::Lift,
            _ if self.is_barred() || self.is_private() => Fixture::None,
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

    /// Many a motorway has only a number.
    pub fn road_name(&self) -> Option<&'a str> {
        let is_motorway = self.is("highway", "motorway motorway_link");
        self.street_name().or_else(|| self.text("ref").or(self.name()).filter(|_| is_motorway))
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

    pub fn is_airport(&self) -> bool {
        self.is("aeroway", "aerodrome")
    }

    pub fn is_terminal(&self) -> bool {
        self.is("aeroway", "terminal")
    }

    fn is_stop(&self) -> bool {
        self.get("public_transport").is_some() || self.is("highway", "platform")
    }

    pub fn is(&self, key: &str, values: &str) -> bool {
        self.get(key).is_some_and(|value| among(value, values))
    }

    pub fn is_set(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    fn text(&self, key: &str) -> Option<&'a str> {
        let is_fit = |text: &&str| {
            (1..=limits::TEXT_BYTES).contains(&text.len()) && !text.contains(char::is_control)
        };
        self.get(key).map(str::trim).filter(is_fit)
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }
}

pub(super) fn among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}
