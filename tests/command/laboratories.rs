//! Files as laboratories keep them. `laboratories/right.json` has each one's command, with its fit by SciPy.

use super::*;
use serde_json::Value;

fn folder() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/laboratories")
}

#[test]
fn each_is_read_rightly_at_once_or_by_one_of_the_readings() {
    let cases: Vec<Value> = serde_json::from_str(&read(folder().join("right.json"))).unwrap();
    for case in &cases {
        let arguments = case["arguments"].as_str().unwrap();
        let reports = reports(&folder(), arguments, (case["asks"] == true).then_some(""));
        let is_right = |report: &Value| has_figures(report, &case["right"]);
        assert!(reports.iter().any(is_right), "{arguments}");
    }
}

#[test]
fn a_warranty_table_is_refused_by_name() {
    fails(
        &mut ssr(&folder(), "fit warranty-triangle.csv --family weibull"),
        &["shipments and returns"],
    );
}

#[test]
fn lives_and_bounds_are_given_at_the_level_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.csv"),
        "temp,hours\n30,1\n30,2\n40,3\n40,4\n30,10\n10,99",
    )
    .unwrap();
    let fit =
        "fit a.csv --family exponential --value hours --ignore temp --where temp>=20 --level 90%";
    let report: Value =
        serde_json::from_str(&succeeds(&mut ssr(folder.path(), &format!("{fit} --json")))).unwrap();
    // Twice the total time, times the rate, is chi-squared with 10 degrees of freedom.
    for (field, mean_life) in [
        ("estimate", 4.0),
        ("lower", 40.0 / 18.307038),
        ("one_sided_lower", 40.0 / 15.987179),
    ] {
        for (life, hazard) in [("b10", -0.9_f64.ln()), ("median", 2_f64.ln())] {
            let found = report["lives"][life][field].as_f64().unwrap();
            assert!(
                (found / (mean_life * hazard) - 1.0).abs() < 1e-3,
                "{life} {field}: {found}"
            );
        }
    }
    let analyse = "analyse a.csv --family exponential --value hours --ignore temp --fixed-stress \
                   1 --loads 2 --level 0.9";
    for arguments in [fit, analyse] {
        let text = succeeds(&mut ssr(
            folder.path(),
            &format!("{arguments} --bayes --bootstrap 200"),
        ));
        assert!(
            text.contains("With 90% confidence") && text.contains("90% HPD lower"),
            "{text}"
        );
        assert!(
            !text.contains("95% lower")
                && !text.contains("95% conf")
                && text.contains("not at this level"),
            "{text}"
        );
    }
    fails(
        &mut ssr(folder.path(), "fit a.csv --family weibull --level 95"),
        &["0.9 or 90%"],
    );
}
