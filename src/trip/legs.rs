//! Moves and joins an answer's legs.

use crate::api::WalkLeg;
use crate::geo::{decode_polyline, encode_polyline};
use crate::modes::instant_of;
use crate::time::{Instant, Zone};

impl WalkLeg {
    pub(crate) fn starting_at(&self, start: Instant) -> Self {
        let departure = spelled_like(&self.departure, start);
        let arrival = spelled_like(&self.arrival, start + self.duration());
        Self { departure, arrival, ..self.clone() }
    }
}

/// Consecutive legs as one.
pub(super) fn joined(legs: &[WalkLeg]) -> Option<WalkLeg> {
    let [first, .., last] = legs else { return legs.first().cloned() };
    Some(WalkLeg {
        to: last.to.clone(),
        arrival: last.arrival.clone(),
        distance: legs.iter().fold(0, |sum, it| it.distance.saturating_add(sum)),
        path: encode_polyline(legs.iter().flat_map(|it| decode_polyline(&it.path))),
        mode: "walk",
        ..first.clone()
    })
}

/// With the same offset from UTC as a time that is already written.
pub(super) fn spelled_like(model: &str, time: Instant) -> String {
    let as_if_utc = model.get(..19).and_then(|clock| instant_of(&format!("{clock}Z")));
    let offset = instant_of(model).zip(as_if_utc).map(|(exact, local)| exact.until(local));
    Zone { first_offset: offset.unwrap_or_default(), ..Zone::default() }.format(time)
}
