//! Installs what a machine with only Rust and Node lacks. Each function does nothing a second time.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::shell::{
    Run, cargo, command, is_fresh, node_tool, npm, on_path, root, step, target_dir,
};

pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

pub fn node_packages() -> Result<()> {
    let installed = root().join("node_modules/.package-lock.json");
    if is_fresh(&installed, &root().join("package-lock.json")) {
        return Ok(());
    }
    ensure!(npm().arg("--version").works(), "npm was not found: install Node.js 20 or later");
    step("Installing the npm packages");
    // Scripts would start this build again. An npm that runs us passes its own flags down.
    npm()
        .args(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"])
        .args(["--global=false", "--dry-run=false"])
        .run()
}

pub fn rust_linters() -> Result<()> {
    if ["fmt", "clippy"].iter().all(|tool| cargo(tool).arg("--version").works()) {
        return Ok(());
    }
    command("rustup").args(["component", "add", "rustfmt", "clippy"]).run()
}

/// A browser for the tests, or `None` for Playwright's own.
pub fn chromium() -> Result<Option<PathBuf>> {
    let find = || ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(on_path);
    if let Some(path) = env::var_os("CHROMIUM").map(PathBuf::from).or_else(find) {
        return Ok(Some(path));
    }
    if is_debian() {
        apt_install(&["chromium"])?;
    } else {
        node_tool("playwright").args(["install", "chromium"]).run()?;
    }
    Ok(find())
}

/// A second server and more browsers. Their tests are skipped where they cannot be had.
pub fn optional_test_tools() {
    let has_nginx = on_path("nginx").is_some() || Path::new("/usr/sbin/nginx").exists();
    let has_firefox = ["firefox", "firefox-esr"].into_iter().find_map(on_path).is_some();
    let tools = [
        ("nginx-light", has_nginx),
        ("firefox-esr", has_firefox),
        ("webkit2gtk-driver", on_path("WebKitWebDriver").is_some()),
        ("xvfb", on_path("Xvfb").is_some()),
    ];
    let missing: Vec<_> = tools.iter().filter(|(_, has)| !has).map(|&(name, _)| name).collect();
    if !missing.is_empty()
        && is_debian()
        && let Err(error) = apt_install(&missing)
    {
        eprintln!("warning: some tests will be skipped: {error:#}");
    }
}

/// A Rust toolchain that can build WebAssembly.
pub enum WasmToolchain {
    /// The usual one, with the wasm32 target.
    Own,
    /// Debian's, which builds the standard library from source. For machines where rustup cannot
    /// fetch the target.
    Debian,
}

impl WasmToolchain {
    pub fn find() -> Result<Self> {
        let libraries = rustc_print(&["target-libdir", "--target", WASM_TARGET])?;
        if Path::new(&libraries).is_dir() {
            return Ok(Self::Own);
        }
        if command("dpkg").arg("--status").args(Self::DEBIAN_PACKAGES).works() {
            return Ok(Self::Debian);
        }
        step("Installing Rust's WebAssembly target");
        if command("rustup").args(["target", "add", WASM_TARGET]).run().is_ok() {
            return Ok(Self::Own);
        }
        ensure!(is_debian(), "Rust lacks a target. Run: rustup target add {WASM_TARGET}");
        apt_install(&Self::DEBIAN_PACKAGES).map(|()| Self::Debian)
    }

    const DEBIAN_PACKAGES: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

    /// Two versions of Rust in one folder would each discard the other's work.
    pub fn target_dir(&self) -> PathBuf {
        match self {
            Self::Own => target_dir(),
            Self::Debian => target_dir().join("debian"),
        }
    }

    /// `cargo rustc` for the wasm32 target.
    pub fn cargo_rustc(&self) -> Result<Command> {
        let mut cargo = match self {
            Self::Own => cargo("rustc"),
            Self::Debian => {
                // Debian ships no wasm linker with its Rust, but the usual toolchain has one.
                let linker = Path::new(&rustc_print(&["target-libdir"])?).with_file_name("bin");
                let mut cargo = command("/usr/bin/cargo");
                cargo
                    .env("RUSTC", "/usr/bin/rustc")
                    .env("RUSTC_BOOTSTRAP", "1")
                    .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker.join("rust-lld"))
                    .args(["rustc", "-Zbuild-std=std,panic_abort"]);
                cargo
            }
        };
        cargo.env("CARGO_TARGET_DIR", self.target_dir()).args(["--target", WASM_TARGET]);
        Ok(cargo)
    }
}

fn rustc_print(what: &[&str]) -> Result<String> {
    command("rustc").arg("--print").args(what).read_line()
}

/// Ubuntu has apt too, but not these packages.
fn is_debian() -> bool {
    std::fs::read_to_string("/etc/os-release").is_ok_and(|os| os.lines().any(|l| l == "ID=debian"))
}

fn apt_install(packages: &[&str]) -> Result<()> {
    let install = ["install", "-y", "--no-install-recommends"];
    let names = packages.join(" ");
    if command("id").arg("-u").read_line()? != "0" {
        let install = install.join(" ");
        bail!(
            "system packages are missing. Run: sudo apt-get update && sudo apt-get {install} {names}"
        );
    }
    step(&format!("Installing {names}"));
    command("apt-get").arg("update").run()?;
    command("apt-get").env("DEBIAN_FRONTEND", "noninteractive").args(install).args(packages).run()
}
