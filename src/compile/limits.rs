//! What a feed may ask of the compiler. Each limit lies well above real use; `docs/feeds.md` lists them.

/// Bytes in all of a source's tables, unpacked.
pub(crate) const UNPACKED_BYTES: u64 = 16 << 30;
/// How many times its packed size a large file may unpack to. Timetables reach about 30.
pub(crate) const PACKING_RATIO: u64 = 500;
/// Zips inside zips have to be held in memory.
pub(crate) const INNER_ZIP_BYTES: u64 = 1 << 30;
/// Levels of zips, or of folders on a disk.
pub(crate) const NESTING: usize = 4;
pub(crate) const FILES: usize = 100_000;
/// A recorder writes 2,880 a day.
pub(crate) const FILES_OF_HISTORY: usize = 1_000_000;
pub(crate) const ROW_BYTES: usize = 256 << 10;
pub(crate) const COLUMNS: usize = 1024;
/// Of an id or a name.
pub(crate) const TEXT_BYTES: usize = 1024;
/// In `stop_times.txt` or `shapes.txt`.
pub(crate) const ROWS_OF_LONG_TABLE: u64 = 100_000_000;
pub(crate) const ROWS: u64 = 10_000_000;
pub(crate) const CALLS_OF_TRIP: usize = 10_000;
/// Served stops within a change's walk of one stop, or in one station.
pub(crate) const STOPS_AT_ONE_SPOT: usize = 2_000;
/// Summed over the services of a feed whose times must be restated in another zone.
pub(crate) const CONVERTED_DAYS: u64 = 20_000_000;
/// Nodes of an OpenStreetMap extract around the stops, and segments of its streets.
#[cfg(feature = "streets")]
pub(crate) const STREET_NODES: usize = 100_000_000;
/// After stations are expanded to their platforms.
pub(crate) const CHANGE_RULES: usize = 10_000_000;
/// Links followed in the search for the quickest ways through stations.
pub(crate) const PATHWAY_STEPS: u64 = 20_000_000;
/// Of a JSON file, which is held in memory.
pub(crate) const JSON_BYTES: u64 = 64 << 20;
/// In a feed's `locations.geojson`.
pub(crate) const FLEX_ZONES: usize = 10_000;
pub(crate) const POINTS_OF_ZONE: usize = 100_000;
/// In a feed's zones and groups. A group counts each of its stops, and its zones' points again.
pub(crate) const FLEX_POINTS: usize = 1_000_000;
pub(crate) const DOCKS: usize = 100_000;
