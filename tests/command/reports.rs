//! A report opens with what was asked for, and its advice works.

use super::*;
use serde_json::Value;
use tempfile::TempDir;

fn files() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        (
            "alloy.csv",
            include_str!("../../datasets/alloy_c_strength.csv"),
        ),
        ("few.csv", "Strength (MPa)\n12\n15\n16\n19\n21\n"),
        (
            "units.csv",
            "Strength (MPa),Stress (ksi)\n300,30\n320,44\n350,38\n335,35\n",
        ),
        (
            "systems.csv",
            "stress,strength1,strength2,strength3\n3,5,6,9\n4,7,4,8\n5,6,9,7\n2,8,5,6\n",
        ),
        ("unfailed.txt", "1000+ 1000+ 1200+ 1500+ 1500+"),
        ("tied.txt", "10 10 10"),
        ("steep.txt", "10.01 10.05 10.3 11 13 19 40"),
        (
            "lots.csv",
            &[
                "A,100", "A,101", "A,102", "B,110", "B,111", "B,113", "C,105", "C,106", "C,108",
            ]
            .iter()
            .fold("material,batch,strength\n".to_string(), |text, row| {
                text + "steel," + row + "\n"
            }),
        ),
        ("pairs.csv", "strength,stress\n5.7,2.6\n7.8,2.2\n11.3,1.8\n"),
        (
            "together.csv",
            &(1..=20)
                .map(|place| place * 8 % 21)
                .fold("strength,stress\n".to_string(), |text, row| {
                    text + &format!("{},{}\n", 14 + row + row % 3, 5 + row)
                }),
        ),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&succeeds(ssr(files().path(), arguments).arg("--json"))).unwrap()
}

/// The text between the title and the first heading.
fn opening(arguments: &str) -> String {
    let report = succeeds(&mut ssr(files().path(), arguments));
    let paragraphs = report.split("\n\n").skip(1);
    paragraphs
        .take_while(|paragraph| !paragraph.contains("\n==="))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn what_was_asked_for_comes_first() {
    let loads =
        "analyse alloy.csv --family weibull --known-stress normal:mean=70,sd=3 --loads 1000";
    let text = opening(loads);
    assert!(
        text.starts_with("The estimate of R under 1000 loads") && text.contains("0.9895"),
        "{text}"
    );
    assert!(
        text.contains("3 columns") && text.contains("84 units, with 84 failures"),
        "{text}"
    );
    let found = json(loads);
    assert_eq!(found["answer"]["estimate"], found["loads"]["reliability"]);
    assert_eq!(
        (&found["answer"]["side"], &found["answer"]["level"]),
        (&"lower".into(), &0.95.into())
    );

    let found = json("analyse systems.csv --family weibull --needing 2");
    assert_eq!(found["answer"]["quantity"], "R, 2 out of 3");
    assert_eq!(found["answer"]["estimate"], found["system"]["reliability"]);
}

#[test]
fn the_opening_gives_the_bound_that_the_report_advises() {
    let found = json("analyse few.csv --family lognormal --fixed-stress 4");
    assert!(
        found["family_sensitivity"]["verdict"]
            .as_str()
            .unwrap()
            .contains("Quote the average")
    );
    assert_eq!(
        found["answer"]["bound"],
        found["family_sensitivity"]["averaged_lower"]
    );

    let found = json("fit lots.csv --family normal");
    assert_eq!(found["batch_test"]["differ"], true);
    assert_eq!(found["answer"]["bound"], found["basis"]["b"]);
    let found = json("fit lots.csv --family lognormal --batch batch");
    assert_eq!(found["answer"]["bound"], found["basis"]["b"]);
}

#[test]
fn a_bound_has_its_unit_and_no_failures_give_no_estimate() {
    let text = opening("fit few.csv --family weibull");
    assert_eq!(
        text.lines().next().unwrap().matches(" MPa.").count(),
        2,
        "{text}"
    );

    let unfailed = "fit unfailed.txt --family weibull --fix shape=2";
    assert!(json(unfailed)["answer"]["estimate"].is_null());
    assert!(!succeeds(&mut ssr(files().path(), unfailed)).contains("estimate of"));
}

#[test]
fn lots_that_are_read_as_samples_are_offered_as_batches() {
    let mut command = ssr(
        Path::new(env!("CARGO_MANIFEST_DIR")),
        "fit datasets/jute_fibres.csv --family weibull",
    );
    fails(
        &mut command,
        &["with --sample. If they are batches of one product, use --batch "],
    );
}

#[test]
fn a_report_ends_with_the_file_and_the_command() {
    let report =
        succeeds(ssr(files().path(), "fit few.csv --family weibull --value").arg("Strength (MPa)"));
    let places = [
        "The estimate of",
        "The fitted model",
        "How the data were read",
        "Written by ssr",
    ]
    .map(|words| report.find(words).unwrap());
    assert!(places.is_sorted());
    let quote = if cfg!(windows) { '"' } else { '\'' };
    assert!(
        report.ends_with(&format!(
            "ssr fit few.csv --family weibull --value {quote}Strength (MPa){quote}\n"
        )),
        "{report}"
    );
}

/// The flags that a text advises, with a value in the place of each placeholder.
fn advised(text: &str) -> Vec<String> {
    let steps = text
        .lines()
        .filter_map(|line| Some(line.split_once("You can ")?.1))
        .flat_map(|steps| steps.split(", or "));
    let flags = steps.map(|step| {
        step.split_once(" with --")
            .unwrap_or_else(|| panic!("no flag in {step:?}"))
            .1
    });
    flags
        .map(|flags| {
            format!("--{}", flags.trim_end_matches('.'))
                .replace("=V", "=2")
                .replace("P=PRIOR", "lognormal:2,3")
        })
        .collect()
}

#[test]
fn every_piece_of_advice_can_be_followed() {
    let folder = files();
    let mut followed = Vec::new();
    for arguments in [
        "fit tied.txt --family weibull",
        "fit steep.txt --family weibull --threshold",
        "fit unfailed.txt --family exponential --bayes",
        "fit lots.csv --family lognormal",
        "fit lots.csv --family exponential --batch batch",
        "analyse units.csv --family normal",
        "analyse few.csv --family normal --fixed-stress 4",
        "analyse together.csv --family normal",
        "analyse pairs.csv --family exponential --copula fgm",
    ] {
        let output = ssr(folder.path(), arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(
            !text.contains("::") && !text.contains("()"),
            "{arguments} names a call:\n{text}"
        );
        for flags in advised(&text) {
            let after = succeeds(&mut ssr(folder.path(), &format!("{arguments} {flags}")));
            assert!(
                !advised(&after).contains(&flags),
                "{arguments} {flags} advises the same again"
            );
            followed.push(flags);
        }
    }
    for flag in [
        "--fix",
        "--bayes",
        "--spacings",
        "--prior",
        "--batch",
        "--unit",
        "--compare",
        "--copula",
        "--calibrate",
    ] {
        assert!(
            followed.iter().any(|flags| flags.starts_with(flag)),
            "{flag} is not among {followed:?}"
        );
    }
}
