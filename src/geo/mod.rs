//! Places on Earth. Trigonometry goes through `libm`, so that every platform computes the same
//! distances.

mod nearby;

pub(crate) use nearby::Nearby;

pub(crate) type Metres = u32;

const EARTH_RADIUS: f64 = 6_371_000.0;

/// How much longer a walk is than the great circle.
const DETOUR: f64 = 1.3;

/// A place on Earth, in millionths of a degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub lat: i32,
    pub lon: i32,
}

impl Point {
    pub fn from_degrees(lat: f64, lon: f64) -> Option<Self> {
        (lat.abs() <= 90.0 && lon.abs() <= 180.0)
            .then(|| Self { lat: (lat * 1e6).round() as i32, lon: (lon * 1e6).round() as i32 })
    }

    pub fn degrees(self) -> (f64, f64) {
        (f64::from(self.lat) / 1e6, f64::from(self.lon) / 1e6)
    }

    /// Metres along the great circle.
    pub fn distance(self, other: Self) -> f64 {
        let ((lat, lon), (other_lat, other_lon)) = (self.radians(), other.radians());
        let north = libm::sin((other_lat - lat) / 2.0);
        let east = libm::sin((other_lon - lon) / 2.0);
        let haversine = north * north + libm::cos(lat) * libm::cos(other_lat) * east * east;
        2.0 * EARTH_RADIUS * libm::asin(haversine.sqrt().min(1.0))
    }

    /// The length of a walk, where the streets are not known.
    pub fn walk_to(self, other: Self) -> Metres {
        (self.distance(other) * DETOUR).round() as Metres
    }

    /// The metres of great circle that such a walk can cover.
    pub fn span_of_walk(length: Metres) -> f64 {
        f64::from(length) / DETOUR
    }

    /// Millionths of a degree north or east, whichever is more.
    pub fn degrees_apart(self, other: Self) -> i32 {
        (self.lat - other.lat).abs().max((self.lon - other.lon).abs())
    }

    /// The point at a share of the way to a near one.
    pub fn toward(self, other: Self, share: f64) -> Self {
        let between = |from: i32, to: i32| from + (f64::from(to - from) * share) as i32;
        Self { lat: between(self.lat, other.lat), lon: between(self.lon, other.lon) }
    }

    /// Metres from the Earth's centre. Unlike degrees, these have no seam at the date line.
    pub fn in_space(self) -> [f64; 3] {
        let (lat, lon) = self.radians();
        let across = EARTH_RADIUS * libm::cos(lat);
        [across * libm::cos(lon), across * libm::sin(lon), EARTH_RADIUS * libm::sin(lat)]
    }

    /// Points that lie near each other are mostly near in this order too.
    #[cfg(feature = "compile")]
    pub fn z_order(self) -> u64 {
        let [north, east] = [self.lat + 90_000_000, self.lon + 180_000_000].map(|it| it as u64);
        (0..29).map(|bit| ((north >> bit & 1) << 1 | east >> bit & 1) << (2 * bit)).sum()
    }

    fn radians(self) -> (f64, f64) {
        let (lat, lon) = self.degrees();
        (lat.to_radians(), lon.to_radians())
    }
}

/// A flat map of the few kilometres around a point, in metres north and east of it.
#[derive(Clone, Copy)]
pub(crate) struct Plane {
    centre: Point,
    /// Metres in a millionth of a degree.
    scale: [f64; 2],
}

impl Plane {
    pub fn around(centre: Point) -> Self {
        let north = (EARTH_RADIUS / 1e6).to_radians();
        // At a pole, a few metres would span every longitude.
        Self { centre, scale: [north, north * libm::cos(centre.radians().0).max(0.05)] }
    }

    pub fn place(self, point: Point) -> [f64; 2] {
        self.step(self.centre, point)
    }

    pub fn point(self, [north, east]: [f64; 2]) -> Point {
        let (lat, lon) = ((north / self.scale[0]) as i32, (east / self.scale[1]) as i32);
        Point { lat: self.centre.lat + lat, lon: self.centre.lon + lon }
    }

    pub fn distance(self, from: Point, to: Point) -> f64 {
        Self::length(self.step(from, to))
    }

    pub fn length([north, east]: [f64; 2]) -> f64 {
        (north * north + east * east).sqrt()
    }

    /// The point of a segment that is nearest to the centre: its share of the way, and its place.
    pub fn foot(self, [from, to]: [Point; 2]) -> (f64, [f64; 2]) {
        let (start, step) = (self.place(from), self.step(from, to));
        let square = (step[0] * step[0] + step[1] * step[1]).max(f64::MIN_POSITIVE);
        let share = (-(start[0] * step[0] + start[1] * step[1]) / square).clamp(0.0, 1.0);
        (share, [start[0] + share * step[0], start[1] + share * step[1]])
    }

    fn step(self, from: Point, to: Point) -> [f64; 2] {
        [f64::from(to.lat - from.lat) * self.scale[0], f64::from(to.lon - from.lon) * self.scale[1]]
    }
}

/// Where two segments of a plane meet or touch, as the share of the way along each.
pub(crate) fn meeting(one: [[f64; 2]; 2], other: [[f64; 2]; 2]) -> Option<[f64; 2]> {
    let step = |from: [f64; 2], to: [f64; 2]| [to[0] - from[0], to[1] - from[1]];
    let cross = |a: [f64; 2], b: [f64; 2]| a[0] * b[1] - a[1] * b[0];
    let (own, theirs, apart) =
        (step(one[0], one[1]), step(other[0], other[1]), step(one[0], other[0]));
    let shares = [theirs, own].map(|it| cross(apart, it) / cross(own, theirs));
    shares.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share)).then_some(shares)
}

/// Google's encoded polyline, of precision 5.
pub(crate) fn encode_polyline(points: impl IntoIterator<Item = Point>) -> String {
    let mut text = String::new();
    let mut before = [0, 0];
    for point in points {
        for (micro, before) in [point.lat, point.lon].into_iter().zip(&mut before) {
            let value = (micro + 5).div_euclid(10);
            let step = value - std::mem::replace(before, value);
            let mut bits = ((step << 1) ^ (step >> 31)) as u32;
            while bits >= 32 {
                text.push(char::from((bits & 31 | 32) as u8 + 63));
                bits >>= 5;
            }
            text.push(char::from(bits as u8 + 63));
        }
    }
    text
}

/// It stops at the first letter that is no part of one.
pub(crate) fn decode_polyline(text: &str) -> Vec<Point> {
    let mut letters = text.bytes().map_while(|it| it.checked_sub(63).filter(|&bits| bits < 64));
    let mut step = || {
        let mut bits = 0;
        for shift in (0..30).step_by(5) {
            let letter = letters.next()?;
            bits |= i64::from(letter & 31) << shift;
            if letter < 32 {
                return Some((bits >> 1) ^ -(bits & 1));
            }
        }
        None
    };
    let mut at = [0, 0];
    let point = || {
        at = [at[0] + step()?, at[1] + step()?];
        Point::from_degrees(at[0] as f64 / 1e5, at[1] as f64 / 1e5)
    };
    std::iter::from_fn(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn point((lat, lon): (f64, f64)) -> Point {
        Point::from_degrees(lat, lon).unwrap()
    }

    #[test]
    fn a_polyline_matches_the_example_of_its_specification() {
        let points = [(38.5, -120.2), (40.7, -120.95), (43.252, -126.453)].map(point);
        assert_eq!(encode_polyline(points), "_p~iF~ps|U_ulLnnqC_mqNvxq`@");
        assert_eq!(decode_polyline(&encode_polyline(points)), points);
    }

    #[test]
    fn a_walk_crosses_the_date_line() {
        assert_eq!(point((0.0, 179.9995)).walk_to(point((0.0, -179.9995))), 145);
    }
}
