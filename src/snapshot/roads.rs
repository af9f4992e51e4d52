//! What bikes and cars add to the streets, as columns and back.

use super::columns::{Columns, point};
use super::streets;
use crate::api::Error;
use crate::network::{CarPark, Cycling, Network, Rules, Streets};

const GRAIN: i32 = Streets::GRAIN;

/// The edges that are not shared with walkers have the usual columns, after this.
const OWN: &str = "roads.";

#[cfg(feature = "compile")]
pub(super) fn encode(Network { streets, roadways, .. }: &Network, columns: &mut Columns) {
    use crate::table::Id;

    if !roadways.has_rules {
        return;
    }
    let edges = || streets.edges.iter().chain(roadways.own.edges.iter());
    let mut kinds: Vec<_> = edges().map(|edge| edge.traits.rules).collect();
    kinds.sort_unstable();
    // The commonest get the shortest numbers.
    let mut kinds: Vec<_> = kinds.chunk_by(|a, b| a == b).collect();
    kinds.sort_by_key(|all| std::cmp::Reverse(all.len()));
    let kinds: Vec<_> = kinds.into_iter().map(|all| all[0]).collect();
    let numbers: rustc_hash::FxHashMap<_, _> = kinds.iter().zip(0u32..).collect();
    columns.put("edges.rules", edges().map(|edge| numbers[&edge.traits.rules]));
    columns.put("rules.bike", kinds.iter().flat_map(|it| it.bike).map(|it| it as u8));
    columns.put("rules.car", kinds.iter().flat_map(|it| it.car));
    columns.put("rules.isPrivateToBikes", kinds.iter().map(|it| it.is_private_to_bikes));
    columns.put("rules.isPrivateToCars", kinds.iter().map(|it| it.is_private_to_cars));

    let (mut own, shared) = (Columns::default(), &roadways.shared);
    own.put("junctions.isShared", shared.iter().map(Option::is_some));
    own.put_steps("junctions.shared", shared.iter().flatten().map(|it| it.index() as i64));
    let points = || roadways.own.junctions.entries().filter(|it| shared[it.0].is_none());
    own.put_steps("junctions.lat", points().map(|it| it.1.lat / GRAIN));
    own.put_steps("junctions.lon", points().map(|it| it.1.lon / GRAIN));
    streets::encode_edges(&roadways.own, &mut own);
    columns.put_under(OWN, own);

    let parks = || roadways.car_parks.iter();
    columns.put_texts("carParks.name", parks().map(|it| &*it.name));
    columns.put_steps("carParks.lat", parks().map(|it| it.point.lat / GRAIN));
    columns.put_steps("carParks.lon", parks().map(|it| it.point.lon / GRAIN));
    columns.put("carParks.isParkAndRide", parks().map(|it| it.is_park_and_ride));
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let (Network { streets, roadways, .. }, kinds) = (network, rules(columns)?);
    if kinds.is_empty() || streets.is_empty() {
        return Ok(());
    }
    roadways.has_rules = true;
    let own = columns.under(OWN);
    let [mut is_shared, mut same, mut lat, mut lon] =
        ["junctions.isShared", "junctions.shared", "junctions.lat", "junctions.lon"]
            .map(|name| own.numbers(name));
    while is_shared.has_more() {
        let shared = is_shared.flag()?.then(|| same.id(streets.junctions.len())).transpose()?;
        roadways.shared.push(shared);
        roadways.own.junctions.push(match shared {
            Some(junction) => streets.junctions[junction],
            None => point(&mut lat, &mut lon, GRAIN)?,
        });
    }
    streets::edges(&own, &mut roadways.own, streets.names.len())?;
    let mut numbers = columns.numbers("edges.rules");
    for edges in [&mut streets.edges, &mut roadways.own.edges] {
        for edge in edges.ids() {
            edges[edge].traits.rules = numbers.one_of(&kinds)?;
        }
    }

    let [mut lat, mut lon, mut flags] =
        ["carParks.lat", "carParks.lon", "carParks.isParkAndRide"].map(|it| columns.numbers(it));
    for name in columns.texts("carParks.name")? {
        let (point, is_park_and_ride) = (point(&mut lat, &mut lon, GRAIN)?, flags.flag()?);
        roadways.car_parks.push(CarPark { point, name: name.to_owned(), is_park_and_ride });
    }
    Ok(())
}

fn rules(columns: &Columns) -> Result<Vec<Rules>, Error> {
    let [mut bike, mut car, mut to_bikes, mut to_cars] =
        ["rules.bike", "rules.car", "rules.isPrivateToBikes", "rules.isPrivateToCars"]
            .map(|name| columns.numbers(name));
    let mut all = Vec::new();
    while bike.has_more() {
        all.push(Rules {
            bike: [bike.one_of(&Cycling::ALL)?, bike.one_of(&Cycling::ALL)?],
            car: [car.next(0..=Rules::FASTEST)?, car.next(0..=Rules::FASTEST)?],
            is_private_to_bikes: to_bikes.flag()?,
            is_private_to_cars: to_cars.flag()?,
        });
    }
    Ok(all)
}

#[cfg(all(test, feature = "compile"))]
mod tests {
    use super::*;
    use crate::geo::Point;
    use crate::network::{EdgeKind, Traits};

    /// One walking edge, one road edge on from it, and a car park.
    const SOUND: [(&str, &[i64]); 17] = [
        ("rules.bike", &[1, 7]),
        ("rules.car", &[30, 0]),
        ("rules.isPrivateToBikes", &[0]),
        ("rules.isPrivateToCars", &[1]),
        ("edges.rules", &[0, 0]),
        ("roads.junctions.isShared", &[1, 0]),
        ("roads.junctions.shared", &[1]),
        ("roads.junctions.lat", &[200]),
        ("roads.junctions.lon", &[0]),
        ("roads.edges.from", &[0]),
        ("roads.edges.to", &[1]),
        ("roads.edges.kind", &[0]),
        ("roads.edges.bends", &[0]),
        ("roads.edges.name", &[0]),
        ("carParks.lat", &[5]),
        ("carParks.lon", &[5]),
        ("carParks.isParkAndRide", &[1]),
    ];

    fn decoded(wrong: &str, values: &[i64]) -> Result<Network, Error> {
        let (mut network, mut columns) = (Network::default(), Columns::default());
        let ends = [0, 1000].map(|lat| network.streets.junctions.push(Point { lat, lon: 0 }));
        network.streets.add_edge(ends, &[], EdgeKind::Ground, Traits::default());
        for (name, sound) in SOUND {
            columns.put(name, if name == wrong { values } else { sound }.iter().copied());
        }
        columns.put_texts("carParks.name", ["Quay"]);
        decode(&columns, &mut network).map(|()| network)
    }

    #[test]
    fn a_number_out_of_range_is_refused_in_every_column() {
        assert_eq!(decoded("", &[]).unwrap().roadways.own.edges.first().unwrap().length, 1112);
        for (name, _) in SOUND {
            for number in [-1 << 40, 1 << 40] {
                assert!(decoded(name, &[number; 2]).is_err(), "{name}");
            }
        }
        assert!(decoded("edges.rules", &[0]).is_err());
        assert!(decoded("rules.car", &[111, 0]).is_err());
    }
}
