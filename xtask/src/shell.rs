//! Where things are, and how to run other programs.

use std::env;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

pub fn target_dir() -> PathBuf {
    let chosen = env::var_os("CARGO_TARGET_DIR").and_then(|dir| path::absolute(dir).ok());
    chosen.unwrap_or_else(|| root().join("target"))
}

/// The command line, as built into `target/PROFILE`.
pub fn surehop_path(profile: &str) -> PathBuf {
    target_dir().join(profile).join("surehop").with_extension(env::consts::EXE_EXTENSION)
}

pub fn step(title: &str) {
    eprintln!("\n==> {title}");
}

/// A command that runs in the root of the workspace.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    command
}

pub fn cargo(subcommand: &str) -> Command {
    let mut cargo = command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.env("CARGO_TARGET_DIR", target_dir()).arg(subcommand);
    cargo
}

const NODE_SCRIPT_EXTENSION: &str = if cfg!(windows) { "cmd" } else { "" };

pub fn npm() -> Command {
    command(Path::new("npm").with_extension(NODE_SCRIPT_EXTENSION))
}

/// A program from one of the packages in package.json.
pub fn node_tool(name: &str) -> Command {
    command(root().join("node_modules/.bin").join(name).with_extension(NODE_SCRIPT_EXTENSION))
}

pub fn on_path(name: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|dir| dir.join(name)).find(|path| path.is_file())
}

/// Whether `output` was written after `input`, a file or a folder, last changed.
pub fn is_fresh(output: &Path, input: &Path) -> bool {
    let changed = |path: &Path| path.metadata().and_then(|metadata| metadata.modified()).ok();
    let mut inside = input.read_dir().into_iter().flatten().flatten();
    changed(output).zip(changed(input)).is_some_and(|(output, input)| output >= input)
        && inside.all(|entry| is_fresh(output, &entry.path()))
}

pub trait Run {
    /// Runs to the end, and fails if the program does.
    fn run(&mut self) -> Result<()>;
    /// As `run`, and returns the standard output.
    fn read(&mut self) -> Result<Vec<u8>>;
    /// Whether the program exists and succeeds. Shows nothing.
    fn works(&mut self) -> bool;

    fn read_line(&mut self) -> Result<String> {
        Ok(String::from_utf8(self.read()?)?.trim().to_owned())
    }
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        self.stdout(Stdio::inherit()).read().map(drop)
    }

    fn read(&mut self) -> Result<Vec<u8>> {
        let program = Path::new(self.get_program()).file_stem().unwrap_or_default();
        let words = [program].into_iter().chain(self.get_args().take(1));
        let name = words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ");
        let output = self.stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("cannot start `{name}`"))?;
        ensure!(output.status.success(), "`{name}` failed");
        Ok(output.stdout)
    }

    fn works(&mut self) -> bool {
        self.output().is_ok_and(|output| output.status.success())
    }
}
