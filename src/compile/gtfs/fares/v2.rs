//! The rules of fares v2, and the networks, areas and timeframes that they speak of.

use std::collections::{BTreeMap, BTreeSet};

use super::products::{self, Products};
use super::{Known, Labels, Reader, limit, option, optional_id, reference, required_id};
use crate::api::Error;
use crate::compile::table::{Column, Row};
use crate::network::Service;
use crate::network::fares::{Charge, JoinRule, Label, LegRule, Timeframe, TransferRule};
use crate::time::Seconds;

pub(super) fn read(reader: &mut Reader, known: &mut Known) -> Result<(), Error> {
    if !reader.files.feed.files.contains_key("fare_leg_rules") {
        return Ok(());
    }
    let products = products::read(reader)?;
    let networks = networks(reader, known)?;
    let areas = areas(reader, known)?;
    let timeframes = timeframes(reader, known)?;
    let (groups, has_priorities) = leg_rules(reader, &products, [&networks, &areas, &timeframes])?;
    if !has_priorities {
        spell_out_empty_cells(reader, known, [&networks, &areas]);
    }
    join_rules(reader, known, &networks)?;
    transfer_rules(reader, &products, &groups)
}

fn networks(reader: &mut Reader, known: &Known) -> Result<Labels, Error> {
    let names = ["route_id", "network_id"];
    let mut lines = reader.rows("route_networks", (names, 2), |row, [route, network]| {
        Ok((row.needs(route, reference(row, route, known.lines)?)?, required_id(row, network)?))
    })?;
    lines.extend(known.networks.clone());
    let networks = Labels::of(lines.iter().map(|(_, network)| network));
    reader.tariff.lines = lines.iter().map(|(line, id)| (*line, networks.get(id))).collect();
    Ok(networks)
}

/// A platform with no area of its own has its station's.
fn areas(reader: &mut Reader, known: &Known) -> Result<Labels, Error> {
    let rows = reader.rows("stop_areas", (["stop_id", "area_id"], 2), |row, [stop, area]| {
        Ok((row.needs(stop, reference(row, stop, &known.stops.by_id)?)?, required_id(row, area)?))
    })?;
    let areas = Labels::of(rows.iter().map(|(_, area)| area));
    let listed: BTreeSet<_> = rows.iter().map(|&(stop, _)| stop).collect();
    for (stop, area) in &rows {
        let platforms = known.stops.platforms.get(stop).into_iter().flatten();
        let stops = platforms.filter(|platform| !listed.contains(platform)).chain([stop]);
        reader.tariff.areas.extend(stops.map(|&stop| (stop, areas.get(area))));
    }
    Ok(areas)
}

fn timeframes(reader: &mut Reader, known: &mut Known) -> Result<Labels, Error> {
    let names = ["timeframe_group_id", "service_id", "start_time", "end_time"];
    let mut rows =
        reader.rows("timeframes", (names, 2), |row, [group, service, from, until]| {
            let start = row.time(from)?.unwrap_or(Seconds::ZERO);
            // A spreadsheet shows 24:00 as 0:00.
            let end = row.time(until)?.filter(|&end| end != Seconds::ZERO).unwrap_or(Seconds::DAY);
            if end <= start || end > Seconds::DAY {
                return Err(row.flaw(until, "is not between start_time and 24:00"));
            }
            Ok((known.services.take_up(row, service)?, required_id(row, group)?, start, end))
        })?;
    rows.sort_unstable();
    let groups = Labels::of(rows.iter().map(|(_, group, ..)| group));
    let (tariff, mut all_days) = (&mut reader.tariff, BTreeMap::new());
    for (service, group, start, end) in rows {
        let days = *all_days.entry(service).or_insert_with(|| {
            tariff.days.push(service.map_or(Service::NEVER, |it| known.services.all[it].clone()))
        });
        tariff.timeframes.push(Timeframe { group: groups.get(&group), days, start, end });
    }
    Ok(groups)
}

/// Gives the leg groups, and whether the table has the column `rule_priority`.
fn leg_rules(
    reader: &mut Reader,
    products: &Products,
    [networks, areas, timeframes]: [&Labels; 3],
) -> Result<(Labels, bool), Error> {
    let names = [
        "fare_product_id",
        "leg_group_id",
        "network_id",
        "from_area_id",
        "to_area_id",
        "from_timeframe_group_id",
        "to_timeframe_group_id",
        "rule_priority",
    ];
    let mut has_priorities = false;
    let rows = reader.rows("fare_leg_rules", (names, 1), |row, columns| {
        let [product, group, network, from, to, start, end, priority] = columns;
        has_priorities = priority.exists();
        // Nothing says when such a rule holds, so it might hold at any time.
        let timeframe = |it| timeframes.in_rule(row, it).map_err(|_| row.flaw(it, "is unknown"));
        let rule = LegRule {
            network: networks.in_rule(row, network)?,
            from_area: areas.in_rule(row, from)?,
            to_area: areas.in_rule(row, to)?,
            from_timeframe: timeframe(start)?,
            to_timeframe: timeframe(end)?,
            priority: row.whole(priority)?.unwrap_or(0),
            group: Label::ANY,
            product: products.in_rule(row, product),
        };
        if rule.product == Label::ANY {
            return Err(row.flaw(product, "is empty"));
        }
        Ok((optional_id(row, group), rule))
    })?;
    let groups = Labels::of(rows.iter().map(|(group, _)| group));
    let rules = rows.iter().map(|(group, rule)| LegRule { group: groups.get(group), ..*rule });
    reader.tariff.leg_rules = rules.collect();
    Ok((groups, has_priorities))
}

/// Without `rule_priority`, an empty cell stands for whatever its column does not name, and a rule
/// without one comes first. Labels and priorities can say the same, so the planner knows one way only.
fn spell_out_empty_cells(reader: &mut Reader, known: &Known, [networks, areas]: [&Labels; 2]) {
    let tariff = &mut reader.tariff;
    let rules = &mut tariff.leg_rules[..];
    for rule in rules.iter_mut() {
        rule.priority =
            u32::from(![rule.network, rule.from_area, rule.to_area].contains(&Label::ANY));
    }
    let (lines, stops) = (known.lines.values().copied(), known.stops.by_id.values().copied());
    let other_lines = others(rules, |it| &mut it.network, networks.spare(), &tariff.lines, lines);
    let (from, to) = (areas.spare(), areas.spare().next());
    let other_origins = others(rules, |it| &mut it.from_area, from, &tariff.areas, stops.clone());
    let other_destinations = others(rules, |it| &mut it.to_area, to, &tariff.areas, stops);
    tariff.lines.extend(other_lines);
    tariff.areas.extend(other_origins.into_iter().chain(other_destinations));
}

/// Writes `label` into a column's empty cells, and gives it to the lines or stops that those mean.
fn others<I: Copy + Ord>(
    rules: &mut [LegRule],
    cell: fn(&mut LegRule) -> &mut Label,
    label: Label,
    labelled: &[(I, Label)],
    all: impl Iterator<Item = I>,
) -> Vec<(I, Label)> {
    let named: BTreeSet<_> = rules.iter_mut().map(|rule| *cell(rule)).collect();
    if !named.contains(&Label::ANY) {
        return Vec::new();
    }
    rules.iter_mut().map(cell).filter(|cell| **cell == Label::ANY).for_each(|cell| *cell = label);
    let mut is_other = BTreeMap::new();
    for (id, own) in labelled {
        *is_other.entry(id).or_insert(false) |= !named.contains(own);
    }
    all.filter(|id| is_other.get(id) != Some(&false)).map(|id| (id, label)).collect()
}

fn join_rules(reader: &mut Reader, known: &Known, networks: &Labels) -> Result<(), Error> {
    let names = ["from_network_id", "to_network_id", "from_stop_id", "to_stop_id"];
    reader.tariff.join_rules = reader.rows("fare_leg_join_rules", (names, 2), |row, columns| {
        let [from_network, to_network, from, to] = columns;
        let stop = |column| reference(row, column, &known.stops.by_id);
        Ok(JoinRule {
            from_network: networks.in_rule(row, from_network)?,
            to_network: networks.in_rule(row, to_network)?,
            stops: match (stop(from)?, stop(to)?) {
                (None, None) => None,
                (off, on) => Some((row.needs(from, off)?, row.needs(to, on)?)),
            },
        })
    })?;
    Ok(())
}

fn transfer_rules(reader: &mut Reader, products: &Products, groups: &Labels) -> Result<(), Error> {
    let names = [
        "fare_transfer_type",
        "from_leg_group_id",
        "to_leg_group_id",
        "transfer_count",
        "duration_limit",
        "duration_limit_type",
        "fare_product_id",
    ];
    let read = |row: &Row, [kind, from, to, count, duration, span, product]: [Column; 7]| {
        let seconds = row.whole(duration)?;
        let span = match seconds {
            Some(_) => row.needs(span, option(row, span, 3)?)?,
            None => 0,
        };
        Ok(TransferRule {
            from_group: groups.in_rule(row, from)?,
            to_group: groups.in_rule(row, to)?,
            most_in_a_row: match row.whole::<i32>(count)? {
                None | Some(-1) => u32::MAX,
                Some(most @ 1..) => most as u32,
                Some(_) => return Err(row.flaw(count, "is neither -1 nor above 0")),
            },
            limit: limit(seconds),
            counts_from_arrival: matches!(span, 2 | 3),
            counts_to_arrival: matches!(span, 0 | 3),
            charge: Charge::ALL[row.needs(kind, option(row, kind, 2)?)?],
            product: products.in_rule(row, product),
        })
    };
    reader.tariff.transfer_rules = reader.rows("fare_transfer_rules", (names, 1), read)?;
    Ok(())
}
