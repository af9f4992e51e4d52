use serde::{Deserialize, Serialize};

/// The kind of vehicle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Mode {
    /// A tram, light rail or a cable tram.
    Tram,
    /// A metro, urban railway or monorail.
    Subway,
    /// A train.
    Rail,
    /// A bus or a coach.
    Bus,
    /// A trolleybus.
    Trolleybus,
    /// A boat.
    Ferry,
    /// An aerial lift.
    Gondola,
    /// A funicular.
    Funicular,
    /// Anything else, such as a shared taxi.
    Other,
}

impl Mode {
    pub(crate) const ALL: [Self; 9] = [
        Self::Tram,
        Self::Subway,
        Self::Rail,
        Self::Bus,
        Self::Trolleybus,
        Self::Ferry,
        Self::Gondola,
        Self::Funicular,
        Self::Other,
    ];

    /// The mode of a GTFS route type, basic or extended.
    pub(crate) fn of_route_type(route_type: u16) -> Self {
        match route_type {
            0 | 5 | 900..=999 => Self::Tram,
            1 | 12 | 400..=699 => Self::Subway,
            2 | 100..=199 | 300..=399 => Self::Rail,
            3 | 200..=299 | 700..=799 => Self::Bus,
            11 | 800..=899 => Self::Trolleybus,
            4 | 1000..=1099 | 1200..=1299 => Self::Ferry,
            6 | 1300..=1399 => Self::Gondola,
            7 | 1400..=1499 => Self::Funicular,
            _ => Self::Other,
        }
    }

    /// The mode's name in answers.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tram => "tram",
            Self::Subway => "subway",
            Self::Rail => "rail",
            Self::Bus => "bus",
            Self::Trolleybus => "trolleybus",
            Self::Ferry => "ferry",
            Self::Gondola => "gondola",
            Self::Funicular => "funicular",
            Self::Other => "other",
        }
    }
}
