//! `ssr fit` and `ssr analyse`.

use super::*;
use serde_json::Value;
use tempfile::TempDir;

const BANKS: &str =
    "analyse banks.csv --strength-sample A --stress-sample B --family generalized-lindley";

fn files() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        (
            "banks.csv",
            include_str!("../../datasets/bank_waiting_times.csv"),
        ),
        (
            "lives.csv",
            "hours,failed,count\n1,1,1\n2,1,1\n3,1,1\n4,1,1\n5,1,1\n6,0,100\n",
        ),
        ("x.csv", "<script>,removed\n2,1\n4,0\n"),
        ("y.txt", "0.5 1.5"),
        ("tied.txt", "10 10 10"),
        ("carbon.csv", CARBON),
        ("spools.csv", "spool,hours\nA,1\nA,4\nB,8\nB,32\n"),
        ("margins.txt", "-2 -1 0 1 2"),
        ("unfailed.txt", "1000+ 1000+ 1200+ 1500+ 1500+"),
        ("bad.csv", "hours\n1\n-2\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&succeeds(ssr(files().path(), arguments).arg("--json"))).unwrap()
}

#[track_caller]
fn near(found: &Value, expected: f64, tolerance: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() < tolerance,
        "{found} is not {expected}"
    );
}

#[test]
fn fit_gives_parameters_and_the_log_likelihood() {
    let found = json("fit lives.csv --family weibull");
    near(&found["parameters"]["shape"], 1.215545, 1e-6);
    near(&found["log_likelihood"], -28.970338, 1e-6);
    near(
        &json("fit lives.csv --family weibull --fix shape=1")["parameters"]["scale"],
        123.0,
        1e-4,
    );
    let bayes = json("fit lives.csv --family exponential --bayes --prior rate=gamma:5,385");
    near(
        &bayes["posterior"]["parameters"]["rate"]["mean"],
        0.01,
        2e-4,
    );
    assert!(
        json("fit tied.txt --family weibull --bayes")["warnings"][0]
            .as_str()
            .unwrap()
            .contains("no maximum")
    );
}

#[test]
fn analyse_gives_r_by_every_method_asked_for() {
    let arguments = format!("{BANKS} --bootstrap 400 --bayes --prior reciprocal --seed 3");
    let found = json(&arguments);
    near(&found["reliability"], 0.6691355, 1e-7);
    near(&found["failure_probability"], 0.3308645, 1e-7);
    near(&found["standard_error"], 0.042427, 1e-6);
    near(&found["posterior"]["reliability"]["mean"], 0.6666, 0.002);
    for method in [
        "wald",
        "logit",
        "profile",
        "bootstrap_percentile",
        "bootstrap_studentized",
        "bootstrap_bca",
    ] {
        near(&found["intervals"][method]["lower"], 0.583, 0.02);
    }
    assert_eq!(found, json(&arguments));
    assert_ne!(found, json(&arguments.replace("seed 3", "seed 4")));
}

#[test]
fn analyse_takes_two_files_two_families_and_constraints() {
    near(
        &json("analyse x.csv y.txt --family exponential")["reliability"],
        0.8,
        1e-12,
    );
    near(
        &json("analyse x.csv y.txt --family exponential --share rate")["reliability"],
        0.5,
        1e-12,
    );
    near(
        &json("analyse x.csv y.txt --family exponential --stress-family gamma --fix shape=2")["reliability"],
        64.0 / 81.0,
        1e-6,
    );
}

#[test]
fn text_and_the_report_hold_the_same_tables() {
    let folder = files();
    succeeds(&mut ssr(
        folder.path(),
        &format!("{BANKS} --html report.html"),
    ));
    let page = read(folder.path().join("report.html"));
    for output in [&page, &succeeds(&mut ssr(folder.path(), BANKS))] {
        assert!(
            ["0.6691", "Goodness of fit", "profile likelihood"]
                .iter()
                .all(|words| output.contains(words))
        );
    }
    assert!(page.contains("</style>\n<script"));
    assert!(
        page.contains("ssrPlot(document.getElementById(\"chart-") && !page.contains("<script src")
    );
}

#[test]
fn errors_go_to_standard_error_with_their_cure() {
    let folder = files();
    for (arguments, words) in [
        ("fit bad.csv --family weibull --json", "row 3, column 1"),
        ("fit absent.csv --family weibull", "absent.csv"),
        ("fit banks.csv --family weibull", "--sample"),
        ("fit lives.csv --family weibul", "\"weibull\""),
        ("fit lives.csv --family weibull --fix shape", "shape=2"),
        ("fit tied.txt --family weibull", "no maximum exists"),
        (
            "fit lives.csv --family weibull --bootstrap 999999999",
            "at most",
        ),
        (
            "fit lives.csv --family weibull --html lives.csv",
            "ends in .html",
        ),
        ("run absent.ipynb", "absent.ipynb"),
    ] {
        fails(&mut ssr(folder.path(), arguments), &[words]);
    }
}

const CARBON: &str = include_str!("../../datasets/carbon_fibres.csv");

#[test]
fn a_known_stress_gives_the_closed_form_under_any_number_of_loads() {
    // The strength's rate is 1/4, and R = exp(-s / 4) under a fixed stress, however often it comes.
    let fixed = json("analyse x.csv --family exponential --fixed-stress 2 --loads 50");
    near(&fixed["reliability"], (-0.5_f64).exp(), 1e-9);
    near(&fixed["loads"]["reliability"], (-0.5_f64).exp(), 1e-9);
    // Under two exponential loads of rate 1, R = 2 / ((1 + 1/4) (2 + 1/4)).
    let found = json(
        "analyse x.csv --family exponential --known-stress exponential:rate=1 --loads 2 --bayes \
         --compare",
    );
    near(&found["reliability"], 0.8, 1e-9);
    near(&found["loads"]["reliability"], 2.0 / (1.25 * 2.25), 1e-7);
    // Twice the total time, 16, times the rate is chi-square on 4 degrees of freedom, whose 95% point is 9.487729.
    near(
        &found["intervals"]["calibrated"]["one_sided_lower"],
        1.0 / (1.0 + 9.487729 / 16.0),
        1e-5,
    );
    assert!(found["posterior"].get("log_marginal_likelihood").is_none());
}

#[test]
fn fit_gives_design_values_thresholds_regressions_and_evidence() {
    // The tolerance factors for five specimens are 5.741 and 3.407.
    let found = json("fit margins.txt --family normal");
    near(&found["basis"]["a"], -5.741 * 2.5_f64.sqrt(), 2e-3);
    near(&found["basis"]["b"], -3.407 * 2.5_f64.sqrt(), 2e-3);
    let shifted = json("fit carbon.csv --where gauge=10mm --family weibull --threshold");
    near(&shifted["parameters"]["threshold"], 1.815358, 1e-5);
    let by_length = json("fit carbon.csv --family weibull --covariate log:gauge --at gauge=15");
    near(&by_length["parameters"]["log:gauge"], -0.333629, 1e-6);
    near(&by_length["intercept"]["estimate"], 1.970709, 1e-6);
    // Two failures in a time of 8 under a Gamma(1, 1) prior: the evidence is 2! / 9^3.
    let bayes = json("fit x.csv --family exponential --bayes --prior gamma:1,1");
    near(
        &bayes["posterior"]["log_marginal_likelihood"],
        (2.0_f64 / 729.0).ln(),
        1e-8,
    );
    near(
        &json("fit unfailed.txt --family weibull --fix shape=2")["weibayes"]["scale_lower"],
        1628.0,
        0.05,
    );
}

#[test]
fn the_banks_with_weibulls_have_no_warning_and_none_is_said_twice() {
    let banks =
        json("analyse banks.csv --strength-sample A --stress-sample B --family weibull --bayes");
    assert_eq!(banks["warnings"], serde_json::json!([]));
    assert_eq!(banks["tables"][1]["rows"][0][0], "R");
    let apart = succeeds(&mut ssr(
        files().path(),
        "analyse x.csv y.txt --family exponential --bayes --bootstrap 200",
    ));
    assert_eq!(apart.matches("do not overlap").count(), 1, "{apart}");
}

#[test]
fn fit_takes_batches_and_a_covariate_on_the_shape() {
    // The logs are 0, 2 and 3, 5 times ln 2: the variance within is 2, and that between (9/2 - 2)/2.
    let spools = json("fit spools.csv --family lognormal --batch spool");
    near(
        &spools["parameters"]["spread"],
        1.25_f64.sqrt() * 2_f64.ln(),
        1e-5,
    );
    near(
        &spools["batch_effects"]["B"],
        1.5 * (1.0 - 2.0 / 4.5) * 2_f64.ln(),
        1e-4,
    );
    // With a scale and a shape for each of two lengths, the samples are fitted apart.
    let apart = |gauge: &str| {
        json(&format!(
            "fit carbon.csv --where gauge={gauge} --family weibull"
        ))["log_likelihood"]
            .as_f64()
            .unwrap()
    };
    let both = json(
        "fit carbon.csv --family weibull --covariate log:gauge --shape-covariate log:gauge --at \
         gauge=15",
    );
    near(&both["log_likelihood"], apart("10mm") + apart("20mm"), 1e-7);
    assert!(both["at"]["b10"]["calibrated"]["one_sided_lower"].is_number());
}

/// The JSON of a command on one file.
fn report_on(text: &str, arguments: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("data.csv"), text).unwrap();
    let output = succeeds(&mut ssr(folder.path(), &format!("{arguments} --json")));
    assert!(
        !output.contains("::") && !output.contains("()"),
        "the report names a call: {output}"
    );
    serde_json::from_str(&output).unwrap()
}

#[track_caller]
fn is_about(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() / expected - 1.0).abs() < 1e-5,
        "{found}"
    );
}

#[test]
fn pairs_are_joined_by_a_copula_or_draw_a_warning() {
    // The differences have the mean 1.5 and the variance 0.25, so R = Φ(3).
    let rows: String = (0..12)
        .map(|i| format!("{},{}\n", 21 + i * 7 % 12 + i % 2, 20 + i * 7 % 12))
        .collect();
    let text = format!("strength,stress\n{rows}");
    let paired = report_on(&text, "analyse data.csv --family normal --copula gaussian");
    is_about(&paired["failure_probability"], 1.349898e-3);
    assert_eq!(paired["headline"], "calibrated");
    assert!(
        report_on(&text, "analyse data.csv --family normal")["warnings"]
            .to_string()
            .contains("--copula")
    );

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("gaps.csv"),
        "strength,stress\n5,\n6,4\n,3\n8,7\n9,5\n",
    )
    .unwrap();
    fails(
        &mut ssr(
            folder.path(),
            "analyse gaps.csv --family normal --copula frank",
        ),
        &["no empty cell"],
    );
}

#[test]
fn schemes_forms_and_flaws_have_flags() {
    let records = report_on(
        "strength,stress\n1,1\n4,2\n9,3\n",
        "analyse data.csv --family exponential --records upper",
    );
    is_about(&records["reliability"], 0.75);
    // With the rates 1/4 and 1, the one stress is below both strengths with the chance 1/(1 + 2/4).
    let systems = report_on(
        "stress,strength1,strength2\n0.5,2.5,5.5\n1.5,3.5,4.5\n",
        "analyse data.csv --family exponential --needing 2",
    );
    is_about(&systems["system"]["reliability"], 2.0 / 3.0);

    let banks = include_str!("../../datasets/bank_waiting_times.csv");
    let log_likelihood = |family: &str| {
        report_on(banks, &format!("fit data.csv --sample A --family {family}"))["log_likelihood"]
            .clone()
    };
    is_about(
        &log_likelihood("exponentiated:lindley"),
        log_likelihood("generalized-lindley").as_f64().unwrap(),
    );
    let shocks = report_on(
        include_str!("../../datasets/shock_absorber.csv"),
        "fit data.csv --family weibull --competing",
    );
    is_about(&shocks["log_likelihood"], -131.1341);
    let circuits = report_on(
        include_str!("../../datasets/ic_lfp.csv"),
        "fit data.csv --family weibull --limited-failure",
    );
    is_about(&circuits["parameters"]["fraction"], 0.006744451);
    // Two clusters that are far apart are each fitted alone.
    let clusters = report_on(
        "1.1 2.2 3.3 51 52 53 54 55 56",
        "fit data.csv --family normal --mixture",
    );
    is_about(&clusters["parameters"]["first_weight"], 1.0 / 3.0);
    is_about(&clusters["parameters"]["second_mean"], 53.5);
}
