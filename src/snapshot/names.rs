//! Codes, train numbers, translations and credits as columns, and back. Older snapshots have none.

use super::columns::Columns;
use crate::api::Error;
use crate::network::{Named, Network, Translation};

#[cfg(feature = "compile")]
pub(super) fn encode(network: &Network, columns: &mut Columns) {
    use crate::table::Id;

    columns.put_texts("stops.code", network.stop_codes.iter());
    columns.put_texts("trips.name", network.trip_names.iter());
    columns.put_texts("attributions.name", network.attributions.iter().map(|[name, _]| &**name));
    columns.put_texts("attributions.url", network.attributions.iter().map(|[_, url]| &**url));

    let all = || network.translations.all.iter();
    let named = |it: &Translation| match it.of {
        Named::Stop(stop) => (0, stop.index() as i64),
        Named::Line(line) => (1, line.index() as i64),
        Named::Headsign(headsign) => (2, headsign.index() as i64),
    };
    columns.put_texts("languages", network.translations.languages.iter());
    columns.put("translations.kind", all().map(|it| named(it).0));
    columns.put_steps("translations.of", all().map(|it| named(it).1));
    columns.put_steps("translations.language", all().map(|it| it.language.index() as i64));
    columns.put_texts("translations.text", all().map(|it| &*it.text));
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    network.stop_codes = columns.texts_by_id("stops.code")?;
    network.trip_names = columns.texts_by_id("trips.name")?;
    network.trip_names.clear_if_blank();
    let credits = columns.texts("attributions.name")?.zip(columns.texts("attributions.url")?);
    network.attributions = credits.map(|(name, url)| [name.to_owned(), url.to_owned()]).collect();

    let translations = &mut network.translations;
    translations.languages = columns.texts_by_id("languages")?;
    let [mut kinds, mut named, mut languages] =
        ["translations.kind", "translations.of", "translations.language"]
            .map(|name| columns.numbers(name));
    for text in columns.texts("translations.text")? {
        let of = match kinds.next(0..=2)? {
            0 => Named::Stop(named.id(network.stops.len())?),
            1 => Named::Line(named.id(network.lines.len())?),
            _ => Named::Headsign(named.id(network.headsigns.len())?),
        };
        let language = languages.id(translations.languages.len())?;
        translations.all.push(Translation { of, language, text: text.to_owned() });
    }
    if translations.all.is_sorted() { Ok(()) } else { Err(named.fault()) }
}
