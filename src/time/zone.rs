use super::{Day, Instant, Seconds};

/// A time zone as its clock changes, so that the planner needs no zone database.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Zone {
    pub name: String,
    /// The offset from UTC before the first change.
    pub first_offset: Seconds,
    /// When the offset changes, and to what, in rising order.
    pub changes: Vec<(Instant, Seconds)>,
}

const NOON: Seconds = Seconds(12 * 3600);

impl Zone {
    pub fn offset_at(&self, instant: Instant) -> Seconds {
        let past = self.changes.partition_point(|&(at, _)| at <= instant);
        self.changes[..past].last().map_or(self.first_offset, |&(_, offset)| offset)
    }

    /// The date and the time of day that a local clock shows.
    pub fn clock(&self, instant: Instant) -> (Day, Seconds) {
        let local = (instant + self.offset_at(instant)).0;
        let day = i64::from(Seconds::DAY.0);
        (Day(local.div_euclid(day) as i32), Seconds(local.rem_euclid(day) as i32))
    }

    /// When a local clock shows this. Of a repeated hour it is the first; in a skipped hour, the
    /// clock counts as not yet put forward.
    pub fn instant(&self, day: Day, time: Seconds) -> Instant {
        let as_if_utc = Instant(i64::from(day.0) * i64::from(Seconds::DAY.0)) + time;
        let before = self.offset_at(as_if_utc - Seconds::DAY);
        let after = self.offset_at(as_if_utc + Seconds::DAY);
        let holds = |offset| self.offset_at(as_if_utc - offset) == offset;
        as_if_utc - if !holds(before) && holds(after) { after } else { before }
    }

    /// What a service day's times count from: noon less twelve hours, which is not midnight on the
    /// days when clocks change.
    pub fn service_start(&self, day: Day) -> Instant {
        self.instant(day, NOON) - NOON
    }

    /// ISO 8601, with the offset.
    pub fn format(&self, instant: Instant) -> String {
        let (day, Seconds(time)) = self.clock(instant);
        let offset = self.offset_at(instant).0 / 60;
        let sign = if offset < 0 { '-' } else { '+' };
        format!(
            "{day}T{:02}:{:02}:{:02}{sign}{:02}:{:02}",
            time / 3600,
            time / 60 % 60,
            time % 60,
            offset.abs() / 60,
            offset.abs() % 60
        )
    }
}
