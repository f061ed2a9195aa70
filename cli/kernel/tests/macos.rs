//! The library, a cell and a program are linked for macOS with nothing of Apple's. They cannot be run here.
//!
//! It needs Rust's standard library for that system. SSR_OTHER_RUST may name the folder of a Rust that has it.

use ssr_kernel::linker::choice::kit_for;
use ssr_kernel::rust::Rust;
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "aarch64-apple-darwin";
const CELL: &str = r#"
    extern crate ssr_shared;
    use ssr_notebook::prelude::*;
    #[unsafe(no_mangle)]
    pub extern "C" fn run_user_code() {
        ssr_shared::relay_output();
        Weibull.fit(&datasets::jute_fibres().samples()[0]).unwrap().show();
    }"#;

/// Builds ssr-notebook with no optimisation, and gives the arguments by which rustc finds it.
fn library(rust: &Rust) -> Vec<String> {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("macos");
    let mut cargo = rust.cargo_in(Path::new(env!("CARGO_MANIFEST_DIR")), &target, &[]);
    cargo.args(["build", "--quiet", "--locked", "--package=ssr-notebook"]);
    cargo.args(["--target", TARGET, "--message-format=json"]);
    for name in ["ssr-core", "ssr-reader"] {
        cargo.arg(format!("--config=profile.dev.package.{name}.opt-level=0"));
    }
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let mut arguments = Vec::new();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        if let Some(file) = message["filenames"][0].as_str() {
            let folder = Path::new(file).parent().unwrap();
            arguments.push(format!("-Ldependency={}", folder.display()));
            if message["target"]["name"] == "ssr_notebook" {
                arguments.push(format!("--extern=ssr_notebook={file}"));
            }
        }
    }
    arguments.sort();
    arguments.dedup();
    arguments
}

/// Checks what macOS checks as it loads a file. The numbers are those of Apple's `mach-o/loader.h`.
fn assert_loadable(file: &Path) {
    const LC_SYMTAB: usize = 0x2;
    const LC_LOAD_DYLIB: usize = 0xc;
    const LC_CODE_SIGNATURE: usize = 0x1d;
    let bytes = std::fs::read(file).unwrap();
    let number = |at: usize| u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
    assert_eq!(number(0), 0xfeed_facf);
    let starts = std::iter::successors(Some(32), |&at| Some(at + number(at + 4)));
    let commands: Vec<usize> = starts.take(number(16)).collect();
    let of_kind = |kind| commands.iter().filter(move |&&at| number(at) == kind);

    assert_eq!(of_kind(LC_CODE_SIGNATURE).count(), 1, "{file:?}");
    let strings = number(of_kind(LC_SYMTAB).next().unwrap() + 16);
    assert_eq!(strings % 8, 0, "macOS 27 would refuse {file:?}");
    let names_system =
        |at: &usize| bytes[at + number(at + 8)..].starts_with(b"/usr/lib/libSystem.B.dylib\0");
    assert!(of_kind(LC_LOAD_DYLIB).any(names_system), "{file:?}");
}

#[test]
#[ignore = "needs Rust's standard library for macOS"]
fn rusts_own_linker_links_for_macos() {
    let other = std::env::var_os("SSR_OTHER_RUST").map(PathBuf::from);
    let rust = Rust::at(&other.map_or("rustc".into(), |folder| folder.join("bin/rustc"))).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let kit = kit_for(TARGET).unwrap();
    let linker = kit.prepare(&rust, folder.path()).unwrap();
    let library = library(&rust);

    let shared = include_str!("../src/compiler/shared.rs");
    for (source, kind, file) in [
        (shared, "dylib", "libssr_shared.dylib"),
        (CELL, "cdylib", "libcell.dylib"),
        ("fn main() {}", "bin", "build-script"),
    ] {
        std::fs::write(folder.path().join("source.rs"), source).unwrap();
        let mut rustc = Command::new(&rust.rustc);
        rustc.args(["source.rs", "--edition=2024", "--target", TARGET, "-L."]);
        rustc.args(["--crate-type", kind, "-o", file, "-Cstrip=none"]);
        rustc.arg(format!(
            "--crate-name={}",
            if kind == "dylib" {
                "ssr_shared"
            } else {
                "cell"
            }
        ));
        rustc.args((kind != "bin").then_some("-Cprefer-dynamic"));
        linker.give_to_rustc(rustc.args(&library));
        rustc.current_dir(folder.path()).env("PATH", "");
        let output = rustc.output().unwrap();
        assert!(output.status.success(), "{output:?}");
        assert_loadable(&folder.path().join(file));
    }
}
