//! Works out the times of a whole run from what a message says about some of its calls.

use crate::delay::Knowledge;
use crate::network::{Access, Call, CallTime, Network};
use crate::time::{Instant, Seconds};
use crate::timetable::{Position, RunKey};

/// A time that lies further than this from the published one is a mistake.
pub(super) const LONGEST_DELAY: Seconds = Seconds::DAY;

/// A run as live data has it. Its times count from the start of its service day.
#[derive(Clone)]
pub(crate) struct Course {
    pub calls: Vec<LiveCall>,
    /// When the vehicle was last heard of.
    pub measured: Seconds,
}

#[derive(Clone, Copy)]
pub(crate) struct LiveCall {
    pub call: Call,
    pub published: CallTime,
    pub time: CallTime,
    pub knowledge: Knowledge,
    pub is_skipped: bool,
    /// How long the vehicle has been held up on its way to this call, with no end known.
    pub stall: Seconds,
}

/// The first call that a vehicle had not left at some time.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub next: Position,
    pub has_arrived: bool,
    pub time: Seconds,
}

/// What a message says about the times of one call.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Word {
    #[default]
    Nothing,
    /// The delays of the arrival and of the departure.
    Delays([Seconds; 2]),
    /// The vehicle has this delay as it comes to the call.
    Running(Seconds),
    NoData,
}

impl LiveCall {
    pub fn new(call: Call, published: CallTime) -> Self {
        Self {
            call,
            published,
            time: published,
            knowledge: Knowledge::None,
            is_skipped: false,
            stall: Seconds::ZERO,
        }
    }

    pub fn skip(&mut self) {
        self.is_skipped = true;
        (self.call.boarding, self.call.alighting) = (Access::Banned, Access::Banned);
    }

    fn delay(&mut self, [arrival, departure]: [Seconds; 2]) {
        self.time.arrival = self.published.arrival + arrival;
        self.time.departure = self.published.departure + departure;
    }
}

impl Course {
    pub fn published(network: &Network, run: RunKey, measured: Instant) -> Self {
        let trip = &network.trips[run.trip];
        let calls = network.calls[trip.pattern].iter().zip(&network.timings[trip.timing]);
        let calls = calls.map(|(&call, time)| {
            let (arrival, departure) = (run.start + time.arrival, run.start + time.departure);
            LiveCall::new(call, CallTime { arrival, departure })
        });
        let measured = super::message::between(network.zone.service_start(run.day), measured);
        Self { calls: calls.collect(), measured }
    }

    pub fn has_times(&self) -> bool {
        self.calls.iter().any(|call| call.knowledge != Knowledge::None)
    }

    /// Takes one word for each call.
    pub(super) fn heed(&mut self, words: &[Word]) {
        let mut carried = None;
        for (call, &word) in self.calls.iter_mut().zip(words) {
            match word {
                Word::Delays(delays) => {
                    call.delay(delays);
                    call.knowledge = Knowledge::Told;
                    carried = Some(delays[1]);
                    continue;
                }
                Word::Running(delay) => carried = Some(delay),
                Word::NoData => carried = None,
                Word::Nothing => {}
            }
            if let Some(delay) = carried {
                call.delay([delay; 2]);
                call.knowledge = Knowledge::Carried;
            }
        }
        if let Some(first) = self.calls.iter().position(|call| call.knowledge != Knowledge::None) {
            self.leave_behind(first);
        }
        self.keep_order();
    }

    /// Puts off the rest of the run, if the vehicle is overdue and the feed has no newer times.
    pub(super) fn stalled(&self, Progress { next, has_arrived, time }: Progress) -> Option<Self> {
        let due = self.calls[next].time;
        let stall = time - if has_arrived { due.departure } else { due.arrival };
        let is_told = |call: &LiveCall| call.knowledge == Knowledge::Told;
        let is_news = stall > Seconds::ZERO && !self.calls[next + 1..].iter().any(is_told);
        (is_news && stall < LONGEST_DELAY).then(|| {
            let mut course = self.clone();
            for call in &mut course.calls[next..] {
                call.time.arrival += stall;
                call.time.departure += stall;
                (call.knowledge, call.stall) = (Knowledge::Carried, stall);
            }
            if has_arrived {
                course.calls[next].time.arrival = due.arrival;
            }
            course
        })
    }

    /// A vehicle that is under way and early has left calls at which it is not yet due.
    fn leave_behind(&mut self, first_known: Position) {
        let LiveCall { time, published, .. } = self.calls[first_known];
        let (delay, now) = (time.arrival - published.arrival, self.measured);
        let has_started = self.calls[0].published.departure.min(time.arrival) < now;
        for call in &mut self.calls[..first_known] {
            if has_started && delay < Seconds::ZERO && call.published.departure + delay < now {
                call.delay([delay; 2]);
            }
        }
    }

    /// Where times contradict each other, a carried one gives way to a told one, and otherwise the
    /// later call waits.
    fn keep_order(&mut self) {
        let mut next_told = Seconds::FOREVER;
        for call in self.calls.iter_mut().rev() {
            match call.knowledge {
                Knowledge::Told => {
                    call.time.arrival = call.time.arrival.min(call.time.departure);
                    next_told = call.time.arrival;
                }
                Knowledge::Carried => {
                    call.time.arrival = call.time.arrival.min(next_told);
                    call.time.departure = call.time.departure.min(next_told);
                }
                Knowledge::None => {}
            }
        }
        let mut clock = Seconds::ZERO - Seconds::FOREVER;
        for call in &mut self.calls {
            call.time.arrival = call.time.arrival.max(clock);
            clock = call.time.departure.max(call.time.arrival);
            call.time.departure = clock;
        }
    }
}
