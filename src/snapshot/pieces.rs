//! A large snapshot, cut up for download: a base without trips, and pieces that each hold the trips
//! of one district. See `docs/snapshot.md`.

use super::damaged;
use super::decode::{self, trips::Reader};
use super::document::{self, Format};
use crate::api::Error;
use crate::network::{LineId, Network, Service, TripId};
use crate::table::{Id, PAGE, Pages, Texts};

/// Where the trips of a base are to be had.
pub(crate) struct Pieces {
    reader: Reader,
    /// The piece that holds each page of trips.
    of_page: Vec<usize>,
    /// Of each piece that has not been added yet.
    checksums: Vec<Option<u32>>,
}

impl Pieces {
    /// Until its piece is added, a trip has no id and runs on no day.
    pub fn open_base(bytes: &[u8]) -> Result<(Network, Self), Error> {
        let plain = document::unpack(bytes, Format::BASE)?;
        let (columns, _) = document::unseal(&plain, Format::BASE)?;
        let [mut sums, mut pages] =
            ["pieces.checksum", "pieces.ofPage"].map(|it| columns.numbers(it));
        let checksums: Vec<_> =
            (0..sums.len()).map(|_| sums.next(0..=u32::MAX).map(Some)).collect::<Result<_, _>>()?;
        let piece = |_| Ok(pages.next(1..=checksums.len())? - 1);
        let count = columns.numbers("pieces.ofPage").len();
        let of_page: Vec<_> = (0..count).map(piece).collect::<Result<_, Error>>()?;
        let mut reader = None;
        let network = decode::network(&columns, |network| {
            let own = reader.insert(Reader::new(network)).clone();
            let sizes = [network.timings.len(), network.numberings.len(), network.headsigns.len()];
            if own.count().div_ceil(PAGE) != of_page.len() || sizes.contains(&0) {
                return Err(damaged("its trips do not fit its pieces"));
            }
            let never = network.services.push(Service::NEVER);
            network.trip_ids = (0..own.count()).map(|_| "").collect();
            network.trips =
                Pages::packed(own.count(), Box::new(move |it| own.blank_page(it, never)));
            Ok(())
        })?;
        let reader = reader.ok_or_else(|| damaged("it has no trips"))?;
        Ok((network, Self { reader, of_page, checksums }))
    }

    pub fn are_all_added(&self) -> bool {
        self.checksums.iter().all(Option::is_none)
    }

    /// Those that hold trips of the wanted lines, and have not been added.
    pub fn lacking(&self, network: &Network, is_wanted: impl Fn(LineId) -> bool) -> Vec<usize> {
        let mut is_needed = vec![false; self.checksums.len()];
        for pattern in network.patterns.iter().filter(|it| is_wanted(it.line)) {
            let pages =
                pattern.trips.start.index() / PAGE..pattern.trips.end.index().div_ceil(PAGE);
            self.of_page[pages].iter().for_each(|&piece| is_needed[piece] = true);
        }
        (0..is_needed.len()).filter(|&it| is_needed[it] && self.checksums[it].is_some()).collect()
    }

    /// Adds all of them, or none. They may come in any order, and twice.
    pub fn add(&mut self, network: &mut Network, files: &[&[u8]]) -> Result<(), Error> {
        let (mut checksums, mut checked) = (self.checksums.clone(), Vec::new());
        for bytes in files {
            let plain = document::unpack(bytes, Format::PIECE)?;
            let (columns, checksum) = document::unseal(&plain, Format::PIECE)?;
            let number = columns.numbers("pieces.number").count()?;
            match checksums.get_mut(number).map(Option::take) {
                Some(None) => continue,
                Some(Some(expected)) if expected == checksum => {}
                _ => return Err(damaged("one of its pieces is from another timetable")),
            }
            let pages =
                Vec::from_iter((0..self.of_page.len()).filter(|&it| self.of_page[it] == number));
            let (ids, mut count) = (columns.texts_by_id::<usize>("trips.id")?, 0);
            let unpack =
                self.reader.check(&columns, network, pages.clone(), |it| count += it.len())?;
            if ids.len() != count {
                return Err(columns.numbers("trips.id").fault());
            }
            checked.push((pages, ids, unpack));
        }
        let mut ids_of_page = vec![None; self.of_page.len()];
        for (pages, ids, _) in &checked {
            (0..).zip(pages).for_each(|(nth, &page)| ids_of_page[page] = Some((ids, nth)));
        }
        let id = |trip: usize| match ids_of_page[trip / PAGE] {
            Some((ids, nth)) => &ids[nth * PAGE + trip % PAGE],
            None => &network.trip_ids[TripId::new(trip)],
        };
        network.trip_ids = Texts::from_iter((0..self.reader.count()).map(id));
        for (pages, _, unpack) in checked {
            network.trips.replace(pages, unpack);
        }
        self.checksums = checksums;
        Ok(())
    }
}

/// The base, and then its pieces, each with so many pages of trips. Nothing for a small network.
#[cfg(feature = "compile")]
pub fn cut_up(snapshot: &[u8], pages_of_a_piece: usize) -> Result<Vec<Vec<u8>>, Error> {
    use super::columns::Columns;
    use super::encode;
    use crate::network::Territories;

    let network = &super::read(snapshot)?;
    let (count, territories) = (network.trips.len(), Territories::new(network));
    if territories.is_small() {
        return Ok(Vec::new());
    }
    let trips_of = |page: usize| (page * PAGE..count.min((page + 1) * PAGE)).map(TripId::new);
    // A request needs the lines that carry far from a wider area, so those are kept apart.
    let district = |&page: &usize| {
        let mut patterns = trips_of(page).map(|it| network.trips[it].pattern);
        let stop = network.calls[network.trips[TripId::new(page * PAGE)].pattern][0].stop;
        let carries_far = patterns.any(|it| territories.carries_far(network.patterns[it].line));
        (carries_far, network.stops[stop].point.z_order())
    };
    let mut pages = Vec::from_iter(0..count.div_ceil(PAGE));
    pages.sort_by_cached_key(district);

    let (mut files, mut of_page, mut checksums) = (Vec::new(), vec![0; pages.len()], Vec::new());
    for (number, own) in (0_i64..).zip(pages.chunks_mut(pages_of_a_piece)) {
        own.sort_unstable();
        own.iter().for_each(|&page| of_page[page] = number + 1);
        let mut columns = Columns::default();
        columns.put("pieces.number", [number]);
        encode::trips(network, own.iter().flat_map(|&page| trips_of(page)), &mut columns);
        let (file, checksum) = document::seal(columns, Format::PIECE)?;
        files.push(file);
        checksums.push(checksum);
    }
    let mut base = encode::without_trips(network);
    base.put("pieces.ofPage", of_page);
    base.put("pieces.checksum", checksums);
    files.insert(0, document::seal(base, Format::BASE)?.0);
    Ok(files)
}
