//! The names of stops and lines, and headsigns, in other languages.

use rustc_hash::FxHashMap;

use super::stops::Stops;
use super::trips::{Course, Trips};
use super::{ById, Files, look_up};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::table::{Column, Flaw, Row};
use crate::network::{HeadsignId, LineId, Named, Network};

/// A row may name a text that thousands share, so the size of the file does not bound these.
const MOST: usize = 5_000_000;

const TRANSLATABLE: &str =
    "agency stops routes trips stop_times pathways levels feed_info attributions";

/// What a feed has added to the network.
pub(super) struct Known<'a> {
    pub stops: &'a Stops,
    pub lines: &'a ById<LineId>,
    /// The lines that go by their long names.
    pub long_named: &'a [LineId],
    pub trips: &'a Trips,
}

#[derive(Clone, Copy, PartialEq)]
enum Field {
    StopName,
    LineName { is_long: bool },
    TripHeadsign,
    CallHeadsign,
}

pub(super) fn read(files: &mut Files, known: Known, draft: &mut Draft) -> Result<(), Error> {
    let Some(table) = files.dispensable("translations", &["translation"])? else { return Ok(()) };
    let [table_name, field_name, language, text] =
        table.columns(["table_name", "field_name", "language", "translation"]);
    let [record, sub_record, value] = table.columns(["record_id", "record_sub_id", "field_value"]);
    // The older form names a text, wherever it stands.
    let [old_value, old_language] = table.columns(["trans_id", "lang"]);
    let is_old = old_value.exists() && !table_name.exists();
    let (by_text, mut found) = (known.by_text(&draft.network), Vec::new());
    table.each_row(|row| {
        let bearing = |column| Ok(by_text.get(&*row.name(column)?).into_iter().flatten().copied());
        let [of, field] = [table_name, field_name].map(|it| row.text(it).to_lowercase());
        let field = match (of.trim_end_matches(".txt"), &*field) {
            _ if is_old => None,
            ("stops", "stop_name") => Some(Field::StopName),
            ("routes", "route_short_name") => Some(Field::LineName { is_long: false }),
            ("routes", "route_long_name") => Some(Field::LineName { is_long: true }),
            ("trips", "trip_headsign") => Some(Field::TripHeadsign),
            ("stop_times", "stop_headsign") => Some(Field::CallHeadsign),
            (other, _) if TRANSLATABLE.split(' ').any(|it| it == other) => return Ok(()),
            _ => return Err(row.flaw(table_name, "is no table that can be translated")),
        };
        let is_by_id = !row.text(record).is_empty();
        let mut named: Vec<_> = match field {
            None => bearing(old_value)?.collect(),
            Some(field) if is_by_id => {
                Vec::from_iter(known.by_id(draft, field, row, [record, sub_record])?)
            }
            Some(_) => bearing(value)?.collect(),
        };
        named.retain(|&it| field.is_none_or(|field| known.is_of(field, it)));
        let (language, text) =
            (row.id(if is_old { old_language } else { language })?, row.name(text)?);
        if found.len() + named.len() > MOST {
            return Err(Flaw::dropped(
                format!("it passes the limit of {MOST} translations"),
                &text,
            ));
        }
        let named = named.into_iter().filter(|_| !text.is_empty());
        found.extend(named.map(|of| (!is_by_id, of, language.to_owned(), text.to_string())));
        Ok(())
    })?;
    // A row that names its record goes before one that names a text.
    found.sort_by_key(|&(is_by_text, ..)| is_by_text);
    for (_, of, language, text) in found {
        draft.translations.entry((of, language)).or_insert(text);
    }
    Ok(())
}

impl Known<'_> {
    fn by_text<'a>(&self, network: &'a Network) -> FxHashMap<&'a str, Vec<Named>> {
        let stops = self.stops.by_id.values().map(|&id| (&network.stop_names[id], Named::Stop(id)));
        let lines = self.lines.values().map(|&id| (&*network.lines[id].name, Named::Line(id)));
        let headsigns = network.headsigns.entries().map(|(id, text)| (text, Named::Headsign(id)));
        let mut all: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (text, named) in stops.chain(lines).chain(headsigns).filter(|it| !it.0.is_empty()) {
            all.entry(text).or_default().push(named);
        }
        all
    }

    fn by_id(
        &self,
        draft: &Draft,
        field: Field,
        row: &Row,
        [record, sub_record]: [Column; 2],
    ) -> Result<Option<Named>, Flaw> {
        let network = &draft.network;
        Ok(match field {
            Field::StopName if self.stops.nodes.contains_key(row.text(record)) => None,
            Field::StopName => {
                // A boarding area stands for its platform, but has a name of its own.
                let stop = look_up(row, record, &self.stops.by_id)?;
                let is_area = self.stops.by_id.contains_key(row.text(record))
                    && network.stop_ids[stop] != *row.text(record);
                (!is_area).then_some(Named::Stop(stop))
            }
            Field::LineName { .. } => Some(Named::Line(look_up(row, record, self.lines)?)),
            Field::TripHeadsign | Field::CallHeadsign => {
                let trip = &self.trips.rows[look_up(row, record, &self.trips.by_id)?];
                let number = row.whole::<u32>(sub_record)?.filter(|_| field == Field::CallHeadsign);
                let headsign = |course: Course| -> Option<HeadsignId> {
                    let numbers = &draft.numberings.lists[course.numbering];
                    let position = number.map_or(Some(0), |it| numbers.binary_search(&it).ok())?;
                    let changes = course.signage.map_or(&[][..], |it| &draft.signages.lists[it]);
                    Some(
                        changes
                            .iter()
                            .rfind(|it| it.0 as usize <= position)
                            .map_or(course.headsign, |it| it.1),
                    )
                };
                let is_meant = |id: &HeadsignId| {
                    field == Field::CallHeadsign || network.headsigns[*id] == *trip.headsign
                };
                trip.course.and_then(headsign).filter(is_meant).map(Named::Headsign)
            }
        })
    }

    fn is_of(&self, field: Field, named: Named) -> bool {
        match (field, named) {
            (Field::LineName { is_long }, Named::Line(line)) => {
                is_long == self.long_named.binary_search(&line).is_ok()
            }
            (Field::StopName, Named::Stop(_))
            | (Field::TripHeadsign | Field::CallHeadsign, Named::Headsign(_)) => true,
            _ => false,
        }
    }
}
