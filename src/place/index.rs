//! Every name that can be searched for, as terms of one vocabulary.

use rustc_hash::FxHashMap;

use super::groups::{GroupId, Groups};
use super::lexicon::Lexicon;
use super::word::{Word, WordSet, joined, words};
use crate::geo::Point;
use crate::network::{Landmark, LandmarkId, Named, Network};
use crate::order::Order;
use crate::table::{Lists, Table, Texts, ids};

ids! { TermId, NameId }

/// What each factor of e in service adds to a stop's score, in words that fit.
const SERVICE: f32 = 0.1;
/// A street or a landmark ranks like a stop with a little less service than most.
const LANDMARK: f32 = -0.04;
/// What a town gains with each kilometre of its radius.
const TOWN: f32 = 0.03;

#[derive(Default)]
pub(super) struct Index {
    /// The words of names, and each two neighbours joined.
    pub terms: Texts<TermId>,
    alphabetical: Vec<TermId>,
    /// Whether a term is a word somewhere, and whether it is a shortened one.
    pub usage: Table<TermId, Usage>,
    pub names: Table<NameId, Name>,
    /// With the words that each term stands for.
    pub spellings: Lists<NameId, (TermId, WordSet)>,
    /// The name that each landmark is shown by.
    pub landmarks: Table<LandmarkId, NameId>,
    /// The names of towns and districts.
    pub areas: Vec<NameId>,
    /// Those of the agencies and the time zone, which riders add to names anywhere in the network.
    pub regional_words: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Usage {
    Joined,
    Word,
    Shortened,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Stop(GroupId),
    Landmark(LandmarkId),
}

pub(super) struct Name {
    pub owner: Owner,
    pub point: Point,
    /// How likely it is to be meant, before anything is typed.
    pub standing: f32,
    pub words: WordSet,
    /// Words such as "station", single letters, the time zone's city, and what is in brackets.
    pub minor: WordSet,
    /// Numbers and single letters, which tell neighbours apart.
    pub labels: WordSet,
    pub part_starts: WordSet,
}

struct Builder<'a> {
    index: Index,
    lexicon: &'a Lexicon,
    known: FxHashMap<String, TermId>,
}

impl Name {
    /// Whether these of its words leave out only minor ones.
    pub fn is_whole_in(&self, words: WordSet) -> bool {
        self.words & !self.minor & !words == 0
    }
}

impl Index {
    pub fn new(network: &Network, groups: &Groups, lexicon: &Lexicon) -> Self {
        let mut builder = Builder { index: Self::default(), lexicon, known: FxHashMap::default() };
        let city = network.zone.name.rsplit('/').next();
        let regional = network.agencies.iter().map(String::as_str).take(3).chain(city);
        builder.index.regional_words =
            regional.flat_map(|name| words(name, lexicon, 8)).map(|word| word.text).collect();
        let service = |id: GroupId| libm::logf(groups.all[id].service as f32 + 1.0);
        let usual = groups.all.ids().map(service).sum::<f32>() / groups.all.len() as f32;
        for (id, group) in groups.all.entries() {
            let mut names: Vec<&str> = Vec::new();
            for &stop in [&group.head].into_iter().chain(&group.stops).take(50) {
                let translated =
                    network.translations.of(Named::Stop(stop)).iter().map(|it| &*it.text);
                for name in [&network.stop_names[stop]].into_iter().chain(translated) {
                    if !names.contains(&name) {
                        names.push(name);
                        builder.add(
                            name,
                            Owner::Stop(id),
                            group.point,
                            SERVICE * (service(id) - usual),
                        );
                    }
                }
            }
        }
        let streets = &network.streets;
        let own = streets.landmark_names.entries().map(|(id, name)| (id, name, true));
        let others = streets.other_names.iter().map(|(id, name)| (*id, &**name, false));
        for (id, text, is_shown) in own.chain(others) {
            let Landmark { point, radius, .. } = streets.landmarks[id];
            let standing = LANDMARK + TOWN * radius as f32 / 1000.0;
            let name = builder.add(text, Owner::Landmark(id), point, standing);
            builder.index.areas.extend((radius > 0).then_some(name));
            if is_shown {
                builder.index.landmarks.push(name);
            }
        }
        let index = builder.index;
        let mut alphabetical: Vec<_> = index.usage.ids().collect();
        alphabetical.order_by_key(|&term| &index.terms[term]);
        Self { alphabetical, ..index }
    }

    pub fn term(&self, text: &str) -> Option<TermId> {
        self.terms_starting(text).next().filter(|it| it.1 == text).map(|it| it.0)
    }

    pub fn terms_starting(&self, start: &str) -> impl Iterator<Item = (TermId, &str)> {
        let from = self.alphabetical.partition_point(|&term| &self.terms[term] < start);
        let rest = self.alphabetical[from..].iter().map(|&term| (term, &self.terms[term]));
        rest.take_while(move |(_, text)| text.starts_with(start))
    }

    /// Whether something else has a name with the same words.
    pub fn has_twin(&self, name: NameId) -> bool {
        let (owner, spelling) = (self.names[name].owner, &self.spellings[name]);
        self.spellings
            .entries()
            .any(|(other, its)| its == spelling && self.names[other].owner != owner)
    }

    /// Whether two names differ only in minor words.
    pub fn are_alike(&self, one: NameId, other: NameId) -> bool {
        let major = |name: NameId| {
            let is_major = move |it: &&(TermId, WordSet)| {
                it.1.is_power_of_two() && it.1 & self.names[name].minor == 0
            };
            self.spellings[name].iter().filter(is_major).map(|it| it.0)
        };
        major(one).next().is_some() && major(one).eq(major(other))
    }
}

impl Builder<'_> {
    fn add(&mut self, text: &str, owner: Owner, point: Point, standing: f32) -> NameId {
        let words = words(text, self.lexicon, WordSet::BITS as usize - 1);
        let mut spelling = Vec::with_capacity(2 * words.len());
        for (position, word) in words.iter().enumerate() {
            let usage = if word.is_shortened { Usage::Shortened } else { Usage::Word };
            spelling.push((self.term(&word.text, usage), 1 << position));
            if let Some(both) = words.get(position + 1).and_then(|next| joined(word, next)) {
                spelling.push((self.term(&both, Usage::Joined), 0b11 << position));
            }
        }
        let those = |test: &dyn Fn(&Word) -> bool| -> WordSet {
            words
                .iter()
                .enumerate()
                .map(|(position, word)| WordSet::from(test(word)) << position)
                .sum()
        };
        let is_minor = |word: &Word| {
            word.is_in_brackets
                || (word.text.len() == 1 && !word.is_numeric())
                || self.lexicon.is_extra(&word.text)
                || (words.len() > 1 && self.index.regional_words.last() == Some(&word.text))
        };
        let (words, minor, part_starts) =
            (those(&|_| true), those(&is_minor), those(&|word| word.starts_part));
        let labels = those(&|word| word.is_label());
        self.index.spellings.push(spelling);
        self.index.names.push(Name { owner, point, standing, words, minor, labels, part_starts })
    }

    fn term(&mut self, text: &str, usage: Usage) -> TermId {
        let index = &mut self.index;
        let term = self.known.get(text).copied().unwrap_or_else(|| {
            index.terms.push(text);
            *self.known.entry(text.to_owned()).or_insert(index.usage.push(usage))
        });
        index.usage[term] = index.usage[term].max(usage);
        term
    }
}
