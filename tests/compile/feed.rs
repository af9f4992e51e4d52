//! A whole feed in one string: each file follows a line `# name`.

use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Feed(pub BTreeMap<String, String>);

impl Feed {
    /// A small fictional town that uses every table of a fixed timetable.
    pub fn riverside() -> Self {
        Self(BTreeMap::new()).with(include_str!("riverside.txt"))
    }

    /// Its stops, with on-demand rides and the GBFS files of shared bikes.
    pub fn dial_a_ride() -> Self {
        let mut feed = Self::riverside();
        feed.0
            .retain(|name, _| ["agency.txt", "stops.txt", "calendar_dates.txt"].contains(&&**name));
        feed.with(include_str!("dial-a-ride.txt"))
    }

    /// Adds or replaces files.
    pub fn with(mut self, files: &str) -> Self {
        for file in files.split("# ").skip(1) {
            let (name, text) = file.split_once('\n').unwrap();
            let rows = text.trim().lines().map(|row| format!("{}\n", row.trim()));
            self.0.insert(name.to_owned(), rows.collect());
        }
        self
    }

    pub fn without(mut self, name: &str) -> Self {
        self.0.remove(name).unwrap();
        self
    }

    pub fn with_rows(mut self, name: &str, rows: &[&str]) -> Self {
        self.0.get_mut(name).unwrap().extend(rows.iter().map(|row| format!("{row}\n")));
        self
    }

    /// Replaces text in every file.
    pub fn replacing(mut self, old: &str, new: &str) -> Self {
        assert!(self.0.values().any(|text| text.contains(old)), "no file has {old:?}");
        self.0.values_mut().for_each(|text| *text = text.replace(old, new));
        self
    }
}
