//! The folders of the crate form layers, and none uses a later one.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 12] = [
    "error",
    "numeric",
    "data",
    "family",
    "interference",
    "formula",
    "model",
    "frequentist",
    "bayes",
    "answer",
    "wider_models",
    "study",
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn each_layer_names_only_earlier_ones() {
    let mut seen = 0;
    for (place, layer) in LAYERS.iter().enumerate() {
        for file in files(
            &Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("src")
                .join(layer),
        ) {
            let text = std::fs::read_to_string(&file).unwrap();
            for line in text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"))
            {
                for path in line.split("crate::").skip(1) {
                    seen += 1;
                    let is_earlier = LAYERS[..=place]
                        .iter()
                        .any(|earlier| path.starts_with(&format!("{earlier}::")));
                    // `Family::fit` names the type that it returns, and `sample!` expands outside the crate.
                    let is_convenience =
                        path.starts_with("Fit>") || line.contains("$crate::Sample");
                    assert!(is_earlier || is_convenience, "{file:?}: {line}");
                }
            }
        }
    }
    assert!(seen > 100);
}
