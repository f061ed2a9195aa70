//! Files as laboratories keep them. `laboratories/right.json` has each one's command, with its fit by SciPy.

use super::*;
use serde_json::Value;

fn folder() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/laboratories")
}

#[test]
fn each_is_read_rightly_at_once_or_by_the_advice() {
    let cases: Vec<Value> = serde_json::from_str(&read(folder().join("right.json"))).unwrap();
    let mut faults = Vec::new();
    for case in &cases {
        let mut arguments = case["arguments"].as_str().unwrap().to_owned();
        let mut output = ssr(&folder(), &arguments).output().unwrap();
        if case["asks"] == true {
            let message = String::from_utf8(output.stderr).unwrap();
            arguments = format!(
                "{arguments} {}",
                message
                    .split_once("add: ")
                    .map_or("--no-doubt", |(_, flags)| flags.trim())
            );
            output = ssr(&folder(), &arguments).output().unwrap();
        }
        let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        for (path, expected) in case["right"].as_object().unwrap() {
            let found = report
                .pointer(&format!("/{}", path.replace('.', "/")))
                .and_then(Value::as_f64);
            if !found.is_some_and(|found| (found / expected.as_f64().unwrap() - 1.0).abs() < 1e-4) {
                faults.push(format!(
                    "{arguments}: {path} is {found:?}. {}",
                    String::from_utf8_lossy(&output.stderr)
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_warranty_table_is_refused_by_name() {
    fails(
        &mut ssr(&folder(), "fit warranty-triangle.csv --family weibull"),
        &["shipments and returns"],
    );
}
