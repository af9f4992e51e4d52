//! How quick each lane is at best within some hours. Bounds that leave out the night's empty roads
//! and the rush hour's expresses are far tighter.

use rustc_hash::FxHashSet;

use super::{CallAt, LaneId, Schedule, Transit};
use crate::network::ChangeKind;
use crate::table::Table;
use crate::time::Seconds;

/// A window starts on each hour of a day, even of one with 25.
pub(super) const WINDOWS: usize = 28;
const FIRST_HOUR: i32 = -1;
const LENGTH: Seconds = Seconds(4 * Seconds::HOUR.0);

/// The window that starts in the hour of some time, or the whole timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WindowId(usize);

pub(crate) struct Window {
    /// None for a lane with no run in the window.
    pub boardings: Table<LaneId, Option<Boarding>>,
    /// For each call of each lane.
    pub hops: Vec<Hop>,
}

/// The least that getting on a lane's vehicle takes.
#[derive(Clone, Copy)]
pub(crate) struct Boarding {
    pub headway: Seconds,
    /// In thousandths.
    pub cancellations: u16,
}

/// The least seconds to a call, from the published departure before it.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    /// To the time from which the rest of a journey counts.
    pub to_alighting: u16,
    /// At the last call, to the published arrival.
    pub to_departure: u16,
    pub unsteadiness: u16,
}

impl Boarding {
    pub fn mean_wait(self) -> Seconds {
        Seconds(self.headway.0 / 2)
    }
}

impl WindowId {
    pub const WHOLE: Self = Self(WINDOWS);

    pub fn at(time: Seconds) -> Self {
        let hour = time.0.div_euclid(Seconds::HOUR.0) - FIRST_HOUR;
        usize::try_from(hour).map_or(Self::WHOLE, |hour| Self(hour.min(WINDOWS)))
    }

    pub fn span(self) -> (Seconds, Seconds) {
        let from = Seconds((self.0 as i32 + FIRST_HOUR) * Seconds::HOUR.0);
        if self == Self::WHOLE {
            (Seconds::ZERO - Seconds::FOREVER, Seconds::FOREVER)
        } else {
            (from, from + LENGTH)
        }
    }
}

impl<'a> Transit<'a> {
    pub fn window(self, id: WindowId) -> &'a Window {
        self.timetable.windows[id.0].get_or_init(|| self.measure(id.span()))
    }

    fn measure(self, (from, until): (Seconds, Seconds)) -> Window {
        let timetable = self.timetable;
        let endless =
            Hop { to_alighting: u16::MAX, to_departure: u16::MAX, unsteadiness: u16::MAX };
        let mut window = Window {
            boardings: Table::default(),
            hops: vec![endless; timetable.calls.items().len()],
        };
        let (mut seen, mut is_timed) = (FxHashSet::default(), Vec::new());
        for (lane, calls) in timetable.calls.entries() {
            let first = self.first_leaving(CallAt::new(lane, calls.len() - 1), from);
            let vehicles = std::iter::successors(first, |&vehicle| timetable.next_run(vehicle));
            let rules = calls.iter().map(|call| &self.network.changes[call.stop]);
            is_timed.splice(
                ..,
                rules.map(|rules| rules.iter().any(|rule| rule.kind == ChangeKind::Timed)),
            );
            seen.clear();
            let mut least = Boarding { headway: Seconds::FOREVER, cancellations: u16::MAX };
            for schedule in
                vehicles.take_while(|vehicle| vehicle.start <= until).map(|it| self.schedule(it))
            {
                least.headway = least.headway.min(schedule.run.headway);
                least.cancellations =
                    least.cancellations.min(self.delays.habits[schedule.run.habit].cancellations);
                if seen.insert((schedule.run.timing, schedule.run.habit)) {
                    shorten(&mut window.hops[timetable.calls.range(lane)], &schedule, &is_timed);
                }
            }
            window.boardings.push((!seen.is_empty()).then_some(least));
        }
        window
    }
}

fn shorten(hops: &mut [Hop], schedule: &Schedule, is_timed: &[bool]) {
    for (position, hop) in hops.iter_mut().enumerate().skip(1) {
        let (typical, due) = (schedule.typical_arrival(position), schedule.arrival(position));
        let lower =
            |least: &mut u16, time: Seconds| *least = time.0.clamp(0, (*least).into()) as u16;
        let left = schedule.departure(position - 1);
        lower(
            &mut hop.to_alighting,
            if is_timed[position] { typical.min(due) } else { typical } - left,
        );
        lower(
            &mut hop.to_departure,
            if position == schedule.last() { due } else { schedule.departure(position) } - left,
        );
        lower(&mut hop.unsteadiness, schedule.unsteadiness(position - 1, position));
    }
}
