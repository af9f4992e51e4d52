//! Learning a rider's weights. The riders here are simulated.

use fastrand::Rng;
use serde_json::json;
use surehop::{Compiler, Journey, Planner, Profile, Request, Source, Terms};
use surehop_town::Town;

const RIDERS: u64 = 30;
const TEST_TRIPS: usize = 20;
/// The scale of the noise on the cost of each journey that a rider weighs, in seconds.
const NOISE: f64 = 120.0;

struct Rider {
    weights: [f64; 3],
    random: Rng,
}

impl Rider {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self { weights: [(); 3].map(|()| 5.0 * random.f64()), random }
    }

    fn cost(&self, terms: Terms) -> f64 {
        let weighted = [terms.risk, terms.transfers, terms.walking].into_iter().zip(self.weights);
        f64::from(terms.time) + weighted.map(|(term, weight)| f64::from(term) * weight).sum::<f64>()
    }

    fn choose(&mut self, journeys: &[Journey], profile: &mut Profile) {
        let terms: Vec<Terms> = journeys.iter().map(|journey| journey.terms).collect();
        let felt: Vec<f64> = terms
            .iter()
            .map(|&it| self.cost(it) + NOISE * (-self.random.f64().ln()).ln())
            .collect();
        if let Some(best) = (0..terms.len()).min_by(|&a, &b| felt[a].total_cmp(&felt[b])) {
            profile.record(terms[best], &terms);
        }
    }
}

struct City {
    planner: Planner,
    places: Vec<String>,
}

impl City {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Town::demo().write_feed(folder.path()).unwrap();
        let compiled = Compiler::new().feed(Source::path(folder.path())).run().unwrap();
        let planner = Planner::open(&compiled.snapshot).unwrap();
        let places = planner.drawing().stops.into_iter().map(|stop| stop.place).collect();
        Self { planner, places }
    }

    fn trip(&self, random: &mut Rng) -> Request {
        let [from, to] = [(); 2].map(|()| &self.places[random.usize(..self.places.len())]);
        Request::new(from, to).at(format!(
            "2026-03-04T{:02}:{:02}",
            random.u8(7..20),
            random.u8(..60)
        ))
    }

    /// What the top journey costs the rider over the rider's true best: with fitted and with default sliders.
    fn extra_costs(&mut self, rider: &mut Rider, profile: &Profile) -> [f64; 2] {
        let fit = profile.fit();
        let mut extra = [0.0; 2];
        for _ in 0..TEST_TRIPS {
            let mut request = self.trip(&mut rider.random);
            request.alternatives = 0;
            let [fitted, default, best] =
                [[fit.reliability, fit.transfers, fit.walking], [1.0; 3], rider.weights].map(
                    |weights| {
                        [request.reliability, request.transfers, request.walking] = weights;
                        self.planner
                            .plan(&request)
                            .unwrap()
                            .journeys
                            .first()
                            .map_or(0.0, |top| rider.cost(top.terms))
                    },
                );
            extra = [extra[0] + fitted - best, extra[1] + default - best];
        }
        extra
    }

    /// The share of the default's extra cost that is left after each rider has taught a profile.
    fn share_left(&mut self, mut teach: impl FnMut(&mut Self, &mut Rider, &mut Profile)) -> f64 {
        let [mut fitted, mut default] = [0.0; 2];
        for seed in 0..RIDERS {
            let (mut rider, mut profile) = (Rider::new(seed), Profile::new());
            teach(self, &mut rider, &mut profile);
            let extra = self.extra_costs(&mut rider, &profile);
            (fitted, default) = (fitted + extra[0], default + extra[1]);
        }
        let trips = RIDERS as f64 * TEST_TRIPS as f64;
        println!(
            "extra cost a trip: {:.0} s fitted, {:.0} s by default",
            fitted / trips,
            default / trips
        );
        fitted / default
    }
}

#[test]
fn ten_choices_leave_at_most_a_third_of_the_extra_cost() {
    let left = City::new().share_left(|city, rider, profile| {
        while profile.choices() < 10 {
            let request = city.trip(&mut rider.random);
            rider.choose(&city.planner.plan(&request).unwrap().journeys, profile);
        }
    });
    assert!(left <= 1.0 / 3.0, "{left}");
}

#[test]
fn so_do_six_questions() {
    let left = City::new().share_left(|city, rider, profile| {
        for _ in 0..6 {
            rider.choose(&city.planner.dilemma(profile).unwrap().journeys, profile);
        }
    });
    assert!(left <= 1.0 / 3.0, "{left}");
}

fn stored(time: i32, walking: i32) -> serde_json::Value {
    json!({"time": time, "risk": 0, "transfers": 0, "walking": walking})
}

#[test]
fn a_profile_of_version_1_opens_whole() {
    let choice = json!({"chosen": stored(2400, 0), "others": [stored(1500, 300)]});
    let saved = json!({"version": 1, "choices": [choice, choice]});
    let profile: Profile = serde_json::from_value(saved.clone()).unwrap();
    assert_eq!(serde_json::to_value(&profile).unwrap(), saved);
    assert!(profile.fit().walking > 3.0, "{:?}", profile.fit());
}

#[test]
fn with_no_choices_the_fit_is_the_default() {
    let fit = Profile::new().fit();
    assert_eq!([fit.reliability, fit.transfers, fit.walking], [1.0; 3]);
}

#[test]
fn absurd_choices_leave_a_fit_within_the_sliders() {
    let choice =
        json!({"chosen": stored(i32::MAX, i32::MAX), "others": [stored(i32::MIN, i32::MIN)]});
    let profile: Profile =
        serde_json::from_value(json!({"version": 1, "choices": vec![choice; 300]})).unwrap();
    assert_eq!(profile.choices(), 200);
    assert!((0.0..=5.0).contains(&profile.fit().walking));
}

#[test]
fn a_later_or_damaged_profile_is_refused_with_the_cause() {
    for (saved, cause) in [
        (json!({"version": 2, "weights": [1, 2, 3]}), "version 2"),
        (json!({"version": 1}), "choices"),
        (json!({"choices": []}), "version"),
        (json!({"version": 1, "choices": [{"chosen": stored(1, 1)}]}), "others"),
    ] {
        let error = serde_json::from_value::<Profile>(saved).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn answers_can_be_forgotten_after_storage_and_real_choices_stay() {
    let terms = |time| serde_json::from_value::<Terms>(stored(time, 0)).unwrap();
    let mut real = Profile::new();
    real.record(terms(1), &[terms(2)]);
    let mut both = real.clone();
    both.record_answer(terms(3), &[terms(4)]);
    let mut read: Profile = serde_json::from_value(json!(both)).unwrap();
    assert_eq!(read.choices(), 2);
    read.forget_answers();
    assert_eq!(read, real);
}
