//! Trips. They are the bulk of a country, and a request needs few, so there they stay packed.

use super::{Outcome, TIMES};
use crate::api::Error;
use crate::network::{Network, PatternId, Trip};
use crate::snapshot::columns::{Bookmark, Columns, Numbers};
use crate::snapshot::damaged;
use crate::table::{Id, PAGE, Pages};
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

struct Reader {
    /// The sizes of the tables that a trip points into, in the order of [`COLUMNS`].
    sizes: [usize; 6],
    /// For each pattern, the index of the first trip after its own.
    ends: Vec<u32>,
}

/// Checks every trip, so that unpacking one later cannot fail.
pub(super) fn trips(columns: &Columns, network: &mut Network) -> Outcome {
    let (count, mut numbers) = (network.trip_ids.len(), COLUMNS.map(|it| columns.numbers(it)));
    numbers[7] = columns.numbers_or_zeros(COLUMNS[7]);
    let Network { services, timings, numberings, headsigns, signages, patterns, .. } = &network;
    let reader = Reader {
        sizes: [services.len(), timings.len(), numberings.len(), headsigns.len(), signages.len(), count],
        ends: patterns.iter().map(|it| it.trips.end.index() as u32).collect(),
    };
    let (packed, mut bookmarks) = (numbers.each_ref().map(Numbers::rest), Vec::new());
    for page in 0..count.div_ceil(PAGE) {
        bookmarks.push(numbers.each_ref().map(Numbers::bookmark));
        for trip in reader.page(&mut numbers, page)? {
            let calls = network.calls[trip.pattern].len();
            if network.timings[trip.timing].len() != calls
                || network.numberings[trip.numbering].len() != calls
            {
                return Err(damaged("a trip does not fit its pattern"));
            }
            if count <= FEW_TRIPS {
                network.trips.push(trip);
            }
        }
    }
    if count > FEW_TRIPS {
        let packed = packed.map(Bookmark::keep);
        network.trips = Pages::packed(count, move |page| {
            let mut numbers = std::array::from_fn(|it| bookmarks[page][it].open(&packed[it]));
            reader.page(&mut numbers, page).expect("every trip has been checked")
        });
    }
    Ok(())
}

impl Reader {
    fn page(&self, numbers: &mut [Numbers; 8], page: usize) -> Result<Vec<Trip>, Error> {
        let [service, start, timing, numbering, headsign, signage, block, direction] = numbers;
        let [services, timings, numberings, headsigns, signages, count] = self.sizes;
        let mut pattern = self.ends.partition_point(|&end| end as usize <= page * PAGE);
        let mut trips = Vec::with_capacity(PAGE);
        for index in (page * PAGE..count).take(PAGE) {
            pattern += usize::from(self.ends[pattern] as usize == index);
            trips.push(Trip {
                pattern: PatternId::new(pattern),
                service: service.id(services)?,
                start: Seconds(start.step(TIMES)?),
                timing: timing.id(timings)?,
                numbering: numbering.id(numberings)?,
                headsign: headsign.id(headsigns)?,
                signage: signage.optional_id(signages)?,
                block: block.optional_id(count)?,
                direction: [None, Some(false), Some(true)][direction.step(0..=2usize)?],
            });
        }
        Ok(trips)
    }
}
