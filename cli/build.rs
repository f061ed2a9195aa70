//! Lists the files that `ssr` carries inside itself, so that it works without the checkout.

#[path = "kernel/embedding.rs"]
mod embedding;

fn main() -> std::io::Result<()> {
    let mut code = String::new();
    for (name, folder) in [
        ("NOTEBOOKS", "notebooks"),
        ("HOMEWORK", "homework"),
        ("SCRIPTS", "cli/python"),
    ] {
        let root = embedding::folder("CARGO_MANIFEST_DIR").join(folder);
        let files = embedding::files(&root, &["."])?;
        let names: Vec<String> = files.iter().map(|file| file["./".len()..].into()).collect();
        code += &embedding::constant(name, &root, &names);
    }
    let root = embedding::folder("CARGO_MANIFEST_DIR");
    let pages = embedding::files(&root, &["README.md", "datasets/README.md", "docs"])?;
    code += &embedding::constant("DOCS", &root, &pages);
    std::fs::write(embedding::folder("OUT_DIR").join("embedded.rs"), code)
}
