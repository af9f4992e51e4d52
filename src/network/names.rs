//! What a feed calls things besides their plain names.

use super::{HeadsignId, LineId, Network, StopId, Trip};
use crate::table::{Id, Texts, ids};

ids! { LanguageId }

/// Scripts in which a feed spells out how its own names are read. Nobody asks for these by language.
const READINGS: [&str; 4] = ["hrkt", "hira", "kana", "latn"];

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Translations {
    /// Tags such as `en` or `zh-Hans`.
    pub languages: Texts<LanguageId>,
    /// Sorted, with one for a thing and a language.
    pub all: Vec<Translation>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Translation {
    pub of: Named,
    pub language: LanguageId,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Named {
    Stop(StopId),
    Line(LineId),
    Headsign(HeadsignId),
}

/// A network's names in one language, where it has them.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub network: &'a Network,
    pub language: Option<LanguageId>,
}

impl Translations {
    pub fn of(&self, named: Named) -> &[Translation] {
        let rest = &self.all[self.all.partition_point(|it| it.of < named)..];
        &rest[..rest.partition_point(|it| it.of == named)]
    }

    pub fn language_for(&self, tag: &str) -> Option<LanguageId> {
        nearest_language(tag, self.languages.iter()).map(LanguageId::new)
    }
}

/// The index of the tag that shares the most with the wanted one, from the start.
pub(crate) fn nearest_language<'a>(
    wanted: &str,
    tags: impl Iterator<Item = &'a str>,
) -> Option<usize> {
    let parts =
        |tag: &str| -> Vec<_> { tag.split(['-', '_']).map(str::to_ascii_lowercase).collect() };
    let wanted = parts(wanted);
    let fits = tags.map(parts).enumerate().filter_map(|(index, own)| {
        let shared = own.iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        let is_reading = own[shared..].iter().any(|part| READINGS.contains(&part.as_str()));
        (shared > 0 && !is_reading).then_some((wanted.len() - shared, own.len() - shared, index))
    });
    fits.min().map(|(.., index)| index)
}

impl<'a> Wording<'a> {
    pub fn stop(self, stop: StopId) -> &'a str {
        self.translated(Named::Stop(stop)).unwrap_or(&self.network.stop_names[stop])
    }

    pub fn line(self, line: LineId) -> &'a str {
        self.translated(Named::Line(line)).unwrap_or(&self.network.lines[line].name)
    }

    /// What the vehicle shows at a call, or else its last stop.
    pub fn headsign(self, trip: &Trip, position: usize) -> &'a str {
        let (network, headsign) = (self.network, self.network.headsign_at(trip, position));
        match (&network.headsigns[headsign], network.calls[trip.pattern].last()) {
            ("", Some(last)) => self.stop(last.stop),
            (own, _) => self.translated(Named::Headsign(headsign)).unwrap_or(own),
        }
    }

    fn translated(self, named: Named) -> Option<&'a str> {
        let language = self.language?;
        let own = self.network.translations.of(named).iter().find(|it| it.language == language);
        own.map(|it| it.text.as_str())
    }
}
