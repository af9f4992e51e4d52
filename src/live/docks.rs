//! How many bikes and free places each dock has, from GBFS's `station_status.json`.

use rustc_hash::FxHashMap;

use super::message::{instant, unpacked};
use crate::api::{LiveFaultCode, LiveReport};
use crate::json::Json;
use crate::network::{DockId, Network};
use crate::spelling::{self, Stamp};
use crate::table::Table;
use crate::time::{Instant, Seconds};

/// Twice the age that GBFS allows.
const STALE: Seconds = Seconds(600);

/// What a dock has to offer. One that is not installed, or not renting or returning, has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DockStatus {
    pub bikes: u32,
    /// None where the system does not count them.
    pub places: Option<u32>,
    /// When the message was made. A dock's own `last_reported` may be only its last change.
    pub at: Instant,
}

/// The last message of each source.
#[derive(Default)]
pub(super) struct Docks(Vec<Source>);

struct Source {
    name: String,
    statuses: Table<DockId, Option<DockStatus>>,
    /// The time of a capture.
    replayed: Option<Instant>,
}

impl Docks {
    /// None if the bytes are not meant as a `station_status.json`.
    pub fn set(
        &mut self,
        network: &Network,
        (name, bytes): (&str, &[u8]),
        now: Option<Instant>,
        clock: fn() -> Instant,
    ) -> Option<LiveReport> {
        let plain = unpacked(bytes).ok()?;
        let text = String::from_utf8_lossy(&plain);
        if !text.contains("\"stations\"") && !text.contains("\"station_id\"") {
            return None;
        }
        let (at, stations) = match open(&text) {
            Ok((made, stations)) => (made.or(now).unwrap_or_else(clock), stations),
            Err(cause) => {
                let fault = Some(LiveFaultCode::Garbled.because(cause));
                return Some(LiveReport { fault, ..LiveReport::default() });
            }
        };
        let ids: FxHashMap<&str, DockId> =
            network.docks.entries().map(|(id, dock)| (&*dock.id, id)).collect();
        let mut statuses = Table::filled(None, network.docks.len());
        let (mut sound, mut matched) = (0, 0);
        for (id, status) in stations.iter().filter_map(|&station| status(station, at)) {
            sound += 1;
            if let Some(&dock) = ids.get(&*id) {
                statuses[dock].get_or_insert(status);
                matched += 1;
            }
        }
        let docks = stations.len();
        let fault = if sound == 0 && docks > 0 {
            let cause = "no station has an id and a count of bikes: give station_status.json";
            Some(LiveFaultCode::Garbled.because(cause))
        } else if 4 * matched < sound {
            Some(LiveFaultCode::OtherTimetable.because(format!(
                "the snapshot lacks {} of the message's {sound} docks: compile it with this system's GBFS",
                sound - matched
            )))
        } else {
            let is_stale = now.is_some_and(|now| at.until(now) > STALE);
            is_stale
                .then(|| LiveFaultCode::Stale.because("the docks' counts are over ten minutes old"))
        };
        if sound > 0 {
            let replayed = now.is_none().then_some(at);
            self.0.push(Source { name: name.to_owned(), statuses, replayed });
        }
        let (timestamp, unmatched) = (Some(network.zone.format(at)), docks - matched);
        Some(LiveReport { timestamp, matched, unmatched, docks, fault, ..LiveReport::default() })
    }

    pub fn clear(&mut self, name: &str) {
        self.0.retain(|source| source.name != name);
    }

    pub fn status(&self, dock: DockId) -> Option<DockStatus> {
        self.0.iter().filter_map(|source| source.statuses[dock]).max_by_key(|status| status.at)
    }

    pub fn replayed(&self) -> Option<Instant> {
        self.0.iter().filter_map(|source| source.replayed).max()
    }
}

/// When the message was made, and its stations.
fn open(text: &str) -> Result<(Option<Instant>, Vec<Json<'_>>), String> {
    let root =
        Json::parse(text).map_err(|cause| format!("the docks' status is not JSON: {cause}"))?;
    let [made, data] = root.fields(["last_updated", "data"]);
    let stations = data.field("stations").items();
    // GBFS 2 counts seconds, and GBFS 3 writes RFC 3339.
    let made = match made.text().and_then(|text| spelling::stamp(&text, None)) {
        Some(Stamp::Exact(made)) => instant(Some(made.0)),
        _ => None,
    };
    Ok((made, stations.ok_or("the docks' status has no list data.stations")?))
}

fn status(station: Json, at: Instant) -> Option<(String, DockStatus)> {
    let [id, bikes, vehicles, places, flags @ ..] = station.fields([
        "station_id",
        "num_bikes_available",
        "num_vehicles_available",
        "num_docks_available",
        "is_installed",
        "is_renting",
        "is_returning",
    ]);
    let [is_installed, is_renting, is_returning] = flags.map(|flag| flag.count() != Some(0));
    let bikes = if is_installed && is_renting { bikes.count().or(vehicles.count())? } else { 0 };
    let places = if is_installed && is_returning { places.count() } else { Some(0) };
    Some((id.text()?, DockStatus { bikes, places, at }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Dock;
    use crate::table::Id;

    const AT: Instant = Instant(1_772_607_000);

    /// The bikes and places of the only dock, after each message from one source.
    fn after(messages: &[(&str, &str)]) -> Option<(u32, Option<u32>)> {
        let mut network = Network::default();
        let (name, point, capacity) = Default::default();
        network.docks.push(Dock { id: "7".into(), name, point, capacity });
        let mut docks = Docks::default();
        for (made, station) in messages {
            let text =
                format!(r#"{{"last_updated":{made},"data":{{"stations":[{{{station}}}]}}}}"#);
            docks.clear("bikes");
            docks.set(&network, ("bikes", text.as_bytes()), None, || Instant(0)).unwrap();
        }
        let status = docks.status(DockId::new(0))?;
        assert_eq!((status.at, docks.replayed()), (AT, Some(AT)));
        Some((status.bikes, status.places))
    }

    #[test]
    fn both_versions_are_read() {
        let second = r#""station_id":7,"num_bikes_available":5,"num_docks_available":2"#;
        assert_eq!(after(&[("1772607000", second)]), Some((5, Some(2))));
        let third = r#""station_id":"7","num_vehicles_available":5"#;
        assert_eq!(after(&[(r#""2026-03-04T07:50:00+01:00""#, third)]), Some((5, None)));
        assert_eq!(after(&[("1772607000", second), ("1772607000", r#""station_id":8"#)]), None);
    }

    #[test]
    fn a_closed_dock_offers_nothing() {
        for (flag, expected) in [
            (r#""is_renting":0"#, (0, Some(2))),
            (r#""is_returning":false"#, (5, Some(0))),
            (r#""is_installed":"false""#, (0, Some(0))),
        ] {
            let station = format!(
                r#""station_id":"7","num_bikes_available":5,"num_docks_available":2,{flag}"#
            );
            assert_eq!(after(&[("1772607000", &station)]), Some(expected), "{flag}");
        }
    }
}
