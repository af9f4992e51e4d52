use crate::time::Day;

/// The days on which a set of trips runs: a weekly rhythm, and exceptions to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Service {
    /// Bit 0 is Monday.
    pub weekdays: u8,
    pub from: Day,
    /// Included.
    pub until: Day,
    /// The days that differ from the rhythm, in rising order.
    pub exceptions: Vec<Day>,
}

impl Service {
    pub const NEVER: Self =
        Self { weekdays: 0, from: Day::FIRST, until: Day::FIRST, exceptions: Vec::new() };

    pub fn runs_on(&self, day: Day) -> bool {
        self.is_regular(day) != self.exceptions.binary_search(&day).is_ok()
    }

    pub fn is_regular(&self, day: Day) -> bool {
        (self.from..=self.until).contains(&day) && self.weekdays >> day.weekday() & 1 == 1
    }

    pub fn first_day(&self) -> Option<Day> {
        let regular = self.span().find(|&day| self.runs_on(day));
        regular.into_iter().chain(self.added().next()).min()
    }

    pub fn last_day(&self) -> Option<Day> {
        let regular = self.span().rfind(|&day| self.runs_on(day));
        regular.into_iter().chain(self.added().next_back()).max()
    }

    #[cfg(feature = "compile")]
    pub fn without(&self, first: Day, last: Day) -> Self {
        let mut rest = self.clone();
        if last >= self.until {
            rest.until = self.until.min(first.plus(-1)).max(self.from);
            rest.weekdays *= u8::from(first > self.from);
        }
        rest.exceptions.retain(|day| !(first..=last).contains(day));
        let within =
            rest.span().filter(|&day| (first..=last).contains(&day) && rest.is_regular(day));
        rest.exceptions.extend(within.collect::<Vec<_>>());
        rest.exceptions.sort_unstable();
        rest
    }

    fn span(&self) -> impl DoubleEndedIterator<Item = Day> + use<> {
        let last = if self.weekdays == 0 { self.from.plus(-1) } else { self.until };
        self.from.through(last)
    }

    fn added(&self) -> impl DoubleEndedIterator<Item = Day> {
        self.exceptions.iter().copied().filter(|&day| !self.is_regular(day))
    }
}
