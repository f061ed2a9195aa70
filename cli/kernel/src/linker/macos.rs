//! Linking on macOS without Apple's command line tools.
//!
//! A linker learns of a system library from a text file in the SDK, which gives its path and lists its symbols. Ours
//! give the path alone, and the symbols are looked up when the cell is loaded.

use super::flags::Linker;
use super::kit::Kit;

/// What Rust and the commonest crates ask the linker for, and the library that each name stands for.
const LIBRARIES: [(&str, &str); 4] = [
    ("System", "libSystem.B"),
    ("c", "libSystem.B"),
    ("m", "libSystem.B"),
    ("iconv", "libiconv.2"),
];
const FRAMEWORKS: [&str; 2] = ["CoreFoundation", "Security"];

pub fn kit() -> Kit {
    let libraries = LIBRARIES.map(|(name, file)| {
        let path = format!("/usr/lib/{file}.dylib");
        (format!("usr/lib/lib{name}.tbd"), description(&path))
    });
    let frameworks = FRAMEWORKS.map(|name| {
        let folder = format!("System/Library/Frameworks/{name}.framework");
        let path = format!("/{folder}/Versions/A/{name}");
        (format!("{folder}/{name}.tbd"), description(&path))
    });
    Kit {
        files: libraries.into_iter().chain(frameworks).collect(),
        finish: |_, _| Ok(()),
        linker: |folder| Linker {
            flags: vec![
                "-Clinker=rust-lld".into(),
                "-Clinker-flavor=ld64.lld".into(),
                "-Clink-args=-undefined dynamic_lookup".into(),
            ],
            // Without this, rustc would ask `xcrun`, which opens a window that offers to install the tools.
            variables: vec![("SDKROOT".into(), folder.into())],
            ..Linker::default()
        },
    }
}

/// The linker itself needs the one symbol that is listed.
fn description(path: &str) -> String {
    let targets = "targets: [ x86_64-macos, arm64-macos ]";
    let mut text = format!("--- !tapi-tbd\ntbd-version: 4\n{targets}\ninstall-name: '{path}'\n");
    if path.contains("libSystem") {
        text += &format!("exports:\n  - {targets}\n    symbols: [ dyld_stub_binder ]\n");
    }
    text + "...\n"
}
