//! An evaluation as one HTML file that needs nothing else.

use std::fmt;

use super::contender::Contender;
use super::plot::{Dot, Plot};
use super::text::Grid;
use super::{Evaluation, Group, Row};

const STYLE: &str = include_str!("report.css");
const METHOD: &str = "Each rider sets off when told to and follows the plan against the recorded \
    times. After a miss or a cancellation the rider takes the next vehicle between the same two \
    stops, and is stranded if there is none that day. MAE and MAPE compare the real arrival with \
    the stated median. Door to door runs from the request to the real arrival.";

pub(super) struct Page<'a>(pub &'a Evaluation);

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_head(f, "Replayed journeys", &self.0.agencies)?;
        writeln!(f, "<p>{METHOD}</p>")?;
        for warning in &self.0.warnings {
            writeln!(f, r#"<p class="warning">Warning: {}.</p>"#, escape(warning))?;
        }
        self.0.groups.iter().try_for_each(|group| write_group(f, group))?;
        writeln!(f, "</main></html>")
    }
}

/// All up to the page's heading.
pub(super) fn write_head(
    f: &mut fmt::Formatter,
    subject: &str,
    agencies: &[String],
) -> fmt::Result {
    const MOST_NAMED: usize = 4;
    let more = if agencies.len() > MOST_NAMED { " and others" } else { "" };
    let title = format!(
        "{subject}: {}{more}",
        escape(&agencies[..agencies.len().min(MOST_NAMED)].join(", "))
    );
    writeln!(f, r#"<!doctype html><html lang="en"><meta charset="utf-8">"#)?;
    writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(f, "<title>{title}</title>\n<style>\n{STYLE}</style>\n<main><h1>{title}</h1>")
}

fn write_group(f: &mut fmt::Formatter, group: &Group) -> fmt::Result {
    writeln!(f, "<h2>{}</h2>", group.title())?;
    if let Some(left_out) = group.left_out() {
        writeln!(f, "<p>{left_out}</p>")?;
    }
    write_table(f, &group.scores())?;
    writeln!(f, r#"<div class="plots">"#)?;
    for (plot, key) in [
        (trade(group), "Numbers are positions of the reliability slider. Lower left is better."),
        (calibration(group), "True odds lie on the dashed line. Larger dots hold more boardings."),
    ] {
        writeln!(
            f,
            "<figure><figcaption><b>{}</b> {key}</figcaption>\n{plot}</figure>",
            plot.title
        )?;
    }
    writeln!(f, "</div>")?;
    write_table(f, &group.catch_chances())
}

fn write_table(f: &mut fmt::Formatter, grid: &Grid) -> fmt::Result {
    writeln!(f, r#"<div class="table"><table>"#)?;
    for (index, row) in grid.iter().enumerate() {
        f.write_str("<tr>")?;
        for (column, cell) in row.iter().enumerate() {
            let tag = if index == 0 || column == 0 { "th" } else { "td" };
            write!(f, "<{tag}>{cell}</{tag}>")?;
        }
        writeln!(f, "</tr>")?;
    }
    writeln!(f, "</table></div>")
}

fn trade(group: &Group) -> Plot {
    let dot = |Row { contender, score }: &Row| {
        let (label, is_surehop) = match contender {
            Contender::Surehop | Contender::LivePaper => return None,
            Contender::Slider { reliability } => (reliability.to_string(), true),
            other => (other.name(), false),
        };
        let at = [score.missed_change? * 100.0, score.door_to_door? / 60.0];
        Some(Dot { at, radius: 4.5, label, is_surehop })
    };
    Plot {
        title: "Time against missed changes",
        axis_names: ["Trips with a missed change, %", "Door to door, minutes"],
        dots: group.rows.iter().filter_map(dot).collect(),
        has_diagonal: false,
    }
}

fn calibration(group: &Group) -> Plot {
    let dots = group.surehop().catch_chances.iter().map(|band| Dot {
        at: [band.stated * 100.0, band.real * 100.0],
        radius: 2.0 + 2.0 * (band.boardings as f64).log10(),
        label: String::new(),
        is_surehop: true,
    });
    Plot {
        title: "Stated against real chances of a catch",
        axis_names: ["Stated, %", "Real, %"],
        dots: dots.collect(),
        has_diagonal: true,
    }
}

/// For text between tags.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
