//! Finds the alerts that bear on a ride.

use std::ops::Range;

use super::Live;
use super::index::means;
use super::message::{between, instant};
use super::runs::{date, time};
use super::wire::{self, EntitySelector, TranslatedString, Translation};
use crate::api::Alert;
use crate::network::{Mode, Network, StopId};
use crate::time::{Instant, Seconds};
use crate::timetable::RunKey;

/// In letters.
const LONGEST_TEXT: usize = 4000;
const MOST_FOR_A_RIDE: usize = 10;
/// An alert that names a trip, but neither a date nor a period, means the run within this of it.
const SAME_RUN: Seconds = Seconds(12 * Seconds::HOUR.0);

/// An alert, and where and when it holds.
pub(super) struct Notice {
    alert: Alert,
    issued: Instant,
    /// With none it holds for as long as it is sent.
    periods: Vec<Range<Instant>>,
    selectors: Vec<EntitySelector>,
}

/// A ride, as far as alerts tell rides apart.
pub(crate) struct Passage {
    pub run: RunKey,
    pub stops: [StopId; 2],
    pub times: [Instant; 2],
}

impl Live {
    pub fn alerts(&self, network: &Network, ride: &Passage) -> Vec<Alert> {
        let notices = self.sources.iter().flat_map(|source| &source.reading.notices);
        let mut alerts = Vec::new();
        for notice in notices.filter(|notice| notice.bears_on(network, ride)) {
            if alerts.len() < MOST_FOR_A_RIDE && !alerts.contains(&notice.alert) {
                alerts.push(notice.alert.clone());
            }
        }
        alerts
    }
}

impl Notice {
    /// `None` if it has no text.
    pub fn new(alert: wire::Alert, issued: Instant) -> Option<Self> {
        let mut texts = [&alert.header, &alert.description].into_iter().filter_map(chosen);
        let (header, description) = (texts.next()?, texts.next());
        let is_web = |url: &String| url.starts_with("https://") || url.starts_with("http://");
        let periods = alert.periods.iter().map(|period| {
            instant(period.start).unwrap_or(Instant(0))
                ..instant(period.end).unwrap_or(Instant(i64::MAX))
        });
        let mut selectors = alert.selectors;
        selectors.retain(|selector| *selector != EntitySelector::default());
        Some(Self {
            alert: Alert {
                header: text(header),
                description: description.map(text),
                url: chosen(&alert.url).map(text).filter(is_web),
                language: Some(header.language.clone()).filter(|it| (1..=35).contains(&it.len())),
            },
            issued,
            periods: periods.collect(),
            selectors,
        })
    }

    fn bears_on(&self, network: &Network, ride: &Passage) -> bool {
        let [from, until] = ride.times;
        let overlaps = |period: &Range<Instant>| period.start <= until && from < period.end;
        (self.periods.is_empty() || self.periods.iter().any(overlaps))
            && self.selectors.iter().any(|selector| self.selects(selector, network, ride))
    }

    fn selects(&self, selector: &EntitySelector, network: &Network, ride: &Passage) -> bool {
        let (trip, named) = (&network.trips[ride.run.trip], &selector.trip);
        let line = network.line_of(trip.pattern);
        let fits = |id: &str, own: &str| id.is_empty() || means(id, own);
        let is_mode =
            |code| u16::try_from(code).is_ok_and(|it| Mode::of_route_type(it) == line.mode());
        let is_direction = |direction: Option<u32>| {
            direction.zip(trip.direction).is_none_or(|(named, own)| named == u32::from(own))
        };
        let is_day = match date(&named.start_date) {
            Some(None) if named.is_named() && self.periods.is_empty() => {
                between(self.issued, ride.times[0]).0.abs() <= SAME_RUN.0
            }
            day => day.is_some_and(|day| day.is_none_or(|day| day == ride.run.day)),
        };
        let is_start = time(&named.start_time).flatten().is_none_or(|it| it == ride.run.start)
            || !named.trip_id.is_empty() && network.headways[trip.pattern].is_empty();
        let places = ride.stops.iter().flat_map(|&stop| [Some(stop), network.stops[stop].station]);
        (line.agency.is_empty() || fits(&selector.agency_id, &line.agency))
            && fits(&selector.route_id, &line.id)
            && fits(&named.route_id, &line.id)
            && fits(&named.trip_id, &network.trip_ids[ride.run.trip])
            && selector.route_type.is_none_or(is_mode)
            && is_direction(selector.direction_id)
            && is_direction(named.direction_id)
            && is_day
            && is_start
            && places.flatten().any(|stop| fits(&selector.stop_id, &network.stop_ids[stop]))
    }
}

/// English, else the text with no language, else the first. Some feeds add `en-html`, as markup.
fn chosen(string: &TranslatedString) -> Option<&Translation> {
    let texts = string.translations.iter().filter(|it| !it.text.trim_ascii().is_empty());
    texts.min_by_key(|translation| {
        let language = translation.language.to_ascii_lowercase();
        let is_english = language.split(['-', '_']).next() == Some("en");
        (language.ends_with("html"), !is_english, !language.is_empty())
    })
}

fn text(translation: &Translation) -> String {
    String::from_utf8_lossy(&translation.text).trim().chars().take(LONGEST_TEXT).collect()
}
