use std::fmt;

use serde::Serialize;

/// What became of an OpenStreetMap extract. Its stops are those with calls, and entrances.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StreetsReport {
    /// The length of the streets and paths that were kept.
    pub metres: u64,
    /// How many streets and places can be found by name.
    pub names: usize,
    /// How many house numbers can be found.
    pub addresses: usize,
    /// How many stops are reached along streets.
    pub stops_joined: usize,
    /// The ids of the stops that lie outside the extract, or far from its streets. Walks to them
    /// are straight lines.
    pub stops_outside: Vec<String>,
    /// The ids of the stops on paths that lead nowhere else. Walks to them are straight lines.
    pub stops_on_islands: Vec<String>,
}

impl fmt::Display for StreetsReport {
    /// A few lines, with the feed's own text escaped.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { metres, names, addresses, stops_joined, .. } = self;
        let kilometres = *metres as f64 / 1000.0;
        write!(
            f,
            "streets: {kilometres:.1} km, {names} names, {addresses} addresses, {stops_joined} stops joined"
        )?;
        for (stops, place) in [
            (&self.stops_outside, "outside the extract or far from its streets"),
            (&self.stops_on_islands, "on paths that lead nowhere else"),
        ] {
            match stops.as_slice() {
                [] => continue,
                [stop] => write!(f, "\nstreets: stop {stop:?} lies")?,
                [stop, more @ ..] => {
                    write!(f, "\nstreets: stop {stop:?} and {} more lie", more.len())?
                }
            }
            write!(f, " {place}; walks there are straight lines")?;
        }
        Ok(())
    }
}
