//! An evaluation as tables of words and figures, for a terminal and for the HTML report.

use std::fmt;

use super::{Evaluation, Group};

/// The first row is the heading.
pub(super) type Grid = Vec<Vec<String>>;

impl Group {
    pub(super) fn title(&self) -> String {
        format!(
            "{}: {} of {} requests replayed",
            title_of(&self.days),
            self.replayed,
            self.requests
        )
    }

    pub(super) fn left_out(&self) -> Option<String> {
        let Self { without_journey, unrecorded, .. } = self;
        (self.replayed < self.requests).then(|| {
            format!(
                "Left out of every row: {without_journey} for which a planner found no journey, \
                 and {unrecorded} for which one chose a run that was not recorded."
            )
        })
    }

    pub(super) fn scores(&self) -> Grid {
        let heading = [
            "Planner",
            "MAE",
            "MAPE",
            "After p90",
            "Missed a change",
            "Met a cancellation",
            "Stranded",
            "Door to door",
        ];
        let rows = self.rows.iter().map(|row| {
            vec![
                row.contender.name(),
                seconds(row.score.mae),
                percent(row.score.mape),
                percent(row.score.after_p90),
                percent(row.score.missed_change),
                percent(row.score.met_cancellation),
                row.score.stranded.to_string(),
                seconds(row.score.door_to_door),
            ]
        });
        [heading.map(String::from).to_vec()].into_iter().chain(rows).collect()
    }

    pub(super) fn catch_chances(&self) -> Grid {
        let heading = ["Surehop's chance of a catch", "Boardings", "Stated", "Real"];
        let rows = self.surehop().catch_chances.iter().map(|band| {
            vec![
                format!("{:.0} to {:.0} %", band.from * 100.0, band.to * 100.0),
                band.boardings.to_string(),
                percent(Some(band.stated)),
                percent(Some(band.real)),
            ]
        });
        [heading.map(String::from).to_vec()].into_iter().chain(rows).collect()
    }
}

pub(super) fn title_of(days: &[String]) -> String {
    match days {
        [] => "No day".to_owned(),
        [day] => day.clone(),
        [first, .., last] => format!("{} days from {first} to {last}", days.len()),
    }
}

pub(super) fn seconds(figure: Option<f64>) -> String {
    figure.map_or("-".to_owned(), |seconds| format!("{seconds:.0} s"))
}

pub(super) fn percent(figure: Option<f64>) -> String {
    figure.map_or("-".to_owned(), |share| format!("{:.1} %", share * 100.0))
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, group) in self.groups.iter().enumerate() {
            writeln!(f, "{}{}", if index == 0 { "" } else { "\n" }, group.title())?;
            if let Some(left_out) = group.left_out() {
                writeln!(f, "{left_out}")?;
            }
            write_grid(f, &group.scores())?;
            write_grid(f, &group.catch_chances())?;
        }
        Ok(())
    }
}

pub(super) fn write_grid(f: &mut fmt::Formatter, grid: &Grid) -> fmt::Result {
    writeln!(f)?;
    for row in grid {
        for (column, cell) in row.iter().enumerate() {
            let width = grid.iter().map(|row| row[column].len()).max().unwrap_or(0);
            if column == 0 { write!(f, "{cell:width$}") } else { write!(f, "  {cell:>width$}") }?;
        }
        writeln!(f)?;
    }
    Ok(())
}
