//! Linking on Linux with no C compiler, against the C library that every program there uses.

use super::flags::Linker;
use super::kit::{self, Kit};
use crate::rust::Rust;
use crate::system::{Result, disk, programs};
use std::path::{Path, PathBuf};
use std::process::Command;

/// What Rust asks the linker for, and the file that each name stands for. Since glibc 2.34 the last four are empty.
const PARTS_OF_GLIBC: [(&str, &str); 5] = [
    ("m", "libm.so.6"),
    ("dl", "libdl.so.2"),
    ("pthread", "libpthread.so.0"),
    ("rt", "librt.so.1"),
    ("util", "libutil.so.1"),
];

/// The file of further arguments that lld is given.
const ARGUMENTS: &str = "arguments";

pub fn kit() -> Result<Kit> {
    let (libc, loader) = (loaded(&["libc.so", "libc-2."])?, loaded(&["ld-"])?);
    let gcc_s = loaded(&["libgcc_s"])?;
    let quoted = |path: &Path| format!("\"{}\"", path.display());
    // In place of each library there is a linker script that names its real file.
    let mut files = vec![
        ("libgcc_s.so".into(), format!("INPUT({})", quoted(&gcc_s))),
        (
            "libc.so".into(),
            format!("INPUT({} {})", quoted(&libc), quoted(&loader)),
        ),
        (
            ARGUMENTS.into(),
            format!("--dynamic-linker {}", quoted(&loader)),
        ),
        (kit::START.into(), include_str!("start/linux.rs").into()),
    ];
    for (name, file) in PARTS_OF_GLIBC {
        let file = Some(libc.with_file_name(file)).filter(|file| file.exists());
        let script = file.map_or(String::new(), |file| format!("INPUT({})", quoted(&file)));
        files.push((format!("lib{name}.so"), script));
    }
    Ok(Kit {
        files,
        finish: |rust, folder| kit::compile_start(rust, folder, "start"),
        linker: |folder| Linker {
            flags: vec![
                "-Clinker=rust-lld".into(),
                "-Clinker-flavor=ld.lld".into(),
                format!("-Lnative={folder}"),
                format!("-Clink-arg={folder}/start.o"),
                format!("-Clink-arg=@{folder}/{ARGUMENTS}"),
            ],
            ..Linker::default()
        },
    })
}

/// The flags that spare lld the reading of this shared library, whose list of symbols takes most of a cell's linking.
/// It is shown an empty library of the same name instead, and the symbols are looked up when the cell is loaded.
pub fn without_reading(rust: &Rust, kit: &Path, library: &Path) -> Result<[String; 3]> {
    let (name, empty) = (disk::name_of(library), library.with_extension("empty"));
    if !empty.exists() {
        let mut lld = Command::new(rust.lld());
        lld.args(["-flavor", "gnu", "-shared", "-soname", &name]);
        lld.arg(kit.join("start.o")).arg("-o").arg(&empty);
        programs::run(&mut lld, "Run `ssr doctor`")?;
    }
    let arguments = [
        format!("--remap-inputs=*{name}=/dev/null"),
        "--no-as-needed".into(),
        empty.display().to_string(),
    ];
    Ok(arguments.map(|argument| format!("-Clink-arg={argument}")))
}

/// A library that this program has loaded, by how its name may begin. No list of folders would suit every Linux.
fn loaded(beginnings: &[&str]) -> Result<PathBuf> {
    let maps = Path::new("/proc/self/maps");
    let maps = std::fs::read(maps).map_err(disk::failed("read", maps))?;
    let maps = String::from_utf8_lossy(&maps);
    let mut paths = maps
        .lines()
        .filter_map(|line| Some(Path::new(&line[line.find('/')?..])));
    let is_wanted = |path: &&Path| {
        let name = disk::name_of(path);
        beginnings.iter().any(|start| name.starts_with(start)) && path.is_file()
    };
    let found = paths.find(is_wanted).map(Path::to_owned);
    Ok(found.ok_or_else(|| format!("this system has no {}", beginnings[0]))?)
}
