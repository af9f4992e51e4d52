//! The `surehop` command, run as a user runs it.

mod analysis;
mod commutes;
mod compile;
mod evaluate;
mod fold;
mod follow;
mod history;
mod live;
mod plan;
mod record;

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

use crate::kit::{Town, town};

/// A working folder with a town's feed in `feed` and its snapshot in `town.surehop`.
struct Folder(TempDir);

fn one_change() -> Town {
    town(["in: A 08:00, B 08:10", "on: B 08:15, C 08:30", "direct: A 08:00, C 08:38"])
        .named("A", "Market")
        .named("C", "Harbour")
}

impl Folder {
    fn of(town: &Town) -> Self {
        let folder = Self(TempDir::new().unwrap());
        town.write_feed(&folder.path("feed"));
        folder.output("compile feed -o town.surehop");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_surehop"));
        command
            .args(arguments.split(' '))
            .current_dir(&self.0)
            .env("NO_PROXY", "127.0.0.1")
            .env("TZ", "Pacific/Auckland");
        command
    }

    /// Whatever the outcome, no control character may reach the terminal.
    fn run(&self, arguments: &str) -> (Option<i32>, String, String) {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        for text in [&stdout, &stderr] {
            assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
        }
        (status.code(), stdout, stderr)
    }

    fn output(&self, arguments: &str) -> String {
        let (code, stdout, stderr) = self.run(arguments);
        assert_eq!(code, Some(0), "{arguments}: {stderr}");
        stdout
    }

    /// Both streams of a command that succeeds.
    fn says(&self, arguments: &str) -> String {
        let (code, stdout, stderr) = self.run(arguments);
        assert_eq!(code, Some(0), "{arguments}: {stderr}");
        stdout + &stderr
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.output(arguments)).unwrap()
    }

    #[track_caller]
    fn assert_refuses(&self, arguments: &str, cause: &str) {
        let (code, stdout, stderr) = self.run(arguments);
        assert!(matches!(code, Some(1 | 2)), "{arguments} ended with {code:?}: {stderr}");
        assert!(stderr.contains(cause), "{arguments}: {cause:?} is not in {stderr:?}");
        assert_eq!(stdout, "");
    }
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
