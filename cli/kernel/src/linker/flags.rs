//! A linker, as rustc or Cargo is told of it.

use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::process::Command;

/// Cargo's variable for flags that may have spaces in them, and what it puts between two flags.
pub const ENCODED_FLAGS: &str = "CARGO_ENCODED_RUSTFLAGS";
pub const SEPARATOR: &str = "\x1f";

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Linker {
    /// The folder of its kit, if it is Rust's own lld.
    pub kit: Option<PathBuf>,
    pub flags: Vec<String>,
    pub variables: Vec<(String, String)>,
}

impl Linker {
    pub fn is_own(&self) -> bool {
        self.kit.is_some()
    }

    pub fn give_to_rustc(&self, rustc: &mut Command) {
        rustc.args(&self.flags).envs(self.variables.clone());
    }

    /// These flags replace any of the user's, so that nothing is built for this processor alone.
    pub fn give_to_cargo(&self, cargo: &mut Command, other_flags: &[&str]) {
        let flags = self.flags.iter().map(String::as_str);
        let flags: Vec<&str> = flags.chain(other_flags.iter().copied()).collect();
        cargo.env(ENCODED_FLAGS, flags.join(SEPARATOR));
        cargo.envs(self.variables.clone());
    }

    /// What `ssr doctor` calls it.
    pub fn name(&self) -> &str {
        let mut flags = self.flags.iter().rev();
        match flags.find_map(|flag| flag.strip_prefix("-Clinker=")) {
            _ if self.is_own() => "Rust's own lld",
            Some(configured) => configured,
            None => "the system's linker",
        }
    }
}

/// Encoded flags, each as one word: `-C` and `linker=cc` become `-Clinker=cc`.
pub fn decode(encoded: &str) -> Vec<String> {
    let mut words = encoded.split(SEPARATOR).filter(|word| !word.is_empty());
    let mut flags = Vec::new();
    while let Some(word) = words.next() {
        flags.push(match word {
            "-C" | "--codegen" => format!("-C{}", words.next().unwrap_or_default()),
            "-L" => format!("-L{}", words.next().unwrap_or_default()),
            _ => word.replace("--codegen=", "-C"),
        });
    }
    flags
}

pub fn is_for_linking(flag: &str) -> bool {
    flag.starts_with("-Clink") || flag.starts_with("-L")
}

/// Whether code that is built with this flag may use instructions that another computer lacks.
pub fn ties_to_processor(flag: &str) -> bool {
    let flag = flag.replace('_', "-");
    let adds_instructions = |feature: &str| feature.starts_with('+') && feature != "+crt-static";
    match flag.strip_prefix("-Ctarget-feature=") {
        Some(features) => features.split(',').any(adds_instructions),
        None => flag.starts_with("-Ctarget-cpu="),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_sorted_however_they_are_spelled() {
        let typed = "-C target-cpu=native --codegen linker=clang -Dwarnings -L /lib \
                     -Ctarget-feature=+crt-static --codegen=target_feature=-sse3,+avx2";
        let flags = decode(&typed.replace(' ', SEPARATOR));
        let those = |test: fn(&str) -> bool| -> Vec<&String> {
            flags.iter().filter(|flag| test(flag)).collect()
        };
        assert_eq!(those(is_for_linking), ["-Clinker=clang", "-L/lib"]);
        assert_eq!(
            those(ties_to_processor),
            ["-Ctarget-cpu=native", "-Ctarget_feature=-sse3,+avx2"]
        );
    }
}
