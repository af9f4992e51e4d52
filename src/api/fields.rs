//! Reads a [`Request`] field by field. A derived reader would not name the field at fault, and in
//! JavaScript would pass over a misspelt one.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::Request;

impl<'de> Deserialize<'de> for Request {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(RequestVisitor)
    }
}

struct RequestVisitor;

impl<'de> Visitor<'de> for RequestVisitor {
    type Value = Request;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a request: an object with \"from\" and \"to\"")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Request, A::Error> {
        let mut request = Request::new("", "");
        while let Some((name, value)) = map.next_entry::<String, Value>()? {
            if !matches!(value, Value::Absent) {
                set(&mut request, &name, value).map_err(de::Error::custom)?;
            }
        }
        Ok(request)
    }
}

fn set(request: &mut Request, name: &str, value: Value) -> Result<(), String> {
    let field = Field { name, value };
    match name {
        "from" => request.from = field.text()?,
        "to" => request.to = field.text()?,
        "at" => request.at = Some(field.text()?),
        "arriveBy" => request.arrive_by = field.flag()?,
        "last" => request.last = field.flag()?,
        "reliability" => request.reliability = field.number()?,
        "transfers" => request.transfers = field.number()?,
        "walking" => request.walking = field.number()?,
        "walkSpeed" => request.walk_speed = field.number()?,
        "maxWalk" => request.max_walk = Some(field.number()?),
        "minChange" => request.min_change = field.count()?,
        "timetableOnly" => request.timetable_only = field.flag()?,
        "engine" => request.engine = field.text()?.parse().map_err(|error| format!("{error}"))?,
        "alternatives" => request.alternatives = field.count()?,
        "confidence" => request.confidence = Some(field.number()?),
        "wheelchair" => request.wheelchair = field.flag()?,
        "via" => request.via = Some(field.text()?),
        "avoidLines" => request.avoid_lines = field.texts()?,
        "avoidModes" => {
            let modes = field.texts()?.iter().map(|name| name.parse()).collect::<Result<_, _>>();
            request.avoid_modes = modes.map_err(|error: super::Error| error.message)?;
        }
        "stopsAlong" => request.stops_along = field.flag()?,
        "breakpoints" => request.breakpoints = field.flag()?,
        "id" => request.id = Some(field.text()?),
        "maxChanges" => request.max_changes = Some(field.count()?),
        "mustRide" => request.must_ride = field.flag()?,
        "viaStay" => request.via_stay = Some(field.count()?),
        "access" => request.access = field.text()?.parse().map_err(|error| format!("{error}"))?,
        "egress" => request.egress = field.text()?.parse().map_err(|error| format!("{error}"))?,
        "parkedAt" => request.parked_at = Some(field.text()?),
        "bikeOnBoard" => request.bike_on_board = field.flag()?,
        "bikeSpeed" => request.bike_speed = Some(field.number()?),
        "bookedAt" => request.booked_at = Some(field.text()?),
        _ => return Err(format!("a request has no field {name:?}")),
    }
    Ok(())
}

struct Field<'a> {
    name: &'a str,
    value: Value,
}

impl Field<'_> {
    fn text(self) -> Result<String, String> {
        match self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.must_be("text")),
        }
    }

    fn texts(self) -> Result<Vec<String>, String> {
        match self.value {
            Value::List(items) => {
                items.into_iter().map(|value| Field { value, ..self }.text()).collect()
            }
            _ => Err(self.must_be("a list of texts")),
        }
    }

    fn flag(self) -> Result<bool, String> {
        match self.value {
            Value::Flag(flag) => Ok(flag),
            _ => Err(self.must_be("true or false")),
        }
    }

    fn number(self) -> Result<f64, String> {
        match self.value {
            Value::Number(number) => Ok(number),
            _ => Err(self.must_be("a number")),
        }
    }

    fn count(self) -> Result<u32, String> {
        match self.value {
            Value::Number(number) if f64::from(number as u32) == number => Ok(number as u32),
            _ => Err(self.must_be("a whole number, 0 or more")),
        }
    }

    fn must_be(&self, kind: &str) -> String {
        let found = match &self.value {
            Value::Absent => "nothing".to_owned(),
            Value::Flag(flag) => flag.to_string(),
            Value::Number(number) => number.to_string(),
            Value::Text(text) => format!("{text:?}"),
            Value::List(_) => "a list".to_owned(),
            Value::Object => "an object".to_owned(),
        };
        format!("{} must be {kind}, not {found}", self.name)
    }
}

enum Value {
    Absent,
    Flag(bool),
    Number(f64),
    Text(String),
    List(Vec<Value>),
    Object,
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("text, a number, true or false")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Absent)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(Value::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Value, A::Error> {
        IgnoredAny.visit_map(entries).map(|_| Value::Object)
    }
}
