mod batch;
mod compile;
mod evaluate;
mod fold;
mod follow;
mod http;
mod inspect;
mod live;
mod matrix;
mod output;
mod plan;
mod reach;
mod record;
mod report;
mod search;
mod show;
mod terminal;

use std::io::ErrorKind;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use surehop::Planner;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Plans public transport journeys, and knows that vehicles run late
#[derive(Parser)]
#[command(version)]
enum Command {
    Compile(compile::Args),
    Plan(Box<plan::Args>),
    Follow(follow::Args),
    Search(search::Args),
    Reach(reach::Args),
    Matrix(matrix::Args),
    Report(report::Args),
    Evaluate(evaluate::Args),
    Record(record::Args),
    Fold(fold::Args),
    Inspect(inspect::Args),
    Example(inspect::ExampleArgs),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Compile(args) => compile::run(args),
        Command::Plan(args) => plan::run(*args),
        Command::Follow(args) => follow::run(args),
        Command::Search(args) => search::run(args),
        Command::Reach(args) => reach::run(args),
        Command::Matrix(args) => matrix::run(args),
        Command::Report(args) => report::run(args),
        Command::Evaluate(args) => evaluate::run(args),
        Command::Record(args) => record::run(args),
        Command::Fold(args) => fold::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Example(args) => inspect::example(args),
    };
    match outcome {
        Err(error) if !has_read_enough(&*error) => {
            terminal::remark(format!("error: {}", terminal::harmless(&error.to_string())));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Whoever reads the output has closed the pipe, as `head` does.
fn has_read_enough(error: &(dyn std::error::Error + 'static)) -> bool {
    error.downcast_ref().is_some_and(|error: &std::io::Error| error.kind() == ErrorKind::BrokenPipe)
}

fn read(path: &Path) -> Outcome<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|cause| format!("cannot read {path:?}: {cause}"))?)
}

fn open(snapshot: &Path) -> Outcome<Planner> {
    open_bytes(snapshot, &read(snapshot)?)
}

fn open_bytes(path: &Path, snapshot: &[u8]) -> Outcome<Planner> {
    Ok(Planner::open(snapshot).map_err(|cause| format!("{path:?}: {cause}"))?)
}
