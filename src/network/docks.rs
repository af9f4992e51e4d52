//! The docks of a system of shared bikes, as GBFS describes them.

use crate::geo::Point;
use crate::table::ids;

ids! { DockId }

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dock {
    /// The system's `station_id`.
    pub id: String,
    pub name: String,
    pub point: Point,
    pub capacity: Option<u32>,
}
