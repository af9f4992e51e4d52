//! Travel times between two lists of places, with one search from each origin. See `docs/analysis.md`.

use std::io::{self, Write};

use super::Planner;
use super::question::{Question, time_of};
use crate::api::{EndMode, Error, ErrorCode, Request};
use crate::compile::Source;
use crate::compile::places::{self, Listed};
use crate::csv::Cell;
use crate::evaluate::parallel;
use crate::network::{Region, StopId};
use crate::route::{self, Changes, LongWalks, Query};
use crate::table::Table;
use crate::time::Seconds;
use crate::walk::{Spot, WalkLimits};

/// The chance that a ride is no later: on a typical day, and on a bad one.
const LEVELS: [f64; 2] = [0.5, 0.9];

/// For the command line alone.
#[doc(hidden)]
pub struct Matrix {
    places: [Vec<Listed>; 2],
    /// For each origin and destination.
    times: Vec<Vec<[Seconds; 2]>>,
}

struct Destination {
    spots: Vec<Spot>,
    walks: Vec<(StopId, Seconds)>,
}

impl Matrix {
    /// The request's own places are not read. `progress` is called once for each origin, with their number.
    pub fn make(
        snapshot: &[u8],
        [origins, destinations]: [Source; 2],
        request: &Request,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Self, Error> {
        if request.modes() != [EndMode::Walk; 2] {
            return Err(ErrorCode::BadRequest
                .because("a matrix starts and ends on foot: it knows no access or egress"));
        }
        let (origins, destinations) = (places::read(origins)?, places::read(destinations)?);
        let planner = Planner::open(snapshot)?;
        // All threads must take the same moment for the present.
        let at = Some(planner.city.network.zone.format(time_of(&planner.city, request)?));
        let request =
            &Request { at, from: "0,0".to_owned(), to: "0,0".to_owned(), ..request.clone() };
        let question = Question::read(&planner.city, request)?;
        if question.is_outside_timetable() {
            return Err(ErrorCode::BadRequest.because(question.why_outside_timetable()));
        }
        let spots = |end: usize, listed: &Listed| {
            let mut request = request.clone();
            *[&mut request.from, &mut request.to][end] = listed.place.clone();
            let read = Question::read(&planner.city, &request).map(|it| it.places[end].clone());
            read.map_err(|error| error.code.because(format!("{}: {error}", listed.source)))
        };
        let starts = origins.iter().map(|it| spots(0, it)).collect::<Result<Vec<_>, _>>()?;
        let destination = |listed| {
            let question = Question { places: [Vec::new(), spots(1, listed)?], ..question.clone() };
            let walks = question.ends(WalkLimits::LONGEST).to_destination;
            let [_, spots] = question.places;
            Ok(Destination {
                spots,
                walks: walks.iter().map(|it| (it.stop, it.walk.time)).collect(),
            })
        };
        let ends = destinations.iter().map(destination).collect::<Result<Vec<_>, Error>>()?;
        let long_walks = route::long_walks::where_sparse(&question.changes());
        let row = |planner: &mut Planner, spots: &Vec<Spot>| {
            progress(starts.len());
            planner.times_from(request, spots, &ends, &long_walks)
        };
        let times = parallel::map(&starts, || Planner::open(snapshot), row)?;
        Ok(Self {
            times: times.into_iter().collect::<Result<_, _>>()?,
            places: [origins, destinations],
        })
    }

    /// The pairs, and those of them that have no way.
    pub fn counts(&self) -> [usize; 2] {
        let all = self.times.iter().flatten();
        [all.clone().count(), all.filter(|it| it[0] >= Seconds::FOREVER).count()]
    }

    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "from,to,typical_seconds,bad_day_seconds")?;
        let [origins, destinations] = self
            .places
            .each_ref()
            .map(|all| Vec::from_iter(all.iter().map(|it| Cell(&it.label).to_string())));
        for (from, row) in origins.iter().zip(&self.times) {
            for (to, times) in destinations.iter().zip(row) {
                let [typical, bad] = times
                    .map(|it| if it < Seconds::FOREVER { it.0.to_string() } else { String::new() });
                writeln!(out, "{from},{to},{typical},{bad}")?;
            }
        }
        out.flush()
    }
}

impl Planner {
    fn times_from(
        &mut self,
        request: &Request,
        spots: &[Spot],
        ends: &[Destination],
        long_walks: &LongWalks,
    ) -> Result<Vec<[Seconds; 2]>, Error> {
        self.prepare_for(request);
        let question = Question {
            places: [spots.to_vec(), Vec::new()],
            ..Question::read(&self.city, request)?.within(Region::default())
        };
        let first_walks = question.ends(WalkLimits::LONGEST);
        let query = question.query(question.timetable(&mut self.timetables), &first_walks);
        let query = Query { changes: Changes { long_walks, ..query.changes }, ..query };
        let arrivals = LEVELS.map(|level| {
            let mut times =
                Table::<StopId, _>::filled(Seconds::FOREVER, self.city.network.stops.len());
            let arrivals = route::arrivals(&query, level, 0.0, Seconds::FOREVER);
            arrivals.into_iter().for_each(|(stop, time)| times[stop] = time - query.at);
            times
        });
        let limits =
            WalkLimits { at_an_end: 0, ..WalkLimits::LONGEST.at_most(question.max_walk()) };
        let time = |end: &Destination| {
            let riding = arrivals.each_ref().map(|times| {
                end.walks
                    .iter()
                    .map(|&(stop, walk)| times[stop] + walk)
                    .fold(Seconds::FOREVER, Seconds::min)
            });
            // A search along streets is spared where even the straight line is too long.
            let apart = spots
                .iter()
                .flat_map(|from| end.spots.iter().map(|to| from.point.distance(to.point)));
            let apart = apart.fold(f64::MAX, f64::min);
            let may_win =
                apart <= limits.alone.into() && apart / question.gait.speed < riding[1].0.into();
            let walk = may_win.then(|| {
                self.city.footways.ends(
                    &self.city.network,
                    question.gait,
                    [spots, &end.spots],
                    limits,
                )
            });
            let walk = walk.and_then(|it| it.all_the_way).map_or(Seconds::FOREVER, |it| it.0.time);
            [riding[0], riding[0].max(riding[1])].map(|it| it.min(walk))
        };
        Ok(ends.iter().map(time).collect())
    }
}
