//! `ssr model`.

use super::*;
use serde_json::Value;

fn cases() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models"))
}

/// Every case of a folder has each mean within 0.1 SD and each SD within 10%, with no warning.
fn all_are_right(folder: &Path, seed: u64) {
    let all: Value = serde_json::from_str(&read(folder.join("right.json"))).unwrap();
    for (name, case) in all.as_object().unwrap() {
        let tables = case["data"].as_array().unwrap().iter();
        let files: Vec<&str> = [&case["model"]]
            .into_iter()
            .chain(tables)
            .filter_map(Value::as_str)
            .collect();
        let arguments = format!("model {} --json --seed {seed}", files.join(" "));
        let found: Value = serde_json::from_str(&succeeds(&mut ssr(folder, &arguments))).unwrap();
        assert_eq!(found["warnings"], serde_json::json!([]), "{name}");
        assert_eq!(found["posterior"]["divergences"], 0);
        assert!(found["tables"][0]["rows"][0].is_array());
        for (quantity, right) in case["right"].as_object().unwrap() {
            let summary = &found["posterior"]["parameters"][quantity];
            let figures = [&summary["mean"], &summary["sd"], &right[0], &right[1]];
            let [mean, sd, right_mean, right_sd] = figures.map(|figure| figure.as_f64().unwrap());
            let is_right =
                (mean - right_mean).abs() < 0.1 * right_sd && (sd / right_sd - 1.0).abs() < 0.1;
            assert!(
                is_right,
                "{name}, seed {seed}: {quantity} is {summary}, and not {right}"
            );
        }
    }
}

#[test]
fn the_known_posteriors_are_found() {
    all_are_right(cases(), 0);
}

#[test]
#[ignore = "takes half a minute, and has more cases with SSR_OUTSIDE_MODELS"]
fn the_known_posteriors_are_found_with_other_seeds() {
    let outside = std::env::var_os("SSR_OUTSIDE_MODELS");
    (1..=3).for_each(|seed| all_are_right(outside.as_ref().map_or(cases(), Path::new), seed));
}

#[test]
fn a_model_has_a_report_and_its_faults_are_marked() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("lots.csv", "lot;hours\n<b>;1,5\n<b>;2,5\nB;4\n");
    write(
        "lots.ssr",
        "\u{feff}hours ~ Exponential(rate[lot])\r\nrate[lot] ~ Gamma(1, 1)\r\n",
    );
    let text = succeeds(&mut ssr(folder.path(), "model lots.ssr lots.csv"));
    assert!(
        text.contains("Data: hours, lot. Parameters: rate[lot].") && text.contains("rate[<b>]")
    );
    succeeds(&mut ssr(
        folder.path(),
        "model lots.ssr lots.csv --html lots.html",
    ));
    let page = read(folder.path().join("lots.html"));
    assert!(page.contains("rate[&lt;b&gt;]") && !page.contains("rate[<b>]"));
    assert!(page.contains("The graph of the model") && page.contains("Posterior predictive check"));

    write(
        "wrong.ssr",
        "# Lots\nhours ~ Exponential(rat)\nrate ~ Gamma(1, 1)",
    );
    let marked = [
        "wrong.ssr: line 2",
        "Did you mean rate?",
        "\n                        ^^^",
    ];
    fails(&mut ssr(folder.path(), "model wrong.ssr lots.csv"), &marked);
    fails(
        &mut ssr(folder.path(), "model none.ssr lots.csv"),
        &["cannot be read"],
    );
}
