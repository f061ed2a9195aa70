//! Linking on Windows without Visual Studio.
//!
//! A linker learns what a system DLL offers from an import library. Ours are made from the DLLs of this computer.

use super::flags::Linker;
use super::kit::{self, Kit};
use crate::rust::Rust;
use crate::system::home::variable;
use crate::system::{Result, disk, programs};
use std::path::Path;
use std::process::Command;

/// The DLLs that Rust and the commonest crates ask the linker for. The last is the C library.
const DLLS: [&str; 11] = [
    "advapi32", "bcrypt", "dbghelp", "kernel32", "ntdll", "ole32", "shell32", "user32", "userenv",
    "ws2_32", "ucrtbase",
];

pub fn kit() -> Kit {
    Kit {
        files: vec![
            (kit::START.into(), include_str!("start/windows.rs").into()),
            ("dlls".into(), DLLS.join("\n")),
        ],
        finish,
        linker: |folder| Linker {
            flags: vec!["-Clinker=rust-lld".into(), format!("-Lnative={folder}")],
            ..Linker::default()
        },
    }
}

fn finish(rust: &Rust, folder: &Path) -> Result<()> {
    let make_library = |name: &str, inputs: &[&str]| {
        let mut lld = Command::new(rust.lld());
        lld.args(["-flavor", "link", "/lib", "/nologo", "/machine:x64"]);
        lld.arg(format!("/out:{name}.lib")).args(inputs);
        programs::run(lld.current_dir(folder), "Run `ssr doctor`")
    };
    let windows = variable("SystemRoot").ok_or("the variable SystemRoot is not set")?;
    for name in DLLS {
        let dll = windows.join("System32").join(format!("{name}.dll"));
        let image = std::fs::read(&dll).map_err(disk::failed("read", &dll))?;
        let mut names = exports(&image).ok_or_else(|| format!("{dll:?} is not a 64-bit DLL"))?;
        // ntdll has a small C library of its own, which must not be taken for the real one.
        let is_of_c = |export: &str| !export.starts_with(|first: char| first.is_ascii_uppercase());
        names.retain(|export| name != "ntdll" || !is_of_c(export) || *export == "__chkstk");
        let quoted: String = names.iter().map(|each| format!("\"{each}\"\n")).collect();
        let definition = format!("LIBRARY {name}.dll\nEXPORTS\n{quoted}");
        disk::write(&folder.join(format!("{name}.def")), definition)?;
        make_library(name, &[&format!("/def:{name}.def")])?;
    }
    // They are two objects, because a library has no `main` for the program's part to call.
    kit::compile_start(rust, folder, "library")?;
    kit::compile_start(rust, folder, "program")?;
    make_library("msvcrt", &["library.o", "program.o", "ucrtbase.lib"])?;
    // Rust asks for this one too, but uses nothing in it.
    make_library("legacy_stdio_definitions", &["program.o"])
}

/// The names that a 64-bit DLL exports. The offsets are those of Microsoft's "PE Format".
fn exports(image: &[u8]) -> Option<Vec<&str>> {
    const PE32_PLUS: usize = 0x20b;
    const SECTION_HEADER_SIZE: usize = 40;
    let u16_at = |at: usize| Some(u16::from_le_bytes(*image.get(at..)?.first_chunk()?) as usize);
    let u32_at = |at: usize| Some(u32::from_le_bytes(*image.get(at..)?.first_chunk()?) as usize);

    let file_header = u32_at(0x3c)? + 4;
    let optional_header = file_header + 20;
    (u16_at(optional_header)? == PE32_PLUS).then_some(())?;
    let section_count = u16_at(file_header + 2)?;
    let first_section = optional_header + u16_at(file_header + 16)?;
    // The tables hold addresses in memory, where the sections are spaced otherwise than in the file.
    let in_file = |address: usize| {
        (0..section_count).find_map(|number| {
            let section = first_section + number * SECTION_HEADER_SIZE;
            let (start, size) = (u32_at(section + 12)?, u32_at(section + 16)?);
            let within = address.checked_sub(start).filter(|&within| within < size)?;
            Some(u32_at(section + 20)? + within)
        })
    };

    let directory = in_file(u32_at(optional_header + 112)?)?;
    let (count, names) = (u32_at(directory + 24)?, in_file(u32_at(directory + 32)?)?);
    let name = |number: usize| {
        let bytes = image.get(in_file(u32_at(names + 4 * number)?)?..)?;
        std::ffi::CStr::from_bytes_until_nul(bytes)
            .ok()?
            .to_str()
            .ok()
    };
    (0..count).map(name).collect()
}
