//! Guidance under way, in a town where a bus feeds a tram.

mod docks;
mod live;
mod modes;
mod position;
mod simulated;
mod storage;
mod word;

use surehop::{
    Error, Guidance, Planner, Request, RiderAction, RiderPosition, Trip, TripEvent, TroubleCode,
};

use crate::kit::live::{message_at, update};
use crate::kit::{DAY, Point, Town, rides, town};

const ALDER: Point = Point { lat: 50.0, lon: 8.5 };
const TRIPS: [&str; 6] = [
    "bus1 on bus: Alder 08:00, Birch 08:04, Cedar 08:08, Central 08:12",
    "bus2 on bus: Alder 08:15, Birch 08:19, Cedar 08:23, Central 08:27",
    "bus3 on bus: Alder 08:30, Birch 08:34, Cedar 08:38, Central 08:42",
    "cross: Cedar 08:15, Harbour 08:58",
    "tram1 on tram: Central 08:19, Isle 08:27, Harbour 08:35",
    "tram2 on tram: Central 08:49, Isle 08:57, Harbour 09:05",
];

fn harbour_town() -> Town {
    laid_out(town(TRIPS))
}

/// The bus goes 8 km north, and the tram 6 km east from there.
fn laid_out(town: Town) -> Town {
    let north = [("Alder", 0), ("Birch", 2500), ("Cedar", 5000), ("Central", 8000)];
    let east = [("Isle", 8000, 3000), ("Harbour", 8000, 6000)];
    let stops = north.map(|(stop, north)| (stop, north, 0)).into_iter().chain(east);
    stops.fold(town, |town, (stop, north, east)| {
        let Point { lat, lon } = ALDER.moved(north, east);
        town.place(stop, lat, lon)
    })
}

/// A rider with a trip, whose state goes through JSON at every event.
struct Rider {
    snapshot: Vec<u8>,
    planner: Planner,
    trip: Trip,
    told: Guidance,
    /// It is sent by the next question about the guidance.
    event: Option<TripEvent>,
    time: String,
}

fn request(from: &str, to: &str) -> Request {
    let place = |it: &str| if it.contains(',') { it.to_owned() } else { format!("stop:{it}") };
    let mut request = Request::new(place(from), place(to)).at(format!("{DAY}T07:50"));
    (request.reliability, request.max_walk) = (0.0, Some(2000.0));
    request
}

fn rider() -> Rider {
    Rider::new(&harbour_town(), &request("Alder", "Harbour"))
}

impl Rider {
    fn new(town: &Town, request: &Request) -> Self {
        Self::starting(town, request, None)
    }

    fn starting(town: &Town, request: &Request, at: Option<&str>) -> Self {
        Self::in_snapshot(town.snapshot(), request, at)
    }

    fn in_snapshot(snapshot: Vec<u8>, request: &Request, at: Option<&str>) -> Self {
        let mut planner = Planner::open(&snapshot).unwrap();
        let journey = planner.plan(request).unwrap().journeys.remove(0);
        let (trip, told) = planner.start_trip(request, &journey, at).unwrap();
        Self { snapshot, planner, trip, told, event: None, time: String::new() }
    }

    /// Begins an event. A time without a date is on [`DAY`].
    fn at(&mut self, time: &str) -> &mut Self {
        self.told();
        time.clone_into(&mut self.time);
        let mut event = TripEvent::default();
        event.at = Some(if time.contains('T') { time.to_owned() } else { format!("{DAY}T{time}") });
        self.event = Some(event);
        self
    }

    fn with(&mut self, change: impl FnOnce(&mut TripEvent)) -> &mut Self {
        change(self.event.as_mut().expect("an event that has begun"));
        self
    }

    fn hears<const N: usize>(&mut self, updates: [&str; N]) -> &mut Self {
        let message = message_at(&self.time, updates.map(update));
        self.with(|it| it.live = Some(message))
    }

    /// So many metres from Alder.
    fn seen(&mut self, north: i32, east: i32) -> &mut Self {
        let Point { lat, lon } = ALDER.moved(north, east);
        self.with(|it| it.position = Some(RiderPosition::new(lat, lon)))
    }

    fn does(&mut self, action: RiderAction) -> &mut Self {
        self.with(|it| it.did = Some(action))
    }

    fn boards(&mut self, trip: &str) -> &mut Self {
        self.does(RiderAction::Boarded).with(|it| it.trip_id = Some(trip.to_owned()))
    }

    fn misses(&mut self, trip: &str) -> &mut Self {
        self.does(RiderAction::Missed).with(|it| it.trip_id = Some(trip.to_owned()))
    }

    fn replans(&mut self) -> &mut Self {
        self.does(RiderAction::Replan)
    }

    /// The planner forgets all live data.
    fn reloads(&mut self) -> &mut Self {
        self.told();
        self.planner = Planner::open(&self.snapshot).unwrap();
        self
    }

    fn gets_the_timetable_of(&mut self, town: &Town) -> &mut Self {
        self.told();
        self.snapshot = town.snapshot();
        self.reloads()
    }

    fn send(&mut self) -> Result<(), Error> {
        if let Some(event) = self.event.take() {
            let stored = serde_json::from_str(&serde_json::to_string(&self.trip).unwrap()).unwrap();
            (self.trip, self.told) = self.planner.follow(&stored, &event)?;
        }
        Ok(())
    }

    fn told(&mut self) -> &Guidance {
        self.send().unwrap();
        &self.told
    }

    /// Such as `Ride Central 08:12`, with any trouble behind it.
    fn step(&mut self) -> String {
        let Guidance { step, stop_id, time, trouble, .. } = self.told();
        let trouble = trouble.as_ref().map_or(String::new(), |it| format!(", {:?}", it.code));
        format!("{step:?} {} {}{trouble}", stop_id.as_deref().unwrap_or("point"), &time[11..16])
    }

    fn trouble(&mut self) -> Option<TroubleCode> {
        self.told().trouble.as_ref().map(|it| it.code)
    }

    /// Such as `bus1 to Central, tram1 to Harbour`.
    fn ahead(&mut self) -> String {
        let rides = self.told().journey.iter().flat_map(rides);
        let rides =
            rides.map(|it| format!("{} to {}", it.trip_id, it.to.stop_id.as_ref().unwrap()));
        rides.collect::<Vec<_>>().join(", ")
    }
}

#[test]
fn on_a_good_day_the_clock_leads_through_every_step() {
    let [home, work] = [ALDER.moved(0, -400), ALDER.moved(8000, 6400)].map(|it| it.to_string());
    let rider = &mut Rider::new(&harbour_town(), &request(&home, &work));
    assert_eq!(&rider.at("07:51").told().set_off.as_ref().unwrap()[11..15], "07:5");
    let times =
        ["07:56", "07:59:30", "08:01", "08:11", "08:15", "08:20", "08:34", "08:38", "08:50"];
    let steps = times.map(|time| rider.at(time).step().rsplit_once(' ').unwrap().0.to_owned());
    assert_eq!(
        steps.join(", "),
        "Walk Alder, Wait Alder, Ride Central, GetOff Central, Wait Central, Ride Harbour, \
         GetOff Harbour, Walk point, Arrived point"
    );
    assert_eq!(rider.told().journey, None);
}

#[test]
fn the_journey_is_what_is_left_with_the_odds_of_a_rider_who_has_got_this_far() {
    let rider = &mut rider();
    let stranding =
        |it: &mut Rider| it.told().journey.as_ref().unwrap().arrival_range.stranded_chance;
    assert_eq!(rider.at("08:05").ahead(), "bus1 to Central, tram1 to Harbour");
    assert_eq!(rider.told().stops_left, Some(2));
    rider.at("08:20").misses("tram1");
    assert!(stranding(rider.at("08:40")) > 0.0);
    assert_eq!(rider.at("08:55").ahead(), "tram2 to Harbour");
    assert_eq!(stranding(rider), 0.0);
}

#[test]
fn a_ride_of_one_stop_does_not_say_get_off_as_it_leaves() {
    let town = town(["hop: A 08:00, B 08:02"]).near("B", "A", 1500);
    let rider = &mut Rider::new(&town, &request("A", "B"));
    assert_eq!(rider.at("08:00:35").step(), "Ride B 08:02");
    assert_eq!(rider.at("08:01:20").step(), "GetOff B 08:02");
}

#[test]
fn a_change_that_the_planner_offers_is_no_trouble() {
    let town = town(["in: A 07:55, X 08:20, B 08:50", "on: B 08:51, C 09:00"]);
    let rider = &mut Rider::new(&town, &request("A", "C"));
    assert_eq!(rider.at("08:56").step(), "Ride C 09:00");
}

#[test]
fn get_off_comes_in_time_where_the_last_stops_lie_close_together() {
    let town = town(["bus: A 08:00, B 08:10, C 08:10:20"]);
    let rider = &mut Rider::new(&town, &request("A", "C"));
    assert!(rider.at("08:09:30").hears(["bus: #10 +0"]).step().starts_with("GetOff"));
}

#[test]
fn a_journey_that_has_left_is_not_started_on_board() {
    let at = format!("{DAY}T08:05");
    let rider = &mut Rider::starting(&harbour_town(), &request("Alder", "Harbour"), Some(&at));
    assert_eq!(rider.step(), "Wait Alder 08:05, Missed");
    assert_eq!(rider.at("08:06").does(RiderAction::Boarded).step(), "Ride Central 08:13");
}

#[test]
fn a_line_without_a_timetable_is_never_lost() {
    let town = laid_out(town([TRIPS[0], "metro: Central 06:00, Harbour 06:10"])).file(
        "frequencies.txt",
        &["trip_id,start_time,end_time,headway_secs", "metro,06:00:00,12:00:00,360"],
    );
    let rider = &mut Rider::new(&town, &request("Alder", "Harbour"));
    assert_eq!(rider.at("08:05").hears(["bus1: #10 +900"]).trouble(), None);
    assert!(rider.at("08:29").step().starts_with("Wait Central 08:3"));
    assert_eq!(rider.at("08:29").boards("metro").step(), "Ride Harbour 08:39");
}

#[test]
fn a_trip_to_arrive_by_says_when_it_no_longer_does() {
    let mut request = request("Alder", "Harbour").at(format!("{DAY}T08:45"));
    request.arrive_by = true;
    let rider = &mut Rider::new(&harbour_town(), &request);
    let planned = rider.told.journey.as_ref().unwrap().on_time_chance;
    assert!(rider.at("08:05").told().journey.as_ref().unwrap().on_time_chance > planned);
    assert!(!rider.told().is_late);
    assert!(rider.at("08:20").misses("tram1").told().is_late);
}
