//! What history has taught about a network's delays.

use super::{DistributionId, HabitId, LineId, StopId, TripId};
use crate::table::{Lists, Table};
use crate::time::{Day, Seconds};

/// Empty for a network without history.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Delays {
    /// In rising order.
    pub learned_days: Vec<Day>,
    /// Calls that behave alike share one distribution.
    pub distributions: Table<DistributionId, Distribution>,
    /// A habit is how some trips of one pattern run: one entry for each call.
    pub calls: Lists<HabitId, LearnedCall>,
    pub habits: Table<HabitId, LearnedHabit>,
    /// Each trip's habit on a weekday and at the weekend, where history bears on it.
    pub trips: Table<TripId, [Option<HabitId>; 2]>,
    /// How many runs of each trip were recorded on those two kinds of day. Older snapshots lack it.
    pub runs: Table<TripId, [u16; 2]>,
    /// In rising order.
    pub drifts: Vec<Drift>,
}

/// How a vehicle's delay usually changes from one stop to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Drift {
    pub stops: [StopId; 2],
    /// None for all lines that have none of their own.
    pub line: Option<LineId>,
    /// On the way, and then at the second stop. Each is in [`Self::STEP`]s, at each of [`Self::DELAYS`].
    pub changes: [[i8; 3]; 2],
}

impl Drift {
    pub const STEP: f32 = 5.0;
    const DELAYS: [f32; 3] = [0.0, 180.0, 600.0];

    /// How near a delay is to each of [`Self::DELAYS`]. The three add up to 1.
    pub fn weights(delay: Seconds) -> [f32; 3] {
        let past = |from: f32, to: f32| ((delay.0 as f32 - from) / (to - from)).clamp(0.0, 1.0);
        let [first, second] = [0, 1].map(|it| past(Self::DELAYS[it], Self::DELAYS[it + 1]));
        [1.0 - first, first - second, second]
    }

    /// For a vehicle with this delay. The `part` is 0 for the way, and 1 for the stop.
    pub fn change(&self, part: usize, delay: Seconds) -> Seconds {
        let weighted = Self::weights(delay).into_iter().zip(self.changes[part]);
        Seconds(
            (Self::STEP * weighted.map(|(weight, it)| weight * f32::from(it)).sum::<f32>()).round()
                as i32,
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LearnedHabit {
    /// In thousandths.
    pub cancellations: u16,
    /// If not, the habit is carried over from other lines.
    pub is_line_seen: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LearnedCall {
    /// Of the arrival's delay; at the first call, of the departure's.
    pub distribution: DistributionId,
    /// The standard deviation of the running time from the call before.
    pub deviation: Seconds,
    /// How early the vehicle may leave.
    pub early: Seconds,
}

/// The delays at [`Self::LEVELS`], with straight lines between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Distribution(pub [Seconds; 16]);

impl Distribution {
    /// Dense in the late tail, which decides whether a change is made.
    pub const LEVELS: [f64; 16] =
        [0.0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.995, 1.0];

    pub fn median(&self) -> Seconds {
        self.0[6]
    }

    /// The 90th percentile less the median.
    pub fn spread(&self) -> Seconds {
        self.0[11] - self.median()
    }

    pub fn mean(&self) -> f64 {
        let pieces = Self::LEVELS.windows(2).zip(self.0.windows(2));
        pieces.map(|(level, at)| (level[1] - level[0]) * f64::from(at[0].0 + at[1].0) / 2.0).sum()
    }

    /// The delay that is not exceeded with this chance.
    pub fn quantile(&self, level: f64) -> Seconds {
        let upper = 1 + Self::LEVELS[1..15].iter().filter(|&&known| known <= level).count();
        let (from, to) = (Self::LEVELS[upper - 1], Self::LEVELS[upper]);
        let rise = f64::from((self.0[upper] - self.0[upper - 1]).0);
        self.0[upper - 1] + Seconds((rise * (level - from) / (to - from) + 0.5) as i32)
    }
}

impl Delays {
    pub fn drift(&self, line: LineId, stops: [StopId; 2]) -> Option<&Drift> {
        let find =
            |line| self.drifts.binary_search_by_key(&(stops, line), |it| (it.stops, it.line)).ok();
        find(Some(line)).or_else(|| find(None)).map(|index| &self.drifts[index])
    }

    /// Which of a trip's two habits holds on a day.
    pub fn kind_of(day: Day) -> usize {
        usize::from(day.weekday() >= 5)
    }

    /// Whether a service may run on each kind of day.
    #[cfg(feature = "compile")]
    pub fn kinds_of(service: &super::Service) -> [bool; 2] {
        let mut kinds = [service.weekdays & 0b001_1111 != 0, service.weekdays & 0b110_0000 != 0];
        service.exceptions.iter().for_each(|&day| kinds[Self::kind_of(day)] = true);
        kinds
    }
}
