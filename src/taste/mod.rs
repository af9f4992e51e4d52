//! Learns a rider's weights from the journeys that the rider chose. See `docs/preferences.md`.

mod belief;

use serde::{Deserialize, Deserializer, Serialize, de};

use crate::api::{Request, Terms};
pub(crate) use belief::Belief;

const VERSION: u32 = 1;
/// Tastes drift, so old choices make way.
const MOST_CHOICES: usize = 200;
const MOST_OTHERS: usize = 10;

/// A rider's choices. It is stored through `serde`, and its format has a version.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "Stored", from = "Stored")]
pub struct Profile {
    choices: Vec<Choice>,
}

/// A setting of the three sliders.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Sliders {
    /// 0 to 5.
    pub reliability: f64,
    /// 0 to 5.
    pub transfers: f64,
    /// 0 to 5.
    pub walking: f64,
}

/// It holds terms alone, so a profile tells nothing of places or times.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Choice {
    chosen: Terms,
    others: Vec<Terms>,
    /// It answers a question, and was no real journey.
    #[serde(default, rename = "isAnswer", skip_serializing_if = "std::ops::Not::not")]
    is_answer: bool,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    choices: Vec<Choice>,
}

/// Fails at once, before a later format's other fields can fail in less telling ways.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(de::Error::custom(format!(
            "the profile has version {other}, and this Surehop reads version {VERSION}"
        ))),
    }
}

impl Profile {
    /// A profile with no choices, whose fit is the default sliders.
    pub fn new() -> Self {
        Self::default()
    }

    /// Notes that the rider took one journey over the others shown, given by their `terms`.
    pub fn record(&mut self, chosen: Terms, others: &[Terms]) {
        self.add(chosen, others, false);
    }

    /// The same, for the answer to a [`Dilemma`](crate::Dilemma).
    pub fn record_answer(&mut self, chosen: Terms, others: &[Terms]) {
        self.add(chosen, others, true);
    }

    /// Keeps only the choices of real journeys, so that the questions can be answered afresh.
    pub fn forget_answers(&mut self) {
        self.choices.retain(|choice| !choice.is_answer);
    }

    fn add(&mut self, chosen: Terms, others: &[Terms], is_answer: bool) {
        let others: Vec<_> =
            others.iter().copied().filter(|other| *other != chosen).take(MOST_OTHERS).collect();
        if !others.is_empty() {
            self.choices.push(Choice { chosen, others, is_answer });
            self.choices.drain(..self.choices.len().saturating_sub(MOST_CHOICES));
        }
    }

    /// How many choices it holds.
    pub fn choices(&self) -> usize {
        self.choices.len()
    }

    /// The sliders that suit the choices best, to one decimal.
    pub fn fit(&self) -> Sliders {
        let weights = if self.choices.is_empty() { [1.0; 3] } else { self.belief().weights() };
        let [reliability, transfers, walking] =
            weights.map(|weight| (weight * 10.0).round() / 10.0);
        Sliders { reliability, transfers, walking }
    }

    pub(crate) fn belief(&self) -> Belief {
        let mut belief = Belief::prior();
        self.choices.iter().for_each(|choice| belief.update(choice.chosen, &choice.others));
        belief
    }

    pub(crate) fn has_weighed(&self, [one, other]: [Terms; 2]) -> bool {
        let is_in =
            |choice: &Choice, terms| choice.chosen == terms || choice.others.contains(&terms);
        self.choices.iter().any(|choice| is_in(choice, one) && is_in(choice, other))
    }
}

impl Sliders {
    /// Sets a request's sliders.
    pub fn apply(self, request: &mut Request) {
        (request.reliability, request.transfers, request.walking) =
            (self.reliability, self.transfers, self.walking);
    }
}

impl From<Profile> for Stored {
    fn from(Profile { choices }: Profile) -> Self {
        Self { version: VERSION, choices }
    }
}

impl From<Stored> for Profile {
    fn from(stored: Stored) -> Self {
        let mut profile = Self::new();
        stored.choices.iter().for_each(|it| profile.add(it.chosen, &it.others, it.is_answer));
        profile
    }
}
