//! Stops, and the ways between them.

use std::ops::RangeInclusive;

use super::{Outcome, several};
use crate::api::Error;
use crate::geo::Metres;
use crate::network::{Cue, Means, Network, Pathway, StepFree, Stop, Walk, Way};
use crate::snapshot::columns::{Columns, point};
use crate::snapshot::damaged;
use crate::time::{Instant, Seconds, Zone};

const LONGEST_WALK: Metres = 100_000;

pub(super) fn zones(columns: &Columns, network: &mut Network) -> Outcome {
    const OFFSETS: RangeInclusive<i32> = -Seconds::DAY.0..=Seconds::DAY.0;
    let [mut first_offsets, mut counts, mut instants, mut offsets] =
        ["zones.firstOffset", "zones.count", "zones.change", "zones.offset"]
            .map(|c| columns.numbers(c));
    let mut zones = columns.texts("zones.name")?.map(|name| {
        let changes = several(&mut counts, || {
            Ok((Instant(instants.step(i64::MIN..=i64::MAX)?), Seconds(offsets.next(OFFSETS)?)))
        })?;
        let first_offset = Seconds(first_offsets.next(OFFSETS)?);
        let zone = Zone { name: name.to_owned(), first_offset, changes };
        if zone.changes.is_sorted() { Ok(zone) } else { Err(instants.fault()) }
    });
    network.zone = zones.next().ok_or_else(|| damaged("it has no time zone"))??;
    network.stop_zones = zones.collect::<Result<_, _>>()?;
    Ok(())
}

pub(super) fn stops(columns: &Columns, network: &mut Network) -> Outcome {
    network.stop_ids = columns.texts_by_id("stops.id")?;
    network.stop_names = columns.texts_by_id("stops.name")?;
    network.platform_codes = columns.texts_by_id("stops.platform")?;
    let count = network.stop_ids.len();
    if network.stop_names.len() != count || network.platform_codes.len() != count {
        return Err(damaged("stops and their names differ in number"));
    }
    let [mut lat, mut lon, mut station, mut step_free, mut zone] =
        ["stops.lat", "stops.lon", "stops.station", "stops.stepFree", "stops.zone"]
            .map(|c| columns.numbers(c));
    let [mut is_station, mut is_entrance, mut is_indoors] =
        ["stops.isStation", "stops.isEntrance", "stops.isIndoors"].map(|c| columns.numbers(c));
    let mut is_placeless = columns.numbers_or_zeros("stops.isPlaceless");
    for _ in 0..count {
        network.stops.push(Stop {
            point: point(&mut lat, &mut lon, 1)?,
            is_station: is_station.flag()?,
            is_entrance: is_entrance.flag()?,
            is_indoors: is_indoors.flag()?,
            is_placeless: is_placeless.flag()?,
            station: station.optional_id(count)?,
            step_free: step_free.one_of(&StepFree::ALL)?,
            zone: zone.optional_id(network.stop_zones.len())?,
        });
    }
    let is_misplaced = |stop: &Stop| {
        stop.station.is_some_and(|station| stop.is_station || !network.stops[station].is_station)
    };
    if network.stops.iter().any(is_misplaced) { Err(station.fault()) } else { Ok(()) }
}

pub(super) fn walks(columns: &Columns, network: &mut Network) -> Outcome {
    let stops = &network.stops;
    let [mut counts, mut targets, mut excesses, mut detours] =
        ["walks.count", "walks.to", "walks.excess", "walks.stepFree"]
            .map(|name| columns.numbers(name));
    let mut pairs = Vec::new();
    for from in stops.ids() {
        for _ in 0..counts.count()? {
            let to = targets.id(stops.len())?;
            if to <= from || 2 * pairs.len() >= Network::MOST_WALKS {
                return Err(targets.fault());
            }
            let estimate = i64::from(stops[from].point.walk_to(stops[to].point));
            let distance =
                (estimate + excesses.next(-estimate..=i64::from(LONGEST_WALK) - estimate)?) as u32;
            let detour = detours.next(-1..=i64::from(LONGEST_WALK))?;
            let step_free = Metres::try_from(detour).ok().map(|detour| distance + detour);
            pairs.push((from, Walk::new(to, distance, step_free)));
        }
    }
    network.walks = Walk::by_stop(stops.len(), pairs);
    Ok(())
}

pub(super) fn cues(columns: &Columns, network: &mut Network) -> Outcome {
    network.signs = columns.texts_by_id("signs")?;
    let [mut counts, mut means, mut distances, mut signs, mut names, mut levels] =
        ["cues.count", "cues.means", "cues.distance", "cues.sign", "cues.name", "cues.level"]
            .map(|name| columns.numbers(name));
    while counts.has_more() {
        network.cues.try_push(counts.count()?, || {
            Ok(Cue {
                means: means.one_of(&Means::ALL)?,
                distance: distances.next(0..=LONGEST_WALK)?,
                sign: signs.id_from_one(network.signs.len())?,
                name: names.id_from_one(network.signs.len())?,
                level: levels.id_from_one(network.signs.len())?,
            })
        })?;
    }
    Ok(())
}

pub(super) fn pathways(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut targets, mut has_step_free] =
        ["pathways.count", "pathways.to", "pathways.hasStepFree"].map(|name| columns.numbers(name));
    let [mut distances, mut paced, mut fixed] =
        ["ways.distance", "ways.paced", "ways.fixed"].map(|name| columns.numbers(name));
    let mut cues = columns.numbers_or_zeros("pathways.cues");
    let mut cues = || cues.id_from_one(network.cues.len());
    let mut way = || {
        let distance = distances.next(0..=LONGEST_WALK)?;
        let fixed = Seconds(fixed.next(0..=Seconds::DAY.0)?);
        Ok::<_, Error>(Way { distance, paced: paced.next(0..=distance)?, fixed })
    };
    for _ in network.stops.ids() {
        network.pathways.try_push(counts.count()?, || {
            let (to, quickest) = (targets.id(network.stops.len())?, way()?);
            Ok(Pathway {
                to,
                quickest,
                step_free: has_step_free.flag()?.then(&mut way).transpose()?,
                cues: [cues()?, cues()?],
            })
        })?;
    }
    Ok(())
}
