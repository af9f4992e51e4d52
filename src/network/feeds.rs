//! What a network remembers of the feeds that it was made from.

use super::{LineId, Mode, Network, StopId, TripId};
use crate::table::{Id, Table, Texts, ids};
use crate::time::{Day, Seconds};

ids! { PartId }

/// Older snapshots have none of this.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Feeds {
    /// Empty unless several were merged.
    pub merged: Vec<Feed>,
    /// What was added to each trip's times to restate it in the network's zone. Empty if nothing was.
    pub shifts: Table<TripId, Seconds>,
    /// Each trip's `original_trip_id`. Read with `get`.
    pub original_ids: Texts<TripId>,
    /// The nodes and boarding areas of stations, by which alerts name lifts, and what each lies in.
    pub part_ids: Texts<PartId>,
    pub parts: Table<PartId, StopId>,
    pub endings: Vec<Ending>,
    /// The release of the time zone database, such as 2026a.
    pub zone_data: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Feed {
    /// What its clashing ids are prefixed with.
    pub label: String,
    pub first_stop: usize,
    pub first_line: usize,
}

/// A part of the timetable that runs out before the rest.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ending {
    pub operator: String,
    /// None if it is all of the operator's service.
    pub mode: Option<Mode>,
    pub last_day: Day,
    /// It bears on journeys anywhere, and not only on those near its stops.
    pub is_major: bool,
    /// In rising order.
    pub lines: Vec<LineId>,
}

impl Feeds {
    pub fn of_stop(&self, stop: StopId) -> usize {
        self.merged.partition_point(|feed| feed.first_stop <= stop.index()).saturating_sub(1)
    }

    pub fn of_line(&self, line: LineId) -> usize {
        self.merged.partition_point(|feed| feed.first_line <= line.index()).saturating_sub(1)
    }

    pub fn shift(&self, trip: TripId) -> Seconds {
        self.shifts.get(trip.index()).copied().unwrap_or_default()
    }
}

impl Network {
    pub fn feed_of(&self, trip: TripId) -> usize {
        self.feeds.of_line(self.patterns[self.trips[trip].pattern].line)
    }

    /// The network's service day for what a trip's own feed calls `date`. A run from further east
    /// may start on the day before.
    pub fn service_day(&self, trip: TripId, date: Day) -> Day {
        let shift = self.feeds.shift(trip);
        if shift == Seconds::ZERO {
            return date;
        }
        let noon = self.zone.service_start(date) + shift + Seconds(Seconds::DAY.0 / 2);
        let own_zone = self.zone_at(self.calls[self.trips[trip].pattern][0].stop);
        date.plus(date.0 - own_zone.clock(noon).0.0)
    }
}

/// Whether an operator's id may mean this one of the snapshot, which may have gained a prefix.
pub(crate) fn means(named: &str, own: &str) -> bool {
    own.strip_suffix(named).is_some_and(|prefix| prefix.is_empty() || prefix.ends_with(':'))
}
