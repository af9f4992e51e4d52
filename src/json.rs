//! JSON that is taken apart only as far as it is asked, so that a faulty item spoils no other.
//!
//! It builds no tree, and uses little of `serde_json`, since it is part of the planner's module.

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

/// The text of one well-formed value. What is absent, or of another kind, reads as nothing.
#[derive(Clone, Copy)]
pub(crate) struct Json<'a>(pub &'a str);

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Self, serde_json::Error> {
        serde_json::from_str(text.trim_start_matches('\u{feff}')).map(Self::of)
    }

    pub fn fields<const N: usize>(self, names: [&str; N]) -> [Self; N] {
        let all: FxHashMap<String, &RawValue> = serde_json::from_str(self.0).unwrap_or_default();
        names.map(|name| all.get(name).map_or(Self("null"), |&value| Self::of(value)))
    }

    pub fn field(self, name: &str) -> Self {
        self.fields([name])[0]
    }

    pub fn items(self) -> Option<Vec<Self>> {
        let items: Vec<&RawValue> = serde_json::from_str(self.0).ok()?;
        Some(items.into_iter().map(Self::of).collect())
    }

    /// Without padding. Feeds write ids as numbers and numbers as strings, so any scalar has a text.
    pub fn text(self) -> Option<String> {
        let text: String = match self.0.as_bytes().first()? {
            b'"' => serde_json::from_str(self.0).ok()?,
            b'{' | b'[' | b'n' => return None,
            _ => self.0.to_owned(),
        };
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// True is 1, and false is 0.
    pub fn count(self) -> Option<u32> {
        crate::spelling::whole(&self.text()?)?.try_into().ok()
    }

    #[cfg(feature = "compile")]
    pub fn decimal(self) -> Option<f64> {
        crate::spelling::decimal(&self.text()?)
    }

    fn of(value: &'a RawValue) -> Self {
        Self(value.get())
    }
}
