use crate::network::{Area, Booking, FlexTrip, FlexZone, Notice, OnDemand};
use crate::snapshot::columns::Columns;
use crate::snapshot::encode::{bikes, index};

pub(in crate::snapshot) fn encode(on_demand: &OnDemand, columns: &mut Columns) {
    if !on_demand.trips.is_empty() {
        areas(on_demand, columns);
        bookings(&on_demand.bookings, columns);
        trips(&on_demand.trips, columns);
    }
}

fn areas(on_demand: &OnDemand, columns: &mut Columns) {
    let zones = || on_demand.zones().map(|(_, zone)| zone);
    let rings = || zones().flat_map(FlexZone::rings);
    let polygons = zones().flat_map(|zone| &zone.polygons);
    let areas = || on_demand.areas.iter();
    columns.put("areas.stops", areas().map(|area| area.stops().len() as i64));
    columns.put_steps("areas.stop", areas().flat_map(Area::stops).map(|&it| index(it)));
    columns.put_texts("flexZones.name", zones().map(|zone| &*zone.name));
    columns.put("flexZones.polygons", zones().map(|zone| zone.polygons.len() as i64));
    columns.put("flexZones.rings", polygons.map(|rings| rings.len() as i64));
    columns.put("flexZones.points", rings().map(|ring| ring.len() as i64));
    columns.put_steps("flexZones.lat", rings().flatten().map(|point| point.lat));
    columns.put_steps("flexZones.lon", rings().flatten().map(|point| point.lon));
}

fn bookings(all: &[Booking], columns: &mut Columns) {
    let notice = |booking: &Booking| match booking.notice {
        Notice::None => vec![0i64],
        Notice::Ahead(time) => vec![1, time.0.into()],
        Notice::DaysBefore { days, time, .. } => vec![2, days.into(), time.0.into()],
    };
    columns.put("bookings.notice", all.iter().flat_map(notice));
    let counted = all.iter().filter_map(|booking| match booking.notice {
        Notice::DaysBefore { counted, .. } => Some(counted),
        _ => None,
    });
    columns.put_ids_from_one("bookings.counted", counted);
    columns.put_texts("bookings.phone", all.iter().map(|it| &*it.phone));
    columns.put_texts("bookings.url", all.iter().map(|it| &*it.url));
    columns.put_texts("bookings.message", all.iter().map(|it| &*it.message));
}

fn trips(all: &[FlexTrip], columns: &mut Columns) {
    let detours = || all.iter().flat_map(|it| [it.mean, it.safe]);
    let calls = || all.iter().flat_map(|it| &it.calls);
    columns.put_texts("flexTrips.id", all.iter().map(|it| &*it.id));
    columns.put_texts("flexTrips.headsign", all.iter().map(|it| &*it.headsign));
    columns.put_steps("flexTrips.line", all.iter().map(|it| index(it.line)));
    columns.put_steps("flexTrips.service", all.iter().map(|it| index(it.service)));
    columns.put("flexTrips.stepFree", all.iter().map(|it| it.step_free as u8));
    columns.put("flexTrips.bikes", all.iter().map(|it| bikes(it.bikes)));
    columns.put("flexTrips.calls", all.iter().map(|it| it.calls.len() as i64));
    columns.put("flexTrips.percent", detours().map(|it| it.map_or(0, |it| it.percent)));
    columns.put("flexTrips.offset", detours().flatten().map(|it| it.offset.0));
    columns.put_steps("flexCalls.area", calls().map(|it| index(it.area)));
    columns.put_steps("flexCalls.start", calls().map(|it| it.window[0].0));
    columns.put("flexCalls.span", calls().map(|it| (it.window[1] - it.window[0]).0));
    columns.put("flexCalls.flags", calls().flat_map(|it| [it.is_fixed, it.picks_up, it.sets_down]));
    columns.put_ids_from_one("flexCalls.booking", calls().flat_map(|it| it.bookings));
}
