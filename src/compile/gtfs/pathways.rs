//! Reads the corridors, stairs and lifts of stations.

use super::corridors::{Corridors, Junction, Link};
use super::levels::Level;
use super::stops::Stops;
use super::{ById, Files};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::limits;
use crate::compile::report::Action;
use crate::compile::table::{Column, Flaw, Row};
use crate::geo::{Metres, Point};
use crate::network::{Cue, Means, Network, StepFree, Way};
use crate::time::Seconds;

/// By `pathway_mode`.
const MODES: [Means; 8] = {
    use Means::{Escalator, Lift, Path, Stairs};
    [Path, Path, Stairs, Path, Escalator, Lift, Path, Path]
};
const WALKWAY: u8 = 1;

/// The steepest ramp that GTFS expects a wheelchair to manage.
const STEEPEST_SLOPE: f64 = 0.083;

pub(super) fn read(
    files: &mut Files,
    stops: &Stops,
    levels: &ById<Level>,
    draft: &mut Draft,
) -> Result<(), Error> {
    let (log, mut corridors) = (files.tables.log, Corridors::default());
    let names = ["from_stop_id", "to_stop_id", "pathway_mode", "is_bidirectional"];
    let Some(table) = files.dispensable("pathways", &names)? else { return Ok(()) };
    let [from, to, mode, both_ways] = table.columns(names);
    let [length, time, stairs, slope] =
        table.columns(["length", "traversal_time", "stair_count", "max_slope"]);
    let (signs, file) =
        (table.columns(["signposted_as", "reversed_signposted_as"]), table.file.clone());
    table.each_row(|row| {
        let network = &draft.network;
        let ends = [junction(row, from, stops, network)?, junction(row, to, stops, network)?];
        let mode = row.option(mode, 7).unwrap_or(WALKWAY);
        let steps =
            row.or_empty(row.whole::<i16>(stairs)).map_or(0, |count| i32::from(count).abs());
        let means = match MODES[usize::from(mode)] {
            Means::Path if steps > 0 => Means::Stairs,
            means => means,
        };
        let direct = ends[0].1.zip(ends[1].1).map_or(0.0, |(a, b)| a.distance(b));
        let metres = row.or_empty(row.decimal(length)).filter(|&metres| metres > 0.0);
        let distance = metres.unwrap_or(direct).min(1e6).round() as Metres;
        let way = match row.or_empty(row.whole::<u16>(time)) {
            // Over 3 m/s: some feeds give lengths in feet.
            Some(time @ 5..) if mode == WALKWAY && distance > 3 * u32::from(time) => {
                row.mend(
                    "length cannot be walked in traversal_time, and is estimated",
                    row.text(length),
                );
                Way { distance: u32::from(time) * 5 / 4, paced: 0, fixed: Seconds(time.into()) }
            }
            // Exporters write 0 or 1 for a time that they do not know.
            Some(time @ 1..) if time >= 5 || distance <= 30 => {
                Way { distance, paced: 0, fixed: Seconds(time.into()) }
            }
            _ => Way { distance, paced: distance, fixed: usual_delay(means, steps) },
        };
        let is_barred = |&(end, _): &(Junction, _)| {
            let stop = end.stop().map(|stop| network.stops[stop]);
            stop.is_some_and(|it| it.is_entrance && it.step_free == StepFree::No)
        };
        let is_step_free = !matches!(means, Means::Stairs | Means::Escalator)
            && row.or_empty(row.decimal(slope)).is_none_or(|slope| slope.abs() <= STEEPEST_SLOPE)
            && !ends.iter().any(is_barred);

        let landings = [from, to].map(|column| stops.landings.get(row.text(column)));
        let floors = landings.map(|it| levels.get(&it?.level).map(|level| &*level.name));
        let directions = if row.option(both_ways, 1) == Some(0) { 1 } else { 2 };
        for (start, end) in [(0, 1), (1, 0)].into_iter().take(directions) {
            let is_lift = means == Means::Lift && ends[start].0.stop().is_none();
            let cue = Cue {
                means,
                distance: way.distance,
                sign: draft.sign(&row.name(signs[start])?),
                name: landings[start].filter(|_| is_lift).and_then(|it| draft.sign(&it.name)),
                level: floors[end].filter(|_| floors[0] != floors[1]).and_then(|it| draft.sign(it)),
            };
            corridors.add(ends[start].0, Link { to: ends[end].0, way, is_step_free, cue });
        }
        Ok(())
    })?;

    let locked = corridors.reduce(draft).ok_or_else(|| {
        let limit = limits::PATHWAY_STEPS;
        files.error(format!(
            "pathways.txt joins so many places that searching it passes the limit of {limit} steps"
        ))
    })?;
    for platform in locked {
        let reason = "a platform has a way in or a way out but not both, so it is walked both ways";
        log.add((&file, 1), Action::Mended, reason, &draft.network.stop_ids[platform]);
    }
    Ok(())
}

/// What a link takes beyond its length, where the feed gives no time.
fn usual_delay(means: Means, steps: i32) -> Seconds {
    Seconds(match means {
        Means::Lift => 60,
        Means::Stairs | Means::Escalator if steps == 0 => 20,
        _ => steps,
    })
}

fn junction(
    row: &Row,
    column: Column,
    stops: &Stops,
    network: &Network,
) -> Result<(Junction, Option<Point>), Flaw> {
    if let Some(&(node, point)) = stops.nodes.get(row.text(column)) {
        return Ok((Junction::Node(node), point));
    }
    let stop = super::look_up(row, column, &stops.by_id)?;
    if network.stops[stop].is_station {
        return Err(row.flaw(column, "is a station, not a place within one"));
    }
    Ok((Junction::Stop(stop), Some(network.stops[stop].point)))
}
