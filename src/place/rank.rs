//! Ranks names against what has been typed. Scores and losses are counted in words.

use std::cmp::Reverse;

use super::houses;
use super::index::{Index, Name, NameId, Owner};
use super::lexicon::Lexicon;
use super::typed::{INITIALS, Likeness, SAME, Typed};
use super::word::WordSet;
use crate::geo::{Plane, Point};
use crate::network::{AddressId, Network};
use crate::order::Order;

/// The loss for a typed word that the name lacks: the district or town that it lies in, an extra
/// word, the region, a house number that its street does not have, or any other.
const OWN_AREA: f32 = 0.02;
const EXTRA: f32 = 0.12;
const REGION: f32 = 0.25;
const UNKNOWN_HOUSE: f32 = 0.3;
const STRAY: f32 = 1.1;
/// Beside a name that is typed whole, other words most likely name a town that the feed does not.
const BESIDE_WHOLE: f32 = 0.7;
/// The loss for a word of the name that was not typed: a minor one, one in another part of a name
/// of which a part was typed whole, or any other.
const MINOR: f32 = 0.015;
const OTHER_PART: f32 = 0.05;
const UNTYPED: f32 = 0.14;
/// For each typed word that does not follow the one before, or start the name.
const OUT_OF_ORDER: f32 = 0.05;
/// For each factor of e in kilometres.
const DISTANCE: f32 = 0.07;
/// Matches this far behind the best are noise.
const WINDOW: f32 = 0.9;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub name: NameId,
    pub house: Option<AddressId>,
    pub score: f32,
    /// Of the typed words alone.
    pub loss: f32,
    /// The text is the whole name, but for case, accents and punctuation.
    pub is_exact: bool,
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
}

struct Ranker<'a> {
    network: &'a Network,
    index: &'a Index,
    typed: &'a Typed<'a>,
    extra: WordSet,
    regional: WordSet,
    numeric: WordSet,
    /// A match needs one of these.
    telling: WordSet,
    /// Towns and districts that the text names: by which words, where, and their radius.
    areas: Vec<(WordSet, Plane, f64)>,
    pairs: Vec<(Reverse<Likeness>, WordSet, WordSet)>,
}

/// Best first.
pub(super) fn rank(
    network: &Network,
    index: &Index,
    lexicon: &Lexicon,
    typed: &Typed,
    near: Option<Point>,
) -> Vec<Match> {
    let all = typed.those(|_| true);
    let extra = typed.those(|word| lexicon.is_extra(&word.text));
    let regional = typed.those(|word| index.regional_words.contains(&word.text));
    let telling =
        [all & !extra & !regional, all & !extra].into_iter().find(|&it| it != 0).unwrap_or(all);
    let numeric = typed.those(|word| word.text.contains(|it: char| it.is_ascii_digit()));
    let mut ranker = Ranker {
        network,
        index,
        typed,
        extra,
        regional,
        numeric,
        telling,
        areas: Vec::new(),
        pairs: Vec::new(),
    };
    ranker.areas = index.areas.iter().filter_map(|&name| ranker.area(name)).collect();
    let optional =
        ranker.areas.iter().fold(extra | regional | numeric, |words, area| words | area.0);

    let (plane, mut matches) = (near.map(Plane::around), Vec::new());
    for (name, spelling) in index.spellings.entries() {
        let touching = spelling.iter().fold(0, |words, it| words | typed.touching[it.0]);
        if touching & telling == 0 || (all & !touching & !optional).count_ones() > 2 {
            continue;
        }
        if let Some(mut found) = ranker.fit(name, all) {
            let metres =
                plane.map_or(0.0, |plane| Plane::length(plane.place(index.names[name].point)));
            found.score -= DISTANCE * libm::logf(1.0 + metres as f32 / 1000.0);
            matches.push(found);
        }
    }
    let best = matches.iter().map(|it| it.score).fold(f32::MIN, f32::max);
    matches.retain(|it| it.is_exact || it.score >= best - WINDOW);
    matches.order_by(|a, b| b.score.total_cmp(&a.score));
    matches
}

impl Ranker<'_> {
    fn area(&mut self, id: NameId) -> Option<(WordSet, Plane, f64)> {
        let name @ &Name { owner: Owner::Landmark(landmark), .. } = &self.index.names[id] else {
            return None;
        };
        let pairing = self.pair(id);
        let radius = self.network.streets.landmarks[landmark].radius;
        (pairing.own != 0 && name.is_whole_in(pairing.own))
            .then(|| (pairing.typed, Plane::around(name.point), radius.into()))
    }

    fn fit(&mut self, id: NameId, all: WordSet) -> Option<Match> {
        let (name, pairing) = (&self.index.names[id], self.pair(id));
        if pairing.firm & self.telling == 0 {
            return None;
        }
        let (mut left, mut loss, mut house) = (all & !pairing.typed, pairing.loss, None);
        if let Owner::Landmark(street) = name.owner
            && self.network.streets.landmarks[street].is_street
            && left & self.numeric != 0
        {
            let (found, words) = houses::find(
                &self.network.streets,
                street,
                &self.typed.words,
                left & self.numeric,
                left,
            );
            (house, left) = (found, left & !words);
            loss += if found.is_none() { UNKNOWN_HOUSE } else { 0.0 };
        }
        let is_exact = left == 0 && loss == 0.0 && pairing.own == name.words && pairing.breaks == 0;
        let is_inside =
            |area: &&(WordSet, Plane, f64)| Plane::length(area.1.place(name.point)) <= area.2;
        let own_areas = self.areas.iter().filter(is_inside).fold(0, |words, area| words | area.0);
        // Beside an address, other numbers are a postcode or a flat.
        let extra = self.extra | if house.is_some() { self.numeric } else { 0 };
        for (words, each) in [(own_areas, OWN_AREA), (extra, EXTRA), (self.regional, REGION)] {
            loss += each * (left & words).count_ones() as f32;
            left &= !words;
        }
        let is_whole = name.is_whole_in(pairing.own) && pairing.loss < 0.1 && pairing.breaks == 0;
        if left.count_ones() > if is_whole { 2 } else { pairing.firm.count_ones().min(2) } {
            return None;
        }
        loss += if is_whole { BESIDE_WHOLE } else { STRAY } * left.count_ones() as f32;
        let score = name.standing
            - loss
            - untyped(name, pairing.own)
            - OUT_OF_ORDER * pairing.breaks as f32;
        Some(Match { name: id, house, score, loss, is_exact })
    }

    /// The likest first, with no word used twice.
    fn pair(&mut self, name: NameId) -> Pairing {
        self.pairs.clear();
        for &(term, own) in
            self.index.spellings[name].iter().filter(|it| self.typed.touching[it.0] != 0)
        {
            let alike = self.typed.spans.iter().filter(|span| span.likeness[term] > 0);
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
