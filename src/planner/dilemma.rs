//! Finds the either-or question that tells the most about a rider.

use super::Planner;
use super::sample::{Drawn, Sample};
use crate::api::Dilemma;
use crate::taste::Profile;

const TRIPS: usize = 20;
/// Riders cannot weigh a trip that is mostly a wait for the morning.
const LONGEST_TRIP: i32 = 2 * 3600;

pub(super) fn most_telling(planner: &mut Planner, profile: &Profile) -> Option<Dilemma> {
    let (belief, sliders) = (profile.belief(), profile.fit());
    let mut best: Option<(f32, Dilemma)> = None;
    for Drawn { from, to, mut request } in
        Sample::new(&planner.city, 2 + profile.choices() as u32)?.take(TRIPS)
    {
        sliders.apply(&mut request);
        let Ok(answer) = planner.plan(&request) else { continue };
        for (index, one) in answer.journeys.iter().enumerate() {
            for other in &answer.journeys[index + 1..] {
                // Long trips are asked about only where there are no others.
                let is_long = one.terms.time.max(other.terms.time) > LONGEST_TRIP;
                let worth =
                    belief.information(one.terms, other.terms) - f32::from(u8::from(is_long));
                if best.as_ref().is_none_or(|(most, _)| worth > *most)
                    && !profile.has_weighed([one.terms, other.terms])
                {
                    let (from, to, request) = (from.clone(), to.clone(), request.clone());
                    best = Some((
                        worth,
                        Dilemma { from, to, request, journeys: [one.clone(), other.clone()] },
                    ));
                }
            }
        }
    }
    best.map(|(_, dilemma)| dilemma)
}
