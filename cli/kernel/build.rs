//! Lists the library's sources, which the kernel carries so that it works without the checkout.

mod embedding;

use std::hash::{DefaultHasher, Hasher};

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
    let code = format!(
        "{}pub const LIBRARY_FINGERPRINT: &str = \"{fingerprint:016x}\";\n/// Where this program \
         was built.\npub const CHECKOUT: &str = {checkout:?};\n",
        embedding::constant("LIBRARY", &checkout, &files)
    );
    std::fs::write(embedding::folder("OUT_DIR").join("embedded.rs"), code)
}
