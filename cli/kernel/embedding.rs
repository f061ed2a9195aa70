//! Writes the code that carries files inside a program. The build scripts of the kernel and of the command share it.

use std::io;
use std::path::{Path, PathBuf};

/// The folder that one of Cargo's variables names.
pub fn folder(variable: &str) -> PathBuf {
    PathBuf::from(std::env::var_os(variable).unwrap_or_default())
}

fn collect(root: &Path, path: &str, found: &mut Vec<String>) -> io::Result<()> {
    if root.join(path).is_file() {
        found.push(path.into());
        return Ok(());
    }
    for entry in root.join(path).read_dir()? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') && name != "__pycache__" && name != "output" {
            collect(root, &format!("{path}/{name}"), found)?;
        }
    }
    Ok(())
}

/// The files at these paths below the root, in order. Cargo is told to watch them.
pub fn files(root: &Path, paths: &[&str]) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    for path in paths {
        println!("cargo::rerun-if-changed={}", root.join(path).display());
        collect(root, path, &mut files)?;
    }
    files.sort();
    Ok(files)
}

/// A constant that holds the files, each under its path from the root.
pub fn constant(name: &str, root: &Path, files: &[String]) -> String {
    let mut code = format!("pub const {name}: Files = &[\n");
    for file in files {
        code += &format!("({file:?}, include_bytes!({:?})),\n", root.join(file));
    }
    code + "];\n"
}
