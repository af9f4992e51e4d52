use surehop::{Answer, Engine, Error, Journey, Leg, Location, ReasonCode, Request, RideLeg};

use super::{DAY, Town};

/// A request in the making. It starts with delays and their risk, and with Transfers and Walking at 0.
pub struct Ask<'a> {
    town: &'a Town,
    request: Request,
}

impl Town {
    /// A place is a stop's id, or else any text. A time without a date is on [`DAY`].
    pub fn plan(&self, from: &str, to: &str, at: &str) -> Ask<'_> {
        let place = |text: &str| {
            if self.stops.contains_key(text) { format!("stop:{text}") } else { text.to_owned() }
        };
        let at = if at.contains('T') { at.to_owned() } else { format!("{DAY}T{at}") };
        let mut request = Request::new(place(from), place(to)).at(at);
        (request.transfers, request.walking) = (0.0, 0.0);
        Ask { town: self, request }
    }
}

impl Ask<'_> {
    pub fn with(mut self, change: impl FnOnce(&mut Request)) -> Self {
        change(&mut self.request);
        self
    }

    pub fn arrive_by(self) -> Self {
        self.with(|request| request.arrive_by = true)
    }

    /// Without delays, for a test of what the published times allow.
    pub fn by_the_timetable(self) -> Self {
        self.with(|request| request.timetable_only = true)
    }

    pub fn reliability(self, weight: f64) -> Self {
        self.with(|request| request.reliability = weight)
    }

    pub fn transfers(self, weight: f64) -> Self {
        self.with(|request| request.transfers = weight)
    }

    pub fn walking(self, weight: f64) -> Self {
        self.with(|request| request.walking = weight)
    }

    pub fn min_change(self, seconds: u32) -> Self {
        self.with(|request| request.min_change = seconds)
    }

    pub fn paper(self) -> Self {
        self.with(|request| request.engine = Engine::Paper)
    }

    pub fn answer(self) -> Answer {
        self.town.planner().plan(&self.request).expect("an answer")
    }

    pub fn least_paper_price(self) -> Option<f64> {
        self.town.planner().least_paper_price(&self.request).expect("an answer")
    }

    pub fn error(self) -> Error {
        self.town.planner().plan(&self.request).expect_err("a refusal")
    }

    pub fn journey(self) -> Journey {
        let answer = self.answer();
        answer.journeys.into_iter().next().unwrap_or_else(|| panic!("{:?}", answer.reason))
    }

    /// The best journey in a line, or `no journey`.
    pub fn best(self) -> String {
        self.answer().journeys.first().map_or("no journey".to_owned(), describe)
    }

    /// The trips of each journey, such as `in on`.
    pub fn trips(self) -> Vec<String> {
        let trips = |journey| rides(journey).map(|ride| &*ride.trip_id).collect::<Vec<_>>();
        self.answer().journeys.iter().map(|journey| trips(journey).join(" ")).collect()
    }

    /// Why there is no journey.
    pub fn reason(self) -> (ReasonCode, String) {
        let answer = self.answer();
        assert_eq!(answer.journeys.iter().map(describe).collect::<Vec<_>>(), [""; 0]);
        (answer.reason_code.expect("a code"), answer.reason.expect("a reason"))
    }
}

pub fn rides(journey: &Journey) -> impl Iterator<Item = &RideLeg> {
    journey.legs.iter().filter_map(|leg| match leg {
        Leg::Ride(ride) => Some(&**ride),
        Leg::Walk(_) => None,
    })
}

/// Such as `walk 130 m, A 08:00 -direct-> C 08:38`, with the published times.
pub fn describe(journey: &Journey) -> String {
    let call = |stop: &Location, time: &str| {
        let clock = time[11..19].strip_suffix(":00").unwrap_or(&time[11..19]);
        format!("{} {clock}", stop.stop_id.as_deref().expect("rides are between stops"))
    };
    let legs = journey.legs.iter().map(|leg| match leg {
        Leg::Walk(walk) => format!("walk {} m", walk.distance),
        Leg::Ride(ride) => format!(
            "{} -{}-> {}",
            call(&ride.from, &ride.scheduled_departure),
            ride.trip_id,
            call(&ride.to, &ride.scheduled_arrival)
        ),
    });
    legs.collect::<Vec<_>>().join(", ")
}
