//! Takes the rider's word.

use super::Follower;
use super::locate::Locator;
use crate::api::{Error, ErrorCode, RideLeg, RiderAction};
use crate::route::{Approach, Ride};
use crate::time::{Instant, Seconds};
use crate::trip::{ABOUT_TO_LEAVE, Anchor, Fault, Plan, Progress, Seen, Stage, Whereabouts};
use crate::walk::Mile;

/// A trip means no run that is due further than this from now.
const FURTHEST: Seconds = Seconds(6 * 3600);
/// A tap may come this long after what it tells of.
const JUST_NOW: Seconds = Seconds(60);

impl Follower<'_> {
    /// Gives the rides to choose from, if it is unclear which was missed, or one that may yet come.
    pub(super) fn act(
        &mut self,
        action: RiderAction,
        trip_id: Option<&str>,
    ) -> Result<Vec<RideLeg>, Error> {
        let (before, mut unclear) = (self.trip.plan.clone(), Vec::new());
        match action {
            RiderAction::Boarded => self.board(trip_id)?,
            RiderAction::Missed => unclear = self.miss(trip_id)?,
            RiderAction::Replan => _ = self.plan_on(),
            RiderAction::Undo => {
                self.trip.undo();
                self.hear(self.trip.now);
                return Ok(unclear);
            }
        }
        self.trip.keep_for_undo(before);
        Ok(unclear)
    }

    fn miss(&mut self, trip_id: Option<&str>) -> Result<Vec<RideLeg>, Error> {
        let (plan, now) = (&self.trip.plan, self.trip.now);
        let outlook = plan.outlook(now);
        let is_known = |id: &str| plan.missed.iter().any(|it| it.trip_id == id);
        let index = match (trip_id, &plan.may_have_missed(&outlook)[..]) {
            _ if self.trip.is_double_tap(trip_id) => return Ok(Vec::new()),
            (Some(id), _) => match plan.stage_where(|it| it.is_made_by(id)) {
                Some(index) => plan.start_of_vehicle(index),
                None if is_known(id) => return Ok(Vec::new()),
                None => return Err(bad(format!("the journey has no ride on the trip {id:?}"))),
            },
            (None, []) => return Err(bad("the journey has no ride to miss")),
            (None, &[index]) => index,
            (None, all) => return Ok(all.iter().map(|&it| plan.ride_leg(it, &outlook)).collect()),
        };
        let (locator, stage) = (self.locator(), &plan.stages[index]);
        if trip_id.is_none() && stage.pick_up_until().is_some_and(|until| now < until) {
            return Ok(vec![plan.ride_leg(index, &outlook)]);
        }
        let other = trip_id.filter(|&id| {
            plan.stages[index..=plan.end_of_vehicle(index)].iter().all(|it| it.leg.trip_id != id)
        });
        let ride = match other {
            Some(id) => boarding_of(&locator, plan, id, now).map(|it| it.1),
            None => locator.find(stage).ok(),
        };
        // Where no departure is promised, the next vehicle is as good as the one named.
        let gone = ride.filter(|_| stage.leg.headway.is_none()).map(|it| locator.name(it.vehicle));
        let is_at_its_stop = match outlook.rider {
            Whereabouts::Before(own) if own == index => stage.departure() <= now,
            Whereabouts::Before(own) if own < index => stage.departure() <= now + ABOUT_TO_LEAVE,
            _ => index <= outlook.stage(),
        };
        let id = trip_id.unwrap_or(&stage.leg.trip_id).to_owned();

        self.trip.note_miss(&id);
        let plan = &mut self.trip.plan;
        if other.is_none() && plan.stages[index].leg.headway.is_none() {
            plan.stages[index].fault = Some(Fault::Missed);
        }
        let gone = gone.filter(|it| !plan.missed.contains(it));
        plan.missed.extend(gone);
        if is_at_its_stop && !plan.is_yet_to_set_off(now) {
            plan.anchor = Anchor { stage: index, seen: Seen::AtTheStop, at: now, there: now };
        }
        let mut given_up = std::mem::take(&mut plan.given_up);
        given_up.retain(|_| index == 0);
        given_up.push(plan.stages[index].vehicle());
        let stop = plan.goal(index).clone();
        if self.plan_on() && *self.trip.plan.goal(0) == stop {
            self.trip.plan.given_up = given_up;
        }
        Ok(Vec::new())
    }

    fn board(&mut self, trip_id: Option<&str>) -> Result<(), Error> {
        let (plan, now) = (&self.trip.plan, self.trip.now);
        let outlook = plan.outlook(now);
        let likeliest = plan.may_board(&outlook).into_iter().next().map(|it| it.trip_id);
        let next = plan.stages.get(outlook.stage()).map(|it| it.leg.trip_id.clone());
        let id = trip_id.map(str::to_owned).or(likeliest).or(next);
        let id = &id.ok_or_else(|| bad("no ride is left to board"))?;
        let locator = self.locator();
        // All vehicles of a series with fixed times share one trip.
        let is_other_run = |&index: &usize| {
            let (stage, boarded) = (&plan.stages[index], boarding_of(&locator, plan, id, now));
            let rides = locator.find(stage).ok().zip(boarded.map(|it| it.1));
            stage.leg.headway.is_none() && rides.is_some_and(|(own, it)| own.vehicle != it.vehicle)
        };
        match plan.stage_where(|it| it.leg.trip_id == *id).filter(|it| !is_other_run(it)) {
            Some(index) => self.trip.plan.board(index, now),
            None => self.switch_to(id, |plan, index| plan.board(index, now))?,
        }
        Ok(())
    }

    /// Puts the rider on another vehicle, where `anchor` says. The rest of the journey stays if it can.
    pub(super) fn switch_to(
        &mut self,
        trip_id: &str,
        anchor: impl FnOnce(&mut Plan, usize),
    ) -> Result<(), Error> {
        let (before, now) = (self.trip.plan.clone(), self.trip.now);
        let locator = Locator::new(self.question, self.timetable);
        let unknown = || bad(format!("no run of the trip {trip_id:?} is under way or near"));
        let (own, ride) = boarding_of(&locator, &before, trip_id, now).ok_or_else(unknown)?;
        let index = own.unwrap_or_else(|| before.outlook(now).stage());
        let replaced = index..(before.end_of_vehicle(index) + 1).min(before.stages.len());
        let off = own.and_then(|_| {
            let is_end = locator.is_at(&before.stages[replaced.end - 1].leg.to);
            let lane = self.timetable.lane_of(ride.vehicle);
            locator.positions(lane, &is_end).into_iter().find(|&off| off > ride.on)
        });
        let leg = locator.describer().ride(&Ride { off: off.unwrap_or(ride.off), ..ride });
        let stage = Stage::new(before.walk_to(index).cloned(), leg).ok_or_else(unknown)?;

        let (plan, name) = (&mut self.trip.plan, locator.name(ride.vehicle));
        plan.stages.splice(replaced, [stage]);
        plan.missed.retain(|it| *it != name);
        plan.given_up.clear();
        self.trip.cancelled.retain(|it| *it != name);
        plan.anchor = Anchor { stage: index, seen: Seen::AtTheStart, at: Instant(0), there: now };
        plan.priced_for.clear();
        self.hear(now);
        anchor(&mut self.trip.plan, index);
        let is_broken = off.is_none() || self.trip.plan.outlook(now).trouble.is_some();
        if is_broken && !self.plan_on() && off.is_none() {
            self.trip.plan = before;
            return Err(bad(format!("there is no way on from the trip {trip_id:?}")));
        }
        Ok(())
    }
}

impl Plan {
    /// Those that are not known to be over go first.
    fn stage_where(&self, is_meant: impl Fn(&Stage) -> bool) -> Option<usize> {
        let order = (self.anchor.stage..self.stages.len()).chain((0..self.anchor.stage).rev());
        order.into_iter().find(|&it| is_meant(&self.stages[it]))
    }

    fn board(&mut self, index: usize, now: Instant) {
        let stage = &mut self.stages[index];
        stage.is_despite_news |= stage.fault == Some(Fault::Cancelled);
        stage.fault.take_if(|it| *it != Fault::SkipsAlighting);
        // A rider who starts a trip after its vehicle has left may have been on it for a while.
        let has_just_boarded = self.since <= stage.departure() + JUST_NOW && !stage.leg.stay_seated;
        let (progress, at) = match self.anchor.seen {
            Seen::Aboard { progress, .. } if self.anchor.stage == index => {
                (progress, self.anchor.at)
            }
            _ if has_just_boarded => (Progress::JustBoarded, now),
            _ => (Progress::Unknown, now),
        };
        let (seen, trip_id) = (Seen::Aboard { progress, is_by_word: true }, &stage.leg.trip_id);
        self.missed.retain(|it| it.trip_id != *trip_id);
        self.anchor = Anchor { stage: index, seen, at, there: at };
    }
}

/// The run of a trip that a rider may be getting on, to its end. It comes with the stage at whose stop
/// it calls, or else starts at the call that it has last left.
fn boarding_of(
    locator: &Locator,
    plan: &Plan,
    trip_id: &str,
    now: Instant,
) -> Option<(Option<usize>, Ride)> {
    let (transit, mut found) = (locator.query.transit, Vec::new());
    let runs = transit.timetable.runs.entries();
    for (id, run) in runs.filter(|(_, run)| transit.network.trip_ids[run.trip] == *trip_id) {
        let last = transit.timetable.calls[run.lane].len() - 1;
        // A vehicle is far more often late than early.
        let due = now - Seconds(run.step.0 / 3);
        let planned = plan.stages.iter().enumerate().filter(|it| !plan.is_seated(it.0));
        let planned = planned.flat_map(|(index, stage)| {
            let positions = locator.positions(run.lane, &locator.is_at(&stage.leg.from));
            positions.into_iter().map(move |on| (Some(index), on))
        });
        for (stage, on) in planned.chain((0..last).map(|on| (None, on))).filter(|it| it.1 < last) {
            let (vehicle, approach) =
                (locator.vehicle_at(id, on, due), Approach::Origin(Mile::default()));
            let gap = locator.instant(transit.schedule(vehicle).departure(on)).until(now).0.abs();
            let ride = Ride { approach, vehicle, on, off: last };
            found.extend((gap <= FURTHEST.0).then_some(((stage.is_none(), gap), stage, ride)));
        }
    }
    found.into_iter().min_by_key(|it| it.0).map(|it| (it.1, it.2))
}

fn bad(cause: impl Into<String>) -> Error {
    ErrorCode::BadRequest.because(cause)
}
