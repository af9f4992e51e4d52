//! The constants of planning, each with its reason. `docs/method.md` says how they work together.

use std::ops::RangeInclusive;

use crate::time::Seconds;

const fn minutes(count: i32) -> Seconds {
    Seconds(60 * count)
}

// What risk counts.

/// A bad day is the mean of this share of days, the worst: the conditional value at risk at 80 %.
pub const BAD_DAYS: f32 = 0.2;
/// No day counts as later than this, so that a rare night at a stop does not outweigh all else.
pub const MOST_LATE: Seconds = minutes(360);
/// For arrive-by, a second past the deadline counts as this many of risk.
pub const LATE_SECOND: f32 = 10.0;
/// Being late at all counts as this much, since a short delay may lose the whole appointment.
pub const LATE_AT_ALL: Seconds = minutes(60);
/// Between these chances of being late that counts fourfold, as riders expect 9 in 10 of a plan.
pub const GROWING_UNEASE: RangeInclusive<f32> = 0.05..=0.15;
/// A rider who gets in this much late, on a later service day, is stranded.
pub const STRANDED_AFTER: Seconds = minutes(180);
/// A wait between rides is long beyond this, which any hourly line may ask of its riders.
pub const LONG_WAIT: Seconds = minutes(45);
/// By day a second of long wait counts a tenth. At night, when stations are shut, it counts whole.
pub const WAIT_BY_DAY: i32 = 10;
/// The night starts at this time of day, and lasts so long.
pub const NIGHT: [Seconds; 2] = [minutes(23 * 60), minutes(6 * 60)];
/// The risk of each stop and vehicle that is not known to be step-free.
pub const DOUBT_ABOUT_STEPS: i32 = 120;
/// A straight walk across what seems a river has this many times the crossing's time as risk.
pub const DOUBT_ABOUT_A_VOID: i32 = 2;

// The odds.

/// Riders with less chance than this do not show in four decimals, and are not followed.
pub const NEGLIGIBLE: f32 = 1e-4;
/// Riders with less chance than this are taken to catch every ride of their way on.
pub const SLIGHT: f32 = 0.02;
/// Plan B is always searched for. What follows it is only for riders with this chance or more.
pub const WORTH_A_SEARCH: f32 = 0.04;
/// The others are taken to lose this much, unless their way on is known already.
pub const UNKNOWN_LOSS: Seconds = minutes(60);
/// A vehicle that takes fewer riders than this is not listed in `alsoBy`.
pub const WORTH_LISTING: f32 = 1e-3;
/// A vehicle that was due this long before a rider can be there may be late enough to serve.
pub const LOOK_BACK: Seconds = minutes(30);
/// A ride has no more later vehicles in `alsoBy` than a rider will keep in mind.
pub const MOST_LATER_VEHICLES: usize = 3;
/// A stop takes this long; a vehicle that is due to wait longer makes up time.
pub const SHORTEST_DWELL: Seconds = Seconds(60);
/// However late it leaves, a vehicle needs this share of its usual time.
pub const HASTE: f32 = 0.8;
/// Of a lane's vehicles in a row, no more than this many are tried for one that runs on as planned.
pub const MOST_TRIED: usize = 24;
/// Two arrivals this near are the same to a rider, as a card shows whole minutes.
pub const SAME_MINUTE: Seconds = Seconds(59);

// The best way on.

/// A profile grows by this much cost at a time, until it has the journeys from the origin.
pub const PROFILE_STRIDE: Seconds = minutes(2);
/// A forward pass is about as much work as one step of a profile for so many calls of the network.
pub const CALLS_TO_A_STEP: usize = 16;
/// No profile takes more steps for one rider. Most need far fewer, and the rest would flood a region.
pub const PATIENCE: usize = 6000;
/// So many steps of a profile take too little time to be worth sparing.
pub const FEW_STEPS: usize = 200;
/// For arrive-by, a profile starts this much before the journey that needs it, to serve others too.
pub const PROFILE_HEAD_START: Seconds = minutes(20);
/// For arrive-by, a profile gives the journeys that set off up to this much before the last.
pub const ARRIVE_BY_WINDOW: Seconds = minutes(70);
/// After so many steps of profiles no further journeys are priced. That is some tenths of a second.
pub const MOST_PROFILE_STEPS: usize = 1_500_000;

// The search for candidates.

/// The first band of journey times is this wide, where alternatives are wanted.
pub const FIRST_BAND: Seconds = minutes(15);
/// A journey may cost this much more than the best and still be wanted as an alternative.
pub const LEEWAY: Seconds = minutes(10);
/// With risk, no journey is looked for that takes this much longer than the fastest.
pub const FURTHEST_BAND: Seconds = minutes(120);
/// With risk, no journey is looked for that has more than so many changes beyond the fastest's.
pub const SPARE_CHANGES: u32 = 1;
/// A journey that is yet to be found is taken to have this much risk, or half the least known.
pub const LEAST_RISK: i32 = 300;
/// Riders whose very bad days differ by less than this count as equally safe, which spares labels.
pub const EQUALLY_SAFE: Seconds = Seconds(90);
/// Frequency-based vehicles may start at any minute. Searches try starts this far apart.
pub const START_STEP: Seconds = minutes(4);
/// The guess at risk takes a miss to lose no more than this, as it does not know of other routes.
pub const LONGEST_GUESSED_LOSS: Seconds = minutes(120);
/// A miss really loses about this share of the guess, since other routes make up for some of it.
pub const SHARE_OF_GUESSED_LOSS: f32 = 0.45;
/// If a lane's own next vehicle is this near, the guess at risk asks no other lane for one.
pub const SHORT_GAP: Seconds = minutes(10);
/// Long walks are tried to so many stops at most. Each needs a search of the streets.
pub const MOST_LONG_WALK_STOPS: usize = 32;
/// Service is sparse where the pass for the fastest journey comes to no more stops than this.
pub const FEW_STOPS: usize = 32;
/// A request there can afford to look further, until it has made so many labels.
pub const FEW_LABELS: usize = 1000;
/// Beyond so many labels a search grows coarser than a fifth of the journey, and the answer says so.
pub const MANY_LABELS: usize = 200_000;
/// The labels and boardings that a request may make: some tenths of a second, and tens of megabytes.
pub const MOST_LABELS: usize = 500_000;
/// The difference in cost that a search with risk may overlook doubles with each so many labels.
pub const LABELS_TO_A_DOUBLING: usize = 4000;

// The pool.

/// A candidate gets its odds if its guessed cost comes this near the least at some setting.
pub const WORTH_PRICING: Seconds = minutes(4);
/// No more candidates of one search get their odds than this, which bounds the work.
pub const MOST_PRICED: usize = 10;
/// Further candidates get their odds, as alternatives, until the pool has so many.
pub const LEAST_PRICED: usize = 6;
/// A winner with less risk than this has too little to gain from its variants.
pub const RISK_WORTH_VARIANTS: i32 = 600;
/// So many variants are tried of each kind, the nearest first.
pub const VARIANTS_OF_A_KIND: usize = 3;
/// Setting off earlier for the same arrival must gain a second on a bad day for every so many.
pub const IDLE_SECONDS: i32 = 10;
/// The odds are worked out for so many departures on one transfer pattern.
pub const MOST_STARTS: usize = 4;
/// With `confidence` they are worked out for up to so many, as only the last sure one will do.
pub const MOST_STARTS_TO_BE_SURE: usize = 40;
/// That is done for so many transfer patterns: those that can set off last.
pub const PATTERNS_TO_BE_SURE: usize = 24;

// The cards.

/// An alternative may cost this much more than the best, or half as much again if that is more.
pub const SURCHARGE: Seconds = minutes(20);
/// A journey that only adds a line to another must save this much time, risk or walking.
pub const WORTH_A_FURTHER_LINE: Seconds = minutes(2);
/// No alternative has a ride between stops that are fewer metres apart, as anyone would walk that.
pub const SHORTEST_RIDE: u32 = 300;
/// A direct vehicle is shown if it leaves within this time, since many riders will not change at all.
pub const DIRECT_WITHIN: Seconds = minutes(60);
/// Direct vehicles are looked for on so many lines, as many as the usual answer has room for.
pub const DIRECT_LINES: usize = 3;
/// It counts as direct if no walk to or from it is longer than this.
pub const DIRECT_WALK: Seconds = minutes(10);

// The last way there.

/// A service day ends at this time of the next morning, when the first vehicles of the next set out.
pub const SERVICE_DAY_END: Seconds = minutes(27 * 60);
/// The last journeys are planned to arrive by this long after the very last, which few delays exceed.
pub const LAST_DEADLINE: Seconds = minutes(60);
/// A journey that sets off up to this much before the very last may be the first card.
pub const AMONG_THE_LAST: Seconds = minutes(15);
/// Where the first card gets fewer riders there than this, an earlier journey that does is shown too.
pub const SURE_ENOUGH: f64 = 0.9;

/// At a timed change, a vehicle waits this long past its time. Any longer would cost its own riders too much.
pub(crate) const LONGEST_HOLD: Seconds = Seconds(300);

// Bikes, cars and booked rides. All of these are assumed.

/// A second on a bike or in a car counts in `terms.walking` as one part in so many.
pub const EFFORT_ON_WHEELS: i32 = 2;
/// A ride by bike nearly always ends within this share of its time, and a drive within that.
pub const BIKE_SPREAD: f32 = 0.05;
pub const CAR_SPREAD: f32 = 0.15;
/// The chance that it takes longer, by up to two spreads more.
pub const BEYOND_THE_SPREAD: f32 = 0.02;
/// A rider with a vehicle to catch allows time for a setback that is at least this likely.
pub const WORTH_ALLOWING_FOR: f32 = 0.03;
/// One that loses more than this is left to the odds, or it would rule the mile out.
pub const MOST_ALLOWED_FOR: Seconds = minutes(8);
/// To lock a bike or carry it in, to take a shared one and return it, to park, and to get out of a car.
pub const TO_LOCK: Seconds = minutes(2);
pub const TO_DOCK: Seconds = minutes(2);
pub const TO_PARK: Seconds = minutes(4);
pub const TO_GET_OUT: Seconds = minutes(1);
pub const LONGEST_BIKE_RIDE: Seconds = minutes(60);
/// Most systems charge more beyond half an hour. This allows for the walk to the dock too.
pub const LONGEST_SHARED_RIDE: Seconds = minutes(35);
pub const LONGEST_DRIVE: Seconds = minutes(30);
/// From where a bike or a car was left. The way back may be longer than the way there.
pub const LONGEST_WAY_BACK: Seconds = minutes(90);
/// In metres a second, as the crow flies. It only bounds the stops to look at.
pub const FASTEST_DRIVE: f64 = 25.0;
pub const LONGEST_BOOKED_RIDE: Seconds = minutes(150);
/// Of a pattern's stops, a vehicle goes to so many, the nearest. More would slow a city's search down.
pub const MILES_TO_A_PATTERN: usize = 2;
/// It goes to every stop in its reach if there are no more than so many.
pub const FEW_MILES: usize = 64;
/// In metres: between a place and its dock, between a dock or a car park and a stop, and to a booked ride's stop.
pub const WALK_TO_A_DOCK: u32 = 1000;
pub const WALK_FROM_A_VEHICLE: u32 = 500;
pub const WALK_TO_A_BOOKED_RIDE: u32 = 1000;
/// So many docks are tried around a place, the nearest first.
pub const DOCKS_TO_TRY: usize = 4;
/// The chance that a dock with no live count is empty, and that it is full.
pub const USUALLY_FAILS: [f32; 2] = [0.1, 0.05];
/// A dock's count goes up or down by one about so often.
pub const TURNOVER: Seconds = minutes(6);
/// A count stands for this long, and then fades to the usual chance over so much more.
pub const COUNT_HOLDS: Seconds = minutes(30);
pub const COUNT_IS_FORGOTTEN: Seconds = minutes(120);
/// A booked vehicle comes within this time of the one agreed.
pub const PICK_UP_WINDOW: Seconds = minutes(15);
/// Where a feed does not say: a booked ride's typical and safe time, in per cent of a drive's.
pub const USUAL_DETOURS: [u32; 2] = [130, 200];
/// Nobody books a ride to spare a shorter walk than this.
pub const WORTH_BOOKING: Seconds = minutes(10);

// The region of a request, in metres.

/// A network of up to so many stops is always planned on whole. Switzerland's would be.
pub const PLANNED_WHOLE: usize = 100_000;
/// Every line counts that comes this near an end of the journey: a city and its commuter belt.
pub const AROUND_AN_END: f32 = 75_000.0;
/// A bus or tram line counts between the ends if it spans this much, as any railway, metro or ferry does.
pub const LONG_LINE: f32 = 40_000.0;
/// By way of such a line, a journey may be twice as long as the crow flies, and up to this much more.
pub const LONGEST_DETOUR: f32 = 300_000.0;
