//! The docks of shared bikes as columns, and back.

use super::columns::{Columns, point};
use crate::api::Error;
use crate::network::{Dock, Network};

#[cfg(feature = "compile")]
pub(super) fn encode(docks: &[Dock], columns: &mut Columns) {
    if docks.is_empty() {
        return;
    }
    columns.put_texts("docks.id", docks.iter().map(|it| &*it.id));
    columns.put_texts("docks.name", docks.iter().map(|it| &*it.name));
    columns.put_steps("docks.lat", docks.iter().map(|it| it.point.lat));
    columns.put_steps("docks.lon", docks.iter().map(|it| it.point.lon));
    columns.put("docks.capacity", docks.iter().map(|it| it.capacity.map_or(-1, i64::from)));
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let [mut lat, mut lon, mut capacities] =
        ["docks.lat", "docks.lon", "docks.capacity"].map(|name| columns.numbers(name));
    let mut names = columns.required_texts("docks.name")?;
    for id in columns.texts("docks.id")? {
        network.docks.push(Dock {
            id: id.to_owned(),
            name: names()?,
            point: point(&mut lat, &mut lon, 1)?,
            capacity: capacities.next(-1..=i64::from(u32::MAX))?.try_into().ok(),
        });
    }
    Ok(())
}
