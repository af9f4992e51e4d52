//! Ranks names against what has been typed. Scores and losses are counted in words.

use std::cmp::Reverse;

use super::houses;
use super::index::{Index, Name, NameId, Owner};
use super::lexicon::Lexicon;
use super::typed::{INITIALS, Likeness, MISTYPED, SAME, Typed};
use super::word::WordSet;
use crate::geo::{Plane, Point};
use crate::network::{AddressId, LandmarkId, Network};
use crate::order::Order;

/// The loss for a typed word that the name lacks: the district or town that it lies in, an extra
/// word, the region, a house number that its street does not have, or any other.
const OWN_AREA: f32 = 0.02;
const EXTRA: f32 = 0.12;
const REGION: f32 = 0.25;
const UNKNOWN_HOUSE: f32 = 0.1;
const STRAY: f32 = 1.1;
/// Beside a name that is typed whole, other words most likely name a town that the feed does not.
const BESIDE_WHOLE: f32 = 0.7;
/// The loss for a word of the name that was not typed: a minor one, one in another part of a name
/// of which a part was typed whole, or any other.
const MINOR: f32 = 0.015;
const OTHER_PART: f32 = 0.05;
const UNTYPED: f32 = 0.14;
/// For a name of which only minor words were typed, as "BER" begins the Berlin of thousands.
const ONLY_MINOR: f32 = 0.3;
/// For each typed word that does not follow the one before, or start the name.
const OUT_OF_ORDER: f32 = 0.05;
/// A stop whose whole name was typed is not outranked by a busier one that is only alike.
const EXACT_STOP: f32 = 0.45;
/// A match that loses more is never taken unasked.
const MOST_LOSS: f32 = 0.62;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub name: NameId,
    pub part: Part,
    pub point: Point,
    pub score: f32,
    /// Every typed word is accounted for, and none by a guess.
    pub is_firm: bool,
    /// The text is the whole name, but for case, accents and punctuation.
    pub is_exact: bool,
}

/// Which part of a street is meant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Whole,
    House(AddressId),
    /// With the index of the typed word that is its number.
    UnknownHouse(usize),
    /// With this other street.
    Corner(LandmarkId),
}

/// Which typed words mean which of a name's.
#[derive(Default)]
struct Pairing {
    typed: WordSet,
    /// Those that fit by more than initials.
    firm: WordSet,
    own: WordSet,
    loss: f32,
    breaks: u32,
    is_guess: bool,
}

pub(super) struct Ranker<'a> {
    network: &'a Network,
    index: &'a Index,
    typed: &'a Typed<'a>,
    /// The words that are to be accounted for.
    all: WordSet,
    extra: WordSet,
    regional: WordSet,
    numeric: WordSet,
    labels: WordSet,
    /// Words such as "road" and "hill", which many names share.
    kinds: WordSet,
    /// A match needs one of these.
    telling: WordSet,
    /// Towns and districts that the text names: by which words, where, and their radius.
    areas: Vec<(WordSet, Plane, f64)>,
    pairs: Vec<(Reverse<Likeness>, WordSet, WordSet)>,
}

impl<'a> Ranker<'a> {
    pub fn new(
        network: &'a Network,
        index: &'a Index,
        lexicon: &Lexicon,
        typed: &'a Typed<'a>,
        all: WordSet,
    ) -> Self {
        let extra = typed.those(|word| lexicon.is_extra(&word.text));
        let regional = typed.those(|word| index.regional_words.contains(&word.text));
        let telling =
            [all & !extra & !regional, all & !extra].into_iter().find(|&it| it != 0).unwrap_or(all);
        let numeric = typed.those(|word| word.text.contains(|it: char| it.is_ascii_digit()));
        let kinds = typed.those(|word| lexicon.is_common(&word.text));
        let (areas, pairs) = Default::default();
        let mut ranker = Self {
            network,
            index,
            typed,
            all,
            extra,
            regional,
            numeric,
            labels: typed.those(|word| word.is_label()),
            kinds,
            telling,
            areas,
            pairs,
        };
        ranker.areas = index.areas.iter().filter_map(|&name| ranker.area(name)).collect();
        ranker
    }

    pub fn fit_all(self) -> Vec<Match> {
        self.fit_those(2, |_| true)
    }

    /// Whole streets that account for every word.
    pub fn fit_streets(self) -> Vec<Match> {
        let streets = &self.network.streets;
        let is_street =
            |it: &Name| matches!(it.owner, Owner::Landmark(id) if streets.landmarks[id].is_street);
        let mut matches = self.fit_those(0, is_street);
        matches.retain(|it| it.part == Part::Whole);
        matches
    }

    fn fit_those(mut self, most_strays: u32, is_wanted: impl Fn(&Name) -> bool) -> Vec<Match> {
        let optional = self.extra | self.regional | self.numeric;
        let needed = self.all & !self.areas.iter().fold(optional, |words, area| words | area.0);
        let mut matches = Vec::new();
        for (name, spelling) in self.index.spellings.entries() {
            let touching = spelling.iter().fold(0, |words, it| words | self.typed.touching[it.0]);
            if touching & self.telling != 0
                && (needed & !touching).count_ones() <= most_strays
                && is_wanted(&self.index.names[name])
            {
                matches.extend(self.fit(name));
            }
        }
        matches
    }

    fn area(&mut self, id: NameId) -> Option<(WordSet, Plane, f64)> {
        let name @ &Name { owner: Owner::Landmark(landmark), .. } = &self.index.names[id] else {
            return None;
        };
        let pairing = self.pair(id);
        let radius = self.network.streets.landmarks[landmark].radius;
        (pairing.own != 0 && name.is_whole_in(pairing.own))
            .then(|| (pairing.typed, Plane::around(name.point), radius.into()))
    }

    fn fit(&mut self, id: NameId) -> Option<Match> {
        let (name, pairing) = (&self.index.names[id], self.pair(id));
        if pairing.firm & self.telling == 0 {
            return None;
        }
        let (streets, untyped) = (&self.network.streets, untyped(name, pairing.own));
        let (mut left, mut loss) = (self.all & !pairing.typed, pairing.loss);
        let (mut part, mut point) = (Part::Whole, name.point);
        let street = match name.owner {
            Owner::Landmark(id) if streets.landmarks[id].is_street => Some(id),
            _ => None,
        };
        // "Bassaleg Road" names one street, and not every Road that lies near Bassaleg.
        let is_only_its_kind = pairing.typed.is_power_of_two() && pairing.typed & self.kinds != 0;
        if street.is_some() && is_only_its_kind && left & !self.numeric & !self.extra != 0 {
            return None;
        }
        let typed_labels = left & self.labels;
        if let Some(street) = street.filter(|_| left & self.numeric != 0) {
            let (house, words) =
                houses::find(streets, street, &self.typed.words, left & self.numeric, left);
            left &= !words;
            part = house.map_or(Part::UnknownHouse(words.trailing_zeros() as usize), Part::House);
            point = house.map_or(point, |house| streets.addresses[house].point);
            // The street must fit first: most streets have a number 14.
            loss += untyped + if house.is_none() { UNKNOWN_HOUSE } else { 0.0 };
        }
        let has_other_label = typed_labels != 0 && name.labels & !pairing.own != 0;
        let is_only_its_number = left != 0
            && (pairing.typed & !self.numeric == 0
                || pairing.typed & self.numeric != 0
                    && pairing.own & !name.minor & !name.labels == 0);
        // "100 Broadway" is an address, and not the stop at Broadway and 100 St.
        let is_an_address = street.is_none()
            && pairing.typed & self.numeric == 1
            && pairing.breaks > 0
            && name.words & !pairing.own != 0
            && pairing.typed.count_ones() == 2;
        let is_exact = left == 0 && loss == 0.0 && pairing.own == name.words && pairing.breaks == 0;
        let is_inside =
            |area: &&(WordSet, Plane, f64)| Plane::length(area.1.place(name.point)) <= area.2;
        let own_areas = self.areas.iter().filter(is_inside).fold(0, |words, area| words | area.0);
        // Beside an address, other numbers are a postcode or a flat.
        let extra = self.extra | if matches!(part, Part::House(_)) { self.numeric } else { 0 };
        for (words, each) in [(own_areas, OWN_AREA), (extra, EXTRA), (self.regional, REGION)] {
            loss += each * (left & words).count_ones() as f32;
            left &= !words;
        }
        let is_whole = name.is_whole_in(pairing.own) && pairing.loss < 0.1 && pairing.breaks == 0;
        if left.count_ones() > if is_whole { 2 } else { pairing.firm.count_ones().min(2) } {
            return None;
        }
        loss += if is_whole { BESIDE_WHOLE } else { STRAY } * left.count_ones() as f32;
        let standing = match name.owner {
            Owner::Stop(_) if is_exact => EXACT_STOP + name.standing.max(0.0),
            _ => name.standing,
        };
        let untyped =
            untyped + if pairing.own & !name.minor == 0 && !is_exact { ONLY_MINOR } else { 0.0 };
        let score = standing - loss - untyped - OUT_OF_ORDER * pairing.breaks as f32;
        let is_firm = loss <= MOST_LOSS
            && !pairing.is_guess
            && !has_other_label
            && !is_only_its_number
            && !is_an_address;
        Some(Match { name: id, part, point, score, is_firm, is_exact })
    }

    /// The likest first, with no word used twice.
    fn pair(&mut self, name: NameId) -> Pairing {
        self.pairs.clear();
        for &(term, own) in
            self.index.spellings[name].iter().filter(|it| self.typed.touching[it.0] != 0)
        {
            let alike = self
                .typed
                .spans
                .iter()
                .filter(|span| span.likeness[term] > 0 && span.words & !self.all == 0);
            self.pairs.extend(alike.map(|span| (Reverse(span.likeness[term]), span.words, own)));
        }
        self.pairs.order();
        let mut pairing = Pairing::default();
        self.pairs.retain(|&(Reverse(likeness), typed, own)| {
            let is_free = pairing.typed & typed == 0 && pairing.own & own == 0;
            if is_free {
                pairing.typed |= typed;
                pairing.own |= own;
                pairing.firm |= if likeness == INITIALS { 0 } else { typed };
                pairing.is_guess |= likeness <= MISTYPED;
                pairing.loss += f32::from(SAME - likeness) / f32::from(SAME);
            }
            is_free
        });
        // Minor words that were left out are no break.
        let skipped = self.index.names[name].minor & !pairing.own;
        for &(_, typed, own) in &self.pairs {
            let before = self.pairs.iter().filter(|it| it.1 < typed).max_by_key(|it| it.1);
            let next = before.map_or(0, |it| WordSet::BITS - it.2.leading_zeros());
            pairing.breaks +=
                u32::from(own.trailing_zeros() != next + (skipped >> next).trailing_ones());
        }
        pairing
    }
}

fn untyped(name: &Name, typed: WordSet) -> f32 {
    let major = name.words & !name.minor;
    let (mut starts, mut is_part_whole) = (name.part_starts, false);
    while starts != 0 {
        let rest = starts & (starts - 1);
        let part = lowest(rest).wrapping_sub(lowest(starts)) & major;
        is_part_whole |= part != 0 && part & !typed == 0;
        starts = rest;
    }
    let each = if is_part_whole { OTHER_PART } else { UNTYPED };
    // The first few tell the most.
    each * ((major & !typed).count_ones() as f32).sqrt()
        + MINOR * (name.minor & !typed).count_ones() as f32
}

fn lowest(words: WordSet) -> WordSet {
    words & words.wrapping_neg()
}
