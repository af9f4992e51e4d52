//! Writes the town as GTFS. No generated text holds a comma or a quote, so none is escaped.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::geometry::{Point, on_curve};
use crate::network::{Line, Role, Stop};
use crate::timetable::{self, Service};
use crate::{TIME_ZONE, Town, modes};

const SHAPE_POINTS_PER_SEGMENT: u32 = 6;

pub type Table = BufWriter<File>;

pub fn table(dir: &Path, name: &str, header: &str) -> io::Result<Table> {
    let mut table = BufWriter::with_capacity(1 << 16, File::create(dir.join(name))?);
    writeln!(table, "{header}")?;
    Ok(table)
}

pub fn write(town: &Town, dir: &Path, has_zone: bool) -> io::Result<()> {
    fs::create_dir_all(dir)?;
    write_agency(dir)?;
    write_calendar(dir)?;
    let columns = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station";
    let mut stops = table(dir, "stops.txt", columns)?;
    let columns = "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,\
                   route_text_color";
    let mut routes = table(dir, "routes.txt", columns)?;
    let columns = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence";
    let mut shapes = table(dir, "shapes.txt", columns)?;
    let columns = "route_id,service_id,trip_id,trip_headsign,direction_id,shape_id";
    let mut trips = table(dir, "trips.txt", columns)?;
    let further = if has_zone { modes::CALL_COLUMNS } else { "" };
    let columns = format!("trip_id,arrival_time,departure_time,stop_id,stop_sequence{further}");
    let mut stop_times = table(dir, "stop_times.txt", &columns)?;
    let blanks = String::from_iter(further.matches(','));

    for part in town.parts() {
        for stop in &part.stops {
            write_stop(&mut stops, stop)?;
        }
        for line in &part.lines {
            write_route(&mut routes, line)?;
            write_shapes(&mut shapes, line)?;
            write_trips(&mut trips, &mut stop_times, line, &blanks)?;
        }
    }
    if has_zone {
        modes::write_zone(town, dir, [&mut routes, &mut trips, &mut stop_times])?;
    }
    [stops, routes, shapes, trips, stop_times].iter_mut().try_for_each(Write::flush)
}

fn write_agency(dir: &Path) -> io::Result<()> {
    let mut agency = table(dir, "agency.txt", "agency_id,agency_name,agency_url,agency_timezone")?;
    writeln!(agency, "town,{} Transit (fictional),https://example.org,{TIME_ZONE}", Town::NAME)?;
    agency.flush()
}

fn write_calendar(dir: &Path) -> io::Result<()> {
    let columns =
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";
    let mut calendar = table(dir, "calendar.txt", columns)?;
    let [first, last] = [Town::FIRST_DAY, Town::LAST_DAY].map(|day| day.strftime("%Y%m%d"));
    for service in Service::ALL {
        let days = match service {
            Service::Weekday => "1,1,1,1,1,0,0",
            Service::Saturday => "0,0,0,0,0,1,0",
            Service::Sunday => "0,0,0,0,0,0,1",
        };
        writeln!(calendar, "{},{days},{first},{last}", service.id())?;
    }
    calendar.flush()
}

fn write_stop(stops: &mut Table, stop: &Stop) -> io::Result<()> {
    let (lat, lon) = stop.point.lat_lon();
    let (location_type, parent) = match &stop.role {
        Role::Street => (0, ""),
        Role::Station => (1, ""),
        Role::Platform { station } => (0, station.as_str()),
    };
    writeln!(stops, "{},{},{lat:.6},{lon:.6},{location_type},{parent}", stop.id, stop.name)
}

fn write_route(routes: &mut Table, line: &Line) -> io::Result<()> {
    let Line { id, name, color, .. } = line;
    let (from, to, route_type) = (headsign(line, 1), headsign(line, 0), line.kind.route_type());
    writeln!(routes, "{id},town,{name},{from} – {to},{route_type},{color},FFFFFF")
}

fn write_shapes(shapes: &mut Table, line: &Line) -> io::Result<()> {
    for (direction, stops) in line.ways.iter().enumerate() {
        for (sequence, (lat, lon)) in (1..).zip(shape(stops).iter().map(|point| point.lat_lon())) {
            writeln!(shapes, "{}-{direction},{lat:.6},{lon:.6},{sequence}", line.id)?;
        }
    }
    Ok(())
}

pub fn shape(stops: &[Stop]) -> Vec<Point> {
    let curve: Vec<_> = stops.iter().map(|stop| stop.point).collect();
    let mut points = vec![curve[0]];
    for segment in 0..curve.len() - 1 {
        let share = |step| f64::from(step) / f64::from(SHAPE_POINTS_PER_SEGMENT);
        let steps = 1..=SHAPE_POINTS_PER_SEGMENT;
        points.extend(steps.map(|step| on_curve(&curve, segment, share(step))));
    }
    points
}

/// `blanks` fills the columns that only on-demand calls use.
fn write_trips(
    trips: &mut Table,
    stop_times: &mut Table,
    line: &Line,
    blanks: &str,
) -> io::Result<()> {
    let calls = [0, 1].map(|direction| timetable::calls(line, direction));
    for trip in timetable::trips(line) {
        let (route, id, direction) = (&line.id, &trip.id, trip.direction);
        let (service, headsign) = (trip.service.id(), headsign(line, direction));
        writeln!(trips, "{route},{service},{id},{headsign},{direction},{route}-{direction}")?;
        for (sequence, call) in (1..).zip(&calls[direction]) {
            let [arrival, departure] = [call.arrival, call.departure].map(|t| Time(trip.start + t));
            writeln!(stop_times, "{id},{arrival},{departure},{},{sequence}{blanks}", call.stop.id)?;
        }
    }
    Ok(())
}

fn headsign(line: &Line, direction: usize) -> &str {
    &line.ways[1 - direction][0].name
}

struct Time(u32);

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.0 / 3600, self.0 / 60 % 60, self.0 % 60)
    }
}
