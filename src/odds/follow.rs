//! Follows riders along a way, hop by hop, and down plan B where that leaves it.

use super::mixture::{Mixture, Slice};
use super::stop::{Alighted, NEGLIGIBLE, Stop};
use super::way::{Offer, PATIENCE, Way};
use crate::route::{Itinerary, Onward, Query, Ride};
use crate::time::Seconds;
use crate::walk::{Ends, Stroll};

/// How late a stranded rider counts as.
const STRANDED: Seconds = Seconds(2 * Seconds::HOUR.0);
/// A bad day is the mean of this share of days, the worst.
const BAD_DAYS: f32 = 0.2;
/// For arrive-by, a second past the time counts as this many of risk.
const DREAD: f32 = 10.0;
/// If keeping to the same stops after a miss loses more than this, another way is looked for.
const TOLERABLE_LOSS: Seconds = Seconds(1800);

pub(crate) struct Odds {
    /// One for each hop.
    pub boardings: Vec<Boarding>,
    pub stranded_chance: f32,
    pub bad_day: Seconds,
    /// In seconds, without the doubt about steps.
    pub risk: i32,
    arrivals: Mixture,
}

pub(crate) struct Boarding {
    /// Of the vehicle named, if the one named before it was ridden.
    pub catch_chance: f32,
    pub also_by: Vec<Offer>,
    pub plan_b: Option<PlanB>,
}

/// What to do once the vehicle named has gone. Each ends with its typical arrival at the destination.
pub(crate) enum PlanB {
    SameStops(Ride, Seconds),
    OtherWay(Itinerary, Seconds),
    OnFoot(Stroll, Seconds),
}

impl Odds {
    pub fn of(way: &Way, named: &[Offer], onward: &mut Onward) -> Self {
        let query = way.query;
        let walk = way.itinerary.last_walk.time;
        let (departure, arrival) = match named {
            [] => way.itinerary.span(query),
            [first, ..] => {
                (first.boarded.setting_off(query), named[named.len() - 1].arrival + walk)
            }
        };
        let plans = (0..named.len()).map(|hop| plan_b(way, named, hop, onward)).collect();
        let Outcome { mut arrivals, stranded, boardings } = match query.is_punctual() {
            true => Outcome::sure(arrival, plans),
            false => follow(way, named, Mixture::sure(departure), plans),
        };
        // The riders too few to follow are spread over the rest.
        let followed = (1.0 - stranded) / arrivals.chance().max(f32::MIN_POSITIVE);
        arrivals = arrivals.map(|slice| slice.times(followed));
        arrivals.0.push(Slice::at((arrival + STRANDED).0 as f32, stranded));
        let bad_day = arrivals.mean_of_last(BAD_DAYS);
        let risk = match query.arrive_by {
            true => (DREAD * arrivals.overrun(query.at)).round() as i32,
            false => ((bad_day - arrival).0.max(0) + 2) / 5,
        };
        Self { boardings, stranded_chance: stranded, bad_day, risk, arrivals }
    }

    pub fn arrival(&self, level: f32) -> Seconds {
        self.arrivals.quantile(level)
    }

    /// A stranded rider is never in time.
    pub fn chance_by(&self, time: Seconds) -> f32 {
        let arrived = &self.arrivals.0[..self.arrivals.0.len() - 1];
        let deadline = Slice::at(time.0 as f32, 1.0);
        let late: f32 = arrived.iter().map(|it| it.chance * (1.0 - it.share_by(&deadline))).sum();
        (1.0 - late - self.stranded_chance).max(0.0)
    }
}

/// A chance to the four decimals that mean something.
pub(crate) fn rounded(chance: f32) -> f64 {
    (f64::from(chance.min(1.0)) * 1e4).round() / 1e4
}

impl PlanB {
    pub fn arrival(&self) -> Seconds {
        let (Self::SameStops(_, time) | Self::OtherWay(_, time) | Self::OnFoot(_, time)) = self;
        *time
    }
}

fn plan_b(way: &Way, named: &[Offer], hop: usize, onward: &mut Onward) -> Option<PlanB> {
    let (query, missed, walk) = (way.query, &named[hop], way.itinerary.last_walk.time);
    let (gone, planned) = (missed.departure + Seconds(1), named[named.len() - 1].arrival + walk);
    let next = way.name(hop, hop.checked_sub(1).map(|before| &named[before]), gone);
    let same_stops =
        next.and_then(|next| way.onward([&named[..hop], &[next]].concat())).and_then(|later| {
            let is_near = named
                .iter()
                .zip(&later)
                .all(|(own, later)| own.is_followed_by(later, query.transit));
            is_near.then(|| {
                PlanB::SameStops(later[hop].boarded, later[later.len() - 1].arrival + walk)
            })
        });
    let to_beat = same_stops.as_ref().map_or(Seconds::FOREVER, PlanB::arrival);
    if to_beat <= planned + TOLERABLE_LOSS {
        return same_stops;
    }
    let (stop, rides) = (missed.boarded.stops(query.transit)[0], (named.len() - hop) as u32);
    let on_foot = Ends::find(&query.ends.to_destination, stop).filter(|_| query.via.is_empty());
    let on_foot = on_foot.map(|end| PlanB::OnFoot(end.walk, missed.departure + end.walk.time));
    let best = same_stops.into_iter().chain(on_foot).min_by_key(PlanB::arrival);
    let latest =
        best.as_ref().map_or(Seconds::FOREVER, PlanB::arrival).min(planned + PATIENCE) - Seconds(1);
    let other_way =
        (rides <= Onward::MOST_RIDES).then(|| onward.from(stop, gone, latest, rides + 1));
    let Some(itinerary) = other_way.flatten() else { return best };
    let arrival = itinerary.span(query).1;
    Some(PlanB::OtherWay(itinerary, arrival))
}

#[derive(Default)]
struct Outcome {
    arrivals: Mixture,
    stranded: f32,
    boardings: Vec<Boarding>,
}

impl Outcome {
    fn sure(arrival: Seconds, plans: Vec<Option<PlanB>>) -> Self {
        let boarding = |plan_b| Boarding { catch_chance: 1.0, also_by: Vec::new(), plan_b };
        Self {
            arrivals: Mixture::sure(arrival),
            stranded: 0.0,
            boardings: plans.into_iter().map(boarding).collect(),
        }
    }
}

fn follow(way: &Way, named: &[Offer], riders: Mixture, plans: Vec<Option<PlanB>>) -> Outcome {
    let (mut outcome, mut plans) = (Outcome::default(), plans.into_iter());
    let mut riders = Alighted { as_named: riders, others: Mixture::default() };
    for (hop, offer) in named.iter().enumerate() {
        let plan_b = plans.next().flatten();
        let keeps_to_the_stops = matches!(plan_b, None | Some(PlanB::SameStops(..)));
        let before = hop.checked_sub(1).map(|before| &named[before]);
        let mut stop = Stop::new(way, hop, before, offer);
        let catch_chance = stop.serve(riders, keeps_to_the_stops);

        // A rider who is in time learns of a cancellation only when the vehicle is due.
        let takes = offer.boarded.approach.takes().0 as f32;
        let left =
            stop.waiting.map(|rider| rider.later(takes).not_before(offer.departure.0 as f32));
        match &plan_b {
            _ if left.chance() < NEGLIGIBLE => {}
            Some(PlanB::OnFoot(walk, _)) => {
                outcome.arrivals.0.extend(left.map(|it| it.later(walk.time.0 as f32)).0)
            }
            Some(PlanB::OtherWay(itinerary, _)) => {
                let query = Query { via: &[], ..*way.query };
                let way = Way::of(&query, itinerary);
                let other = follow(&way, &way.planned(), left, Vec::new());
                outcome.arrivals.0.extend(other.arrivals.0);
                outcome.stranded += other.stranded;
            }
            _ => outcome.stranded += left.chance(),
        }
        outcome.boardings.push(Boarding { catch_chance, also_by: stop.also_by, plan_b });
        riders = stop.alighted;
    }
    let walk = way.itinerary.last_walk.time.0 as f32;
    outcome
        .arrivals
        .0
        .extend(riders.as_named.0.iter().chain(&riders.others.0).map(|it| it.later(walk)));
    outcome.arrivals.tidy();
    outcome
}
