//! Logs of queues and fleets, and other files whose names say little. `logs/right.json` has each one's fit by SciPy or `survreg`.

use super::*;
use serde_json::{Value, json};

fn folder() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/logs")
}

#[test]
fn each_is_read_rightly_at_once_or_by_one_of_the_readings() {
    let cases: Vec<Value> = serde_json::from_str(&read(folder().join("right.json"))).unwrap();
    for case in &cases {
        let arguments = case["arguments"].as_str().unwrap();
        let reports = reports(
            &folder(),
            arguments,
            (case["asks"] == true).then_some("The columns are"),
        );
        let is_right = |report: &Value| has_figures(report, &case["right"]);
        assert!(reports.iter().any(is_right), "{arguments}");
    }
}

#[test]
fn an_opendocument_sheet_has_its_durations_read_and_its_formulas_left_out() {
    let fit = |file: &str| {
        reports(
            &folder(),
            &format!("fit {file} --family exponential --json"),
            None,
        )
        .remove(0)
    };
    // The rate is the number of lives over their sum.
    let hours = 12.5 + 30.25 + (45.0 + 1.0 / 6.0) + (18.0 + 1.0 / 3.0) + (52.0 + 2.0 / 3.0);
    assert!(has_figures(
        &fit("durations.ods"),
        &json!({ "parameters.rate": 5.0 / hours })
    ));
    assert!(has_figures(
        &fit("summary-formulas.ods"),
        &json!({ "parameters.rate": 1.0 / 426.0 })
    ));
}

#[test]
fn a_family_with_no_density_at_zero_asks_what_the_zeros_mean() {
    let arguments = "fit zero-waits.csv --family weibull --json";
    let offered = readings(
        &mut ssr(&folder(), arguments),
        "It leaves out 3 of the 15 rows",
    );
    assert_eq!(
        offered,
        [vec!["--zeros-below", "1"], vec!["--without-zeros"]]
    );
    let reports = reports(&folder(), arguments, Some("rows 3, 7, 13"));
    // These are SciPy's fits, with the zeros censored below 1 and without them.
    assert!(has_figures(
        &reports[0],
        &json!({ "parameters.shape": 0.685086 })
    ));
    assert!(has_figures(
        &reports[1],
        &json!({ "parameters.shape": 1.358924 })
    ));
    assert!(reports[1].to_string().contains("3 of the 15 units, or 20%"));
}

#[test]
fn one_file_can_give_both_samples_by_two_lines() {
    let folder = tempfile::tempdir().unwrap();
    let log = "desk,arrival,served\nA,9:00,9:04\nB,9:02,9:03\nA,9:05,9:13\nB,9:06,9:09\n";
    std::fs::write(folder.path().join("log.csv"), log).unwrap();
    let mut command = ssr(folder.path(), "analyse log.csv --family exponential --json");
    command.args(["--strength-lives", "served - arrival | where(desk == 'A')"]);
    command.args(["--stress-lives", "served - arrival | where(desk == 'B')"]);
    let report = serde_json::from_str(&succeeds(&mut command)).unwrap();
    // The mean waits are 6 and 2 minutes.
    assert!(has_figures(
        &report,
        &json!({ "reliability": 6.0 / (6.0 + 2.0) })
    ));
}
