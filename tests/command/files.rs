//! Files as people save them. The expected fits are those of R's `survreg`.

use super::*;
use serde_json::Value;
use std::path::PathBuf;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/files")
}

/// One of the files with the options that its owner would think of, and the right parameters.
struct Case {
    arguments: &'static str,
    /// Words of the message, if the file cannot be read without more options.
    doubt: Option<&'static str>,
    expected: [f64; 2],
    /// Words of the account.
    note: &'static str,
}

const fn reads(arguments: &'static str, expected: [f64; 2], note: &'static str) -> Case {
    Case {
        arguments,
        doubt: None,
        expected,
        note,
    }
}

const fn asks(arguments: &'static str, doubt: &'static str, expected: [f64; 2]) -> Case {
    Case {
        arguments,
        doubt: Some(doubt),
        expected,
        note: "Found",
    }
}

const RUN_OUTS: [f64; 2] = [16.581, 2.6939];
const CASES: &[Case] = &[
    reads("summary-rows.csv", [48.5668, 411.285], "summaries"),
    asks(
        "thousands-points.csv",
        "decimals or thousands",
        [1.68477, 2118.02],
    ),
    reads(
        "date-groups.xlsx --sample 2026-03-01",
        [2.61829, 302.566],
        "2026-03-08",
    ),
    reads(
        "run-outs.csv --value cycles --group load --sample 294 --family lognormal",
        RUN_OUTS,
        "status",
    ),
    asks(
        "run-outs.csv --sample 294 --family lognormal",
        "could hold the values",
        RUN_OUTS,
    ),
    reads(
        "counts-n-units.csv --value miles",
        [2.61611, 101065.0],
        "counts",
    ),
    reads("counts-n-units.csv", [2.61611, 101065.0], "counts"),
    reads("counts-in-state.csv", [1.35887, 3608.57], "84 censored"),
    reads("counts-of-events.csv", [0.943716, 69513.9], "counts"),
    reads("failure-modes.csv", [1.20759, 250.394], "any mode"),
    reads("failure-modes.csv --mode wear", [3.78614, 303.810], "Only"),
    asks(
        "status-per-sample.csv --sample Temp100 --family lognormal",
        "looks like a status",
        [3.6490, 0.65833],
    ),
    asks(
        "status-per-sample.csv --failed Cens80 --sample Temp100 --family lognormal",
        "Cens100",
        [3.6490, 0.65833],
    ),
    asks(
        "status-per-sample.csv --value Temp100 --family lognormal",
        "Cens100",
        [3.6490, 0.65833],
    ),
    reads(
        "other-samples-status.csv --value new",
        [2.6589, 306.00],
        "0 censored",
    ),
    reads(
        "failures-beside-suspensions.csv",
        [1.7695, 27495.0],
        "censored values",
    ),
    reads(
        "failures-beside-right-censored.csv",
        [1.7695, 27495.0],
        "censored values",
    ),
    asks(
        "non-detects.csv --family lognormal",
        "smallest",
        [-4.9304, 1.2551],
    ),
    reads("unit-row.csv", [45.4064, 412.182], "Unit: MPa"),
    reads("tester-export.csv", [45.4064, 412.182], "Unit: MPa"),
    reads("r-rownames.csv", [0.89381, 25.294], "row numbers"),
    reads("r-status-1-2.csv", [1.41302, 911.792], "R's coding"),
    reads("r-write-table.txt", [2.5814, 1240.3], "row numbers"),
    reads(
        "suspension-at-zero.csv",
        [1.40061, 693.108],
        "censored at zero",
    ),
    reads(
        "two-factors.csv --where test=WT --where condition=rtd",
        [26.377, 144.99],
        "not chosen",
    ),
    asks(
        "two-factors.csv --sample RTD",
        "name the samples",
        [26.377, 144.99],
    ),
    reads("intervals.csv", [0.65306, 73.393], "lower ends"),
];

#[test]
fn every_file_is_read_right_or_one_of_its_readings_is() {
    for case in CASES {
        let family = if case.arguments.contains("--family") {
            ""
        } else {
            " --family weibull"
        };
        let arguments = format!("fit {}{family} --json", case.arguments);
        let is_right = |report: &Value| {
            let parameters = report["parameters"]
                .as_object()
                .into_iter()
                .flat_map(|all| all.values());
            let agree = parameters.zip(case.expected).filter(|(value, expected)| {
                (value.as_f64().unwrap() / expected - 1.0).abs() < 5e-5
            });
            agree.count() == 2 && report.to_string().contains(case.note)
        };
        assert!(
            reports(&folder(), &arguments, case.doubt)
                .iter()
                .any(is_right),
            "{arguments}"
        );
    }
}

#[test]
fn a_covariate_is_not_offered_as_the_values() {
    let mut command = ssr(&folder(), "fit covariate-column.csv --family weibull");
    let offered = readings(&mut command, "--covariate Celsius");
    assert!(
        offered.iter().all(|line| line[1].starts_with("Hours |")),
        "{offered:?}"
    );
    succeeds(command.args(["--covariate", "arrhenius:Celsius"]));
}

#[test]
fn analyse_finds_its_two_samples_and_gives_each_file_its_own_options() {
    let reliability = |files: &str| {
        let text = succeeds(&mut ssr(
            &folder(),
            &format!("analyse {files} --family normal --json"),
        ));
        serde_json::from_str::<Value>(&text).unwrap()["reliability"]
            .as_f64()
            .unwrap()
    };
    assert!((reliability("strength-and-stress.csv") - 0.983607).abs() < 1e-6);
    let two = "strength-with-status.csv stress-without-status.csv";
    let asked = format!("analyse {two} --family normal --json");
    let is_right = |found: f64| (found - 0.9836).abs() < 5e-5;
    let offered = reports(&folder(), &asked, Some("--strength-lives"));
    assert!(
        offered
            .iter()
            .filter_map(|report| report["reliability"].as_f64())
            .any(is_right)
    );
    assert!(is_right(reliability(&format!("{two} --failed E"))));
    for (flags, words) in [
        ("--failed E --count n", "either file"),
        ("--failed E --stress-failed E", "has no column"),
    ] {
        fails(
            &mut ssr(&folder(), &format!("analyse {two} --family normal {flags}")),
            &[words],
        );
    }
}

#[cfg(unix)]
#[test]
fn advice_stays_text_when_it_is_pasted_into_a_shell() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.csv"),
        "hours,it's $(touch made) x\n1,1\n2,0\n4,1\n",
    )
    .unwrap();
    let question = ssr(folder.path(), "fit a.csv --family weibull")
        .output()
        .unwrap();
    let question = String::from_utf8(question.stderr).unwrap();
    let flags = question
        .lines()
        .find(|line| line.starts_with("--"))
        .unwrap();
    let line = format!("\"$0\" fit a.csv --family weibull {flags}");
    let text = succeeds(Command::new("sh").current_dir(&folder).args([
        "-c",
        &line,
        env!("CARGO_BIN_EXE_ssr"),
    ]));
    assert!(text.contains("1 censored") && !folder.path().join("made").exists());
}
