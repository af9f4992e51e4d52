mod compile;

use std::process::ExitCode;

use clap::Parser;

/// Plans public transport journeys, and knows that vehicles run late
#[derive(Parser)]
#[command(version)]
enum Command {
    Compile(compile::Args),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Compile(args) => compile::run(args),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
