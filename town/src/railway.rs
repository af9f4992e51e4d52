//! The trains that join the districts, along each row and each column of them.

use crate::delay::DelayProcess;
use crate::geometry::Point;
use crate::network::{self, Kind, Line, Network};
use crate::{Town, names};

pub fn build(town: &Town) -> Network {
    let mut railway = Network::default();
    if town.districts == 1 {
        return railway;
    }
    let part = town.districts;
    let words = names::words(&mut town.random("districts", 0));
    let mut platforms = Vec::new();
    for district in 0..town.districts {
        let name = format!("{} Central", names::of_district(&words, district));
        let point = town.centre_of(district) + Point { x: -110.0, y: -90.0 };
        let (station, pair) = network::station(&format!("{part}.R{district}"), &name, point);
        railway.stops.push(station);
        railway.stops.extend(pair.clone());
        platforms.push(pair);
    }

    let width = town.districts_per_row();
    let rows = platforms.chunks(width).map(<[_]>::to_vec);
    let columns = (0..width).map(|x| platforms[x..].iter().step_by(width).cloned().collect());
    let mut random = town.random("lines", part);
    for (number, places) in (1..).zip(rows.chain(columns).filter(|places| places.len() > 1)) {
        railway.lines.push(Line {
            id: format!("{part}.R{number}"),
            name: format!("R{number}"),
            kind: Kind::Train,
            color: "37474F",
            ways: network::ways(&places),
            headway: 20,
            phase: random.u32(..60),
            delays: DelayProcess::TRAIN,
        });
    }
    railway
}
