//! How much longer than by car a ride takes.

use crate::compile::table::{Column, Row, Table};
use crate::network::Detour;
use crate::time::Seconds;

/// Some feeds write seconds where minutes are due, and no detour takes longer than this.
const MOST_MINUTES: f64 = 180.0;

/// The mean, and the safe one.
pub(in crate::compile::gtfs) type Durations = [Option<Detour>; 2];

pub(in crate::compile::gtfs) struct DurationColumns {
    /// Each one's factor and offset.
    pairs: [[Column; 2]; 2],
    /// Seconds in the unit of the offsets.
    unit: f64,
}

impl DurationColumns {
    pub fn of_trips(table: &Table) -> Self {
        let mean = table.columns(["mean_duration_factor", "mean_duration_offset"]);
        let safe = table.columns(["safe_duration_factor", "safe_duration_offset"]);
        Self { pairs: [mean, safe], unit: 1.0 }
    }

    /// The drafts have them in `stop_times.txt`, and in minutes.
    pub(super) fn of_stop_times(table: &Table) -> Self {
        Self { unit: 60.0, ..Self::of_trips(table) }
    }

    pub fn read(&self, row: &Row) -> Durations {
        let scaled = |column, scale: f64, most: f64| {
            row.or_empty(row.decimal(column).and_then(|number| match number {
                Some(number) if !(0.0..=most).contains(&(number * scale)) => {
                    Err(row.flaw(column, "is out of its range"))
                }
                _ => Ok(number.map(|number| (number * scale).round() as u32)),
            }))
        };
        self.pairs.map(|[factor, offset]| {
            // Exporters write 0 for a factor that they do not know.
            let percent = scaled(factor, 100.0, Detour::MOST_PERCENT.into()).filter(|&it| it > 0);
            let is_in_seconds = matches!(row.decimal(offset), Ok(Some(it)) if it > MOST_MINUTES);
            let unit = if is_in_seconds { 1.0 } else { self.unit };
            let offset = scaled(offset, unit, Seconds::DAY.0.into()).unwrap_or(0);
            (percent.is_some() || offset > 0)
                .then(|| Detour { percent: percent.unwrap_or(100), offset: Seconds(offset as i32) })
        })
    }
}
