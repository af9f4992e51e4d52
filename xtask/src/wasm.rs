//! Builds the WebAssembly modules, with their JavaScript and types, into pkg/.

use std::{fs, thread};

use anyhow::{Result, anyhow};
use wasm_bindgen_cli_support::Bindgen;

use crate::setup::{self, WASM_TARGET, WasmToolchain};
use crate::shell::{Run, is_fresh, node_tool, root, step};

const PROFILE: &str = "wasm";

struct Module {
    name: &'static str,
    feature: &'static str,
    rustc: &'static [&'static str],
    wasm_opt: &'static [&'static str],
}

const MODULES: [Module; 3] = [
    Module {
        name: "surehop",
        feature: "wasm",
        // With the searches' small functions marked `inline(always)`, this is as quick as level 3,
        // and a fifth smaller. At a threshold of 20 it loses 3 % more, and a plan takes a sixth longer.
        // SIMD gains nothing, and would shut out older Safari.
        rustc: &["-Copt-level=z", "-Cllvm-args=--inline-threshold=60"],
        // Like functions that stay whole and side by side are smaller when gzipped.
        wasm_opt: &[
            "-Oz",
            "--one-caller-inline-max-function-size=50",
            "--reorder-functions-by-name",
        ],
    },
    Module {
        name: "surehop_compiler",
        feature: "compile-wasm",
        // It is by far the largest, and in one piece it would keep a single core for minutes.
        rustc: &["-Copt-level=2", "-Clto=thin", "-Ccodegen-units=8"],
        // At 3, it takes minutes over this one.
        wasm_opt: &["-O1"],
    },
    Module { name: "surehop_map", feature: "map", rustc: &["-Copt-level=z"], wasm_opt: &["-Oz"] },
];

pub fn build() -> Result<()> {
    setup::node_packages()?;
    let toolchain = WasmToolchain::find()?;
    // Each module is bound and shrunk while the next compiles.
    thread::scope(|scope| {
        let mut binders = Vec::new();
        for module in MODULES.iter().filter(|it| !it.is_fresh()) {
            let compiled = module.compile(&toolchain)?;
            binders.push(scope.spawn(move || module.bind(compiled)));
        }
        binders
            .into_iter()
            .try_for_each(|it| it.join().map_err(|_| anyhow!("wasm-bindgen failed"))?)
    })
}

impl Module {
    fn file_name(&self) -> String {
        format!("{}_bg.wasm", self.name)
    }

    fn is_fresh(&self) -> bool {
        let finished = root().join("pkg").join(self.file_name());
        // Cargo gives every module the same file, so left to itself it would always build them all.
        let sources = ["src", "xtask/src/wasm.rs", "Cargo.toml", "Cargo.lock"];
        sources.iter().all(|source| is_fresh(&finished, &root().join(source)))
    }

    fn compile(&self, toolchain: &WasmToolchain) -> Result<Vec<u8>> {
        step(&format!("Building pkg/{}", self.file_name()));
        toolchain
            .cargo_rustc()?
            .args(["--package", "surehop", "--lib", "--crate-type", "cdylib"])
            .args(["--no-default-features", "--features", self.feature, "--features", "_modules"])
            .args(["--profile", PROFILE])
            .arg("--")
            .args(self.rustc)
            .run()?;
        Ok(fs::read(toolchain.target_dir().join(WASM_TARGET).join(PROFILE).join("surehop.wasm"))?)
    }

    fn bind(&self, compiled: Vec<u8>) -> Result<()> {
        let (scratch, pkg) = (tempfile::tempdir()?, root().join("pkg"));
        Bindgen::new()
            .input_bytes(self.name, compiled)
            .out_name(self.name)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(false)
            .generate(scratch.path())?;
        let [script, types] = ["js", "d.ts"].map(|extension| format!("{}.{extension}", self.name));
        fs::copy(scratch.path().join(&script), pkg.join(&script))?;
        // The types use `Symbol.dispose`, which a user's TypeScript settings may not declare.
        let declared = fs::read_to_string(scratch.path().join(&types))?;
        fs::write(
            pkg.join(types),
            format!("/// <reference lib=\"esnext.disposable\" />\n{declared}"),
        )?;
        // Last, because its date marks the whole module as built.
        node_tool("wasm-opt")
            .args(self.wasm_opt)
            .arg("--strip-producers")
            .arg(scratch.path().join(self.file_name()))
            .arg("-o")
            .arg(pkg.join(self.file_name()))
            .run()
    }
}
