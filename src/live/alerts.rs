//! Finds the alerts that bear on a ride, and what they close.

use std::cmp::Reverse;
use std::ops::Range;

use super::markup::plain_text;
use super::message::bound;
use super::selector::Selector;
use super::wire::{self, TimeRange, TranslatedString, effect};
use super::{Index, Live, Reader};
use crate::api::{Alert, PresentAlert, Severity};
use crate::network::{Network, PatternId, StopId, Wording, nearest_language};
use crate::order::Order;
use crate::time::{Instant, Seconds};
use crate::timetable::{Closure, RunKey};

/// In bytes, with its markup.
const LONGEST_TEXT: usize = 8000;
const MOST_LANGUAGES: usize = 20;
const MOST_FOR_A_RIDE: usize = 10;
const MOST_LISTED: usize = 200;
/// An alert that names a trip, but neither a date nor a period, means the run within this of it.
const SAME_RUN: Seconds = Seconds(12 * Seconds::HOUR.0);

/// An alert, and where and when it holds.
pub(super) struct Notice {
    header: Texts,
    description: Texts,
    url: Texts,
    severity: Option<Severity>,
    effect: i32,
    issued: Instant,
    /// When to tell riders. With none it holds as long as it is sent.
    periods: Vec<Range<Instant>>,
    /// Those in which it takes effect. If it has only others, it is a mere announcement.
    impact: Vec<Range<Instant>>,
    selectors: Vec<Selector>,
}

/// Each a language and a text.
struct Texts(Vec<[String; 2]>);

/// A ride, as far as alerts tell rides apart.
pub(crate) struct Passage {
    pub run: RunKey,
    pub stops: [StopId; 2],
    pub times: [Instant; 2],
}

impl Live {
    /// The severest first. Also tells whether one of them is about lifts or the like.
    pub fn alerts(&self, network: &Network, language: &str, ride: &Passage) -> (Vec<Alert>, bool) {
        let twins = self.index.iter().flat_map(|index| index.twins.of(network, ride.run));
        let twins = twins.map(|(twin, run)| {
            let stops = ride.stops.map(|stop| twin.stop(network, stop).unwrap_or(stop));
            Passage { run, stops, ..*ride }
        });
        let twins: Vec<_> = twins.collect();
        let notices =
            self.notices(|it| twins.iter().chain([ride]).any(|ride| it.bears_on(network, ride)));
        let mut alerts = Vec::new();
        for alert in notices.iter().filter_map(|it| it.alert(language)) {
            if alerts.len() < MOST_FOR_A_RIDE && !alerts.contains(&alert) {
                alerts.push(alert);
            }
        }
        let is_outage = |it: &&Notice| {
            it.effect == effect::ACCESSIBILITY_ISSUE && overlaps(&it.impact, ride.times)
        };
        (alerts, notices.iter().any(is_outage))
    }

    pub fn present_alerts(&self, wording: Wording, language: &str) -> Vec<PresentAlert> {
        let holds = |it: &Notice| {
            self.present().is_some_and(|now| overlaps(&it.periods, [now; 2]))
                && !it.selectors.is_empty()
        };
        let names = |all: &mut dyn Iterator<Item = &str>| {
            let mut names = Vec::new();
            all.for_each(|name| {
                names.extend(
                    (names.len() < 30 && !names.iter().any(|it| it == name))
                        .then(|| name.to_owned()),
                )
            });
            names
        };
        let listed = self.notices(holds).into_iter().filter_map(|notice| {
            let (stops, selectors) = (&wording.network.stops, || notice.selectors.iter());
            Some(PresentAlert {
                alert: notice.alert(language)?,
                lines: names(&mut selectors().flat_map(|it| &it.lines).map(|&it| wording.line(it))),
                stops: names(
                    &mut selectors()
                        .flat_map(|it| &it.stops)
                        .map(|&it| wording.stop(stops[it].station.unwrap_or(it))),
                ),
            })
        });
        listed.take(MOST_LISTED).collect()
    }

    fn notices(&self, is_wanted: impl Fn(&Notice) -> bool) -> Vec<&Notice> {
        let all = self.sources.iter().flat_map(|source| &source.reading.notices);
        let mut notices: Vec<_> = all.filter(|it| is_wanted(it)).collect();
        notices.order_by_key(|it| Reverse(it.weight()));
        notices
    }
}

impl Reader<'_> {
    /// `None` if it has neither a text nor an effect.
    pub(super) fn notice(&self, alert: wire::Alert) -> Option<Notice> {
        let periods = |all: &[TimeRange]| -> Vec<_> {
            all.iter()
                .map(|it| {
                    bound(it.start).unwrap_or(Instant(0))
                        ..bound(it.end).unwrap_or(Instant(i64::MAX))
                })
                .collect()
        };
        let (told, mut impact) =
            (periods(&alert.communication_periods), periods(&alert.impact_periods));
        // `active_period` counts only where neither of its successors is given.
        if told.is_empty() && impact.is_empty() {
            impact = periods(&alert.active_periods);
        }
        let is_about_access = alert.effect == effect::ACCESSIBILITY_ISSUE;
        let notice = Notice {
            header: Texts::of(&alert.header, plain_text),
            description: Texts::of(&alert.description, plain_text),
            url: Texts::of(&alert.url, |url| url.trim().to_owned()),
            severity: [Severity::Info, Severity::Warning, Severity::Severe]
                .get((alert.severity as usize).wrapping_sub(2))
                .copied(),
            effect: alert.effect,
            issued: self.timestamp,
            periods: [&told[..], &impact].concat(),
            impact,
            selectors: alert
                .selectors
                .into_iter()
                .take_while(|_| self.may_spend(100))
                .filter_map(|it| self.selector(it, is_about_access))
                .collect(),
        };
        (notice.effect == effect::NO_SERVICE || notice.alert("").is_some()).then_some(notice)
    }
}

impl Notice {
    pub fn closures<'a>(
        &'a self,
        network: &'a Network,
        index: &'a Index,
    ) -> impl Iterator<Item = Vec<(PatternId, Closure)>> + 'a {
        self.selectors.iter().filter(|_| self.effect == effect::NO_SERVICE).flat_map(
            move |selector| {
                // Nobody can tell how long one with no period will be sent, so it is not held against next week.
                let reach = if selector.is_undated() { SAME_RUN } else { Seconds::DAY };
                let unstated =
                    self.periods.is_empty().then(|| self.issued - reach..self.issued + reach);
                self.impact
                    .iter()
                    .cloned()
                    .chain(unstated)
                    .map(move |during| selector.closures(network, index, &during))
            },
        )
    }

    fn alert(&self, language: &str) -> Option<Alert> {
        let mut texts =
            [&self.header, &self.description].into_iter().filter_map(|it| it.chosen(language));
        let ([tag, header], description) = (texts.next()?, texts.next());
        let is_web = |url: &String| url.starts_with("https://") || url.starts_with("http://");
        Some(Alert {
            header: header.clone(),
            description: description.map(|[_, text]| text.clone()),
            url: self.url.chosen(language).map(|[_, url]| url.clone()).filter(is_web),
            language: Some(tag.clone()).filter(|it| (1..=35).contains(&it.len())),
            severity: self.severity,
        })
    }

    /// One of no stated severity counts as more than information, and less than a warning.
    fn weight(&self) -> (u8, bool) {
        let severity = match self.severity {
            Some(Severity::Info) => 0,
            None => 1,
            Some(Severity::Warning) => 2,
            Some(Severity::Severe) => 3,
        };
        (severity, [effect::NO_SERVICE, effect::ACCESSIBILITY_ISSUE].contains(&self.effect))
    }

    fn bears_on(&self, network: &Network, ride: &Passage) -> bool {
        let is_same_run =
            !self.periods.is_empty() || self.issued.until(ride.times[0]).0.abs() <= SAME_RUN.0;
        let selects = |it: &Selector| {
            (is_same_run || !it.is_undated()) && it.selects(network, ride.run, ride.stops)
        };
        overlaps(&self.periods, ride.times) && self.selectors.iter().any(selects)
    }
}

/// No period at all means always.
fn overlaps(periods: &[Range<Instant>], [from, until]: [Instant; 2]) -> bool {
    periods.is_empty() || periods.iter().any(|it| it.start <= until && from < it.end)
}

impl Texts {
    fn of(string: &TranslatedString, tidy: fn(&str) -> String) -> Self {
        let mut all: Vec<_> = string
            .translations
            .iter()
            .take(MOST_LANGUAGES)
            .map(|it| {
                [
                    it.language.clone(),
                    tidy(&String::from_utf8_lossy(&it.text[..it.text.len().min(LONGEST_TEXT)])),
                ]
            })
            .collect();
        all.retain(|[_, text]| !text.is_empty());
        Self(all)
    }

    /// The rider's language, else English, else the text with none, else the first. `en-html` yields to `en`.
    fn chosen(&self, language: &str) -> Option<&[String; 2]> {
        let tags = || self.0.iter().map(|[tag, _]| tag.as_str());
        let found = [language, "en"]
            .into_iter()
            .filter(|it| !it.is_empty())
            .find_map(|wanted| nearest_language(wanted, tags()));
        self.0.get(found.or_else(|| tags().position(str::is_empty)).unwrap_or(0))
    }
}
