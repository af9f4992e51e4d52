//! Trips. They are the bulk of a country, and a request needs few, so there they stay packed.

use std::sync::Arc;

use super::{Outcome, TIMES};
use crate::api::Error;
use crate::network::{Network, PatternId, ServiceId, Trip};
use crate::snapshot::columns::{Bookmark, Columns, Numbers};
use crate::snapshot::damaged;
use crate::table::{Id, PAGE, Pages, Unpack};
use crate::time::Seconds;

/// No more than this are unpacked at once: New York's, in 9 MB.
const FEW_TRIPS: usize = 250_000;

const COLUMNS: [&str; 8] = [
    "trips.service",
    "trips.start",
    "trips.timing",
    "trips.numbering",
    "trips.headsign",
    "trips.signage",
    "trips.block",
    "trips.direction",
];

/// Reads trips a page at a time.
#[derive(Clone)]
pub(in crate::snapshot) struct Reader {
    /// The sizes of the tables that a trip points into, in the order of [`COLUMNS`].
    sizes: [usize; 5],
    /// For each pattern, the index of the first trip after its own.
    ends: Arc<[u32]>,
}

pub(super) fn trips(columns: &Columns, network: &mut Network) -> Outcome {
    let reader = Reader::new(network);
    network.trip_ids = columns.texts_by_id("trips.id")?;
    if network.trip_ids.len() != reader.count() {
        return Err(columns.numbers("patterns.trips").fault());
    }
    let pages = Vec::from_iter(0..reader.count().div_ceil(PAGE));
    let mut trips = Pages::default();
    let is_few = reader.count() <= FEW_TRIPS;
    let unpack = reader.check(columns, network, pages, |page| {
        page.iter().take_while(|_| is_few).for_each(|&trip| _ = trips.push(trip));
    })?;
    network.trips = if is_few { trips } else { Pages::packed(reader.count(), unpack) };
    Ok(())
}

impl Reader {
    pub fn new(network: &Network) -> Self {
        let Network { services, timings, numberings, headsigns, signages, patterns, .. } = network;
        Self {
            sizes: [
                services.len(),
                timings.len(),
                numberings.len(),
                headsigns.len(),
                signages.len(),
            ],
            ends: patterns.iter().map(|it| it.trips.end.index() as u32).collect(),
        }
    }

    pub fn count(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// Checks the trips of these pages, which the columns hold in this order, and shows each page
    /// to `visit`. Gives the means to unpack the nth of them again, which can then not fail.
    pub fn check(
        &self,
        columns: &Columns,
        network: &Network,
        pages: Vec<usize>,
        mut visit: impl FnMut(&[Trip]),
    ) -> Result<Unpack<Trip>, Error> {
        let mut numbers = COLUMNS.map(|it| columns.numbers(it));
        numbers[7] = columns.numbers_or_zeros(COLUMNS[7]);
        let (packed, mut bookmarks) = (numbers.each_ref().map(Numbers::rest), Vec::new());
        for &page in &pages {
            bookmarks.push(numbers.each_ref().map(Numbers::bookmark));
            let trips = self.page(&mut numbers, page)?;
            let fits = |trip: &Trip| {
                let calls = network.calls[trip.pattern].len();
                network.timings[trip.timing].len() == calls
                    && network.numberings[trip.numbering].len() == calls
            };
            if !trips.iter().all(fits) {
                return Err(damaged("a trip does not fit its pattern"));
            }
            visit(&trips);
        }
        let (reader, packed) = (self.clone(), packed.map(Bookmark::keep));
        Ok(Box::new(move |nth| {
            let mut numbers = std::array::from_fn(|it| bookmarks[nth][it].open(&packed[it]));
            reader.page(&mut numbers, pages[nth]).expect("every trip has been checked")
        }))
    }

    /// A page whose trips have their patterns, and else are the first of everything.
    pub fn blank_page(&self, page: usize, service: ServiceId) -> Vec<Trip> {
        let mut pattern = self.ends.partition_point(|&end| end as usize <= page * PAGE);
        let blank = |index: usize| {
            pattern += usize::from(self.ends[pattern] as usize == index);
            Trip {
                pattern: PatternId::new(pattern),
                service,
                start: Seconds::ZERO,
                timing: Id::new(0),
                numbering: Id::new(0),
                headsign: Id::new(0),
                signage: None,
                block: None,
                direction: None,
            }
        };
        (page * PAGE..self.count().min((page + 1) * PAGE)).map(blank).collect()
    }

    fn page(&self, numbers: &mut [Numbers; 8], page: usize) -> Result<Vec<Trip>, Error> {
        let [service, start, timing, numbering, headsign, signage, block, direction] = numbers;
        let [services, timings, numberings, headsigns, signages] = self.sizes;
        let mut trips = self.blank_page(page, Id::new(0));
        for trip in &mut trips {
            *trip = Trip {
                pattern: trip.pattern,
                service: service.id(services)?,
                start: Seconds(start.step(TIMES)?),
                timing: timing.id(timings)?,
                numbering: numbering.id(numberings)?,
                headsign: headsign.id(headsigns)?,
                signage: signage.optional_id(signages)?,
                block: block.optional_id(self.count())?,
                direction: [None, Some(false), Some(true)][direction.step(0..=2usize)?],
            };
        }
        Ok(trips)
    }
}
