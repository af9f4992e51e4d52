//! The JavaScript API. Its types are generated from those of `api`.

use std::time::{Duration, UNIX_EPOCH};

use wasm_bindgen::prelude::*;

use super::profile::Profile;
use super::{from_js, thrown, to_js};
use crate::Trip;
use crate::api::{ChosenRide, Error, ErrorCode, Guidance, Request};

#[wasm_bindgen(typescript_custom_section)]
const TRIP: &str = r#"
/** All that is known of a trip under way. Store it as JSON, and it opens in every later Surehop. */
export interface Trip { readonly version: number }
/** A trip to pass on with the next event, and what to tell its rider now. */
export interface Followed { trip: Trip; guidance: Guidance }
"#;

#[wasm_bindgen(typescript_custom_section)]
const WHEELS: &str = r#"
/** A leg by bike or by car. It has all that a walk has. */
export interface WheeledLeg extends Omit<WalkLeg, "mode"> { mode: "bike" | "sharedBike" | "car" }
export interface WheeledJourney extends Omit<Journey, "legs"> { legs: (Leg | WheeledLeg)[] }
export interface WheeledAnswer extends Omit<Answer, "journeys"> { journeys: WheeledJourney[] }
export type WheeledRequest = Request & ({ access: EndMode } | { egress: EndMode } | { bikeOnBoard: true });
export interface Planner {
  /** Only a request that names a bike or a car gets legs on one. */
  plan(request: WheeledRequest): WheeledAnswer;
  startTrip(request: Request, journey: WheeledJourney, at?: string | null): Followed;
}
"#;

fn followed(outcome: Result<(Trip, Guidance), Error>) -> Result<JsValue, JsValue> {
    #[derive(serde::Serialize)]
    struct Followed {
        trip: Trip,
        guidance: Guidance,
    }
    let (trip, guidance) = outcome.map_err(thrown)?;
    to_js(&Followed { trip, guidance })
}

/// Plans journeys on one snapshot. Call `free()` when it is no longer needed.
#[wasm_bindgen]
pub struct Planner(crate::Planner);

#[wasm_bindgen]
impl Planner {
    /// Opens a snapshot. Like `plan`, it throws an `Error` whose `code` is an `ErrorCode`.
    #[wasm_bindgen(constructor)]
    pub fn new(snapshot: &[u8]) -> Result<Planner, JsValue> {
        console_error_panic_hook::set_once();
        crate::Planner::open(snapshot).map(Self).map_err(thrown)
    }

    /// Opens the base of a snapshot that `surehop-site` has cut up. Until all of its pieces are added,
    /// it only finds places, and answers a request that lacks no piece.
    /// @internal It is for the page alone, and may change.
    #[wasm_bindgen(js_name = ofBase)]
    pub fn of_base(base: &[u8]) -> Result<Planner, JsValue> {
        console_error_panic_hook::set_once();
        crate::Planner::open_base(base).map(Self).map_err(thrown)
    }

    /// The numbers of the pieces that a request, or a recheck of these rides, needs first.
    /// @internal It is for the page alone, and may change.
    #[wasm_bindgen(js_name = piecesFor)]
    pub fn pieces_for(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "ChosenRide[]")] rides: JsValue,
    ) -> Result<Vec<usize>, JsValue> {
        let rides: Vec<ChosenRide> = from_js(rides, ErrorCode::BadRequest)?;
        self.0.pieces_for(&from_js(request, ErrorCode::BadRequest)?, &rides).map_err(thrown)
    }

    /// @internal It is for the page alone, and may change.
    #[wasm_bindgen(js_name = addPieces)]
    pub fn add_pieces(&mut self, pieces: Vec<js_sys::Uint8Array>) -> Result<(), JsValue> {
        let files = Vec::from_iter(pieces.iter().map(js_sys::Uint8Array::to_vec));
        self.0.add_pieces(&Vec::from_iter(files.iter().map(Vec::as_slice))).map_err(thrown)
    }

    /// Finds the journeys for a request. Finding none is no error: the answer then says why.
    #[wasm_bindgen(unchecked_return_type = "Answer")]
    pub fn plan(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
    ) -> Result<JsValue, JsValue> {
        let request: Request = from_js(request, ErrorCode::BadRequest)?;
        to_js(&self.0.plan(&request).map_err(thrown)?)
    }

    /// Plans on a GTFS-Realtime message from here on, in place of the last one from that source.
    /// `now` is `Date.now()`. Without it, the present is the message's own timestamp.
    #[wasm_bindgen(js_name = setLive, unchecked_return_type = "LiveReport")]
    pub fn set_live(
        &mut self,
        source: &str,
        message: &[u8],
        now: Option<f64>,
    ) -> Result<JsValue, JsValue> {
        let now = now.and_then(|now| UNIX_EPOCH.checked_add(Duration::from_millis(now as u64)));
        to_js(&self.0.set_live(source, message, now))
    }

    /// Forgets the last message from a source.
    #[wasm_bindgen(js_name = clearLive)]
    pub fn clear_live(&mut self, source: &str) {
        self.0.clear_live(source);
    }

    /// Whether the ride legs of a journey can still be made, and what they now take and cost.
    #[wasm_bindgen(unchecked_return_type = "Recheck")]
    pub fn recheck(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "ChosenRide[]")] rides: JsValue,
    ) -> Result<JsValue, JsValue> {
        let rides: Vec<ChosenRide> = from_js(rides, ErrorCode::BadRequest)?;
        to_js(&self.0.recheck(&from_js(request, ErrorCode::BadRequest)?, &rides).map_err(thrown)?)
    }

    /// Starts one of a request's journeys. The rider is at its origin at the time `at`, or else in time.
    #[wasm_bindgen(js_name = startTrip, unchecked_return_type = "Followed")]
    pub fn start_trip(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Journey")] journey: JsValue,
        at: Option<String>,
    ) -> Result<JsValue, JsValue> {
        let request = from_js(request, ErrorCode::BadRequest)?;
        let journey = from_js(journey, ErrorCode::BadRequest)?;
        followed(self.0.start_trip(&request, &journey, at.as_deref()))
    }

    /// Gives the trip after an event and the present live data, and what to tell its rider.
    #[wasm_bindgen(unchecked_return_type = "Followed")]
    pub fn follow(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Trip")] trip: JsValue,
        #[wasm_bindgen(unchecked_param_type = "TripEvent")] event: JsValue,
    ) -> Result<JsValue, JsValue> {
        let trip = from_js(trip, ErrorCode::BadRequest)?;
        followed(self.0.follow(&trip, &from_js(event, ErrorCode::BadRequest)?))
    }

    /// The stops, streets, houses and landmarks that best match what a rider has typed. Those around
    /// `lat` and `lon` are preferred.
    #[wasm_bindgen(js_name = searchStops, unchecked_return_type = "Suggestion[]")]
    pub fn search_stops(
        &self,
        text: &str,
        limit: usize,
        lat: Option<f64>,
        lon: Option<f64>,
    ) -> Result<JsValue, JsValue> {
        to_js(&self.0.search_stops_near(
            text,
            limit,
            lat.unwrap_or(f64::NAN),
            lon.unwrap_or(f64::NAN),
        ))
    }

    /// Finds a place again that was stored with this timetable or an earlier one.
    #[wasm_bindgen(unchecked_return_type = "Recognised")]
    pub fn recognise(
        &self,
        #[wasm_bindgen(unchecked_param_type = "KnownPlace")] place: JsValue,
    ) -> Result<JsValue, JsValue> {
        to_js(&self.0.recognise(&from_js(place, ErrorCode::BadRequest)?).map_err(thrown)?)
    }

    /// Gives names in a language such as `en` or `zh-Hans` from here on, where the feed has them.
    #[wasm_bindgen(js_name = setLanguage)]
    pub fn set_language(&mut self, tag: &str) {
        self.0.set_language(tag);
    }

    /// The streets within so many metres of a point, for a map that has no tiles.
    #[wasm_bindgen(unchecked_return_type = "DrawnStreet[]")]
    pub fn streets(&self, lat: f64, lon: f64, radius: f64) -> Result<JsValue, JsValue> {
        to_js(&self.0.streets(lat, lon, radius))
    }

    /// The next departures from a stop or a station, within a day of `at` or of the present.
    #[wasm_bindgen(unchecked_return_type = "Departure[]")]
    pub fn departures(
        &mut self,
        stop: &str,
        limit: usize,
        at: Option<String>,
    ) -> Result<JsValue, JsValue> {
        to_js(&self.0.departures(stop, limit, at.as_deref()).map_err(thrown)?)
    }

    /// As `departures`, but with the runs that are cancelled, which say so.
    #[wasm_bindgen(unchecked_return_type = "Departure[]")]
    pub fn board(
        &mut self,
        stop: &str,
        limit: usize,
        at: Option<String>,
    ) -> Result<JsValue, JsValue> {
        to_js(&self.0.board(stop, limit, at.as_deref()).map_err(thrown)?)
    }

    /// The ways that a line takes within a day of `at`, the commonest first, with `limit` runs each.
    #[wasm_bindgen(unchecked_return_type = "LineWay[]")]
    pub fn line(
        &mut self,
        #[wasm_bindgen(js_name = routeId)] route_id: &str,
        limit: usize,
        at: Option<String>,
    ) -> Result<JsValue, JsValue> {
        to_js(&self.0.line(route_id, limit, at.as_deref()).map_err(thrown)?)
    }

    /// How late each line usually is around `at`, where history tells.
    #[wasm_bindgen(unchecked_return_type = "LineLateness[]")]
    pub fn lateness(&mut self, at: Option<String>) -> Result<JsValue, JsValue> {
        to_js(&self.0.lateness(at.as_deref()).map_err(thrown)?)
    }

    /// The alerts that hold now, the severest first.
    #[wasm_bindgen(unchecked_return_type = "PresentAlert[]")]
    pub fn alerts(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.alerts())
    }

    /// What the snapshot holds.
    #[wasm_bindgen(unchecked_return_type = "Summary")]
    pub fn summary(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.summary())
    }

    /// The lines and stops, for a map.
    #[wasm_bindgen(unchecked_return_type = "Drawing")]
    pub fn drawing(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.drawing())
    }

    /// Where one gets from `from` in 15, 30 and 45 minutes, as GeoJSON.
    #[wasm_bindgen(unchecked_return_type = "Reach")]
    pub fn reach(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Omit<Request, \"to\">")] request: JsValue,
    ) -> Result<JsValue, JsValue> {
        let request: Request = from_js(request, ErrorCode::BadRequest)?;
        to_js(&self.0.reach(&request).map_err(thrown)?)
    }

    /// The either-or question that would tell the most about a rider, from trips in this network.
    #[wasm_bindgen(unchecked_return_type = "Dilemma | undefined")]
    pub fn dilemma(&mut self, profile: &Profile) -> Result<JsValue, JsValue> {
        to_js(&self.0.dilemma(&profile.0))
    }

    /// Searches for a trip on which each slider, moved alone, changes the lines to take.
    #[wasm_bindgen(unchecked_return_type = "Example | undefined")]
    pub fn example(&mut self) -> Result<JsValue, JsValue> {
        to_js(&self.0.example())
    }
}
