//! The ways of planning that are compared.

use serde::Serialize;

use super::replay::Rider;
use crate::api::{Engine, Request};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "planner", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Contender {
    /// Surehop, told what had happened by the time of the request.
    Live,
    /// The paper's engine, told the same.
    LivePaper,
    /// With the sliders as each request has them.
    Surehop,
    Paper,
    /// The earliest arrival, as if every vehicle kept its times.
    Timetable {
        min_change: u32,
    },
    /// Surehop with the reliability slider moved.
    Slider {
        reliability: f64,
    },
}

impl Contender {
    const LIVE: [Self; 2] = [Self::Live, Self::LivePaper];
    const OTHERS: [Self; 10] = [
        Self::Surehop,
        Self::Paper,
        Self::Timetable { min_change: 60 },
        Self::Timetable { min_change: 300 },
        Self::Slider { reliability: 0.0 },
        Self::Slider { reliability: 0.5 },
        Self::Slider { reliability: 1.0 },
        Self::Slider { reliability: 2.0 },
        Self::Slider { reliability: 3.0 },
        Self::Slider { reliability: 5.0 },
    ];

    pub fn all(with_live: bool) -> Vec<Self> {
        Self::LIVE.into_iter().filter(|_| with_live).chain(Self::OTHERS).collect()
    }

    pub fn is_live(self) -> bool {
        Self::LIVE.contains(&self)
    }

    /// A timetable says nothing of other vehicles, so its rider uses common sense.
    pub fn rider(self) -> Rider {
        if matches!(self, Self::Timetable { .. }) { Rider::TakesAny } else { Rider::AsTold }
    }

    pub fn name(self) -> String {
        match self {
            Self::Live => "Surehop, live".to_owned(),
            Self::LivePaper => "The paper's engine, live".to_owned(),
            Self::Surehop => "Surehop".to_owned(),
            Self::Paper => "The paper's engine".to_owned(),
            Self::Timetable { min_change } => format!("Timetable, {min_change} s to change"),
            Self::Slider { reliability } => format!("Surehop, reliability {reliability}"),
        }
    }

    pub fn version_of(self, request: &Request) -> Request {
        let request = Request { alternatives: 0, engine: Engine::Surehop, ..request.clone() };
        match self {
            Self::Surehop | Self::Live => request,
            Self::Paper | Self::LivePaper => {
                Request { engine: Engine::Paper, confidence: None, ..request }
            }
            Self::Timetable { min_change } => Request {
                min_change,
                timetable_only: true,
                reliability: 0.0,
                transfers: 0.0,
                walking: 0.0,
                confidence: None,
                ..request
            },
            Self::Slider { reliability } => Request { reliability, ..request },
        }
    }
}
