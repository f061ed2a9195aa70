//! Lists the library's sources, which the kernel carries so that it works without the checkout.

mod embedding;

use std::hash::{DefaultHasher, Hasher};
use std::process::Command;

const LIBRARY: [&str; 7] = [
    "Cargo.lock",
    "datasets",
    "ssr-core/Cargo.toml",
    "ssr-core/src",
    "ssr-notebook/Cargo.toml",
    "ssr-notebook/reader",
    "ssr-notebook/src",
];

fn main() -> std::io::Result<()> {
    let mut checkout = embedding::folder("CARGO_MANIFEST_DIR");
    checkout.pop();
    checkout.pop();
    let files = embedding::files(&checkout, &LIBRARY)?;
    // The fingerprint is taken here, because the stand-in for Cargo needs it in every cell that has added a crate.
    let mut hasher = DefaultHasher::new();
    for file in &files {
        hasher.write(&std::fs::read(checkout.join(file))?);
    }
    let fingerprint = hasher.finish();
    let compiler = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = Command::new(compiler).arg("-vV").output()?.stdout;
    let mut code = embedding::constant("LIBRARY", &checkout, &files);
    for (name, value) in [
        ("LIBRARY_FINGERPRINT", format!("{fingerprint:016x}")),
        // Where this program was built, by which Rust, and with which of the user's flags.
        ("CHECKOUT", checkout.display().to_string()),
        ("BUILT_BY", String::from_utf8_lossy(&version).trim().into()),
        (
            "BUILD_FLAGS",
            std::env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default(),
        ),
    ] {
        code += &format!("pub const {name}: &str = {value:?};\n");
    }
    std::fs::write(embedding::folder("OUT_DIR").join("embedded.rs"), code)
}
