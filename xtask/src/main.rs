//! Builds, serves and tests Surehop, and first sets up whatever that needs.

mod bench;
mod berlin;
mod checks;
mod installs;
mod layers;
mod package;
mod setup;
mod shell;
mod site;
mod wasm;

use std::net::{Ipv4Addr, TcpListener};
use std::path::{self, Path, PathBuf};
use std::process::{ExitCode, Stdio};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, Parser};

use shell::{node_tool, root, step};

/// Builds, serves and tests Surehop
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the site and serve it on localhost
    Demo {
        #[command(flatten)]
        site: SiteArgs,
        /// [default: the first free one from 8000]
        #[arg(long)]
        port: Option<u16>,
    },
    /// Build the site, ready for any static host
    Site(SiteArgs),
    /// Build what the npm package holds, into pkg/
    Pkg,
    /// Run the formatters, the linters, the Rust tests and the browser tests
    Test,
    /// Install the npm package and the command outside the checkout, and try them. Slow
    Installs {
        /// [default: all]
        ways: Vec<installs::Way>,
    },
    /// Make the pictures in docs/ from the demo site
    Pictures,
    /// Run the benchmarks
    Bench {
        /// Any of nigiri, peers, sliders, search, worst, streets, live, scale, paper and browser; see docs/speed.md
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        args: Vec<String>,
    },
}

#[derive(Args)]
struct SiteArgs {
    /// A GTFS zip or folder, or a .surehop snapshot. Repeat it for several networks
    /// [default: Berlin and a fictional town]
    #[arg(long = "feed", value_name = "PATH")]
    feeds: Vec<PathBuf>,
    /// The folder to write [default: dist]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl SiteArgs {
    fn build(&self) -> Result<PathBuf> {
        let output = self.output.as_ref().map_or(Ok(root().join("dist")), path::absolute)?;
        let feeds: Vec<_> = self.feeds.iter().map(path::absolute).collect::<Result<_, _>>()?;
        for feed in &feeds {
            ensure!(feed.exists(), "there is no feed at {}", feed.display());
        }
        if feeds.is_empty() {
            site::build_demo(&output)?;
        } else {
            site::build(&feeds, &output)?;
        }
        Ok(output)
    }
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Demo { site, port } => site.build().and_then(|folder| serve(&folder, port)),
        Task::Site(site) => site.build().map(|folder| println!("{}", folder.display())),
        Task::Pkg => package::build(),
        Task::Test => checks::run_all(),
        Task::Installs { ways } => installs::run(&ways),
        Task::Pictures => site::take_pictures(),
        Task::Bench { args } => bench::run(&args),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn serve(folder: &Path, port: Option<u16>) -> Result<()> {
    let is_free = |port: &u16| TcpListener::bind((Ipv4Addr::LOCALHOST, *port)).is_ok();
    let port = port.or_else(|| (8000..8100).find(is_free)).context("no free port: give --port")?;
    step("Serving the site. Ctrl-C stops it");
    let mut server = node_tool("esbuild")
        .arg(format!("--servedir={}", folder.display()))
        .arg(format!("--serve=127.0.0.1:{port}"))
        .stdin(Stdio::piped())
        .spawn()?;
    // esbuild serves until its input closes, so it never outlives this process.
    let _input = server.stdin.take();
    if !server.wait()?.success() {
        bail!("cannot serve on port {port}");
    }
    Ok(())
}
