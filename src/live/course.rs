//! Works out the times of a whole run from what a message says about some of its calls.

use crate::api::Occupancy;
use crate::delay::Knowledge;
use crate::network::{Access, Call, CallTime, Network, StepFree};
use crate::time::{Instant, Seconds};
use crate::timetable::{Position, RunKey};

/// A time that lies further than this from the published one is a mistake.
pub(super) const LONGEST_DELAY: Seconds = Seconds::DAY;

/// How long word of a punctual vehicle keeps.
pub(super) const SHELF_LIFE: Seconds = Seconds(600);

/// A run as live data has it. Its times count from the start of its service day.
#[derive(Clone)]
pub(crate) struct Course {
    pub calls: Vec<LiveCall>,
    /// When the vehicle was last heard of.
    pub measured: Seconds,
    /// These are empty or absent unless they differ from the timetable's.
    pub short_name: String,
    pub headsign: String,
    pub stop_headsigns: Vec<(Position, String)>,
    pub step_free: Option<StepFree>,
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
    pub occupancy: Option<Occupancy>,
    /// The feed gives the arrival alone, so a later time may overrule the departure.
    is_departure_guessed: bool,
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
    /// That of the arrival alone.
    Arrival(Seconds),
    /// The vehicle has this delay as it comes to the call, or as it leaves.
    Coming(Seconds),
    Leaving(Seconds),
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
            occupancy: None,
            is_departure_guessed: false,
        }
    }

    /// By GTFS-Realtime's `OccupancyStatus`.
    pub(super) fn fill(&mut self, status: Option<i32>) {
        match status {
            Some(0 | 1) => self.occupancy = Some(Occupancy::ManySeats),
            Some(2) => self.occupancy = Some(Occupancy::FewSeats),
            Some(3) => self.occupancy = Some(Occupancy::Standing),
            Some(4 | 5) => self.occupancy = Some(Occupancy::Full),
            Some(6 | 8) => self.call.boarding = Access::Banned,
            _ => {}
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
    pub fn new(calls: Vec<LiveCall>, measured: Seconds) -> Self {
        let (short_name, headsign, stop_headsigns, step_free) = Default::default();
        Self { calls, measured, short_name, headsign, stop_headsigns, step_free }
    }

    pub fn published(network: &Network, run: RunKey, measured: Instant) -> Self {
        let trip = &network.trips[run.trip];
        let calls = network.calls[trip.pattern].iter().zip(&network.timings[trip.timing]);
        let calls = calls.map(|(&call, time)| {
            let (arrival, departure) = (run.start + time.arrival, run.start + time.departure);
            LiveCall::new(call, CallTime { arrival, departure })
        });
        Self::new(calls.collect(), network.zone.service_start(run.day).until(measured))
    }

    /// Empty where the timetable's holds.
    pub fn headsign_at(&self, position: Position) -> &str {
        self.stop_headsigns.iter().find(|it| it.0 == position).map_or(&self.headsign, |it| &it.1)
    }

    /// Forgets times that are too old to go by. A long delay stays news for longer than a short one.
    pub(super) fn fade(&mut self, now: Seconds) {
        let delays = self.calls.iter().map(|call| call.time.arrival - call.published.arrival);
        if now - self.measured > SHELF_LIFE + delays.max().unwrap_or_default().max(Seconds::ZERO) {
            self.forget_times();
        }
    }

    pub(super) fn forget_times(&mut self) {
        for call in &mut self.calls {
            (call.time, call.knowledge, call.stall) =
                (call.published, Knowledge::None, Seconds::ZERO);
        }
    }

    /// From a call on, the run has this delay, less what its layovers take up.
    pub(super) fn carry(&mut self, position: Position, word: Word) {
        let mut words = vec![Word::Nothing; self.calls.len()];
        words[position] = word;
        self.heed(&words);
    }

    pub fn has_times(&self) -> bool {
        self.calls.iter().any(|call| call.knowledge != Knowledge::None)
    }

    /// Takes one word for each call.
    pub(super) fn heed(&mut self, words: &[Word]) {
        let mut carried = None;
        for (call, &word) in self.calls.iter_mut().zip(words) {
            let onward = |delay| [delay, call.published.delay_on_leaving(delay)];
            let (delays, knowledge) = match word {
                Word::Delays(delays) => (Some(delays), Knowledge::Told),
                Word::Arrival(delay) => (Some(onward(delay)), Knowledge::Told),
                Word::Coming(delay) => (Some(onward(delay)), Knowledge::Carried),
                Word::Leaving(delay) => (Some([delay; 2]), Knowledge::Carried),
                Word::Nothing => (carried.map(onward), Knowledge::Carried),
                Word::NoData => (None, Knowledge::None),
            };
            carried = delays.map(|delays| delays[1]);
            if let Some(delays) = delays {
                call.delay(delays);
                (call.knowledge, call.is_departure_guessed) =
                    (knowledge, matches!(word, Word::Arrival(_)));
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
    pub(super) fn keep_order(&mut self) {
        let (mut next_told, mut next) = (Seconds::FOREVER, Seconds::FOREVER);
        for call in self.calls.iter_mut().rev() {
            if call.is_skipped {
                call.time = CallTime {
                    arrival: call.time.arrival.min(next),
                    departure: call.time.departure.min(next),
                };
            }
            next = call.time.arrival;
            match call.knowledge {
                Knowledge::Told => {
                    if call.is_departure_guessed {
                        call.time.departure =
                            call.time.departure.min(next_told).max(call.time.arrival);
                    }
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
