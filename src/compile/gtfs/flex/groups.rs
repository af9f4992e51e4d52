//! Groups of stops. The drafts list the members in `location_groups.txt` itself or in
//! `stop_areas.txt`, and allow zones among them.

use std::collections::{BTreeMap, BTreeSet};

use super::{Files, Flex, Location, Stops, rows};
use crate::compile::gtfs::{look_up, optional_id};
use crate::compile::table::{Column, Flaw, Row};

#[derive(Default)]
pub(super) struct Group {
    pub name: String,
    /// Stops and zones.
    pub members: BTreeSet<Location>,
}

impl Flex {
    pub(super) fn read_groups(&mut self, files: &mut Files, stops: &Stops) {
        let names = ["location_group_id", "location_id|stop_id", "location_group_name"];
        let mut listed = rows(files, "location_groups", (names, 1), |row, [id, member, name]| {
            let is_member = !optional_id(row, member).is_empty();
            let member = is_member.then(|| self.member(row, member, stops)).transpose()?;
            Ok((row.id(id)?.to_owned(), member, row.name(name)?.into_owned()))
        });
        let names = ["location_group_id", "stop_id"];
        listed.extend(rows(files, "location_group_stops", (names, 2), |row, [id, member]| {
            Ok((row.id(id)?.to_owned(), Some(self.member(row, member, stops)?), String::new()))
        }));
        // The faults of these two are for the fares to report.
        let grouped = BTreeSet::from_iter(listed.iter().map(|(id, ..)| id.clone()));
        let mut areas = rows(files, "areas", (["area_id", "area_name"], 1), |row, [id, name]| {
            Ok((row.text(id).to_owned(), None, row.name(name).unwrap_or_default().into_owned()))
        });
        areas.extend(rows(
            files,
            "stop_areas",
            (["area_id", "stop_id"], 2),
            |row, [id, member]| {
                Ok((row.text(id).to_owned(), self.member(row, member, stops).ok(), String::new()))
            },
        ));
        listed.extend(areas.into_iter().filter(|(id, ..)| !grouped.contains(id)));

        let mut groups = BTreeMap::<_, Group>::new();
        for (id, member, name) in listed {
            let group = groups.entry(id).or_default();
            group.members.extend(member);
            if group.name.is_empty() {
                group.name = name;
            }
        }
        for (id, group) in groups.into_iter().filter(|(_, group)| !group.members.is_empty()) {
            self.group_ids.insert(id.into(), Location::Group(self.groups.len()));
            self.groups.push(group);
        }
    }

    fn member(&mut self, row: &Row, column: Column, stops: &Stops) -> Result<Location, Flaw> {
        let stop = look_up(row, column, &stops.by_id).map(Location::Stop);
        let member = stop.or_else(|_| look_up(row, column, &self.zone_ids))?;
        let points = match member {
            Location::Zone(zone) => self.zones[zone].rings().map(<[_]>::len).sum(),
            Location::Stop(stop) => stops.platforms.get(&stop).map_or(1, Vec::len),
            Location::Group(_) => 0,
        };
        self.spend(points, row.text(column))?;
        Ok(member)
    }
}
