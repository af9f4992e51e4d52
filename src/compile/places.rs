//! Reads a list of places: a table, or one place a line.

use super::Source;
use super::archive::Archive;
use super::progress::Meter;
use super::report::{Action, Log, excerpt};
use super::table::Tables;
use crate::api::{Error, ErrorCode};
use crate::spelling;

const COLUMNS: [&str; 5] = [
    "id|name|label|stop_id|stop_name",
    "lat|latitude|stop_lat|y",
    "lon|lng|long|longitude|stop_lon|x",
    "place|address|name",
    "stop_id",
];
const MOST: usize = 100_000;

pub(crate) struct Listed {
    pub label: String,
    /// As a request has it.
    pub place: String,
    /// Its file and line.
    pub source: String,
}

pub(crate) fn read(source: Source) -> Result<Vec<Listed>, Error> {
    let (log, meter) = (Log::default(), Meter::default());
    let mut tables =
        Tables::new(Archive::open(source, ErrorCode::BadRequest, |_| true)?, &log, &meter);
    if tables.archive.files.len() != 1 {
        return Err(tables.archive.error("it must be one file of places"));
    }
    let (name, mut places, mut fault) = (tables.archive.name.clone(), Vec::new(), None);
    let is_table = if let Ok(table) =
        tables.open(0, &["lat|latitude|stop_lat|y|place|address|name|stop_id"])
    {
        let [label, lat, lon, place, stop] = table.columns(COLUMNS);
        table.each_row(|row| {
            let (source, cells) =
                (format!("{name} line {}", row.line), [lat, lon].map(|it| row.text(it)));
            let place = match cells.map(spelling::decimal) {
                [Some(lat), Some(lon)] => format!("{lat},{lon}"),
                _ if cells != [""; 2] => {
                    fault.get_or_insert(format!(
                        "{source}: {:?} is no latitude and longitude",
                        excerpt(&cells.join(" "))
                    ));
                    return Ok(());
                }
                _ if row.text(stop).is_empty() => row.text(place).to_owned(),
                _ => format!("stop:{}", row.text(stop)),
            };
            let label =
                Some(row.text(label)).filter(|it| !it.is_empty()).unwrap_or(&place).to_owned();
            places.push(Listed { label, place, source });
            Ok(())
        })?;
        true
    } else {
        false
    };
    if !is_table {
        let text =
            tables.text(0).map_err(|cause| tables.archive.error(cause))?.replace("\r\n", "\n");
        let lines =
            (1..).zip(text.split(['\n', '\r']).map(|it| it.trim_start_matches('\u{feff}').trim()));
        places.extend(lines.filter(|it| !it.1.is_empty()).map(|(line, place)| Listed {
            label: place.to_owned(),
            place: place.to_owned(),
            source: format!("{name} line {line}"),
        }));
    }
    // A matrix with a place left out would look whole.
    let broken = log.findings().into_iter().find(|it| is_table && it.action == Action::Dropped);
    match fault.or(broken.map(|it| it.to_string())) {
        Some(cause) => Err(ErrorCode::BadRequest.because(cause)),
        None if places.is_empty() => Err(tables.archive.error("it lists no place")),
        None if places.len() > MOST => {
            Err(tables.archive.error(format!("it has over {MOST} places")))
        }
        None => Ok(places),
    }
}
